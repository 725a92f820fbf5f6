"""Scans and clusters: other processes, threads, and a kernel cache in any state."""

import os
import pickle
import shutil
import sys
from concurrent.futures import ThreadPoolExecutor

import joblib
import matplotlib
import numpy as np
import pytest
from filelock import FileLock
from papers_physics import relic
from support import ROOT, assert_close, complaints, heard, ignoring_validity, python, run
from threadpoolctl import threadpool_info, threadpool_limits

import BSFfast
import bsffast
from bsffast import Model, computeXS
from bsffast.compute import cost

DARK = Model(
    colours=2, coupling=bsffast.dark_running(colours=2, flavours=1, alpha=0.1, scale=1e3, ir_scale=10)
)


def every_call(m):
    tables = bsffast.tabulate("dQCD-S", x=(10, 100), n_max=5)
    states = bsffast.bound_states("gluino", 100, m, n_max=5)
    bsffast.plot_bound_states(states)
    return [
        BSFfast.fastXS("QCD-SU", 200, m),
        bsffast.caveats(DARK, 20, m) + 1,
        computeXS("QCD-SU", np.geomspace(10, 1e3, 9), m, n_max=20, progress=True).sum(),
        computeXS(DARK, 20, m, tolerance=1e-2),
        states["contribution"].sum(),
        bsffast.annihilationXS("gluino", 20, m),
        bsffast.uncertainty("QCD-S", 20, m, n_max=20)["high"][0],
        tables.fastXS("dQCD-S", 30, m),
        relic.density("scalar-octet", m, splitting=m / 20, n_max=5),
        bsffast.superwimp.dark_matter_mass("QCD-SU", m, 1e-14),
    ]


def test_threads_agree_and_leave_the_process_as_it_was():
    masses = [5e3, 6e3, 7e3, 8e3]
    expected, style = [every_call(m) for m in masses], dict(matplotlib.rcParams)
    with threadpool_limits(2):
        before = threadpool_info()
        with ThreadPoolExecutor(4) as pool:
            assert_close(list(pool.map(every_call, masses)), expected, 1e-12)
        assert threadpool_info() == before
    assert dict(matplotlib.rcParams) == style


def test_spawned_workers_agree_and_no_start_method_is_fixed(tmp_path):
    (tmp_path / "scan.py").write_text(
        f"import sys; sys.path[:0] = {[str(ROOT / 'tests' / each) for each in ('helpers', 'compute')]}\n"
        "import multiprocessing, threading, warnings, numpy, matplotlib.figure\n"
        "import pandas, scipy.optimize, numba\n"
        "from test_processes import every_call\n"
        "if __name__ == '__main__':\n"
        "    state = lambda: (numpy.geterr(), threading.active_count(), numpy.random.get_state()[2])\n"
        "    before, here = state(), every_call(5e3)\n"
        "    assert state() == before\n"
        "    multiprocessing.set_start_method('spawn')\n"
        "    with multiprocessing.Pool(1) as pool:\n"
        "        numpy.testing.assert_allclose(pool.apply(every_call, [5e3]), here, rtol=1e-12)\n"
    )
    run(sys.executable, tmp_path / "scan.py", timeout=900)


def test_joblib_takes_the_module_with_its_settings(monkeypatch):
    module, tables = BSFfast, bsffast.load_tables(ROOT / "tests/stored/format1/tables")

    def values(x):
        running = module.fastXS("dQED-S", x, 1e3, lambda q: 10 / q)
        return running, module.fastXS("QCD-SU", 5 * x, 1e3), tables.fastXS("dQCD-S", x, 1)

    with joblib.Parallel(2) as parallel:
        for scale, scheme in ((8, "plateau"), (2, "cutoff")):
            monkeypatch.setattr(BSFfast, "C_POT_SCALE", scale)
            monkeypatch.setattr(BSFfast, "DEFAULT_SCHEME", scheme)
            assert parallel(joblib.delayed(values)(200) for _ in range(3)) == [values(200)] * 3


