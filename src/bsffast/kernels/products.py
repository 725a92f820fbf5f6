"""Matrix products inside kernels.

Ours are thin, sixteen rows or columns at a time. A plain loop over lanes runs them faster than a BLAS, which
spends its time packing.
"""

import numba
import numpy as np

from ..basics.arrays import Array
from .cache import helper
from .lanes import HAS_WIDE_REGISTERS, WIDTH, if_less, load, load_spread, spread, store

_LANE_NUMBERS = np.arange(float(WIDTH))
_ROWS = 4 if HAS_WIDE_REGISTERS else 2  # that are summed side by side


def _by_numpy(a: Array, b: Array, adds: float, c: Array, scratch: Array) -> None:
    c[:] = a @ b + (c if adds else 0.0)


def _by_lanes(a: Array, b: Array, adds: float, c: Array, scratch: Array) -> None:
    (rows, inner), columns = a.shape, c.shape[1]
    a_stride, b_stride, c_stride = a.strides[0] // 8, b.strides[0] // 8, c.strides[0] // 8
    for j in range(0, columns, WIDTH):
        for p in range(inner):
            store(scratch, p * WIDTH, load(b, p * b_stride + j))
        column = load(_LANE_NUMBERS, 0) + float(j)
        for i in range(0, rows, _ROWS):
            # Past the last row, that row is done again.
            at = (i, min(i + 1, rows - 1), min(i + 2, rows - 1), min(i + 3, rows - 1))
            first, second, third, fourth = spread(0.0), spread(0.0), spread(0.0), spread(0.0)
            for p in range(inner):
                strip = load(scratch, p * WIDTH)
                first += load_spread(a, at[0] * a_stride + p) * strip
                second += load_spread(a, at[1] * a_stride + p) * strip
                if _ROWS == 4:
                    third += load_spread(a, at[2] * a_stride + p) * strip
                    fourth += load_spread(a, at[3] * a_stride + p) * strip
            for row in range(i, min(i + _ROWS, rows)):
                old = load(c, row * c_stride + j)
                store(
                    c,
                    row * c_stride + j,
                    if_less(column, float(columns), first + old if adds else first, old),
                )
                first, second, third = second, third, fourth


# multiply(a, b, adds, c, scratch) sets c = a b, or adds that to c if `adds` is 1. The matrices are views with
# contiguous rows, which in b and c can be read up to a whole lane. `scratch` has a lane for each row of b.
multiply = _by_numpy if numba.config.DISABLE_JIT else helper(_by_lanes)
