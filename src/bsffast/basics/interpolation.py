"""Logarithmic grids, which the points of a scan share, and Lagrange's polynomials between their nodes."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from .arrays import Array

_TINY = 1e-290  # a smaller value is an underflow
_FOUR_NODES = np.arange(4)[:, None]
# The weight of each of them, as coefficients of t³, t² and t.
_LAGRANGE = np.array([[-1, 6, -11], [3, -15, 18], [-3, 12, -9], [1, -3, 2]]) / 6
# Likewise for six nodes around t = 0, from t⁵ down.
_QUINTICS = np.linalg.inv(np.vander(np.arange(6) - 2.5)).T


def lagrange_weights(nodes: Sequence[float], at: float) -> Array:
    """What the value at each node adds to that of the polynomial through them all."""
    return np.array([math.prod((at - k) / (node - k) for k in nodes if k != node) for node in nodes])


class LogGrid(NamedTuple):
    """The values base^(k/density) at all whole numbers k, which are its nodes. The base is 10 or 2."""

    density: int
    base: int = 10

    def position(self, value: Any) -> Any:
        """The k of a number or an array, which is whole only at a node."""
        return self.density * (np.log10 if self.base == 10 else np.log2)(value)

    def value(self, position: Any) -> Any:
        """The number or the array at this k."""
        return self.base ** (position / self.density)

    def nearest(self, value: float) -> float:
        """The value at the nearest node."""
        return float(self.value(round(self.position(value))))

    def around(self, value: float, count: int = 4) -> tuple[list[float], Array]:
        """The values at an even number of nodes around this one, and their weights in a polynomial."""
        position = float(self.position(value))
        first = math.floor(position) + 1 - count // 2
        nodes = range(first, first + count)
        return [self.value(node) for node in nodes], lagrange_weights(nodes, position)


class Cubics:
    """Evaluates functions that are known at the whole numbers below `count`, by the cubic through four."""

    def __init__(self, positions: Array, count: int) -> None:
        first = np.minimum(np.maximum(positions.astype(int) - 1, 0), count - 4)
        t = positions - first
        self.nodes = first + _FOUR_NODES
        square = t * t
        self._weights = _LAGRANGE.dot(np.array([square * t, square, t]))
        self._weights[0] += 1

    def __call__(self, values: Array) -> Array:
        """From values[…, node] to […, position]."""
        return np.einsum("...ij,ij->...j", values.take(self.nodes, axis=-1), self._weights)


def positive_quintics(values: Array, positions: Array, steepest_rise: float) -> Array:
    """From values[…, node] at whole numbers to […, position], by quintics in the logarithm.

    A function is constant before its first node. After the last, its logarithm goes on with its last slope,
    but at most with `steepest_rise`. Beside a value of 0, where a polynomial would ring, it is taken as 0.
    """
    last, inside = values.shape[-1] - 1, np.clip(positions, 0, values.shape[-1] - 1)
    first = np.clip(inside.astype(int) - 2, 0, last - 5)
    nodes = first + np.arange(6)[:, None]
    weights = _QUINTICS @ np.vander(inside - first - 2.5, 6).T
    logarithms = np.log(np.maximum(values, _TINY))
    around = logarithms[..., nodes]
    found = np.einsum("...ij,ij->...j", around, weights)
    found += np.maximum(positions - last, 0) * np.minimum(np.diff(logarithms[..., -2:]), steepest_rise)
    is_zero = (around.min(axis=-2) < math.log(2 * _TINY)) | (found < math.log(_TINY))  # which a NaN is not
    return np.exp(np.where(is_zero, 0, found)) * ~is_zero
