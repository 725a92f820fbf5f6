"""The page on our own accuracy, and the gate that fails the workflow if a check is broken."""

import pandas as pd

from ..pipeline.analysis import markdown_table, percent
from ..pipeline.job import Job, write_text

_RESCALING_TOLERANCE = 1e-8
# More levels can only add; the `released` conventions, which break detailed balance, come within this too.
_LARGEST_LOSS = 1e-6


def broken_checks(
    interpolation: pd.DataFrame,
    convergence: pd.DataFrame,
    rescaling: pd.DataFrame,
    tolerance: float,
) -> list[str]:
    """One line for each failure. The comparisons are written so that a NaN fails."""
    inaccurate = interpolation[interpolation["perturbative"] & ~(interpolation["max"] <= tolerance)]
    shrinking = convergence[
        ~(convergence["half"] >= -_LARGEST_LOSS) | (convergence["reference"] < -_LARGEST_LOSS)
    ]
    unscaled = rescaling[~(rescaling["deviation"].abs() <= _RESCALING_TOLERANCE)]
    return [
        *(
            f"{row.model} ({row.scheme}): the look-up is off by {row.max:.2g} at m = {row.worst_m:g} GeV, "
            f"x = {row.worst_x:g}, beyond checks.interpolation_tolerance = {tolerance:g}; use a denser grid"
            for row in inaccurate.itertuples()
        ),
        *(
            f"{row.model} ({row.scheme}): more levels lower the sum at m = {row.m:g} GeV, x = {row.x:g}"
            for row in shrinking.itertuples()
        ),
        *(
            f"{row.model}: the rescaling law is off by {row.deviation:.2g} at x = {row.x:g}"
            for row in unscaled.itertuples()
        ),
    ]


def _interpolation_table(interpolation: pd.DataFrame) -> str:
    rows = []
    for (model, scheme), group in interpolation.groupby(["model", "scheme"], sort=False):
        above, below = (group[group["perturbative"] == wanted] for wanted in (True, False))
        cells = [above["max"], below["median"], below["p95"], below["max"]]
        rows.append([model, scheme, group["points"].sum(), *(percent(cell.max()) for cell in cells)])
    return markdown_table(
        ["Model", "Scheme", "Points", "Largest", "Cold: median", "Cold: 95th percentile", "Cold: largest"],
        rows,
    )


def _convergence_table(convergence: pd.DataFrame, n_max: int, reference: int) -> str:
    rows = []
    for (model, scheme), group in convergence.groupby(["model", "scheme"], sort=False):
        above, below = group[group["perturbative"]], group[~group["perturbative"]]
        cells = [above["half"], above["reference"], above["estimate"], below["reference"]]
        rows.append([model, scheme, *(percent(cell.max()) for cell in cells)])
    higher = f"{n_max} < n ≤ {reference}"
    return markdown_table(
        [
            "Model",
            "Scheme",
            f"{n_max // 2} < n ≤ {n_max}",
            higher,
            f"n > {n_max}, estimated",
            f"Cold: {higher}",
        ],
        rows,
    )


def run(job: Job) -> None:
    """Write the page, unless a check fails."""
    interpolation, convergence, rescaling = (
        pd.read_csv(job.input(f"{name}.csv")) for name in ("interpolation", "convergence", "rescaling_exact")
    )
    if problems := broken_checks(interpolation, convergence, rescaling, job.settings["tolerance"]):
        raise SystemExit("\n  ".join(["Checks of our own accuracy are broken:", *problems]))
    write_text(
        job.outputs[0],
        f"""# Accuracy of the tables

Written by the workflow. "Cold" means T below the infrared scale, which is 1 GeV for SM QCD. The other
columns hold above it, and over the whole table for a frozen coupling.

## Interpolation

The look-up against the direct computation, at random points off the grid. The workflow fails if "Largest"
exceeds {percent(job.settings["tolerance"])}.

{_interpolation_table(interpolation)}
## Convergence in n

The most that the levels in each range add, relative to the tabulated value.

{_convergence_table(convergence, job.settings["n_max"], job.settings["reference_n_max"])}
## Rescaling law

Direct computations at different masses and couplings obey it to better than {_RESCALING_TOLERANCE:g}.
""",
    )
