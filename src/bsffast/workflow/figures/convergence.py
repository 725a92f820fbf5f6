"""Our figure: how much the highest levels add."""

from itertools import cycle

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from ...plots.style import GREY, SERIES, X_LABEL, literal

_FLOOR = 1e-5


def draw(data: pd.DataFrame) -> Figure:
    """Frozen and running couplings side by side, the latter at their worst mass and scheme."""
    data = data[data["perturbative"]]
    kinds = list(data.groupby(data["scheme"] != "frozen"))
    figure = Figure(figsize=(4.1 * len(kinds) + 0.2, 4.3))
    panels = figure.subplots(1, len(kinds), sharey=True, squeeze=False)[0]
    for axes, (runs, points) in zip(panels, kinds, strict=True):
        colours = cycle((*SERIES, "black", GREY))
        for (name, rows), colour, marker in zip(
            points.groupby("model", sort=False), colours, cycle("os^vD<>p")
        ):
            worst = rows.groupby("x")[["half", "reference"]].max()
            # The empty markevery puts the marker into the legend alone.
            look = {"color": colour, "marker": marker, "mfc": "none", "lw": 1.2}
            axes.plot(worst["half"].clip(lower=_FLOOR / 10), markevery=[], label=literal(name), **look)
            axes.plot(worst["reference"].iloc[-1:], **look)
        axes.axhline(0.01, color=GREY, lw=0.6, ls=":")
        title = "running coupling, above the infrared scale" if runs else r"frozen coupling, $\alpha = 0.1$"
        axes.set(xscale="log", yscale="log", xlabel=X_LABEL, ylim=(_FLOOR, 30), title=title)
        axes.margins(x=0.03)
        axes.legend(
            loc="upper left", ncols=2, fontsize=9, handlelength=1.3, columnspacing=1.0, labelspacing=0.25
        )
    panels[0].set_ylabel(r"share of $\langle\sigma v\rangle_\mathrm{eff,BSF}$")
    figure.legend(
        [Line2D([], [], color="black", lw=1.2), Line2D([], [], color="black", marker="o", mfc="none", ls="")],
        ["upper half of the tabulated levels", "levels beyond the table (coldest point)"],
        loc="outside lower center",
        ncols=len(kinds),
    )
    return figure
