"""What is left of the antiparticles beside an asymmetry η.

Y − η would lose them in rounding, so they get their own equation: d ln Y₋/d ln x = −2A (Y₋ + η − Y_eq²/4Y₋).
"""

import math

import numpy as np

from ..basics.arrays import Array
from .solution import Solution

_NONE_LEFT = -700.0  # ln Y₋
_KEEPS_UP = 1e3  # the relaxation over the rate at which the equilibrium falls


def antiparticle_ratio(solution: Solution) -> float:
    """Y₋/Y₊ at the end."""
    nodes, excess = solution.nodes, solution.sector.mediator.asymmetry
    if not excess:
        return 1.0
    from scipy.integrate import solve_ivp  # slow to import, and Ωh² does without it
    from scipy.interpolate import CubicSpline

    rates, log_x = nodes.coefficients, np.log(nodes.x)
    log_pairs = 2 * nodes.log_equilibrium - math.log(4)  # Y₊Y₋ in equilibrium
    apart = 2 * rates.pair * rates.equilibrium < _KEEPS_UP * nodes.bath_x
    first = min(max(int(apart.argmax()) - 1, 0) if apart.any() else log_x.size, log_x.size - 2)
    between_nodes = CubicSpline(
        log_x,
        np.array([np.log(2 * rates.pair + 1e-300), log_pairs + 2 * nodes.bath_x, np.log(nodes.bath_x)]).T,
    )

    def slope(at: float, log_left: Array) -> list[float]:
        log_rate, smooth, log_bath_x = between_nodes(at)
        made = smooth - 2 * math.exp(log_bath_x) - log_left[0]
        return [-math.exp(log_rate) * (math.exp(min(log_left[0], 0)) + excess - math.exp(min(made, 0)))]

    start = log_pairs[first] - math.log((rates.equilibrium[first] + excess) / 2)
    if start < _NONE_LEFT:  # already while they keep up
        return 0.0
    found = solve_ivp(slope, log_x[[first, -1]], [start], "LSODA", rtol=1e-7, atol=1e-6)
    if not found.success:
        raise RuntimeError(f"the antiparticles could not be followed: {found.message}")
    left = math.exp(found.y[0, -1])
    return left / (left + excess)
