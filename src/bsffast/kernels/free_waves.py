"""The scattering states of the equation in numerov.py, for sixteen momenta at a time."""

import math

import numpy as np

from ..basics.arrays import Array, Integers
from .cache import helper, kernel
from .lanes import WIDTH, if_less, load, magnitude, spread, store
from .numerov import DECAYED, SCAN, SMALLEST, TINY, numerov_factor, q_squared, regular_start

FADED = 4.8  # widths from the centre of a fading, where it begins and ends
_DEEPEST_TUNNEL = 330.0  # e-folds under a barrier, after which a wave has ended
_STEEPEST = 1.5  # e-folds in one step


@kernel("void(f8[:, ::1], f8[::1], f8[::1], f8[::1], i8, i8[:, ::1])")
def last_slower(grid: Array, charges: Array, k: Array, phases: Array, stride: int, found: Integers) -> None:
    """For each k, the radii beyond which an s wave turns by more than the rising `phases` in an e-fold."""
    for j in range(k.size):
        i = (grid.shape[1] - 2) // stride * stride
        for which in range(phases.size - 1, -1, -1):
            while i > stride and q_squared(grid, i - stride, charges[j], k[j] ** 2, 0) > phases[which] ** 2:
                i -= stride
            found[j, which] = i


@kernel("void(f8[:, ::1], f8[::1], f8[::1], f8, f8, i8[:, ::1], i8, f8[::1], f8[:, ::1])")
def fade_out(
    grid: Array,
    charges: Array,
    k: Array,
    centre: float,
    width: float,
    stations: Integers,
    stride: int,
    plain: Array,
    faded: Array,
) -> None:
    """faded[node, k] = plain[node] erfc[(q − centre)/width]/2, with the least q of an s wave further out."""
    whole = np.empty(k.size, np.int64)  # the last node before the fading
    for j in range(k.size):
        column, least = stations[j, 1] // stride, math.inf
        while column >= 0 and least > centre - FADED * width:
            least = min(least, math.sqrt(max(q_squared(grid, column * stride, charges[j], k[j] ** 2, 0), 0)))
            faded[column, j] = plain[column] * math.erfc((least - centre) / width) / 2
            column -= 1
        whole[j] = column
    for column in range(plain.size):
        for j in range(k.size):
            if column <= whole[j] or column * stride > stations[j, 1]:
                faded[column, j] = plain[column] * (column <= whole[j])


@helper
def _free_start(h: float, grid: Array, charge: float, energy: float, ell: int, needed: int, last: int) -> int:
    """Where a wave starts that is `needed` from that radius on; −1 if its barrier is too steep to follow."""
    start, tunnelled = 0, 0.0
    while start + SCAN < last and q_squared(grid, start, charge, energy, ell) < 0:
        start += SCAN
    while start > 0 and tunnelled < _DEEPEST_TUNNEL and (tunnelled < DECAYED or start > needed):
        slope = h * math.sqrt(max(-q_squared(grid, start - SCAN, charge, energy, ell), 0.0))
        if slope > _STEEPEST:
            return start if tunnelled > DECAYED else -1
        start, tunnelled = start - SCAN, tunnelled + SCAN * slope
    return start


@helper
def _advance(
    h: float, grid: Array, charges: Array, k: Array, ell: int, starts: Integers, stop: int, y: Array
) -> None:
    """Fill y[radius, lane] up to `stop`. A lane is 0 until its start, and throughout if that is negative."""
    weight, carried = h * h / 12, np.zeros((2, WIDTH))  # Y at the last two radii
    charge, energy = weight * load(charges, 0), weight * load(k, 0) * load(k, 0)
    offset, begun = -weight * (ell + 0.5) ** 2, -1
    while begun < stop:
        following = stop
        for lane in range(WIDTH):
            if starts[lane] > begun:
                following = min(following, starts[lane])
        if begun >= 0:
            before, here, latest = load(carried, 0), load(carried, WIDTH), load(y, (begun + 1) * WIDTH)
            for i in range(begun + 2, min(following + 1, stop) + 1):
                before, here = here, 12.0 * latest - (10.0 * here + before)
                # 1/f as a series in f − 1, up to the seventh power, which is faster than dividing.
                excess = energy * grid[0, i] + charge * grid[1, i] + (weight * grid[2, i] + offset)
                squared = excess * excess
                inverse = (1.0 - excess) * (1.0 + squared)
                latest = here * (inverse + inverse * (squared * squared))
                store(y, i * WIDTH, latest)
            store(carried, 0, before)
            store(carried, WIDTH, here)
        elif following < stop:
            store(y, following * WIDTH, spread(0.0))
            store(y, (following + 1) * WIDTH, spread(0.0))
        for lane in range(WIDTH):
            for steps in range(2 * (starts[lane] == following)):
                value, i = regular_start(h, grid, charges[lane], ell, following, steps), following + steps
                y[i, lane] = value
                carried[steps, lane] = value * numerov_factor(h, grid, i, charges[lane], k[lane] ** 2, ell)
        begun = following


