"""How long a scan will take, from the time of its first points."""

import math
import time
from itertools import pairwise

from . import cost

_STRETCH = 1.0  # seconds over which the pace is taken
# A scan is often slowest at its start, where it computes what all points share. So it is refused for a narrow
# miss only after this share of its time limit, and earlier only for a miss that is wider in proportion.
_TRIAL_SHARE = 0.02


class Pace:
    """Warns of a long scan, and refuses one beyond its time limit. An `objection` refuses any long one."""

    def __init__(self, what: str, size: int, time_limit: float, objection: str = "") -> None:
        self._what, self._left, self._limit, self._objection = what, size, time_limit, objection
        self._started, self._has_warned = time.perf_counter(), False
        self._marks: list[tuple[float, int]] = []  # the seconds that were spent, and the points then left

    def advance(self, count: int = 1) -> None:
        """So many more points are solved."""
        self._left -= count
        spent = time.perf_counter() - self._started
        if not self._marks or spent > self._marks[-1][0] + min(_STRETCH, self._limit / 10):
            self._marks = [*self._marks[-2:], (spent, self._left)]
            if len(self._marks) == 3 and self._left:
                self._judge(spent)

    def _judge(self, spent: float) -> None:
        # The faster of two stretches counts, since the other may have compiled a kernel.
        per_point = min(
            (end - start) / (before - after) for (start, before), (end, after) in pairwise(self._marks)
        )
        seconds, trial = spent + per_point * self._left, _TRIAL_SHARE * self._limit
        if seconds > self._limit * max(trial / spent, 1):
            cost.announce(seconds, self._limit, self._what)
        if spent > trial:
            self._limit = math.inf
        if seconds > cost.LONG_JOB and not self._has_warned:
            if self._objection:
                raise ValueError(self._objection)
            self._has_warned = True
            cost.announce(seconds, math.inf, self._what)
