"""Joins the batches into table files, and describes them in the manifest."""

import hashlib
from collections.abc import Iterable
from pathlib import Path

import numpy as np

from ..arguments import SCHEMES
from ..arrays import Array
from ..compute.model_family import Family
from ..lookup.manifest import FORMAT_VERSION, table_stem
from ..lookup.tablefile import Grid, format_table, read_table
from .job import Job, write_json, write_text

# The relative difference at which the two infrared schemes count as having parted.
SCHEMES_PART_AT = 0.05


def _joined(batches: Iterable[Path], name: str) -> Array:
    parts = []
    for path in batches:
        with np.load(path) as batch:
            parts.append(batch[name])
    return np.concatenate(parts)


def table(job: Job, stem: str) -> None:
    """One table, from the network's batches in order."""
    family = Family(**job.settings["family"])
    sigma_v = _joined(job.inputs, "sigma_v")[:, list(family.particles).index(family.tables[stem][0])]
    write_text(job.outputs[0], format_table(stem, Grid(np.array(family.masses), np.array(family.x), sigma_v)))


def parting_x(grids: list[Grid], ir_scale: float) -> Array:
    """For each mass, the last x before the schemes first part.

    Where they stay together throughout the table, the limit keeps the temperature at which they last
    parted. With a single scheme it is T = ir_scale.
    """
    masses, x = grids[0].masses, grids[0].x
    apart = np.abs(grids[0].sigma_v / grids[-1].sigma_v - 1) > SCHEMES_PART_AT
    limits, temperature = np.empty(masses.size), ir_scale
    for row, mass in enumerate(masses):
        if apart[row].any():
            limits[row] = x[max(apart[row].argmax() - 1, 0)]
            temperature = mass / limits[row]
        else:
            limits[row] = max(mass / temperature, x[-1] * (len(grids) > 1))
    return limits


def _listed(limits: Array) -> list[float | None]:
    return [float(f"{x:.6g}") if np.isfinite(x) else None for x in limits]


def manifest(job: Job) -> None:
    """The format version, the settings, and each table's checksums and validity limits."""
    records = {}
    for label, fields in job.settings["families"].items():
        family = Family(**fields)
        grids = {stem: read_table(job.input(f"{stem}.csv")) for stem in family.tables}
        for stem, (name, scheme) in family.tables.items():
            batches = (path for path in job.inputs if path.parts[-3:-1] == (label, scheme))
            parting = np.full(len(family.masses), np.inf)
            if family.runs:
                parting = parting_x(
                    [grids[table_stem(name, s)] for s in SCHEMES if s in family.schemes], family.ir_scale
                )
            records[stem] = {
                "rows": grids[stem].sigma_v.size,
                "sha256": hashlib.sha256(job.input(f"{stem}.csv").read_bytes()).hexdigest(),
                "values_sha256": grids[stem].checksum(),
                "masses": family.masses,
                "x_schemes_part": _listed(parting),
                "x_truncated": _listed(_joined(batches, "collapse_x")),
            }
    described = {key: job.settings[key] for key in ("settings", "custom_models")}
    write_json(job.outputs[0], {"format_version": FORMAT_VERSION, **described, "tables": records})
