"""The mass splitting at which a coloured partner brings Ωh² down to 0.12, under four treatments."""

import math
import warnings
from typing import Any

import numpy as np
import pandas as pd

from ...relic.summary import summary
from ...theory.inclusions import LEADING_ORDER
from ...validity.categories import LongJobWarning, ValidityWarning
from ..pipeline.job import Job, write_frame

# Each partner's model, and the internal states of its χ.
PARTNERS = {"scalar": ("QCD-SU", 2), "fermion": ("QCD-FU", 1), "gluino": ("gluino", 2)}
_TREATMENTS: dict[str, dict[str, Any]] = {
    "tree": {"sommerfeld": False, "bound_states": False, "include": LEADING_ORDER},
    "sommerfeld": {"bound_states": False},
    "ground_state": {"n_max": 1},
    "all_states": {},
}
_LIGHTEST = 300.0  # GeV
_SMALLEST_SPLITTING = 1.0  # GeV; below, the partner outlives perturbative QCD


def strip(model: str, points: int, **options: Any) -> pd.DataFrame:
    """The `summary` from m_χ = 300 GeV to where the splitting has shrunk to 1 GeV."""
    end = summary("m", model, splitting=_SMALLEST_SPLITTING, **options)
    steps = np.sin(np.linspace(0, math.pi / 2, points))  # denser toward the end, where the curve turns down
    m_chi = _LIGHTEST * (end["m_chi"][0] / _LIGHTEST) ** steps
    return pd.concat([summary("splitting", model, m_chi=m_chi[:-1], **options), end])


def run(job: Job, partner: str) -> None:
    """The strip under each treatment."""
    for category in (ValidityWarning, LongJobWarning):  # how far doubts move each point goes into the data
        warnings.simplefilter("ignore", category)
    model, g_chi = PARTNERS[partner]
    frames = []
    for treatment, options in _TREATMENTS.items():
        curve = strip(model, job.settings["points"], g_chi=g_chi, progress=False, **options)
        curve = curve.assign(partner=partner, treatment=treatment).round({"shift": 3})
        frames.append(curve[["partner", "treatment", "m_chi", "splitting", "shift"]])
    write_frame(job.outputs[0], pd.concat(frames), digits=4)
