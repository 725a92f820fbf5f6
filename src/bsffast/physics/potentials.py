"""The potentials whose states are found numerically. Lengths are in units of 1/m, and energies in m.

Each gives its well as −r²V = charge × shape(r) + rest(r). The charge belongs to one level or free wave.
"""

import functools
import math
from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np

from ..basics.arrays import Array
from ..basics.grids import refinement
from ..theory.force import Force
from ..theory.static_potential import DISTANCE_TIMES_SCALE, StaticCoupling
from ..theory.weak import HYPERCHARGE_BOSONS
from .levels import Levels

_LEVELS_SQUARED_PER_XI = 1.3  # a potential with ξ = μλα/M holds about √(1.3ξ) levels


@dataclass(frozen=True)
class Potential(ABC):
    """The potential of a force between two particles of this mass in GeV."""

    force: Force
    mass: float

    @abstractmethod
    def well(self, r: Array, attracts_free_pair: bool) -> tuple[Array, Array]:
        """The shape and the rest."""

    @abstractmethod
    def level_charges(self, levels: Levels) -> Array:
        """The charge of each level."""

    @abstractmethod
    def scattering_charges(self, attraction: float, k: Array) -> Array:
        """The charge of a free pair in a channel with this λ, at each momentum k/m."""

    @abstractmethod
    def step(self, highest_n: int) -> float:
        """In ln r, for the levels up to this one."""

    @abstractmethod
    def outermost(self, levels: Levels) -> float:
        """A radius that holds these levels. A state that is wider counts as free."""

    @abstractmethod
    def slowest(self, shallowest: float) -> float:
        """The k/m below which capture into states of at least this |E|/m has no more structure."""

    def barrier(self, charges: Array) -> float:
        """The kr beyond which a short-range repulsion of these charges has ended."""
        return 0.0


class YukawaPotential(Potential):
    """V = −λα e^{−Mr}/r. The charge is Z = λα/2, with α at the momentum of each state.

    Hypercharge adds −Y²α_Y (c_W² + s_W² e^{−m_Z r})/r.
    """

    _STEP = 0.006 / refinement("radius")
    _REACH = 1e4  # in units of 1/M

    @property
    def screening(self) -> float:
        """M/m."""
        return self.force.screening_mass / self.mass

    def well(self, r: Array, attracts_free_pair: bool) -> tuple[Array, Array]:
        def screened(mass: float) -> Array:
            return r * np.exp(-np.minimum(mass * r, 600))

        abelian = sum(share * screened(mass / self.mass) for share, mass in HYPERCHARGE_BOSONS)
        return 2 * screened(self.screening), self.force.hypercharge_coupling * np.asarray(abelian)

    def level_charges(self, levels: Levels) -> Array:
        return levels.n * levels.kappa / 2

    def scattering_charges(self, attraction: float, k: Array) -> Array:
        """A massless boson has α at the momentum itself. With a mass, even the slowest pair speeds up inside
        the potential, to the Bohr momentum of a level that is just bound. We add the squares of the two.
        """
        force, mass = self.force, self.mass
        inside_squared = abs(attraction) * mass / 2 * force.screening_mass / _LEVELS_SQUARED_PER_XI
        alpha = float(force.scattering(np.array(mass)))
        for _ in range(3):
            alpha = float(force.scattering(np.array(math.sqrt(inside_squared * alpha) or mass))) or alpha
        return attraction / 2 * force.scattering(np.sqrt((mass * k) ** 2 + inside_squared * alpha))

    def step(self, highest_n: int) -> float:
        return self._STEP

    def outermost(self, levels: Levels) -> float:
        return self._REACH / self.screening

    def slowest(self, shallowest: float) -> float:
        return self.screening / 3

    def barrier(self, charges: Array) -> float:
        return 2 * math.sqrt(max(-charges.min(), 0) / self.screening)


