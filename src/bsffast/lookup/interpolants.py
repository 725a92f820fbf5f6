"""Piecewise cubics in one and two logarithms, with separate fast paths for a point and for arrays."""

import math
from bisect import bisect_right
from typing import Any

import numpy as np

from ..arguments import Array
from ..diagnostics import Caveat
from .nodes import Nodes

EDGE_ROUNDING = 1e-9  # in ln; a point this close to the edge of a table is inside it
_MOST_BUCKETS = 2**16
_EXTRAPOLATED, _SCHEMES_PART, _TRUNCATED = map(
    int, (Caveat.EXTRAPOLATED, Caveat.SCHEMES_PART, Caveat.TRUNCATED)
)


class Axis:
    """The cells of an extended axis, without those of zero width."""

    def __init__(self, nodes: Array) -> None:
        self.cells = np.flatnonzero(np.diff(nodes) > 0)
        self.starts, self.widths = nodes[self.cells], np.diff(nodes)[self.cells]
        self.start_list: list[float] = self.starts.tolist()
        self.inner_edges = self.start_list[1:]
        self.lowest, self.highest = self.inner_edges[0] - EDGE_ROUNDING, self.inner_edges[-1] + EDGE_ROUNDING
        # Buckets narrower than any cell turn the search into a look-up and one comparison.
        self._bucket = 0.99 * self.widths.min()
        self._origin = self.inner_edges[0] - self._bucket
        buckets = math.ceil((self.highest - self._origin) / self._bucket) + 1
        self._ends = np.append(self.starts[1:], np.inf)
        self._first_cell = None
        if buckets <= _MOST_BUCKETS:
            self._first_cell = np.searchsorted(self._ends, self._origin + self._bucket * np.arange(buckets))

    def locate(self, values: Array) -> tuple[Any, Array]:
        """Each value's cell, and its offset from the start of that cell."""
        if self._first_cell is None:
            cell = np.searchsorted(self._ends, values, side="right")
        else:
            cell = self._first_cell.take(
                ((values - self._origin) / self._bucket).astype(np.intp), mode="clip"
            )
            cell += values >= self._ends.take(cell, mode="clip")
        return cell, values - self.starts.take(cell, mode="clip")

    def cubics(self, value: Array, slope: Array) -> Array:
        """Coefficients [power, …, cell] of the Hermite cubics along the last axis, highest power first."""
        left, right = slope[..., self.cells], slope[..., self.cells + 1]
        secant = (value[..., self.cells + 1] - value[..., self.cells]) / self.widths
        cubic = (left + right - 2 * secant) / self.widths**2
        return np.array([cubic, (3 * secant - 2 * left - right) / self.widths, left, value[..., self.cells]])


def _horner(coefficients: Array, cell: Any, offset: Array) -> Array:
    result = coefficients[0].take(cell, mode="clip")
    for row in coefficients[1:]:
        result *= offset
        result += row.take(cell, mode="clip")
    return result


class Curve:
    """ln(m²⟨σv⟩) against ln x, from a frozen-coupling table. Both methods also return the caveats."""

    def __init__(self, nodes: Nodes) -> None:
        self._x = Axis(nodes.log_x)
        self._cubics = self._x.cubics(nodes.data[0, :, 0] + 2 * nodes.log_m[0], nodes.data[0, :, 1])
        self._rows = np.vstack([self._x.starts, self._cubics]).T.tolist()
        self._truncated = float(nodes.truncated[0])

    def at(self, log_x: float) -> tuple[float, int]:
        """Evaluate at one point."""
        axis = self._x
        start, a, b, c, d = self._rows[bisect_right(axis.inner_edges, log_x)]
        t = log_x - start
        caveats = 0 if axis.lowest <= log_x <= axis.highest else _EXTRAPOLATED
        if log_x > self._truncated:
            caveats |= _TRUNCATED
        return ((a * t + b) * t + c) * t + d, caveats

    def over(self, log_x: Array) -> tuple[Array, dict[int, Any]]:
        """Evaluate on an array; the caveats come as masks."""
        outside = (log_x < self._x.lowest) | (log_x > self._x.highest)
        caveats = {_EXTRAPOLATED: outside, _TRUNCATED: log_x > self._truncated}
        return _horner(self._cubics, *self._x.locate(log_x)), caveats


class Surface:
    """ln ⟨σv⟩ against ln m and ln x, from a running-coupling table. Both methods also return the caveats."""

    def __init__(self, nodes: Nodes) -> None:
        self._m, self._x = Axis(nodes.log_m), Axis(nodes.log_x)
        f, f_x, f_m, f_mx = np.moveaxis(nodes.data, -1, 0)
        value, slope = (self._x.cubics(*pair).swapaxes(1, 2) for pair in ((f, f_x), (f_m, f_mx)))
        # [power of m, power of x, cell], with the cells of one mass interval together
        self._cubics = np.ascontiguousarray(self._m.cubics(value, slope).swapaxes(2, 3)).reshape(4, 4, -1)
        self._by_cell = np.ascontiguousarray(self._cubics.reshape(16, -1).T)
        self._width = self._x.cells.size
        cells = self._m.cells
        self._limits = [
            np.array([(limit[cells + 1] - limit[cells]) / self._m.widths, limit[cells]])
            for limit in (nodes.schemes_part, nodes.truncated)
        ]
        self._mass_rows = np.vstack([self._m.starts, *self._limits]).T.tolist()

    def at(self, log_m: float, log_x: float) -> tuple[float, int]:
        """Evaluate at one point."""
        mass, x = self._m, self._x
        i, j = bisect_right(mass.inner_edges, log_m), bisect_right(x.inner_edges, log_x)
        start, part_slope, part, truncated_slope, truncated = self._mass_rows[i]
        s, t = log_m - start, log_x - x.start_list[j]
        inside = mass.lowest <= log_m <= mass.highest and x.lowest <= log_x <= x.highest
        caveats = 0 if inside else _EXTRAPOLATED
        if log_x > part + part_slope * s:
            caveats |= _SCHEMES_PART
        if log_x > truncated + truncated_slope * s:
            caveats |= _TRUNCATED
        a3, a2, a1, a0, b3, b2, b1, b0, c3, c2, c1, c0, d3, d2, d1, d0 = self._by_cell[
            i * self._width + j
        ].tolist()
        value = ((a3 * t + a2) * t + a1) * t + a0
        value = value * s + ((b3 * t + b2) * t + b1) * t + b0
        value = value * s + ((c3 * t + c2) * t + c1) * t + c0
        return value * s + ((d3 * t + d2) * t + d1) * t + d0, caveats

    def over(self, log_m: Array, log_x: Array) -> tuple[Array, dict[int, Any]]:
        """Evaluate on arrays; the caveats come as masks."""
        mass, x = self._m, self._x
        (i, s), (j, t) = mass.locate(log_m), x.locate(log_x)
        cell = i * self._width + j
        value = _horner(self._cubics[0], cell, t)
        for coefficients in self._cubics[1:]:
            value *= s
            value += _horner(coefficients, cell, t)
        return value, {
            _EXTRAPOLATED: (log_m < mass.lowest)
            | (log_m > mass.highest)
            | (log_x < x.lowest)
            | (log_x > x.highest),
            _SCHEMES_PART: log_x > _horner(self._limits[0], i, s),
            _TRUNCATED: log_x > _horner(self._limits[1], i, s),
        }
