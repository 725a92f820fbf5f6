"""Bound-state effects on annihilation in the early Universe.

An independent reproduction of BSFfast (Binder, Garny, Heisig and Lederer, arXiv:2512.23812); this is not
the authors' code. The names in `__all__` and the module `superwimp` are the public interface.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .diagnostics import (
    EditedTableWarning,
    ExtrapolationWarning,
    IgnoredCouplingWarning,
    LateDecayWarning,
    NonPerturbativeWarning,
    TopMixtureWarning,
    TruncationWarning,
    UnitarityWarning,
    ValidityWarning,
    reset_warnings,
)
from .lookup.tables import fastXS, load_tables
from .models import Model

if TYPE_CHECKING:
    from .compute.cross_section import computeXS
    from .compute.states import bound_states
    from .figures.states import plot_bound_states
    from .theory.running import alpha_s, dark_running

__version__ = "1.0.0"
__all__ = [
    "EditedTableWarning",
    "ExtrapolationWarning",
    "IgnoredCouplingWarning",
    "LateDecayWarning",
    "Model",
    "NonPerturbativeWarning",
    "TopMixtureWarning",
    "TruncationWarning",
    "UnitarityWarning",
    "ValidityWarning",
    "alpha_s",
    "bound_states",
    "computeXS",
    "dark_running",
    "fastXS",
    "load_tables",
    "plot_bound_states",
    "reset_warnings",
]

# Loaded on first use, so that a look-up waits for neither a compiler nor SciPy.
_LAZY = {
    "computeXS": ".compute.cross_section",
    "bound_states": ".compute.states",
    "plot_bound_states": ".figures.states",
    "alpha_s": ".theory.running",
    "dark_running": ".theory.running",
}


def __getattr__(name: str) -> Any:
    if name == "superwimp":
        return import_module(".superwimp", __name__)
    if name in _LAZY:
        return getattr(import_module(_LAZY[name], __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted([*__all__, "superwimp", "__version__"])
