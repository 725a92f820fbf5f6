"""The ladder of levels, several workers, and progress. Times are measured in benchmarks/."""

import contextlib
import gc
import os
import tempfile
import time
from concurrent.futures import Future
from unittest import mock

import joblib
import numpy as np
import pandas as pd
import pytest
from support import ROOT, assert_close, complaints, heard, ignoring_validity, python

import bsffast
from bsffast import Model, relic
from bsffast.compute import cross_section, progress, store, summation, workers
from bsffast.compute.workers import spread
from bsffast.workflow.checks.ladder import compared

pytestmark = pytest.mark.xdist_group("workers")


@ignoring_validity
def test_only_the_levels_and_temperatures_that_matter_are_computed(monkeypatch):
    computed, summed = [], store.summed
    monkeypatch.setattr(
        store, "summed", lambda *given, **more: computed.append(given[1:3]) or summed(*given, **more)
    )
    store._stored_curve.cache_clear()
    relic.density("gluino", 4270, m_chi=4200)
    assert max(levels.highest_n for levels, _ in computed) <= 48
    assert all(x[0] > 5 and x[-1] < 3e3 for levels, x in computed if levels.highest_n > 12)


@ignoring_validity
def test_the_ladder_gives_the_full_sum():
    assert compared("test", 3)["error"].abs().max() < 1e-3
    sample = pd.read_csv(ROOT / "results/checks/ladder.csv")
    assert len(sample) == 100 and (sample["error"].abs() < 1e-3).all()


@ignoring_validity
def test_late_depletion_by_high_levels_is_not_missed():
    """Twelve levels have long collapsed when the last of this is annihilated."""
    point = {"model": Model(colours=4), "m": 1e3, "alpha": 0.05, "final_temperature": 1e-4}
    quick, few, whole = (relic.density(**point, n_max=n_max) for n_max in (None, 12, 100))
    assert few > 1.05 * whole
    assert_close(quick, whole, 1e-3)


@ignoring_validity
def test_the_density_stays_smooth_and_does_not_depend_on_what_came_before():
    alpha = np.geomspace(0.02, 0.1, 21)
    store._stored_curve.cache_clear()
    scan = relic.density(Model(colours=2, representation=3), 3e3, alpha, splitting=30)
    assert np.abs(np.diff(np.log(scan), 3)).max() < 4e-3
    store._stored_curve.cache_clear()
    assert_close(
        relic.density(Model(colours=2, representation=3), 3e3, alpha[9], splitting=30), scan[9], 1e-6
    )


def test_workers_give_the_same_numbers_and_warnings():
    def scan(workers):
        point = {"m_chi": np.linspace(980, 1030, 150), "width": 1e-14, "sigma_xx": lambda t: 1e-10 * t}
        found = []
        said = heard(
            lambda: found.extend(
                relic.density("QCD-SD", 1020, **point, errors="nan", return_error=True, workers=workers)
            )
        )
        return np.array(found), [str(warning.message) for warning in said]

    (alone, said_alone), (shared, said_shared) = scan(1), scan(2)
    np.testing.assert_allclose(shared, alone, rtol=1e-9)
    assert said_shared == said_alone and len(said_alone) > 1 and np.isnan(alone).any()


@ignoring_validity
def test_solve_the_band_and_tabulate_take_workers():
    masses = [800, 1000, 1200, 1400]
    assert_close(
        *(relic.solve("splitting", "QCD-SU", m_chi=masses, workers=count) for count in (1, -1)), 1e-9
    )
    assert_close(
        *(
            relic.uncertainty("QCD-S", masses, splitting=30, n_max=3, workers=count)["low"]
            for count in (1, 2)
        ),
        1e-9,
    )
    values = []
    for count in (2, 1):
        store._stored_curve.cache_clear()
        tables = bsffast.tabulate("gluino", "plateau", m=(1e3, 3e3), x=(10, 300), n_max=4, workers=count)
        values.append(tables.fastXS("gluino", 77, np.geomspace(1e3, 3e3, 9)))
    assert_close(*values, 1e-9)


def test_our_workers_leave_those_of_joblib_alone():
    relic.density("QCD-SU", [1020, 1030], m_chi=1000, workers=2)
    assert joblib.Parallel(2)(joblib.delayed(abs)(-number) for number in (1, 2)) == [1, 2]


def test_a_program_that_used_workers_ends_quietly():
    work = "from bsffast.compute import workers; list(workers.spread(abs, [1, 2, 3], 2))"
    # A module that something still refers to is dismantled late, after multiprocessing.
    assert complaints(python(f"{work}; import sys; sys.kept = workers")) == []


def test_a_worker_that_dies_spoils_one_call_only():
    ours = os.getpid()
    with pytest.raises(RuntimeError, match="worker process"):
        list(spread(lambda _: os.getpid() == ours or os._exit(1), [1, 2], 2))
    assert dict(spread(abs, [-1, -2], 2)) == {-1: 1, -2: 2}


