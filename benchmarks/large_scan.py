"""A scan on the workflow, beside one of a tenth as many points."""

import json
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from releases import ROOT
from timing import Row, best_times


def large_scan() -> Iterator[Row]:
    """QCD-SU over mass and splitting on two cores. The memory is that of the largest job."""
    megabytes = {}

    def run(masses: int) -> None:
        grid = {"m": {"min": 400, "max": 3000, "count": masses}}
        grid["splitting"] = {"min": 2, "max": 50, "count": 100}
        with tempfile.TemporaryDirectory() as folder:
            config = Path(folder, "scan.json")
            config.write_text(json.dumps({"scans": {"plane": {"model": "QCD-SU", "grid": grid}}}))
            command = [
                sys.executable,
                "-m",
                "snakemake",
                "scans",
                "--cores",
                "2",
                "--configfile",
                str(config),
            ]
            command += ["--snakefile", str(ROOT / "Snakefile"), "--directory", folder]
            subprocess.run(command, check=True, capture_output=True)
            rules = json.loads(Path(folder, "results/provenance.json").read_text())["rules"]
        megabytes[masses] = max(rule["peak_mb"] for rule in rules.values())

    large, small = best_times(partial(run, 1000), partial(run, 100), rounds=1)
    yield Row(
        f"A scan of 1e5 points ({megabytes[1000]} MB)", large, f"1e4 points ({megabytes[100]} MB)", small
    )
