"""Radial dipole integrals between two Coulomb problems of any strengths, from one recurrence.

State a is bound, with charge Z_a, ε_a = −(Z_a/n)² and radial function u_ℓ = r R. Its partner w_ℓ has
charge Z_b and energy ε_b, and is a regular Coulomb wave or a bound state with n' ≥ n. With
A_L = √(Z_a²/L² + ε_a), B_L = √(Z_b²/L² + ε_b) and C_ℓ = ∫ u_ℓ w_ℓ dr/r, the ladder operators give

    L A_L B_L C_{L−1} = (2L+1) [(ε_a+ε_b)/2 + Z_a Z_b/(L(L+1))] C_L − (L+1) A_{L+1} B_{L+1} C_{L+1},

which is stable downward from ℓ = n − 1, where A_n = 0. With Δ = Z_a − Z_b,

    ∫ u_{L−1} r w_L dr = 4 [(LΔ+Z_a) B_L C_{L−1} − (LΔ+Z_b) A_L C_L] / (ε_a−ε_b)²
    ∫ u_L r w_{L−1} dr = 4 [(LΔ−Z_a) B_L C_L − (LΔ−Z_b) A_L C_{L−1}] / (ε_a−ε_b)².

This file holds the starting values, in logarithms since they underflow; the kernels take the steps.
"""

import functools
import math
from collections.abc import Iterator

import numpy as np

from ..basics.arrays import Array, Integers
from ..kernels.lanes import WIDTH
from ..kernels.transitions import step_pairs

_DEGENERATE = 1e-9  # relative gap between levels; their rate vanishes as its square
_NOTHING = -1e9  # a logarithm that no step of the recurrence brings back into range


@functools.cache
def _log_factorials(bits: int) -> Array:
    return np.array([math.lgamma(j + 1) for j in range(2**bits)])


def _log_factorial(j: Integers | int) -> Array:
    """ln j!, from a table. SciPy's function takes longer to import than a whole curve takes."""
    return _log_factorials(int(np.max(j, initial=0)).bit_length())[j]


class ScatteringStarts:
    """The starting values for capture into the levels n from the momenta k, for κ = 1 and any charge z.

    With ζ = z/k, C_{n−1} = 2^{2n−1/2} e^{πζ/2} |Γ(n+iζ)| (k/(1+k²))^n exp(−2ζ arctan k) / √((2n)!).
    """

    def __init__(self, n: Integers | int, k: Array, factor: Array | float = 1.0) -> None:
        every_n, squared = np.arange(np.max(n) + 1), k * k
        constant = (4 * every_n + 3) * math.log(2) - _log_factorial(2 * every_n)
        with np.errstate(divide="ignore"):
            self._uncharged = constant[n] + np.log(factor * squared) - (2 * n + 4) * np.log1p(squared)
        self._k, self._angle = k, np.arctan(k)

    def logarithm(self, z: Array, at: Integers | slice = slice(None)) -> Array:
        """ln (factor [4 C_{n−1}/(1+k²)²]²) `at` some of the k, without Π (z² + j²k²) over 0 < j < n."""
        phase = np.maximum(2 * math.pi * np.abs(z) / self._k[at], 1e-300)
        # Repulsion adds −2π|ζ|, which the complementary angle absorbs.
        angle = np.abs(self._angle[at] - math.pi / 2 * (z <= 0))
        return self._uncharged[at] + np.log(phase / -np.expm1(-phase)) - 2 / math.pi * phase * angle


def _log_bound_start(n: Integers, kappa: Array, other_n: Integers, other_kappa: Array) -> Array:
    """ln [4 C_{n−1}/(ε_a−ε_b)²]² for broadcast pairs of levels, with a the one of lower n.

    C_{n−1}² = (4κκ')^{2n+1} (n'+n−1)!/[(2n)! 2n' (n'−n)!] (κ+κ')^{−4n} [(κ−κ')/(κ+κ')]^{2(n'−n)}.
    """
    lower, upper = np.minimum(n, other_n), np.maximum(n, other_n)
    total, gap = kappa + other_kappa, np.abs(kappa - other_kappa)
    degenerate = gap < _DEGENERATE * total
    gap[degenerate] = 1.0
    result = (2 * lower + 1) * np.log(4 * kappa * other_kappa / total**2)
    result += _log_factorial(upper + lower - 1) - _log_factorial(upper - lower) - _log_factorial(2 * lower)
    result += 2 * (upper - lower) * np.log(gap / total) + np.log(8 / upper / total**2) - 4 * np.log(gap)
    return np.where(degenerate, _NOTHING, result)


def bound_bound(even_n: Integers, even_kappa: Array, odd_n: Integers, odd_kappa: Array) -> Iterator[Array]:
    """Yield L D² between the states with ℓ = L (rows) and ℓ = L − 1 (columns), from the highest L down to 1.

    The levels that have states of even ℓ, and those that have odd ones, are each listed by rising n. D is in
    units of 1/μ. Pairs of equal energy radiate nothing and are left at zero. The memory grows as n_max².
    """
    count = odd_n.size
    log_start = _log_bound_start(even_n[:, None], even_kappa[:, None], odd_n, odd_kappa)
    exponent = np.round(log_start / math.log(2))
    state = np.zeros((3, even_n.size, count + WIDTH))
    state[0, :, :count] = np.exp((log_start - exponent * math.log(2)) / 2)
    state[2, :, :count] = exponent
    result = np.empty_like(state[0])

    def constants(n: Integers, kappa: Array, spare: int) -> Array:
        """[L, (Z, ε, A_L, 1/A_L), level]."""
        ell = np.arange(highest + 1)[:, None]
        table = np.zeros((highest + 1, 4, n.size + spare))
        ladder = kappa * np.sqrt(np.maximum(n * n - ell * ell, 0)) / np.maximum(ell, 1)
        table[:, 0, : n.size], table[:, 1, : n.size], table[:, 2, : n.size] = n * kappa, -(kappa**2), ladder
        np.divide(1, ladder, out=table[:, 3, : n.size], where=ladder > 0)
        return table

    highest = int(max(even_n.max(initial=1), odd_n.max(initial=1)))
    rows, columns = constants(even_n, even_kappa, 0), constants(odd_n, odd_kappa, WIDTH)
    first_row, first_column = (np.searchsorted(n, np.arange(highest + 1)).tolist() for n in (even_n, odd_n))
    for ell in range(highest, 0, -1):
        step_pairs(ell, first_row[ell], first_column[ell], rows[ell], columns[ell], state, result)
        if ell == highest:
            continue
        if ell % 2:
            yield result[first_row[ell] :, first_column[ell + 1] : count].T.copy()
        else:
            yield result[first_row[ell + 1] :, first_column[ell] : count].copy()
