"""Whether more levels ever lower a cross section of the best physics, at seeded cold points.

The radial step of numerical states follows n_max, which alone moves a sum by up to 7e-4. Here it is halved.
"""

import warnings
from typing import Any

import numpy as np
import pandas as pd

from ...basics.grids import halve
from ...theory.couplings import dark_running
from ...theory.models import Model
from ...validity.categories import LongJobWarning, ValidityWarning
from ..pipeline.job import Job, write_frame
from .draw import Draw

_LADDER = (2, 3, 6, 12, 24, 48)
_NOISE = 3e-4
COLOURED = ("QCD-SU", "QCD-SD", "QCD-S", "QCD-FU", "QCD-F", "gluino", "scalar-octet", "scalar-sextet")


def _any_model(draw: Draw) -> dict[str, Any]:
    m, alpha, colours = draw.between(300, 1e7), draw.between(0.02, 0.25), draw.among(2, 3, 4)
    dark = draw.among("dQED-S", "dQED-F", "dQCD-S", "dQCD-F", Model(colours=2, representation=3, spin=0.5))
    running = dark_running(colours=colours, flavours=draw.among(0, 2), alpha=0.3, scale=2, ir_scale=2)
    return draw.among(
        *[{"model": draw.among(*COLOURED), "m": m, "alpha": draw.among("cutoff", "plateau")}] * 2,
        {"model": Model(colours=colours, spin=draw.among(0, 0.5)), "m": m, "alpha": running},
        {"model": dark, "m": m, "alpha": alpha},
        {"model": dark, "m": m, "alpha": alpha, "boson_mass": m * alpha * draw.between(1e-5, 0.05)},
        {"model": draw.among("QED-S", "QED-F"), "m": m},
        {"model": draw.among("wino", "quintuplet", "septuplet", "higgsino"), "m": draw.between(3e3, 1e6)},
    )


def sums(part: str, count: int) -> pd.DataFrame:
    """At each cold point, the least factor by which a step of the `_LADDER` has changed the sum."""
    from ...compute.cross_section import (
        computeXS,
    )  # only now, since modules read their grids as they are imported
    from ...theory.request import theory_of

    draw, rows = Draw(f"more levels {part}"), []
    for _ in range(count):
        point, x = _any_model(draw), draw.between(1e3, 1e7)
        values = np.array([computeXS(**point, x=x, n_max=n, include="all", progress=False) for n in _LADDER])
        factors = np.divide(values[1:], values[:-1], out=np.ones(len(_LADDER) - 1), where=values[:-1] > 0)
        name = theory_of(point["model"], point.get("alpha")).name
        rows.append((name, point["m"], x, point.get("boson_mass", 0.0), min(round(factors.min(), 5), 1.0)))
    return pd.DataFrame(rows, columns=["model", "m", "x", "boson_mass", "least_factor"])


def run(job: Job, part: str) -> None:
    """One part of the sample."""
    halve("radius")
    for category in (ValidityWarning, LongJobWarning):
        warnings.simplefilter("ignore", category)
    sample = sums(part, job.settings["points"])
    if not (sample["least_factor"] > 1 - _NOISE).all():
        raise SystemExit(f"More levels have lowered a sum:\n{sample.to_string()}")
    write_frame(job.outputs[0], sample)
