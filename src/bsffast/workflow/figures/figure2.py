"""Figure 2: running QCD against the rescaled frozen result."""

import numpy as np
import pandas as pd
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from ...plots.style import GREY, SERIES, SIGMA_V, X_LABEL, mass_label


def draw(data: pd.DataFrame) -> Figure:
    """m² ⟨σv⟩ for each mass down to T = 1 GeV, and the deviation below it."""
    figure = Figure(figsize=(5.6, 5.6))
    top, bottom = figure.subplots(2, sharex=True, height_ratios=[2.3, 1])
    for colour, (mass, curve) in zip(SERIES, data.groupby("m"), strict=True):
        top.loglog(curve["x"], curve["running"], color=colour, lw=2.4, label=mass_label(mass))
        top.loglog(curve["x"], curve["C=2"], color=0.55 * np.array(to_rgb(colour)), lw=0.9)
        bottom.semilogx(curve["x"], 100 * (curve["C=2"] / curve["running"] - 1), color=colour)
    widest = data[data["m"] == data["m"].max()]
    (fixed,) = top.loglog(widest["x"], widest["fixed"], color="black", ls="--", lw=1.1)
    top.add_artist(top.legend(loc="lower right"))
    top.legend(
        [Line2D([], [], color="0.65", lw=2.4), Line2D([], [], color="0.2", lw=0.9), fixed],
        ["QCD-S", r"dQCD-S, $\alpha = \alpha_s(\sqrt{2mT})$", r"dQCD-S, $\alpha = 0.05$"],
        loc="upper left",
    )
    top.set_ylabel(f"$m^2\\,{SIGMA_V}$")
    bottom.axhspan(-15, 15, color="0.92", zorder=0)
    bottom.axhline(0, color=GREY, lw=0.6, zorder=1)
    bottom.annotate(
        r"shaded: $\pm15\%$", (0.98, 0.08), xycoords="axes fraction", ha="right", size=10, color=GREY
    )
    bottom.set(xlabel=X_LABEL, ylabel="deviation [%]")
    return figure
