"""Figure 5: where perturbative capture in dark QCD violates s-wave unitarity."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from ...plots.style import ORANGE, VERMILION

_SAFE, _VIOLATED = "#BBDFF5", "#FAF3A8"
_ALPHA_RANGE, _INVERSE_V_RANGE = (3e-3, 1.0), (1.0, 1e7)


def draw(sums: pd.DataFrame, fit: dict[str, Any]) -> Figure:
    """The plane, filled where the sum has converged, from ρ = α³ g(α/v)."""
    sums = sums[sums["converged"]]
    zeta, alpha = np.meshgrid(sums["alpha_over_v"], np.geomspace(*_ALPHA_RANGE, 200))
    log_ratio = np.log10(alpha**3 * sums["s_wave_over_alpha3"].to_numpy())

    figure = Figure(figsize=(5.2, 4.4))
    axes = figure.add_subplot(xlabel="$1/v$", ylabel=r"$\alpha$", xscale="log", yscale="log")
    axes.contourf(zeta / alpha, alpha, log_ratio, [-99, 0, 99], colors=[_SAFE, _VIOLATED])
    axes.contour(
        zeta / alpha,
        alpha,
        log_ratio,
        [-1, 0],
        colors=[ORANGE, VERMILION],
        linestyles="solid",
        linewidths=1.8,
    )
    inverse_v = np.geomspace(*_INVERSE_V_RANGE, 400)
    for ratio, colour in ((0.1, ORANGE), (1.0, VERMILION)):
        fitted = 10 ** fit["constant"] * inverse_v ** fit["inverse_v"] * ratio ** fit["ratio"]
        beyond = fitted * inverse_v >= zeta.max()
        axes.plot(inverse_v[beyond], fitted[beyond], color=colour, ls="--")
    axes.set(xlim=_INVERSE_V_RANGE, ylim=_ALPHA_RANGE)
    entries = {
        "unitarity violated": Patch(color=_VIOLATED),
        "unitarity respected": Patch(color=_SAFE),
        "100% of the bound": Line2D([], [], color=VERMILION),
        "10% of the bound": Line2D([], [], color=ORANGE),
        r"fit, $n \to \infty$": Line2D([], [], color="black", ls="--"),
    }
    title = rf"dark QCD, $n \leq {fit['n_max']}$"
    axes.legend(
        entries.values(), entries.keys(), loc="upper right", title=title, handlelength=1.8, alignment="left"
    )
    return figure
