"""Capture against the partial-wave unitarity bound (σv)_uni = 4π(2ℓ' + 1)/(m²v)."""

import math

import numpy as np

from ..basics.arrays import Array
from .capture import capture_cross_sections
from .levels import Levels


def partial_wave_ratios(levels: Levels, v: Array, waves: int) -> Array:
    """σv/(σv)_uni of scalars in each incoming wave ℓ' < waves, summed up to each level: [ℓ', level, i]."""
    into_lower, into_higher = capture_cross_sections(levels, v, waves + 1).transpose(0, 2, 1, 3)
    terms = into_higher[1:].copy()
    terms[1:] += into_lower[: waves - 1]
    return np.cumsum(terms, axis=1) * v / (4 * math.pi * (2 * np.arange(waves) + 1))[:, None, None]


def thermal_s_wave_bound(x: Array) -> Array:
    """m² ⟨4π/(m²v)⟩ = 4√(πx), without Bose enhancement."""
    return 4 * np.sqrt(math.pi * x)


def thermal_summed_bound(levels: Levels, x: Array) -> Array:
    """m² times the sum of the bounds for ℓ' ≤ n − 2, and at least the s wave.

    n is the highest level with |E_n| ≥ 3T/2, or the ground state. With b = |E_n|/T, its Bose factor
    multiplies the thermal average by −e^b ln(1 − e^−b).
    """
    n = np.maximum((np.outer(x, levels.binding_energy) >= 1.5).sum(axis=1), 1)
    boltzmann = np.exp(-np.minimum(x * levels.binding_energy[n - 1], 100.0))
    return np.maximum(n - 1, 1) ** 2 * thermal_s_wave_bound(x) * -np.log1p(-boltzmann) / boltzmann
