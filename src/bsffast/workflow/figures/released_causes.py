"""Our figure: the two ways in which the authors' QCD tables differ from ours."""

import pandas as pd
from matplotlib.figure import Figure

from ...plots.style import BLUE, GREY, SIGMA_V, VERMILION, X_LABEL, mass_label, power_of_ten, readable_ticks


def draw(drift: pd.DataFrame, dip: pd.DataFrame) -> Figure:
    """Above, their curves over ours inside our error band. Below, the coldest x against the mass."""
    curves = list(drift.groupby("m"))
    figure = Figure(figsize=(8.2, 6.4))
    upper, lower = figure.subfigures(2, 1, squeeze=False)[:, 0]
    panels = upper.subplots(1, len(curves), sharey=True, squeeze=False)[0]
    for axes, (mass, curve) in zip(panels, curves, strict=True):
        axes.fill_between(
            curve["x"], curve["low"], curve["high"], color=BLUE, alpha=0.15, lw=0, label="our error band"
        )
        axes.axhline(1, color=BLUE, lw=1.2, label="ours")
        axes.plot(
            curve["x"],
            curve["frozen_dipoles"],
            color=BLUE,
            ls="--",
            lw=1.2,
            label="ours, with frozen dipoles",
        )
        axes.plot(curve["x"], curve["theirs"], "o", color="black", ms=2.5, label="released")
        if mass < curve["x"].max():
            axes.axvline(mass, color=GREY, lw=0.7, ls=":")
            axes.annotate(
                "$T = 1$ GeV ",
                (mass, 0.04),
                xycoords=("data", "axes fraction"),
                ha="right",
                size=9,
                color=GREY,
            )
        axes.set(title=f"QCD-SU, plateau, {mass_label(mass)}", xlabel=X_LABEL, xscale="log", ylim=(0.6, 1.8))
    panels[0].set_ylabel("relative to ours")
    panels[-1].legend(loc="upper left", fontsize=9)

    axes = lower.add_subplot(xlabel="$m$ [GeV]", ylabel=f"$m^2\\,{SIGMA_V}$", xscale="log", yscale="log")
    for (name, points), colour, marker in zip(
        dip.groupby("model", sort=False), (BLUE, VERMILION), "os", strict=False
    ):
        axes.plot(
            points["m"],
            points["ours"],
            color=colour,
            ls="-" if marker == "o" else ":",
            lw=1.3,
            label=f"{name}, ours",
        )
        axes.plot(
            points["m"],
            points["theirs"],
            marker,
            color=colour,
            mfc="none",
            ms=4 if marker == "o" else 7,
            label=f"{name}, released",
        )
    axes.set_title(f"cutoff, $x = {power_of_ten(dip['x'].iloc[0])}$")
    axes.margins(x=0.01)
    readable_ticks(axes.xaxis)
    readable_ticks(axes.yaxis)
    axes.legend(loc="upper right", ncols=2, fontsize=9)
    return figure
