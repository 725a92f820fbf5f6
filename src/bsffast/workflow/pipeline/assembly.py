"""Joins the batches into table files, and writes their manifest."""

from collections.abc import Iterable
from pathlib import Path

import numpy as np

from ...basics.arrays import Array
from ...compute.table_records import manifest_content, records_of
from ...lookup.tablefile import Grid, format_table, read_table
from .family import Family
from .job import Job, write_json, write_text


def _joined(batches: Iterable[Path], array: str, family: Family, model: str) -> Array:
    """One model's part of an array, over all masses."""
    parts = []
    for path in batches:
        with np.load(path) as batch:
            parts.append(batch[array][:, list(family.theories).index(model)])
    return np.concatenate(parts)


def table(job: Job, stem: str) -> None:
    """One table, from the network's batches in order."""
    family = Family(**job.settings["family"])
    sigma_v = _joined(job.inputs, "sigma_v", family, family.tables[stem][0])
    write_text(job.outputs[0], format_table(stem, Grid(np.array(family.masses), np.array(family.x), sigma_v)))


def manifest(job: Job) -> None:
    """The format version, the settings, and each table's checksums and validity limits."""
    records: dict[str, object] = {}
    for label, fields in job.settings["families"].items():
        family = Family(**fields)
        grids = {stem: read_table(job.input(f"{stem}.csv")) for stem in family.tables}
        limits = {
            stem: _joined(
                (path for path in job.inputs if path.parts[-3:-1] == (label, scheme)), "limits", family, name
            )
            for stem, (name, scheme) in family.tables.items()
        }
        theories = [family.theories[name].with_scheme(scheme) for name, scheme in family.tables.values()]
        records |= records_of(theories, grids, limits)
    write_json(
        job.outputs[0], manifest_content(job.settings["settings"], job.settings["custom_models"], records)
    )
