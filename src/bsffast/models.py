"""What a model is, and the one catalogue behind the workflow, the look-ups and the docs."""

import math
from collections.abc import Callable
from dataclasses import dataclass, fields
from itertools import product
from typing import Any

import numpy as np

from .arguments import (
    choice,
    finite_number,
    non_negative_number,
    positive_number,
    scheme_name,
    true_or_false,
    whole_number,
)
from .arrays import Array
from .theory.channels import Multiplet, abelian_multiplet, gauge_multiplet
from .theory.representations import irrep_named, spelled_representation

ALPHA_EM = 1 / 128.9
BOTTOM_MASS, TOP_MASS = 4.18, 173.0  # GeV
QUARK_MASSES = (0.0, 0.0, 0.0, 1.27, BOTTOM_MASS, TOP_MASS)
# Frozen-coupling tables hold this mass (GeV) and coupling.
REFERENCE_MASS = 1.0
REFERENCE_ALPHA = 0.1

CouplingSpec = float | str | Callable[[float], float]


def check_gauge_group(coupling: Any, colours: int) -> None:
    """Refuse a ready-made running coupling that belongs to another group."""
    own = getattr(coupling, "colours", None)
    if own is not None and own != colours:
        raise ValueError(
            f"the coupling runs as in SU({own}), but the model has colours = {colours}; "
            "wrap it in a function of your own if you mean that"
        )


@dataclass(frozen=True, kw_only=True)
class Model:
    """A particle and its antiparticle, bound by an unbroken gauge force.

    Attributes:
        colours: 1 for a U(1) force, or N for SU(N).
        representation: "fundamental", or up to SU(12) "adjoint", "symmetric" or "antisymmetric". Or a
            dimension: up to 13 for SU(2), and 3, 6 or 8 for SU(3).
        spin: 0 or 0.5.
        charge: Under U(1), the charge that feels the force (default 1). Under SU(N), the electric
            charge (default 0), which drives transitions between levels with α_em = 1/128.9.
        self_conjugate: Whether the particle is its own antiparticle, which needs a real representation and
            no charge. Cross sections then belong to dn/dt = −⟨σv⟩(n² − n_eq²) for the whole density.
        flavours: The light Dirac fermions in the fundamental, or of unit charge, into which a pair with spin
            1 annihilates; it need not be whole. The default follows the coupling in use: the quarks lighter
            than m for SM QCD, those of a `dark_running`, and otherwise 0.
        transitions: Whether radiative transitions between levels are included.
        triplet_decay_ratio: Further decays of the gauge singlet's spin triplets, as a multiple of the spin
            singlets' width.
        coupling: What `alpha=None` means: a number (frozen), "cutoff" or "plateau" (SM QCD), or a
            callable α(μ/GeV). The default is SM QCD for 3 colours, and 1/128.9 for U(1). The latter brings no
            decays into SM fermions: for a charged fermion use "QED-F", which is up to 9 times larger.
    """

    colours: int
    representation: str | int = "fundamental"
    spin: float = 0.0
    charge: float | None = None
    self_conjugate: bool = False
    flavours: float | None = None
    transitions: bool = True
    triplet_decay_ratio: float = 0.0
    coupling: CouplingSpec | None = None

    def __post_init__(self) -> None:
        def settle(name: str, value: Any) -> None:
            object.__setattr__(self, name, value)

        settle("colours", whole_number("colours", self.colours, 1, 1000))
        settle("representation", spelled_representation(self.representation))
        abelian = self.colours == 1
        settle("charge", float(abelian) if self.charge is None else finite_number("charge", self.charge))
        for name in ("self_conjugate", "transitions"):
            settle(name, true_or_false(name, getattr(self, name)))
        settle("triplet_decay_ratio", non_negative_number("triplet_decay_ratio", self.triplet_decay_ratio))
        if self.flavours is not None:
            settle("flavours", non_negative_number("flavours", self.flavours))
        settle("spin", finite_number("spin", self.spin))
        settle("coupling", self._checked_coupling())

        if self.spin not in (0, 0.5):
            raise ValueError(f"spin must be 0 or 0.5, got {self.spin!r}")
        if self.triplet_decay_ratio and not self.spin:
            raise ValueError("triplet_decay_ratio needs spin 0.5: scalars have no spin triplet")
        if abelian and self.charge == 0:
            raise ValueError("charge must not be 0 under a U(1) force: nothing would bind")
        if abelian and self.representation != "fundamental":
            raise ValueError(f"representation {self.representation!r} needs SU(N); U(1) has only a charge")
        is_real = self.multiplet.is_real
        if self.self_conjugate and self.charge:
            raise ValueError(f"self_conjugate needs a neutral particle, but its charge is {self.charge:g}")
        if self.self_conjugate and not is_real:
            raise ValueError(
                f"self_conjugate needs a real representation, but {self.representation!r} of "
                f"SU({self.colours}) is complex or pseudo-real"
            )

    def _checked_coupling(self) -> CouplingSpec | None:
        if self.coupling is None:
            return {1: ALPHA_EM, 3: "cutoff"}.get(self.colours)  # type: ignore[return-value]
        if callable(self.coupling):
            check_gauge_group(self.coupling, self.colours)
            return self.coupling
        if not isinstance(self.coupling, str):
            return positive_number("coupling", self.coupling)
        scheme = scheme_name(self.coupling)
        if self.colours != 3:
            raise ValueError(f"coupling {scheme!r} means SM QCD, which needs colours=3, not {self.colours}")
        return scheme

    @property
    def multiplet(self) -> Multiplet:
        """The channels of the pair."""
        if self.colours == 1:
            return abelian_multiplet(self.charge)
        return gauge_multiplet(irrep_named(self.colours, self.representation))

    @property
    def particle(self) -> dict[str, Any]:
        """Every field but the coupling."""
        return {name: getattr(self, name) for name in PARTICLE_FIELDS}

    @property
    def charge_squared(self) -> float:
        """Q²."""
        return float(self.charge or 0.0) ** 2

    @property
    def photon_coupling(self) -> float:
        """Q² α_em, where the photon is not the force itself."""
        return 0.0 if self.multiplet.is_abelian else self.charge_squared * ALPHA_EM

    @property
    def frozen_alpha(self) -> float | None:
        """The model's own coupling, if that is a number."""
        return self.coupling if isinstance(self.coupling, float) else None

    @property
    def binding_factor(self) -> float:
        """α_b/α of the deepest channel: Q² under U(1), and the Casimir C_R under SU(N)."""
        return self.multiplet.channels[0].attraction

    @property
    def decays_into_flavours(self) -> bool:
        """Whether any bound state can decay into the light fermions."""
        return bool(self.spin and any(self.multiplet.channels[c].to_fermions for c in self.multiplet.bound))

    @property
    def has_transitions(self) -> bool:
        """Whether any transition occurs: gauge bosons cannot connect two singlets of SU(N)."""
        multiplet = self.multiplet
        by_gauge_bosons = any(multiplet.dipole[0][channel] for channel in multiplet.bound)
        return bool(self.transitions and (by_gauge_bosons or self.photon_coupling))


