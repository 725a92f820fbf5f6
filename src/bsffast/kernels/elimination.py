"""The compiled step that folds all states of one ℓ into those of ℓ − 1.

With A the rate matrix of ℓ = L, the step is the Schur complement of A in

    [      A        −Γ(L → L−1) ]
    [ −Γ(L−1 → L)    Γ_out(L−1) ]
    [   σ_eff(L)       σ(L−1)   ].

The matrix is diagonally dominant, so it needs no pivoting, and nearly all the work can go to dgemm,
which at these sizes runs several times faster than LAPACK's triangular solvers.
"""

from typing import Any

import numba
import numpy as np
from llvmlite import binding
from numba.extending import get_cython_function_address

from ..arrays import Array
from .cache import OPTIONS, kernel

# Bound by name, not by address, so that the compiled code can be cached between processes.
binding.add_symbol("bsffast_dgemm", get_cython_function_address("scipy.linalg.cython_blas", "dgemm"))
_dgemm = numba.types.ExternalFunction("bsffast_dgemm", numba.types.void(*[numba.types.uintp] * 13))

_PANEL = 16
_NOT_TRANSPOSED = ord("N")


@numba.njit(**OPTIONS)
def _multiply(alpha: float, a: Array, b: Array, beta: float, c: Array, integers: Any, reals: Any) -> None:
    """c = alpha a b + beta c for views with contiguous rows; `integers` and `reals` hold the arguments."""
    if c.size == 0 or a.shape[1] == 0:
        return
    integers[0], integers[1], integers[2] = c.shape[1], c.shape[0], a.shape[1]
    integers[3], integers[4], integers[5] = b.strides[0] // 8, a.strides[0] // 8, c.strides[0] // 8
    integers[6] = _NOT_TRANSPOSED * 0x01010101  # the letter in every byte, whatever the byte order
    reals[0], reals[1] = alpha, beta
    i, r = integers.ctypes.data, reals.ctypes.data
    # Fortran sees the transposes, so the factors change places.
    _dgemm(i + 24, i + 24, i, i + 4, i + 8, r, b.ctypes.data, i + 12, a.ctypes.data, i + 16, r + 8, c.ctypes.data, i + 20)  # fmt: skip # noqa: E501


@numba.njit(**OPTIONS)
def _invert_panel(block: Array, inverse: Array) -> None:
    """Gauss–Jordan without pivoting, padded to a fixed size so that the row operations vectorise."""
    size, flat = len(block), inverse.reshape(_PANEL * _PANEL)
    flat[:] = 0.0
    for i in range(size):
        for j in range(size):
            flat[i * _PANEL + j] = block[i, j]
    pivot_row = np.empty(_PANEL)
    for p in range(size):
        pivot = 1 / flat[p * _PANEL + p]
        flat[p * _PANEL + p] = 1.0
        for j in range(_PANEL):
            pivot_row[j] = flat[p * _PANEL + j] * pivot
        for i in range(size):
            row = flat[i * _PANEL : (i + 1) * _PANEL]
            factor, row[p] = row[p], 0.0
            for j in range(_PANEL):
                row[j] -= factor * pivot_row[j]
        for j in range(_PANEL):
            flat[p * _PANEL + j] = pivot_row[j]


@numba.njit(**OPTIONS)
def _copy(source: Array, target: Array) -> None:
    for j in range(source.size):
        target[j] = source[j]


@numba.njit(**OPTIONS)
def _fill_rates(row: Array, dipoles: Array, radiation: Array, split: int, down: float, up: float) -> float:
    """Write minus the rates out of one state, to lower levels before `split`, and return their sum."""
    for j in range(row.size):
        row[j] = -(down if j < split else up) * dipoles[j] * radiation[j]
    return -_sum(row)


@numba.njit(error_model="numpy", fastmath={"reassoc"})
def _sum(values: Array) -> float:
    total = 0.0
    for j in range(values.size):
        total += values[j]
    return total


@kernel("void(f8[:, ::1], f8[:, :, ::1], f8[:, :], f8[:, :], b1, f8[:, :, ::1], f8[:, ::1])")
def fold_into_lower_ell(
    dipoles: Array,
    radiation: Array,
    ionisation: Array,
    capture: Array,
    degeneracy: bool,
    folded: Array,
    work: Array,
) -> None:
    """Eliminate ℓ = L at each temperature t, in place.

    Args:
        dipoles: D² between ℓ = L and L − 1, of shape (k, k + 1) with k = n_max − L.
        radiation: [t, n − 1, n' − 1]; the rate n → n' is this times L D²/(2ℓ + 1).
        ionisation, capture: [t, n − 1] of the states with ℓ = L − 1.
        degeneracy: False leaves g'/g out of the excitation rates.
        folded: [t] holds A in its first k rows and columns and σ_eff in row k; k grows by one.
        work: Scratch of at least (2k + 2, 2k + 1). Its first k rows end as the last temperature's
            [U | V], with U R_L = −V R_{L−1} and U unit upper triangular.
    """
    k = len(dipoles)
    ell, end = radiation.shape[1] - k, 2 * k + 1
    from_upper, from_lower = ell / (2 * ell + 1), ell / (2 * ell - 1)
    excite_upper, excite_lower = (from_upper, from_lower) if degeneracy else (from_lower, from_upper)
    transposed = np.ascontiguousarray(dipoles.T)
    inverse, panel = np.empty((_PANEL, _PANEL)), np.empty((_PANEL, end))
    integers, reals = np.empty(7, np.int32), np.empty(2)

    for t in range(len(folded)):
        result = folded[t]
        for i in range(k):
            _copy(result[i, :k], work[i, :k])
            rates = radiation[t, ell + i, ell - 1 :]
            work[i, i] += _fill_rates(work[i, k:end], dipoles[i], rates, i + 1, from_upper, excite_upper)
        _copy(result[k, :k], work[end, :k])
        for i in range(k + 1):
            rates = radiation[t, ell - 1 + i, ell:]
            leaving = _fill_rates(work[k + i, :k], transposed[i], rates, i, from_lower, excite_lower)
            result[i, : k + 1] = 0.0
            result[i, i] = leaving + ionisation[t, ell - 1 + i]
            result[k + 1, i] = capture[t, ell - 1 + i]

        # Crout's order: each panel is updated once, by a product with a long inner dimension.
        for p in range(0, k, _PANEL):
            q = min(p + _PANEL, k)
            _multiply(-1.0, work[p:q, :p], work[:p, p:end], 1.0, work[p:q, p:end], integers, reals)
            _multiply(
                -1.0, work[q : end + 1, :p], work[:p, p:q], 1.0, work[q : end + 1, p:q], integers, reals
            )
            _invert_panel(work[p:q, p:q], inverse)
            for i in range(q - p):
                _copy(work[p + i, q:end], panel[i])
                work[p + i, p:q] = 0.0
            solved, unsolved = work[p:q, q:end], panel[: q - p, : end - q]
            _multiply(1.0, inverse[: q - p, : q - p], unsolved, 0.0, solved, integers, reals)
        _multiply(
            -1.0, work[k : end + 1, :k], work[:k, k:end], 1.0, result[: k + 2, : k + 1], integers, reals
        )
