"""The radial Schrödinger equation of any potential, by Numerov's method on even steps h in t = ln r.

With u = √r y, it reads y'' = −q² y, where q² = E r² − r²V − (ℓ + ½)², in units of the mass. The potential
comes as the well −r²V = charge × shape + rest, so that states of different charges share two arrays.
Numerov's steps are Y₊ + Y₋ = (12/f − 10) Y for Y = f y, with f = 1 + h²q²/12.
"""

import math

import numpy as np

from ..arrays import Array, Integers
from .cache import helper, kernel

_TINY = 1e-200  # a solution starts at this, and so has room to grow
_SMALLEST = 1e-140  # what is less counts as 0, so that no product of two is subnormal
DECAYED = 25.0  # e-folds under a barrier, after which a bound state has ended
_DEEPEST_TUNNEL = 330.0  # and after which a free wave has
_STEEPEST = 1.5  # e-folds in one step
FADED = 4.8  # widths from the centre of a fading, where it begins and ends
_SCAN = 8  # steps that a search takes at once
_TOLERANCE = 1e-10


@helper
def _q_squared(grid: Array, i: int, charge: float, energy: float, ell: int) -> float:
    """`grid` has the rows r², shape and rest."""
    return energy * grid[0, i] + charge * grid[1, i] + grid[2, i] - (ell + 0.5) ** 2


@helper
def _factor(h: float, grid: Array, i: int, charge: float, energy: float, ell: int) -> float:
    return 1 + h * h / 12 * _q_squared(grid, i, charge, energy, ell)


@helper
def _walk(
    h: float, grid: Array, charge: float, energy: float, ell: int, start: int, stop: int, y: Array
) -> int:
    """Continue y from `start` and its neighbour up to `stop`, in either direction, and count the nodes."""
    way, nodes = 1 if stop > start else -1, 0
    before = y[start] * _factor(h, grid, start, charge, energy, ell)
    factor = _factor(h, grid, start + way, charge, energy, ell)
    here, inverse = y[start + way] * factor, 1 / factor
    for count in range(2, abs(stop - start) + 1):
        i = np.uint64(start + way * count)  # which spares the check for a negative index
        before, here = here, (12 * inverse - 10) * here - before
        inverse = 1 / _factor(h, grid, i, charge, energy, ell)
        y[i] = here * inverse
        nodes += (here < 0) != (before < 0)
    return nodes


@helper
def _begin(h: float, grid: Array, charge: float, ell: int, start: int, y: Array) -> None:
    """The regular solution begins as r^{ℓ+½} [1 + r²V/2(ℓ + 1)]."""
    for i in range(2):
        well = charge * grid[1, start + i] + grid[2, start + i]
        y[start + i] = _TINY * math.exp((ell + 0.5) * h * i - min(max(well / (2 * ell + 2), -50.0), 50.0))


@helper
def _weight(grid: Array, y: Array, start: int, stop: int, scale: float) -> float:
    """Σ (scale × r y)²."""
    squared, part, total = grid[0, start:stop], y[start:stop], 0.0
    for i in range(part.size):
        total += squared[i] * (scale * part[i]) ** 2
    return total


@helper
def _turning_point(grid: Array, charge: float, energy: float, ell: int, first: int, well: int) -> int:
    """The outer one of this `well`, counted from the outside; 0 if there is no such well."""
    turn = grid.shape[1] - 3
    for skipped in range(well + 1):
        while skipped and turn > first + 2 and _q_squared(grid, turn, charge, energy, ell) >= 0:
            turn -= _SCAN
        while turn > first + 2 and _q_squared(grid, turn, charge, energy, ell) < 0:
            turn -= _SCAN
    if turn <= first + 2:
        return 0
    while turn < grid.shape[1] - 3 and _q_squared(grid, turn + 1, charge, energy, ell) >= 0:
        turn += 1
    return turn


