"""Contours over a plane of two parameters, which may have two regimes with a jump between them."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.lines import Line2D
from matplotlib.patheffects import withStroke
from matplotlib.ticker import MaxNLocator
from scipy.ndimage import distance_transform_edt

from ..basics.arrays import Array, Mask

_LENGTH_UNITS = ((1e3, "km"), (1.0, "m"), (1e-2, "cm"), (1e-3, "mm"), (1e-6, "µm"))
_SHORTEST_DECADE, _MOST_LENGTHS = -6, 8  # anything shorter is prompt
_LEAST_JUMP = 1.0  # decades
_LENGTHS: dict[str, Any] = {"colors": "white", "linewidths": 0.9, "linestyles": "solid"}


def _length_label(decade: float) -> str:
    size, unit = next((size, unit) for size, unit in _LENGTH_UNITS if 10**decade >= 0.99 * size)
    return f"{10**decade / size:g} {unit}" if decade < 7 else f"$10^{{{decade:g}}}$ m"


def above_the_jump(logarithms: Any, in_equilibrium: Mask) -> Mask:
    """The points of the upper regime. Just below the jump, a feeble coupling can be in equilibrium too."""
    feeble, thermal = (logarithms[side].compressed() for side in (~in_equilibrium, in_equilibrium))
    if not (feeble.size and thermal.size):
        return in_equilibrium
    rising = np.sort(np.append(thermal[thermal > feeble.max()], feeble.max()))
    if (gaps := np.diff(rising)).max(initial=0) < _LEAST_JUMP:
        return in_equilibrium
    return np.asarray(logarithms.filled(-np.inf) > rising[gaps.argmax()])


class Plane:
    """Arrays are [y, x]. If the points of one regime are marked, no contour runs from them to the others."""

    def __init__(self, axes: Axes, x: Array, y: Array, one_regime: Mask | None) -> None:
        self._axes, self._grid = axes, (x, y)
        is_split = one_regime is not None and one_regime.any() and not one_regime.all()
        self._parts: list[Any] = [one_regime, ~one_regime] if is_split else [np.ones((y.size, x.size), bool)]  # type: ignore[operator]

    def filled(self, logarithms: Any) -> ScalarMappable:
        """Each regime is continued by its nearest values, and cut off halfway to the other."""
        levels = MaxNLocator(12 * len(self._parts), steps=[1, 2, 5, 10]).tick_values(
            logarithms.min(), logarithms.max()
        )
        for part in (part for part in self._parts if (part & ~np.ma.getmaskarray(logarithms)).any()):
            nearest = distance_transform_edt(~part | np.ma.getmaskarray(logarithms), None, False, True)
            continued = np.ma.array(logarithms.data[tuple(nearest)], mask=logarithms.mask)
            colours = self._axes.contourf(*self._grid, continued, levels, cmap="viridis", alpha=0.75)
            if not part.all():
                region = self._axes.contourf(*self._grid, part.astype(float), [0.5, 1.5], alpha=0)
                colours.set_clip_path(region.get_paths()[0], self._axes.transData)
        return colours

    def boundary(self, logarithms: Any) -> list[Any]:
        """Draw the line between the regimes, and give its entry in the legend, if both have answers."""
        side = np.ma.array(self._parts[0].astype(float), mask=logarithms.mask)
        if side.min() == side.max():
            return []
        self._axes.contour(*self._grid, side, [0.5], colors="black", linewidths=1.2)
        return [Line2D([], [], color="black", lw=1.2, label="end of chemical equilibrium")]

    def decay_lengths(self, metres: Array) -> list[Any]:
        """Draw contours at whole decades of cτ, and give their entry in the legend, if there are any."""
        decades, is_drawn = np.ma.masked_invalid(np.ma.log10(metres)), False
        for part in self._parts:
            if (own := np.ma.masked_where(~part, decades)).count():
                levels = np.arange(max(np.ceil(own.min()), _SHORTEST_DECADE), own.max())
                if (levels := levels[:: 1 + levels.size // _MOST_LENGTHS]).size:
                    lines = self._axes.contour(*self._grid, own, levels, **_LENGTHS)
                    for label in self._axes.clabel(lines, fmt=_length_label, fontsize=8, colors="black"):
                        label.set_path_effects([withStroke(linewidth=2, foreground="white")])
                    is_drawn = True
        outlined = Line2D([], [], color="0.6", lw=0.9, label=r"decay length $c\tau$")
        return [outlined] if is_drawn else []
