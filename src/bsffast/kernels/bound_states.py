"""The bound states of the equation in numerov.py."""

import math

import numpy as np

from ..basics.arrays import Array, Integers
from .cache import helper, kernel, summing_helper
from .numerov import DECAYED, SCAN, SMALLEST, TINY, numerov_factor, q_squared, regular_start

_TOLERANCE = 1e-10
_PATIENCE = 30  # trials, after which wrong nodes lead to bisection


@helper
def _walk(
    h: float, grid: Array, charge: float, energy: float, ell: int, start: int, stop: int, y: Array
) -> int:
    """Continue y from `start` and its neighbour up to `stop`, in either direction, and count the nodes."""
    way, nodes = 1 if stop > start else -1, 0
    before = y[start] * numerov_factor(h, grid, start, charge, energy, ell)
    factor = numerov_factor(h, grid, start + way, charge, energy, ell)
    here, inverse = y[start + way] * factor, 1 / factor
    for count in range(2, abs(stop - start) + 1):
        i = np.uint64(start + way * count)  # which spares the check for a negative index
        before, here = here, (12 * inverse - 10) * here - before
        inverse = 1 / numerov_factor(h, grid, i, charge, energy, ell)
        y[i] = here * inverse
        nodes += (here < 0) != (before < 0)
    return nodes


@summing_helper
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
        while skipped and turn > first + 2 and q_squared(grid, turn, charge, energy, ell) >= 0:
            turn -= SCAN
        while turn > first + 2 and q_squared(grid, turn, charge, energy, ell) < 0:
            turn -= SCAN
    if turn <= first + 2:
        return 0
    while turn < grid.shape[1] - 3 and q_squared(grid, turn + 1, charge, energy, ell) >= 0:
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
        for attempt in range(200):
            outermost = _turning_point(grid, charge, -depth, ell, first, 0)
            turn = _turning_point(grid, charge, -depth, ell, first, well) if well else 0
            if not turn:
                turn, well = outermost, 0
            surplus, step = -1, 0.0
            if turn:
                end, decayed = outermost + 2, 0.0
                while decayed < DECAYED and end + SCAN < size:
                    decayed += SCAN * h * math.sqrt(max(-q_squared(grid, end, charge, -depth, ell), 0.0))
                    end += SCAN
                for steps in range(2):
                    y[first + steps] = regular_start(h, grid, charge, ell, first, steps)
                nodes = _walk(h, grid, charge, -depth, ell, first, turn + 1, y)
                nodes -= (y[turn + 1] < 0) != (y[turn] < 0)
                inner_scale, beyond = 1 / y[turn], y[turn + 1] / y[turn]
                y[end], y[end - 1] = 0.0, TINY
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
            if attempt >= _PATIENCE and surplus:  # near the top of a short well, that rule creeps
                depth = math.sqrt(shallowest * deepest) if shallowest else least
            elif shallowest < trial < deepest:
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
            waves[state, column] = value if abs(value) > SMALLEST else 0.0
        for column in range(filled, waves.shape[1]):
            waves[state, column] = 0.0
        columns = max(columns, filled)
    return columns
