"""Our figure: a bottom-philic mediator, from conversion-driven freeze-out to coannihilation."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from ...plots.style import VERMILION

_TITLES = {"without": "with Sommerfeld factors alone", "with": "with bound states too"}
_LENGTHS = {0.01: "1 cm", 0.03: "3 cm", 0.1: "10 cm", 0.3: "30 cm"}
_LABELLED_MASS = 650.0  # GeV
_COUPLINGS = (0.3, 0.5, 0.7, 1.0)


def _grids(points: pd.DataFrame, *columns: str) -> list[np.ndarray]:
    return [
        points[name].to_numpy().reshape(points["m_chi"].nunique(), -1)
        for name in ("m_chi", "splitting", *columns)
    ]


def draw(data: pd.DataFrame) -> Figure:
    """Every point of the plane has Ωh² = 0.12, at the coupling shown."""
    figure = Figure(figsize=(9.0, 4.2))
    panels = figure.subplots(1, 2, sharey=True)
    for axes, (treatment, title) in zip(panels, _TITLES.items(), strict=True):
        points = data[data["bound_states"] == treatment]
        m_chi, splitting, yukawa, length = _grids(points[points["side"] == "below"], "yukawa", "decay_length")
        levels = [1, 1.5, 2, 3, 4, 6, 8, 11, 15, 20, 30]
        filled = axes.contourf(
            m_chi, splitting, np.log(1e7 * yukawa), np.log(levels), cmap="YlGnBu", extend="max", alpha=0.8
        )
        lines = axes.contour(
            m_chi,
            splitting,
            np.log(length),
            np.log(list(_LENGTHS)),
            colors="black",
            linestyles="-",
            linewidths=0.9,
        )
        # Each label sits on one column of the grid, where the lines lie well apart.
        column = int(np.abs(m_chi[:, 0] - _LABELLED_MASS).argmin())
        heights = np.interp(-lines.levels, -np.log(length[column]), splitting[column])
        names = dict(zip(lines.levels, _LENGTHS.values(), strict=True))
        axes.clabel(lines, fmt=names, fontsize=9, manual=[(m_chi[column, 0], height) for height in heights])
        above = axes.contour(
            *_grids(points[points["side"] == "above"], "yukawa"),
            _COUPLINGS,
            colors="0.4",
            linestyles="--",
            linewidths=0.9,
        )
        axes.clabel(above, fmt=lambda value: rf"$\lambda = {value:g}$", fontsize=9)
        edge = points.drop_duplicates("m_chi")
        axes.plot(edge["m_chi"], edge["boundary"], color=VERMILION, lw=2.2)
        axes.set(title=f"S3M_bR, {title}", xlabel=r"$m_\chi$ [GeV]", xlim=(m_chi.min(), m_chi.max()))
    panels[0].set_ylabel(r"$m - m_\chi$ [GeV]")
    bar = figure.colorbar(filled, ax=panels, label=r"$\lambda \times 10^7$ for $\Omega h^2 = 0.12$")
    bar.set_ticks(np.log(levels).tolist(), labels=[f"{level:g}" for level in levels])
    bar.minorticks_off()
    handles = [
        Line2D([], [], color=VERMILION, lw=2.2, label="boundary of conversion-driven freeze-out"),
        Line2D([], [], color="black", lw=0.9, label=r"decay length $c\tau$"),
        Line2D([], [], color="0.4", lw=0.9, ls="--", label="coupling in coannihilation"),
    ]
    figure.legend(handles=handles, loc="outside lower center", ncols=3)
    return figure
