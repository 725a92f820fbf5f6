"""Our couplings for S3M_bR beside those of Garny and Heisig (arXiv:2112.01499, Figure 9).

They are found in the physics that those have, at their hard scale m, and in our best with its band.
Their grid is not ours to ship, so only the ratios are kept, by ranges of mass.
"""

import warnings
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from ...basics.arrays import Array
from ...relic.band import uncertainty
from ...relic.solving import solve
from ...validity.categories import LongJobWarning, ValidityWarning
from ..pipeline.job import Job, write_frame
from ..showcase.conversion_plane import CONVERSION_DRIVEN, MODEL, boundary

_MASS_EDGES = (0, 300, 700, 1200, 1800, 3000)  # GeV
_INTERIOR = 0.85  # of their boundary's splitting; closer to it, the coupling diverges
_PHYSICS: dict[str, dict[str, Any]] = {"theirs": {"include": "none", "hard_scale": float}, "best": {}}


def _by_mass(grid: Array, physics: str) -> Iterator[dict[str, Any]]:
    """One row for each range of m_χ. The band is that of the interior point with the median ratio."""
    (m_chi, splitting, m, theirs, _, _, share), options = grid.T, _PHYSICS[physics]
    search: dict[str, Any] = {"bounds": CONVERSION_DRIVEN, "progress": False, **options}
    ratios = solve("yukawa", MODEL, m, m_chi=m_chi, errors="nan", **search) / theirs
    for low, high in pairwise(_MASS_EDGES):
        among = (low < m_chi) & (m_chi <= high)
        edge, inside = among & (share == 1), np.flatnonzero(among & (share <= _INTERIOR))
        boundaries = boundary(m_chi[edge], **options) / splitting[edge]
        middle = inside[np.argsort(ratios[inside])[np.isfinite(ratios[inside]).sum() // 2]]
        band = uncertainty("yukawa", MODEL, m[middle], m_chi=m_chi[middle], **search).iloc[0] / theirs[middle]
        yield {
            "physics": physics,
            "m_chi_up_to": high,
            "points": among.sum(),
            "beyond_our_boundary": np.isnan(ratios[among]).sum(),
            "boundary_lowest": boundaries.min(),
            "boundary_highest": boundaries.max(),
            "interior_lowest": np.nanmin(ratios[inside]),
            "interior_median": ratios[middle],
            "interior_highest": np.nanmax(ratios[inside]),
            "band_low": band["low"],
            "band_high": band["high"],
        }


def run(job: Job) -> None:
    """Each number is ours over theirs."""
    for category in (ValidityWarning, LongJobWarning):
        warnings.simplefilter("ignore", category)
    grid = np.loadtxt(job.inputs[0])
    write_frame(
        job.outputs[0], pd.DataFrame(row for each in _PHYSICS for row in _by_mass(grid, each)), digits=3
    )
