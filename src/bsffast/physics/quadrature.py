"""Gauss–Legendre nodes in the relative velocity, placed where each level needs them."""

import math

import numpy as np

from ..arrays import Array
from .levels import Levels

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(16)
_BOLTZMANN_TAIL = 45.0  # the integral ends where the integrand has fallen by e^−45


def gauss_panels(edges: Array) -> tuple[Array, Array]:
    """Nodes and weights of 16-point panels between rising edges."""
    half = np.diff(edges)[:, None] / 2
    return (edges[:-1, None] + half * (1 + _NODES)).ravel(), (half * _WEIGHTS).ravel()


def velocity_nodes(
    levels: Levels, n: int, x: Array, highest_velocity: float, refinement: float
) -> tuple[Array, Array]:
    """Nodes and weights for ∫ dv from 0, good for capture into level n at every x given.

    Panels are evenly spaced in ln v, with more near v = κ, where the dipoles' phase 2n arctan(v/κ) turns.
    They break wherever μ_s = mv/2 or μ_BSF = ω meets a jump or kink of the coupling.
    """
    alpha, mass, kappa = levels.force.alpha, levels.mass, float(levels.kappa[n - 1])
    hottest, coldest = float(x.min()), float(x.max())
    lowest = min(0.1 * min(kappa, coldest**-0.5), highest_velocity / 2)

    # Repulsion moves the integrand up to the Gamow peak, and an infrared cut up to its threshold.
    repulsion = max(-levels.force.scattering / levels.force.binding, 0.0) * n * kappa
    exponent = _BOLTZMANN_TAIL + 3 * (math.pi * repulsion) ** (2 / 3) * (hottest / 4) ** (1 / 3)
    emission_breaks = alpha.breaks(mass * kappa**2 / 4, mass * (kappa**2 / 4 + 700 / hottest))
    thresholds = np.sqrt(np.maximum(4 * emission_breaks / mass - kappa**2, 0.0))
    opens_at = thresholds[0] if thresholds.size else 0.0
    highest = min(math.sqrt(4 * exponent / hottest + opens_at**2), highest_velocity)

    log_v = np.linspace(math.log(lowest), math.log(highest), 128)
    panels = refinement * ((1.5 + math.sqrt(n) / 8) * log_v + n / 8 * np.arctan(np.exp(log_v) / kappa))
    even = np.linspace(panels[0], panels[-1], math.ceil(panels[-1] - panels[0]) + 1)
    scattering_breaks = 2 / mass * alpha.breaks(mass * lowest / 200, mass * highest / 2)
    edges = [
        np.zeros(1),
        np.exp(np.interp(even, panels, log_v)),
        scattering_breaks,
        thresholds[thresholds < highest],
    ]
    return gauss_panels(np.unique(np.concatenate(edges)))
