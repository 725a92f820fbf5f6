"""Prints each stage beside its baseline, on one thread.  Usage: python benchmarks/run.py [--quick]"""

import argparse
import warnings

from lookups import lookups
from stages import computation, dipoles, largest
from timing import print_row

from bsffast import ValidityWarning
from bsffast.kernels.cache import one_blas_thread

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="leave out n_max = 1000, which takes a minute")
    groups = [dipoles, computation, lookups, *([] if parser.parse_args().quick else [largest])]
    warnings.simplefilter("ignore", ValidityWarning)
    print("| Task | Ours | Baseline | Its time | Ratio |\n| --- | --- | --- | --- | --- |")
    with one_blas_thread():
        for group in groups:
            for row in group():
                print_row(row)
