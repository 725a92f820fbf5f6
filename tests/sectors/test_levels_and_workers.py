"""The choice of levels, several workers, and progress. Times are measured in benchmarks/."""

import contextlib
import gc
import math
import os
import signal
import tempfile
from concurrent.futures import Future
from unittest import mock

import joblib
import numpy as np
import pytest
from papers_physics import relic
from support import assert_close, complaints, heard, ignoring_inclusions, ignoring_validity, python

import bsffast
from bsffast import Model
from bsffast.compute import cross_section, progress, store, summation, workers
from bsffast.compute.workers import spread
from bsffast.sectors.bound_states import BoundStates
from bsffast.sectors.sources.more_levels import LevelRange
from bsffast.theory.theory import Summation
from bsffast.workflow.checks.chosen_levels import compared

pytestmark = pytest.mark.xdist_group("workers")


@ignoring_validity
def test_only_the_levels_and_temperatures_that_matter_are_computed(monkeypatch):
    computed, summed = [], store.curve_sum
    monkeypatch.setattr(
        store, "curve_sum", lambda *given, **more: computed.append(given[1:3]) or summed(*given, **more)
    )
    store._stored_curve.cache_clear()
    relic.density("gluino", 4270, m_chi=4200)
    assert max(levels.highest_n for levels, _ in computed) <= 48
    assert all(x[0] > 5 and x[-1] < 3e3 for levels, x in computed if levels.highest_n > 12)


@ignoring_validity
def test_the_chosen_levels_give_the_full_sum():
    assert compared("test", 3)["error"].abs().max() < 1e-3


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
    assert said_shared == said_alone and said_alone[0].count("\n") > 1 and np.isnan(alone).any()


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


@ignoring_inclusions
def test_our_workers_leave_those_of_joblib_alone():
    relic.density("QCD-SU", [1020, 1030], m_chi=1000, workers=2)
    assert joblib.Parallel(2)(joblib.delayed(abs)(-number) for number in (1, 2)) == [1, 2]


def test_a_program_that_used_workers_ends_quietly():
    work = "from bsffast.compute import workers; list(workers.spread(abs, [1, 2, 3], 2))"
    # A module that something still refers to is dismantled late, after multiprocessing.
    assert complaints(python(f"{work}; import sys; sys.kept = workers")) == []


def test_the_task_of_a_worker_that_dies_is_done_again():
    ours = os.getpid()
    assert dict(spread(lambda _: os.getpid() == ours or os._exit(1), [1, 2], 2)) == {1: True, 2: True}
    assert dict(spread(abs, [-1, -2], 2)) == {-1: 1, -2: 2}


@ignoring_inclusions
def test_a_worker_that_is_killed_while_idle_costs_nothing():
    worker = dict(spread(lambda _: os.getpid(), [0, 1], 2))[1]
    assert worker != os.getpid()
    os.kill(worker, signal.SIGKILL)
    masses = np.linspace(1010, 1030, 201)
    assert_close(*(relic.density("QCD-SU", masses, m_chi=1000, workers=count) for count in (2, 1)), 1e-9)


def test_inside_a_pool_one_process_does_the_work():
    code = """
import multiprocessing
from bsffast import relic
def scan(workers):
    return relic.density("QCD-SU", [1020, 1030], m_chi=1000, workers=workers).round(9).tolist()
with multiprocessing.get_context("fork").Pool(1) as pool:
    assert pool.map(scan, [2, -1]) == [scan(1)] * 2
"""
    python(code)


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
@ignoring_inclusions
def test_a_single_point_shows_progress(monkeypatch, capsys, call):
    monkeypatch.setattr(progress, "_DELAY", 0)
    call("QCD-SU", 1020, m_chi=1000, progress=False)
    assert not capsys.readouterr().err
    call("QCD-SU", 1020, m_chi=1000)
    assert "100%" in capsys.readouterr().err


def test_the_bar_is_not_full_while_a_tolerance_needs_further_rungs(monkeypatch):
    reported, at_each_rung, sums = [], [], summation.sums_by_cutoff
    bar = contextlib.nullcontext(progress.Progress(reported.append))
    monkeypatch.setattr(cross_section, "progress_bar", lambda *_: bar)
    monkeypatch.setattr(summation, "curve_seconds", lambda *_: 1e-3)  # far too short
    monkeypatch.setattr(
        summation,
        "sums_by_cutoff",
        lambda *given, **more: at_each_rung.append(sum(reported)) or sums(*given, **more),
    )
    bsffast.computeXS("dQED-S", 1e5, 1, tolerance=1e-3)
    assert len(at_each_rung) >= 5 and max(at_each_rung) < 0.8
    assert sum(reported) == pytest.approx(1)


def test_a_point_on_the_papers_tables_waits_for_no_compiler():
    code = "import sys; from bsffast import relic; from bsffast.compute import progress; "
    code += "progress._DELAY = 1e6; relic.density('QCD-SD', 910, m_chi=900, include='none'); "
    code += "print(*sys.modules)"
    assert not {"numba", "scipy", "pandas", "tqdm"} & set(python(code).stdout.split())


@ignoring_validity
def test_more_levels_are_not_scaled_by_a_table_beyond_its_range():
    """Its power law goes on rising there, while the sum of its few levels collapses."""
    physics = {"alpha": "plateau", "include": "static_potential"}
    tables = bsffast.tabulate(
        "QCD-S", name="few", m=(900, 1100), x=(10, 100), n_max=2, progress=False, **physics
    )
    theory, x = tables._set.named_theory("few"), np.array([50, 1e3, 3e3])
    ranges = tuple(LevelRange(Summation(n_max), 0.0, math.inf) for n_max in (2, 4))
    found, _ = BoundStates(theory, 1e3, tables, ranges=ranges).at(x)
    assert_close(found, bsffast.computeXS("QCD-S", x, 1e3, n_max=4, **physics), 0.02)
