"""The thermal masses of the electroweak multiplets, and the thermal coupling of a dark photon."""

import warnings
from typing import Any

import numpy as np
import pandas as pd

from ...relic.band import uncertainty
from ...relic.calls import evolve
from ...relic.solving import solve
from ...theory.inclusions import LEADING_ORDER
from ...theory.models import Model
from ...validity.categories import LongJobWarning, ValidityWarning
from ..pipeline.job import Job, write_frame

# The first two are of leading order, as the published masses are.
_TREATMENTS: dict[str, dict[str, Any]] = {
    "sommerfeld": {"bound_states": False, "include": LEADING_ORDER},
    "n_2": {"n_max": 2, "include": LEADING_ORDER},
    "all": {},
}
_HYPERCHARGED = {
    "scalar": [(2, 0.5), (3, 1.0)],
    "fermion": [(2, 0.5), (3, 1.0), (4, 0.5), (5, 1.0), (6, 0.5)],
}
_UNITARITY = ("annihilation_unitarity", "resonance", "unitarity_100")


def _quietly() -> None:
    for category in (ValidityWarning, LongJobWarning):  # the doubts go into the data
        warnings.simplefilter("ignore", category)


def multiplet(job: Job, size: str) -> None:
    """One multiplet under each treatment. Only our best has a band."""
    _quietly()
    model = Model(colours=2, representation=int(size), spin=0.5, self_conjugate=True, coupling="weak")
    rows, lightest = [], 1e3
    for treatment, options in _TREATMENTS.items():
        heaviest = 3e5 if treatment == "sommerfeld" else 4 * lightest
        m = low = high = solve("m", model, bounds=(lightest, heaviest), **options)
        if not options:
            band = uncertainty("m", model, bounds=(m / 1.002, m * 1.002), progress=False)
            low, high = band.loc[0, ["low", "high"]]
        doubts = {doubt.kind: doubt.effect for doubt in evolve(model, m, **options).doubts}
        largest = max(doubts, key=lambda kind: abs(doubts[kind]), default="")
        unitarity = max(abs(doubts.get(kind, 0.0)) for kind in _UNITARITY)
        rows.append(
            (
                int(size),
                treatment,
                m,
                low,
                high,
                round(unitarity, 3),
                largest,
                round(doubts.get(largest, 0.0), 3),
            )
        )
        lightest = 0.7 * m  # bound states only add, but the next order can take away
    columns = ["size", "treatment", "m", "low", "high", "unitarity", "largest_doubt", "its_effect"]
    write_frame(job.outputs[0], pd.DataFrame(rows, columns=columns), digits=3)


def hypercharged(job: Job, spin: str) -> None:
    """The complex scalars or the Dirac fermions whose thermal masses have been published."""
    _quietly()
    rows = []
    for size, hypercharge in _HYPERCHARGED[spin]:
        model = Model(
            colours=2,
            representation=size,
            spin=0.5 * (spin == "fermion"),
            hypercharge=hypercharge,
            coupling="weak",
        )
        unbound = solve("m", model, bounds=(300, 3e5), **_TREATMENTS["sommerfeld"])
        leading = solve("m", model, bounds=(0.99 * unbound, 4 * unbound), include=LEADING_ORDER)
        best = solve("m", model, bounds=(leading / 1.3, leading * 1.3))
        rows.append((spin, size, hypercharge, unbound, leading, best))
    columns = ["spin", "size", "hypercharge", "sommerfeld", "leading_order", "all"]
    write_frame(job.outputs[0], pd.DataFrame(rows, columns=columns), digits=3)


def dark_photon(job: Job, part: str) -> None:
    """The α of a Dirac fermion with Ωh² = 0.12, at every so many masses of the plane."""
    _quietly()
    model, rows, parts = "dQED-F", [], job.settings["parts"]
    for m in np.geomspace(300, 6e4, job.settings["masses"])[int(part) :: parts]:
        alpha = solve("alpha", model, m=m, **_TREATMENTS["sommerfeld"])  # a first guess
        for ratio in np.geomspace(1e-3, 0.5, job.settings["boson_masses"]):
            point = {"m": m, "boson_mass": ratio * m, "n_max": 10}
            alpha = solve("alpha", model, bounds=(alpha / 1.7, alpha * 1.7), **point)
            rows.append((m, ratio * m, alpha))
    write_frame(job.outputs[0], pd.DataFrame(rows, columns=["m", "boson_mass", "alpha"]), digits=4)