@ignoring_validity
def test_results_and_warnings_pickle():
    history = pickle.loads(pickle.dumps(relic.evolve("dQED-F", 1e3, 0.05)))
    assert (
        history.omega_h2 > 0
        and pickle.loads(pickle.dumps(bsffast.Caveat.TRUNCATED)) is bsffast.Caveat.TRUNCATED
    )


KERNEL = "from bsffast.boltzmann.compiled import advance_yields as k; print(k.signatures != [])"


@pytest.fixture(scope="module")
def filled_cache(tmp_path_factory):
    folder = tmp_path_factory.mktemp("cache")
    python(KERNEL, env=os.environ | {"NUMBA_CACHE_DIR": str(folder)})
    return folder


def compiled(cache, before=""):
    done = python(
        before + KERNEL,
        env=os.environ | {"NUMBA_CACHE_DIR": str(cache), "NUMBA_DEBUG_CACHE": "1", "PYTHONWARNINGS": "error"},
        timeout=900,
    )
    assert done.stdout.endswith("True\n")
    return done


@pytest.mark.parametrize(
    ("pattern", "damage"),
    [
        ("*.nbi", lambda data: b""),
        ("*.nbc", lambda data: data[:999]),
        ("*.nbc", lambda data: data[:900] + bytes(900) + data[1800:]),
    ],
)
def test_a_damaged_cache_costs_one_compile(filled_cache, tmp_path, pattern, damage):
    cache = shutil.copytree(filled_cache, tmp_path / "cache")
    (path,) = cache.rglob(f"*advance_yields{pattern}")
    path.write_bytes(damage(path.read_bytes()))
    assert "data saved" in compiled(cache).stdout and "data loaded" in compiled(cache).stdout


def test_cached_kernels_run_without_the_compiler_which_still_works_afterwards():
    """Numba's compiler and SciPy take several times longer to import than a curve takes."""
    curve = "import bsffast; bsffast.computeXS('QCD-SU', [10, 30, 100, 300, 1e3, 1e5], 1e6, n_max=20)\n"
    python(curve)
    slow = {"numba.np.arraymath", "scipy.linalg", "scipy.special"}
    checks = f"import sys; assert not {slow} & set(sys.modules)\n"
    checks += "import numba, numpy; assert numba.njit(lambda a: a.sum())(numpy.ones(3)) == 3"
    python(curve + checks)


def test_a_full_disk_costs_a_compile(tmp_path):
    full = "import resource, signal; signal.signal(signal.SIGXFSZ, signal.SIG_IGN); "
    full += "resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000)); "
    full += "import sys; sys.dont_write_bytecode = True; "
    assert "NUMBA_CACHE_DIR" in compiled(tmp_path, full).stderr
    assert not complaints(compiled(tmp_path))


def test_a_lock_that_is_never_released_costs_a_compile(filled_cache):
    (record,) = filled_cache.rglob("*advance_yields.sha256")
    with FileLock(record.with_suffix(".lock")):
        impatient = "from bsffast.kernels import cache; cache._LOCK_PATIENCE = 0.2; "
        assert "could not be acquired" in compiled(filled_cache, impatient).stderr


@pytest.mark.parametrize(
    ("variables", "prelude"),
    [
        ({"NUMBA_DISABLE_JIT": "1"}, ""),
        ({"NUMBA_CPU_NAME": "generic", "NUMBA_CPU_FEATURES": ""}, ""),
        ({}, "from bsffast.kernels import lanes; lanes.HAS_WIDE_REGISTERS = True; "),
    ],
    ids=["interpreted", "generic", "wide"],
)
def test_other_ways_to_run_the_kernels_agree(tmp_path, variables, prelude):
    """The loops for narrow and for wide registers are both run, whichever this processor has."""
    code = (
        "[*b.computeXS('QCD-SU', [10, 30, 100, 300, 1e3], 1e5, n_max=17),"
        " b.computeXS('gluino', 300, 1e5, n_max=18),"
        " b.superwimp.dark_matter_mass(None, 1e4, 1e-14)]"
    )
    environment = os.environ | variables | {"NUMBA_CACHE_DIR": str(tmp_path)}
    done = python(f"{prelude}import bsffast as b; print(*{code})", env=environment)
    assert_close(np.array(done.stdout.split(), float), eval(code, {"b": bsffast}), 1e-9)
    assert not complaints(done)


