"""Describes tables for their manifest."""

import hashlib
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from ..basics.arguments import SCHEMES
from ..basics.arrays import Array
from ..lookup.manifest import FORMAT_VERSION, LIMITS, stem_of, table_stem
from ..lookup.tablefile import Grid, format_table
from ..theory.stored import as_stored, recorded
from ..theory.theory import Theory
from ..validity.rules import SCHEMES_PART_AT


def parting_in_tables(cutoff: Grid, plateau: Grid, ir_scale: float) -> Array:
    """For each mass, the last x before the schemes first part.

    Where they stay together throughout the table, the limit keeps the temperature at which they last parted.
    """
    masses, x = cutoff.masses, cutoff.x
    apart = np.abs(cutoff.sigma_v / plateau.sigma_v - 1) > SCHEMES_PART_AT
    limits, temperature = np.empty(masses.size), ir_scale
    for row, mass in enumerate(masses):
        if apart[row].any():
            first = apart[row].argmax()
            limits[row] = x[first - 1] if first else x[0] / 2
            temperature = mass / limits[row]
        else:
            limits[row] = max(mass / temperature, x[-1])
    return limits


def _listed(values: Array) -> list[float | None]:
    return [float(f"{value:.6g}") if np.isfinite(value) else None for value in values]


def records_of(
    theories: Iterable[Theory], grids: Mapping[str, Grid], limits: Mapping[str, Array]
) -> dict[str, Any]:
    """The manifest's entry for each table, from its grid as a file holds it and its `limits_at` each mass."""
    records = {}
    for theory in theories:
        stem = stem_of(theory)
        masses = grids[stem].masses.tolist()
        columns = dict(zip((*LIMITS, "alpha_b"), limits[stem].T, strict=True))
        if theory.other_scheme and stem_of(theory.other_scheme) in grids:
            cutoff, plateau = (grids[table_stem(theory.name, scheme)] for scheme in SCHEMES)
            columns[LIMITS[0]] = parting_in_tables(cutoff, plateau, theory.coupling.ir_scale)
        records[stem] = {
            "theory": as_stored(replace(theory, coupling=recorded(theory.coupling, masses[-1]))),
            "rows": grids[stem].sigma_v.size,
            "sha256": hashlib.sha256(format_table(stem, grids[stem]).encode()).hexdigest(),
            "values_sha256": grids[stem].checksum(),
            "masses": masses,
            **{key: _listed(v) for key, v in columns.items() if key in LIMITS[:2] or np.isfinite(v).any()},
        }
    return records


def manifest_content(
    settings: dict[str, Any], custom_models: dict[str, Any], records: dict[str, Any]
) -> dict[str, Any]:
    """All of manifest.json."""
    return {
        "format_version": FORMAT_VERSION,
        "settings": settings,
        "custom_models": custom_models,
        "tables": records,
    }
