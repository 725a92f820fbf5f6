"""The time that a `LongJobWarning` would announce, beside the time that the call takes."""

import functools
from collections.abc import Iterator
from unittest import mock

from releases import RELIC_TASKS
from timing import Row, best_times
from worker import NAMES

from bsffast.compute import cross_section
from bsffast.relic import scan, solving

# One mass of config/large.yaml, which has 121 of them in each of two schemes.
_LARGE = "bsffast.computeXS('QCD-SU', np.geomspace(1, 1e7, 141), 1e5, n_max=300, progress=False)"


def estimates() -> Iterator[Row]:
    """Each call from nothing but compiled kernels."""
    calls = {name: f"relic.{call}" for name, call, _ in RELIC_TASKS} | {"A curve of `large.yaml`": _LARGE}
    for name, call in calls.items():
        task = functools.partial(exec, f"forget(); {call}", NAMES)
        spy = mock.Mock()
        with (
            mock.patch.object(scan, "announce", spy),
            mock.patch.object(solving, "announce", spy),
            mock.patch.object(cross_section, "announce", spy),
        ):
            task()
        yield Row(f"Estimate: {name}", spy.call_args.args[0], "its real time", *best_times(task, rounds=2))
