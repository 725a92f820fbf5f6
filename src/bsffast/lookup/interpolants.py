"""Piecewise cubics in one and two logarithms, with separate fast paths for a point and for arrays."""

from bisect import bisect_right
from collections.abc import Callable, Hashable
from math import inf
from typing import Any

import numpy as np

from ..basics.arrays import Array, Mask
from ..validity.rules import EDGE_ROUNDING, SAFE, Margins
from .hermite_nodes import Nodes

# A rule within one cell: its index, and its margin as a + b s + c t in the offsets of ln m and ln x.
_Plane = tuple[int, float, float, float]
_ALWAYS = 1e300  # a margin that is beyond any finite one that has been reported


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
            cell = position.clip(0.0, self.cells.size - 1.0, out=position).astype(np.intp)
        return cell, values - self.starts.take(cell, mode="clip")

    def cubics(self, value: Array, slope: Array) -> Array:
        """Coefficients [power, …, cell] of the Hermite cubics along the last axis, highest power first."""
        left, right = slope[..., self.cells], slope[..., self.cells + 1]
        secant = (value[..., self.cells + 1] - value[..., self.cells]) / self.widths
        cubic = (left + right - 2 * secant) / self.widths**2
        return np.array([cubic, (3 * secant - 2 * left - right) / self.widths, left, value[..., self.cells]])


def _horner(coefficients: Array, cell: Any, offset: Array) -> Array:
    result = coefficients[0].take(cell, axis=-1, mode="clip")
    for row in coefficients[1:]:
        result *= offset
        result += row.take(cell, axis=-1, mode="clip")
    return result


class Curve:
    """ln(m²⟨σv⟩) against ln x, from a frozen-coupling table."""

    def __init__(self, nodes: Nodes) -> None:
        self.axis, self.truncated = Axis(nodes.log_x), float(nodes.limits[1, 0])
        self._cubics = self.axis.cubics(nodes.data[0, :, 0] + 2 * nodes.log_m[0], nodes.data[0, :, 1])
        self._rows = np.vstack([self.axis.starts, self._cubics]).T.tolist()
        self._edges = self.axis.inner_edges

    def at(self, log_x: float) -> float:
        """Evaluate at one point."""
        start, a, b, c, d = self._rows[bisect_right(self._edges, log_x)]
        t = log_x - start
        return ((a * t + b) * t + c) * t + d

    def over(self, log_x: Array) -> Array:
        """Evaluate on an array."""
        return _horner(self._cubics, *self.axis.locate(log_x))


def _at_corners(values: Any) -> Any:
    """[corner, cell], from the values at the nodes."""
    return np.array([values[:-1, :-1], values[1:, :-1], values[:-1, 1:], values[1:, 1:]]).reshape(4, -1)


