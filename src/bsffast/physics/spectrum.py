"""What the network needs to know of a potential: its states, and the rates into and between them."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import ClassVar, NamedTuple, Self

import numpy as np

from ..basics.arrays import Array, Integers
from .levels import Levels


class WaveCapture(NamedTuple):
    """m² σv[state, v] of scalars, into distinct states (level, ℓ) from the ℓ' = wave of one channel."""

    channel: int
    level: Integers
    ell: Integers
    wave: Integers
    sigma_v: Array


class ResonantWave(NamedTuple):
    """A partial wave with narrow resonances, at velocities that follow them, with their weights in ln v.

    The `captures` are of first order, and the resonances' own widths multiply them by the `damping`.
    """

    channel: int
    wave: int
    v: Array
    weights: Array
    captures: list[WaveCapture]
    damping: Array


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
    def capture_by_wave(self, v: Array, rows: int) -> Iterator[WaveCapture]:
        """All capture into the states with ℓ < rows, at rising velocities."""

    def resonant_waves(self, x: Array, rows: int) -> Iterator[ResonantWave]:
        """The resonances that a thermal average at these x meets."""
        return iter(())

    def resonant_share(self, x: Array, rows: int, highest_velocity: float = math.inf) -> Array:
        """The share of that capture which resonances put above the unitarity bound."""
        return np.zeros(x.size)

    @abstractmethod
    def line_strengths(self, odd: Self) -> Iterator[Array]:
        """max(ℓ,ℓ') D² from ℓ = L to L − 1, from the highest L down; these levels have the even ℓ."""

    @abstractmethod
    def spontaneous_factors(self, targets: Self, released: Array, photon_coupling: float) -> Array:
        """What multiplies a line strength at the energies ω/m = released[source, target], in a vacuum."""
