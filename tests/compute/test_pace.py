"""A long job says so, and one beyond its limit is refused. The clock here moves only when it is told to."""

import types

import numpy as np
import pytest
from papers_physics import relic
from support import heard, ignoring_validity

import bsffast
from bsffast.compute import pace


@pytest.fixture
def taking(monkeypatch):
    """Arguments of a scan whose points take so many seconds, by their mass."""
    now = [0.0]
    monkeypatch.setattr(pace, "time", types.SimpleNamespace(perf_counter=lambda: now[0]))

    def arguments(seconds):
        seen = set()

        def rate(t, m):
            now[0] += 0 if m in seen else seconds(m)
            seen.add(m)
            return 0 * t

        return {"model": "QCD-S", "m": 1000 + np.arange(40), "splitting": 40, "sigma_xx": rate}

    return arguments


def test_a_long_scan_says_once_how_long(taking):
    (said,) = heard(relic.density, **taking(lambda _: 2.5))
    assert said.category is bsffast.LongJobWarning and "will take about 100 s" in str(said.message)


@pytest.mark.parametrize("slow", [1000, 1001, 1002])
def test_one_slow_point_is_not_taken_for_all(taking, slow):
    assert not heard(relic.density, **taking(lambda m: 9 if m == slow else 1.1), time_limit=55)


def test_a_scan_beyond_its_limit_stops_early_and_holds_its_points(taking):
    with pytest.raises(ValueError, match="about 7 minutes, beyond time_limit = 100 s") as raised:
        relic.density(**taking(lambda _: 10), time_limit=100)
    assert np.isfinite(raised.value.solved).sum() == 3


@pytest.mark.filterwarnings("ignore::bsffast.LongJobWarning")
def test_neither_a_slow_start_nor_a_slow_end_is_refused(taking):
    relic.density(**taking(lambda m: 100 if m < 1003 else 1), time_limit=3600 * 2)
    relic.density(**taking(lambda m: 1.1 if m < 1020 else 10), time_limit=100)


def test_a_long_scan_that_must_fail_does_so_early(taking):
    with pytest.raises(ValueError, match=r"must lie below m.*errors='nan'") as raised:
        relic.density(**taking(lambda _: 10) | {"splitting": [40] * 39 + [2e3]})
    assert np.isfinite(raised.value.solved).sum() == 3


@ignoring_validity
def test_one_point_with_too_many_levels_is_refused():
    with pytest.raises(ValueError, match=r"summing 1000 levels.*beyond time_limit"):
        relic.density("gluino", 4270, n_max=1000)
    with pytest.raises(ValueError, match="beyond time_limit"):
        relic.density("gluino", 4270, "plateau", time_limit=1)
    assert relic.density("gluino", 4270, "plateau", time_limit=1, splitting=70) > 0
