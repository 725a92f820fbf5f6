"""Our numbers at the nodes of the authors' released tables, under both conventions."""

import dataclasses

import numpy as np
import pandas as pd

from ...lookup.tablefile import read_table
from ..pipeline.analysis import above_ir_scale
from ..pipeline.family import Family
from ..pipeline.job import Job, write_frame

_LARGE_X = 1e4


def compare(job: Job, scheme: str, conventions: str) -> None:
    """Ours ÷ theirs for those of a family's tables that the folder holds."""
    family = Family(**job.settings["family"])
    names = {stem.lower(): name for stem, (name, _) in family.tables.items()}
    grids = {names[path.stem.lower()]: read_table(path) for path in job.inputs}

    # Tables on one grid, to rounding, share their thermal averages.
    sharing: dict[str, list[str]] = {}
    for name, grid in grids.items():
        sharing.setdefault(" ".join(f"{node:.11g}" for node in (*grid.masses, *grid.x)), []).append(name)
    frames = []
    for group in sharing.values():
        stored = {name: family.stored[name] | {"conventions": conventions} for name in group}
        ours = dataclasses.replace(family, stored=stored)
        x = grids[group[0]].x
        for row, mass in enumerate(grids[group[0]].masses):
            for name, model, value in zip(group, ours.models, ours.compute(scheme, mass, x)[0], strict=True):
                region = np.where(
                    model.has_transitions & (x > _LARGE_X * 1.0001), "T >= 1 GeV, x > 1e4", "T >= 1 GeV"
                )
                region = (
                    np.where(above_ir_scale(mass, x), region, "T < 1 GeV")
                    if family.shared.coupling.runs
                    else np.array("all")
                )
                columns = {"model": name, "scheme": scheme, "conventions": conventions, "m": mass, "x": x}
                ratio = value / grids[name].sigma_v[row]
                frames.append(pd.DataFrame({**columns, "region": region[()], "ratio": ratio}))
    write_frame(job.outputs[0], pd.concat(frames), digits=9)


def summarise(job: Job) -> None:
    """Every point, which stays out of version control, and the range of the ratio in each region."""
    points = pd.concat(map(pd.read_csv, job.inputs))
    write_frame(job.outputs[0], points, digits=7)
    groups = points.groupby(["model", "scheme", "region", "conventions"])["ratio"]
    write_frame(
        job.outputs[1], groups.agg(points="size", lowest="min", median="median", highest="max").reset_index()
    )
