"""The plots of scans: curves along one parameter, or contours over two."""

import textwrap
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import LogNorm, Normalize
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from ..basics.arguments import choice, real_array
from ..basics.arrays import Array, Integers, Mask
from ..boltzmann.cosmology import OBSERVED_DENSITY
from ..sectors.parameters import PARAMETERS, TARGET
from ..validity.categories import Caveat
from ..validity.findings import SMALLEST_WARNING
from .planes import Plane, above_the_jump
from .style import (
    BLUE,
    GREY,
    SERIES,
    SIGMA_V_LABEL,
    X_LABEL,
    ShownFigure,
    finished,
    literal,
    paper_style,
    readable,
    readable_ticks,
)

# Each quantity's symbol and unit.
_QUANTITIES = {name: (each.symbol, each.unit.replace("^-2", "$^{-2}$")) for name, each in PARAMETERS.items()}
_QUANTITIES |= {"x": ("x", ""), "omega_h2": (TARGET.symbol, ""), TARGET.name: (TARGET.symbol, "")}
_MERE_REMARKS = Caveat.ALPHA_IGNORED | Caveat.TOP_MIXTURE
_IN_WORDS = {
    Caveat.SCHEMES_PART: "not perturbative",
    Caveat.TRUNCATED: "too few levels",
    Caveat.UNITARITY_10: "near unitarity",
    Caveat.UNITARITY_100: "beyond unitarity",
}
_MOST_MARKS = 60  # on one curve
_CROSS: dict[str, Any] = {"marker": "x", "ms": 5, "mew": 1.0, "ls": ""}
_OBSERVED: dict[str, Any] = {
    "color": "black",
    "ls": "--",
    "lw": 1.4,
    "label": rf"$\Omega h^2 = {OBSERVED_DENSITY}$",
}
_FEWEST_FOR_CONTOURS = 4  # values of each parameter


def _quantity(name: str) -> tuple[str, str]:
    """A quantity's symbol and unit. A name such as m_2 is that of one species."""
    if name in _QUANTITIES:
        return _QUANTITIES[name]
    plain, _, number = name.rpartition("_")
    symbol, unit = _QUANTITIES[plain]
    return (rf"m_{{{number}}} - m_\chi" if plain == "splitting" else f"{symbol}_{{{number}}}"), unit


def _with_unit(symbol: str, unit: str) -> str:
    return f"${symbol}$ [{unit}]" if unit else f"${symbol}$"


def _axis_label(name: str) -> str:
    symbol, unit = _quantity(name)
    return X_LABEL if name == "x" else _with_unit(symbol, unit)


def _value_label(name: str, value: float) -> str:
    symbol, unit = _quantity(name)
    return f"${symbol} = {readable(value)}$ {unit}".strip()


def _scale_of(values: Array) -> str:
    return "log" if values.all() else "linear"


def _frame(title: str, scanned: dict[str, Array], along: str, y_label: str) -> tuple[Figure, Axes]:
    """Axes that are logarithmic unless they have a 0, and whose title gives the parameters that are fixed."""
    fixed = [
        _value_label(name, axis[0]) for name, axis in scanned.items() if axis.size == 1 and name != along
    ]
    figure = ShownFigure(figsize=(5.6, 4.3))
    axes = figure.add_subplot(xlabel=_axis_label(along), ylabel=y_label, yscale="log")
    axes.set_xscale(_scale_of(scanned[along]))
    axes.set_title(", ".join(filter(None, [literal(title), *fixed])))
    return figure, axes


def _finish(figure: Figure, axes: Axes, handles: list[Any]) -> Figure:
    readable_ticks(axes.xaxis)
    readable_ticks(axes.yaxis)
    if handles:
        longest = max(len(line) for handle in handles for line in handle.get_label().splitlines())
        figure.legend(handles=handles, loc="outside lower center", ncols=2 if longest > 22 else 3)
    return finished(figure)


def _draw_band(axes: Axes, position: Array, rows: Array, low: Array, high: Array, colours: Any) -> None:
    """An unbounded error reaches the frame."""
    drawn = np.concatenate([rows, np.maximum(low, rows / 100), np.minimum(high, rows * 100)])
    drawn = drawn[np.isfinite(drawn) & (drawn > 0)]
    bottom, top = drawn.min(initial=np.inf) / 1.5, drawn.max(initial=0) * 1.5
    for lower, upper, colour in zip(np.maximum(low, bottom), np.minimum(high, top), colours, strict=False):
        axes.fill_between(position, lower, upper, color=colour, alpha=0.25, lw=0)
        if position.size == 1:
            axes.vlines(position, lower, upper, color=colour, alpha=0.25, lw=8)
    if drawn.size:
        axes.set_ylim(bottom, top)


