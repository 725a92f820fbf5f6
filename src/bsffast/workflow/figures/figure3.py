"""Figure 3: the s-wave unitarity ratio in SM QCD."""

import math

import pandas as pd
from matplotlib.figure import Figure

from ...plots.style import GREY, SERIES, mass_label

_VIRIAL = math.sqrt(1e6 / 6)
_FAN_SHOWN = 3.0  # each fan ends where the schemes differ by this factor


def draw(data: pd.DataFrame) -> Figure:
    """Both schemes for each mass, up to the onset of the strong-coupling regime."""
    figure = Figure(figsize=(5.6, 4.1))
    ratio = r"$(\sigma v)_\mathrm{BSF}^{\ell'=0}\ /\ (\sigma v)_\mathrm{uni}^{\ell'=0}$"
    axes = figure.add_subplot(xlabel="$1/v$", ylabel=ratio, xscale="log", yscale="log")
    for colour, (mass, curves) in zip(SERIES, data.groupby("m"), strict=True):
        both = curves.pivot_table(index="inverse_v", columns="scheme", values="s_wave")
        wide = (both.max(axis=1) > _FAN_SHOWN * both.min(axis=1)).cummax().shift(fill_value=False)
        both = both[~wide & curves.groupby("inverse_v")["converged"].all().cummin()]
        axes.fill_between(both.index, both["cutoff"], both["plateau"], color=colour, alpha=0.3, lw=0)
        axes.plot(both.index, both["plateau"], color=colour, label=mass_label(mass))
        axes.plot(both.index, both["cutoff"], color=colour, lw=0.9)
    for level, line, text in ((1, "-", "unitarity bound"), (0.1, "--", "10%")):
        axes.axhline(level, color="black", ls=line, lw=0.9)
        axes.text(1.2, 1.15 * level, text, size=10)
    axes.axvline(_VIRIAL, color=GREY, lw=1.2, zorder=0)
    axes.text(1.08 * _VIRIAL, 2e-7, r"$v = \sqrt{6/10^6}$", color=GREY, size=10)
    axes.set(xlim=(1, data["inverse_v"].max()), ylim=(1e-7, 4))
    axes.legend(loc="lower left", bbox_to_anchor=(0.47, 0.02), handlelength=1.4, labelspacing=0.3)
    return figure
