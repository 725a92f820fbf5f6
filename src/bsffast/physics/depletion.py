"""Unitarity: capture from a partial wave ℓ' depletes that wave.

Let ρ be its σv into all levels, over its bound. Then each capture from it is multiplied by 1/(1 + ρ/4)²,
velocity by velocity and before the Bose factor. The product ρ/(1 + ρ/4)² never exceeds 1.
"""

import math

from ..arrays import Array, Integers
from ..theory.channels import Multiplet


def unitarity_bound(multiplet: Multiplet, channel: int, wave: Integers | int, v: Array) -> Array:
    """m² σv = 4π(2ℓ' + 1)/v for the pairs of one scattering channel, which are d_c/d² of all."""
    return 4 * math.pi * (2 * wave + 1) / v * multiplet.channels[channel].dimension / multiplet.dimension**2


def depletion(ratio: Array) -> Array:
    """What is left of the capture from a wave with this ρ."""
    return 1 / (1 + ratio / 4) ** 2
