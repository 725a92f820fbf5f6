"""The relic-density contours of Figure 6, and where they meet the Lyman-α bound."""

import functools
import math
from collections.abc import Callable

import numpy as np
import pandas as pd
from scipy.optimize import brentq

from ...arrays import Array
from ...superwimp.lyman_alpha import late_decay_minimum
from ...superwimp.relic import Evolution, solve_point
from ..pipeline.analysis import computed_tables, log_spaced
from ..pipeline.family import Family
from ..pipeline.job import Job, write_frame

MASSES = (5e6, 1e7)
CURVES = {"top": "QCD-SU", "bottom": "QCD-SD", "sommerfeld": None}
_WIDTHS = (1e-19, 1e-11)
# A curve is solid, "perturbative" in the paper's words, while decays after 1 GeV move it by less than this.
_SOLID_BRACKET = 1.01


def _last_root(function: Callable[[float], float], widths: Array) -> float:
    """The largest width at which `function` turns from negative to positive; NaN if it never does."""
    values = np.array([function(width) for width in widths])
    turns = np.flatnonzero((values[:-1] < 0) & (values[1:] >= 0))
    if not turns.size:
        return math.nan
    low, high = np.log(widths[turns[-1] : turns[-1] + 2])
    return float(f"{math.exp(brentq(lambda t: function(math.exp(t)), low, high, xtol=1e-3)):.3g}")


def run(job: Job) -> None:
    """Masses and widths in GeV."""
    tables, alpha_s = computed_tables(job), Family(**job.settings["family"]).force("cutoff").coupling
    widths = log_spaced(*_WIDTHS, job.settings["widths_per_decade"])

    def scan(m: float, curve: str) -> tuple[list[dict[str, object]], dict[str, object]]:
        @functools.cache
        def at(width: float) -> Evolution:
            return solve_point(CURVES[curve], m, width, tables, alpha_s)

        solid = _last_root(lambda w: _SOLID_BRACKET - at(w).mass_bracket[1] / at(w).mass_bracket[0], widths)
        crossing = _last_root(lambda w: math.log(at(w).mass_bracket[0] / late_decay_minimum(m, w)), widths)
        points: list[dict[str, object]] = [
            {
                "m": m,
                "curve": curve,
                "width": width,
                "solid": width >= solid,
                "m_chi": float(f"{at(width).dark_matter_mass:.5g}"),
                "m_chi_all_decay": float(f"{at(width).mass_bracket[0]:.5g}"),
                "lyman_alpha": late_decay_minimum(m, width),
            }
            for width in sorted({*widths, solid})
        ]
        return points, {"m": m, "curve": curve, "solid_above": solid, "excluded_below": crossing}

    scans = [scan(m, curve) for m in MASSES for curve in CURVES]
    write_frame(job.outputs[0], pd.DataFrame([point for points, _ in scans for point in points]))
    write_frame(job.outputs[1], pd.DataFrame([summary for _, summary in scans]))