@kernel("i8(f8, f8[:, ::1], f8[::1], i8[::1], i8, i8, i8, f8[::1], f8[:, ::1])")
def bound_states(
    h: float,
    grid: Array,
    charges: Array,
    n: Integers,
    ell: int,
    first: int,
    stride: int,
    binding: Array,
    waves: Array,
) -> int:
    """The states (n, ℓ) of these charges, and how many columns of `waves` they fill; −1 if one is not found.

    An outward and an inward solution meet at a turning point. Their nodes bracket the energy, and where those
    are right, their kink gives a step of Newton's method. That converges only in the well that holds the
    state, so if there are several, each is tried in turn.

    Args:
        first: Where the solutions start, deep under the centrifugal barrier or at the origin.
        binding: Guesses of |E|. It gets |E|, or 0 for a state that does not fit within the grid.
        waves: Gets y with ∫u² dr = 1 at every `stride`-th radius from `first` on.
    """
    size, columns = grid.shape[1], 0
    y, least = np.empty(size), DECAYED**2 / grid[0, size - 1]
    for state in range(n.size):
        charge, shallowest, deepest = charges[state], 0.0, 4.0
        depth, is_bound = max(binding[state], least), False
        well, turn, end, inner_scale, outer_scale = 0, 0, 0, 0.0, 0.0
        for _ in range(200):
            outermost = _turning_point(grid, charge, -depth, ell, first, 0)
            turn = _turning_point(grid, charge, -depth, ell, first, well) if well else 0
            if not turn:
                turn, well = outermost, 0
            surplus, step = -1, 0.0
            if turn:
                end, decayed = outermost + 2, 0.0
                while decayed < DECAYED and end + _SCAN < size:
                    decayed += _SCAN * h * math.sqrt(max(-_q_squared(grid, end, charge, -depth, ell), 0.0))
                    end += _SCAN
                _begin(h, grid, charge, ell, first, y)
                nodes = _walk(h, grid, charge, -depth, ell, first, turn + 1, y)
                nodes -= (y[turn + 1] < 0) != (y[turn] < 0)
                inner_scale, beyond = 1 / y[turn], y[turn + 1] / y[turn]
                y[end], y[end - 1] = 0.0, _TINY
                surplus = nodes + _walk(h, grid, charge, -depth, ell, end, turn, y) - (n[state] - ell - 1)
            if surplus == 0:
                outer_scale = 1 / y[turn]
                norm = h * (
                    _weight(grid, y, first, turn, inner_scale) + _weight(grid, y, turn, end, outer_scale)
                )
                step = (y[turn + 1] * outer_scale - beyond) / (h * norm)
                inner_scale, outer_scale = inner_scale / math.sqrt(norm), outer_scale / math.sqrt(norm)
                is_bound = abs(step) < _TOLERANCE * depth
                if deepest - shallowest < _TOLERANCE * depth:  # rounding leaves a shallow state a larger step
                    is_bound = abs(step) < 1e-5 * depth or not _turning_point(
                        grid, charge, -depth, ell, first, 1
                    )
                if is_bound:
                    break
            if surplus > 0 or step > 0:
                shallowest = depth
            elif depth == least:
                break
            else:
                deepest = depth
            trial = max(depth + step if surplus == 0 else depth * (1 + surplus / (n[state] + 1)) ** 2, least)
            if shallowest < trial < deepest:
                depth = trial
            else:
                depth, well = math.sqrt(max(shallowest, least) * deepest), well + 1
        else:
            return -1

        binding[state] = depth * is_bound
        filled = (end - first + stride - 1) // stride * is_bound
        for column in range(filled):
            i = first + column * stride
            value = y[i] * (inner_scale if i < turn else outer_scale)
            waves[state, column] = value if abs(value) > _SMALLEST else 0.0
        for column in range(filled, waves.shape[1]):
            waves[state, column] = 0.0
        columns = max(columns, filled)
    return columns


@kernel("void(f8[:, ::1], f8[::1], f8[::1], f8[::1], i8, i8[:, ::1])")
def last_slower(grid: Array, charges: Array, k: Array, phases: Array, stride: int, found: Integers) -> None:
    """For each k, the radii beyond which an s wave turns by more than the rising `phases` in an e-fold."""
    for j in range(k.size):
        i = (grid.shape[1] - 2) // stride * stride
        for which in range(phases.size - 1, -1, -1):
            while i > stride and _q_squared(grid, i - stride, charges[j], k[j] ** 2, 0) > phases[which] ** 2:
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
    """faded[k, node] = plain[node] erfc[(q − centre)/width]/2, with the least q of an s wave further out."""
    for j in range(k.size):
        column, least = stations[j, 1] // stride, math.inf
        while column >= 0 and least > centre - FADED * width:
            least = min(least, math.sqrt(max(_q_squared(grid, column * stride, charges[j], k[j] ** 2, 0), 0)))
            faded[j, column] = plain[column] * math.erfc((least - centre) / width) / 2
            column -= 1
        for inner in range(column + 1):
            faded[j, inner] = plain[inner]


