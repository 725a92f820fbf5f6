"""Bound and free states of any `Potential`, on a grid that is even in ln r. Units are those of the mass."""

import functools
import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..basics.arrays import Array, Integers
from ..kernels.bound_states import bound_states
from ..kernels.free_waves import FADED, fade_out, free_waves, last_slower
from ..kernels.lanes import padded
from ..kernels.numerov import DECAYED
from .potentials import Potential

STRIDE = 4  # integrals take every fourth node
_INNERMOST = 1e-4
_WIDEST_BARRIER = 450.0  # in kr; a repulsion lets nothing through one that is wider


@functools.lru_cache(maxsize=16)
def radial_grid(potential: Potential, step: float, outermost: float, attracts_free_pair: bool) -> Array:
    """The rows r², shape and rest that the kernels take. Grids of one step share their nodes."""
    r = _INNERMOST * np.exp(step * np.arange(math.ceil(math.log(outermost / _INNERMOST) / step) + 2))
    return np.array([r * r, *potential.well(r, attracts_free_pair)])


class States(NamedTuple):
    """The states of one ℓ.

    Attributes:
        binding: |E|/m for each level of the `BoundProblem`, and 0 where the state is not bound.
        waves: u of those that are bound, at every `STRIDE`-th node of the grid.
        rows: The place of each level in them.
        columns: Which of those nodes they cover.
    """

    binding: Array
    waves: Array
    rows: Integers
    columns: slice

    def waves_of(self, levels: Integers) -> tuple[Array, Integers]:
        """The block of `waves` that holds these levels, which must have this state, and their rows in it."""
        rows = self.rows[levels]
        return self.waves[rows.min() : rows.max() + 1], rows - rows.min()


@dataclass(frozen=True, eq=False)
class BoundProblem:
    """Levels n of some charges in one potential, with a guess of each |E|/m. An ℓ is solved when needed."""

    potential: Potential
    step: float
    outermost: float
    n: Integers
    charges: Array
    guesses: Array

    @property
    def grid(self) -> Array:
        """The `radial_grid` of these states."""
        return radial_grid(self.potential, self.step, self.outermost, False)

    @functools.cached_property
    def radii(self) -> Array:
        """The radii at which the waves are kept."""
        return np.sqrt(self.grid[0, ::STRIDE])

    @functools.cached_property
    def deepest_well(self) -> Array:
        """−r²V of the largest charge at those radii."""
        return self.charges.max() * self.grid[1, ::STRIDE] + self.grid[2, ::STRIDE]

    def states(self, ell: int) -> States:
        """A level has a state only if it has those of every lower ℓ."""
        return _states(self, ell)

    def density_at_origin(self) -> Array:
        """π|ψ(0)|²/m³ of the s states that are bound."""
        states, (squared, shape, rest) = self.states(0), self.grid[:, 0]
        well = self.charges[states.binding > 0] * shape + rest
        return states.waves[:, :1].ravel() ** 2 * np.exp(well) / squared / 4

    def fastest_phase(self, levels: Integers) -> float:
        """The most that the phase of one of these levels' states turns in an e-fold of r."""
        squared, shape, rest = self.grid[:, :: 4 * STRIDE]
        wells = np.outer(self.charges[levels], shape) + rest
        return math.sqrt((wells - np.outer(self.states(0).binding[levels], squared)).max())

    def dipoles(self, upper: Integers, lower: Integers, ell: int) -> Array:
        """∫ u r u' dr between the states ℓ of some levels and the states ℓ − 1 of others."""
        above, below = self.states(ell), self.states(ell - 1)
        first, last = above.columns.start, min(above.columns.stop, below.columns.stop)
        if not (upper.size and lower.size):
            return np.zeros((upper.size, lower.size))
        measure, skipped = self.step * STRIDE * self.radii[first:last] ** 2, below.columns.start
        (higher, rows), (other, columns) = above.waves_of(upper), below.waves_of(lower)
        every = (higher[:, : last - first] * measure) @ other[:, first - skipped : last - skipped].T
        return every[rows][:, columns].copy()


def _first_column(problem: BoundProblem, ell: int) -> int:
    """Where every state of this ℓ is still negligible under its centrifugal barrier."""
    barrier = (ell + 0.5) ** 2 - problem.deepest_well
    inside = barrier[: int((barrier < 0).argmax())]
    tunnelled = np.cumsum(np.sqrt(inside[::-1])) * problem.step * STRIDE
    return max(inside.size - 1 - int(np.searchsorted(tunnelled, DECAYED)), 0)


