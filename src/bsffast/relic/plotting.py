"""`plot_scan`, which loads matplotlib only when it is called."""

from __future__ import annotations  # so that `help` shows the types by their names

from typing import TYPE_CHECKING

from numpy.typing import ArrayLike

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def plot_scan(
    values: ArrayLike,
    *,
    doubt: ArrayLike = 0.0,
    quantity: str = "omega_h2",
    title: str = "",
    **parameters: ArrayLike,
) -> Figure:
    """Draw a scan: curves along one parameter, or contours over two, with Ωh² = 0.12 marked.

    Args:
        values: What `density` or `solve` returned. Or a table, which needs no other argument. That
            of `summary` has a cross where a point was warned of, and on a plane the decay lengths.
            That of `uncertainty` has a band around each curve.
        doubt: Their errors from `return_error`. Points where that reaches 5% get a cross.
        quantity: "omega_h2", or the parameter that `solve` found.
        title: Written above the plot, with the parameters that are fixed.
        parameters: As they were passed to the scan, such as `m=masses[:, None], splitting=splittings`.
    """
    from ..plots.scans import draw_broadcast_scan, draw_summary

    if hasattr(values, "columns") and not parameters:
        return draw_summary(title, values)
    return draw_broadcast_scan(title, parameters, quantity, values, doubt)