def test_a_faster_worker_gets_more_of_the_tasks():
    class Instant:
        """An executor whose processes take no time."""

        def submit(self, *_):
            (future := Future()).set_result(("there", []))
            return future

    with mock.patch.object(workers, "_executor", lambda *_: Instant()):
        done_here = [task for task, result in spread(lambda _: "here", range(40), 2) if result == "here"]
    assert done_here == list(range(11))  # one in four, and the last


def test_workers_start_while_a_long_scan_is_checked():
    workers._executor.cache_clear()
    with pytest.raises(ValueError, match="width"):
        relic.density("QCD-SU", 1020, m_chi=1000, width=np.insert(np.ones(999), 1, -1) * 1e-12, workers=2)
    assert workers._executor.cache_info().currsize == 1
    assert dict(spread(abs, [-1, -2], 2)) == {-1: 1, -2: 2}


def test_a_worker_collects_garbage_but_not_among_its_modules():
    enabled, frozen = dict(spread(lambda _: (gc.isenabled(), gc.get_freeze_count()), [0, 1], 2))[1]
    assert enabled and frozen > 10_000


def test_the_function_travels_once_and_leaves_no_file(tmp_path, monkeypatch):
    class Counted:
        sent = 0

        def __reduce__(self):
            Counted.sent += 1
            return int, ()

    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    held = Counted()
    assert dict(spread(lambda task: (held, -task)[1], range(9), 2)) == {task: -task for task in range(9)}
    assert Counted.sent == 1 and not list(tmp_path.iterdir())


@pytest.mark.parametrize("workers", [0, -2, 1.5, "all"])
def test_a_bad_number_of_workers_is_refused(workers):
    with pytest.raises(ValueError, match="workers"):
        relic.density("QCD-SU", 1020, m_chi=1000, workers=workers)


@pytest.mark.parametrize("call", [relic.density, relic.evolve])
def test_a_single_slow_point_shows_progress(monkeypatch, capsys, call):
    monkeypatch.setattr(progress, "_DELAY", 0.01)
    slow = {"m_chi": 1000, "sigma_xx": lambda t: time.sleep(0.02) or 0.0 * t}
    call("QCD-SU", 1020, **slow, progress=False)
    assert not capsys.readouterr().err
    call("QCD-SU", 1020, **slow)
    assert "100%" in capsys.readouterr().err


def test_the_bar_is_not_full_while_a_tolerance_needs_further_rungs(monkeypatch):
    reported, at_each_rung, sums = [], [], summation.mixed_sums
    bar = contextlib.nullcontext(progress.Progress(reported.append))
    monkeypatch.setattr(cross_section, "progress_bar", lambda *_: bar)
    monkeypatch.setattr(summation, "curve_seconds", lambda *_: 1e-3)  # far too short
    monkeypatch.setattr(
        summation,
        "mixed_sums",
        lambda *given, **more: at_each_rung.append(sum(reported)) or sums(*given, **more),
    )
    bsffast.computeXS("dQED-S", 1e5, 1, tolerance=1e-3)
    assert len(at_each_rung) >= 5 and max(at_each_rung) < 0.8
    assert sum(reported) == pytest.approx(1)


def test_a_point_on_the_shipped_tables_waits_for_no_compiler():
    code = (
        "import sys; from bsffast import relic; relic.density('QCD-SD', 910, m_chi=900); print(*sys.modules)"
    )
    assert not {"numba", "scipy", "pandas", "tqdm"} & set(python(code).stdout.split())


@ignoring_validity
def test_the_estimate_counts_the_curves_of_a_fermionic_mediator():
    """Its decays make it compute its own, in some 0.3 s, where a scalar reads a table in a tenth of that."""
    point = {"splitting": 7, "yukawa": 1e-3, "time_limit": 0.05}
    with pytest.raises(ValueError, match="beyond time_limit"):
        relic.density("F3S_uR", 950, **point)
    assert relic.density("S3M_uR", 950, **point) > 0


def test_a_scan_over_a_massive_boson_is_known_to_be_slow():
    """Each mass needs its own wave functions, at half a second each."""
    with pytest.raises(ValueError, match="beyond time_limit"):
        relic.density("quintuplet", np.linspace(1e4, 2e4, 30), time_limit=5)


@ignoring_validity
@pytest.mark.parametrize("cold", [{}, {"m_chi": 1.0, "width": 1e-22}, {"splitting": 0.01}])
def test_the_estimate_knows_that_a_cold_end_needs_many_levels(cold):
    """Such a point takes some twenty seconds, and one that coannihilates early a quarter of a second."""
    with pytest.raises(ValueError, match="beyond time_limit"):
        relic.density("gluino", 4270, "plateau", time_limit=3, **cold)
    assert relic.density("gluino", 4270, "plateau", time_limit=3, splitting=70) > 0


@ignoring_validity
@pytest.mark.parametrize("cold", [{}, {"m_chi": 10.0, "width": 1e-17}, {"splitting": 1.0}])
def test_the_estimate_of_a_search_knows_how_cold_its_answer_is(cold):
    """Such a search takes some twenty seconds, and one whose answer coannihilates early less than one."""
    with pytest.raises(ValueError, match="beyond time_limit"):
        relic.solve("m", "gluino", time_limit=3, **cold)
    assert relic.solve("m", "gluino", time_limit=3, splitting=20) > 0
