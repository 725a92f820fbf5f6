"""Lagrange's polynomials between evenly spaced nodes."""

import math
from collections.abc import Sequence

import numpy as np

from ..arrays import Array

_FOUR_NODES = np.arange(4)[:, None]
# The weight of each of them, as coefficients of t³, t² and t.
_LAGRANGE = np.array([[-1, 6, -11], [3, -15, 18], [-3, 12, -9], [1, -3, 2]]) / 6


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


def power_law_beyond(log_values: Array, positions: Array) -> Array:
    """A function from its logarithms at whole numbers: constant before the first, and a power law after the
    last.
    """
    last = log_values.size - 1
    beyond = np.maximum(positions - last, 0) * (log_values[-1] - log_values[-2])
    return np.exp(Cubics(np.clip(positions, 0, last), log_values.size)(log_values) + beyond)
