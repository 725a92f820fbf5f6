"""Arrays: their types, and the one way in which a call's numbers and arrays become its points."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Integers = NDArray[np.int64]
Mask = NDArray[np.bool_]


class Points:
    """Named arrays, broadcast against each other and counted in C order."""

    def __init__(self, **arrays: Array) -> None:
        try:
            self._arrays = dict(zip(arrays, np.broadcast_arrays(*arrays.values()), strict=True))
        except ValueError:
            shapes = ", ".join(f"{name} {array.shape}" for name, array in arrays.items() if array.ndim)
            raise ValueError(f"the shapes do not broadcast: {shapes}") from None
        self.shape: tuple[int, ...] = next((array.shape for array in self._arrays.values()), ())
        self.size = math.prod(self.shape)

    def __getitem__(self, name: str) -> Array:
        """One argument at every point."""
        flat = self._arrays[name] = self._arrays[name].reshape(-1)
        return flat

    def at(self, index: int) -> dict[str, float]:
        """Every argument at one point."""
        return {name: array.item(index) for name, array in self._arrays.items()}

    def shaped(self, values: Any) -> Any:
        """One value for each point: a number for scalar arguments, and an array of their shape otherwise."""
        return np.reshape(values, self.shape) if self.shape else np.asarray(values).item()


def spread_indices(count: int, most: int) -> list[int]:
    """Up to `most` of the indices below `count`, evenly spread and with both ends."""
    return np.unique(np.linspace(0, count - 1, min(count, most)).astype(int)).tolist()
