"""The theory error of SM QCD's cross sections, from the variations of `uncertainty`."""

import warnings

import numpy as np
import pandas as pd

from ...compute.uncertainty import uncertainty
from ...validity.categories import ValidityWarning
from ..pipeline.family import Family
from ..pipeline.job import Job, write_frame

# (m/GeV, x): freeze-out, and then down to T = 1 GeV or the end of the paper's range.
_POINTS = {1e3: (30, 1e3), 1e5: (30, 1e3, 1e5), 1e7: (30, 1e3, 1e6)}


def run(job: Job) -> None:
    """Each source's relative change of the result."""
    warnings.simplefilter("ignore", ValidityWarning)  # a small n_max shows in the column "truncation"
    family = Family(**job.settings["family"])
    m, x = np.array([(mass, at) for mass, values in _POINTS.items() for at in values]).T
    frames = []
    for name in family.theories:
        band = uncertainty(name, x, m, family.force("cutoff").coupling, n_max=max(family.n_max, 20))
        changes = band.loc[:, "low":].div(band["central"], axis=0) - 1
        frames.append(pd.concat([band[["m", "x"]].assign(model=name), changes.round(3) + 0.0], axis=1))
    write_frame(job.outputs[0], pd.concat(frames))
