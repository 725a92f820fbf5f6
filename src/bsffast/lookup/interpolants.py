"""Piecewise cubics in one and two logarithms, with separate fast paths for a point and for arrays."""

from bisect import bisect_right
from typing import Any

import numpy as np

from ..arrays import Array
from ..diagnostics import Caveat
from .hermite_nodes import Nodes

EDGE_ROUNDING = 1e-9  # in ln; a point this close to the edge of a table is inside it
_EXTRAPOLATED, _SCHEMES_PART, _TRUNCATED = map(
    int, (Caveat.EXTRAPOLATED, Caveat.SCHEMES_PART, Caveat.TRUNCATED)
)


class Axis:
    """The cells of an extended axis, without those of zero width. The first and the last extrapolate."""

    def __init__(self, nodes: Array) -> None:
        self.cells = np.flatnonzero(np.diff(nodes) > 0)
        self.starts, self.widths = nodes[self.cells], np.diff(nodes)[self.cells]
        self.inner_edges: list[float] = self.starts[1:].tolist()
        self.lowest, self.highest = self.inner_edges[0] - EDGE_ROUNDING, self.inner_edges[-1] + EDGE_ROUNDING
        step = float(self.widths[1:-1].mean())
        even = self.starts[1] + step * np.arange(self.cells.size - 1)
        self._step = step if np.abs(self.starts[1:] - even).max() < EDGE_ROUNDING else None

    def locate(self, values: Array) -> tuple[Any, Array]:
        """Each value's cell, and its offset from the start of that cell."""
        if self._step is None:
            cell = np.searchsorted(self.starts[1:], values, side="right")
        else:
            # Within rounding of a node either cell will do, as the cubics join smoothly there.
            position = values * (1 / self._step)
            position += 1 - self.starts[1] / self._step
            cell = position.clip(0, self.cells.size - 1, out=position).astype(np.intp)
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
        self._width = self._x.cells.size
        self._log_m, self._limits = (
            nodes.log_m,
            {_SCHEMES_PART: nodes.schemes_part, _TRUNCATED: nodes.truncated},
        )

        # Most cells are free of caveats throughout, which spares their points every check.
        cells = self._m.cells
        limit = np.minimum(nodes.schemes_part, nodes.truncated)
        doubtful = self._x.starts + self._x.widths > np.minimum(limit[cells], limit[cells + 1])[:, None]
        doubtful[[0, -1]] = doubtful[:, [0, -1]] = True
        self._doubtful = doubtful.ravel()
        starts = np.meshgrid(self._m.starts, self._x.starts, indexing="ij")
        self._records = np.vstack(
            [self._doubtful, *(s.ravel() for s in starts), self._cubics.reshape(16, -1)]
        )
        # A cell's record as Python floats, made when a point first falls into it.
        self._unpacked: list[tuple[float, ...]] = [()] * self._doubtful.size
        self._mass_edges, self._x_edges = self._m.inner_edges, self._x.inner_edges
        self._limit_lines = [
            list(zip(values[cells].tolist(), (np.diff(values)[cells] / self._m.widths).tolist(), strict=True))
            for values in self._limits.values()
        ]

    def at(self, log_m: float, log_x: float) -> tuple[float, int]:
        """Evaluate at one point."""
        i = bisect_right(self._mass_edges, log_m)
        cell = i * self._width + bisect_right(self._x_edges, log_x)
        if not (record := self._unpacked[cell]):
            record = self._unpacked[cell] = tuple(self._records[:, cell].tolist())
        doubtful, s, t, a3, a2, a1, a0, b3, b2, b1, b0, c3, c2, c1, c0, d3, d2, d1, d0 = record
        s, t = log_m - s, log_x - t
        value = (((a3 * t + a2) * t + a1) * t + a0) * s + ((b3 * t + b2) * t + b1) * t + b0
        value = (value * s + ((c3 * t + c2) * t + c1) * t + c0) * s + ((d3 * t + d2) * t + d1) * t + d0
        if not doubtful:
            return value, 0
        mass, x, (parting, truncation) = self._m, self._x, self._limit_lines
        caveats = (
            0 if mass.lowest <= log_m <= mass.highest and x.lowest <= log_x <= x.highest else _EXTRAPOLATED
        )
        if log_x > parting[i][0] + parting[i][1] * s:
            caveats |= _SCHEMES_PART
        if log_x > truncation[i][0] + truncation[i][1] * s:
            caveats |= _TRUNCATED
        return value, caveats

    def over(self, log_m: Array, log_x: Array, wanted: int) -> tuple[Array, dict[int, Any]]:
        """Evaluate on arrays; of the caveats, those in `wanted` come as masks."""
        mass, x = self._m, self._x
        (cell, s), (column, t) = mass.locate(log_m), x.locate(log_x)
        cell *= self._width
        cell += column
        value = _horner(self._cubics[0], cell, t)
        for coefficients in self._cubics[1:]:
            value *= s
            value += _horner(coefficients, cell, t)

        doubtful = np.flatnonzero(self._doubtful.take(cell, mode="clip"))
        if not doubtful.size:
            return value, {}
        log_m, log_x = log_m[doubtful], log_x[doubtful]
        found = {
            c: log_x > np.interp(log_m, self._log_m, limit) for c, limit in self._limits.items() if c & wanted
        }
        found[_EXTRAPOLATED] = (
            (log_m < mass.lowest) | (log_m > mass.highest) | (log_x < x.lowest) | (log_x > x.highest)
        )
        masks = {caveat: np.zeros(value.size, bool) for caveat in found}
        for caveat, mask in masks.items():
            mask[doubtful] = found[caveat]
        return value, masks
