"""Shape resonances: the states that a short-range potential holds behind its centrifugal barrier.

The first order gives capture through one the shape Γ_el Γ_γ/[(E − E_R)² + Γ_el²/4]. Behind a high barrier, or
at a low energy, Γ_el falls below the width Γ_γ of the emission itself, so we add that in the denominator.
"""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from ..basics.arrays import Array

_NARROWEST, BROAD = 1e-8, 0.08  # half widths, in ln k


class Resonance(NamedTuple):
    """A resonance's position and its half width by scattering, in ln k, and Γ_γ/Γ_el."""

    centre: float
    width: float
    radiative: float

    def damping(self, k: Array) -> Array:
        """The line with both widths, over that with Γ_el alone."""
        detuning = np.expm1(2 * (np.log(k) - self.centre)) / (2 * self.width)  # (E − E_R)/(Γ_el/2)
        return (detuning**2 + 1) / (detuning**2 + (1 + self.radiative) ** 2)


def narrow_resonances(
    at_origin: Callable[[Array], tuple[Array, Array]], wave: int, log_k: Array
) -> Iterator[tuple[float, float]]:
    """The position and half width in ln k of each resonance of a partial wave that is not `BROAD`.

    The phase rises by π across one, however narrow, and 1/|u(0)|² is a parabola around it. `at_origin` is
    that of the `FreeWaves` at some ln k.
    """
    from scipy.optimize import minimize_scalar  # slow to import, and only a massive boson needs it

    def inverse(shift: float, start: float, reference: float) -> float:
        height = at_origin(np.array([start + shift]))[0][0]
        return math.exp(min(2 * (reference - height + (wave + 1) * shift), 600))

    heights, phases = at_origin(log_k)
    rising = np.pad((np.diff(phases) > 0.6) & np.isfinite(heights[1:] + heights[:-1]), 1)
    for low, high in np.flatnonzero(np.diff(rising)).reshape(-1, 2):  # each run of steep steps is one
        around, bounds = (log_k[low], heights[low]), (-0.05, log_k[high] - log_k[low] + 0.05)
        found = minimize_scalar(inverse, bounds=bounds, args=around, options={"xatol": _NARROWEST})
        beside = inverse(found.x + 0.01, *around) + inverse(found.x - 0.01, *around)
        curvature = (beside - 2 * found.fun) / 2e-4
        if curvature > 0 and (width := math.sqrt(found.fun / curvature)) < BROAD:
            yield log_k[low] + found.x, max(width, _NARROWEST)
