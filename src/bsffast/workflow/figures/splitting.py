"""Our figure: coannihilation with a coloured partner, with and without its bound states."""

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FormatStrFormatter, NullFormatter

from ...plots.style import BLUE, GREY, ORANGE, VERMILION

TITLES = {"scalar": "scalar triplet (stop)", "fermion": "fermion triplet (top partner)", "gluino": "gluino"}
SPLITTING_LABEL = r"$m - m_\chi$ [GeV] for $\Omega h^2 = 0.12$"
_TREATMENTS = {
    "tree": (GREY, "--", "tree level"),
    "sommerfeld": (BLUE, "-.", "with Sommerfeld factors"),
    "ground_state": (ORANGE, "-", "and the ground state"),
    "all_states": (VERMILION, "-", "and all states"),
}
_LARGE_DOUBT = 0.05
_CROSS = {"marker": "x", "ms": 4, "mew": 0.9, "ls": ""}


def draw(data: pd.DataFrame) -> Figure:
    """One panel for each partner. Below a curve, Ωh² is less than 0.12."""
    figure = Figure(figsize=(9.0, 3.7))
    panels = figure.subplots(1, len(TITLES))
    for axes, (partner, title) in zip(panels, TITLES.items(), strict=True):
        points = data[data["partner"] == partner]
        for treatment, (colour, line, label) in _TREATMENTS.items():
            curve = points[points["treatment"] == treatment]
            width = 2.2 if treatment == "all_states" else 1.4
            axes.plot(curve["m_chi"] / 1e3, curve["splitting"], color=colour, ls=line, lw=width, label=label)
            if treatment == "all_states":
                doubtful = curve[curve["shift"] > _LARGE_DOUBT][::3]
                axes.plot(doubtful["m_chi"] / 1e3, doubtful["splitting"], color="black", **_CROSS)
        axes.set(title=title, xlabel=r"$m_\chi$ [TeV]", xscale="log", ylim=(0, None))
        axes.set_xticks([0.3, 1, 3, 10, 30, 100])
        axes.set_xlim(0.3, 1.25e-3 * points["m_chi"].max())
        axes.xaxis.set(major_formatter=FormatStrFormatter("%g"), minor_formatter=NullFormatter())
    panels[0].set_ylabel(SPLITTING_LABEL)
    handles = panels[0].get_legend_handles_labels()[0]
    if (data.query("treatment == 'all_states'")["shift"] > _LARGE_DOUBT).any():
        handles.append(Line2D([], [], color="black", label="in doubt by over 5%", **_CROSS))  # type: ignore[arg-type]
    figure.legend(handles=handles, loc="outside lower center", ncols=len(handles), columnspacing=1.4)
    return figure
