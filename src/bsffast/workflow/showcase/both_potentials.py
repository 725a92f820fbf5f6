"""Figures 1 and 6 and the strips, in the paper's physics and in our best, with their bands."""

import warnings
from typing import Any

import pandas as pd

from ...boltzmann.cosmology import OBSERVED_DENSITY
from ...compute.uncertainty import uncertainty as cross_section_band
from ...relic.band import uncertainty as density_band
from ...superwimp import evolve
from ...superwimp.relic import FINAL_TEMPERATURE
from ...theory.other_bosons import OTHER_BOSONS
from ...theory.static_potential import STATIC_POTENTIAL
from ...theory.triplets import TRIPLET_DECAYS
from ...theory.variations import band_edges
from ...validity.categories import LongJobWarning, ValidityWarning
from ..paper.claims_superwimp import PAPERS_MASSES
from ..pipeline.analysis import EXAMPLE_MASS, PAPER_X, log_spaced
from ..pipeline.job import Job, write_frame
from .splitting_scan import PARTNERS, strip

_PAPERS_FIGURES = {"paper": "none", "static": "all"}
_STRIPS = {"paper": [TRIPLET_DECAYS.name, OTHER_BOSONS.name], "static": "all"}
_WIDTHS = (1e-17, 1e-11)  # GeV; a smaller one leaves mediators at T = 1 GeV
_STEEP = 0.5  # of a strip's highest splitting; below that, its falling side has a band in the mass


def _edges(band: pd.DataFrame) -> tuple[pd.Series, pd.Series]:
    """Low and high over the central value, without the other potential, which has its own curve."""
    low, high = band["low"], band["high"]
    if STATIC_POTENTIAL.name in band:
        sources = band.loc[:, "hard_half":].drop(columns=[STATIC_POTENTIAL.name, "truncation"])
        low, high = band_edges(band["central"], dict(sources.items()))
    return low / band["central"], high / band["central"]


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
        progress=False,
    )
    m_chi = OBSERVED_DENSITY / band["central"]
    high, low = (m_chi / edge for edge in _edges(band))
    allowed = [evolve(None, m, width).lyman_alpha_mass for width in widths]
    edges = {"x_low": widths, "y_low": low, "x_high": widths, "y_high": high}
    return pd.DataFrame({"x": widths, "y": m_chi, **edges, "lyman_alpha": allowed})


def _strip(potential: str, partner: str, points: int) -> pd.DataFrame:
    """m_χ and the splitting in GeV. The band is that of the splitting, and near the end that of the mass."""
    model, g_chi = PARTNERS[partner]
    common: dict[str, Any] = {"g_chi": g_chi, "include": _STRIPS[potential], "progress": False}
    curve = strip(model, points, **common)
    splittings, rows = curve["splitting"].to_numpy(), []
    for place, (m_chi, splitting) in enumerate(zip(curve["m_chi"], splittings, strict=True)):
        if place > splittings.argmax() and splitting < _STEEP * splittings.max():
            m = m_chi + splitting
            band = density_band("m", model, splitting=splitting, bounds=(m / 1.02, m * 1.02), **common)
            low, high = ((m * edge[0] - splitting, splitting) for edge in _edges(band))
        else:
            bounds = splitting / 1.02, splitting * 1.02
            band = density_band("splitting", model, m_chi=m_chi, bounds=bounds, **common)
            low, high = ((m_chi, splitting * edge[0]) for edge in _edges(band))
        rows.append((m_chi, splitting, *low, *high))
    return pd.DataFrame(rows, columns=["x", "y", "x_low", "y_low", "x_high", "y_high"])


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
