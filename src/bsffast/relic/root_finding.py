"""Finds every parameter at which a positive function of it meets a target."""

import contextlib
import math
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np

from ..compute.cost import TooLongError
from ..validity.findings import FAILURES

# Positions are logarithms of the parameter, and an excess is the logarithm of the function over the target.
_TRIALS_PER_DECADE = 2
_ACCURACY = 1e-6  # of a root's position
_WIDEST, _NARROWEST = 0.3, 1e-3  # between two trials, where the function comes near the target
_STEEPEST = 5.0  # slope of the excess, towards a stretch in which the function fails
_JUMP = 1e-3  # a "root" that misses the target by more is a step of the function
_UPPER_EXCESS = math.log(30)  # the most by which an upper estimate is taken to be too high
_CLEAR_MISS, _CLOSE_MISS = 0.3, 0.15  # so far from the target, the two estimates settle the side
_SLIGHT_MOVE = 0.02  # of a root, which is too far from a warning to be worth correcting
_MOST_FEATURES = 120
_BEYOND = math.log(100)  # how far past its range a root is still suspected

Estimate = Callable[[float], float | None]  # None where the function itself is about as quick


class Feature(NamedTuple):
    """A narrow dip, which lies where a `coordinate` of the parameter has this `value`.

    It can lower the excess by `depth`. A negative one stands for a peak.
    """

    coordinate: Callable[[float], float]
    value: float
    depth: float


class Range(NamedTuple):
    """From low to high. The distance from a `floor` or a `ceiling` counts logarithmically too."""

    low: float
    high: float
    floor: float = 0.0
    ceiling: float = math.inf

    def position(self, parameter: float) -> float:
        """Where a search has this parameter."""
        return math.log(parameter - self.floor) - math.log1p(-parameter / self.ceiling)

    def parameter(self, at: float) -> float:
        """The inverse."""
        return min(max((math.exp(at) + self.floor) / (1 + math.exp(at) / self.ceiling), self.low), self.high)

    def trials(self) -> list[float]:
        """The first positions to try."""
        low, high = self.position(self.low), self.position(self.high)
        steps = max(math.ceil(_TRIALS_PER_DECADE * (high - low) / math.log(10)), 2)
        return np.linspace(low, high, steps + 1).tolist()


