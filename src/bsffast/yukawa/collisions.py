"""The phase space of 1 + 2 → 3 + 4, and its relativistic thermal average (Gondolo and Gelmini).

With |M|² summed over all states and averaged over the angle, and the momenta p and p' before and after,

    events per volume and time = T/(8π⁴) ∫ d√s p p' |M|² K₁(√s/T)/8π.
"""

import functools
import math
from typing import Any

import numpy as np

from ..arrays import Array
from ..physics.equilibrium import scaled_density

# Rates are computed at these x = m/T, two in each factor of two.
X_NODES = 2 ** (np.arange(-15, 47) / 2)
# √s above its threshold, over m. The trapezoidal rule in its logarithm converges exponentially.
_STEP = 0.6
EXCESS_NODES = np.exp(np.arange(math.log(1e-3 / X_NODES[-1]), math.log(60 / X_NODES[0]), _STEP))


@functools.cache
def _unit_gauss(order: int) -> tuple[Array, Array]:
    nodes, weights = np.polynomial.legendre.leggauss(order)
    return (nodes + 1) / 2, weights / 2


def momentum(sqrt_s: Any, above: Any, first: Any, second: Any) -> Any:
    """Of two particles in their rest frame, where `above` is √s less both masses."""
    return np.sqrt(above * (above + 2 * (first + second)) * (above + 2 * first) * (above + 2 * second)) / (
        2 * sqrt_s
    )


class Collision:
    """Nodes in energy and angle, as arrays [energy, angle]. All is in GeV.

    Args:
        masses: Of the four particles.
        excess: √s above the higher of the two thresholds.
        exchanged: The masses in the t and the u channel, near whose poles the angles crowd; None for no pole.
        blur: By how much, in GeV², something else smears those poles at each energy.
        order: Of the Gauss rule in each hemisphere.
    """

    def __init__(
        self,
        masses: tuple[float, float, float, float],
        excess: Array,
        exchanged: tuple[float | None, float | None] = (None, None),
        blur: Array | float = 0.0,
        order: int = 8,
    ) -> None:
        m1, m2, m3, m4 = self.masses = masses
        self.threshold, self.excess = max(m1 + m2, m3 + m4), excess
        sqrt_s, above = (self.threshold + excess)[:, None], excess[:, None]
        self.s = s = sqrt_s**2
        self.p_in = momentum(sqrt_s, above + (self.threshold - (m1 + m2)), m1, m2)
        self.p_out = momentum(sqrt_s, above + (self.threshold - (m3 + m4)), m3, m4)
        self.w = (above + (self.threshold - (m1 + m2))) * (sqrt_s + m1 + m2)  # s above the threshold of 1 + 2

        reach = 2 * self.p_in * self.p_out  # of t to either side of its value at 90°
        middle = (m1**2 + m2**2 + m3**2 + m4**2 - s) / 2
        skew = (m1**2 - m2**2) * (m3**2 - m4**2) / (2 * s)
        nodes, weights = _unit_gauss(order if exchanged != (None, None) else 2)
        cosines, measures = [], []
        for sign, mass in zip((1, -1), exchanged, strict=True):
            if mass is None:
                cosines.append(sign * nodes + 0 * s)
                measures.append(weights / 2 + 0 * s)
                continue
            pole = (
                np.abs(middle - sign * skew + reach - mass**2) + np.reshape(blur, (-1, 1))
            ) / reach + 1e-15
            span = np.log1p(1 / pole)
            from_edge = pole * np.expm1(span * nodes)
            cosines.append(sign * (1 - from_edge))
            measures.append(weights / 2 * span * (from_edge + pole))
        self._middle, self._skew, self._reach = middle, skew, reach
        self.turn_to(np.hstack(cosines))
        self.measure = np.hstack(measures)

    def turn_to(self, cosine: Array | float) -> None:
        """Set t, u and c = t − u at this angle between 1 and 3."""
        self.c = 2 * (self._reach * cosine - self._skew)
        self.t, self.u = self._middle + self.c / 2, self._middle - self.c / 2

    def thermal_weights(self, m: float, rest_energy: float) -> Array:
        """[x node, energy]: these times |M|² sum to e^{rest_energy/T} ∫ d√s p p' |M|² K₁(√s/T)/8π."""
        measure = _STEP * self.excess * (self.p_in * self.p_out)[:, 0] / (8 * math.pi)
        return _bessel_weights(self.threshold / m, (self.threshold - rest_energy) / m) * measure


@functools.lru_cache(maxsize=32)
def _bessel_weights(threshold: float, barrier: float) -> Array:
    from scipy.special import k1e  # slow to import, and a model without a Yukawa coupling does without it

    exponent = np.outer(X_NODES, EXCESS_NODES + barrier)
    weights, counts = np.zeros(exponent.shape), exponent < 600
    weights[counts] = k1e(np.outer(X_NODES, EXCESS_NODES + threshold)[counts]) * np.exp(-exponent[counts])
    return weights


def density_factor(mass: float, temperature: Array) -> Array:
    """m² K₂(m/T) e^{m/T}, to which a density in equilibrium is proportional."""
    return temperature**2 * scaled_density(mass / temperature)
