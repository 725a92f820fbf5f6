"""The spectrum of a massive gauge boson, with the exact states of its Yukawa potential."""

import functools
import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

import numpy as np

from ..arrays import Array, Integers
from . import transitions
from .levels import Levels
from .radial import LevelStates, dipole_measure, level_states
from .screened_capture import Averaged, ScreenedCapture
from .spectrum import Spectrum


@dataclass(frozen=True)
class ScreenedSpectrum(Spectrum):
    """Each level has the potential of its own α_b = nκ. The methods are those of `Spectrum`."""

    states: tuple[LevelStates, ...] = ()

    @classmethod
    def of(cls, levels: Levels) -> Self:
        """The Coulomb levels that the screening leaves bound."""
        screening = levels.force.screening_mass / levels.mass
        charges = (levels.n * levels.kappa / 2).tolist()
        states = [level_states(n, z, screening) for n, z in zip(levels.n.tolist(), charges, strict=True)]
        return cls(**vars(levels), states=tuple(states)).select(
            np.flatnonzero([each.binding.size for each in states])
        )

    def select(self, which: Integers | slice) -> Self:
        states = tuple(self.states[index] for index in np.arange(self.count)[which])
        return type(self)(
            self.force, self.mass, self.n[which], self.channel[which], self.kappa[which], states
        )

    @functools.cached_property
    def _binding(self) -> Array:
        table = np.zeros((self.count, max(self.highest_n, 1)))
        for row, states in zip(table, self.states, strict=True):
            row[: states.binding.size] = states.binding
        return table

    @property
    def binding_energy(self) -> Array:
        """|E|/m of each level's s state."""
        return self._binding[:, 0]

    @property
    def ell_counts(self) -> Integers:
        return np.count_nonzero(self._binding, axis=1)

    @property
    def density_at_origin(self) -> Array:
        return np.array([states.density_at_origin for states in self.states])

    def binding_of(self, level: Integers, ell: Integers | int) -> Array:
        return self._binding[level, np.minimum(ell, self._binding.shape[1] - 1)]

    @functools.cached_property
    def _last_average(self) -> dict[object, Averaged]:
        return {}

    def _averaged(self, x: Array, rows: int, highest_velocity: float = math.inf) -> Averaged:
        """The capture and its share above the unitarity bound. The last is kept, since both are asked for."""
        key, known = (x.tobytes(), rows, highest_velocity), self._last_average
        if (found := known.get(key)) is None:
            found = ScreenedCapture(self, self.states, rows).averaged(x, highest_velocity)
            known.clear()
            known[key] = found
        return found

    def capture(
        self, x: Array, rows: int, highest_velocity: float = math.inf, refinement: float = 1.0
    ) -> Array:
        found = self._averaged(x, rows, highest_velocity).capture
        return np.pad(found, ((0, 0), (0, min(rows, self.highest_n) - found.shape[1]), (0, 0)))

    def resonant_share(self, x: Array, rows: int, highest_velocity: float = math.inf) -> Array:
        return self._averaged(x, rows, highest_velocity).beyond_unitarity if self.count else np.zeros(x.size)

    def _waves(self, ell: int, nodes: int) -> Array:
        return np.reshape(
            [states.waves[ell] for states in self.states if states.binding.size > ell], (-1, nodes)
        )

    def line_strengths(self, odd: Self) -> Iterator[Array]:
        measure = dipole_measure(self.force.screening_mass / self.mass)
        for ell in range(max(self.ell_counts.max(), odd.ell_counts.max()) - 1, 0, -1):
            upper, lower = (odd, self) if ell % 2 else (self, odd)
            # In units of 1/μ = 2/m.
            yield (
                ell
                * ((upper._waves(ell, measure.size) * measure) @ lower._waves(ell - 1, measure.size).T / 2)
                ** 2
            )

    def spontaneous_factors(self, targets: Self, released: Array, photon_coupling: float) -> Array:
        return transitions.spontaneous_factors(self, targets, released, photon_coupling)
