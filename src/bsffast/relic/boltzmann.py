"""The Boltzmann equations of the bound particle X and of a lighter partner χ, in their yields Y and Z.

    dY/d ln x = −A (Y² − Y_eq²) − B (Y Z − Y_eq Z_eq) − G (Y − r Z)
    dZ/d ln x = −C (Z² − Z_eq²) − B (Y Z − Y_eq Z_eq) + G (Y − r Z)

A, B and C are (c/H) s times a cross section, G is (c/H) times the conversion rate, and r = Y_eq/Z_eq. A
stable X has G = 0, coannihilation is G = ∞, and leaving out inverse decays is r = 0.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.special import k0e, k1e

from ..arrays import Array
from ..kernels.boltzmann import advance_yields
from .cosmology import Plasma

NODES_PER_EFOLD = 20  # of the history that is reported
_SUBSTEPS = (8, 24, 96)  # between two such nodes
# Of the change when the step is doubled. The extrapolation to no step is a hundred times closer still.
_LARGEST_STEP_EFFECT = 3e-3


class Rates(NamedTuple):
    """A, B, C, G, r, Y_eq and Z_eq at each node."""

    pair: Array
    mixed: Array
    partner: Array
    conversion: Array
    ratio: Array
    equilibrium: Array
    partner_equilibrium: Array


class Yields(NamedTuple):
    """yields[(Y, Z), node] at the `reported` nodes of x, and the problem that they solve."""

    x: Array
    rates: Rates
    start: tuple[float, float]
    reported: slice
    yields: Array

    def varied(self, start: tuple[float, float] | None = None, **rates: Array) -> Array:
        """Y and Z at the end with other rates or another start, in fewer steps: good for ratios."""
        return _integrate(self.x, self.rates._replace(**rates), start or self.start, 2)[:, -1]


def log_equilibrium_yield(states: float, x: Array, plasma: Plasma) -> Array:
    """ln Y_eq = ln [g m² T K₂(m/T)/2π²s], with x = m/T."""
    return np.log(states * x * (x * k0e(x) + 2 * k1e(x)) * (45 / (4 * math.pi**4)) / plasma.entropy_dof) - x


def time_dilation(x: Array) -> Array:
    """K₁/K₂, the thermal average of 1/γ."""
    return 1 / (k0e(x) / k1e(x) + 2 / x)


def _integrate(x: Array, rates: Rates, start: tuple[float, float], stride: int) -> Array:
    table = np.array([row[::stride] for row in rates])
    yields = np.empty((2, table.shape[1]))
    yields[:, 0] = start
    if np.isnan(table).any() or np.isinf(table[:3]).any():
        raise RuntimeError("the Boltzmann solver failed: a rate is not finite")
    if not (advance_yields(math.log(x[stride] / x[0]), table, yields) and np.isfinite(yields).all()):
        raise RuntimeError("the Boltzmann solver failed: a step did not converge")
    return yields


def solve_yields(
    first_x: float,
    last_x: float,
    rates_at: Callable[[Array], Rates],
    start_of: Callable[[Rates], tuple[float, float]],
    substeps: tuple[int, ...] = _SUBSTEPS,
) -> Yields:
    """Solve with two step sizes and extrapolate; the steps are refined until the two agree.

    Raises:
        RuntimeError: If they never do, or a step fails.
    """
    intervals = max(math.ceil(NODES_PER_EFOLD * math.log(last_x / first_x)) - 1, 4)
    for count in substeps:
        x = np.exp(np.linspace(math.log(first_x), math.log(last_x), intervals * count + 1))
        rates = rates_at(x)
        start = start_of(rates)
        fine, coarse = (_integrate(x, rates, start, stride)[:, :: count // stride] for stride in (1, 2))
        if abs(fine[:, -1].sum() - coarse[:, -1].sum()) <= _LARGEST_STEP_EFFECT * fine[:, -1].sum():
            # Richardson's extrapolation, wherever the two are close enough for it to mean anything.
            yields = np.where(np.abs(fine - coarse) < fine / 2, fine + (fine - coarse) / 3, fine)
            return Yields(x, rates, start, slice(None, None, count), yields)
    raise RuntimeError("the Boltzmann solver failed: the result still depends on its step; is a rate noisy?")