class Search:
    """A search of a whole range.

    The costly `function` is called only near the target. Far from it, `upper` gives a quick value that is too
    high, and in between, `close` gives one that is good to a few per cent.

    Attributes:
        jumps: The parameters at which the function steps over the target.
        unseen: Those at which it could not be tried, though a root may lie there, with the reason.
    """

    def __init__(
        self,
        function: Callable[[float], float],
        target: float,
        within: Range,
        upper: Estimate = lambda _: None,
        close: Estimate = lambda _: None,
    ) -> None:
        self._function, self._upper, self._close = function, upper, close
        self._target, self._range, self._parameter = target, within, within.parameter
        self._excess: dict[float, float] = {}  # at each trial
        self._exact_excess: dict[float, float] = {}
        self._is_upper: set[float] = set()
        self._failures: dict[float, Exception] = {}
        self.jumps: list[float] = []
        self.unseen: list[tuple[float, str]] = []

    @property
    def extremes(self) -> tuple[float, float]:
        """The lowest and the highest value that was seen."""
        lowest, highest = min(self._excess.values()), max(self._excess.values())
        return self._target * math.exp(lowest), self._target * math.exp(highest)

    @property
    def heads_for_target(self) -> bool:
        """Whether the function, continued beyond the upper end, would soon meet the target."""
        if len(self._excess) < 2 or self._range.trials()[-1] not in self._excess:
            return False
        (left, before), (right, last) = sorted(self._excess.items())[-2:]
        return last * (last + _BEYOND * (last - before) / (right - left)) < 0

    def _exact(self, at: float) -> float:
        if at not in self._exact_excess:
            self._exact_excess[at] = math.log(self._function(self._parameter(at)) / self._target)
        return self._exact_excess[at]

    def _try(self, at: float, quickly: bool = True) -> None:
        """Find out on which side of the target the function lies; for certain, unless `quickly`."""
        # A close estimate will hardly lie clear of the target if the upper one all but meets it.
        is_near = abs(self._excess.pop(at, math.inf)) < _CLOSE_MISS / 2
        self._is_upper.discard(at)
        try:
            upper = self._upper(self._parameter(at)) if quickly else None
            if upper is not None and not 0 < math.log(upper / self._target) < _UPPER_EXCESS:
                self._excess[at] = math.log(upper / self._target)
                self._is_upper.add(at)
                return
            close = None if is_near else self._close(self._parameter(at))
            is_clear = close and abs(math.log(close / self._target)) > _CLOSE_MISS
            self._excess[at] = math.log(close / self._target) if close and is_clear else self._exact(at)
        except FAILURES as error:
            self._failures[at] = error

    def _neighbours(self) -> Iterator[tuple[float, float]]:
        return pairwise(sorted([*self._excess, *self._failures]))

    def _brackets(self) -> list[tuple[float, float]]:
        excess = self._excess
        return [
            (a, b)
            for a, b in self._neighbours()
            if {a, b} <= excess.keys() and (excess[a] > 0) != (excess[b] > 0)
        ]

    def _curvatures(self) -> dict[float, float]:
        """Half the second derivative at each trial whose neighbours were found in the same way."""
        found, trials = {}, sorted(self._excess.items())
        for (a, before), (b, here), (c, after) in zip(trials, trials[1:], trials[2:], strict=False):
            if len({at in self._is_upper for at in (a, b, c)}) == 1:
                found[b] = abs((after - here) / (c - b) - (here - before) / (b - a)) / (c - a)
        return found

    def _suspect_stretches(self) -> Iterator[tuple[float, float]]:
        """Neighbouring trials between which more roots can hide than their signs show."""
        curvatures = self._curvatures()
        for a, b in self._neighbours():
            width, known = b - a, [self._excess[at] for at in (a, b) if at in self._excess]
            if width < _NARROWEST or not known:
                continue
            nearest = min(map(abs, known))
            if len(known) == 1:
                is_suspect = nearest < _STEEPEST * width
            else:
                bend = max(curvatures.get(at, 0.0) for at in (a, b)) * width**2  # four times a parabola's sag
                clearance = nearest if known[0] * known[1] > 0 else abs(known[0] - known[1])
                is_suspect = clearance < bend or (width > _WIDEST and nearest < width)
            if is_suspect:
                yield a, b

    def _undecided_ends(self) -> list[float]:
        """An upper estimate settles the side only if it lies clearly below the target.

        Without any bracket, the lowest value is the one that may yet make one.
        """
        lowest = sorted(self._excess, key=self._excess.__getitem__)[:1]
        ends = [at for bracket in self._brackets() for at in bracket] or lowest
        return [at for at in ends if at in self._is_upper and self._excess[at] > -_CLEAR_MISS]

    def _refine(self) -> None:
        while True:
            if undecided := self._undecided_ends():
                self._try(undecided[0], quickly=False)
            elif suspect := list(self._suspect_stretches()):
                for a, b in suspect:
                    self._try((a + b) / 2)
            else:
                return

    def _within_reach(self, features: Sequence[Feature]) -> Iterator[float]:
        """The positions of the features that could carry the function across the target."""
        from scipy.optimize import brentq  # slow to import, and `density` does without it

        curvatures = self._curvatures()
        for feature, (a, b) in product(features, pairwise(sorted(self._excess))):

            def distance(at: float, feature: Feature = feature) -> float:
                return feature.coordinate(self._parameter(at)) - feature.value

            # A straight line between two trials gives the excess, up to their bend and their own dips.
            ends = self._excess[a], self._excess[b]
            slack = max(curvatures.get(at, 0.0) for at in (a, b)) * (b - a) ** 2 + abs(feature.depth) / 4
            lowest, highest = min(feature.depth, 0) - slack, max(feature.depth, 0) + slack
            if max(ends) < lowest or min(ends) > highest:
                continue
            with contextlib.suppress(*FAILURES):
                if distance(a) * distance(b) < 0:
                    position = brentq(distance, a, b, xtol=_ACCURACY)
                    if lowest < np.interp(position, (a, b), ends) < highest:
                        yield position

    def _root_within(self, bracket: tuple[float, float]) -> Iterator[float]:
        """Brent's method needs no more of the two ends than their signs."""
        from scipy.optimize import brentq

        def excess(at: float) -> float:
            return self._excess[at] if at in bracket else self._exact(at)

        try:
            root = brentq(excess, *bracket, xtol=_ACCURACY)
            if abs(self._exact(root)) >= _JUMP:  # it may only be very steep
                root = brentq(excess, *bracket, xtol=_ACCURACY**2)
            if abs(self._exact(root)) < _JUMP:
                yield self._parameter(root)
            else:
                self.jumps.append(self._parameter(root))
        except FAILURES as error:
            self._failures[sum(bracket) / 2] = error

    def roots(self, features: Sequence[Feature] = ()) -> list[float]:
        """The parameters at which the function equals the target, in rising order.

        Where it refuses an end of the range with a ValueError, that is taken as the end of its domain.

        Raises:
            Exception: The function's first failure, if there is neither a root nor a jump.
        """
        for at in self._range.trials():
            self._try(at)
        self._refine()
        positions = sorted(set(self._within_reach(features)))
        for at in positions[-_MOST_FEATURES:]:
            self._try(at)
        self.unseen += [
            (self._parameter(at), "it has too many resonances") for at in positions[:-_MOST_FEATURES]
        ]
        self._refine()
        roots = [root for bracket in self._brackets() for root in self._root_within(bracket)]
        if self._failures and not (roots or self.jumps):
            raise next(iter(self._failures.values()))
        for at, error in sorted(self._failures.items()):
            is_refused = isinstance(error, ValueError) and not isinstance(error, TooLongError)
            if min(self._excess) < at < max(self._excess) or not is_refused:
                self.unseen.append((self._parameter(at), str(error)))
        return roots

    def _crossing(self, at: float, level: float) -> float | None:
        """The position nearest to this root at which straight lines through the trials reach that excess."""
        known, found = sorted({**self._excess, **self._exact_excess}.items()), []
        above = [trial for trial in known if trial[0] > at + _NARROWEST]
        below = [trial for trial in reversed(known) if trial[0] < at - _NARROWEST]
        for side in (above, below):
            for (a, near), (b, far) in pairwise([(at, 0.0), *side]):
                if far / level >= 1:
                    found.append(a + (b - a) * (level - near) / (far - near))
                    break
        return min(found, key=lambda position: abs(position - at), default=None)

    def moved(self, root: float, factor: float, changed: Callable[[float], float]) -> float | None:
        """Where this root lies for a `changed` function, which at the root is `factor` times as large.

        A first guess takes that factor as constant, and one secant step corrects it. None if there is none.
        """
        at, before = self._range.position(root), math.log(max(factor, 1e-300))
        if (guess := self._crossing(at, -before)) is None:
            return None
        with contextlib.suppress(*FAILURES):
            if abs(guess - at) > _SLIGHT_MOVE:
                left = math.log(changed(self._parameter(guess)) / self._target) / before
                guess = at + (guess - at) / (1 - min(left, 0.7))
        return self._parameter(guess)
