"""What a model is, and the one catalogue behind the workflow, the look-ups and the docs."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import product

import numpy as np

from .arguments import choice, finite_number, positive_number, scheme_name, whole_number
from .arrays import Array

ALPHA_EM = 1 / 128.9
TOP_MASS = 173.0  # GeV
# Frozen-coupling tables hold this mass (GeV) and coupling.
REFERENCE_MASS = 1.0
REFERENCE_ALPHA = 0.1

CouplingSpec = float | str | Callable[[float], float]


@dataclass(frozen=True, kw_only=True)
class Model:
    """A particle and its antiparticle, bound by an unbroken gauge force.

    Attributes:
        colours: 1 for a U(1) force, or N for the fundamental representation of SU(N).
        spin: 0 or 0.5.
        charge: Under U(1), the charge that feels the force (default 1). Under SU(N), the electric
            charge (default 0), which drives transitions between levels with α_em = 1/128.9.
        transitions: Whether radiative transitions between levels are included.
        triplet_decay_ratio: Γ(spin triplet)/Γ(spin singlet) for fermions; 0 leaves triplets out.
        coupling: What `alpha=None` means: a number (frozen), "cutoff" or "plateau" (SM QCD), or a
            callable α(μ/GeV). The default is the Standard Model's, which only colours 1 and 3 have.
    """

    colours: int
    spin: float = 0.0
    charge: float | None = None
    transitions: bool = True
    triplet_decay_ratio: float = 0.0
    coupling: CouplingSpec | None = None

    def __post_init__(self) -> None:
        colours = whole_number("colours", self.colours, 1, 1000)
        charge = float(colours == 1) if self.charge is None else finite_number("charge", self.charge)
        if finite_number("spin", self.spin) not in (0, 0.5):
            raise ValueError(f"spin must be 0 or 0.5, got {self.spin!r}")
        if colours == 1 and charge == 0:
            raise ValueError("charge must not be 0 under a U(1) force: nothing would bind")
        if not isinstance(self.transitions, bool | np.bool_):
            raise ValueError(f"transitions must be True or False, got {self.transitions!r}")
        if finite_number("triplet_decay_ratio", self.triplet_decay_ratio) < 0:
            raise ValueError(f"triplet_decay_ratio must not be negative, got {self.triplet_decay_ratio!r}")
        if self.triplet_decay_ratio and not self.spin:
            raise ValueError("triplet_decay_ratio needs spin 0.5: scalars have no spin triplet")
        coupling = self.coupling
        if coupling is None:
            coupling = ALPHA_EM if colours == 1 else "cutoff" if colours == 3 else None
        elif isinstance(coupling, str):
            coupling = scheme_name(coupling)
            if colours != 3:
                raise ValueError(f"coupling {coupling!r} means SM QCD, which needs colours=3, not {colours}")
        elif not callable(coupling):
            coupling = positive_number("coupling", coupling)
        for name, value in (("colours", colours), ("charge", charge), ("coupling", coupling)):
            object.__setattr__(self, name, value)

    @property
    def charge_squared(self) -> float:
        """Q²."""
        return float(self.charge or 0.0) ** 2

    @property
    def frozen_alpha(self) -> float | None:
        """The model's own coupling, if that is a number."""
        return self.coupling if isinstance(self.coupling, float) else None

    @property
    def binding_factor(self) -> float:
        """α_b/α: Q² under U(1), and C_F under SU(N)."""
        return self.charge_squared if self.colours == 1 else (self.colours**2 - 1) / (2 * self.colours)

    @property
    def has_transitions(self) -> bool:
        """Whether any transition occurs: gluons cannot connect two colour singlets."""
        return bool(self.transitions and self.charge)


