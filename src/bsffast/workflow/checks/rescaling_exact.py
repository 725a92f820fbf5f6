"""The rescaling law at frozen coupling, between direct computations at different m and α."""

import dataclasses
import math

import numpy as np
import pandas as pd

from ...compute.sums import cross_sections
from ...physics.spectra import find_spectrum
from ...theory.constants import REFERENCE_ALPHA, REFERENCE_MASS
from ...theory.conventions import CONVENTIONS
from ...theory.couplings import FrozenCoupling
from ...theory.force import Force
from ...theory.models import CATALOGUE
from ..pipeline.job import Job, write_frame

_X = np.geomspace(10, 1e5, 5)


def run(job: Job) -> None:
    """The relative deviation from ⟨σv⟩(x; m, α) = (m₀α/mα₀)² ⟨σv⟩(x α²/α₀²; m₀, α₀)."""
    # The law holds for the integral over all velocities, so a cut in v is lifted.
    conventions = dataclasses.replace(CONVENTIONS[job.settings["conventions"]], highest_velocity=math.inf)

    def direct(name: str, x: np.ndarray, m: float, alpha: float) -> np.ndarray:
        model = CATALOGUE[name].model
        levels = find_spectrum(Force(model.multiplet, FrozenCoupling(alpha)), m, job.settings["n_max"])
        return cross_sections([model], levels, x, conventions)[0, 0] / m**2

    frames = []
    for name in ("dQCD-S", "dQED-S", "QED-FinclTop"):
        for m, alpha in ((37.0, 0.013), (4e5, 0.23)):
            ratio = alpha / REFERENCE_ALPHA
            rescaled = (REFERENCE_MASS * ratio / m) ** 2 * direct(
                name, _X * ratio**2, REFERENCE_MASS, REFERENCE_ALPHA
            )
            # Below the tenth digit there is only rounding, which differs between processors.
            deviation = np.round(rescaled / direct(name, _X, m, alpha) - 1, 10) + 0.0
            frames.append(
                pd.DataFrame({"model": name, "m": m, "alpha": alpha, "x": _X, "deviation": deviation})
            )
    write_frame(job.outputs[0], pd.concat(frames))
