"""Finds where a positive function of a positive parameter meets a target, or says that it does not."""

import functools
import math
from collections.abc import Callable
from itertools import pairwise

import numpy as np
from scipy.optimize import brentq

_ACCURACY = 1e-6  # in the logarithm of the parameter
_JUMP = 1e-3  # a "root" that misses the target by more is a step of the function


def crossings(
    function: Callable[[float], float],
    target: float,
    low: float,
    high: float,
    per_decade: float,
    start: float | None,
) -> tuple[list[float], dict[float, float]]:
    """The rising parameters between low and high at which function = target, and the values that were seen.

    Without a `start`, the whole range is scanned. With one, the search walks away from it, toward the target
    first, and ends at the first crossing; that spares a costly function most of the range.
    """
    seen: dict[float, float] = {}

    @functools.cache
    def excess(log_parameter: float) -> float:
        parameter = min(max(math.exp(log_parameter), low), high)
        seen[parameter] = function(parameter)
        return math.log(seen[parameter] / target)

    grid = np.linspace(
        math.log(low), math.log(high), max(math.ceil(per_decade * math.log10(high / low)), 2) + 1
    ).tolist()
    intervals = list(pairwise(grid))
    if start is not None:
        first = int(np.clip(np.searchsorted(grid, math.log(start)) - 1, 0, len(intervals) - 1))
        downward, upward = intervals[:first][::-1], intervals[first + 1 :]
        rises_toward_target = abs(excess(grid[first + 1])) < abs(excess(grid[first]))
        intervals = [intervals[first], *(upward + downward if rises_toward_target else downward + upward)]

    roots: list[float] = []
    for left, right in intervals:
        if (excess(left) > 0) != (excess(right) > 0):
            root = brentq(excess, left, right, xtol=_ACCURACY)
            if abs(excess(root)) < _JUMP:
                roots.append(math.exp(root))
                if start is not None:
                    break
    return roots, seen
