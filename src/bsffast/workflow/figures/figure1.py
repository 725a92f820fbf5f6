"""Figure 1: the stop-like cross section."""

import pandas as pd
from matplotlib.figure import Figure

from ...plots.style import BLUE, SIGMA_V_LABEL, X_LABEL, mass_label


def draw(curves: pd.DataFrame) -> Figure:
    """The full result, the one without transitions, and the ground state alone."""
    figure = Figure()
    axes = figure.add_subplot(xlabel=X_LABEL, ylabel=SIGMA_V_LABEL, xscale="log", yscale="log")
    axes.plot(curves["x"], curves["full"], color=BLUE, lw=2.2, label="all states, with transitions")
    axes.plot(curves["x"], curves["no_transitions"], color="black", lw=1.3, label="without transitions")
    axes.plot(curves["x"], curves["ground_state"], color="black", lw=1.3, ls="--", label="ground state only")
    axes.set_ylim(curves["full"].min() / 5, curves["full"].max() * 5)
    axes.legend(loc="upper left", title=f"stop-like scalar, {mass_label(1e6)}", alignment="left")
    return figure
