"""Anderson's acceleration of the sweeps, for each of sixteen temperatures apart."""

import math

import numpy as np

from ..arrays import Array
from ..kernels.acceleration import mix_populations, overlaps_of_changes
from ..kernels.lanes import WIDTH, aligned_zeros

_REMEMBERED_SWEEPS = 5


class Mixer:
    """Starts the next sweep from that mean of the last ones whose change is least."""

    def __init__(self, states: int) -> None:
        self._space = aligned_zeros(_REMEMBERED_SWEEPS * 2 * states * WIDTH)
        self._overlaps = np.zeros((WIDTH, _REMEMBERED_SWEEPS, _REMEMBERED_SWEEPS))

    def start(self, states: int) -> None:
        """Lay the records out for sweeps over this many states."""
        shape = _REMEMBERED_SWEEPS, 2, states, WIDTH
        self._records = self._space[: math.prod(shape)].reshape(shape)

    def record(self, number: int) -> Array:
        """Where the sweep with this number is remembered. The first is too far off to help."""
        return self._records[max(number - 1, 0) % _REMEMBERED_SWEEPS]

    def mix(self, number: int, populations: Array) -> None:
        """Replace the populations that the sweep with this number has left."""
        if not number:
            return
        kept, newest = min(number, _REMEMBERED_SWEEPS), (number - 1) % _REMEMBERED_SWEEPS
        row = np.empty((kept, WIDTH))
        overlaps_of_changes(self._records[:kept], newest, row)
        overlaps = self._overlaps[:, :kept, :kept]
        overlaps[:, newest] = overlaps[:, :, newest] = row.T
        if kept > 1:
            sizes = np.sqrt(np.diagonal(overlaps, axis1=1, axis2=2)) + 1e-150
            cosines = overlaps / sizes[:, :, None] / sizes[:, None, :] + 1e-10 * np.eye(kept)
            scaled = sizes.min(axis=1, keepdims=True) / sizes
            shares = np.linalg.solve(cosines, scaled[:, :, None])[:, :, 0] * scaled
            mix_populations(self._records[:kept], (shares.T / shares.sum(axis=1)).copy(), populations)
