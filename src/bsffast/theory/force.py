"""A force: its channels, and the coupling that each kind of vertex sees."""

import functools
from dataclasses import dataclass

from ..arrays import Array
from .channels import Multiplet
from .couplings import Coupling, Sampled


@dataclass(frozen=True)
class Variation:
    """Departures from the paper's choices, by which the theory error is estimated.

    Attributes:
        hard, bohr, scattering, emission: Factors on the scales m, p_n, mv/2 and ω.
        frozen_dipoles: Whether a transition's matrix element takes both levels at the lower one's coupling.
        higher_waves: Whether, without transitions, states with ℓ > 0 decay at the paper's estimate of their
            width.
    """

    hard: float = 1.0
    bohr: float = 1.0
    scattering: float = 1.0
    emission: float = 1.0
    frozen_dipoles: bool = False
    higher_waves: bool = False


@dataclass(frozen=True)
class _Rescaled:
    """α(factor × μ)."""

    alpha: Sampled
    factor: float

    def __call__(self, scale: Array) -> Array:
        return self.alpha(self.factor * scale)

    def breaks(self, lowest: float, highest: float) -> Array:
        return self.alpha.breaks(self.factor * lowest, self.factor * highest) / self.factor


@dataclass(frozen=True)
class Force:
    """The part of a `Theory` that fixes the levels, and which several particles can share."""

    multiplet: Multiplet
    coupling: Coupling
    variation: Variation = Variation()

    @functools.cached_property
    def alpha(self) -> Sampled:
        """α at the scale itself."""
        return self.coupling.sampled

    def _rescaled(self, factor: float) -> Sampled:
        return self.alpha if factor == 1 else _Rescaled(self.alpha, factor)

    @property
    def hard(self) -> Sampled:
        """α of annihilation and decay."""
        return self._rescaled(self.variation.hard)

    @property
    def bohr(self) -> Sampled:
        """α of the potential that binds a level."""
        return self._rescaled(self.variation.bohr)

    @property
    def scattering(self) -> Sampled:
        """α of the potential of a free pair."""
        return self._rescaled(self.variation.scattering)

    @property
    def emission(self) -> Sampled:
        """α of a radiated gauge boson."""
        return self._rescaled(self.variation.emission)
