"""Figure 6: superWIMP relic-density contours and the Lyman-α bound."""

import pandas as pd
from matplotlib.figure import Figure

from ...plots.style import BLUE, VERMILION, power_of_ten

_CURVES = {
    "top": ("black", "top-philic, $Q = +2/3$"),
    "bottom": ("0.55", "bottom-philic, $Q = -1/3$"),
    "sommerfeld": (BLUE, "Sommerfeld only"),
}
_MASS_RANGE = (2e-2, 5e2)


def draw(data: pd.DataFrame) -> Figure:
    """One panel for each mediator mass."""
    count = data["m"].nunique()
    figure = Figure(figsize=(4.1 * count, 3.9))
    panels = figure.subplots(1, count, sharey=True, squeeze=False)[0]
    solid_masses = data["m_chi"][data["solid"]]
    shown = min(_MASS_RANGE[0], solid_masses.min()), max(_MASS_RANGE[1], solid_masses.max())
    for axes, (mass, points) in zip(panels, data.groupby("m"), strict=True):
        for name, (colour, label) in _CURVES.items():
            curve = points[points["curve"] == name]
            solid = curve[curve["solid"]]
            fan = curve[curve["width"] <= solid["width"].min()]
            axes.loglog(solid["width"], solid["m_chi"], color=colour, label=label)
            axes.loglog(fan["width"], fan[["m_chi", "m_chi_all_decay"]], color=colour, ls="--", lw=1.1)
            axes.fill_between(
                fan["width"], fan["m_chi_all_decay"], fan["m_chi"], color=colour, alpha=0.1, lw=0
            )
        # Where freeze-in makes nearly all of χ, the bound is that of freeze-in. This curve gets there last.
        bound = points[points["curve"] == "sommerfeld"]
        excluded = {"facecolor": (VERMILION, 0.15), "edgecolor": VERMILION, "lw": 0.9, "zorder": 0}
        axes.fill_between(
            bound["width"], 1e-9, bound["lyman_alpha"], label=r"excluded by Lyman-$\alpha$", **excluded
        )
        axes.set(xlabel=r"$\Gamma_{\tilde q \to q\chi}$ [GeV]", ylim=shown)
        axes.set_title(rf"$m_{{\tilde q}} = {power_of_ten(mass)}$ GeV, $\Omega_\chi h^2 = 0.12$")
    panels[0].set_ylabel(r"$m_\chi$ [GeV]")
    panels[0].legend(loc="upper right")
    return figure
