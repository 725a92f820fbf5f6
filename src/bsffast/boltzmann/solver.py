"""The Boltzmann equations of the bound particle X and of a lighter partner χ, in their yields Y and Z.

    dY/d ln x = −A (Y² − Y_eq²) − B (Y Z − Y_eq Z_eq) − G (Y − r Z)
    dZ/d ln x = −C (Z² − Z_eq²) − B (Y Z − Y_eq Z_eq) + G (Y − r Z)

A, B and C are (c/H) s times a cross section, G is (c/H) times the conversion rate, and r = Y_eq/Z_eq. A
stable X has G = 0, coannihilation is G = ∞, and leaving out inverse decays is r = 0.

Of several species, each has the first equation, and χ's sums over them. Each two add
−M (Y Y' − Y_eq Y'_eq), and −P Y² + P' Y'² where pairs of one turn into pairs of the other.
"""

import functools
import itertools
import math
import sys
from collections.abc import Callable, Mapping, Sequence
from types import ModuleType
from typing import NamedTuple

import numpy as np

from ..basics import grids
from ..basics.arrays import Array, Integers
from . import steps as plain_steps

# Of the history that is reported, and of rates that are smooth.
NODES_PER_EFOLD = 20 * grids.refinement("evolution")
DENSE_NODES = 8  # times as many nodes, for a user's function that has steps or kinks
# Steps between two nodes: where a species freezes out, at m/T in this range, and elsewhere.
_FREEZE_OUT, _FAST_STEPS, _SLOW_STEPS = (6.0, 60.0), 20, 4
_LARGEST_MISS = 4e-3  # of the conversion between two nodes, beyond which it needs them too
_REFINEMENTS = (1, 3, 12)
# Of the change when the step is doubled. The extrapolation to no step is a hundred times closer still.
_LARGEST_STEP_EFFECT = 3e-3
# Loading numba takes as long as so many loops without it, which is all that one point needs.
_WITHOUT_COMPILER = 72
_LOOPS_PER_EVOLUTION = 6
_loops = itertools.count()


class Rates(NamedTuple):
    """A, B, C, G, r, Y_eq and Z_eq at each node."""

    pair: Array
    mixed: Array
    partner: Array
    conversion: Array
    ratio: Array
    equilibrium: Array
    partner_equilibrium: Array


class Problem(NamedTuple):
    """The rates of each species, and the first yields.

    Attributes:
        masses: Of each species and then of χ, over the m of x = m/T. They say where each freezes out.
        between: The M of each two in the order of `combinations`, and then P in that of `permutations`.
    """

    species: Sequence[Rates]
    start: Sequence[float]
    masses: Sequence[float]
    between: Sequence[Array] = ()

    @property
    def rows(self) -> list[Array]:
        """Every rate, in the order in which the steps take them."""
        return [*(rate for rates in self.species for rate in rates), *self.between]


def run_loop(name: str, inputs: tuple[Array | Integers, ...], outputs: tuple[Array, ...]) -> bool:
    """Call a function of steps.py, compiled unless that would take longer."""
    if next(_loops) >= _WITHOUT_COMPILER or "numba" in sys.modules:
        return getattr(_kernels(), name)(*inputs, *outputs)
    lists = [array.tolist() for array in (*inputs, *outputs)]
    try:
        succeeded = getattr(plain_steps, name)(*lists)
    except ArithmeticError:
        return False
    for array, filled in zip(outputs, lists[len(inputs) :], strict=True):
        array[:] = filled
    return succeeded


@functools.cache
def _kernels() -> ModuleType:
    from . import compiled

    return compiled


def expect_evolutions(count: int) -> None:
    """Load the kernels now, if so many evolutions would come to need them anyway."""
    if count * _LOOPS_PER_EVOLUTION > _WITHOUT_COMPILER:
        _kernels()


class Steps:
    """The steps of one evolution: `counts` between each two nodes, which lie one unit of `lengths` apart."""

    def __init__(self, counts: Integers) -> None:
        self._counts, self.lengths = counts, np.repeat(1 / counts, counts)
        self.at_nodes = np.concatenate([[0], np.cumsum(counts)])

    def between_nodes(self, rates: Sequence[Array]) -> Array:
        """[rate, step], from the values of each rate at the nodes."""
        table = np.empty((len(rates), self.lengths.size + 1))
        for rate, row in zip(rates, table, strict=True):
            if (first := float(rate[0])) in (0, math.inf) and not np.count_nonzero(rate != first):
                row.fill(first)
            elif not run_loop("fill_steps", (np.log(np.maximum(rate, 1e-300)), self._counts), (row,)):
                raise RuntimeError("the Boltzmann solver failed: a rate is not finite")
        return table


