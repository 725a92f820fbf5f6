"""Bound and free states of the potential −λα e^{−Mr}/r. Lengths are in units of 1/m, and Z = λα/2."""

import functools
import math
from typing import NamedTuple

import numpy as np
from scipy.special import erfc

from ..arrays import Array, Integers
from ..grids import refinement
from ..kernels.radial import bound_state, free_waves

STEP, STRIDE = 0.006 / refinement("radius"), 3  # in ln r; integrals take every third node
_INNERMOST = 1e-4
_REACH = 1e4  # in units of 1/M; a state that is wider still counts as free
# In kr + ℓ: a dipole with a fast wave is faded out here, so gently that its oscillations cancel to 1e-9.
_FADE_CENTRE, _FADE_WIDTH, _FADE_END = 45.0, 9.0, 86.0


class Grid(NamedTuple):
    """Radii at whole multiples of the step in ln r, and 2r e^{−Mr} there."""

    step: float
    r: Array
    screened: Array


@functools.lru_cache(maxsize=16)
def radial_grid(
    screening: float, outermost: float, innermost: float = _INNERMOST, step: float = STEP
) -> Grid:
    """For the mass M = `screening`. Grids that begin alike share their nodes."""
    r = innermost * np.exp(step * np.arange(math.ceil(math.log(outermost / innermost) / step) + 2))
    return Grid(step, r, 2 * r * np.exp(-np.minimum(screening * r, 600)))


def bound_grid(screening: float) -> Grid:
    """The grid of the bound states."""
    return radial_grid(screening, _REACH / screening)


class LevelStates(NamedTuple):
    """The states of one level: |E|/m by ℓ, their u at every `STRIDE`-th node, and π|ψ(0)|²/m³."""

    binding: Array
    waves: Array
    density_at_origin: float


@functools.lru_cache(maxsize=512)
def level_states(n: int, charge: float, screening: float) -> LevelStates:
    """The states of level n that are bound; a higher ℓ is always the less bound."""
    grid, binding, waves, density = bound_grid(screening), [], [], 0.0
    y = np.empty(grid.r.size)
    for ell in range(n):
        if not (squared := bound_state(*grid, charge, n, ell, y)):
            break
        binding.append(squared)  # E = −κ²/2μ, and μ = ½
        waves.append(np.where(np.abs(y[::STRIDE]) > 1e-140, y[::STRIDE], 0.0) * np.sqrt(grid.r[::STRIDE]))
        if not ell:
            density = (y[0] / (1 - charge * grid.r[0])) ** 2 / grid.r[0] / 4
    return LevelStates(np.array(binding), np.array(waves), density)


def dipole_measure(screening: float) -> Array:
    """r dr at every `STRIDE`-th node of the bound states."""
    return STEP * STRIDE * bound_grid(screening).r[::STRIDE] ** 2


class FreeWaves:
    """The scattering states of one channel at the momenta k, whose potentials have the Z of `charges`."""

    def __init__(
        self, k: Array, charges: Array, screening: float, highest_ell: int, step: float = STEP
    ) -> None:
        self._k, self._charges, self._screening, self._highest_ell = k, charges, screening, highest_ell
        # The measurement must lie where the wave oscillates, also in a repulsive channel.
        self._measured_at = (
            40.0 + 2 * highest_ell + 2 * math.sqrt(np.abs(np.minimum(charges, 0)).max() / screening)
        )
        outermost = 2.0 ** math.ceil(
            math.log2(1.1 * max(self._measured_at, _FADE_END + highest_ell) / k.min())
        )
        self._starts = 1e-3 / np.maximum(k, np.abs(charges))
        self._grid = radial_grid(screening, max(outermost, _REACH / screening), step=step)

    def _stations(self, end: float) -> Integers:
        radii = (self._starts, self._measured_at / self._k, max(end, self._measured_at * 1.02) / self._k)
        return np.ascontiguousarray(np.searchsorted(self._grid.r, radii).T)

    def at_origin(self, ell: int) -> tuple[Array, Array]:
        """ln of u/r^{ℓ+1} at the origin, and the phase far out less kr."""
        found = np.empty((self._k.size, 2))
        free_waves(
            *self._grid, self._charges, self._k, ell, self._stations(0), 1, np.empty((self._k.size, 0)), found
        )
        return -found[:, 0], found[:, 1]

    @functools.cached_property
    def _faded_measure(self) -> Array:
        """√r × r dr, as [k, node]."""
        measure, radii = dipole_measure(self._screening), bound_grid(self._screening).r[::STRIDE]
        position = (np.outer(self._k, radii) - _FADE_CENTRE - self._highest_ell) / _FADE_WIDTH
        window, fading = (position < 0).astype(float), np.abs(position) < 4.8
        window[fading] = erfc(position[fading]) / 2
        return window * measure * np.sqrt(radii)

    def for_dipoles(self, ell: int) -> Array:
        """u r dr as [k, node], whose product with a bound state's u is the radial dipole."""
        waves, found = np.empty_like(self._faded_measure), np.empty((self._k.size, 2))
        stations = self._stations(_FADE_END + self._highest_ell)
        free_waves(*self._grid, self._charges, self._k, ell, stations, STRIDE, waves, found)
        return np.multiply(waves, self._faded_measure, out=waves)
