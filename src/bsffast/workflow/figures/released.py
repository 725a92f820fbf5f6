"""Our figure: our numbers divided by the authors' released tables."""

from itertools import cycle

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import FormatStrFormatter, NullFormatter

from ...plots.style import BLUE, GREY, SERIES, VERMILION, X_LABEL

_REGIONS = {
    "T < 1 GeV": ("0.75", "$T < 1$ GeV"),
    "T >= 1 GeV, x > 1e4": (VERMILION, r"$T \geq 1$ GeV, with transitions, $x > 10^4$"),
    "T >= 1 GeV": (BLUE, r"$T \geq 1$ GeV, all other points"),
}


def draw(points: pd.DataFrame) -> Figure:
    """Frozen couplings above and SM QCD below, under each set of conventions."""
    figure = Figure(figsize=(8.2, 6.2))
    panels = figure.subplots(2, 2, sharex=True)
    panels[1, 1].sharey(panels[1, 0])
    for (upper, lower), conventions in zip(panels.T, ("paper", "released"), strict=True):
        rows = points[points["conventions"] == conventions]
        frozen = rows[rows["scheme"] == "frozen"].groupby("model")
        for (name, curve), colour, line in zip(frozen, cycle(SERIES), cycle(("-", "--", "-.", ":"))):
            upper.semilogx(curve["x"], curve["ratio"], color=colour, ls=line, label=name)
        for region, (colour, label) in _REGIONS.items():
            inside = rows[rows["region"] == region]
            lower.plot(inside["x"], inside["ratio"], ".", ms=2.5, color=colour, label=label, rasterized=True)
        upper.set_title(f"frozen coupling, {conventions} conventions")
        upper.ticklabel_format(axis="y", useOffset=False)
        lower.set(title=f"SM QCD, {conventions} conventions", xlabel=X_LABEL, xscale="log", yscale="log")
        lower.set_yticks([0.25, 0.5, 1, 2, 4])
        lower.yaxis.set(major_formatter=FormatStrFormatter("%g"), minor_formatter=NullFormatter())
        for axes in (upper, lower):
            axes.axhline(1, color=GREY, lw=0.6, zorder=0)
    for axes in panels[:, 0]:
        axes.set_ylabel("ours / released")
    if panels[0, 0].get_legend_handles_labels()[0]:
        panels[0, 0].legend(loc="upper right")
    panels[1, 0].legend(loc="upper left", markerscale=4, handlelength=1, fontsize=9)
    return figure
