"""Figure 4: the cross sections against their thermally averaged unitarity bounds."""

import pandas as pd
from matplotlib.figure import Figure

from ...plots.style import BLUE, X_LABEL, mass_label


def draw(curves: pd.DataFrame) -> Figure:
    """The summed and the s-wave bound above QCD-SU and QCD-S."""
    figure = Figure()
    label = r"$\langle\sigma v\rangle$ [GeV$^{-2}$]"
    axes = figure.add_subplot(xlabel=X_LABEL, ylabel=label, xscale="log", yscale="log")
    axes.plot(
        curves["x"], curves["summed_bound"], color="black", lw=1.2, label="bound, summed over partial waves"
    )
    axes.plot(curves["x"], curves["s_wave_bound"], color="black", lw=1.2, ls="--", label="bound, $s$ wave")
    axes.plot(curves["x"], curves["full"], color=BLUE, label="QCD-SU (with transitions)")
    axes.plot(curves["x"], curves["no_transitions"], color=BLUE, ls="--", label="QCD-S (without)")
    axes.legend(loc="lower right")
    axes.annotate(mass_label(1e6), (0.04, 0.91), xycoords="axes fraction")
    return figure
