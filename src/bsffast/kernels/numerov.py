"""The radial Schrödinger equation of any potential, by Numerov's method on even steps h in t = ln r.

With u = √r y, it reads y'' = −q² y, where q² = E r² − r²V − (ℓ + ½)², in units of the mass. The potential
comes as the well −r²V = charge × shape + rest, so that states of different charges share two arrays.
Numerov's steps are Y₊ + Y₋ = (12/f − 10) Y for Y = f y, with f = 1 + h²q²/12.
"""

import math

from ..basics.arrays import Array
from .cache import helper

TINY = 1e-200  # a solution starts at this, and so has room to grow
SMALLEST = 1e-140  # what is less counts as 0, so that no product of two is subnormal
DECAYED = 25.0  # e-folds under a barrier, after which a bound state has ended
SCAN = 8  # steps that a search takes at once


@helper
def q_squared(grid: Array, i: int, charge: float, energy: float, ell: int) -> float:
    """`grid` has the rows r², shape and rest."""
    return energy * grid[0, i] + charge * grid[1, i] + grid[2, i] - (ell + 0.5) ** 2


@helper
def numerov_factor(h: float, grid: Array, i: int, charge: float, energy: float, ell: int) -> float:
    return 1 + h * h / 12 * q_squared(grid, i, charge, energy, ell)


@helper
def regular_start(h: float, grid: Array, charge: float, ell: int, start: int, steps: int) -> float:
    """y so many steps after its start. It begins as r^{ℓ+½} [1 + r²V/2(ℓ + 1)]."""
    well = charge * grid[1, start + steps] + grid[2, start + steps]
    return TINY * math.exp((ell + 0.5) * h * steps - min(max(well / (2 * ell + 2), -50.0), 50.0))
