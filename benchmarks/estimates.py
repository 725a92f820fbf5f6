"""The time that a `LongJobWarning` would announce, beside the time that the call takes."""

import functools
from collections.abc import Callable, Iterator
from unittest import mock

from releases import RELIC_TASKS
from timing import Row, best_times
from worker import NAMES, forget

from bsffast import relic
from bsffast.compute import cross_section
from bsffast.relic import scan, solving
from bsffast.workflow.checks.doubts import Draw
from bsffast.workflow.checks.ladder import random_point

# One mass of config/large.yaml, which has 121 of them in each of two schemes.
_LARGE = "bsffast.computeXS('QCD-SU', np.geomspace(1, 1e7, 141), 1e5, n_max=300, progress=False)"
# A search whose answer needs every level.
_COLD_SEARCH = "relic.solve('m', 'gluino', progress=False)"
_RANDOM_POINTS = 201


def _announced_and_real(task: Callable[[], object]) -> tuple[float, float]:
    spy = mock.Mock()
    with (
        mock.patch.object(scan, "announce", spy),
        mock.patch.object(solving, "announce", spy),
        mock.patch.object(cross_section, "announce", spy),
    ):
        (real,) = best_times(task, rounds=1)
    return spy.call_args.args[0], real


def estimates() -> Iterator[Row]:
    """Each call from nothing but compiled kernels."""
    calls = {name: f"relic.{call}" for name, call, _ in RELIC_TASKS}
    calls |= {"A curve of `large.yaml`": _LARGE, "A stable gluino's mass": _COLD_SEARCH}
    for name, call in calls.items():
        task = functools.partial(exec, f"forget(); {call}", NAMES)
        estimate, _ = _announced_and_real(task)
        yield Row(f"Estimate: {name}", estimate, "its real time", *best_times(task, rounds=2))


def random_estimates() -> Iterator[Row]:
    """Densities of every kind of model, in every regime. Each row is a percentile of the ratio."""
    relic.density("F3S_uR", 2e3, splitting=20, yukawa=0.1)  # loads the kernels
    draw, times = Draw("estimates"), []
    for _ in range(_RANDOM_POINTS):
        forget()
        point = random_point(draw)
        times.append(_announced_and_real(functools.partial(relic.density, **point, progress=False)))
    times.sort(key=lambda pair: pair[0] / pair[1])
    for percentile in (0, 5, 50, 95, 100):
        estimate, real = times[round(percentile / 100 * (_RANDOM_POINTS - 1))]
        yield Row(f"Estimate at random points, percentile {percentile}", estimate, "its real time", real)
