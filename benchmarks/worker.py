"""Runs one public call each time that a line arrives, under whichever release of bsffast is on the path.

Usage: python worker.py EXPRESSION.  It answers each line with its peak memory in MB.
"""

import resource
import sys
import warnings
from pathlib import Path

import numpy as np

import bsffast.relic
import bsffast.superwimp


def forget() -> None:
    """Drop every coupling and curve that a call may keep for the next. Tables and kernels stay."""
    for name, module in list(sys.modules.items()):
        if name.startswith("bsffast.") and name.endswith(
            (
                ".running",
                ".channels",
                ".on_demand",
                ".computed",
                ".store",
                ".couplings",
                ".beta_functions",
                ".sommerfeld",
                ".spectra",
                ".radial",
                ".potentials",
                ".numerical_spectrum",
                ".bound_states",
                ".long_distance",
                ".missing_levels",
                ".abelian",
            )
        ):
            for member in vars(module).values():
                getattr(member, "cache_clear", lambda: None)()


def peak_megabytes() -> float:
    """Of this process alone. Linux lets `ru_maxrss` inherit the peak of the parent."""
    if sys.platform == "darwin":
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6
    status = dict(line.split(":", 1) for line in Path("/proc/self/status").read_text().splitlines())
    return int(status["VmHWM"].split()[0]) * 1024 / 1e6


NAMES = {"bsffast": bsffast, "relic": bsffast.relic, "np": np, "forget": forget}
NAMES |= {"X": np.geomspace(10, 1e6, 51), "SIX_MASSES": np.geomspace(1100, 6000, 6)}

if __name__ == "__main__":
    warnings.simplefilter("ignore", bsffast.ValidityWarning)
    task = compile(sys.argv[1], "task", "exec")
    for _ in sys.stdin:
        exec(task, NAMES)
        print(peak_megabytes(), flush=True)
