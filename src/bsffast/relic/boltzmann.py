"""The Boltzmann equations of the bound particle X and of a lighter partner χ, in their yields Y and Z.

    dY/d ln x = −A (Y² − Y_eq²) − B (Y Z − Y_eq Z_eq) − G (Y − r Z)
    dZ/d ln x = −C (Z² − Z_eq²) − B (Y Z − Y_eq Z_eq) + G (Y − r Z)

A, B and C are (c/H) s times a cross section, G is (c/H) times the conversion rate, and r = Y_eq/Z_eq. A
stable X has G = 0, coannihilation is G = ∞, and leaving out inverse decays is r = 0.
"""

import functools
import itertools
import math
import sys
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.special import k0e, k1e

from ..arrays import Array
from ..physics.boltzmann_steps import advance_yields
from .cosmology import Plasma
from .interpolation import Cubics

NODES_PER_EFOLD = 20  # of the history that is reported, and of rates that are smooth
ROUGH_RATES = 8  # times as many nodes, for a user's function that has steps or kinks
# Steps between two nodes: where a species freezes out, at m/T in this range, and elsewhere.
_FREEZE_OUT, _FAST_STEPS, _SLOW_STEPS = (6.0, 60.0), 20, 4
_REFINEMENTS = (1, 3, 12)
# Of the change when the step is doubled. The extrapolation to no step is a hundred times closer still.
_LARGEST_STEP_EFFECT = 3e-3
_LEAST_LOG_RATE = -345.0  # smaller rates count as 0, so that no product of two is subnormal, which is slow
# Loading the compiler takes as long as so many integrations without it, which is all that one point needs.
_WITHOUT_COMPILER = 24
_integrations = itertools.count()


class Rates(NamedTuple):
    """A, B, C, G, r, Y_eq and Z_eq at each node."""

    pair: Array
    mixed: Array
    partner: Array
    conversion: Array
    ratio: Array
    equilibrium: Array
    partner_equilibrium: Array


class Steps:
    """The steps of one evolution: `counts` of them between each two nodes. `lengths` are in units of that
    distance.
    """

    def __init__(self, counts: tuple[int, ...]) -> None:
        each = np.repeat(1 / np.array(counts), counts)
        self.at_nodes = np.concatenate([[0], np.cumsum(counts)])
        self.lengths, positions = each, np.concatenate([[0], np.cumsum(each)])
        self._cubics = Cubics(positions, len(counts) + 1)
        self._per_interval = np.array([*counts[:-1], counts[-1] + 1])  # the last one has both its ends

    def between_nodes(self, rate: Array) -> Array:
        """A rate at every step: a cubic in its logarithm, which may not ring where the rate jumps."""
        if rate[0] in (0, math.inf) and (rate == rate[0]).all():
            return np.full(self.lengths.size + 1, rate[0])
        logarithm = np.log(np.maximum(rate, 1e-300))
        low = np.maximum(np.minimum(logarithm[:-1], logarithm[1:]) - 1e-3, _LEAST_LOG_RATE)
        high = np.maximum(logarithm[:-1], logarithm[1:]) + 1e-3
        smooth = np.minimum(self._cubics(logarithm), high.repeat(self._per_interval))
        return np.exp(np.maximum(smooth, low.repeat(self._per_interval))) * (smooth > _LEAST_LOG_RATE)


@functools.lru_cache(maxsize=8)
def _steps(counts: bytes) -> Steps:
    return Steps(tuple(np.frombuffer(counts, int).tolist()))


class Yields(NamedTuple):
    """yields[(Y, Z), node] at the `reported` nodes of x, and the problem that they solve.

    `table` has the rates at every other one of the `steps`, and `coarse` is the last Y and Z from those.
    """

    x: Array
    rates: Rates
    start: tuple[float, float]
    reported: slice
    yields: Array
    steps: Steps
    table: Array
    coarse: Array

    def varied(self, start: tuple[float, float] | None = None, **rates: Array) -> Array:
        """Y and Z at the end with other rates or another start, to be compared with `coarse`."""
        table = self.table.copy()
        for name, rate in rates.items():
            table[Rates._fields.index(name)] = self.steps.between_nodes(rate)[::2]
        return _integrate(
            2 * math.log(self.x[1] / self.x[0]) * self.steps.lengths[::2], table, start or self.start
        )[:, -1]


