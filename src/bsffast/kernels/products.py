"""Matrix products inside kernels.

Ours are thin, sixteen rows or columns at a time. Where a register holds eight doubles, a plain loop over
lanes runs them two to three times faster than a BLAS that spends its time packing. Elsewhere BLAS is faster.
"""

import numba
import numpy as np
from llvmlite import binding
from numba.extending import get_cython_function_address

from ..arrays import Array
from .cache import helper
from .lanes import WIDTH, if_less, load, load_spread, spread, store

# Bound by name, not by address, so that the compiled code can be cached between processes.
binding.add_symbol("bsffast_dgemm", get_cython_function_address("scipy.linalg.cython_blas", "dgemm"))
_dgemm = numba.types.ExternalFunction("bsffast_dgemm", numba.types.void(*[numba.types.uintp] * 13))
_NOT_TRANSPOSED = ord("N") * 0x01010101  # the letter in every byte, whatever the byte order
_LANE_NUMBERS = np.arange(float(WIDTH))


def _by_numpy(a: Array, b: Array, adds: float, c: Array, scratch: Array) -> None:
    c[:] = a @ b + (c if adds else 0.0)


def _by_blas(a: Array, b: Array, adds: float, c: Array, scratch: Array) -> None:
    scratch[0], scratch[1] = 1.0, adds
    integers = scratch[2:6].view(np.int32)
    integers[0], integers[1], integers[2] = c.shape[1], c.shape[0], a.shape[1]
    integers[3], integers[4] = max(b.strides[0] // 8, c.shape[1]), max(a.strides[0] // 8, a.shape[1], 1)
    integers[5], integers[6] = c.strides[0] // 8, _NOT_TRANSPOSED
    i, r = integers.ctypes.data, scratch.ctypes.data
    # Fortran sees the transposes, so the factors change places.
    _dgemm(i + 24, i + 24, i, i + 4, i + 8, r, b.ctypes.data, i + 12, a.ctypes.data, i + 16, r + 8, c.ctypes.data, i + 20)  # fmt: skip # noqa: E501


def _by_lanes(a: Array, b: Array, adds: float, c: Array, scratch: Array) -> None:
    (rows, inner), columns = a.shape, c.shape[1]
    a_stride, b_stride, c_stride = a.strides[0] // 8, b.strides[0] // 8, c.strides[0] // 8
    for j in range(0, columns, WIDTH):
        for p in range(inner):
            store(scratch, p * WIDTH, load(b, p * b_stride + j))
        column = load(_LANE_NUMBERS, 0) + float(j)
        for i in range(0, rows, 4):
            # Past the last row, that row is done again.
            at = (i, min(i + 1, rows - 1), min(i + 2, rows - 1), min(i + 3, rows - 1))
            first, second, third, fourth = spread(0.0), spread(0.0), spread(0.0), spread(0.0)
            for p in range(inner):
                strip = load(scratch, p * WIDTH)
                first += load_spread(a, at[0] * a_stride + p) * strip
                second += load_spread(a, at[1] * a_stride + p) * strip
                third += load_spread(a, at[2] * a_stride + p) * strip
                fourth += load_spread(a, at[3] * a_stride + p) * strip
            for row in range(i, min(i + 4, rows)):
                old = load(c, row * c_stride + j)
                store(
                    c,
                    row * c_stride + j,
                    if_less(column, float(columns), first + old if adds else first, old),
                )
                first, second, third = second, third, fourth


def _has_wide_registers() -> bool:
    chosen = numba.config.CPU_FEATURES
    return "+avx512f" in (binding.get_host_cpu_features().flatten() if chosen is None else chosen)


# multiply(a, b, adds, c, scratch) sets c = a b, or adds that to c if `adds` is 1. The matrices are views with
# contiguous rows, which in b and c can be read up to a whole lane. `scratch` has a lane for each row of b,
# and one more.
multiply = _by_numpy if numba.config.DISABLE_JIT else helper(_by_lanes if _has_wide_registers() else _by_blas)