PARTICLE_FIELDS = tuple(field.name for field in fields(Model) if field.name != "coupling")


@dataclass(frozen=True)
class Listing:
    """A row of the catalogue.

    Attributes:
        model: The physics.
        tables: The tabulated models that a look-up reads. Two are mixed by `top_weight`.
        mediators, fermions: Their products are the t-channel names of the paper's Table 1.
        spellings: Further names, such as those of the authors' interfaces.
        heaviest_product: The mass in GeV of the heaviest fermion into which its bound states always decay.
    """

    model: Model
    tables: tuple[str, ...] = ()
    mediators: tuple[str, ...] = ()
    fermions: tuple[str, ...] = ()
    spellings: tuple[str, ...] = ()
    heaviest_product: float = 0.0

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
    "QED-F": Listing(
        Model(colours=1, spin=0.5),
        ("QED-FexclTop", "QED-FinclTop"),
        _FERMIONS,
        _LEPTONS,
        heaviest_product=BOTTOM_MASS,
    ),
    "dQED-S": Listing(Model(colours=1, coupling=REFERENCE_ALPHA)),
    "dQED-F": Listing(Model(colours=1, spin=0.5, coupling=REFERENCE_ALPHA)),
    "dQED-SnoTr": Listing(
        Model(colours=1, transitions=False, coupling=REFERENCE_ALPHA), spellings=("dQED-SnoT",)
    ),
    "dQED-FnoTr": Listing(
        Model(colours=1, spin=0.5, transitions=False, coupling=REFERENCE_ALPHA), spellings=("dQED-FnoT",)
    ),
    "QED-FexclTop": Listing(
        Model(colours=1, spin=0.5, triplet_decay_ratio=20 / 9),
        spellings=("QED-FnoTop",),
        heaviest_product=BOTTOM_MASS,
    ),
    "QED-FinclTop": Listing(Model(colours=1, spin=0.5, triplet_decay_ratio=8 / 3), heaviest_product=TOP_MASS),
}

