"""A force: its channels, and the coupling that each kind of vertex sees."""

import functools
from dataclasses import dataclass, replace

import numpy as np

from ..basics.arrays import Array
from .channels import Multiplet
from .constants import ALPHA_Y_AT_Z
from .correction import Correction
from .couplings import Coupling, Sampled
from .flavours import Flavours, loop_flavours
from .next_order import NEXT_ORDER, HardChoices
from .plasma import screening_shift
from .static_potential import STATIC_POTENTIAL
from .unitarity import UNITARITY
from .weak import HYPERCHARGE_BOSONS, WEAK_BOSONS

_ABOVE_THRESHOLD = np.array([0, 1e-3, 1e-2, 0.1])
_OF_THE_POTENTIAL = (
    "bohr",
    "scattering",
    "boson_mass",
    "potential",
    "loops",
    "estimated_sommerfeld",
    "screened",
)


@dataclass(frozen=True)
class Variation:
    """Departures from the paper's choices, by which the theory error is estimated.

    Attributes:
        hard, bohr, scattering, emission: Factors on the scales m, p_n, mv/2 and ω.
        frozen_dipoles: Whether a transition's matrix element takes both levels at the lower one's coupling.
        boson_mass: A factor on the mass of the W in the potential, where the Z and the photon act too.
        higher_waves: Whether, without transitions, states with ℓ > 0 decay at the paper's estimate of their
            width.
        potential, loops: A factor on the scale of the static potential, and its order.
        estimated_sommerfeld: Whether that potential's Sommerfeld factors are taken in closed form.
        hard_order: Those of the next order of annihilation and decay.
        recalled_emission: A factor on the recalled constant in the next order of emission.
        exponentiated_emission: Whether that order is e^{bα/π}, in place of 1/(1 − bα/π).
        supposed_emission: Whether a frozen SU(N) has it, as if its α stood at each energy.
        screened: Whether SU(N) has the estimate of plasma.py.
        collisions: The α n_f of a U(1) whose light fermions collide with the pair.
        gentle_depletion: Whether a wave gives ρ/(1 + ρ) of its bound, in place of 1 − e^{−ρ}.
        in_vacuum: Whether a thermal average of capture has no Bose factor, as in a halo.
    """

    hard: float = 1.0
    bohr: float = 1.0
    scattering: float = 1.0
    emission: float = 1.0
    frozen_dipoles: bool = False
    higher_waves: bool = False
    boson_mass: float = 1.0
    potential: float = 1.0
    loops: int = 2
    estimated_sommerfeld: bool = False
    hard_order: HardChoices = HardChoices()
    recalled_emission: float = 1.0
    exponentiated_emission: bool = False
    supposed_emission: bool = False
    screened: bool = False
    collisions: float = 0.0
    gentle_depletion: bool = False
    in_vacuum: bool = False

    @property
    def at_usual_decays(self) -> "Variation":
        """Without what changes only the annihilation and the widths."""
        return replace(self, hard=1.0, hard_order=HardChoices())

    @property
    def of_the_potential(self) -> "Variation":
        """Only what changes the states, bound or free."""
        return Variation(**{name: getattr(self, name) for name in _OF_THE_POTENTIAL})


@dataclass(frozen=True)
class _Rescaled:
    """α(factor × μ)."""

    alpha: Sampled
    factor: float

    def __call__(self, scale: Array) -> Array:
        return self.alpha(self.factor * scale)

    def breaks(self, lowest: float, highest: float) -> Array:
        return self.alpha.breaks(self.factor * lowest, self.factor * highest) / self.factor


def phase_space(mass: float, energy: Array) -> Array:
    """P = √s (3 − s)/2 with s = 1 − M²/ω²: what a vector boson's mass leaves of its emission."""
    speed_squared = np.maximum(1 - (mass / energy) ** 2, 0) if mass else np.ones(np.shape(energy))
    return np.sqrt(speed_squared) * (3 - speed_squared) / 2


@dataclass(frozen=True)
class _MassiveEmission:
    """α(ω) Σ share × P(ω), over `bosons` of a share and a mass in GeV."""

    alpha: Sampled
    bosons: tuple[tuple[float, float], ...]

    def __call__(self, scale: Array) -> Array:
        return self.alpha(scale) * sum(share * phase_space(mass, scale) for share, mass in self.bosons)

    def breaks(self, lowest: float, highest: float) -> Array:
        # Emission opens as a square root, which panels can follow if they shrink towards the threshold.
        opening = np.outer([mass for _, mass in self.bosons], 1 + _ABOVE_THRESHOLD).ravel()
        return np.sort(
            [*self.alpha.breaks(lowest, highest), *opening[(opening > lowest) & (opening < highest)]]
        )


