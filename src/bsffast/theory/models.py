"""What a model is, and the one catalogue behind the workflow, the look-ups and the docs."""

import re
from collections.abc import Callable
from dataclasses import InitVar, dataclass, field, replace
from itertools import product
from typing import Any

from ..basics.arguments import choice, positive_number, scheme_name
from .constants import ALPHA_EM, REFERENCE_ALPHA
from .particle import WITH_TOP, WITHOUT_TOP, Particle, TopMixture
from .theory import check_weak_multiplet

WEAK = "weak"
CouplingSpec = float | str | Callable[[float], float]


def check_gauge_group(coupling: Any, colours: int) -> None:
    """Refuse a ready-made running coupling that belongs to another group."""
    own = getattr(coupling, "colours", None)
    if own is not None and own != colours:
        raise ValueError(
            f"the coupling runs as in SU({own}), but the model has colours = {colours}; "
            "wrap it in a function of your own if you mean that"
        )


class _DefaultsTaken:
    """Tells a copy by `dataclasses.replace` which values were defaults: those follow `colours`."""

    def __get__(self, model: Any, _: type) -> dict[str, Any] | None:
        return model and {name: getattr(model, name) for name in vars(model).get("_defaulted", ())}


@dataclass(frozen=True, kw_only=True)
class Model(Particle):
    """A particle and its antiparticle, bound by a gauge force.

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
            1 annihilates; it need not be whole. The default follows the coupling in use: the quarks, each by
            its phase space, for SM QCD, those of a `dark_running`, and otherwise 0.
        transitions: Whether radiative transitions between levels are included.
        triplet_decay_ratio: Further decays of the gauge singlet's spin triplets, as a multiple of the spin
            singlets' width.
        triplet_decays: Adds their leading decays, which the paper leaves out: into three gauge bosons, and
            for an electric charge under SU(N), into two and a photon, and into SM pairs.
        boson_mass: The mass of the gauge boson in GeV. The potential is then Yukawa's.
        hypercharge: Y = Q − T₃ of a weak multiplet of n members, up to (n − 1)/2. It needs coupling="weak".
        coupling: What `alpha=None` means: a number (frozen), "cutoff" or "plateau" (SM QCD), "weak" (the SM's
            SU(2), with its running, its doublets and the masses of W and Z), or a
            callable α(μ/GeV). The default is SM QCD for 3 colours, and 1/128.9 for U(1). The latter brings no
            decays into SM fermions: for a charged fermion use "QED-F", which is up to 9 times larger.
    """

    coupling: CouplingSpec | None = None
    _t_channel: str = field(default="", compare=False, repr=False)  # the name that `named` was given
    _defaults: InitVar[Any] = _DefaultsTaken()

    def __post_init__(self, _defaults: dict[str, Any] | None) -> None:
        for name, value in (_defaults or {}).items():
            if getattr(self, name) is value:  # carried along, and not given anew
                object.__setattr__(self, name, None)
        object.__setattr__(
            self, "_defaulted", [n for n in ("charge", "coupling") if getattr(self, n) is None]
        )
        super().__post_init__()
        object.__setattr__(self, "coupling", self._checked_coupling())

    def _checked_coupling(self) -> CouplingSpec | None:
        if self.coupling is None:
            return {1: ALPHA_EM, 3: "cutoff"}.get(self.colours)  # type: ignore[return-value]
        if callable(self.coupling):
            check_gauge_group(self.coupling, self.colours)
            return self.coupling
        if not isinstance(self.coupling, str):
            return positive_number("coupling", self.coupling)
        if self.coupling.strip().lower() == WEAK:
            check_weak_multiplet(self)
            return WEAK
        scheme = scheme_name(self.coupling)
        if self.colours != 3:
            raise ValueError(f"coupling {scheme!r} means SM QCD, which needs colours=3, not {self.colours}")
        return scheme

    @classmethod
    def named(cls, name: str, **changes: Any) -> "Model":
        """The model that a name of `bsffast models --all` stands for, with some fields changed."""
        t_channel, name = "_".join(t_channel_name(name) or ()), model_name(name)
        parts = tabulated_parts(name)
        model = _MixedModel(**LISTINGS[parts[0]].model.particle) if len(parts) > 1 else LISTINGS[name].model
        if len(parts) > 1 and set(changes) - {"triplet_decays", "transitions", "coupling"}:
            raise ValueError(f"{name} mixes two models; change {' or '.join(parts)} instead")
        return replace(model, _t_channel=t_channel, **changes)

    @property
    def particle(self) -> dict[str, Any]:
        """Every field but the coupling."""
        return self.quantum_numbers

    @property
    def frozen_alpha(self) -> float | None:
        """The model's own coupling, if that is a number."""
        return self.coupling if isinstance(self.coupling, float) else None