class Yields(NamedTuple):
    """values[(each Y, Z), node] at the `reported` nodes of x, and the problem that they solve.

    `table` has the rates at every other one of the `steps`, and `coarse` is the last yields from those.
    """

    x: Array
    problem: Problem
    reported: slice
    values: Array
    steps: Steps
    table: Array
    coarse: Array

    @property
    def rates(self) -> Rates:
        """The rates of the first species."""
        return self.problem.species[0]

    def varied(self, rows: Mapping[int, Array], start: Sequence[float] | None = None) -> Array:
        """The last yields with some other `Problem.rows` or another start, to be compared with `coarse`."""
        table = self.table.copy()
        for row, rate in rows.items():
            table[row] = self.steps.between_nodes([rate])[0, ::2]
        steps = 2 * math.log(self.x[1] / self.x[0]) * self.steps.lengths[::2]
        return _integrate(steps, table, start or self.problem.start)[:, -1]


def _integrate(steps: Array, table: Array, start: Sequence[float]) -> Array:
    yields = np.empty((len(start), table.shape[1]))
    yields[:, 0] = start
    if len(start) == 2:
        converged = run_loop("advance_yields", (steps, table), (yields[0], yields[1]))
    else:
        from .several_steps import advance_several  # which is always compiled

        converged = advance_several(steps, table, yields)
    if not (converged and np.isfinite(yields[:, -1]).all()):
        raise RuntimeError("the Boltzmann solver failed: a step did not converge")
    return yields


def _step_counts(x: Array, problem: Problem, refinement: float) -> Integers:
    """An even number of steps between each two nodes, which is larger where a yield changes fast."""
    fast, slow = (2 * max(int(steps * refinement / 2), 1) for steps in (_FAST_STEPS, _SLOW_STEPS))
    begins, ends = _FREEZE_OUT
    stretches = [(begins / mass, ends / mass) for mass in problem.masses]
    for rates, mass in zip(problem.species, problem.masses, strict=False):
        if 0 < rates.conversion[0] < math.inf:  # inverse decays drain χ above a tenth of the splitting
            stretches.append((begins / mass, 10 / max(mass - problem.masses[-1], 0.005 * mass)))
    counts = np.full(x.size - 1, slow)
    for first, last in x[1:].searchsorted(stretches).tolist():
        counts[first:last] = fast
    return counts


def _is_finite(rates: Rates) -> bool:
    annihilation = rates.pair + rates.mixed + rates.partner + rates.ratio
    return bool(np.isfinite(annihilation).all() and not np.isnan(rates.conversion).any())


def _bends_sharply(rates: Rates) -> bool:
    """Whether a cubic misses the conversion where it counts, as when one process takes over from another."""
    conversion = rates.conversion
    if not 0 < conversion[0] < math.inf:
        return False
    missed = 3 / 128 * np.abs(np.diff(np.log(np.maximum(conversion, 1e-300)), 4))
    counts = (conversion > 1e-2) & (conversion * np.minimum(rates.ratio, 1) < 1e2)
    return bool((missed[counts[2:-2]] > _LARGEST_MISS).any())


def solve_yields(
    first_x: float, last_x: float, problem_at: Callable[[Array], Problem], density: int = 1
) -> Yields:
    """Solve with two step sizes and extrapolate; the steps are refined until the two agree.

    Args:
        problem_at: The problem at given nodes.
        density: 1, or `DENSE_NODES`. Those get denser at each refinement.

    Raises:
        RuntimeError: If they never agree, or a step fails.
    """
    intervals = max(math.ceil(NODES_PER_EFOLD * math.log(last_x / first_x)) - 1, 4)
    for refinement in _REFINEMENTS:
        per_interval = density * refinement if density > 1 else 1
        if refinement == 1 or density > 1:
            width = math.log(last_x / first_x) / (intervals * per_interval)
            x = first_x * np.exp(width * np.arange(intervals * per_interval + 1))
            problem = problem_at(x)
            if not all(map(_is_finite, problem.species)):
                raise RuntimeError("the Boltzmann solver failed: a rate is not finite")
            if density == 1 and any(map(_bends_sharply, problem.species)):
                return solve_yields(first_x, last_x, problem_at, DENSE_NODES)
        steps, start = Steps(_step_counts(x, problem, refinement / per_interval)), problem.start
        table = steps.between_nodes(problem.rows)
        halved, reported = np.ascontiguousarray(table[:, ::2]), steps.at_nodes[::per_interval]
        fine = _integrate(width * steps.lengths, table, start)[:, reported]
        coarse = _integrate(2 * width * steps.lengths[::2], halved, start)[:, reported // 2]
        if abs(fine[:, -1].sum() - coarse[:, -1].sum()) <= _LARGEST_STEP_EFFECT * fine[:, -1].sum():
            # Richardson's extrapolation, wherever the two are close enough for it to mean anything.
            yields = np.where(np.abs(fine - coarse) < fine / 2, fine + (fine - coarse) / 3, fine)
            return Yields(x, problem, slice(None, None, per_interval), yields, steps, halved, coarse[:, -1])
    raise RuntimeError("the Boltzmann solver failed: the result still depends on its step; is a rate noisy?")
