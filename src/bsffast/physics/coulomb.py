"""The spectrum of a massless gauge boson."""

import math
from collections.abc import Iterator
from typing import Self

from ..arrays import Array, Integers
from ..theory.force import Force
from . import transitions
from .capture import thermal_capture
from .levels import find_levels
from .spectrum import Spectrum


class CoulombSpectrum(Spectrum):
    """Each level is a Coulomb state of its own α_b. The methods are those of `Spectrum`."""

    is_degenerate = True

    @property
    def ell_counts(self) -> Integers:
        return self.n

    @property
    def density_at_origin(self) -> Array:
        return self.kappa**3 / 8

    def binding_of(self, level: Integers, ell: Integers | int) -> Array:
        return self.binding_energy[level]

    def capture(
        self, x: Array, rows: int, highest_velocity: float = math.inf, refinement: float = 1.0
    ) -> Array:
        return thermal_capture(self, x, rows, highest_velocity, refinement)

    def line_strengths(self, odd: Self) -> Iterator[Array]:
        return transitions.line_strengths(self, odd)

    def spontaneous_factors(self, targets: Self, released: Array, photon_coupling: float) -> Array:
        return transitions.spontaneous_factors(self, targets, released, photon_coupling)


def find_spectrum(force: Force, mass: float, n_max: int) -> Spectrum:
    """The states with n ≤ n_max of a pair of particles of this mass in GeV."""
    return CoulombSpectrum(**vars(find_levels(force, mass, n_max)))
