"""The relic-density contours of Figure 6, and where they meet the Lyman-α bound."""

import contextlib
import functools
import math
from collections.abc import Callable, Sequence

import numpy as np
import pandas as pd
from scipy.optimize import brentq

from ...boltzmann.lyman_alpha import late_decay_minimum
from ...superwimp.relic import Evolution, solve_point
from ..pipeline.analysis import computed_tables, log_spaced
from ..pipeline.family import Family
from ..pipeline.job import Job, write_frame
from .claims_superwimp import PAPERS_MASSES

CURVES = {"top": "QCD-SU", "bottom": "QCD-SD", "sommerfeld": None}
_WIDTHS = (1e-19, 1e-11)
# A curve is solid, "perturbative" in the paper's words, while decays after 1 GeV move it by less than this.
_SOLID_BRACKET = 1.01


def _last_root(function: Callable[[float], float], widths: list[float]) -> float:
    """The largest width at which `function` turns from negative to positive; NaN if it never does."""
    values = np.array([function(width) for width in widths])
    turns = np.flatnonzero((values[:-1] < 0) & (values[1:] >= 0))
    if not turns.size:
        return math.nan
    low, high = np.log(widths[turns[-1] : turns[-1] + 2])
    return float(f"{math.exp(brentq(lambda t: function(math.exp(t)), low, high, xtol=1e-3)):.3g}")


def run(job: Job) -> None:
    """The curves at the config's masses, where they cross the bound, and the curves at the paper's."""
    tables, alpha_s = computed_tables(job), Family(**job.settings["family"]).force("cutoff").coupling
    all_widths = log_spaced(*_WIDTHS, job.settings["widths_per_decade"])

    @functools.cache
    def scan(m: float, curve: str) -> tuple[list[dict[str, object]], dict[str, object]]:
        @functools.cache
        def at(width: float) -> Evolution:
            return solve_point(CURVES[curve], m, width, tables, alpha_s, "none")

        widths = []  # a light mediator is a superWIMP's only at some of them
        for width in all_widths:
            with contextlib.suppress(ValueError):
                widths.append(at(width).width)
        if len(widths) < 2:
            raise SystemExit(
                f"At m = {m:g} GeV, too few widths give a superWIMP; raise checks.widths_per_decade"
            )
        solid = _last_root(lambda w: _SOLID_BRACKET - at(w).mass_bracket[1] / at(w).mass_bracket[0], widths)
        solid = widths[0] if math.isnan(solid) else solid
        crossing = _last_root(lambda w: math.log(at(w).mass_bracket[0] / late_decay_minimum(m, w)), widths)
        points: list[dict[str, object]] = [
            {
                "m": m,
                "curve": curve,
                "width": width,
                "solid": width >= solid,
                "m_chi": float(f"{at(width).dark_matter_mass:.5g}"),
                "m_chi_all_decay": float(f"{at(width).mass_bracket[0]:.5g}"),
                "lyman_alpha": at(width).lyman_alpha_mass,
            }
            for width in sorted({*widths, solid})
        ]
        return points, {"m": m, "curve": curve, "solid_above": solid, "excluded_below": crossing}

    def points_at(masses: Sequence[float]) -> pd.DataFrame:
        return pd.DataFrame([point for m in masses for curve in CURVES for point in scan(m, curve)[0]])

    masses = sorted(job.settings["masses"])
    crossings = [scan(m, curve)[1] for m in sorted({*masses, *PAPERS_MASSES}) for curve in CURVES]
    for path, frame in zip(
        job.outputs, (points_at(masses), pd.DataFrame(crossings), points_at(PAPERS_MASSES)), strict=True
    ):
        write_frame(path, frame)
