"""What our best physics costs: in floors where it is dearest, and beside the paper's in every public call."""

import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
from releases import ROOT, Worker, from_nothing
from timing import Row, best_times, lapack_floor

_SEED = 20270102
_USUAL_SCAN = 20
_FIFTY = "np.linspace(1e3, 1e4, 50), np.geomspace(0.04, 0.15, 50)[7 * np.arange(50) % 50]"
# Each call, and the number of rounds. It starts from nothing but compiled kernels and shipped tables.
_DEAREST = {
    "bsffast.computeXS('QCD-SU', X, 1e6)": 5,
    "bsffast.computeXS('gluino', X, 1e6)": 2,
    "bsffast.computeXS('fermion-sextet', X, 1e6)": 2,
    "relic.density('scalar-sextet', 6000, splitting=50)": 5,
    "relic.density('gluino', 6000, splitting=100)": 5,
    "relic.density('dQED-F', 4100, 0.07)": 9,
    f"relic.density('dQED-F', {_FIFTY})": 5,
    "relic.solve('alpha', 'dQED-F', m=4100)": 9,
    "relic.uncertainty('gluino', 3000, m_chi=2800)": 3,
    "relic.uncertainty('scalar-octet', 3000, m_chi=2800)": 3,
    "relic.solve('m', 'gluino', splitting=1)": 1,
    "relic.density('QCD-SU', 2e3 + np.arange(1000), splitting=20)": 3,
}


def dearest() -> Iterator[Row]:
    """The calls in which our best physics has the most to do."""
    floor = lapack_floor()
    for call, rounds in _DEAREST.items():
        with (
            Worker(ROOT, from_nothing(call, "all")) as best,
            Worker(ROOT, from_nothing(call, "none")) as papers,
        ):
            seconds, *others = best_times(best, floor, papers, rounds=rounds)
        for label, theirs in zip(("LAPACK floor", "the paper's physics"), others, strict=True):
            yield Row(f"`{call}` ({best.megabytes:.0f} MB)", seconds, label, theirs)


def _python_calls(random: np.random.Generator, count: int) -> Iterator[str]:
    """Each with a model and a range of masses of its own."""

    def drawn() -> tuple[str, str]:
        model = random.choice(
            ["QCD-SD", "QCD-FU", "gluino", "scalar-octet", "scalar-sextet", "dQED-F", "dQCD-S"]
        )
        lightest = round(random.uniform(800, 3000))
        return f"'{model}'", f"np.linspace({lightest}, {2 * lightest}, {count})"

    for call in ("computeXS", "annihilationXS", "caveats", "uncertainty", "vacuumXS"):
        model, masses = drawn()
        second = (
            f"np.geomspace(0.01, 0.3, {count})" if call == "vacuumXS" else f"np.geomspace(20, 1e3, {count})"
        )
        yield f"bsffast.{call}({model}, {second}, {masses}[0])"
    for call in ("density", "summary", "uncertainty"):
        model, masses = drawn()
        yield f"relic.{call}({model}, {masses}, splitting=30)"
    model, masses = drawn()
    yield f"relic.solve('splitting', {model}, m_chi={masses}, errors='nan')"
    family = random.choice(["S3M_uR", "F3S_dR", "F3C_bR"])
    yield f"relic.density('{family}', {drawn()[1]}, splitting=30, yukawa=1)"
    if count == 1:
        for call in ("bsffast.bound_states({}, 100, {}[0])", "relic.evolve({}, {}[0], splitting=30)"):
            yield call.format(*drawn())
        yield "bsffast.tabulate({0}, m=({1}[0], 2 * {1}[0]), x=(10, 100))".format(*drawn())
        yield f"bsffast.superwimp.evolve('QCD-SD', 1e3 * {drawn()[1]}[0], 1e-16)"


def _shell(arguments: list[str], include: str) -> None:
    command = [sys.executable, "-m", "bsffast", *arguments, "--include", include]
    subprocess.run(command, check=True, capture_output=True, env=os.environ | {"OPENBLAS_NUM_THREADS": "1"})


def _workflow_scan(scan: dict[str, object], include: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        config = Path(folder, "scan.json")
        config.write_text(json.dumps({"scans": {"drawn": scan | {"options": {"include": include}}}}))
        command = [sys.executable, "-m", "snakemake", "scans", "--cores", "1", "--configfile", str(config)]
        command += ["--snakefile", str(ROOT / "Snakefile"), "--directory", folder]
        subprocess.run(command, check=True, capture_output=True)


def every_call() -> Iterator[Row]:
    """At one point and at ten times a usual scan, with seeded models and masses."""
    random, baseline = np.random.default_rng(_SEED), "the paper's physics"
    for count in (1, 10 * _USUAL_SCAN):
        for call in _python_calls(random, count):
            with (
                Worker(ROOT, from_nothing(call, "all")) as best,
                Worker(ROOT, from_nothing(call, "none")) as papers,
            ):
                seconds, theirs = best_times(best, papers, rounds=1)
            yield Row(f"`{call}` ({best.megabytes:.0f} MB)", seconds, baseline, theirs)

        model, lightest = (
            str(random.choice(["scalar-octet", "fermion-sextet"])),
            round(random.uniform(800, 3000)),
        )
        masses = f"{lightest}:{2 * lightest}:{count}" if count > 1 else str(lightest)
        arguments = ["relic", model, "--m", masses, "--splitting", "30"]
        grid = {"m": np.linspace(lightest, 2 * lightest, count).tolist(), "splitting": [30]}
        for name, task in {
            f"`bsffast {' '.join(arguments)}`": partial(_shell, arguments),
            "The same as a scan of the workflow": partial(_workflow_scan, {"model": model, "grid": grid}),
        }.items():
            seconds, theirs = best_times(partial(task, "all"), partial(task, "none"), rounds=1)
            yield Row(name, seconds, baseline, theirs)
