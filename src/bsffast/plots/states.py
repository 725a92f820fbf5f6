"""Which bound states carry the cross section."""

import numpy as np
import pandas as pd
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from .style import SIGMA_V, ShownFigure, finished, literal, paper_style, readable

_DECADES = 6
_MOST_COLUMNS = 3


def plot_bound_states(states: pd.DataFrame) -> Figure:
    """A map over (n, ℓ) of each state's share of ⟨σv⟩_eff,BSF, from the result of `bound_states`.

    Each channel has a panel, in which the spins are added. Save the returned matplotlib figure with
    `savefig`.
    """
    total = states["contribution"].sum()
    if not total > 0:
        raise ValueError("states holds no contribution to draw")
    codes, channels = pd.factorize(states.get("channel", pd.Series("1", states.index)))
    shares = np.zeros((len(channels), states["l"].max() + 1, states["n"].max()))
    np.add.at(shares, (codes, states["l"], states["n"] - 1), states["contribution"] / total)
    norm = LogNorm(shares.max() / 10**_DECADES, shares.max())
    shown = np.ma.masked_less(shares, norm.vmin or 0.0)
    _, highest_ell, highest_n = (int(axis.max()) for axis in np.nonzero(~np.ma.getmaskarray(shown)))
    edges = np.arange(shares.shape[2] + 1) + 0.5, np.arange(shares.shape[1] + 1) - 0.5

    columns = min(len(channels), _MOST_COLUMNS)
    rows = -(-len(channels) // columns)
    with paper_style():
        figure = ShownFigure(figsize=(2.8 * columns + 1, 2.8 * rows + 0.4) if columns > 1 else None, dpi=200)
        for index, channel in enumerate(channels):
            axes = figure.add_subplot(
                rows, columns, index + 1, xlabel="$n$", ylabel="" if index % columns else r"$\ell$"
            )
            mesh = axes.pcolormesh(*edges, shown[index], norm=norm, cmap="viridis_r", rasterized=True)
            axes.set(xlim=(0.5, highest_n + 1.5), ylim=(-0.5, highest_ell + 1.5))
            for axis in (axes.xaxis, axes.yaxis):
                axis.set_major_locator(MaxNLocator("auto", integer=True))
            if columns > 1:
                axes.set_title(f"channel {literal(channel)}: {shares[index].sum():.0%}")
        figure.colorbar(mesh, ax=figure.axes, label=f"share of ${SIGMA_V}$")
        if point := states.attrs:
            title = (
                f"{literal(point['model'])}, $m = {readable(point['m'])}$ GeV, $x = {readable(point['x'])}$"
            )
            (figure.suptitle if columns > 1 else axes.set_title)(title)
        return finished(figure)
