"""`uncertainty`: the theory error of a running coupling, from the choices that the paper has to make."""

from __future__ import annotations  # so that `help` shows the types by their names

from typing import Any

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
from ..theory.variations import variations
from .cross_section import checked_spectra, compute
from .curves import Curves
from .progress import progress_bar
from .summation import curve_sum


def with_envelope(columns: dict[str, Any], sources: dict[str, Any]) -> pd.DataFrame:
    """`columns`, which ends with "central", then the envelope, then each source."""
    every = np.array([columns["central"], *sources.values()])
    return pd.DataFrame(columns | {"low": every.min(axis=0), "high": every.max(axis=0)} | sources)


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
        low, high: The envelope of all the following.
        hard_half … emission_double: The result with the hard, Bohr, scattering or emission scale changed.
            With the static potential, its own scale takes the place of the middle two.
        static_potential: With that potential, if it is not included; else one_loop, with its first order.
        screening: With the plasma's screening of a massless SU(N).
        recalled_next_order_emission: With a recalled, unconfirmed formula for the next order of its emission.
        other_depletion: With ρ/(1 + ρ) for the share of its bound that a wave gives, under unitarity.
        other_scheme: With the other infrared scheme, if the coupling has schemes.
        frozen_dipoles: With each transition's matrix element at the coupling of its lower level.
        z_mass: For the weak force, with the mass of the Z in the potential in place of that of the W.
        triplet_decays: With the decays of spin triplets, for a fermion that lacks them.
        higher_waves: With the paper's estimate for the decays at ℓ > 0, if there are no transitions.
        truncation: With the estimate for the levels above n_max added; infinite where those dominate.
    """
    theory = theory_of(
        model, alpha, Summation.checked(n_max, tolerance, time_limit), boson_mass=boson_mass, include=include
    )
    columns, curves = variations(theory), Curves(theory, x, m, alpha, boson_mass)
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
    frame = with_envelope(point | {"central": central}, sources | {"truncation": central + missing})
    if tolerance is not None:
        frame["low"] = np.minimum(frame["low"], np.maximum(central - missing, 0))
    frame.attrs.update(model=theory.name, caveats=bits.tolist())
    return frame
