"""The Bose factors of the transitions."""

import math

from numba.extending import register_jitable

from ..basics.arrays import Array
from .cache import kernel
from .lanes import WIDTH, Lanes, binary_exponent, if_less, load, magnitude, power_of_two, split_exp, store

# Beyond this ω/T the exponent grows only logarithmically. A state that cannot radiate then keeps a way
# out that a float can hold, and still takes the nearest.
_COLD_FROM, _COLD_SLOPE, _COLDEST = 300.0, 60.0, 550.0
_SERIES_BELOW = 2e-3


@register_jitable
def _softened(omega_over_t: Lanes) -> Lanes:
    ratio = if_less(omega_over_t, _COLD_FROM, 1.0, omega_over_t * (1 / _COLD_FROM))
    doublings = binary_exponent(ratio)
    rest = 1.0 - 2.0 / (ratio * power_of_two(0.0 - doublings) + 1.0)
    squared = rest * rest
    log = doublings * math.log(2) + rest * (2.0 + squared * (2 / 3 + squared * (2 / 5 + squared * (2 / 7))))
    cold = _COLD_FROM + _COLD_SLOPE * log
    return if_less(omega_over_t, _COLD_FROM, omega_over_t, if_less(cold, _COLDEST, cold, _COLDEST))


@register_jitable
def _bose(y: Lanes) -> Lanes:
    """f_B = 1/(e^y − 1). It is finite at y = 0, where no rate needs it."""
    mantissa, exponent = split_exp(y)
    series = 1e-100 + y * (1.0 + y * (1 / 2 + y * (1 / 6 + y * (1 / 24))))
    return 1.0 / if_less(y, _SERIES_BELOW, series, mantissa * power_of_two(exponent) - 1.0)


@kernel("void(f8[::1], f8[::1], f8[::1], i8, f8[::1])")
def with_bose_factors(x: Array, released: Array, spontaneous: Array, count: int, factors: Array) -> None:
    """factors[t × count + j] = spontaneous[j] × (1 + f_B if released[j] > 0, else f_B).

    ω/T is x[t] |released[j]|. The two arrays of lines fill whole lanes, and `factors` has a spare one.
    """
    hardest = 0.0
    for j in range(count):
        hardest = max(hardest, abs(released[j]))
    for t in range(x.size):
        is_cold = x[t] * hardest > _COLD_FROM
        for j in range(0, count, WIDTH):
            omega = load(released, j)
            y = magnitude(omega) * x[t]
            bose = _bose(_softened(y) if is_cold else y)
            store(factors, t * count + j, load(spontaneous, j) * (bose + if_less(0.0, omega, 1.0, 0.0)))
