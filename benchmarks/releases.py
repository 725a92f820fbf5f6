"""Whole calls and the whole workflow, beside the LAPACK floor and beside the latest release."""

import contextlib
import functools
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from pathlib import Path

import numpy as np
from timing import Row, best_times, lapack_floor

from bsffast import relic
from bsffast.compute.workers import _executor

ROOT = Path(__file__).resolve().parent.parent
EARLIER = "a57a5be"  # the latest release
# Each call, and the number of rounds.
_CALLS = {
    "QCD-SU from nothing": ("forget(); bsffast.computeXS('QCD-SU', X, 1e6)", 25),
    "QCD-SU with our best physics": ("forget(); bsffast.computeXS('QCD-SU', X, 1e6, include='all')", 5),
    "QCD-SU, n_max = 300": ("forget(); bsffast.computeXS('QCD-SU', X, 1e6, n_max=300)", 3),
    "QCD-S, no transitions": ("bsffast.computeXS('QCD-S', X, 1e6)", 25),
    "Gluino from nothing": ("forget(); bsffast.computeXS('gluino', X, 1e6)", 5),
    "dQED-S, x = 1e6, tolerance 1e-3": ("bsffast.computeXS('dQED-S', 1e6, 1, tolerance=1e-3)", 3),
    "One superWIMP point": ("bsffast.superwimp.evolve('QCD-SU', 5e6, 1e-17, include='none')", 25),
    "Dark photon at ξ = 100": ("forget(); bsffast.computeXS('dQED-S', X, 1e3, boson_mass=0.5)", 5),
    "The same at ξ = 990": ("forget(); bsffast.computeXS('dQED-S', X, 1e3, boson_mass=0.0505)", 2),
    "The same at ξ = 1e9": ("forget(); bsffast.computeXS('dQED-S', X, 1e3, boson_mass=5e-8)", 2),
}
# Relic densities. Each starts from nothing but compiled kernels.
RELIC_TASKS = {
    "Gluino density": "density('gluino', 4270, m_chi=4200)",
    "Six splittings of a sextet": "solve('splitting', 'fermion-sextet', m_chi=SIX_MASSES)",
    "The gluino's mass": "solve('m', 'gluino', splitting=20)",
    "dQED-F to a tolerance": "density('dQED-F', 2e3, 0.05, tolerance=1e-3)",
    "A hundred points of a scan": "density('QCD-SU', 2e3 + np.arange(100), splitting=20)",
    "Quintuplet density": "density('quintuplet', 13.6e3)",
}
# A name, its splitting and its coupling. Every round has new masses, whose neighbours are known.
_T_CHANNEL = (
    ("S3M_uR", 100, 1),
    ("F3S_uR", 100, 1),
    ("S3M_bR", 10, 3e-7),
    ("S3M_tR", 30, 0.3),
    ("S3D_uR", 5, 1),
    ("S3M_uR", 100, None),
    ("F3S_uR", 100, None),
)


@contextlib.contextmanager
def clone(commit: str) -> Iterator[Path]:
    """A fresh clone of this repository at a commit."""
    with tempfile.TemporaryDirectory() as folder:
        subprocess.check_call(["git", "clone", "--quiet", "--no-checkout", str(ROOT), folder])
        subprocess.check_call(["git", "checkout", "--quiet", commit], cwd=folder)
        yield Path(folder)


class Worker(contextlib.AbstractContextManager["Worker"]):
    """A process of its own, on one thread, that makes one call of the code in `checkout` when called."""

    def __init__(self, checkout: Path, call: str) -> None:
        environment = os.environ | {"PYTHONPATH": str(checkout / "src"), "OPENBLAS_NUM_THREADS": "1"}
        command = [sys.executable, str(Path(__file__).with_name("worker.py")), call]
        self._process = subprocess.Popen(
            command, env=environment, stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0
        )
        self.megabytes = 0.0
        self()  # imports and compilation

    def __call__(self) -> None:
        """Make the call, and wait for it."""
        self._process.stdin.write(b"\n")
        self.megabytes = float(self._process.stdout.readline())

    def __exit__(self, *_: object) -> None:
        self._process.communicate()


def from_nothing(call: str, include: str) -> str:
    """A worker's task: this call with that physics, and with no curve kept from before."""
    return f"forget(); {call.removesuffix(')')}, include='{include}')"


def calls() -> Iterator[Row]:
    """Curves have 51 temperatures."""
    yield from _beside_baselines(_CALLS)


def relic_calls() -> Iterator[Row]:
    """Whole relic densities, with our best physics and with the paper's."""
    yield from _beside_baselines(
        {
            f"{name}, {include}": (from_nothing(f"relic.{call}", include), 3)
            for name, call in RELIC_TASKS.items()
            for include in ("all", "none")
        }
    )


def _beside_each_other(baseline: str, calls: dict[str, str]) -> Iterator[Row]:
    for name, call in calls.items():
        with Worker(ROOT, call) as ours, Worker(ROOT, baseline) as plain:
            seconds, theirs = best_times(ours, plain, rounds=10)
        yield Row(name, seconds, "without", theirs)


