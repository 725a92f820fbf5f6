"""The hard factors of theory/next_order.py, for the processes of a t-channel model.

They multiply the s wave that the gauge forces give to X X̄. What λ adds stays at tree level.
"""

import numpy as np

from ...basics.arrays import Array
from ...theory.correction import POWERS
from ...theory.next_order import hard_factors
from ...theory.theory import Theory
from .annihilation import PAIR
from .averages import Average

# The power of α_s in each pair of vectors, which a spin triplet cannot reach.
TWO_VECTORS = {
    f"{PAIR} → {products}": products.count("g") for products in ("g g", "γ g", "g Z", "γ γ", "γ Z", "Z Z")
}


def factors_of(theory: Theory, m: float, scale: float) -> Array:
    """As [power of α, total spin, channel], with the mass and the hard scale in GeV; 1 at leading order."""
    if not theory.force.next_order:
        return np.ones((POWERS.size, 2, 2))
    return hard_factors(theory.particle, theory.force, m, scale)


def gain_of(average: Average, factors: Array) -> float:
    """The factor of this process, less 1."""
    if average.pair != PAIR:
        return 0.0
    channel = int(average.channel == "8")
    if average.name in TWO_VECTORS:
        return float(factors[TWO_VECTORS[average.name], 0, channel]) - 1
    return float(factors[2 * channel, -1, channel]) - 1  # through a virtual gluon, or else γ and Z
