"""The look-up against the direct computation, at seeded random points off the grid."""

import numpy as np
import pandas as pd

from ...compute.table_grid import negligible_value
from ...validity.categories import Caveat
from ..pipeline.analysis import above_ir_scale, computed_tables
from ..pipeline.family import Family
from ..pipeline.job import Job, write_frame

_SEED = 20251229


def run(job: Job, scheme: str) -> None:
    """The error of each of a family's tables, above and below the infrared scale."""
    family, samples = Family(**job.settings["family"]), job.settings["samples"]
    tables, random = computed_tables(job), np.random.default_rng(_SEED)

    def spread(low: float, high: float, count: int) -> np.ndarray:
        """One random point in each of `count` equal steps of the logarithm."""
        return low * (high / low) ** ((np.arange(count) + random.random(count)) / count)

    # Where gauge bosons connect the levels, the cut makes steps in m at higher temperatures.
    by_gauge_bosons = scheme == "cutoff" and len(family.models[0].multiplet.bound) > 1
    lowest_smooth = family.shared.coupling.ir_scale * (10 if by_gauge_bosons else 1)
    hottest, coldest = family.x[0], family.x[-1]
    frames = []
    for mass in (
        spread(family.masses[0], family.masses[-1], samples) if family.shared.coupling.runs else family.masses
    ):
        if family.shared.coupling.runs:
            border = float(np.clip(mass / max(family.shared.coupling.ir_scale, 1e-30), hottest, coldest))
            x = np.concatenate([spread(hottest, border, samples), spread(border, coldest, samples // 2)])
        else:
            x = spread(hottest, coldest, 8 * samples)
        for name, direct in zip(family.theories, family.compute(scheme, mass, x)[0], strict=True):
            point = (
                name,
                x,
                mass,
                scheme if family.shared.coupling.runs else float(family.shared.coupling(mass)),
            )
            looked_up = tables.fastXS(*point)
            perturbative = above_ir_scale(mass, x, lowest_smooth) & (
                tables.caveats(*point) & (Caveat.SCHEMES_PART | Caveat.BOSON_MASS) == 0
            )
            columns = {"model": name, "perturbative": perturbative, "m": mass, "x": x}
            scale = direct + negligible_value(family.shared, mass) / mass**2
            frames.append(pd.DataFrame({**columns, "error": np.abs(looked_up - direct) / scale}))

    rows = []
    for (name, perturbative), points in pd.concat(frames).groupby(["model", "perturbative"], sort=False):
        # Rounded above the last digit of a table, which processors may round differently.
        error = points["error"].to_numpy().round(8)
        worst = points.iloc[error.argmax()]
        statistics = {"median": np.median(error), "p95": np.quantile(error, 0.95), "max": error.max()}
        where = {"worst_m": worst["m"], "worst_x": worst["x"]}
        rows.append(
            {"model": name, "scheme": scheme, "perturbative": perturbative, "points": error.size}
            | statistics
            | where
        )
    write_frame(job.outputs[0], pd.DataFrame(rows), digits=3)