def several_species() -> Iterator[Row]:
    """Ten points of three mediators in chemical equilibrium, beside one."""
    call = "relic.density('{}', np.random.uniform(1020, 1100, 10), m_chi=1000, yukawa={})".format
    for one, three, yukawa in (("QCD-SU", "QCD-SU+QCD-SD+QCD-SU", None), ("S3M_uR", "S3M_uR+cR+tR", 1)):
        yield from _beside_each_other(call(one, yukawa), {three: call(three, yukawa)})


def cosmologies() -> Iterator[Row]:
    """Ten points in each history, every one with other numbers, beside the standard one."""
    call = "relic.density('dQED-S', 2e3 * (near := np.random.uniform(1, 1.1, 10)), 0.05, {})".format
    histories = {
        "asymmetry": 2e-13,
        "dark_temperature_ratio": 0.5,
        "reheating_temperature": 30,
        "kinetic_decoupling": 0.01,
    }
    calls = {name: call(f"{name}={value} * near") for name, value in histories.items()}
    yield from _beside_each_other(call(""), calls)


def t_channel() -> Iterator[Row]:
    """Ten points of a t-channel name, and their doubts."""
    masses = "np.random.uniform(1100, 1200, 10)"
    yield from _beside_baselines(
        {
            f"Ten points of {name}, Δm = {splitting}, λ = {yukawa}": (
                f"relic.density('{name}', {masses}, splitting={splitting}, yukawa={yukawa}, include='all')",
                15,
            )
            for name, splitting, yukawa in _T_CHANNEL
        }
    )


def _beside_baselines(tasks: dict[str, tuple[str, int]]) -> Iterator[Row]:
    floor = lapack_floor()
    with clone(EARLIER) as earlier:
        for name, (call, rounds) in tasks.items():
            with Worker(ROOT, call) as ours, Worker(earlier, call) as released:
                baselines = {"LAPACK floor": floor, EARLIER: released}
                seconds, *others = best_times(ours, *baselines.values(), rounds=rounds)
            for label, theirs in zip(baselines, others, strict=True):
                yield Row(f"{name} ({ours.megabytes:.0f} MB)", seconds, label, theirs)


def processes() -> Iterator[Row]:
    """A whole process of the command line, with an empty and a full kernel cache."""
    command = [sys.executable, "-m", "bsffast", "relic", "QCD-SD", "--m", "910", "--m-chi", "900"]
    command += ["--include", "all"]

    def process(checkout: Path, fresh_cache: bool) -> Callable[[], object]:
        def run() -> None:
            with tempfile.TemporaryDirectory() as cache:
                settings = {"PYTHONPATH": str(checkout / "src")} | (
                    {"NUMBA_CACHE_DIR": cache} if fresh_cache else {}
                )
                subprocess.run(command, env=os.environ | settings, check=True, capture_output=True)

        return run

    with clone(EARLIER) as earlier:
        for fresh_cache in (True, False):
            ours, floor, theirs = best_times(
                process(ROOT, fresh_cache), lapack_floor(), process(earlier, fresh_cache), rounds=8
            )
            name = f"`bsffast relic`, {'no' if fresh_cache else 'with a'} kernel cache"
            yield Row(name, ours, "LAPACK floor", floor)
            yield Row(name, ours, EARLIER, theirs)


def two_workers() -> Iterator[Row]:
    """A scan of ten seconds. Two processes that run already, and never talk, show what the machine allows."""

    def scan(workers: int) -> None:
        masses = np.linspace(1010, 1100, 7000)
        relic.density("QCD-SU", masses, m_chi=1000, workers=workers, progress=False)
        _executor.cache_clear()

    half = "relic.density('QCD-SU', np.linspace(1010, 1100, 3500), m_chi=1000, progress=False)"
    with Worker(ROOT, half) as first, Worker(ROOT, half) as second, ThreadPoolExecutor(2) as threads:

        def apart() -> None:
            wait([threads.submit(first), threads.submit(second)])

        two, one, ideal = best_times(functools.partial(scan, 2), functools.partial(scan, 1), apart, rounds=6)
    yield Row("7000 points on two workers, their start included", two, "one worker", one)
    yield Row("The same in two processes that run already", ideal, "one worker", one)


def workflow() -> Iterator[Row]:
    """The default target on two cores, in fresh clones with no compiled kernels, back to back."""

    def run(commit: str) -> None:
        with clone(commit) as checkout:
            environment = os.environ | {"PYTHONPATH": str(checkout / "src")}
            environment.pop("NUMBA_CACHE_DIR", None)
            command = [sys.executable, "-m", "snakemake", "--cores", "2"]
            subprocess.run(command, cwd=checkout, env=environment, check=True, capture_output=True)

    ours, theirs = best_times(functools.partial(run, "HEAD"), functools.partial(run, EARLIER), rounds=3)
    yield Row("The default target", ours, EARLIER, theirs)
