"""`uncertainty`: the theory error of Ωh², or of the parameter that a search has found."""

from __future__ import annotations  # so that `help` shows the types by their names

from typing import TYPE_CHECKING, Any

from ..basics.signatures import Couplings, underflowing_quietly, with_keywords_of
from .columns import BAND, Columns, bound_arguments, results
from .scan import Scan
from .solving import solve
from .species import Models

if TYPE_CHECKING:
    import pandas as pd


def _given_columns(scan: Scan) -> Columns:
    """The masses, and each other number that was given."""
    points, arrays = scan.points, scan.arrays
    given: Columns = {"m": points["m"]} if "m" in arrays else {}
    if {"m_chi", "splitting"} <= arrays.keys():
        given["m"] = points["m_chi"] + points["splitting"]
    elif {"m", "splitting"} <= arrays.keys():
        given["m_chi"] = points["m"] - points["splitting"]
    return given | {name: points[name] for name in arrays}


@with_keywords_of(solve, hidden=("tables",))
@underflowing_quietly
def uncertainty(*arguments: Models | Couplings, **options: Any) -> pd.DataFrame:
    """The error band, with a row for each point. The arguments are those of `density`, or of `solve`.

    So `uncertainty("QCD-SU", 1020, m_chi=1000)` is the band of Ωh², and `uncertainty("splitting", "QCD-SU",
    m_chi=1000)` that of the splitting. `plot_scan` draws the result.

    Columns:
        m, m_chi, …: Each number that was given, and a mass that follows from them.
        central: Ωh², or the parameter that was sought.
        low, high: The band. Each source's largest move in ln Ωh² adds in quadrature, down and up apart. A
            parameter's band ends where that of Ωh² no longer holds the target. If it always does, the end is
            the least or the most that the parameter can be, such as 0 or infinity.
        decay_length, decay_length_low, decay_length_high: In a search with a `width` or a `yukawa`: cτ in
            metres, and its range within the band.
        hard_half, …: The central value under each variation that applies; the manual lists them, and so does
            `attrs["variations"]`.
        doubt: With `return_error`, the size of the largest doubt of Ωh².
    """
    import pandas as pd

    model, sought, given = bound_arguments(arguments, options)
    hidden = {"shift"} if given.pop("return_error", False) else {"shift", "doubt"}

    def frame(scan: Scan, quantity: str, columns: Columns) -> pd.DataFrame:
        shown = {name: values for name, values in columns.items() if name not in hidden}
        table = pd.DataFrame(_given_columns(scan) | shown)
        variations = BAND.variations(scan)
        table.attrs.update(model=scan.name, quantity=quantity, given=list(scan.arrays), variations=variations)
        return table

    return results(model, given, sought, BAND, frame)
