"""The plots of the command line's scans."""

import textwrap
from typing import Any

import numpy as np
from matplotlib.cm import ScalarMappable
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from ..arrays import Array, Integers, Mask
from ..validity.categories import Caveat
from .style import BLUE, GREY, SERIES, SIGMA_V_LABEL, X_LABEL, literal, paper_style, power_of_ten

# Each quantity's symbol and unit.
_QUANTITIES = {
    "x": ("x", ""),
    "m": ("m", "GeV"),
    "m_chi": (r"m_\chi", "GeV"),
    "splitting": (r"m - m_\chi", "GeV"),
    "width": (r"\Gamma", "GeV"),
    "alpha": (r"\alpha", ""),
    "omega_h2": (r"\Omega h^2", ""),
    "central": (r"\Omega h^2", ""),
}
_MERE_REMARKS = Caveat.ALPHA_IGNORED | Caveat.TOP_MIXTURE
_MOST_MARKS = 60  # on one curve
_CROSS: dict[str, Any] = {"marker": "x", "ms": 5, "mew": 1.0, "ls": ""}


def _axis_label(name: str) -> str:
    symbol, unit = _QUANTITIES[name]
    return X_LABEL if name == "x" else f"${symbol}$" + f" [{unit}]" * bool(unit)


def _value_label(name: str, value: float) -> str:
    symbol, unit = _QUANTITIES[name]
    return f"${symbol} = {power_of_ten(value)}$ {unit}".strip()


def _save_curves(
    path: str,
    title: str,
    scanned: dict[str, Array],
    values: Array,
    label: str,
    doubts: tuple[Mask, str],
    band: tuple[Array, Array] | None,
) -> None:
    """Draw values on the grid of the `scanned` axes: along the longest, with a curve for each other point."""
    shape = [axis.size for axis in scanned.values()]
    names = sorted(scanned, key=lambda name: scanned[name].size)[::-1]  # of equals, the last
    along, across = names[0], names[1] if len(names) > 1 else names[0]
    order, position = np.argsort(scanned[along]), scanned[along]

    def curves(array: Any) -> Any:
        return np.moveaxis(np.reshape(array, shape), list(scanned).index(along), -1).reshape(
            -1, position.size
        )[:, order]

    rows, marked, position = curves(values), curves(doubts[0]), position[order]
    fixed = [
        _value_label(name, axis[0]) for name, axis in scanned.items() if axis.size == 1 and name != along
    ]
    with paper_style():
        figure = Figure(figsize=(5.6, 4.3))
        axes = figure.add_subplot(xlabel=_axis_label(along), ylabel=label, xscale="log", yscale="log")
        axes.set_title(", ".join([literal(title), *fixed]))
        if position[0] == position[-1]:
            axes.set_xlim(position[0] / 2, position[0] * 2)
        colours: Any = SERIES[::-1] if len(rows) > 1 else [BLUE]
        if many := len(rows) > len(SERIES):
            scale = ScalarMappable(LogNorm(scanned[across].min(), scanned[across].max()), "viridis")
            figure.colorbar(scale, ax=axes, label=_axis_label(across))
            colours = scale.to_rgba(scanned[across])
        for index, (row, colour) in enumerate(zip(rows, colours, strict=False)):
            name = _value_label(across, scanned[across][index]) if len(rows) > 1 and not many else None
            axes.plot(position, row, color=colour, label=name, marker="o" if position.size < 4 else "", ms=3)
            crosses = np.flatnonzero(marked[index])
            crosses = crosses[:: 1 + position.size // _MOST_MARKS]
            axes.plot(position[crosses], row[crosses], color=colour, **_CROSS)
        handles = axes.get_legend_handles_labels()[0]
        if band is not None:
            low, high = (curves(edge) for edge in band)
            drawn = np.concatenate([rows, np.maximum(low, rows / 100), np.minimum(high, rows * 100)])
            drawn = drawn[np.isfinite(drawn) & (drawn > 0)]
            bottom, top = drawn.min(initial=np.inf) / 1.5, drawn.max(initial=0) * 1.5
            for lower, upper, colour in zip(low, high, colours, strict=False):
                lower, upper = (
                    np.maximum(lower, bottom),
                    np.minimum(upper, top),
                )  # an unbounded error reaches the frame
                axes.fill_between(position, lower, upper, color=colour, alpha=0.25, lw=0)
                if position.size == 1:
                    axes.vlines(position, lower, upper, color=colour, alpha=0.25, lw=8)
            if drawn.size:
                axes.set_ylim(bottom, top)
            handles.append(Patch(color=GREY, alpha=0.3, lw=0, label="error"))
        if marked.any():
            handles.append(Line2D([], [], color="black", label=doubts[1], **_CROSS))
        axes.margins(x=0.02)
        if handles:
            figure.legend(handles=handles, loc="outside lower center", ncols=2 if marked.any() else 3)
        figure.savefig(path)


def save_cross_sections(
    path: str,
    title: str,
    masses: Array,
    x: Array,
    sigma_v: Array,
    bits: Integers,
    band: tuple[Array, Array] | None,
) -> None:
    """sigma_v[mass, x], with crosses on the points that have a caveat."""
    serious = np.ravel(bits) & ~int(_MERE_REMARKS)
    present = Caveat(int(np.bitwise_or.reduce(serious)))
    names = ", ".join(str(caveat.name).lower().replace("_", " ") for caveat in present)
    legend = textwrap.fill(f"doubtful: {names}", 40)
    _save_curves(path, title, {"m": masses, "x": x}, sigma_v, SIGMA_V_LABEL, (serious > 0, legend), band)


def save_relic_scan(path: str, title: str, scanned: dict[str, Array], result: dict[str, Array]) -> None:
    """The first column of `result`, with crosses on the points that have a doubt."""
    name, values = next(iter(result.items()))
    doubtful = result.get("doubt", np.zeros(values.size)) > 0
    band = (result["low"], result["high"]) if "low" in result else None
    _save_curves(
        path, title, scanned, values, _axis_label(name), (doubtful, r"$\Omega h^2$ in doubt by over 1%"), band
    )
