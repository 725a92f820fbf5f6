"""Which bound states carry the cross section."""

import numpy as np
import pandas as pd
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from .style import SIGMA_V, literal, mass_label, paper_style, power_of_ten

_DECADES = 6


def plot_bound_states(states: pd.DataFrame) -> Figure:
    """A map over (n, ℓ) of each state's share of ⟨σv⟩_eff,BSF, from the result of `bound_states`.

    Spin singlets and triplets are added. Save the returned matplotlib figure with `savefig`.
    """
    total = states["contribution"].sum()
    if not total > 0:
        raise ValueError("states holds no contribution to draw")
    share = np.zeros((states["l"].max() + 1, states["n"].max()))
    np.add.at(share, (states["l"], states["n"] - 1), states["contribution"] / total)
    norm = LogNorm(share.max() / 10**_DECADES, share.max())
    shown = np.ma.masked_less(share, norm.vmin or 0.0)
    highest_ell, highest_n = (int(axis.max()) for axis in np.nonzero(~np.ma.getmaskarray(shown)))
    with paper_style():
        figure = Figure(dpi=200)
        axes = figure.add_subplot(
            xlabel="$n$", ylabel=r"$\ell$", xlim=(0.5, highest_n + 1.5), ylim=(-0.5, highest_ell + 1.5)
        )
        mesh = axes.pcolormesh(
            np.arange(share.shape[1] + 1) + 0.5,
            np.arange(len(share) + 1) - 0.5,
            shown,
            norm=norm,
            cmap="viridis_r",
            rasterized=True,
        )
        figure.colorbar(mesh, label=f"share of ${SIGMA_V}$")
        for axis in (axes.xaxis, axes.yaxis):
            axis.set_major_locator(MaxNLocator(integer=True))
        if point := states.attrs:
            axes.set_title(
                f"{literal(point['model'])}, {mass_label(point['m'])}, $x = {power_of_ten(point['x'])}$"
            )
        figure.draw_without_rendering()  # makes the ticks while the style still applies
    return figure