class StaticPotential(Potential):
    """V = −[λ α_V(r) + Q² α_em]/r, whose charge is λ/2.

    Where the coupling is cut off, V dies away. Only a free pair in an attractive channel keeps the tail: it
    would otherwise meet narrow resonances that the cut alone has made, and the tail averages over them.
    """

    _DYING = 2.0  # e-folds, for each further distance of the cut
    _REACH = 100.0  # over that distance
    _COARSE = 0.04  # a step in ln r, for estimates

    @functools.cached_property
    def alpha(self) -> StaticCoupling:
        """α_V(μ/GeV)."""
        force, variation = self.force, self.force.variation
        return StaticCoupling(
            force.coupling, force.colours, self.mass, variation.potential, variation.loops, force.flavours
        )

    @property
    def _cut(self) -> float:
        """The distance at which the force is cut off."""
        return self.mass / self.alpha.cut if self.alpha.cut else math.inf

    def _alpha_at(self, r: Array) -> Array:
        return self.alpha(DISTANCE_TIMES_SCALE * self.mass / r)

    def well(self, r: Array, attracts_free_pair: bool) -> tuple[Array, Array]:
        left = 1.0 if attracts_free_pair else np.exp(-self._DYING * (r / self._cut - 1).clip(0, 300))
        return 2 * r * self._alpha_at(r) * left, r * self.force.photon * left

    def level_charges(self, levels: Levels) -> Array:
        return levels.of_channel("attraction") / 2

    def scattering_charges(self, attraction: float, k: Array) -> Array:
        return np.full(k.size, attraction / 2)

    def step(self, highest_n: int) -> float:
        return 0.3 / (highest_n + 20) / refinement("radius")

    def outermost(self, levels: Levels) -> float:
        turning = 0.0
        for channel in np.unique(levels.channel):
            r, depth = self._depths(self.force.multiplet.channels[channel].attraction, levels.highest_n)
            shallowest = levels.binding_energy[levels.channel == channel][-1]
            turning = max(turning, r[depth > 0.7 * shallowest][-1])
        if turning > self._cut / 2:
            return self._REACH * self._cut
        return 1.3 * turning + 100 / levels.kappa.min(initial=1.0)

    def slowest(self, shallowest: float) -> float:
        return 0.3 * math.sqrt(max(shallowest, self.alpha.cut / self.mass))  # nothing softer is emitted

    def _depths(self, attraction: float, n_max: int) -> tuple[Array, Array]:
        """Radii far beyond the levels up to n_max, and −V at each."""
        widest = 40 * (n_max + 10) ** 2 / (attraction * float(self._alpha_at(np.ones(1))[0]))
        r = np.exp(np.arange(-7, math.log(min(widest, self._REACH * self._cut)), self._COARSE))
        shape, rest = self.well(r, False)
        return r, (attraction / 2 * shape + rest) / r**2

    def semiclassical_binding(self, attraction: float, n_max: int) -> Array:
        """|E|/m of the s states that may be bound, by Bohr and Sommerfeld's ∫ p dr = πn."""
        r, depth = self._depths(attraction, n_max)
        trials = np.exp(np.arange(1, math.log(max(depth[-1], r[-1] ** -2)), -0.1))
        n = np.sqrt(np.maximum(depth - trials[:, None], 0)) @ r * self._COARSE / math.pi
        return np.exp(np.interp(np.arange(1, min(n_max, int(n[-1]) + 1) + 1), n, np.log(trials)))

    def guessed_levels(self, n_max: int) -> Levels:
        """The levels that are expected in every channel with λ > 0, with κ = 2√|E|."""
        multiplet, found = self.force.multiplet, []
        for channel in multiplet.bound:
            binding = self.semiclassical_binding(multiplet.channels[channel].attraction, n_max)
            found += [(n, channel, 2 * math.sqrt(each)) for n, each in enumerate(binding, start=1)]
        n, channels, kappa = map(np.array, zip(*sorted(found), strict=True))
        return Levels(self.force, self.mass, n, channels, kappa)


def potential_of(force: Force, mass: float) -> Potential:
    """The potential of a force whose states have no closed form."""
    return _potential(force.binding, mass)


@functools.lru_cache(maxsize=32)
def _potential(force: Force, mass: float) -> Potential:
    return (StaticPotential if force.static else YukawaPotential)(force, mass)
