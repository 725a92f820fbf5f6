"""Whole calls and the whole workflow, beside the LAPACK floor and beside an earlier commit."""

import contextlib
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from timing import Row, best_times, lapack_floor

ROOT = Path(__file__).resolve().parent.parent
EARLIER = "ea83abf"
_SUPERWIMP = "bsffast.superwimp.evolve('QCD-SU', 5e6, 1e-17)"
# Each call, the earlier commit's nearest one if it has any, and the number of rounds.
_CALLS = {
    "QCD-SU from nothing": (su := "forget(); bsffast.computeXS('QCD-SU', X, 1e6)", su, 25),
    "QCD-SU, n_max = 300": (large := "forget(); bsffast.computeXS('QCD-SU', X, 1e6, n_max=300)", large, 3),
    "QCD-S, no transitions": (plain := "bsffast.computeXS('QCD-S', X, 1e6)", plain, 25),
    "Gluino from nothing": ("forget(); bsffast.computeXS('gluino', X, 1e6)", None, 5),
    "dQED-S, x = 1e6, tolerance 1e-3": ("bsffast.computeXS('dQED-S', 1e6, 1, tolerance=1e-3)", None, 3),
    "One superWIMP point": (_SUPERWIMP, _SUPERWIMP, 25),
    "One coannihilation point": (
        "from bsffast import relic; relic.density('QCD-SU', 2e3, splitting=20)",
        _SUPERWIMP,
        25,
    ),
}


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


def calls() -> Iterator[Row]:
    """Curves have 51 temperatures at m = 1e6 GeV."""
    floor = lapack_floor()
    with clone(EARLIER) as earlier:
        for name, (call, earlier_call, rounds) in _CALLS.items():
            with contextlib.ExitStack() as stack:
                ours = stack.enter_context(Worker(ROOT, call))
                baselines = {} if "point" in name else {"LAPACK floor": floor}
                if earlier_call:
                    label = EARLIER if earlier_call == call else f"a superWIMP point at {EARLIER}"
                    baselines[label] = stack.enter_context(Worker(earlier, earlier_call))
                seconds, *others = best_times(ours, *baselines.values(), rounds=rounds)
            for label, theirs in zip(baselines, others, strict=True):
                yield Row(f"{name} ({ours.megabytes:.0f} MB)", seconds, label, theirs)


def workflow() -> Iterator[Row]:
    """The default target on two cores, in fresh clones with no compiled kernels, back to back."""
    seconds = []
    for commit in ("HEAD", EARLIER):
        with clone(commit) as checkout:
            environment = os.environ | {"PYTHONPATH": str(checkout / "src")}
            environment.pop("NUMBA_CACHE_DIR", None)
            command = [sys.executable, "-m", "snakemake", "--cores", "2"]
            seconds += best_times(
                lambda c=command, at=checkout, env=environment: subprocess.run(
                    c, cwd=at, env=env, check=True, capture_output=True
                ),
                rounds=1,
            )
    yield Row("The default target", seconds[0], EARLIER, seconds[1])
