"""Finds every parameter at which a positive function of it meets a target."""

import contextlib
import math
from collections.abc import Callable, Sequence
from itertools import pairwise

import numpy as np

_TRIALS_PER_DECADE = 2
_ACCURACY = 1e-6  # in the logarithm of the parameter
_JUMP = 1e-3  # a "root" that misses the target by more is a step of the function
_ROUGH_EXCESS = math.log(30)  # the most by which a rough value is taken to be too high
_CLEAR_MISS = 0.3  # in the logarithm; so far from the target, an estimate tells on which side a trial lies

Estimate = Callable[[float], float | None]  # None where the function itself is about as quick


class Search:
    """A search of the whole range from low to high, in the logarithms of parameter and function.

    The costly `function` is called only near the target. Far from it, `rough` gives a quick value that is too
    high, and in between, `fair` gives one that is good to a few per cent.
    """

    def __init__(
        self,
        function: Callable[[float], float],
        rough: Estimate,
        target: float,
        low: float,
        high: float,
        fair: Estimate = lambda _: None,
    ) -> None:
        self._function, self._rough, self._fair = function, rough, fair
        self._target, self._range = target, (low, high)
        self._excess: dict[float, float] = {}  # ln(function/target), by ln(parameter)
        self._is_exact: set[float] = set()
        self._is_rough: set[float] = set()

    @property
    def middle(self) -> float:
        """The geometric mean of the range."""
        return math.sqrt(math.prod(self._range))

    @property
    def extremes(self) -> tuple[float, float]:
        """The lowest and the highest value that was seen."""
        return self._target * math.exp(min(self._excess.values())), self._target * math.exp(
            max(self._excess.values())
        )

    def _parameter(self, at: float) -> float:
        return min(max(math.exp(at), self._range[0]), self._range[1])

    def _trials(self) -> list[float]:
        low, high = np.log(self._range)
        steps = max(math.ceil(_TRIALS_PER_DECADE * (high - low) / math.log(10)), 2)
        return np.linspace(low, high, steps + 1).tolist()

    def guesses(self) -> list[float]:
        """Where the roots would lie if the rough values were right, or if they were a few times too high."""
        excess = {}
        for at in self._trials():
            with contextlib.suppress(Exception):  # `roots` will meet it again
                if rough := self._rough(self._parameter(at)):
                    excess[at] = math.log(rough / self._target)
        return [
            self._parameter(left + (right - left) * (level - before) / (after - before))
            for (left, before), (right, after) in pairwise(excess.items())
            for level in (0.0, _ROUGH_EXCESS / 2)
            if (before > level) != (after > level)
        ]

    def _exact(self, at: float) -> float:
        if at not in self._is_exact:
            self._excess[at] = math.log(self._function(self._parameter(at)) / self._target)
            self._is_exact.add(at)
            self._is_rough.discard(at)
        return self._excess[at]

    def _decide(self, at: float) -> None:
        """Find out for certain on which side of the target the function lies."""
        fair = self._fair(self._parameter(at))
        if fair is None or abs(math.log(fair / self._target)) < _CLEAR_MISS:
            self._exact(at)
        else:
            self._excess[at] = math.log(fair / self._target)
            self._is_rough.discard(at)

    def _trial(self, at: float) -> None:
        rough = self._rough(self._parameter(at))
        if rough is None or 0 < math.log(rough / self._target) < _ROUGH_EXCESS:
            self._decide(at)
        else:
            self._excess[at] = math.log(rough / self._target)
            self._is_rough.add(at)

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
            if middle not in self._is_rough and min(rises) > 0 and abs(here) < max(rises):
                minimize_scalar(
                    lambda at, sign=sign: sign * self._exact(at),
                    bounds=(left, right),
                    options={"xatol": 0.02},
                )

    def _undecided_ends(self) -> list[float]:
        """A rough value settles the side only if it lies clearly below the target.

        Without any bracket, the lowest value is the one that may yet make one.
        """
        lowest = sorted(self._excess, key=self._excess.__getitem__)[:1]
        ends = [at for bracket in self._brackets() for at in bracket] or lowest
        return [at for at in ends if at in self._is_rough and self._excess[at] > -_CLEAR_MISS]

    def _root_within(self, bracket: tuple[float, float]) -> float:
        """Brent's method needs no more of the two ends than their signs."""
        from scipy.optimize import brentq  # slow to import, and `density` does without it

        return brentq(
            lambda at: self._excess[at] if at in bracket else self._exact(at), *bracket, xtol=_ACCURACY
        )

    def roots(self, features: Sequence[float] = ()) -> list[float]:
        """The parameters at which the function equals the target, in rising order.

        The function is also tried at its known narrow `features`.
        A part of the range in which the function fails is passed over, unless nothing else gives a root.
        """
        failure = None
        for at in [*self._trials(), *map(math.log, features)]:
            try:
                self._trial(at)
            except (ValueError, RuntimeError) as error:
                failure = failure or error
        self._probe_near_misses()
        while undecided := self._undecided_ends():
            self._decide(undecided[0])
        found = [self._root_within(bracket) for bracket in self._brackets()]
        roots = [self._parameter(at) for at in found if abs(self._exact(at)) < _JUMP]
        if failure and not roots:
            raise failure
        return roots
