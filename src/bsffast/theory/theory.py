"""`Theory`: the one statement of what is computed. Calls resolve it once, and tables store it."""

import functools
import math
from dataclasses import dataclass, field, replace
from typing import Any

from ..basics.arguments import (
    DEFAULT_N_MAX,
    DEFAULT_TIME_LIMIT,
    N_MAX_LIMIT,
    STATIC_REACH,
    checked_time_limit,
    positive_number,
    whole_number,
)
from .constants import BOTTOM_MASS, CHARGED_FERMIONS, QUARK_MASSES, REFERENCE_ALPHA, TOP_MASS
from .conventions import CONVENTIONS, Conventions
from .correction import Correction
from .couplings import Coupling, FrozenCoupling, FunctionCoupling, HeldCoupling, runs_like_qcd
from .force import Force, Variation
from .inclusions import CORRECTIONS, Included, checked_include
from .next_order import NEXT_ORDER
from .other_bosons import OTHER_BOSONS, reaches_standard_model_pairs
from .particle import WITH_TOP, WITHOUT_TOP, Particle, open_share
from .standard_model import FERMIONS, W_MASS, Z_MASS
from .static_potential import STATIC_POTENTIAL
from .triplets import TRIPLET_DECAYS
from .weak import WEAK_FLAVOURS, WeakCoupling

_TIGHTEST_TOLERANCE = 1e-7


@dataclass(frozen=True)
class Summation:
    """Which levels are summed: those up to n_max, or with a tolerance all of them, computing up to n_max.

    `ceiling` puts ionisation equilibrium in the place of the network. `ell_max` leaves out the states above
    it, where a relic density does not feel them. `time_limit` is in seconds.
    """

    n_max: int = DEFAULT_N_MAX
    tolerance: float | None = None
    ceiling: bool = False
    ell_max: int = N_MAX_LIMIT
    time_limit: float = field(default=DEFAULT_TIME_LIMIT, compare=False)

    @classmethod
    def checked(cls, n_max: Any, tolerance: Any, time_limit: Any = DEFAULT_TIME_LIMIT) -> "Summation":
        """From a caller's arguments."""
        if tolerance is not None:
            tolerance = positive_number("tolerance", tolerance)
            if not _TIGHTEST_TOLERANCE <= tolerance <= 0.5:
                raise ValueError(
                    f"tolerance must lie between {_TIGHTEST_TOLERANCE:g} and 0.5, got {tolerance:g}"
                )
            if n_max is not None:
                raise ValueError("give either n_max or tolerance, which chooses n_max for each point")
        if n_max is None:
            n_max = DEFAULT_N_MAX if tolerance is None else N_MAX_LIMIT
        n_max = whole_number("n_max", n_max, 1, N_MAX_LIMIT)
        return cls(n_max, tolerance, time_limit=checked_time_limit(time_limit))


