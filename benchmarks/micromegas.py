"""A relic density, beside micrOMEGAs' darkOmega, where $BSFFAST_MICROMEGAS names a built copy."""

import os
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from timing import Row, best_times

from bsffast import relic
from bsffast.basics.textfiles import write_files
from bsffast.export import micromegas
from bsffast.lookup.table_sets import shipped_folder


def relic_point() -> Iterator[Row]:
    """A scalar triplet of 1020 GeV, 20 GeV above its partner, in the project S3M."""
    if not (folder := os.environ.get("BSFFAST_MICROMEGAS")):
        print("| micrOMEGAs: not run, as BSFFAST_MICROMEGAS is not set | | | | |")
        return
    with tempfile.TemporaryDirectory(dir=folder) as project:
        shutil.copytree(Path(folder, "S3M"), project, dirs_exist_ok=True, symlinks=True)
        shutil.copy(Path(__file__).with_name("dark_omega.c"), project)
        write_files(Path(project, "lib"), micromegas.render(shipped_folder()))
        subprocess.run(
            [shutil.which("make"), "main=dark_omega.c"], cwd=project, check=True, capture_output=True
        )
        printed = subprocess.check_output([f"{project}/dark_omega"], cwd=project)
    alone, with_bound_states = map(float, printed.split()[-2:])
    (ours,) = best_times(lambda: relic.density("QCD-SU", 1020, m_chi=1000), rounds=25)
    yield Row("`relic.density`", ours, "micrOMEGAs' `darkOmega`", alone)
    yield Row("`BSFfast_darkOmega`", with_bound_states, "micrOMEGAs' `darkOmega`", alone)
    for name in ("S3M_uR", "F3S_uR"):
        for yukawa in (1.0, 3e-7):
            masses = iter(np.linspace(1020, 1021, 26))  # each is new, and their neighbours are known

            def point(name: str = name, yukawa: float = yukawa, masses: Iterator[float] = masses) -> None:
                relic.density(name, next(masses), m_chi=1000, yukawa=yukawa)

            point()
            yield Row(
                f"`relic.density`, {name}, λ = {yukawa:g}",
                *best_times(point, rounds=25),
                "micrOMEGAs' `darkOmega`",
                alone,
            )
