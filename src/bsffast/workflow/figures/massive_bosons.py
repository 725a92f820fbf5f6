"""Our figure: the thermal masses of the electroweak multiplets, and the thermal coupling of a dark photon."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure

from ...plots.style import BLUE, ORANGE, VERMILION, readable_ticks

# Bottaro et al., arXiv:2107.09688, as others quote them: the thermal mass and its error in TeV.
_PUBLISHED = {3: (2.86, 0.01), 5: (13.6, 0.8), 7: (48.8, 3.3)}
# The same from arXiv:2205.04486, by spin and size. No error is quoted for the last.
_PUBLISHED_WITH_HYPERCHARGE = {
    ("scalar", 2): (0.58, 0.01),
    ("scalar", 3): (2.1, 0.1),
    ("fermion", 2): (1.08, 0.02),
    ("fermion", 3): (2.85, 0.14),
    ("fermion", 4): (4.8, 0.3),
    ("fermion", 5): (9.9, 0.7),
    ("fermion", 6): (31.8, 0.0),
}
_TREATMENTS = {
    "sommerfeld": (BLUE, -0.35, "leading order, no levels"),
    "n_2": (ORANGE, 0.0, r"leading order, $n \leq 2$"),
    "all": (VERMILION, 0.35, "our best, with its band"),
}
_LARGE_DOUBT = 0.05
_LAST_LEVEL_XI = 0.84


def _draw_multiplets(axes: Axes, data: pd.DataFrame) -> None:
    for treatment, (colour, shift, label) in _TREATMENTS.items():
        points = data[data["treatment"] == treatment]
        m, errors = (
            points["m"] / 1e3,
            np.abs([points["low"] - points["m"], points["high"] - points["m"]]) / 1e3,
        )
        axes.errorbar(points["size"] + shift, m, errors, fmt="o", ms=4, color=colour, label=label)
    shifts, marked = (
        data["treatment"].map(lambda name: _TREATMENTS[name][1]),
        data["unitarity"] > _LARGE_DOUBT,
    )
    if marked.any():
        axes.plot(
            (data["size"] + shifts)[marked],
            data["m"][marked] / 1e3,
            "kx",
            ms=8,
            mew=0.8,
            label="unitarity matters by over 5%",
        )
    right = data["size"].max() + 1
    masses, errors = np.array(list(_PUBLISHED.values())).T
    axes.errorbar(
        np.array(list(_PUBLISHED)) + 0.7,
        masses,
        errors,
        fmt="s",
        ms=4,
        mfc="none",
        color="black",
        label="Bottaro et al.",
    )
    axes.set(
        xlabel="members of the Majorana multiplet",
        ylabel="thermal mass [TeV]",
        yscale="log",
        xticks=data["size"].unique(),
        xlim=(data["size"].min() - 1, right),
    )
    strong = data["size"][data["largest_doubt"] == "strong_coupling"]
    if not strong.empty:
        axes.axvspan(strong.min() - 1, right, color="0.93", zorder=0, label=r"relativistic, $\alpha_b > 0.5$")
    readable_ticks(axes.yaxis)
    axes.legend(loc="upper left")


def _draw_hypercharged(axes: Axes, data: pd.DataFrame) -> None:
    published = [_PUBLISHED_WITH_HYPERCHARGE[key] for key in zip(data["spin"], data["size"], strict=True)]
    (masses, errors), places = np.array(published).T, np.arange(len(data))
    axes.errorbar(places + 0.2, np.ones(len(data)), errors / masses, fmt="s", ms=4, mfc="none", color="black")
    for treatment, shift in (("sommerfeld", -0.2), ("all", 0.0)):
        axes.plot(places + shift, data[treatment] / 1e3 / masses, "o", ms=4, color=_TREATMENTS[treatment][0])
    names = [
        rf"{'S' if row.spin == 'scalar' else 'F'}${row.size}_{{{'1/2' if row.hypercharge == 0.5 else 1}}}$"
        for row in data.itertuples()
    ]
    axes.set_xticks(places, names, size=9)
    axes.set_xticks([], minor=True)
    axes.set(xlabel="scalar or Dirac multiplet, $n_Y$", ylabel="thermal mass over the published one")
    axes.set_xlim(-0.6, len(data) - 0.4)


def _draw_dark_photon(axes: Axes, data: pd.DataFrame) -> None:
    data = data.sort_values(["m", "boson_mass"])
    m, boson, alpha = (
        data[name].to_numpy().reshape(data["m"].nunique(), -1) for name in ("m", "boson_mass", "alpha")
    )
    levels = [0.02, 0.03, 0.05, 0.07, 0.1, 0.15, 0.2, 0.3, 0.5]
    axes.set(
        xscale="log",
        yscale="log",
        xlabel="mass of the fermion, $m$ [GeV]",
        ylabel="mass of the dark photon over $m$",
    )
    lines = axes.contour(m, boson / m, alpha, levels, colors="black", linewidths=1)
    axes.clabel(lines, fmt=lambda value: rf"$\alpha = {value:g}$", fontsize=9)
    for margin, colour, label in (
        (alpha * m / (2 * _LAST_LEVEL_XI * boson), BLUE, "a level is bound"),
        (alpha**2 * m / (4 * boson), VERMILION, "and slow pairs can emit into it"),
    ):
        tint = tuple(0.8 + 0.2 * part for part in to_rgb(colour))
        axes.contourf(m, boson / m, np.log(margin), [0, 99], colors=[tint])
        axes.fill([], [], color=tint, lw=0, label=label)
    readable_ticks(axes.xaxis)
    readable_ticks(axes.yaxis)
    axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2, columnspacing=1)


def draw(multiplets: pd.DataFrame, hypercharged: pd.DataFrame, dark_photon: pd.DataFrame) -> Figure:
    """Each point has Ωh² = 0.12."""
    figure = Figure(figsize=(12.0, 4.2))
    left, middle, right = figure.subplots(1, 3, width_ratios=(4, 3, 4))
    _draw_multiplets(left, multiplets)
    _draw_hypercharged(middle, hypercharged)
    _draw_dark_photon(right, dark_photon)
    return figure