class _MixedModel(TopMixture, Model):
    """QED-F as a `Model`."""

    def __reduce__(self) -> tuple[Any, ...]:
        return Model.named, ("QED-F",), vars(self)


@dataclass(frozen=True)
class Listing:
    """A row of the catalogue.

    Attributes:
        model: The physics.
        tables: The tabulated models that a look-up reads. Two make a `TopMixture`.
        mediators, fermions: Their products are the t-channel names of the paper's Table 1.
        spellings: Further names, such as those of the authors' interfaces.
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
# The internal states of the dark matter in each t-channel family, with its antiparticle's.
PARTNER_STATES = {"S3M": 2, "S3D": 4, "F3S": 1, "F3C": 2, "F3V": 3, "F3W": 6}
_UP, _DOWN, _LEPTONS = ("uR", "cR", "tR"), ("dR", "sR", "bR"), ("eR", "muR", "taR")

CATALOGUE: dict[str, Listing] = {
    "QCD-SU": Listing(Model(colours=3, charge=2 / 3), mediators=_SCALARS, fermions=_UP, spellings=("stop",)),
    "QCD-SD": Listing(
        Model(colours=3, charge=1 / 3), mediators=_SCALARS, fermions=_DOWN, spellings=("sbottom",)
    ),
    "QCD-S": Listing(Model(colours=3)),
    "QCD-FU": Listing(Model(colours=3, spin=0.5, charge=2 / 3), mediators=_FERMIONS, fermions=_UP),
    "QCD-FD": Listing(Model(colours=3, spin=0.5, charge=1 / 3), mediators=_FERMIONS, fermions=_DOWN),
    "QCD-F": Listing(Model(colours=3, spin=0.5)),
    "dQCD-S": Listing(Model(colours=3, coupling=REFERENCE_ALPHA)),
    "dQCD-F": Listing(Model(colours=3, spin=0.5, coupling=REFERENCE_ALPHA)),
    "QED-S": Listing(Model(colours=1), ("dQED-S",), _SCALARS, _LEPTONS, ("stau", "slepton")),
    "QED-F": Listing(
        Model(colours=1, spin=0.5),
        ("QED-FexclTop", "QED-FinclTop"),
        _FERMIONS,
        _LEPTONS,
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
        Model(colours=1, spin=0.5, triplet_decay_ratio=WITHOUT_TOP),
        spellings=("QED-FnoTop",),
    ),
    "QED-FinclTop": Listing(Model(colours=1, spin=0.5, triplet_decay_ratio=WITH_TOP)),
}

# Models beyond the paper, which have a name but no table of the paper's physics.
UNTABULATED: dict[str, Listing] = {
    "gluino": Listing(
        Model(colours=3, representation="adjoint", spin=0.5, self_conjugate=True), spellings=("QCD-F8",)
    ),
    "scalar-octet": Listing(
        Model(colours=3, representation="adjoint", self_conjugate=True), spellings=("QCD-S8", "sgluon")
    ),
    "scalar-sextet": Listing(Model(colours=3, representation="symmetric"), spellings=("QCD-S6",)),
    "fermion-sextet": Listing(Model(colours=3, representation="symmetric", spin=0.5), spellings=("QCD-F6",)),
} | {
    name: Listing(Model(colours=2, representation=size, spin=0.5, self_conjugate=True, coupling=WEAK))
    for name, size in (("wino", 3), ("quintuplet", 5), ("septuplet", 7))
}
UNTABULATED["higgsino"] = Listing(
    Model(colours=2, representation=2, spin=0.5, hypercharge=0.5, coupling=WEAK)
)
LISTINGS = CATALOGUE | UNTABULATED

# Every accepted spelling, and the name that it stands for.
ALL_NAMES = {alias: name for name, listing in LISTINGS.items() for alias in (name, *listing.aliases)}
NAMES = {alias: name for alias, name in ALL_NAMES.items() if name in CATALOGUE}
# Words that people try, which would be ambiguous or wrong as names.
_HINTS = {
    "squark": "a squark is 'QCD-SU' (up-type) or 'QCD-SD' (down-type)",
    "sextet": "choose 'scalar-sextet' or 'fermion-sextet'",
    "octet": "choose 'gluino' or 'scalar-octet'",
    "bino": "a bino feels no force; it is the partner, m_chi, of a model such as 'S3M_tR' or 'gluino'",
    **dict.fromkeys(
        ("doublet", "triplet", "quadruplet", "sextuplet", "nonuplet", "sneutrino", "chargino", "neutralino"),
        "a weak multiplet is 'higgsino', 'wino', 'quintuplet', 'septuplet', or a Model with colours=2, its "
        "size as representation, its hypercharge, and coupling='weak'; mixed states are not covered",
    ),
}
_T_CHANNEL_HINT = (
    f"a t-channel name is one of {', '.join(PARTNER_STATES)}, an underscore, and one right-handed fermion: "
    f"{', '.join(_UP + _DOWN + _LEPTONS)}. Relic calls take several, as in S3M_uR+cR+tR. Left-handed "
    "doublets, and so uni and 3rd, are other physics, which no name covers; `bsffast export micromegas` adds "
    "bound states to such a model in micrOMEGAs, as docs/hosts.md shows"
)


def model_name(name: str, names: dict[str, str] = ALL_NAMES) -> str:
    """Resolve a model name or alias, in any letter case, among the given spellings."""
    try:
        return names[choice("model", name, names)]
    except ValueError:
        word = str(name).strip().lower()
        if word in _HINTS:
            raise ValueError(f"unknown model {name!r}; {_HINTS[word]}") from None
        if re.match(r"[sf]3[a-z](_|$)", word):
            raise ValueError(f"unknown model {name!r}; {_T_CHANNEL_HINT}") from None
        if word in (alias.lower() for alias in ALL_NAMES):
            advice = "use computeXS, or make one with tabulate or under custom_models"
            advice += "; the gluino has one with include='all'" * (word == "gluino")
            raise ValueError(f"model {name!r} has no ready-made table; {advice}") from None
        raise


def catalogue_name(name: str) -> str:
    """Resolve the name of a model that has a shipped table."""
    return model_name(name, NAMES)


def tabulated_parts(name: str) -> tuple[str, ...]:
    """The models with networks of their own from which the named model is made."""
    return LISTINGS[name].tables or (name,)


def t_channel_name(model: Any) -> tuple[str, str] | None:
    """The family and the fermion of a name such as S3M_uR, or of its `Model`; None for any other."""
    if isinstance(model, Model) and model._t_channel:
        listed = LISTINGS[model_name(model._t_channel)].model
        is_same = (model.multiplet, model.spin, model.charge_squared) == (
            listed.multiplet,
            listed.spin,
            listed.charge_squared,
        )
        return t_channel_name(model._t_channel) if is_same else None
    spelled = model.strip().lower() if isinstance(model, str) else ""
    pairs = product(PARTNER_STATES, _UP + _DOWN + _LEPTONS)
    return (
        next((pair for pair in pairs if "_".join(pair).lower() == spelled), None) if "_" in spelled else None
    )


def listed_particle(name: str) -> Particle:
    """The particle of a name."""
    parts = tabulated_parts(name)
    return (TopMixture if len(parts) > 1 else Particle)(**LISTINGS[parts[0]].model.particle)
