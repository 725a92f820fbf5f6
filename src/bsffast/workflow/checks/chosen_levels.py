"""Relic densities that compute only the levels which matter, against those with all n ≤ 100, at seeded
points in the paper's physics. twice_the_levels.py does the like for the best.
"""

import warnings
from typing import Any

import pandas as pd

from ...relic.calls import evolve
from ...theory.models import Model
from ...validity.categories import LongJobWarning, ValidityWarning
from ..pipeline.job import Job, write_frame
from .draw import Draw

_LARGEST_ERROR = 1e-3


def random_point(draw: Draw) -> dict[str, Any]:
    """Any kind of model that is computed on demand, in any regime."""
    m, scheme = draw.between(1e3, 3e4), draw.among("cutoff", "plateau")
    model, alpha = draw.among(
        (draw.among("gluino", "scalar-octet"), scheme),
        (Model(colours=3, representation=6, spin=draw.among(0, 0.5)), scheme),
        (Model(colours=3, spin=0.5, charge=draw.among(0, 2 / 3, 5 / 3), triplet_decays=True), scheme),
        (Model(colours=3, charge=4 / 3), scheme),
        (Model(colours=1, spin=0.5, triplet_decays=True), draw.between(0.02, 0.3)),
        (
            Model(colours=draw.among(2, 4), spin=draw.among(0, 0.5), charge=draw.among(0, 1)),
            draw.between(0.02, 0.1),
        ),
        (Model(colours=2, representation=3, spin=0.5, self_conjugate=True), draw.between(0.01, 0.05)),
        (Model(colours=1, boson_mass=m * draw.between(1e-7, 1e-4)), draw.between(0.05, 0.2)),
        (draw.among("F3S_uR", "F3V_bR", "F3C_muR"), None),
    )
    if alpha is None:
        return {
            "model": model,
            "m": m / 5,
            "splitting": m * draw.between(1e-3, 2e-2),
            "yukawa": draw.between(1e-8, 1),
        }
    regime = draw.among(
        {"splitting": m * draw.between(1e-3, 0.1)},
        {"splitting": m * draw.between(3e-3, 0.03), "width": draw.between(1e-14, 1e-11)},
        {"m_chi": 1.0, "width": draw.between(1e-19, 1e-15)},
        {"final_temperature": draw.among(1.0, 1e-3)},
    )
    return {"model": model, "m": m, "alpha": alpha, **regime}


def compared(part: str, count: int) -> pd.DataFrame:
    """The relative error at `count` points."""
    draw, rows = Draw(f"ladder {part}"), []
    for _ in range(count):
        point = random_point(draw)
        options: dict[str, Any] = point | {"include": "none", "progress": False}
        quick, whole = evolve(**options), evolve(**options, n_max=100)
        rows.append((quick.model, quick.m, quick.regime, round(quick.omega_h2 / whole.omega_h2 - 1, 6) + 0.0))
    return pd.DataFrame(rows, columns=["model", "m", "regime", "error"])


def run(job: Job, part: str) -> None:
    """One part of the sample. It fails beyond the error that is promised."""
    for category in (ValidityWarning, LongJobWarning):
        warnings.simplefilter("ignore", category)
    sample = compared(part, job.settings["points"])
    if not (sample["error"].abs() <= _LARGEST_ERROR).all():
        raise SystemExit(f"The choice of levels misses {_LARGEST_ERROR:g}:\n{sample.to_string()}")
    write_frame(job.outputs[0], sample, digits=4)