@pytest.mark.parametrize(
    "call",
    [
        lambda: computeXS("QCD-SU", np.geomspace(1, 1e6, 10**7), 1e6),
        lambda: computeXS("dQED-S", np.geomspace(1, 1e6, 200), 1, n_max=1000),
        lambda: computeXS("dQED-S", 100, np.geomspace(1, 1e6, 10**6)),
        lambda: computeXS("gluino", np.geomspace(1e7, 1e8, 100), 1e9, tolerance=1e-4),
        lambda: bsffast.uncertainty("gluino", np.geomspace(10, 1e5, 100), 1e6, n_max=500),
        lambda: bsffast.bound_states("gluino", 100, 1e6, n_max=1000, time_limit=10),
    ],
)
def test_an_endless_job_is_refused_before_it_starts(call):
    with pytest.raises(ValueError, match=r"would take about .* beyond time_limit"):
        call()


def test_a_long_job_says_so_at_its_start(monkeypatch):
    with pytest.raises(
        bsffast.LongJobWarning, match=r"will take about [0-9]+ minutes"
    ):  # warnings are errors here
        computeXS("dQED-S", np.geomspace(1, 1e6, 20), 1, n_max=1000)
    monkeypatch.setattr(cost, "LONG_JOB", 0.0)
    assert [w.category for w in heard(computeXS, "dQED-S", 100, 1, time_limit=None)] == [
        bsffast.LongJobWarning
    ]


def test_blas_gets_its_threads_back_when_the_first_caller_is_not_the_last():
    """threadpoolctl obeys only the thread that set a limit, for as long as that thread lives."""
    code = """
from concurrent.futures import ThreadPoolExecutor
from threadpoolctl import threadpool_info
from bsffast.kernels.threads import one_blas_thread
counts = lambda: {pool["num_threads"] for pool in threadpool_info()}
before, first, last = counts(), one_blas_thread(), one_blas_thread()
with ThreadPoolExecutor(1) as one, ThreadPoolExecutor(1) as other:
    for _ in range(2):
        one.submit(first.__enter__).result()
        other.submit(last.__enter__).result()
        one.submit(first.__exit__, None, None, None).result()
        assert counts() == {1}
        other.submit(last.__exit__, None, None, None).result()
        assert counts() == before, counts()
        first, last = one_blas_thread(), one_blas_thread()
"""
    python(code, env=os.environ | {"OPENBLAS_NUM_THREADS": "2"})


def test_a_child_process_with_workers_ends_at_once(tmp_path):
    """Idle workers stay for a minute, for which it must not wait."""
    (script := tmp_path / "child.py").write_text(
        "import multiprocessing\n"
        "from bsffast.compute.workers import spread, start_workers\n"
        "def work(done):\n"
        "    start_workers(2)\n"
        "    list(spread(abs, range(50), 2))\n"
        "    done.set()\n"
        "if __name__ == '__main__':\n"
        "    done = multiprocessing.Event()\n"
        "    (child := multiprocessing.Process(target=work, args=(done,))).start()\n"
        "    assert done.wait(100)\n"
        "    child.join(40)\n"
        "    print(child.exitcode)\n"
    )
    assert run(sys.executable, script).stdout == "0\n"


def test_a_scan_that_is_terminated_prints_the_rows_that_it_has():
    code = (
        "import os, signal, sys; from bsffast.cli import main; from bsffast.relic import scan\n"
        "solve = scan.history_of\n"
        "def until_the_third(point, *more, **named):\n"
        "    if point.m == 3000: os.kill(os.getpid(), signal.SIGTERM)\n"
        "    return solve(point, *more, **named)\n"
        "scan.history_of = until_the_third\n"
        "sys.exit(main('relic dQED-S --m 1000,2000,3000,4000 --include none --format csv'.split()))"
    )
    done = python(code, check=False)
    rows = [line.split(",") for line in done.stdout.splitlines()[1:]]
    assert done.returncode == 143 and [float(row[0]) for row in rows[:2]] == [1000, 2000]
    assert_close(float(rows[1][1]), relic.density("dQED-S", 2000), 1e-5)