@dataclass(frozen=True)
class Force:
    """The part of a `Theory` that fixes the levels, and which several particles can share."""

    multiplet: Multiplet
    coupling: Coupling
    variation: Variation = Variation()
    boson_mass: float = 0.0  # GeV
    weak_bosons: bool = False  # these two as in `Theory`
    corrections: tuple[Correction, ...] = ()
    photon: float = 0.0  # the Q² α_em that joins the static potential
    colours: int = 1
    hypercharge: float = 0.0
    flavours: float | None = None  # in the loops, if the coupling does not know them

    @property
    def static(self) -> bool:
        """Whether all states come from the static potential."""
        return STATIC_POTENTIAL in self.corrections

    @property
    def unitarised(self) -> bool:
        """Whether capture depletes its partial waves."""
        return UNITARITY in self.corrections

    @property
    def next_order(self) -> bool:
        """Whether its vertices have the next order in α."""
        return NEXT_ORDER in self.corrections

    def loop_flavours(self, mass: float) -> Flavours | None:
        """Those of a particle of this mass in GeV; None if the coupling does not run."""
        return loop_flavours(self.coupling, self.colours, mass, self.flavours)

    @functools.cached_property
    def binding(self) -> "Force":
        """The same potential, without what changes only the rates. Many theories share its states."""
        corrections = (STATIC_POTENTIAL,) if self.static else ()
        return replace(self, variation=self.variation.of_the_potential, corrections=corrections)

    @property
    def is_numerical(self) -> bool:
        """Whether its states have no closed form."""
        return self.static or bool(self.boson_mass)

    @property
    def screening_mass(self) -> float:
        """M of the potential −λα e^{−Mr}/r, in GeV."""
        return self.boson_mass * self.variation.boson_mass

    @property
    def bosons(self) -> tuple[tuple[float, float], ...]:
        """The share and the mass in GeV of each kind of boson that is emitted."""
        return WEAK_BOSONS if self.weak_bosons else ((1.0, self.boson_mass),)

    @property
    def hypercharge_coupling(self) -> float:
        """Y² α_Y."""
        return self.hypercharge**2 * ALPHA_Y_AT_Z

    def abelian_phase_space(self, energy: Array) -> Array | float:
        """What the masses leave of the emission of the U(1) boson beside the force, at energies in GeV."""
        if not self.hypercharge:
            return 1.0
        return sum(share * phase_space(mass, energy) for share, mass in HYPERCHARGE_BOSONS)

    def hypercharge_dipole(self, channel: int, energy: Array) -> Array:
        """What its emission adds to K_cc, which multiplies the force's own `emission`."""
        strength = self.multiplet.channels[channel].dimension * self.hypercharge_coupling
        return strength * self.abelian_phase_space(energy) / self.emission(energy)

    def bose_energy(self, binding: Array, x: Array) -> Array:
        """The |E|/m that the Bose factor takes. In a vacuum it is so large that the factor is 1."""
        return binding + 100 / x.min() if self.variation.in_vacuum else binding

    def raised_by_screening(self, mass: float, x: Array) -> Array:
        """Δ/λT for the states of a channel with λ; 0 unless the variation is `screened`."""
        if not self.variation.screened:
            return np.zeros(x.size)
        return screening_shift(self.coupling, self.colours, mass / x)

    @functools.cached_property
    def alpha(self) -> Sampled:
        """α at the scale itself."""
        return self.coupling.sampled

    def _rescaled(self, factor: float) -> Sampled:
        return self.alpha if factor == 1 else _Rescaled(self.alpha, factor)

    @property
    def hard(self) -> Sampled:
        """α of annihilation and decay."""
        return self._rescaled(self.variation.hard)

    @property
    def bohr(self) -> Sampled:
        """α of the potential that binds a level."""
        return self._rescaled(self.variation.bohr)

    @property
    def scattering(self) -> Sampled:
        """α of the potential of a free pair."""
        return self._rescaled(self.variation.scattering)

    @property
    def emission(self) -> Sampled:
        """α of a radiated gauge boson, with its phase space, at leading order."""
        alpha = self._rescaled(self.variation.emission)
        return _MassiveEmission(alpha, self.bosons) if self.boson_mass else alpha