_EXTRAPOLATIONS = ((1.0,), (-1.0, 2.0), (1.0, -3.0, 3.0), (-1.0, 4.0, -6.0, 4.0))


@functools.lru_cache(maxsize=256)  # the waves are too large to keep for every curve
def _states(problem: BoundProblem, ell: int) -> States:
    lower = [_states(problem, each).binding for each in range(max(ell - len(_EXTRAPOLATIONS), 0), ell)]
    levels = np.flatnonzero((problem.n > ell) & (lower[-1] > 0 if ell else True))
    found = problem.guesses[levels]
    if ell:
        found = np.exp(np.minimum(_EXTRAPOLATIONS[len(lower) - 1] @ np.log(np.array(lower)[:, levels]), 0))

    first = _first_column(problem, ell) if ell else 0
    waves = np.empty((levels.size, problem.radii.size - first))
    arguments = problem.charges[levels], problem.n[levels], ell, first * STRIDE, STRIDE
    count = bound_states(problem.step, problem.grid, *arguments, found, waves)
    if count < 0:
        raise RuntimeError(f"a state with l = {ell} of m = {problem.potential.mass:g} GeV did not converge")
    binding, columns = np.zeros(problem.n.size), slice(first, first + count)
    binding[levels] = found
    waves = waves[:, :count] if found.all() else waves[found > 0, :count]
    return States(binding, waves * np.sqrt(problem.radii[columns]), np.cumsum(binding > 0) - 1, columns)


class FreeWaves:
    """The scattering states of a channel with this λ, at the momenta k.

    `fastest` is the most that the phase of a bound state turns in an e-fold of r. Where a free wave turns
    much faster, its dipoles are faded out, so gently that their oscillations cancel to 1e-9.
    """

    def __init__(
        self,
        potential: Potential,
        attraction: float,
        k: Array,
        step: float,
        highest_ell: int = 0,
        fastest: float = 0.0,
    ) -> None:
        self._count, k = k.size, padded(k)
        self._last: tuple[object, Array] | None = None
        self._k, self._step, self._charges = k, step, potential.scattering_charges(attraction, k)
        fastest = max(fastest, highest_ell)
        self._fade = centre, width = 45 + 1.3 * fastest, 9 + 0.05 * fastest
        outermost = 2.0 ** math.ceil(math.log2((centre + FADED * width + _WIDEST_BARRIER) / k.min()))
        self._grid = radial_grid(potential, step, outermost, attraction > 0)
        self._stations = np.empty((k.size, 2), np.int64)
        phases = np.array([36 + 1.5 * highest_ell, centre + FADED * width])
        last_slower(self._grid, self._charges, k, phases, STRIDE, self._stations)
        # The amplitude is measured at a fixed kr, unless a long tail makes the wave too slow or fast there.
        far = 40 + 2 * highest_ell + potential.barrier(self._charges)
        self._stations[:, 0] = np.searchsorted(self._grid[0], (far / k) ** 2).clip(*self._stations.T)

    def _solved(self, ell: int, columns: slice, measure: Array) -> tuple[Array, Array]:
        waves, found = (
            np.empty((columns.stop - columns.start, self._k.size)),
            np.tile([0, math.inf, 0], (self._k.size, 1)),
        )
        stations = self._stations, columns.start * STRIDE, STRIDE
        free_waves(self._step, self._grid, self._charges, self._k, ell, *stations, measure, waves, found)
        return waves[:, : self._count], found[: self._count]

    def at_origin(self, ell: int) -> tuple[Array, Array]:
        """ln of u/r^{ℓ+1} at the origin, and the phase far out less kr."""
        start, log_amplitude, phase = self._solved(ell, slice(0, 0), np.empty((0, 0)))[1].T
        return np.where((start > 0) & (not ell), -math.inf, -log_amplitude), phase

    @functools.cached_property
    def _faded_measure(self) -> Array:
        """√r × r dr, as [node, k]."""
        plain = self._step * STRIDE * self._grid[0, : self._stations.max() + 2 * STRIDE : STRIDE] ** 1.25
        measure = np.empty((plain.size, self._k.size))
        fade_out(self._grid, self._charges, self._k, *self._fade, self._stations, STRIDE, plain, measure)
        return measure

    def for_dipoles(self, ell: int, columns: slice) -> Array:
        """u r dr as [node, k], whose product with a bound state's u is the radial dipole."""
        if not self._last or self._last[0] != (ell, columns):  # two channels of one λ ask in turn
            self._last = (ell, columns), self._solved(ell, columns, self._faded_measure)[0]
        return self._last[1]
