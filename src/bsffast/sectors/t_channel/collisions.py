"""The phase space of 1 + 2 → 3 + 4, and its relativistic thermal average (Gondolo and Gelmini).

With |M|² summed over all states and averaged over the angle, and the momenta p and p' before and after,

    events per volume and time = T/(8π⁴) ∫ d√s p p' |M|² K₁(√s/T)/8π.
"""

import functools
import math
from typing import Any

import numpy as np

from ...basics.arrays import Array
from ...basics.grids import refinement
from ...physics.equilibrium import scaled_density

# Rates are computed at these x = m/T.
X_PER_DOUBLING = 4 * refinement("temperature")
X_NODES = 2 ** (np.arange(-7.5 * X_PER_DOUBLING, 23 * X_PER_DOUBLING + 1) / X_PER_DOUBLING)
# √s above its threshold, over m. The trapezoidal rule in its logarithm converges exponentially.
_STEP = 0.6 / refinement("energy")
EXCESS_NODES = np.exp(np.arange(math.log(1e-3 / X_NODES[-1]), math.log(60 / X_NODES[0]), _STEP))
_ANGLE_REFINEMENT = refinement("angle")


@functools.cache
def unit_gauss(order: int) -> tuple[Array, Array]:
    """The nodes and weights of Gauss's rule between 0 and 1."""
    nodes, weights = np.polynomial.legendre.leggauss(order)
    return (nodes + 1) / 2, weights / 2


@functools.lru_cache(maxsize=4)
def energy_nodes(pole: complex | None = None) -> tuple[Array, Array]:
    """√s above its threshold, over m, and the weights of an integral over it.

    A `pole` at the complex excess e^{t₀ + iw} draws more nodes: they lie evenly in t + asinh[(t − t₀)/w].
    """
    if pole is None:
        return EXCESS_NODES, _STEP * EXCESS_NODES
    centre, width = math.log(abs(pole)), math.atan2(pole.imag, pole.real)
    low, high = (t + math.asinh(t / width) for t in np.log(EXCESS_NODES[[0, -1]]) - centre)
    even = np.arange(low, high, _STEP)
    stretched = np.sign(even) * np.minimum(np.abs(even), np.arcsinh(np.abs(even) / width))
    for _ in range(8):  # Newton's method, from the side on which it cannot overshoot
        stretched -= (width * np.sinh(stretched) + stretched - even) / (width * np.cosh(stretched) + 1)
    excess = np.exp(centre + width * np.sinh(stretched))
    return excess, _STEP * excess / (1 + 1 / (width * np.cosh(stretched)))


def momentum(sqrt_s: Any, above: Any, first: Any, second: Any) -> Any:
    """The momentum of two particles in their rest frame, where `above` is √s less both masses."""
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
        self.threshold = max(m1 + m2, m3 + m4)
        sqrt_s, above = (self.threshold + excess)[:, None], excess[:, None]
        self.s = s = sqrt_s**2
        self.p_in = momentum(sqrt_s, above + (self.threshold - (m1 + m2)), m1, m2)
        self.p_out = momentum(sqrt_s, above + (self.threshold - (m3 + m4)), m3, m4)
        self.w = (above + (self.threshold - (m1 + m2))) * (sqrt_s + m1 + m2)  # s above the threshold of 1 + 2

        reach = 2 * self.p_in * self.p_out  # of t to either side of its value at 90°
        middle = (m1**2 + m2**2 + m3**2 + m4**2 - s) / 2
        skew = (m1**2 - m2**2) * (m3**2 - m4**2) / (2 * s)
        nodes, weights = unit_gauss(order * _ANGLE_REFINEMENT if exchanged != (None, None) else 2)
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
        self.shared: dict[str, Array] = {}  # what several processes have in common at these angles

    def thermal_weights(
        self, m: float, rest_energy: float, pole: complex | None = None
    ) -> tuple[Array, Array]:
        """[x node, energy] and [energy]: both times |M|² sum to e^{rest_energy/T} ∫ d√s p p' |M|² K₁/8π.

        The collision must have the `energy_nodes` of this pole.
        """
        measure = m * energy_nodes(pole)[1] * (self.p_in * self.p_out)[:, 0] / (8 * math.pi)
        return _bessel_weights(self.threshold / m, (self.threshold - rest_energy) / m, pole), measure


def _scaled_k1(z: Array) -> Array:
    """K₁(z) e^z. Most z are so large that four terms of its series reach 1e-13, in a fraction of the time."""
    from scipy.special import k1e  # slow to import, and a model without a Yukawa coupling does without it

    r, small = 1 / z, z < 1e3
    found = np.sqrt(math.pi / 2 * r) * (1 + r * (3 / 8 + r * (-15 / 128 + r * (105 / 1024))))
    found[small] = k1e(z[small])
    return found


@functools.lru_cache(maxsize=32)
def _bessel_weights(threshold: float, barrier: float, pole: complex | None) -> Array:
    excess, _ = energy_nodes(pole)
    exponent = np.outer(X_NODES, excess + barrier)
    weights, counts = np.zeros(exponent.shape), exponent < 600
    weights[counts] = _scaled_k1(np.outer(X_NODES, excess + threshold)[counts]) * np.exp(-exponent[counts])
    return weights


def density_factor(mass: float, temperature: Array) -> Array:
    """m² K₂(m/T) e^{m/T}, to which a density in equilibrium is proportional."""
    return temperature**2 * scaled_density(mass / temperature)
