"""The theory error of the cross sections, carried through to Ωh²."""

from __future__ import annotations  # so that `help` shows the types by their names

import functools
from dataclasses import replace
from typing import TYPE_CHECKING, Unpack

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Array, Integers
from ..compute.cost import seconds_for
from ..models import Model
from ..signatures import Couplings, with_keywords_of
from ..theory.theory import Theory
from .bound_states import BoundStates
from .calls import density
from .equations import solve_scenario
from .keywords import ScanKeywords
from .on_demand import X_PER_DECADE
from .scan import Scan

if TYPE_CHECKING:
    import pandas as pd

_ALL_LEVELS_TOLERANCE = 3e-3


def _rescaled(central: BoundStates, varied: Theory, x: Array) -> tuple[Array, Integers]:
    """The central cross section times varied/plain. Those two share their nodes, so its errors cancel."""
    (values, bits), plain = central.at(x), central._replace(at_own_mass=True, judged=False)
    if central.rungs and varied.summation != central.theory.summation:  # all levels, where any matter
        plain = plain._replace(
            rungs=(*plain.rungs, plain.rungs[-1]._replace(summation=central.theory.summation))
        )
        whole = (*central.rungs, central.rungs[-1]._replace(summation=varied.summation))
        return values * plain._replace(theory=varied, rungs=whole).at(x)[0] / plain.at(x)[0], bits
    if not values.any():  # a massive boson that binds nothing
        return plain._replace(theory=varied).at(x)
    return values * (plain._replace(theory=varied).at(x)[0] / plain.at(x)[0]), bits


@with_keywords_of(density, hidden=("tables",))
def uncertainty(
    model: str | Model,
    m: ArrayLike,
    alpha: Couplings = None,
    *,
    return_error: bool = False,
    **options: Unpack[ScanKeywords[ArrayLike]],
) -> pd.DataFrame:
    """Ωh² under each variation of `bsffast.uncertainty`; the arguments are those of `density`.

    The hard and the scattering scale are also varied in the annihilation, and "truncation" sums all levels.
    With `yukawa`, the thermal masses that regulate scattering are halved and doubled too.
    The DataFrame has a row for each point: m, m_chi and width where given, any other argument that is
    scanned, then central, low, high and each source, and with `return_error` the largest doubt.
    """
    from ..compute.uncertainty import with_envelope

    if options.get("tables") is not None:
        raise ValueError("tables hold one choice of scales, which cannot be varied; leave them out")
    scan = Scan(model, alpha, m=m, **options)
    points, theory, summation = scan.points, scan.problem.theory, scan.problem.theory.summation
    if not points.size:
        raise ValueError("uncertainty needs at least one point")
    all_levels = replace(summation, tolerance=summation.tolerance or _ALL_LEVELS_TOLERANCE)
    has_yukawa = "yukawa" in scan.arrays
    variations = {} if has_yukawa and not theory.coupling.runs else theory.variations
    variations |= {"truncation": replace(theory, summation=all_levels)}
    regulators = {"regulator_half": 0.5, "regulator_double": 2.0} if has_yukawa else {}
    if has_yukawa:  # it has them
        variations.pop("triplet_decays", None)
    curves = np.unique(scan.arrays.get("m", 0)).size * (len(variations) + 1)
    scan.check(
        "relic.uncertainty",
        curves * seconds_for(theory.particle, min(summation.n_max, 150), 6 * X_PER_DECADE),
    )

    def densities_at(index: int) -> list[float]:
        theory, scenario = scan.point(scan.values(index))
        history, (_, source) = scan.history(theory, scenario), scan.problem.solved(theory, scenario)
        source = source and source._replace(judged=False)
        solved = (
            solve_scenario(varied, scenario, source and functools.partial(_rescaled, source, varied))
            for varied in (each.with_boson_mass(theory.particle.boson_mass) for each in variations.values())
        )
        regulated = (
            scan.problem.omega(theory, replace(scenario, regulator=factor)) for factor in regulators.values()
        )
        return [history.omega_h2, *(each.omega_h2 for each in solved), *regulated, history.doubt]

    def frame(numbers: Array) -> pd.DataFrame:
        given = {"m": points["m"]}
        if "splitting" in scan.arrays:
            given["m_chi"] = points["m"] - points["splitting"]
        shown = [
            name
            for name, array in scan.arrays.items()
            if array.size > 1 and name not in ("splitting", "alpha")
        ]
        given |= {name: points[name] for name in ("m_chi", "width", "yukawa", *shown) if name in scan.arrays}
        band = with_envelope(
            given | {"central": numbers[0]}, dict(zip([*variations, *regulators], numbers[1:-1], strict=True))
        )
        return band.assign(doubt=numbers[-1]) if return_error else band

    return scan.run(len(variations) + len(regulators) + 2, densities_at, frame)
