"""`uncertainty`: the theory error of ⟨σv⟩_eff,BSF, from the choices that could be made otherwise."""

from __future__ import annotations  # so that `help` shows the types by their names

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..basics.arguments import DEFAULT_TIME_LIMIT
from ..basics.signatures import Couplings, underflowing_quietly
from ..physics.spectra import find_spectrum
from ..theory.inclusions import Include
from ..theory.models import Model
from ..theory.request import theory_of
from ..theory.theory import Summation
from ..theory.variations import band_edges, variations
from .cross_section import checked_spectra, compute
from .curves import Curves
from .progress import progress_bar
from .summation import curve_sum


@underflowing_quietly
def uncertainty(
    model: str | Model,
    x: ArrayLike,
    m: ArrayLike,
    alpha: Couplings = None,
    *,
    boson_mass: ArrayLike | None = None,
    include: Include = None,
    n_max: int | None = None,
    tolerance: float | None = None,
    progress: bool = True,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
) -> pd.DataFrame:
    """⟨σv⟩_eff,BSF in GeV⁻² under each choice that could be made otherwise; the arguments are `computeXS`'s.

    The DataFrame has one row for each point, and its `attrs["caveats"]` has each row's `Caveat` bits.

    Columns:
        x, m, central: The point, and what `computeXS` gives.
        low, high: The band. Each source's largest move in ln ⟨σv⟩ adds in quadrature, down and up apart.
        hard_half, …: The result under each variation that applies to the model; the manual lists them.
        truncation: With the estimate for the levels above n_max added; infinite where those dominate.
    """
    theory = theory_of(
        model, alpha, Summation.checked(n_max, tolerance, time_limit), boson_mass=boson_mass, include=include
    )
    curves = Curves(theory, x, m, alpha, boson_mass)
    columns = dict.fromkeys(name for curve in curves for name in variations(curve.theory))
    checked_spectra(curves, "uncertainty", repeats=len(columns) + 2)
    points, (central, missing, bits) = curves.points, compute(curves, True, progress)

    sources = {name: np.empty(points.size) for name in columns}
    with progress_bar(progress) as bar:
        for curve in curves:
            part = bar.part(curve.indices.size / points.size / len(columns))
            own = variations(curve.theory)
            for name in columns:
                varied = own.get(name, curve.theory)
                levels = find_spectrum(varied.force, curve.mass, varied.summation.n_max)
                scaled = curve_sum(varied, levels, curve.x, progress=part).value
                sources[name][curve.indices] = scaled[curve.back] / curve.mass**2
    given = ("x", "m") if boson_mass is None else ("x", "m", "boson_mass")
    point = {name: points[name] for name in given}
    sources["truncation"] = central + missing
    two_sided = {} if tolerance is None else {"truncation_down": np.maximum(central - missing, 0)}
    low, high = band_edges(central, sources | two_sided)
    frame = pd.DataFrame(point | {"central": central, "low": low, "high": high} | sources)
    frame.attrs.update(model=theory.name, caveats=bits.tolist())
    return frame
