"""The stop-like cross section at m = 1e6 GeV with its parts and unitarity bounds: Figures 1 and 4."""

import pandas as pd

from ...physics.unitarity import thermal_s_wave_bound, thermal_summed_bound
from ..pipeline.analysis import EXAMPLE_MASS, PAPER_X, computed_tables, log_spaced
from ..pipeline.family import Family
from ..pipeline.job import Job, write_frame

_BOUND_LEVELS = 1000  # more than have |E_n| ≥ 3T/2 at any x shown


def run(job: Job) -> None:
    """All columns but x are in GeV⁻²."""
    family, tables = Family(**job.settings["family"]), computed_tables(job)
    m, x = EXAMPLE_MASS, log_spaced(*PAPER_X, 100)
    columns = {
        "x": x,
        "full": tables.fastXS("QCD-SU", x, m),
        "no_transitions": tables.fastXS("QCD-S", x, m),
        "ground_state": family.compute("cutoff", m, x, n_max=1)[0, 0],
        "s_wave_bound": thermal_s_wave_bound(x) / m**2,
        "summed_bound": thermal_summed_bound(family.levels("cutoff", m, _BOUND_LEVELS), x) / m**2,
    }
    write_frame(job.outputs[0], pd.DataFrame(columns))