@dataclass(frozen=True)
class Theory:
    """All that decides a cross section at a given mass and temperature.

    Attributes:
        weak_bosons: Whether the force emits W, Z and γ, whatever its coupling.
        is_electromagnetism: Whether this U(1) is the Standard Model's.
        include: The names that `including` was given.
        name, alpha_ignored: These only steer the messages. The caller passed an α that has no effect.
    """

    particle: Particle
    coupling: Coupling
    conventions: Conventions = CONVENTIONS["paper"]
    summation: Summation = Summation()
    variation: Variation = Variation()
    weak_bosons: bool = False
    is_electromagnetism: bool = False
    include: Included = None
    name: str = field(default="", compare=False)
    alpha_ignored: bool = field(default=False, compare=False)

    def __post_init__(self) -> None:
        # The authors' tables say nothing of a pair with several bound channels.
        if self.conventions.name != "paper" and len(self.particle.multiplet.bound) > 1:
            raise ValueError(f"conventions {self.conventions.name!r} exist only for U(1) and the fundamental")

        if isinstance(self.coupling, WeakCoupling):
            check_weak_multiplet(self.particle)
            object.__setattr__(self, "weak_bosons", True)
            if self.particle.flavours is None:
                object.__setattr__(self, "particle", replace(self.particle, flavours=WEAK_FLAVOURS))
        if self.particle.hypercharge and not self.weak_bosons:
            raise ValueError("hypercharge needs the coupling 'weak', with its own masses of W and Z")
        if self.summation.tolerance and self.summation.n_max > STATIC_REACH and self.static:
            object.__setattr__(self, "summation", replace(self.summation, n_max=STATIC_REACH))

    @property
    def boson_mass(self) -> float:
        """In GeV."""
        return self.coupling.boson_mass or self.particle.boson_mass

    def with_boson_mass(self, mass: Any) -> "Theory":
        """This theory with another boson mass in GeV; None changes nothing."""
        if mass is None:
            return self
        return replace(self, particle=replace(self.particle, boson_mass=mass), weak_bosons=False)

    def including(self, include: Any) -> "Theory":
        """This theory with a caller's `include` too. A name that does not apply is only recorded."""
        if (names := checked_include(include)) is None:
            return self
        theory = replace(self, include=checked_include([*names, *(self.include or ())]))
        for correction in theory.corrections:
            if correction.particle:
                theory = replace(theory, particle=correction.particle(theory.particle))
        return theory

    @functools.cached_property
    def without_inclusions(self) -> "Theory":
        """This theory as if nothing had been included."""
        triplet_decays = self.particle.triplet_decays and not self.includes(TRIPLET_DECAYS)
        return replace(self, particle=replace(self.particle, triplet_decays=triplet_decays), include=None)

    def includes(self, correction: Correction) -> bool:
        """Whether its name was given, even if it does not apply."""
        return correction.name in (self.include or ())

    @functools.cached_property
    def corrections(self) -> tuple[Correction, ...]:
        """The corrections that act on its cross sections, but for one that is now part of the particle."""
        return tuple(each for each in CORRECTIONS if self.includes(each) and each.applies(self))

    @functools.cached_property
    def omitted(self) -> dict[Correction, "Theory"]:
        """Each other correction that would change the cross sections, with the theory that it gives."""
        lacking = (each for each in CORRECTIONS if not self.includes(each) and each.applies(self))
        return {each: self.including(each.name) for each in lacking}

    @functools.cached_property
    def force_inclusions(self) -> Included:
        """The names of the corrections that change its states, or the capture into them."""
        return tuple(each.name for each in self.corrections if each.changes_force(self)) or None

    @property
    def revision(self) -> int:
        """The revision of its physics, as a table records it."""
        return max((each.revision for each in self.corrections), default=1)

    @property
    def other_bosons(self) -> bool:
        """Whether the pair also annihilates and decays into the photon and the Z."""
        return OTHER_BOSONS in self.corrections

    @property
    def static(self) -> bool:
        """Whether all states come from the static potential."""
        return STATIC_POTENTIAL in self.corrections

    @property
    def _loops_need_flavours(self) -> bool:
        is_running = NEXT_ORDER in self.corrections and not isinstance(self.coupling, FrozenCoupling)
        has_loops = self.static or is_running or self.variation.supposed_emission
        return has_loops and not self.coupling.knows_its_flavours

    @property
    def annihilates_through_z(self) -> bool:
        """Whether it is a fermion under electromagnetism, with the Z beside the virtual photon."""
        return self.other_bosons and reaches_standard_model_pairs(self.particle)

    @property
    def feels_z_mass(self) -> bool:
        """Whether it is electromagnetism with the Z, so that no frozen coupling serves every mass."""
        return self.other_bosons and self.is_electromagnetism

    @property
    def as_tabulated(self) -> "Theory":
        """This theory, with a frozen coupling held like a running one if its table needs a mass axis."""
        if (self.boson_mass or self.feels_z_mass) and type(self.coupling) is FrozenCoupling:
            return replace(self, coupling=HeldCoupling(self.coupling.alpha))
        return self

    @functools.cached_property
    def force(self) -> Force:
        """What binds the pair."""
        particle = self.particle
        return Force(
            particle.multiplet,
            self.coupling,
            self.variation,
            boson_mass=self.boson_mass,
            weak_bosons=self.weak_bosons,
            corrections=self.corrections,
            photon=particle.photon_coupling if self.static and self.other_bosons else 0.0,
            colours=particle.colours,
            hypercharge=particle.hypercharge,
            flavours=particle.flavours if self._loops_need_flavours else None,
        )

    @functools.cached_property
    def parts(self) -> tuple["Theory", ...]:
        """One theory for each network that `particle.mixed` takes."""
        return tuple(replace(self, particle=part) for part in self.particle.parts)

    def check_unmixed(self) -> None:
        """Refuse QED-F, in a call that cannot mix two networks."""
        if len(self.parts) > 1:
            raise ValueError(f"model {self.name} mixes two networks; ask for QED-FexclTop or QED-FinclTop")

    def at_alpha(self, alpha: float) -> "Theory":
        """This theory at another point of a scan over frozen couplings."""
        return (
            self
            if self.coupling.runs
            else replace(self, coupling=FrozenCoupling(positive_number("alpha", alpha)))
        )

    def with_scheme(self, scheme: str) -> "Theory":
        """This theory under that infrared scheme, if the coupling has any."""
        return replace(self, coupling=self.coupling.with_scheme(scheme))

    @functools.cached_property
    def other_scheme(self) -> "Theory | None":
        """This theory under the infrared scheme that it does not have."""
        other = self.coupling.other_scheme
        return replace(self, coupling=other) if other else None

    def varied(self, **choices: Any) -> "Theory":
        """This theory with these fields of a `Variation`."""
        return replace(self, variation=Variation(**choices))

    def halved_and_doubled(self, scale: str) -> dict[str, "Theory"]:
        """The two variations of one of its scales, by their columns of the band."""
        return {f"{scale}_half": self.varied(**{scale: 0.5}), f"{scale}_double": self.varied(**{scale: 2.0})}

    @property
    def heaviest_product(self) -> float:
        """The mass in GeV of the heaviest SM fermion into which even light bound states decay."""
        particle = self.particle
        if particle.multiplet.is_abelian and particle.charge_squared == 1 and not self.annihilates_through_z:
            return {WITHOUT_TOP: BOTTOM_MASS, WITH_TOP: TOP_MASS}.get(particle.triplet_decay_ratio, 0.0)
        return (
            _heaviest_quark(particle.flavours)
            if self.coupling.is_qcd and particle.decays_into_flavours
            else 0.0
        )

    @property
    def heaviest_annihilation_product(self) -> float:
        """The mass in GeV of the heaviest SM fermion that free pairs make, from any colour channel."""
        into_quarks = self.coupling.is_qcd and self.particle.spin
        return _heaviest_quark(self.particle.flavours) if into_quarks else self.heaviest_product

    def without_closed_products(self, m: float) -> "Theory":
        """This theory with each SM fermion by its phase space, for a mass m in GeV below the heaviest."""
        particle = self.particle.parts[0]
        if self.coupling.is_qcd:
            return replace(self, particle=replace(particle, flavours=self.coupling.light_flavours(m)))
        ratio = sum(weight * float(open_share(mass, m)) for mass, weight in CHARGED_FERMIONS) / 3
        return replace(self, particle=replace(particle, triplet_decay_ratio=ratio))

    @property
    def resembles_weak_force(self) -> bool:
        """Whether this is an SU(2) with the Standard Model's doublets, but with massless bosons."""
        return self.particle.colours == 2 and self.particle.flavours == WEAK_FLAVOURS and not self.boson_mass

    @functools.cached_property
    def is_dark(self) -> bool:
        """Whether the force is none of the Standard Model's."""
        is_weak = self.weak_bosons or self.resembles_weak_force
        return not (
            is_weak or self.is_electromagnetism or runs_like_qcd(self.coupling, self.particle.colours)
        )

    @property
    def force_identity(self) -> tuple[int, Coupling, float]:
        """Two particles feel one and the same force if this is equal."""
        return self.particle.colours, self.coupling, self.boson_mass

    def lacks_flavours(self, m: float) -> bool:
        """Whether a fermion gets no light flavours only because its running is a plain function."""
        particle, coupling = self.particle, self.coupling
        if not particle.spin or particle.flavours is not None or particle.triplet_decay_ratio:
            return False
        is_plain = isinstance(coupling, FunctionCoupling) and not coupling.flavours
        return is_plain and bool(coupling(m / 10) != coupling(m))

    @property
    def thresholds(self) -> list[float]:
        """The masses in GeV at which a decay of the bound states opens."""
        if self.feels_z_mass:
            pairs = [W_MASS, *(f.mass for f in FERMIONS.values() if f.mass)]
            return [Z_MASS / 2, Z_MASS, *pairs] if self.annihilates_through_z else [Z_MASS / 2, Z_MASS]
        follows_coupling = self.particle.flavours is None and self.particle.decays_into_flavours
        return [mass for mass in self.coupling.flavour_masses if mass and follows_coupling]

    @property
    def obeys_rescaling(self) -> bool:
        """Whether one curve serves every α. Photons, a boson's mass, or any correction break that."""
        particle = self.particle
        by_photons = particle.transitions and particle.photon_coupling
        is_corrected = particle.triplet_decays or self.corrections or self.variation != Variation()
        return not (self.coupling.runs or by_photons or is_corrected or self.boson_mass)

    @functools.cached_property
    def standard_form(self) -> "Theory":
        """The standard form of all theories that share ⟨σv⟩_eff,BSF, up to the rescaling law."""
        particle, masses = self.particle, self.coupling.flavour_masses
        flavours = len(masses) if particle.flavours is None and not any(masses) else particle.flavours
        if self._loops_need_flavours:
            flavours = particle.flavours
        elif not particle.decays_into_flavours:
            flavours = 0.0
        charge_matters = (
            particle.transitions
            or particle.triplet_decays
            or self.other_bosons
            or particle.multiplet.is_abelian
        )
        standard = replace(
            particle,
            representation=particle.multiplet.dimension
            if particle.colours in (2, 3)
            else particle.representation,
            charge=abs(particle.charge or 0.0) * charge_matters,
            hypercharge=abs(particle.hypercharge),
            flavours=flavours,
            transitions=particle.has_transitions,
        )
        coupling = FrozenCoupling(REFERENCE_ALPHA) if self.obeys_rescaling else self.as_tabulated.coupling
        return replace(
            self,
            particle=standard,
            coupling=coupling,
            is_electromagnetism=self.feels_z_mass,
            include=tuple(each.name for each in self.corrections) or None,
            alpha_ignored=False,
        )


def check_weak_multiplet(particle: Particle) -> None:
    """Refuse what the weak force, as we treat it, cannot bind."""
    if particle.colours != 2 or particle.charge or particle.lacks_hypercharge:
        raise ValueError(
            "the coupling 'weak' needs colours=2 and no charge; give hypercharge in its place, which an even "
            "representation must have"
        )
    if particle.boson_mass:
        raise ValueError("the coupling 'weak' brings the masses of W and Z; leave boson_mass out")


def _heaviest_quark(flavours: float | None) -> float:
    """The mass in GeV of the last of so many quarks."""
    return QUARK_MASSES[min(math.ceil(flavours), len(QUARK_MASSES)) - 1] if flavours else 0.0
