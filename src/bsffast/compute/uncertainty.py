"""`uncertainty`: the theory error of a running coupling, from the choices that the paper has to make."""

import dataclasses
from typing import Any

import numpy as np
import pandas as pd

from ..models import Model
from ..physics.coulomb import find_spectrum
from ..theory.couplings import FrozenCoupling
from ..theory.force import Force
from ..theory.variations import variations_of
from .cost import DEFAULT_TIME_LIMIT
from .cross_section import Summation, checked_curves, compute, summed
from .progress import progress_bar
from .request import Points, is_numeric, resolve_force, resolve_model


def check_runs(force: Force) -> None:
    """A frozen coupling would get a band of no width, which would pass for a precise result."""
    if isinstance(force.alpha, FrozenCoupling):
        raise ValueError(
            "uncertainty needs a running coupling, since a frozen one has no scale to vary; "
            "pass a dark_running, or use return_error for the truncation alone"
        )


def with_envelope(columns: dict[str, Any], sources: dict[str, Any]) -> pd.DataFrame:
    """`columns`, which ends with "central", then the envelope, then each source."""
    every = np.array([columns["central"], *sources.values()])
    return pd.DataFrame(columns | {"low": every.min(axis=0), "high": every.max(axis=0)} | sources)


def uncertainty(
    model: str | Model,
    x: Any,
    m: Any,
    alpha: Any = None,
    *,
    n_max: int | None = None,
    tolerance: float | None = None,
    progress: bool = False,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
) -> pd.DataFrame:
    """⟨σv⟩_eff,BSF in GeV⁻² under each choice that could be made otherwise; the arguments are `computeXS`'s.

    Columns, with one row for each point:
        x, m, central: The point, and what `computeXS` gives.
        low, high: The envelope of all the following.
        hard_half … emission_double: The result with the hard, Bohr, scattering or emission scale changed.
        other_scheme: With the other infrared scheme, if the coupling has schemes.
        frozen_dipoles: With each transition's matrix element at the coupling of its lower level.
        truncation: With the estimate for the levels above n_max added; infinite if the sum has collapsed.

    `attrs["caveats"]` has each row's `Caveat` bits.
    """
    request = resolve_model(model)
    summation = Summation.checked(n_max, tolerance, time_limit, with_error=True)
    force = resolve_force(request, 1.0 if is_numeric(alpha) else alpha)
    check_runs(force)
    variations, points = variations_of(force), Points(request, x, m, alpha)
    plain = dataclasses.replace(summation, with_error=False)
    checked_curves(request, points, plain, "uncertainty", repeats=len(variations) + 2)
    _, central, missing, bits = compute(request, x, m, alpha, summation, progress)

    sources = {name: np.empty(points.size) for name in variations}
    with progress_bar(progress) as bar:
        for curve in points:
            part = bar.part(curve.indices.size / points.size / len(variations))
            for name, variation in variations.items():
                levels = find_spectrum(curve.force.varied(variation), curve.mass, summation.n_max)
                scaled = summed(request, levels, curve.x, plain, part).value
                sources[name][curve.indices] = scaled[curve.back] / curve.mass**2
    frame = with_envelope(
        {"x": points.x, "m": points.m, "central": central}, sources | {"truncation": central + missing}
    )
    if tolerance is not None:
        frame["low"] = np.minimum(frame["low"], np.maximum(central - missing, 0))
    frame.attrs.update(model=request.label, caveats=bits.tolist())
    return frame
