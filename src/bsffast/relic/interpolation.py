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
