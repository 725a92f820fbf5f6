"""Yields against x, for one evolution."""

from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..validity.findings import change_in_words
from .style import (
    BLUE,
    GREEN,
    GREY,
    ORANGE,
    PURPLE,
    SKY,
    VERMILION,
    X_LABEL,
    ShownFigure,
    finished,
    literal,
    mass_label,
    paper_style,
    power_of_ten,
    readable,
    readable_ticks,
)

_SPECIES_COLOURS = (VERMILION, ORANGE, GREEN, PURPLE, SKY, "black")


def _draw_yields(axes: Axes, history: Any, names: tuple[str, str | None]) -> None:
    def drawn(values: np.ndarray) -> np.ndarray:
        return np.ma.masked_less(values, 1e-100)

    axes.set(ylabel="$Y = n/s$", xscale="log", yscale="log")
    for each, colour in zip(species := getattr(history, "species", ()), cycle(_SPECIES_COLOURS)):
        label = f"{literal(each.model)}, ${readable(each.m)}$ GeV"
        axes.plot(history.x, drawn(each.mediator_yield), color=colour, label=label)
    if not species:
        axes.plot(history.x, drawn(history.mediator_yield), color="black", label=names[0])
    axes.plot(history.x, drawn(history.equilibrium_yield), color=GREY, ls=":", label="in equilibrium")
    if names[1]:
        axes.plot(history.x, drawn(history.dark_matter_yield), color=BLUE, label=names[1])
    last = history.dark_matter_yield[-1] + history.mediator_yield[-1]
    axes.set_ylim(1e-4 * last, 10 * max(history.mediator_yield.max(), history.dark_matter_yield.max()))
    axes.legend(loc="upper right")


def _width_label(width: float) -> str:
    return rf"$\Gamma = {power_of_ten(width)}$ GeV"


def draw_superwimp(history: Any) -> Figure:
    """From a `superwimp.Evolution`."""
    with paper_style():
        figure = ShownFigure(dpi=200)
        title = (
            f"{history.model or 'no bound states'}, {mass_label(history.m)}, {_width_label(history.width)}"
        )
        _draw_yields(figure.add_subplot(xlabel=X_LABEL, title=title), history, ("mediator", "dark matter"))
        return finished(figure)


def draw_history(history: Any) -> Figure:
    """From a `relic.History`: the yields, and below them the cross sections while any X is left."""
    parts = [
        literal(history.model),
        f"$m = {readable(history.m)}$ GeV",
    ]
    if history.m_chi is not None:
        parts.append(rf"$m_\chi = {readable(history.m_chi)}$ GeV")
    if history.species:
        parts = [parts[-1], "$x$ of the first species"]
    elif history.yukawa:
        parts.append(rf"$\lambda = {readable(history.yukawa)}$")
    elif history.width is not None:
        parts.append(_width_label(history.width))
    result = rf"$\Omega h^2 = {readable(float(f'{history.omega_h2:.3g}'))}$" + "".join(
        f"\nin doubt by {change_in_words(doubt.effect)}: {doubt.kind.replace('_', ' ')}"
        for doubt in history.doubts
    )
    with paper_style():
        figure = ShownFigure(figsize=(5.6, 5.4), dpi=200)
        top, bottom = figure.subplots(2, sharex=True, height_ratios=[2, 1])
        top.set_title(", ".join(parts))
        _draw_yields(top, history, ("$X$", None if history.m_chi is None else r"$\chi$"))
        top.get_legend().set_title(result)
        for place, each in enumerate(history.species or [history]):
            colour = _SPECIES_COLOURS[place % len(_SPECIES_COLOURS)]
            present = (each.x >= 1) & (each.mediator_yield > 1e-6 * history.dark_matter_yield[-1])
            direct = {"color": colour, "ls": "--"} if history.species else {"color": GREY}
            x = history.x[present]
            hidden = "_" if place else ""  # matplotlib's mark for no entry in the legend
            bottom.plot(x, each.annihilation[present], label=f"{hidden}annihilation", **direct)
            if each.bound_states.any():
                bottom.plot(x, each.bound_states[present], color=colour, label=f"{hidden}bound states")
        bottom.set(xlabel=X_LABEL, ylabel=r"$\langle\sigma v\rangle$ [GeV$^{-2}$]", yscale="log")
        bottom.legend(loc="lower right")
        readable_ticks(bottom.yaxis)
        return finished(figure)
