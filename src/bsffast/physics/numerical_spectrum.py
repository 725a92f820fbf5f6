"""The spectrum of any `Potential`, whose states are found numerically."""

import functools
import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from ..basics.arrays import Array, Integers
from . import transitions
from .levels import Levels
from .numerical_capture import Averaged, NumericalCapture
from .potentials import potential_of
from .radial import BoundProblem
from .spectrum import ResonantWave, Spectrum, WaveCapture


@dataclass(frozen=True, eq=False)
class NumericalSpectrum(Spectrum):
    """The methods are those of `Spectrum`. It holds no wave function, and so is cheap to keep.

    Attributes:
        solved: The place of each level in the `problem`; channels of equal λ share one.
        s_binding, s_density: |E|/m and π|ψ(0)|²/m³ of each level's s state.
    """

    problem: BoundProblem
    solved: Integers
    s_binding: Array
    s_density: Array

    __eq__, __hash__ = object.__eq__, object.__hash__

    @classmethod
    def of(cls, levels: Levels) -> Self:
        """The states that the potential of these levels binds. Their κ is the first guess."""
        potential = potential_of(levels.force, levels.mass)
        charges = potential.level_charges(levels)
        by_channel = [levels.of_channel("attraction"), levels.n]
        _, distinct, solved = np.unique(by_channel, axis=1, return_index=True, return_inverse=True)
        grid = potential.step(levels.highest_n), potential.outermost(levels)
        guesses = levels.binding_energy[distinct]
        problem = BoundProblem(potential, *grid, levels.n[distinct], charges[distinct], guesses)
        binding, density = np.zeros((2, distinct.size))
        if levels.count and (binding := problem.states(0).binding).any():
            density[binding > 0] = problem.density_at_origin()
        every = levels.force, levels.mass, levels.n, levels.channel, levels.kappa
        spectrum = cls(*every, problem, solved.ravel(), binding[solved.ravel()], density[solved.ravel()])
        return spectrum.select(np.flatnonzero(spectrum.s_binding))

    def select(self, which: Integers | slice) -> Self:
        by_level = ("n", "channel", "kappa", "solved", "s_binding", "s_density")
        return replace(self, **{name: getattr(self, name)[which] for name in by_level})

    @property
    def binding_energy(self) -> Array:
        """|E|/m of each level's s state."""
        return self.s_binding

    @functools.cached_property
    def _binding(self) -> Array:
        """|E|/m as [level, ℓ]; 0 where there is no such state."""
        ells = range(min(self.highest_n, self.ell_max + 1))
        return np.array([self.problem.states(ell).binding for ell in ells]).T[self.solved]

    @functools.cached_property
    def ell_counts(self) -> Integers:
        return np.count_nonzero(self._binding, axis=1) if self.count else self.n

    @property
    def density_at_origin(self) -> Array:
        return self.s_density

    def binding_of(self, level: Integers, ell: Integers | int) -> Array:
        if not np.any(ell):
            return self.s_binding[level]
        return self._binding[level, np.minimum(ell, self._binding.shape[1] - 1)]

    def _averaged(self, x: Array, rows: int, highest_velocity: float) -> Averaged:
        force = replace(self.force, variation=self.force.variation.at_usual_decays)
        key = self.problem, force, self.n.tobytes(), self.channel.tobytes()
        return _averaged(_Capturing(self, key), np.asarray(x, float).tobytes(), rows, highest_velocity)

    def capture(
        self, x: Array, rows: int, highest_velocity: float = math.inf, refinement: float = 1.0
    ) -> Array:
        return self._averaged(x, rows, highest_velocity).capture

    def capture_by_wave(self, v: Array, rows: int) -> Iterator[WaveCapture]:
        return NumericalCapture(self, self.problem, self.solved, rows).by_wave(v)

    def resonant_waves(self, x: Array, rows: int) -> Iterator[ResonantWave]:
        if self.force.boson_mass:
            capture = NumericalCapture(self, self.problem, self.solved, rows)
            for (channel, wave), resonances in self._averaged(x, rows, math.inf).resonances.items():
                yield capture.resonant_wave(channel, wave, resonances, x)

    def resonant_share(self, x: Array, rows: int, highest_velocity: float = math.inf) -> Array:
        if not self.count:
            return np.zeros(x.size)
        return self._averaged(x, rows, highest_velocity).beyond_unitarity

    def line_strengths(self, odd: Self) -> Iterator[Array]:
        for ell in range(max(self.ell_counts.max(), odd.ell_counts.max()) - 1, 0, -1):
            upper, lower = (odd, self) if ell % 2 else (self, odd)
            with_state = upper.solved[upper.ell_counts > ell], lower.solved[lower.ell_counts >= ell]
            yield ell * (self.problem.dipoles(*with_state, ell) / 2) ** 2  # in units of 1/μ = 2/m

    def spontaneous_factors(self, targets: Self, released: Array, photon_coupling: float) -> Array:
        return transitions.spontaneous_factors(self, targets, released, photon_coupling)


@dataclass(frozen=True)
class _Capturing:
    """A spectrum, which is equal to any other that has the same capture."""

    spectrum: NumericalSpectrum = field(compare=False)
    key: tuple[object, ...]


@functools.lru_cache(maxsize=8)  # the rule on unitarity asks again, and so do other decays at four masses
def _averaged(capturing: _Capturing, x: bytes, rows: int, highest_velocity: float) -> Averaged:
    spectrum = capturing.spectrum
    capture = NumericalCapture(spectrum, spectrum.problem, spectrum.solved, rows)
    return capture.averaged(np.frombuffer(x), highest_velocity)
