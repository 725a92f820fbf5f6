"""Our figure: coannihilation with a coloured partner, with and without its bound states."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import FormatStrFormatter, NullFormatter

from ...plots.style import BLUE, GREY, ORANGE, VERMILION

TITLES = {"scalar": "scalar triplet (stop)", "fermion": "fermion triplet (top partner)", "gluino": "gluino"}
SPLITTING_LABEL = r"$m - m_\chi$ [GeV] for $\Omega h^2 = 0.12$"
_TREATMENTS = {
    "tree": (GREY, "--", "tree level"),
    "sommerfeld": (BLUE, "-.", "with Sommerfeld and hard factors"),
    "ground_state": (ORANGE, "-", "and the ground state"),
    "all_states": (VERMILION, "-", "and all states"),
}
_LARGE_DOUBT = 0.05
_CROSS = {"marker": "x", "ms": 4, "mew": 0.9, "ls": ""}


def draw_band(axes: Axes, curve: pd.DataFrame, colour: str) -> None:
    """The area between a curve's two edges."""
    outline = (np.append(curve[f"{name}_low"], curve[f"{name}_high"][::-1]) for name in "xy")
    axes.fill(*outline, color=colour, alpha=0.2, lw=0)


def draw(data: pd.DataFrame, bands: pd.DataFrame) -> Figure:
    """One panel for each partner. Below a curve, Ωh² is less than 0.12."""
    figure = Figure(figsize=(9.0, 3.9))
    panels = figure.subplots(1, len(TITLES))
    for axes, (partner, title) in zip(panels, TITLES.items(), strict=True):
        points = data[data["partner"] == partner]
        band = bands[bands["panel"] == partner]
        draw_band(axes, band.assign(x_low=band["x_low"] / 1e3, x_high=band["x_high"] / 1e3), VERMILION)
        for treatment, (colour, line, label) in _TREATMENTS.items():
            curve = points[points["treatment"] == treatment]
            width = 2.2 if treatment == "all_states" else 1.4
            axes.plot(curve["m_chi"] / 1e3, curve["splitting"], color=colour, ls=line, lw=width, label=label)
            if treatment == "all_states":
                doubtful = curve[curve["shift"] > _LARGE_DOUBT][::3]
                axes.plot(doubtful["m_chi"] / 1e3, doubtful["splitting"], color="black", **_CROSS)
        axes.set(title=title, xlabel=r"$m_\chi$ [TeV]", xscale="log", ylim=(0, None))
        axes.set_xticks([0.3, 1, 3, 10, 30, 100])
        axes.set_xlim(0.3, 1.15e-3 * band["x_high"].max())
        axes.xaxis.set(major_formatter=FormatStrFormatter("%g"), minor_formatter=NullFormatter())
    panels[0].set_ylabel(SPLITTING_LABEL)
    handles = panels[0].get_legend_handles_labels()[0]
    handles.append(Patch(color=VERMILION, alpha=0.2, lw=0, label="their error band"))
    if (data.query("treatment == 'all_states'")["shift"] > _LARGE_DOUBT).any():
        handles.append(Line2D([], [], color="black", label="in doubt by over 5%", **_CROSS))  # type: ignore[arg-type]
    figure.legend(handles=handles, loc="outside lower center", ncols=3, columnspacing=1.4)
    return figure
