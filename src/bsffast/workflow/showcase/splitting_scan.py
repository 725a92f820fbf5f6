"""The mass splitting at which a coloured partner brings Ωh² down to 0.12, under four treatments."""

import math
import warnings
from typing import Any

import numpy as np
import pandas as pd

from ...relic.solving import solve
from ...validity.categories import ValidityWarning
from ..pipeline.job import Job, write_frame

# Each partner's model, and the internal states of its χ.
PARTNERS = {"scalar": ("QCD-SU", 2), "fermion": ("QCD-FU", 1), "gluino": ("gluino", 2)}
_TREATMENTS: dict[str, dict[str, Any]] = {
    "tree": {"sommerfeld": False, "bound_states": False},
    "sommerfeld": {"bound_states": False},
    "ground_state": {"n_max": 1},
    "all_states": {},
}
_LIGHTEST = 300.0  # GeV
_SMALLEST_SPLITTING = 1.0  # GeV; below, the partner outlives perturbative QCD


def run(job: Job, partner: str) -> None:
    """Each curve from m_χ = 300 GeV to where the splitting has shrunk to 1 GeV."""
    warnings.simplefilter("ignore", ValidityWarning)  # the doubts go into the data
    model, g_chi = PARTNERS[partner]
    frames = []
    for treatment, options in _TREATMENTS.items():
        common = {"g_chi": g_chi, "return_error": True, "progress": False, **options}
        heaviest, last_doubt = solve("m", model, splitting=_SMALLEST_SPLITTING, **common)
        heaviest -= _SMALLEST_SPLITTING
        # Denser toward the end, where the curve turns down.
        steps = np.sin(np.linspace(0, math.pi / 2, job.settings["points"]))
        m_chi = _LIGHTEST * (heaviest / _LIGHTEST) ** steps
        splitting, doubt = solve("splitting", model, m_chi=m_chi[:-1], **common)
        columns = {
            "m_chi": m_chi,
            "splitting": [*splitting, _SMALLEST_SPLITTING],
            "doubt": np.round([*doubt, last_doubt], 3),
        }
        frames.append(pd.DataFrame({"partner": partner, "treatment": treatment, **columns}))
    write_frame(job.outputs[0], pd.concat(frames), digits=4)
