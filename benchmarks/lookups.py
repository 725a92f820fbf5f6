"""Look-ups, against the authors' method: LinearNDInterpolator on logarithms, called point by point."""

import ctypes
import math
import shutil
import subprocess
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
from scipy.interpolate import LinearNDInterpolator
from timing import Row, best_times

from bsffast import fastXS
from bsffast.basics.textfiles import write_files
from bsffast.export import c
from bsffast.lookup.table_sets import shipped_folder

_BASELINE = "`LinearNDInterpolator`"


def _c_loops(m: np.ndarray, x: np.ndarray) -> dict[str, Callable[[], object]]:
    """The exported C look-up over all points, or nothing without a compiler."""
    if not shutil.which("cc"):
        print("| C look-ups: not run, as there is no C compiler | | | | |")
        return {}
    with tempfile.TemporaryDirectory() as folder:
        write_files(Path(folder), c.render(shipped_folder()))
        sources = [str(Path(__file__).with_name("lookups.c")), "BSFfast.c"]
        subprocess.check_call(
            ["cc", "-O2", "-fPIC", "-shared", "-I.", *sources, "-lm", "-o", "loops.so"], cwd=folder
        )
        library = ctypes.CDLL(f"{folder}/loops.so")
    return {
        "C look-up, QCD-SU, named function": lambda: library.named(m.ctypes, x.ctypes, m.size),
        "C look-up, QCD-SU, general call": lambda: library.general(m.ctypes, x.ctypes, m.size),
    }


def lookups() -> Iterator[Row]:
    """Seconds per point, at random points with T ≥ 1 GeV. The baseline has the authors' 35 × 51 nodes."""
    m, x = (axis.ravel() for axis in np.meshgrid(np.geomspace(1e2, 1e7, 35), np.geomspace(10, 1e6, 51)))
    linear = LinearNDInterpolator(np.log([m, x]).T, np.log(fastXS("QCD-SU", x, m)))
    random = np.random.default_rng(0)
    m = 10 ** random.uniform(2, 7, 100_000)
    x = 10 * (np.minimum(m, 1e6) / 10) ** random.random(m.size)
    points = list(zip(m[:5000].tolist(), x[:5000].tolist(), strict=True))

    scalar = {
        "Scalar look-up, QCD-SU": lambda: [fastXS("QCD-SU", at, mass) for mass, at in points],
        "Scalar look-up, dQCD-S": lambda: [fastXS("dQCD-S", at, mass, 0.05) for mass, at in points],
    }
    bulk = {
        "Array look-up, QCD-SU": lambda: fastXS("QCD-SU", x, m),
        "Array look-up, dQCD-S": lambda: fastXS("dQCD-S", x, m, 0.05),
        **_c_loops(m, x),
    }
    theirs, *ours = best_times(
        lambda: [math.exp(linear(math.log(mass), math.log(at))) for mass, at in points],
        *(scalar | bulk).values(),
        rounds=40,
    )
    for name, seconds in zip(scalar | bulk, ours, strict=True):
        yield Row(
            name, seconds / (len(points) if name in scalar else m.size), _BASELINE, theirs / len(points)
        )
