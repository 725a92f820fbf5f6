"""Copies computed tables into the package, and checks that the package's are not stale."""

import os
import shutil
import tempfile
from pathlib import Path

import numpy as np

from ...basics.arguments import SCHEMES
from ...lookup.manifest import (
    ABELIAN_SUMS,
    CATALOGUE_ENTRIES,
    IMPROVED_FOLDER,
    IMPROVED_MODELS,
    IMPROVED_OCTET,
    MANIFEST,
    RATIOS,
    SHIPPED_FOLDER,
    read_manifest,
    table_stem,
)
from ...lookup.tablefile import read_table
from .family import Family
from .job import Job, write_text

_STEMS = sorted({stem for entry in CATALOGUE_ENTRIES.values() for stem in entry.tables})
_IMPROVED_STEMS = sorted(
    table_stem(name, scheme) for name in (*IMPROVED_MODELS, IMPROVED_OCTET) for scheme in SCHEMES
)
_FEWEST_SHIPPED_LEVELS = 100
# Processors round differently; a change of physics or of the quadrature is far larger.
_SAME_NUMBER = 1e-7
_SAME_NUMERICAL_NUMBER = 1e-5  # for states that an iteration has found
_SAMPLED_MASSES = (0.1, 0.45, 0.8)  # of the way through the table


def ship_tables(source: Path, package: Path, improved: bool = False) -> None:
    """Replace the package's tables. Nothing is touched until every new file is copied and read back."""
    manifest, stems = read_manifest(source), _IMPROVED_STEMS if improved else _STEMS
    if sorted(manifest.tables) != stems:
        raise ValueError("config key 'models': the package ships all catalogue models and no custom one")
    if manifest.settings["conventions"] != "paper" or manifest.settings["n_max"] < _FEWEST_SHIPPED_LEVELS:
        raise ValueError(
            f"the package ships conventions: paper, with n_max of {_FEWEST_SHIPPED_LEVELS} or more"
        )
    if not improved and any(
        record["theory"].get("include") for record in manifest.content["tables"].values()
    ):
        raise ValueError("config key 'include': the package ships the paper's tables, which have none")
    names = [*(f"{stem}.csv" for stem in stems), MANIFEST, *([RATIOS, ABELIAN_SUMS] if improved else [])]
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


def stale_samples(family: Family, package: Path) -> list[str]:
    """The same for a few masses of one family, whose whole tables would take minutes."""
    problems, manifest = [], read_manifest(package)
    for turn, scheme in enumerate(family.schemes):
        rows = [round(way * len(family.masses)) - turn for way in _SAMPLED_MASSES]
        fresh = np.array([family.compute(scheme, family.masses[row], np.array(family.x))[0] for row in rows])
        for name, new in zip(family.theories, fresh.swapaxes(0, 1), strict=True):
            old = read_table(package / f"{(stem := table_stem(name, scheme))}.csv")
            if manifest.theory(name, scheme) != family.theories[name].with_scheme(scheme):
                problems.append(f"{stem}: made with other settings")
            elif old.checksum() != manifest.tables[stem].values_sha256 or old.x.tolist() != family.x:
                problems.append(f"{stem}: not the table that {MANIFEST} records, or on another grid")
            elif not (change := np.abs(old.sigma_v[rows] / new - 1).max()) <= _SAME_NUMERICAL_NUMBER:
                problems.append(f"{stem}: differs by up to {change:.1e}")
    return problems


def ship_improved(job: Job) -> None:
    """The `ship_improved` target."""
    ship_tables(job.input(MANIFEST).parent, IMPROVED_FOLDER, improved=True)


def check_improved(job: Job) -> None:
    """One family's part of the `check_shipped` target."""
    if problems := stale_samples(Family(**job.settings["family"]), IMPROVED_FOLDER):
        advice = "The shipped improved tables are stale; run `snakemake --cores 2 ship_improved`."
        raise SystemExit("\n  ".join([advice, *problems]))
    write_text(job.outputs[0], "The sampled masses equal the computed ones.\n")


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
