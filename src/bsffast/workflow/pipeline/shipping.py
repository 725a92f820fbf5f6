"""Copies computed tables into the package, and checks that the package's are not stale."""

import os
import shutil
import tempfile
from pathlib import Path

import numpy as np

from ...lookup.manifest import CATALOGUE_ENTRIES, MANIFEST, read_manifest
from ...lookup.tablefile import read_table
from ...lookup.tables import SHIPPED_FOLDER
from .job import Job

_STEMS = sorted({stem for entry in CATALOGUE_ENTRIES.values() for stem in entry.tables})
_FEWEST_SHIPPED_LEVELS = 100
# Processors round differently; a change of physics or of the quadrature is far larger.
_SAME_NUMBER = 1e-7


def ship_tables(source: Path, package: Path) -> None:
    """Replace the package's tables. Nothing is touched until every new file is copied and read back."""
    manifest = read_manifest(source)
    if sorted(manifest.tables) != _STEMS:
        raise ValueError("config key 'models': the package ships all catalogue models and no custom one")
    if manifest.settings["conventions"] != "paper" or manifest.settings["n_max"] < _FEWEST_SHIPPED_LEVELS:
        raise ValueError(
            f"the package ships conventions: paper, with n_max of {_FEWEST_SHIPPED_LEVELS} or more"
        )
    if any(record["theory"].get("include") for record in manifest.content["tables"].values()):
        raise ValueError("config key 'include': the package ships the paper's tables, which have none")
    names = [*(f"{stem}.csv" for stem in _STEMS), MANIFEST]
    with tempfile.TemporaryDirectory(dir=package, prefix=".partial-") as staging:
        for name in names:
            shutil.copyfile(source / name, Path(staging, name))
        for stem, record in manifest.tables.items():
            if read_table(Path(staging, f"{stem}.csv")).checksum() != record.values_sha256:
                raise ValueError(f"{source / stem}.csv is not the table that its manifest records")
        for name in names:
            os.replace(Path(staging, name), package / name)


def stale_tables(source: Path, package: Path) -> list[str]:
    """Each way in which the package's tables differ from freshly computed ones."""
    fresh, shipped = read_manifest(source), read_manifest(package)
    if fresh.settings != shipped.settings or fresh.tables.keys() != shipped.tables.keys():
        return [f"{MANIFEST}: the settings or the models differ"]
    problems = []
    for stem, record in shipped.tables.items():
        new, old = (read_table(folder / f"{stem}.csv") for folder in (source, package))
        limits = [np.array([*r.limits, r.binding], float) for r in (fresh.tables[stem], record)]
        if old.checksum() != record.values_sha256 or old.sigma_v.shape != new.sigma_v.shape:
            problems.append(f"{stem}: not the table that {MANIFEST} records")
        elif (change := np.abs(old.rows() / new.rows() - 1).max()) > _SAME_NUMBER:
            problems.append(f"{stem}: differs by up to {change:.1e}")
        elif not np.allclose(limits[0], limits[1], rtol=1e-4, equal_nan=True):
            problems.append(f"{stem}: the validity limits differ")
    return problems


def ship(job: Job) -> None:
    """The `ship` target."""
    ship_tables(job.input(MANIFEST).parent, SHIPPED_FOLDER)


def check_shipped(job: Job) -> None:
    """The `check_shipped` target."""
    if problems := stale_tables(job.input(MANIFEST).parent, SHIPPED_FOLDER):
        raise SystemExit(
            "\n  ".join(["The shipped tables are stale; run `snakemake --cores 2 ship`.", *problems])
        )
    print("The shipped tables equal the computed ones.")
