"""The plots of the command line."""

from typing import TYPE_CHECKING

import numpy as np
from matplotlib.figure import Figure

from ..arrays import Array
from .style import BLUE, GREY, SIGMA_V_LABEL, X_LABEL, literal, mass_label, paper_style, power_of_ten

if TYPE_CHECKING:
    from ..superwimp import Evolution


def save_cross_sections(path: str, title: str, masses: Array, x: Array, sigma_v: Array) -> None:
    """sigma_v[mass, x] against x for each mass, or against m if there is only one x."""
    with paper_style():
        figure = Figure()
        axes = figure.add_subplot(ylabel=SIGMA_V_LABEL, title=literal(title), xscale="log", yscale="log")
        if x.size == 1:
            axes.plot(masses, sigma_v[:, 0], "o-", color=BLUE, ms=3, label=f"$x = {power_of_ten(x[0])}$")
        else:
            for mass, row in zip(masses, sigma_v, strict=True):
                axes.plot(x, row, label=mass_label(mass))
        axes.set_xlabel("$m$ [GeV]" if x.size == 1 else X_LABEL)
        axes.legend(ncols=1 + len(axes.lines) // 12)
        figure.savefig(path)


def save_evolution(path: str, history: "Evolution") -> None:
    """Both yields, and the equilibrium one, against x."""
    with paper_style():
        figure = Figure()
        width = rf"$\Gamma = {power_of_ten(history.width)}$ GeV"
        title = f"{history.model or 'no bound states'}, {mass_label(history.m)}, {width}"
        axes = figure.add_subplot(xlabel=X_LABEL, ylabel="$Y = n/s$", title=title, xscale="log", yscale="log")
        axes.plot(history.x, np.ma.masked_equal(history.mediator_yield, 0), color="black", label="mediator")
        axes.plot(
            history.x,
            np.ma.masked_equal(history.equilibrium_yield, 0),
            color=GREY,
            ls=":",
            label="in equilibrium",
        )
        axes.plot(history.x, history.dark_matter_yield, color=BLUE, label="dark matter")
        axes.set_ylim(1e-6 * history.dark_matter_yield[-1], 10 * history.mediator_yield[0])
        axes.legend(loc="upper right")
        figure.savefig(path)
