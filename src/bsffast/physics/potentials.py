"""The potentials whose states are found numerically. Lengths are in units of 1/m, and energies in m.

Each gives its well as −r²V = charge × shape(r) + rest(r). The charge belongs to one level or free wave.
"""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np

from ..arrays import Array
from ..grids import refinement
from ..theory.force import Force
from .levels import Levels

_LEVELS_SQUARED_PER_XI = 1.3  # a potential with ξ = μλα/M holds about √(1.3ξ) levels


@dataclass(frozen=True)
class Potential(ABC):
    """That of a force between two particles of this mass in GeV."""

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

    def barrier(self, charges: Array) -> float:
        """The kr beyond which a short-range repulsion of these charges has ended."""
        return 0.0


class YukawaPotential(Potential):
    """V = −λα e^{−Mr}/r. The charge is Z = λα/2, with α at the momentum of each state."""

    _STEP = 0.006 / refinement("radius")
    _REACH = 1e4  # in units of 1/M

    @property
    def screening(self) -> float:
        """M/m."""
        return self.force.screening_mass / self.mass

    def well(self, r: Array, attracts_free_pair: bool) -> tuple[Array, Array]:
        return 2 * r * np.exp(-np.minimum(self.screening * r, 600)), np.zeros(r.size)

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

    def barrier(self, charges: Array) -> float:
        return 2 * math.sqrt(max(-charges.min(), 0) / self.screening)


def potential_of(force: Force, mass: float) -> Potential:
    """For a force whose states have no closed form."""
    return YukawaPotential(force, mass)
