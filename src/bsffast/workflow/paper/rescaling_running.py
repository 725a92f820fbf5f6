"""QCD-S against dQCD-S rescaled to α_s(m √(C/x)), the paper's stand-in for running."""

import numpy as np
import pandas as pd

from ..pipeline.analysis import PAPER_MASSES, PAPER_X, computed_tables, log_spaced
from ..pipeline.family import Family
from ..pipeline.job import Job, write_frame

C_VALUES = (0.5, 1, 2, 4, 8)
FIXED_ALPHA = 0.05


def run(job: Job) -> None:
    """m² ⟨σv⟩ at T ≥ 1 GeV: the running result, the approximation for each C, and α = 0.05."""
    alpha_s, tables = Family(**job.settings["family"]).force("cutoff").coupling, computed_tables(job)
    frames = []
    for m in PAPER_MASSES:
        x = log_spaced(PAPER_X[0], min(m, PAPER_X[1]), 16)
        columns = {
            "running": tables.fastXS("QCD-S", x, m),
            "fixed": tables.fastXS("dQCD-S", x, m, FIXED_ALPHA),
        }
        for c in C_VALUES:
            columns[f"C={c:g}"] = tables.fastXS("dQCD-S", x, m, alpha_s(m * np.sqrt(c / x)))
        frames.append(
            pd.DataFrame({"m": m, "x": x} | {name: m**2 * value for name, value in columns.items()})
        )
    write_frame(job.outputs[0], pd.concat(frames))