def _curves(
    title: str,
    scanned: dict[str, Array],
    values: Array,
    label: str,
    doubts: tuple[Mask, str],
    band: tuple[Array, Array] | None,
) -> Figure:
    """Draw values on the grid of the `scanned` axes: along the longest, with a curve for each other point."""
    shape = [axis.size for axis in scanned.values()]
    names = sorted(scanned, key=lambda name: scanned[name].size)[::-1]  # of equals, the last
    along, across = names[0], names[1] if len(names) > 1 else names[0]
    order = np.argsort(scanned[along])
    position = scanned[along][order]

    def curves(array: Any) -> Any:
        along_last = np.moveaxis(np.reshape(array, shape), list(scanned).index(along), -1)
        return along_last.reshape(-1, position.size)[:, order]

    rows, marked = curves(values), curves(doubts[0])
    figure, axes = _frame(title, scanned, along, label)
    if 0 < position[0] == position[-1]:
        axes.set_xlim(position[0] / 2, position[0] * 2)
    colours: Any = SERIES[::-1] if len(rows) > 1 else [BLUE]
    if many := len(rows) > len(SERIES):
        norm = LogNorm if scanned[across].all() else Normalize
        scale = ScalarMappable(norm(scanned[across].min(), scanned[across].max()), "viridis")
        readable_ticks(figure.colorbar(scale, ax=axes, label=_axis_label(across)).ax.yaxis)
        colours = scale.to_rgba(scanned[across])
    for index, (row, colour) in enumerate(zip(rows, colours, strict=False)):
        name = _value_label(across, scanned[across][index]) if len(rows) > 1 and not many else None
        has_few = np.isfinite(row).sum() < 4
        axes.plot(position, row, color=colour, label=name, marker="o" if has_few else "", ms=3)
        crosses = np.flatnonzero(marked[index])[:: 1 + position.size // _MOST_MARKS]
        axes.plot(position[crosses], row[crosses], color=colour, **_CROSS)
    if band is not None:
        _draw_band(axes, position, rows, curves(band[0]), curves(band[1]), colours)
    bottom, top = axes.get_ylim()
    if label == _axis_label("omega_h2") and bottom / 3 < OBSERVED_DENSITY < 3 * top:
        axes.axhline(OBSERVED_DENSITY, **_OBSERVED)
        axes.set_ylim(min(bottom, OBSERVED_DENSITY / 1.1), max(top, OBSERVED_DENSITY * 1.1))
    handles = axes.get_legend_handles_labels()[0]
    if band is not None:
        handles.append(Patch(color=GREY, alpha=0.3, lw=0, label="error"))
    if marked.any():
        handles.append(Line2D([], [], color="black", label=doubts[1], **_CROSS))
    axes.margins(x=0.02)
    return _finish(figure, axes, handles)


def _contours(
    title: str, scanned: dict[str, Array], name: str, result: dict[str, Array], doubts: tuple[Mask, str]
) -> Figure:
    """Draw one column over the two axes that are scanned. Points with no answer stay grey."""
    along, across = (parameter for parameter, axis in scanned.items() if axis.size > 1)
    x, y = np.sort(scanned[along]), np.sort(scanned[across])
    order = np.ix_(np.argsort(scanned[along]), np.argsort(scanned[across]))

    def on_the_plane(column: Any) -> Any:
        return np.reshape(column, (x.size, y.size))[order].T

    logarithms, marked = np.ma.masked_invalid(np.log10(on_the_plane(result[name]))), on_the_plane(doubts[0]).T
    figure, axes = _frame(title, scanned, along, _axis_label(across))
    axes.set_yscale(_scale_of(y))
    axes.set(xlim=(x[0], x[-1]), ylim=(y[0], y[-1]))
    # The coupling that gives a density jumps where χ leaves chemical equilibrium.
    jumps = name in ("yukawa", "width") and "regime" in result
    upper = above_the_jump(logarithms, on_the_plane(result["regime"] == "coannihilation")) if jumps else None
    plane = Plane(axes, x, y, upper)
    symbol, unit = _quantity(name)
    figure.colorbar(plane.filled(logarithms), label=_with_unit(rf"\log_{{10}} {symbol}", unit))

    handles = plane.boundary(logarithms)
    if "decay_length" in result:
        handles += plane.decay_lengths(on_the_plane(result["decay_length"]))
    if name == "omega_h2" and logarithms.min() < np.log10(OBSERVED_DENSITY) < logarithms.max():
        axes.contour(x, y, logarithms, [np.log10(OBSERVED_DENSITY)], colors="black", linestyles="--")
        handles.append(Line2D([], [], **_OBSERVED))
    if marked.any():
        marked &= np.outer(*(np.arange(size) % (1 + size // 25) == 0 for size in marked.shape))
        rows, columns = np.nonzero(marked)
        handles += axes.plot(x[rows], y[columns], "kx", ms=3, mew=0.6, label=doubts[1])
    if np.ma.is_masked(logarithms):
        axes.set_facecolor("0.88")
        handles.append(Patch(color="0.88", label="no answer"))
    return _finish(figure, axes, handles)


def draw_cross_sections(
    title: str, masses: Array, x: Array, sigma_v: Array, bits: Integers, band: tuple[Array, Array] | None
) -> Figure:
    """sigma_v[mass, x], with crosses on the points that have a caveat."""
    serious = np.ravel(bits) & ~int(_MERE_REMARKS)
    present = Caveat(int(np.bitwise_or.reduce(serious)))
    names = ", ".join(_IN_WORDS.get(caveat, str(caveat.name).lower().replace("_", " ")) for caveat in present)
    legend = textwrap.fill(f"doubtful: {names}", 30)
    with paper_style():
        return _curves(title, {"m": masses, "x": x}, sigma_v, SIGMA_V_LABEL, (serious > 0, legend), band)


def draw_relic_scan(title: str, scanned: dict[str, Array], name: str, result: dict[str, Array]) -> Figure:
    """A quantity, or the "central" one of its band. A cross marks a "shift" or "doubt" that is warned of."""
    values = result["central" if "central" in result else name]
    sizes = result.get("shift", result.get("doubt", np.zeros(values.shape)))
    subject = "" if "shift" in result or name == "omega_h2" else r"$\Omega h^2$ "
    doubts = sizes >= SMALLEST_WARNING, f"{subject}in doubt by {SMALLEST_WARNING:.0%} or more"
    band = (result["low"], result["high"]) if "low" in result else None
    with paper_style():
        if band is None and sum(axis.size >= _FEWEST_FOR_CONTOURS for axis in scanned.values()) == 2:
            return _contours(title, scanned, name, result, doubts)
        return _curves(title, scanned, values, _axis_label(name), doubts, band)


def draw_broadcast_scan(title: str, parameters: dict[str, Any], name: str, values: Any, doubt: Any) -> Figure:
    """A scan's plot from arrays as `density` takes them, each of which varies along an axis of its own."""
    name, values = choice("quantity", name, _QUANTITIES), real_array("values", values)
    if not (values > 0).any():
        raise ValueError("there is no value to draw")
    varying: dict[int, tuple[str, Array]] = {}
    fixed = {}
    for parameter, given in parameters.items():
        parameter = choice("parameter", parameter, _QUANTITIES)
        spread = np.broadcast_to(real_array(parameter, given), values.shape)
        axes = [axis for axis in range(values.ndim) if np.ptp(spread, axis).any()]
        if len(axes) > 1 or set(axes) & set(varying):
            raise ValueError(
                f"{parameter} must vary along an axis of its own, as m[:, None] does beside a row"
            )
        if axes:
            varying[axes[0]] = (
                parameter,
                np.moveaxis(spread, axes[0], 0).reshape(spread.shape[axes[0]], -1)[:, 0],
            )
        else:
            fixed[parameter] = spread.ravel()[:1]
    if not 0 < len(varying) == sum(size > 1 for size in values.shape) <= 2:
        raise ValueError(f"give one or two parameters that span the values' shape {values.shape}")
    scanned = dict(varying[axis] for axis in sorted(varying)) | fixed
    return draw_relic_scan(
        title, scanned, name, {name: values, "doubt": np.broadcast_to(doubt, values.shape)}
    )


def draw_summary(title: str, table: Any) -> Figure:
    """The plot of a `summary` or a band, whose rows must fill a grid of one or two given parameters."""
    if "quantity" not in table.attrs:
        raise ValueError(
            "this table is not from relic.summary or relic.uncertainty; pass its columns as arrays"
        )
    name, scanned = table.attrs["quantity"], {each: np.unique(table[each]) for each in table.attrs["given"]}
    varying = [each for each, axis in scanned.items() if axis.size > 1]
    rows = table.sort_values(varying).drop_duplicates(varying) if varying else table
    if not 0 < len(varying) <= 2 or len(rows) != np.prod([axis.size for axis in scanned.values()]):
        raise ValueError(f"the rows must fill a grid of one or two parameters, but vary in {varying}")
    if not (rows["central" if "central" in rows else name] > 0).any():
        raise ValueError("there is no value to draw")
    known = [each for each in scanned if each.rstrip("_0123456789") in _QUANTITIES]
    drawn = {choice("parameter", each, known): scanned[each] for each in varying}
    fixed = {each: scanned[each] for each in known if each != "extra_dof" or scanned[each].any()}
    result = {column: rows[column].to_numpy() for column in rows}
    return draw_relic_scan(title or table.attrs["model"], drawn | fixed, name, result)