def log_equilibrium_yield(states: float, x: Array, plasma: Plasma) -> Array:
    """ln Y_eq = ln [g m² T K₂(m/T)/2π²s], with x = m/T."""
    return np.log(states * x * (x * k0e(x) + 2 * k1e(x)) * (45 / (4 * math.pi**4)) / plasma.entropy_dof) - x


def time_dilation(x: Array) -> Array:
    """K₁/K₂, the thermal average of 1/γ."""
    return 1 / (k0e(x) / k1e(x) + 2 / x)


def _integrate(steps: Array, table: Array, start: tuple[float, float]) -> Array:
    yields = np.empty((2, table.shape[1]))
    yields[:, 0] = start
    if next(_integrations) < _WITHOUT_COMPILER and "numba" not in sys.modules:
        listed = yields.tolist()
        try:
            converged = advance_yields(steps.tolist(), table.tolist(), *listed)
        except ArithmeticError:
            converged = False
        yields[:] = listed
    else:
        from ..kernels import boltzmann

        converged = boltzmann.advance_yields(steps, table, yields[0], yields[1])
    if not (converged and np.isfinite(yields[:, -1]).all()):
        raise RuntimeError("the Boltzmann solver failed: a step did not converge")
    return yields


def solve_yields(
    first_x: float,
    last_x: float,
    rates_at: Callable[[Array], Rates],
    start_of: Callable[[Rates], tuple[float, float]],
    mass_ratio: float = 1.0,
    density: int = 1,
) -> Yields:
    """Solve with two step sizes and extrapolate; the steps are refined until the two agree.

    Args:
        mass_ratio: m_χ/m, which says where χ freezes out.
        density: 1, or `ROUGH_RATES`. Rough rates get more nodes at each refinement.

    Raises:
        RuntimeError: If they never agree, or a step fails.
    """
    intervals = max(math.ceil(NODES_PER_EFOLD * math.log(last_x / first_x)) - 1, 4)
    for refinement in _REFINEMENTS:
        per_interval = density * refinement if density > 1 else 1
        if refinement == 1 or density > 1:
            width = math.log(last_x / first_x) / (intervals * per_interval)
            x = first_x * np.exp(width * np.arange(intervals * per_interval + 1))
            rates = rates_at(x)
            if (
                not np.isfinite(rates.pair + rates.mixed + rates.partner + rates.ratio).all()
                or np.isnan(rates.conversion).any()
            ):
                raise RuntimeError("the Boltzmann solver failed: a rate is not finite")
            start = start_of(rates)
        is_fast = (x[1:] > _FREEZE_OUT[0]) & (x[1:] < _FREEZE_OUT[1])
        is_fast |= (mass_ratio * x[1:] > _FREEZE_OUT[0]) & (mass_ratio * x[1:] < _FREEZE_OUT[1])
        if (
            0 < rates.conversion[0] < math.inf
        ):  # inverse decays drain χ while T is above a tenth of the splitting
            is_fast |= (x[1:] > _FREEZE_OUT[0]) & (x[1:] * max(1 - mass_ratio, 0.005) < 10)
        counts = np.where(
            is_fast, *(2 * max(n * refinement // (2 * per_interval), 1) for n in (_FAST_STEPS, _SLOW_STEPS))
        )
        steps = _steps(counts.tobytes())
        table = np.array([steps.between_nodes(rate) for rate in rates])
        halved, reported = np.ascontiguousarray(table[:, ::2]), steps.at_nodes[::per_interval]
        fine = _integrate(width * steps.lengths, table, start)[:, reported]
        coarse = _integrate(2 * width * steps.lengths[::2], halved, start)[:, reported // 2]
        if abs(fine[:, -1].sum() - coarse[:, -1].sum()) <= _LARGEST_STEP_EFFECT * fine[:, -1].sum():
            # Richardson's extrapolation, wherever the two are close enough for it to mean anything.
            yields = np.where(np.abs(fine - coarse) < fine / 2, fine + (fine - coarse) / 3, fine)
            return Yields(
                x, rates, start, slice(None, None, per_interval), yields, steps, halved, coarse[:, -1]
            )
    raise RuntimeError("the Boltzmann solver failed: the result still depends on its step; is a rate noisy?")
