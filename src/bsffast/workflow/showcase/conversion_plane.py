"""The coupling of S3M_bR that gives Ωh² = 0.12, over the plane of the mass of χ and the splitting."""

import warnings
from typing import Any

import numpy as np
import pandas as pd

from ...relic.calls import evolve
from ...relic.solving import solve
from ...validity.categories import ValidityWarning
from ..pipeline.job import Job, write_frame

MODEL = "S3M_bR"
# Strong enough for chemical equilibrium, and too weak to annihilate: it marks the boundary.
BOUNDARY_YUKAWA = 1e-4
CONVERSION_DRIVEN, COANNIHILATION = (3e-8, BOUNDARY_YUKAWA), (BOUNDARY_YUKAWA, 3.0)
_LIGHTEST, _SMALLEST_SPLITTING, _LARGEST_SPLITTING = 100.0, 5.0, 45.0  # GeV; X → χb needs 4.7 GeV
# Rows of the grid, as shares of the way from the smallest splitting to the boundary, and from there up.
_BELOW = (0.0, 0.05, 0.12, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.88, 0.94, 0.98, 0.999)
_ABOVE = (0.001, 0.01, 0.04, 0.1, 0.2, 0.35, 0.55, 0.75, 1.0)


def boundary(m_chi: Any, **options: Any) -> Any:
    """The splitting in GeV below which the gauge force alone would leave too little dark matter."""
    return solve(
        "splitting", MODEL, m_chi=m_chi, yukawa=BOUNDARY_YUKAWA, bounds=(0.5, 100), progress=False, **options
    )


def run(job: Job, treatment: str) -> None:
    """With or without bound states. Each column of the grid has one mass."""
    warnings.simplefilter("ignore", ValidityWarning)
    options: dict[str, Any] = {"bound_states": treatment == "with"}
    corner: dict[str, Any] = {
        "splitting": 1.02 * _SMALLEST_SPLITTING,
        "yukawa": BOUNDARY_YUKAWA,
        "bounds": (500, 1e4),
    }
    heaviest = solve("m", MODEL, **corner, **options) - 1.02 * _SMALLEST_SPLITTING
    rows = []
    for m_chi in _LIGHTEST + (heaviest - _LIGHTEST) * np.linspace(0, 1, job.settings["masses"]) ** 1.6:
        edge = boundary(m_chi, **options)
        for side, shares, low, high, bounds in (
            ("below", _BELOW, _SMALLEST_SPLITTING, edge, CONVERSION_DRIVEN),
            ("above", _ABOVE, edge, _LARGEST_SPLITTING, COANNIHILATION),
        ):
            for splitting in low + (high - low) * np.array(shares):
                yukawa = solve("yukawa", MODEL, m_chi + splitting, m_chi=m_chi, bounds=bounds, **options)
                length = evolve(MODEL, m_chi + splitting, m_chi=m_chi, yukawa=yukawa, **options).decay_length
                rows.append((treatment, side, m_chi, edge, splitting, yukawa, length))
    columns = ["bound_states", "side", "m_chi", "boundary", "splitting", "yukawa", "decay_length"]
    write_frame(job.outputs[0], pd.DataFrame(rows, columns=columns), digits=4)
