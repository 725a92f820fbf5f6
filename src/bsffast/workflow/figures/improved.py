"""Our figure: the paper's Figures 1 and 6 and the coannihilation strips, with both potentials."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...plots.style import BLUE, GREY, SIGMA_V_LABEL, VERMILION, X_LABEL, mass_label, readable_ticks
from ..paper.claims_superwimp import PAPERS_MASSES
from ..pipeline.analysis import EXAMPLE_MASS
from .splitting import SPLITTING_LABEL, TITLES, draw_band

_POTENTIALS = {
    "paper": (BLUE, "--", "the paper's potential and order"),
    "static": (VERMILION, "-", "our best"),
}


def _draw_curves(axes: Axes, points: pd.DataFrame) -> None:
    for potential, (colour, line, label) in _POTENTIALS.items():
        curve = points[points["potential"] == potential]
        draw_band(axes, curve, colour)
        axes.plot(curve["x"], curve["y"], color=colour, ls=line, label=label)


def draw(data: pd.DataFrame) -> Figure:
    """Above, the stop's cross section and two superWIMPs. Below, the strips."""
    figure = Figure(figsize=(9.6, 6.6))
    above, below = figure.subplots(2, 3)
    panels = dict(iter(data.groupby("panel")))

    _draw_curves(above[0], panels["cross_section"])
    above[0].set(xscale="log", yscale="log", xlabel=X_LABEL, ylabel=SIGMA_V_LABEL)
    above[0].set_title(f"stop, {mass_label(EXAMPLE_MASS)}")
    for axes, name, mass in zip(above[1:], ("lighter", "heavier"), PAPERS_MASSES, strict=True):
        _draw_curves(axes, points := panels[f"{name}_superwimp"])
        bound = points[points["potential"] == "paper"]
        axes.fill_between(
            bound["x"],
            1e-9,
            bound["lyman_alpha"],
            color=GREY,
            alpha=0.25,
            lw=0,
            label=r"excluded by Lyman-$\alpha$",
        )
        axes.set(xscale="log", yscale="log", xlabel=r"$\Gamma$ [GeV]", title=f"superWIMP, {mass_label(mass)}")
        axes.set(ylabel=r"$m_\chi$ [GeV] for $\Omega h^2 = 0.12$", xlim=bound["x"].agg(["min", "max"]))
        axes.set_ylim(points["y_low"].min() / 2, 2 * points["y_high"].max())
    for axes, (partner, title) in zip(below, TITLES.items(), strict=True):
        _draw_curves(axes, panels[partner])
        axes.set(title=title, xlabel=r"$m_\chi$ [GeV]", xscale="log", xlim=(300, None), ylim=(0, None))
        readable_ticks(axes.xaxis)
    below[0].set_ylabel(SPLITTING_LABEL)
    figure.legend(handles=above[1].get_legend_handles_labels()[0], loc="outside lower center", ncols=3)
    return figure
