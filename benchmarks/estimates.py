"""The time that a `LongJobWarning` would announce, beside the time that the call takes."""

import functools
from collections.abc import Iterator
from unittest import mock

from timing import Row, best_times
from worker import NAMES

from bsffast.compute import cost, cross_section

_CALLS = {
    # One mass of config/large.yaml, which has 121 of them in each of two schemes.
    "A curve of `large.yaml`": "bsffast.computeXS('QCD-SU', np.geomspace(1, 1e7, 141), 1e5, n_max=300)",
    "A scan on the tables": "relic.density('QCD-SU', np.linspace(1e3, 2e3, 5000), splitting=20)",
    "A scan of a gluino": "relic.density('gluino', np.geomspace(2e3, 8e3, 1000), splitting=100)",
}


def estimates() -> Iterator[Row]:
    """Each call from nothing but compiled kernels."""
    for name, call in _CALLS.items():
        task, spy = functools.partial(exec, f"forget(); {call}", NAMES), mock.Mock()
        with (
            mock.patch.multiple(cost, announce=spy, LONG_JOB=0),
            mock.patch.object(cross_section, "announce", spy),
        ):
            (real,) = best_times(task, rounds=1)
        yield Row(f"Estimate: {name}", spy.call_args.args[0], "its real time", real)