class Surface:
    """ln ⟨σv⟩ against ln m and ln x, from a running-coupling table; a decay closes at log_threshold."""

    def __init__(self, nodes: Nodes, log_threshold: float = SAFE) -> None:
        self._nodes, self._log_threshold = nodes, log_threshold
        self._m, self._x = Axis(nodes.log_m), Axis(nodes.log_x)
        f, f_x, f_m, f_mx = np.moveaxis(nodes.data, -1, 0)
        value, slope = (self._x.cubics(*pair).swapaxes(1, 2) for pair in ((f, f_x), (f_m, f_mx)))
        # [power of x, power of m, cell], with the cells of one mass interval together
        self._cubics = self._m.cubics(value, slope).transpose(1, 0, 3, 2).copy().reshape(4, 4, -1)
        self._width = self._x.cells.size
        self._mass_edges, self._x_edges = self._m.inner_edges, self._x.inner_edges

        # Margins are linear within a cell. Most cells are sound at every corner, and so throughout.
        corners = (np.append(axis.starts, axis.starts[-1] + axis.widths[-1]) for axis in (self._m, self._x))
        self._corners = np.meshgrid(*corners, indexing="ij", sparse=True)
        self._corner_margins = np.array(np.broadcast_arrays(*self.margins(*self._corners)))
        self.stop_where(None)

    def stop_where(self, function: Callable[[Array, Array], Array] | None, size: float = 0.0) -> None:
        """Count a cell as news if a function of ln m and ln x exceeds this size at all its corners."""
        broken = _at_corners((self._corner_margins > 0).any(axis=0)).any(axis=0)
        self._stops = np.zeros(broken.size, bool)
        if function:
            values = _at_corners(function(*self._corners))
            self._stops = (values > size).all(axis=0) | (values < -size).all(axis=0)
        self._doubtful = broken | self._stops
        # A cell as Python floats, made when a point first falls into it.
        self._unpacked: list[tuple[Any, ...]] = [()] * self._doubtful.size

    def margins(self, log_m: Array, log_x: Array) -> Margins:
        """How far the points lie beyond each limit of the table."""
        nodes = self._nodes
        parting, collapse, near_bound, above_bound, boson = (
            np.interp(log_m, nodes.log_m, row) for row in nodes.limits
        )
        return Margins(
            truncated=log_x - collapse,
            schemes_part=log_x - parting,
            strong_coupling=np.interp(log_m, nodes.log_m, nodes.strong_coupling),
            unitarity_100=log_x - above_bound,
            closed_channel=self._log_threshold - EDGE_ROUNDING - log_m,
            too_heavy=log_m - self._m.highest,
            too_light=self._m.lowest - log_m,
            too_cold=log_x - self._x.highest,
            too_hot=self._x.lowest - log_x,
            relativistic=-EDGE_ROUNDING - log_x,
            unitarity_10=log_x - near_bound,
            boson_limit=log_x - boson,
        )

    def value_unless_news(self, log_m: float, log_x: float, reported: dict[Hashable, float]) -> float:
        """Evaluate at one point; infinity if it breaks a rule by more than has been `reported`."""
        cell = bisect_right(self._mass_edges, log_m) * self._width + bisect_right(self._x_edges, log_x)
        record = self._unpacked[cell] or self._unpack(cell)
        planes, s, t, a3, a2, a1, a0, b3, b2, b1, b0, c3, c2, c1, c0, d3, d2, d1, d0 = record
        s, t = log_m - s, log_x - t
        if planes:
            for rule, margin, along_m, along_x in planes:
                if margin + along_m * s + along_x * t > reported[rule]:
                    return inf
        value = (((a3 * t + a2) * t + a1) * t + a0) * s + ((b3 * t + b2) * t + b1) * t + b0
        return (value * s + ((c3 * t + c2) * t + c1) * t + c0) * s + ((d3 * t + d2) * t + d1) * t + d0

    def _unpack(self, cell: int) -> tuple[Any, ...]:
        i, j = divmod(cell, self._width)
        planes: list[_Plane] = [(0, _ALWAYS, 0.0, 0.0)] if self._stops[cell] else []
        if self._doubtful[cell]:
            height, width = float(self._m.widths[i]), float(self._x.widths[j])
            for rule, ((a, b), (c, d)) in enumerate(self._corner_margins[:, i : i + 2, j : j + 2].tolist()):
                if max(a, b, c, d) > 0:
                    planes.append((rule, a, (c - a) / height, (b - a) / width))
        corner = float(self._m.starts[i]), float(self._x.starts[j])
        record = self._unpacked[cell] = (tuple(planes), *corner, *self._cubics[:, :, cell].T.ravel().tolist())
        return record

    def over(self, log_m: Array, log_x: Array) -> tuple[Array, Mask]:
        """Evaluate on arrays, and mark the points that may break a rule."""
        (cell, s), (column, t) = self._m.locate(log_m), self._x.locate(log_x)
        cell *= self._width
        cell += column
        value, *lower_powers = _horner(self._cubics, cell, t)
        for coefficient in lower_powers:
            value *= s
            value += coefficient
        return value, self._doubtful.take(cell, mode="clip")
