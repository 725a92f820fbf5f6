"""The theory error of the cross sections, carried through to Ωh²."""

from __future__ import annotations  # so that `help` shows the types by their names

from typing import TYPE_CHECKING, Unpack

import numpy as np
from numpy.typing import ArrayLike

from ..basics.arrays import Array
from ..basics.signatures import Couplings, underflowing_quietly, with_keywords_of
from ..sectors.band import REGULATORS, varied_densities, varied_theories
from .calls import density
from .keywords import ScanKeywords
from .scan import Scan
from .species import Models, plain_name

if TYPE_CHECKING:
    import pandas as pd


@with_keywords_of(density, hidden=("tables",))
@underflowing_quietly
def uncertainty(
    model: Models,
    m: ArrayLike | None = None,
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
    scan = Scan(model, m, alpha, **options)
    points = scan.points
    if not points.size:
        raise ValueError("uncertainty needs at least one point")
    # A massless boson and a massive one have different columns.
    bosons, variations = np.unique(scan.arrays.get("boson_mass", np.empty(0)) > 0), list[str]()
    for number, setting in enumerate(scan.settings, 1):
        own = {f"yukawa_{number}"} if f"width_{number}" in scan.arrays else {"yukawa", f"yukawa_{number}"}
        for kind in [setting.theory.with_boson_mass(float(mass)) for mass in bosons] or [setting.theory]:
            variations += varied_theories(kind, bool(own & scan.arrays.keys()))
    variations, regulators = [*dict.fromkeys(variations), "truncation"], REGULATORS if scan.has_yukawa else {}
    scan.check()

    def densities_at(index: int) -> list[float]:
        history, varied = scan.density_at(index).history, varied_densities(scan.point(scan.values(index)))
        columns = (varied.get(name, history.omega_h2) for name in (*variations, *regulators))
        return [history.omega_h2, *columns, history.doubt]

    def frame(numbers: Array) -> pd.DataFrame:
        given = {"m": points["m"]} if "m" in scan.arrays else {}
        if {"m_chi", "splitting"} <= scan.arrays.keys():
            given["m"] = points["m_chi"] + points["splitting"]
        elif {"m", "splitting"} <= scan.arrays.keys():
            given["m_chi"] = points["m"] - points["splitting"]
        shown = [
            name
            for name, array in scan.arrays.items()
            if (array.size > 1 or plain_name(name) != name) and name not in ("splitting", "alpha")
        ]
        given |= {name: points[name] for name in ("m_chi", "width", "yukawa", *shown) if name in scan.arrays}
        band = with_envelope(
            given | {"central": numbers[0]}, dict(zip([*variations, *regulators], numbers[1:-1], strict=True))
        )
        return band.assign(doubt=numbers[-1]) if return_error else band

    return scan.run("relic.uncertainty", len(variations) + len(regulators) + 2, densities_at, frame)
