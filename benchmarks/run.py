"""Prints each measurement beside its baseline, on one thread.  Usage: python benchmarks/run.py [GROUP ...]"""

import argparse
import os
import warnings

from best_physics import dearest, every_call
from estimates import estimates
from large_scan import large_scan
from lookups import lookups
from micromegas import relic_point
from releases import (
    calls,
    cosmologies,
    processes,
    relic_calls,
    several_species,
    t_channel,
    two_workers,
    workflow,
)
from stages import computation, dipoles, validity
from timing import print_row

from bsffast import ValidityWarning
from bsffast.kernels.threads import one_blas_thread

GROUPS = {
    group.__name__: group
    for group in (
        calls,
        relic_calls,
        dearest,
        every_call,
        t_channel,
        several_species,
        cosmologies,
        processes,
        two_workers,
        estimates,
        workflow,
        large_scan,
        computation,
        validity,
        dipoles,
        lookups,
        relic_point,
    )
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "groups", nargs="*", help=f"of {', '.join(GROUPS)}; by default all, in about 40 minutes"
    )
    chosen = parser.parse_args().groups or GROUPS
    if unknown := set(chosen) - set(GROUPS):
        parser.error(f"no such group: {', '.join(unknown)}")
    warnings.simplefilter("ignore", ValidityWarning)
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed package has its byte code
    print("| Task | Ours | Baseline | Its time | Ratio |\n| --- | --- | --- | --- | --- |")
    with one_blas_thread():
        for name in chosen:
            for row in GROUPS[name]():
                print_row(row)
