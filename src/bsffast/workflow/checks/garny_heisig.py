"""Our couplings for S3M_bR beside those of Garny and Heisig (arXiv:2112.01499, Figure 9), at their hard scale
m.

Their grid is not ours to ship, so only the ratios are kept, by ranges of mass.
"""

import warnings
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from ...relic.band import uncertainty
from ...relic.calls import density
from ...relic.solving import solve
from ...validity.categories import LongJobWarning, ValidityWarning
from ..pipeline.job import Job, write_frame
from ..showcase.conversion_plane import CONVERSION_DRIVEN, MODEL, boundary

_MASS_EDGES = (0, 300, 700, 1200, 1800, 3000)  # GeV
_INTERIOR = 0.85  # of their boundary's splitting; closer to it, the coupling diverges
_THEIRS: dict[str, Any] = {"include": "none"}  # which is the physics that they have
_BAND_LEVELS = 20  # the band is a ratio, for which few levels do


def _band(m: float, m_chi: float, yukawa: float) -> tuple[float, float]:
    """The couplings that make up for the band's lowest and highest Ωh², over ours."""
    point: dict[str, Any] = {
        "m_chi": m_chi,
        "hard_scale": m,
        "n_max": _BAND_LEVELS,
        "progress": False,
        **_THEIRS,
    }
    band, central = (
        uncertainty(MODEL, m, yukawa=yukawa, **point).iloc[0],
        density(MODEL, m, yukawa=yukawa, **point),
    )
    low, high = (
        solve(
            "yukawa",
            MODEL,
            m,
            target=central**2 / band[edge],
            bounds=(yukawa / 4, 10 * yukawa),
            errors="nan",
            **point,
        )
        for edge in ("low", "high")
    )
    return low / yukawa, high / yukawa


def run(job: Job) -> None:
    """One row for each range of m_χ. The band is that of the interior point with the median ratio."""
    for category in (ValidityWarning, LongJobWarning):
        warnings.simplefilter("ignore", category)
    m_chi, splitting, m, theirs, _, _, share = np.loadtxt(job.inputs[0]).T
    ours = solve(
        "yukawa",
        MODEL,
        m,
        m_chi=m_chi,
        hard_scale=m,
        bounds=CONVERSION_DRIVEN,
        errors="nan",
        progress=False,
        **_THEIRS,
    )
    rows = []
    for low, high in pairwise(_MASS_EDGES):
        among = (low < m_chi) & (m_chi <= high)
        edge, inside = among & (share == 1), np.flatnonzero(among & (share <= _INTERIOR))
        at_their_scale, at_ours = (
            boundary(m_chi[edge], hard_scale=scale, **_THEIRS) / splitting[edge] for scale in (float, None)
        )
        ratios = ours[inside] / theirs[inside]
        middle = inside[np.argsort(ratios)[np.isfinite(ratios).sum() // 2]]
        band = ours[middle] / theirs[middle] * np.array(_band(m[middle], m_chi[middle], ours[middle]))
        rows.append(
            {
                "m_chi_up_to": high,
                "points": among.sum(),
                "beyond_our_boundary": np.isnan(ours[among]).sum(),
                "boundary_lowest": at_their_scale.min(),
                "boundary_highest": at_their_scale.max(),
                "boundary_lowest_at_2m": at_ours.min(),
                "interior_lowest": np.nanmin(ratios),
                "interior_median": ours[middle] / theirs[middle],
                "interior_highest": np.nanmax(ratios),
                "band_low": band[0],
                "band_high": band[1],
                "near_boundary_highest": np.nanmax((ours / theirs)[among]),
            }
        )
    write_frame(job.outputs[0], pd.DataFrame(rows), digits=3)