@helper
def _free_start(h: float, grid: Array, charge: float, energy: float, ell: int, needed: int, last: int) -> int:
    """Where a wave starts that is `needed` from that radius on; −1 if its barrier is too steep to follow."""
    start, tunnelled = 0, 0.0
    while start + _SCAN < last and _q_squared(grid, start, charge, energy, ell) < 0:
        start += _SCAN
    while start > 0 and tunnelled < _DEEPEST_TUNNEL and (tunnelled < DECAYED or start > needed):
        slope = h * math.sqrt(max(-_q_squared(grid, start - _SCAN, charge, energy, ell), 0.0))
        if slope > _STEEPEST:
            return start if tunnelled > DECAYED else -1
        start, tunnelled = start - _SCAN, tunnelled + _SCAN * slope
    return start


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
    """The regular solutions at the momenta k, scaled so that u has the amplitude 1 far out.

    Args:
        stations: For each k, the indices at which it is measured, and beyond which `measure` is 0.
        measure: As [k, node], for every `stride`-th radius.
        waves: Gets y × measure at those radii from `first` on.
        found: Gets the index at which the solution starts, the logarithm of its amplitude over that of
            r^{ℓ+½} there, and its phase. A wave that does not get through its barrier has no amplitude.
    """
    y, offset = np.empty(grid.shape[1]), first // stride
    for j in range(k.size):
        charge, energy, at = charges[j], k[j] * k[j], stations[j, 0]
        for column in range(waves.shape[1]):
            waves[j, column] = 0.0
        found[j, 0], found[j, 1], found[j, 2] = -1.0, math.inf, 0.0
        last = min(stations[j, 1], first + (waves.shape[1] - 1) * stride)
        if waves.shape[1] and last <= first:
            continue
        start = _free_start(h, grid, charge, energy, ell, first, at)
        low, middle, high = (
            _factor(h, grid, at - 1, charge, energy, ell),
            _factor(h, grid, at, charge, energy, ell),
            _factor(h, grid, at + 1, charge, energy, ell),
        )
        cosine = 6 / middle - 5
        if start < 0 or abs(cosine) >= 1 or (waves.shape[1] and start >= last):
            continue
        _begin(h, grid, charge, ell, start, y)
        nodes = _walk(h, grid, charge, energy, ell, start, at + 1, y) - ((y[at + 1] < 0) != (y[at] < 0))
        # Where q is large, Y is a sine that advances by θ in each step. Its squared amplitude times sin θ is
        # an adiabatic invariant, so the potential may have a long tail.
        sine = math.sqrt(1 - cosine * cosine)
        drift = 1.5 * (1 / low - 1 / high) / (sine * sine)
        value = y[at] * middle
        slope = ((y[at + 1] * high - y[at - 1] * low) / 2 + drift * value) / sine
        amplitude = math.hypot(value, slope) * math.sqrt(sine / (h * k[j]))
        if not amplitude < math.inf:
            continue
        found[j, 0] = start
        found[j, 1] = math.log(amplitude) - math.log(_TINY) + (ell + 0.5) / 2 * math.log(grid[0, start])
        found[j, 2] = math.pi * nodes + math.atan2(value, slope) % math.pi - k[j] * math.sqrt(grid[0, at])
        if last > at + 1:
            _walk(h, grid, charge, energy, ell, at, last, y)
        inverse = 1 / amplitude
        for column in range(max(start - first + stride - 1, 0) // stride, (last - first) // stride + 1):
            scaled = y[first + column * stride] * inverse
            waves[j, column] = scaled * measure[j, offset + column] if abs(scaled) > _SMALLEST else 0.0


@kernel("void(f8[:, ::1], f8[:, ::1], f8[:, ::1], f8[:, ::1], f8[:, ::1])")
def thermal_sums(values: Array, boltzmann: Array, unreached: Array, unbound: Array, result: Array) -> None:
    """result[state, x] += Σ_k values[state, k] e^{−xk²} [1 + f_B(k² + |E|)].

    `boltzmann` and `unreached` have e^{−xk²} and 1 − e^{−xk²} as [k, x], and `unbound` 1 − e^{−x|E|}.
    """
    for state in range(len(values)):
        total, shallow = result[state], unbound[state]
        for node in range(values.shape[1]):
            value = values[state, node]
            if value != 0:
                weight, rest = boltzmann[node], unreached[node]
                for j in range(total.size):
                    total[j] += value * weight[j] / (rest[j] + weight[j] * shallow[j])
