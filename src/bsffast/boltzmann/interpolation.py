"""Lagrange's polynomials between evenly spaced nodes."""

import math
from collections.abc import Sequence

import numpy as np

from ..basics.arrays import Array

_TINY = 1e-290  # a smaller value is an underflow
_FOUR_NODES = np.arange(4)[:, None]
# The weight of each of them, as coefficients of t³, t² and t.
_LAGRANGE = np.array([[-1, 6, -11], [3, -15, 18], [-3, 12, -9], [1, -3, 2]]) / 6
# Likewise for six nodes around t = 0, from t⁵ down.
_QUINTICS = np.linalg.inv(np.vander(np.arange(6) - 2.5)).T


def lagrange_weights(nodes: Sequence[int], position: float) -> Array:
    """The weight of each node's value at this position."""
    return np.array(
        [math.prod((position - other) / (node - other) for other in nodes if other != node) for node in nodes]
    )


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