# Models beyond the paper, which have a name but no shipped table.
UNTABULATED: dict[str, Listing] = {
    "gluino": Listing(
        Model(colours=3, representation="adjoint", spin=0.5, self_conjugate=True), spellings=("QCD-F8",)
    ),
    "scalar-octet": Listing(
        Model(colours=3, representation="adjoint", self_conjugate=True), spellings=("QCD-S8", "sgluon")
    ),
    "scalar-sextet": Listing(Model(colours=3, representation="symmetric"), spellings=("QCD-S6",)),
    "fermion-sextet": Listing(Model(colours=3, representation="symmetric", spin=0.5), spellings=("QCD-F6",)),
}
LISTINGS = CATALOGUE | UNTABULATED

# Every accepted spelling, and the name that it stands for.
ALL_NAMES = {alias: name for name, listing in LISTINGS.items() for alias in (name, *listing.aliases)}
NAMES = {alias: name for alias, name in ALL_NAMES.items() if name in CATALOGUE}
# Words that people try, which would be ambiguous or wrong as names.
_HINTS = {
    "stop": "a stop-like scalar is 'QCD-SU'",
    "sbottom": "a sbottom-like scalar is 'QCD-SD'",
    "squark": "a squark is 'QCD-SU' (up-type) or 'QCD-SD' (down-type)",
    "stau": "a slepton is 'QED-S'",
    "slepton": "a slepton is 'QED-S'",
    "sextet": "choose 'scalar-sextet' or 'fermion-sextet'",
    "octet": "choose 'gluino' or 'scalar-octet'",
}


def model_name(name: str, names: dict[str, str] = ALL_NAMES) -> str:
    """Resolve a model name or alias, in any letter case, among the given spellings."""
    try:
        return names[choice("model", name, names)]
    except ValueError:
        word = str(name).strip().lower()
        if word in _HINTS:
            raise ValueError(f"unknown model {name!r}; {_HINTS[word]}") from None
        if word in (alias.lower() for alias in ALL_NAMES):
            advice = "use computeXS, or make one with tabulate or under custom_models"
            raise ValueError(f"model {name!r} has no ready-made table; {advice}") from None
        raise


def catalogue_name(name: str) -> str:
    """Resolve the name of a model that has a shipped table."""
    return model_name(name, NAMES)


def tabulated_parts(name: str) -> tuple[str, ...]:
    """The models with networks of their own from which the named model is made."""
    return LISTINGS[name].tables or (name,)


def tabulated_twin(model: Model) -> str | None:
    """A catalogue model that has a table of its own and the same physics, but for the coupling's value."""

    def physics(model: Model) -> tuple[Any, ...]:
        own_flavours = model.flavours if model.multiplet.is_abelian and model.spin else None
        particle = (model.spin, model.self_conjugate, model.triplet_decay_ratio, own_flavours or 0)
        transitions = (model.has_transitions, model.has_transitions * model.photon_coupling)
        return (
            model.multiplet,
            particle,
            transitions,
            isinstance(model.coupling, str),
            callable(model.coupling),
        )

    own = physics(model)
    return next(
        (n for n, entry in CATALOGUE.items() if not entry.tables and physics(entry.model) == own), None
    )


def decay_threshold(model: Model, with_quarks: bool) -> float:
    """The mass in GeV below which one of the Standard Model decays that the model counts on is closed."""
    if twin := tabulated_twin(model):
        return CATALOGUE[twin].heaviest_product
    if with_quarks and model.decays_into_flavours and model.flavours:
        return QUARK_MASSES[min(math.ceil(model.flavours), len(QUARK_MASSES)) - 1]
    return 0.0


def top_weight(m: float | Array) -> Array:
    """Share of QED-FinclTop in QED-F at mass m (GeV): w = β(1 + m_t²/2m²), β = √(1 − m_t²/m²)."""
    ratio = (TOP_MASS / np.maximum(m, TOP_MASS)) ** 2
    return np.sqrt(1 - ratio) * (1 + ratio / 2)
