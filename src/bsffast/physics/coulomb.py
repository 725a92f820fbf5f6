"""The spectrum of a massless gauge boson, and of a very light one."""

import math
from collections.abc import Iterator
from itertools import islice
from typing import Self

import numpy as np

from ..basics.arrays import Array, Integers
from . import transitions
from .spectrum import Spectrum, WaveCapture


class CoulombSpectrum(Spectrum):
    """Each level is a Coulomb state of its own α_b. The methods are those of `Spectrum`."""

    is_degenerate = True

    @property
    def ell_counts(self) -> Integers:
        return np.minimum(self.n, self.ell_max + 1)

    @property
    def density_at_origin(self) -> Array:
        return self.kappa**3 / 8

    def binding_of(self, level: Integers, ell: Integers | int) -> Array:
        return self.binding_energy[level]

    def capture(
        self, x: Array, rows: int, highest_velocity: float = math.inf, refinement: float = 1.0
    ) -> Array:
        from .capture import thermal_capture  # which loads its kernels

        return thermal_capture(self, x, rows, highest_velocity, refinement)

    def capture_by_wave(self, v: Array, rows: int) -> Iterator[WaveCapture]:
        from .capture import capture_by_wave

        return capture_by_wave(self, v, rows)

    def line_strengths(self, odd: Self) -> Iterator[Array]:
        skipped = max(self.highest_n, odd.highest_n) - 1 - self.ell_max  # the recurrence starts from the top
        return islice(transitions.line_strengths(self, odd), max(skipped, 0), None)

    def spontaneous_factors(self, targets: Self, released: Array, photon_coupling: float) -> Array:
        return transitions.spontaneous_factors(self, targets, released, photon_coupling)


class ScreenedCoulomb(CoulombSpectrum):
    """Coulomb states that stand in for those of a light boson, with the energies of Hulthén's potential."""

    @property
    def binding_energy(self) -> Array:
        """|E_n|/m = (α_b²/4n²) (1 − n²/ξ)², which is right to first order in the boson's mass."""
        return (self.kappa * (1 - self.n**2 / self.xi)) ** 2 / 4
