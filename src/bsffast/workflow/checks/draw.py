"""The random choices of the seeded checks."""

from typing import Any

import numpy as np

_SEED = 20261220


class Draw:
    """A sequence of choices that depends on its name alone."""

    def __init__(self, kind: str) -> None:
        self._random = np.random.default_rng([_SEED, *kind.encode()])

    def between(self, low: float, high: float) -> float:
        """Evenly in the logarithm, to three digits."""
        return float(f"{low * (high / low) ** self._random.random():.3g}")

    def among(self, *options: Any) -> Any:
        """One of them."""
        return options[self._random.integers(len(options))]

    def near(self, value: float) -> float:
        """The value itself, or one between a millionth and a tenth of it away."""
        return value * (1 + self.among(0, -1, -1, -1, 1, 1, 1) * self.between(1e-6, 0.1))
