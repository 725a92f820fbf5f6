"""How far the sum over levels is from converged, across each table.

Columns, all relative to the sum to n_max: `half` is what the upper half of the levels adds; `estimate` is
the estimate of what all higher levels would add; `reference` is what the levels up to reference_n_max do
add, at the coldest points only.
"""

import numpy as np
import pandas as pd

from ...basics.arguments import N_MAX_LIMIT, STATIC_REACH
from ...physics.truncation import FEWEST_LEVELS, estimate_missing, lower_cutoffs
from ..pipeline.analysis import above_ir_scale, log_spaced
from ..pipeline.family import Family
from ..pipeline.job import Job, write_frame

_MASSES = 6


def run(job: Job, scheme: str) -> None:
    """One family under one scheme."""
    family = Family(**job.settings["family"])
    n_max, coldest = family.n_max, family.x[-1]
    picked = np.unique(np.linspace(0, len(family.masses) - 1, _MASSES).round().astype(int))
    frames = []
    for mass in np.array(family.masses)[picked]:
        last_perturbative = (
            mass / family.shared.coupling.ir_scale if family.shared.coupling.scheme else coldest
        )
        cold = np.clip([coldest, coldest / 10, last_perturbative], family.x[0], coldest)
        x = np.unique([float(f"{value:.7g}") for value in (*log_spaced(family.x[0], coldest, 2), *cold)])
        is_cold = np.isclose(x[:, None], cold, rtol=1e-6, atol=0).any(axis=1)

        cutoffs = lower_cutoffs(n_max) if n_max >= FEWEST_LEVELS else ()
        full, half, *lower = family.compute(scheme, mass, x, truncations=[max(1, n_max // 2), *cutoffs])
        estimate, reference = np.full((2, *full.shape), np.nan)
        if family.levels(scheme, mass).highest_n < n_max:
            estimate[:] = 0.0
        elif cutoffs:
            estimate = estimate_missing(np.array([full, *lower]), n_max) / full
        most = min(job.settings["reference_n_max"], STATIC_REACH if family.shared.static else N_MAX_LIMIT)
        reference[:, is_cold] = family.compute(scheme, mass, x[is_cold], most)[0]

        for row, name in enumerate(family.theories):
            columns = {
                "model": name,
                "scheme": scheme,
                "m": mass,
                "x": x,
                "perturbative": above_ir_scale(mass, x, family.shared.coupling.ir_scale),
                # Rounded, so that noise in the last digit does not show as a change of the results.
                "half": np.round(1 - half[row] / full[row], 7) + 0.0,
                "estimate": np.round(estimate[row], 6) + 0.0,
                "reference": np.round(reference[row] / full[row] - 1, 7) + 0.0,
            }
            frames.append(pd.DataFrame(columns))
    write_frame(job.outputs[0], pd.concat(frames), digits=4)