@dataclass(frozen=True)
class Listing:
    """A row of the catalogue.

    Attributes:
        model: The physics.
        tables: The tabulated models that a look-up reads. Two are mixed by `top_weight`.
        mediators, fermions: Their products are the t-channel names of the paper's Table 1.
        spellings: Further names that the authors' interfaces use.
    """

    model: Model
    tables: tuple[str, ...] = ()
    mediators: tuple[str, ...] = ()
    fermions: tuple[str, ...] = ()
    spellings: tuple[str, ...] = ()

    @property
    def aliases(self) -> tuple[str, ...]:
        """Every other name of this model."""
        return (*map("_".join, product(self.mediators, self.fermions)), *self.spellings)


_SCALARS, _FERMIONS = ("S3M", "S3D"), ("F3S", "F3C", "F3V", "F3W")
_UP, _DOWN, _LEPTONS = ("uR", "cR", "tR"), ("dR", "sR", "bR"), ("eR", "muR", "taR")

# The triplet ratios are ⅓ Σ N_c Q_f² over the charged SM fermions, without and with the top quark.
CATALOGUE: dict[str, Listing] = {
    "QCD-SU": Listing(Model(colours=3, charge=2 / 3), mediators=_SCALARS, fermions=_UP),
    "QCD-SD": Listing(Model(colours=3, charge=1 / 3), mediators=_SCALARS, fermions=_DOWN),
    "QCD-S": Listing(Model(colours=3)),
    "QCD-FU": Listing(Model(colours=3, spin=0.5, charge=2 / 3), mediators=_FERMIONS, fermions=_UP),
    "QCD-FD": Listing(Model(colours=3, spin=0.5, charge=1 / 3), mediators=_FERMIONS, fermions=_DOWN),
    "QCD-F": Listing(Model(colours=3, spin=0.5)),
    "dQCD-S": Listing(Model(colours=3, coupling=REFERENCE_ALPHA)),
    "dQCD-F": Listing(Model(colours=3, spin=0.5, coupling=REFERENCE_ALPHA)),
    "QED-S": Listing(Model(colours=1), ("dQED-S",), _SCALARS, _LEPTONS),
    "QED-F": Listing(Model(colours=1, spin=0.5), ("QED-FexclTop", "QED-FinclTop"), _FERMIONS, _LEPTONS),
    "dQED-S": Listing(Model(colours=1, coupling=REFERENCE_ALPHA)),
    "dQED-F": Listing(Model(colours=1, spin=0.5, coupling=REFERENCE_ALPHA)),
    "dQED-SnoTr": Listing(
        Model(colours=1, transitions=False, coupling=REFERENCE_ALPHA), spellings=("dQED-SnoT",)
    ),
    "dQED-FnoTr": Listing(
        Model(colours=1, spin=0.5, transitions=False, coupling=REFERENCE_ALPHA), spellings=("dQED-FnoT",)
    ),
    "QED-FexclTop": Listing(
        Model(colours=1, spin=0.5, triplet_decay_ratio=20 / 9), spellings=("QED-FnoTop",)
    ),
    "QED-FinclTop": Listing(Model(colours=1, spin=0.5, triplet_decay_ratio=8 / 3)),
}

# Every accepted spelling, and the catalogue name that it stands for.
NAMES = {alias: name for name, listing in CATALOGUE.items() for alias in (name, *listing.aliases)}


def catalogue_name(name: str) -> str:
    """Resolve a model name or alias, in any letter case."""
    return NAMES[choice("model", name, NAMES)]


def tabulated_parts(name: str) -> tuple[str, ...]:
    """The models with tables of their own from which the catalogue model `name` is made."""
    return CATALOGUE[name].tables or (name,)


def top_weight(m: float | Array) -> Array:
    """Share of QED-FinclTop in QED-F at mass m (GeV): w = β(1 + m_t²/2m²), β = √(1 − m_t²/m²)."""
    ratio = (TOP_MASS / np.maximum(m, TOP_MASS)) ** 2
    return np.sqrt(1 - ratio) * (1 + ratio / 2)
