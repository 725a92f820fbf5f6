"""Finds every parameter at which a positive function of it meets a target."""

import math
from collections.abc import Callable, Sequence
from itertools import pairwise

import numpy as np

_TRIALS_PER_DECADE = 2
_ACCURACY = 1e-6  # in the logarithm of the parameter
_JUMP = 1e-3  # a "root" that misses the target by more is a step of the function
_ROUGH_EXCESS = math.log(30)  # the most by which a rough value is taken to be too high


class Search:
    """A search of the whole range from low to high, in the logarithms of parameter and function.

    Where `rough` gives a quick value that is too high, the costly `function` is called only near the target.
    """

    def __init__(
        self,
        function: Callable[[float], float],
        rough: Callable[[float], float | None],
        target: float,
        low: float,
        high: float,
    ) -> None:
        self._function, self._rough, self._target, self._range = function, rough, target, (low, high)
        self._excess: dict[float, float] = {}  # ln(function/target), by ln(parameter)
        self._is_exact: set[float] = set()

    @property
    def extremes(self) -> tuple[float, float]:
        """The lowest and the highest value that was seen."""
        return self._target * math.exp(min(self._excess.values())), self._target * math.exp(
            max(self._excess.values())
        )

    def _parameter(self, at: float) -> float:
        return min(max(math.exp(at), self._range[0]), self._range[1])

    def _exact(self, at: float) -> float:
        if at not in self._is_exact:
            self._excess[at] = math.log(self._function(self._parameter(at)) / self._target)
            self._is_exact.add(at)
        return self._excess[at]

    def _trial(self, at: float) -> None:
        rough = self._rough(self._parameter(at))
        if rough is None or 0 < math.log(rough / self._target) < _ROUGH_EXCESS:
            self._exact(at)
        else:
            self._excess[at] = math.log(rough / self._target)

    def _brackets(self) -> list[tuple[float, float]]:
        return [
            (a, b)
            for a, b in pairwise(sorted(self._excess))
            if (self._excess[a] > 0) != (self._excess[b] > 0)
        ]

    def _probe_near_misses(self) -> None:
        """Two roots can hide between trials, where the function turns close to the target."""
        from scipy.optimize import minimize_scalar

        trials = sorted(self._excess.items())
        for (left, before), (middle, here), (right, after) in zip(
            trials, trials[1:], trials[2:], strict=False
        ):
            sign = math.copysign(1, here)
            rises = sign * (before - here), sign * (after - here)
            if middle in self._is_exact and min(rises) > 0 and abs(here) < max(rises):
                minimize_scalar(
                    lambda at, sign=sign: sign * self._exact(at),
                    bounds=(left, right),
                    options={"xatol": 0.02},
                )

    def roots(self, features: Sequence[float] = ()) -> list[float]:
        """The parameters at which the function equals the target, in rising order.

        The function is also tried at its known narrow `features`.
        A part of the range in which the function fails is passed over, unless nothing else gives a root.
        """
        from scipy.optimize import brentq  # slow to import, and `density` does without it

        low, high = np.log(self._range)
        steps, failure = max(math.ceil(_TRIALS_PER_DECADE * (high - low) / math.log(10)), 2), None
        for at in [*np.linspace(low, high, steps + 1).tolist(), *map(math.log, features)]:
            try:
                self._trial(at)
            except (ValueError, RuntimeError) as error:
                failure = failure or error
        self._probe_near_misses()
        while unsure := [at for bracket in self._brackets() for at in bracket if at not in self._is_exact]:
            self._exact(unsure[0])
        found = [brentq(self._exact, *bracket, xtol=_ACCURACY) for bracket in self._brackets()]
        roots = [self._parameter(at) for at in found if abs(self._exact(at)) < _JUMP]
        if failure and not roots:
            raise failure
        return roots
