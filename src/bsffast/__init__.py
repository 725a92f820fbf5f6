"""Bound-state effects on annihilation in the early Universe.

An independent reproduction of BSFfast (Binder, Garny, Heisig and Lederer, arXiv:2512.23812); this is not
the authors' code. The names in `__all__` and the modules `relic` and `superwimp` are the public interface.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .compute.caveats import caveats
from .lookup.tables import Tables, fastXS, load_tables
from .pickles import publish
from .theory.couplings import alpha_s, dark_running
from .theory.models import Model
from .validity.categories import (
    BosonMassWarning,
    Caveat,
    ClosedChannelWarning,
    EditedTableWarning,
    ExtrapolationWarning,
    IgnoredCouplingWarning,
    InterpolationWarning,
    LateDecayWarning,
    LongJobWarning,
    MisfitTableWarning,
    NonPerturbativeWarning,
    OutdatedTableWarning,
    RelicWarning,
    SupersededWarning,
    TopMixtureWarning,
    TruncationWarning,
    UnitarityWarning,
    ValidityWarning,
)
from .validity.collector import reset_warnings

if TYPE_CHECKING:
    from .compute.annihilation import annihilationXS
    from .compute.cross_section import computeXS
    from .compute.states import bound_states
    from .compute.tabulate import tabulate
    from .compute.uncertainty import uncertainty
    from .compute.vacuum import vacuumXS
    from .plots.states import plot_bound_states

__version__ = "2.2.0"
__all__ = [
    "BosonMassWarning",
    "Caveat",
    "ClosedChannelWarning",
    "EditedTableWarning",
    "ExtrapolationWarning",
    "IgnoredCouplingWarning",
    "InterpolationWarning",
    "LateDecayWarning",
    "LongJobWarning",
    "MisfitTableWarning",
    "Model",
    "NonPerturbativeWarning",
    "OutdatedTableWarning",
    "RelicWarning",
    "SupersededWarning",
    "Tables",
    "TopMixtureWarning",
    "TruncationWarning",
    "UnitarityWarning",
    "ValidityWarning",
    "alpha_s",
    "annihilationXS",
    "bound_states",
    "caveats",
    "computeXS",
    "dark_running",
    "fastXS",
    "load_tables",
    "plot_bound_states",
    "reset_warnings",
    "tabulate",
    "uncertainty",
    "vacuumXS",
]

# Loaded on first use, so that a look-up waits for neither a compiler nor SciPy.
_LAZY = {
    "annihilationXS": ".compute.annihilation",
    "computeXS": ".compute.cross_section",
    "bound_states": ".compute.states",
    "tabulate": ".compute.tabulate",
    "uncertainty": ".compute.uncertainty",
    "vacuumXS": ".compute.vacuum",
    "plot_bound_states": ".plots.states",
}
_MODULES = ("relic", "superwimp")

publish(__name__, (globals()[name] for name in __all__ if name not in _LAZY))


def __getattr__(name: str) -> Any:
    if name in _MODULES:
        return import_module(f".{name}", __name__)
    if name in _LAZY:
        return getattr(import_module(_LAZY[name], __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted([*__all__, *_MODULES, "__version__"])
