"""Figures 1 and 6 and the coannihilation strips, with the paper's potential and with the static one."""

import math
import warnings
from typing import Any

import numpy as np
import pandas as pd

from ...boltzmann.cosmology import OBSERVED_DENSITY
from ...compute.uncertainty import uncertainty as cross_section_band
from ...relic.band import uncertainty as density_band
from ...relic.calls import density
from ...superwimp import evolve
from ...superwimp.relic import FINAL_TEMPERATURE
from ...theory.inclusions import INCLUSIONS
from ...theory.static_potential import STATIC_POTENTIAL
from ...theory.unitarity import UNITARITY
from ...validity.categories import LongJobWarning, ValidityWarning
from ..paper.claims_superwimp import PAPERS_MASSES
from ..pipeline.analysis import EXAMPLE_MASS, PAPER_X, log_spaced
from ..pipeline.job import Job, write_frame
from .splitting_scan import PARTNERS, strip

_PAPERS_FIGURES = {"paper": "none", "static": "all"}
_STRIPS = {"paper": sorted(set(INCLUSIONS) - {STATIC_POTENTIAL.name, UNITARITY.name}), "static": "all"}
_WIDTHS = (1e-17, 1e-11)  # GeV; a smaller one leaves mediators at T = 1 GeV
_BAND_LEVELS = 24  # the band of a strip is a ratio, for which these do


def _edges(band: pd.DataFrame) -> tuple[pd.Series, pd.Series]:
    """The envelope over the central value, without the other potential, which has its own curve."""
    sources = band.loc[:, "high":].drop(columns=["high", STATIC_POTENTIAL, "truncation"], errors="ignore")
    ratios = sources.div(band["central"], axis=0)
    return ratios.min(axis=1).clip(upper=1), ratios.max(axis=1).clip(lower=1)


def _cross_section(potential: str) -> pd.DataFrame:
    """x, and ⟨σv⟩_eff,BSF in GeV⁻²."""
    x = log_spaced(*PAPER_X, 10)
    band = cross_section_band("QCD-SU", x, EXAMPLE_MASS, include=_PAPERS_FIGURES[potential], progress=False)
    low, high = (band["central"] * edge for edge in _edges(band))
    return pd.DataFrame({"x": x, "y": band["central"], "x_low": x, "y_low": low, "x_high": x, "y_high": high})


def _superwimp(potential: str, m: float) -> pd.DataFrame:
    """The width and m_χ in GeV. So light a χ has an Ωh² in proportion to its mass."""
    widths, include = log_spaced(*_WIDTHS, 4), _PAPERS_FIGURES[potential]
    band = density_band(
        "QCD-SU",
        m,
        m_chi=1.0,
        width=widths,
        final_temperature=FINAL_TEMPERATURE,
        include=include,
        n_max=100,
        progress=False,
    )
    m_chi = OBSERVED_DENSITY / band["central"]
    high, low = (m_chi / edge for edge in _edges(band))
    allowed = [evolve(None, m, width).lyman_alpha_mass for width in widths]
    edges = {"x_low": widths, "y_low": low, "x_high": widths, "y_high": high}
    return pd.DataFrame({"x": widths, "y": m_chi, **edges, "lyman_alpha": allowed})


def _strip(potential: str, partner: str, points: int) -> pd.DataFrame:
    """m_χ and the splitting in GeV. Scaling both together, by the local power law, carries the band over."""
    model, g_chi = PARTNERS[partner]
    common: dict[str, Any] = {"g_chi": g_chi, "include": _STRIPS[potential], "progress": False}
    curve = strip(model, points, **common)
    m_chi, splitting = curve["m_chi"].to_numpy(), curve["splitting"].to_numpy()
    few: dict[str, Any] = common | {"n_max": _BAND_LEVELS}
    band = density_band(model, m_chi=m_chi, splitting=splitting, **few)
    heavier = density(model, m_chi=1.3 * m_chi, splitting=1.3 * splitting, **few)
    power = np.log(heavier / band["central"]) / math.log(1.3)
    high, low = (edge ** (-1 / power) for edge in _edges(band))
    edges = {
        "x_low": m_chi * low,
        "y_low": splitting * low,
        "x_high": m_chi * high,
        "y_high": splitting * high,
    }
    return pd.DataFrame({"x": m_chi, "y": splitting, **edges})


def run(job: Job, panel: str, potential: str) -> None:
    """One curve with the two edges of its band."""
    for category in (ValidityWarning, LongJobWarning):  # the figure shows the error
        warnings.simplefilter("ignore", category)
    if panel in PARTNERS:
        curve = _strip(potential, panel, job.settings["points"])
    elif panel == "cross_section":
        curve = _cross_section(potential)
    else:
        curve = _superwimp(potential, PAPERS_MASSES[panel == "heavier_superwimp"])
    curve = curve.reindex(
        columns=["x", "y", "x_low", "y_low", "x_high", "y_high", "lyman_alpha"], fill_value=0
    )
    write_frame(job.outputs[0], curve.assign(panel=panel, potential=potential), digits=4)
