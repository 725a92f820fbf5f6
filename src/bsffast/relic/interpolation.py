"""Lagrange's polynomials between evenly spaced nodes."""

import math
from collections.abc import Sequence

import numpy as np

from ..arrays import Array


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
        self.nodes = first + np.arange(4)[:, None]
        outer, inner = t * (t - 3) / 2, (t - 1) * (t - 2) / 6
        self._weights = np.array([inner * (3 - t), outer * (t - 2), outer * (1 - t), inner * t])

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