@helper
def _measured(
    h: float, grid: Array, charge: float, k: float, ell: int, at: int, y: Array
) -> tuple[float, float]:
    """The amplitude that u has far out, and its phase at this radius, up to a multiple of π.

    Where q is large, Y is a sine that advances by θ in each step. Its squared amplitude times sin θ is an
    adiabatic invariant, so the potential may have a long tail.
    """
    low = numerov_factor(h, grid, at - 1, charge, k * k, ell)
    middle = numerov_factor(h, grid, at, charge, k * k, ell)
    high = numerov_factor(h, grid, at + 1, charge, k * k, ell)
    cosine = 6 / middle - 5
    if abs(cosine) >= 1:
        return math.inf, 0.0
    sine = math.sqrt(1 - cosine * cosine)
    drift = 1.5 * (1 / low - 1 / high) / (sine * sine)
    value = y[at] * middle
    slope = ((y[at + 1] * high - y[at - 1] * low) / 2 + drift * value) / sine
    return math.hypot(value, slope) * math.sqrt(sine / (h * k)), math.atan2(value, slope) % math.pi


@kernel("void(f8, f8[:, ::1], f8[::1], f8[::1], i8, i8[:, ::1], i8, i8, f8[:, ::1], f8[:, ::1], f8[:, ::1])")
def free_waves(
    h: float,
    grid: Array,
    charges: Array,
    k: Array,
    ell: int,
    stations: Integers,
    first: int,
    stride: int,
    measure: Array,
    waves: Array,
    found: Array,
) -> None:
    """The regular solutions at the momenta k, which fill whole lanes, with the amplitude 1 of u far out.

    Args:
        stations: For each k, the indices at which it is measured, and beyond which `measure` is 0.
        measure: As [node, k], for every `stride`-th radius.
        waves: Gets y × measure at those radii from `first` on.
        found: If there are no `waves`, gets the index at which each solution starts, the logarithm of its
            amplitude over that of r^{ℓ+½} there, and its phase. One that cannot get through its barrier is
            left out.
    """
    y, starts, scales = np.empty((grid.shape[1], WIDTH)), np.empty(WIDTH, np.int64), np.empty(WIDTH)
    nodes, widest = len(waves), first + (len(waves) - 1) * stride
    for lead in range(0, k.size, WIDTH):
        lowest, stop = grid.shape[1], 0
        for lane in range(WIDTH):
            j = lead + lane
            at, last = stations[j, 0], min(stations[j, 1], widest)
            starts[lane] = _free_start(h, grid, charges[j], k[j] ** 2, ell, first, at)
            if nodes and last <= max(first, starts[lane]):
                starts[lane] = -1
            if starts[lane] >= 0:
                lowest, stop = min(lowest, starts[lane]), max(stop, at + 1, last)
        _advance(h, grid, charges[lead:], k[lead:], ell, starts, stop, y)

        for lane in range(WIDTH):
            j, start, at = lead + lane, starts[lane], stations[lead + lane, 0]
            amplitude, phase = math.inf, 0.0
            if start >= 0:
                amplitude, phase = _measured(h, grid, charges[j], k[j], ell, at, y[:, lane])
            scales[lane] = 1 / amplitude if amplitude < math.inf else 0.0
            if scales[lane] and not nodes:
                for i in range(start, at):
                    phase += math.pi * ((y[i, lane] < 0) != (y[i + 1, lane] < 0))
                found[j, 0], found[j, 2] = start, phase - k[j] * math.sqrt(grid[0, at])
                found[j, 1] = (
                    math.log(amplitude) - math.log(TINY) + (ell + 0.5) / 2 * math.log(grid[0, start])
                )
        for node in range(nodes):
            i, weighted = first + node * stride, spread(0.0)
            if lowest <= i <= stop:
                scaled, weights = (
                    load(y, i * WIDTH) * load(scales, 0),
                    load(measure, i // stride * k.size + lead),
                )
                # Beyond its own end, a lane may hold anything.
                weighted = if_less(
                    0.0, weights, if_less(SMALLEST, magnitude(scaled), scaled * weights, 0.0), 0.0
                )
            store(waves, node * k.size + lead, weighted)
