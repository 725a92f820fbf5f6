"""Whether the solver fails at hard points, and how far halving each grid moves Ωh² there."""

import math
import warnings

import pandas as pd

from ...basics.grids import GRIDS, halve
from ...validity.categories import LongJobWarning, ValidityWarning
from ...validity.findings import FAILURES
from ..pipeline.job import Job, write_frame

AS_SHIPPED = "none"
_LARGEST_CHANGE = 5e-3


def solved(part: str, hundreds: int, grid: str = AS_SHIPPED) -> pd.DataFrame:
    """Ωh² at each point that has this grid, or NaN with the error; as shipped, also its unmeasured doubts."""
    from ...relic.scan import Scan  # only now, since modules read their grids as they are imported
    from ...sectors import levels
    from .hard_points import hard_points

    rows = []
    # Neighbouring masses share their curves.
    numbered = sorted(enumerate(hard_points(part, hundreds)), key=lambda each: each[1][1]["m"])
    for number, (kind, point) in numbered:
        if {"angle": "yukawa", "radius": "boson_mass"}.get(grid, "m") not in point:
            continue
        omega, unmeasured, failure = math.nan, 0, ""
        try:
            scan = Scan(**point)
            at = scan.point(scan.values(0))
            if grid == AS_SHIPPED:
                history = scan.density_at(0).history
                omega, unmeasured = history.omega_h2, sum(math.isinf(each.effect) for each in history.doubts)
            else:
                omega = levels.omega(at)
        except (*FAILURES, RuntimeWarning) as error:
            failure = str(error)
        rows.append((part, number, kind, grid, omega, unmeasured, failure))
    return pd.DataFrame(rows, columns=["part", "number", "kind", "grid", "omega_h2", "unmeasured", "failure"])


def run(job: Job, grid: str, part: str) -> None:
    """One part of the sample, with one grid halved."""
    if grid != AS_SHIPPED:
        halve(grid)
    warnings.simplefilter("error", RuntimeWarning)  # an overflow counts as a failure too
    for category in (ValidityWarning, LongJobWarning):
        warnings.simplefilter("ignore", category)
    write_frame(job.outputs[0], solved(part, job.settings["hundreds"], grid), digits=8)


def summary(job: Job) -> None:
    """For each kind of point, the counts and the largest changes. It fails beyond what is promised."""
    rows = pd.concat(map(pd.read_csv, job.inputs))
    omega = rows.pivot(index=["kind", "part", "number"], columns="grid", values="omega_h2")
    changes = (omega[list(GRIDS)].div(omega[AS_SHIPPED], axis=0) - 1).abs().groupby("kind").max()
    counts = {
        "points": omega.groupby("kind").size(),
        "failures": rows["omega_h2"].isna().groupby(rows["kind"].to_numpy()).sum(),
        "unmeasured_doubts": rows.groupby("kind")["unmeasured"].sum(),
    }
    table = pd.DataFrame(counts).join(changes).rename_axis("kind").reset_index()
    if table["failures"].any() or changes.max(axis=None) > _LARGEST_CHANGE:
        raise SystemExit(f"The solver failed, or a grid is too coarse:\n{table.to_string()}")
    write_frame(job.outputs[0], table, digits=2)
