"""What the network needs to know of a potential: its states, and the rates into and between them."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import ClassVar, Self

import numpy as np

from ..arrays import Array, Integers
from .levels import Levels


class Spectrum(Levels, ABC):
    """Levels with their states (level, ℓ). If `is_degenerate`, a level has every ℓ < n, at one energy."""

    is_degenerate: ClassVar[bool] = False

    @property
    @abstractmethod
    def ell_counts(self) -> Integers:
        """For each level, how many ℓ are bound."""

    @property
    @abstractmethod
    def density_at_origin(self) -> Array:
        """π|ψ(0)|²/m³ of each level's s state."""

    @abstractmethod
    def binding_of(self, level: Integers, ell: Integers | int) -> Array:
        """|E|/m of these states."""

    @abstractmethod
    def capture(
        self, x: Array, rows: int, highest_velocity: float = math.inf, refinement: float = 1.0
    ) -> Array:
        """The thermally averaged m² ⟨σv⟩ of scalars, as [level, ℓ < rows, x]."""

    @abstractmethod
    def capture_at(self, v: Array) -> tuple[Array, Array]:
        """m² σv of scalars at rising velocities as [level, ℓ, i], and the share that breaks unitarity."""

    def resonant_share(self, x: Array, rows: int, highest_velocity: float = math.inf) -> Array:
        """The share of that capture which resonances put above the unitarity bound."""
        return np.zeros(x.size)

    @abstractmethod
    def line_strengths(self, odd: Self) -> Iterator[Array]:
        """max(ℓ,ℓ') D² from ℓ = L to L − 1, from the highest L down; these levels have the even ℓ."""

    @abstractmethod
    def spontaneous_factors(self, targets: Self, released: Array, photon_coupling: float) -> Array:
        """What multiplies a line strength at the energies ω/m = released[source, target], in a vacuum."""
