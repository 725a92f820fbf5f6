"""Gauss–Legendre nodes in the relative velocity, placed where each level needs them."""

import math
from typing import NamedTuple

import numpy as np

from ..basics.arrays import Array, Integers
from .levels import Levels

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(16)
_BOLTZMANN_TAIL = 45.0  # the integral ends where the integrand has fallen by e^−45
_GUIDE = np.linspace(0.0, 1.0, 128)  # where the density of panels is sampled


class VelocityNodes(NamedTuple):
    """The nodes of several levels in one array: those of each level rise, and `level` names their owner."""

    level: Integers
    v: Array
    weights: Array


def gauss_panels(low: Array, high: Array) -> tuple[Array, Array]:
    """Nodes and weights of 16-point panels, along a new last axis."""
    half = (high - low)[..., None] / 2
    return low[..., None] + half * (1 + _NODES), half * _WEIGHTS


def velocity_nodes(levels: Levels, x: Array, highest_velocity: float, refinement: float) -> VelocityNodes:
    """Nodes and weights for ∫ dv from 0, good for capture into each level at every x given.

    Panels break wherever μ_s = mv/2 or μ_BSF = ω meets a jump or kink of the coupling.
    """
    force, mass, kappa = levels.force, levels.mass, levels.kappa
    hottest, coldest = float(x.min()), float(x.max())
    lowest = np.minimum(0.1 * np.minimum(kappa, coldest**-0.5), highest_velocity / 2)

    # Repulsion moves the integrand up to the Gamow peak, and an infrared cut up to its threshold.
    weakest = min(channel.attraction for channel in force.multiplet.channels)
    repulsion = max(-weakest, 0.0) / levels.of_channel("attraction") * levels.n * kappa
    exponent = _BOLTZMANN_TAIL + 3 * (math.pi * repulsion) ** (2 / 3) * (hottest / 4) ** (1 / 3)
    binding, reach = levels.binding_energy, 700 / hottest
    kinetic = (
        force.emission.breaks(mass * binding.min(), mass * (binding.max() + reach)) / mass - binding[:, None]
    )
    kinetic[(kinetic <= 0) | (kinetic >= reach)] = math.inf
    first_threshold = np.nan_to_num(kinetic.min(axis=1, initial=math.inf), posinf=0.0)
    highest = np.minimum(2 * np.sqrt(exponent / hottest + first_threshold), highest_velocity)

    scattering = 2 / mass * force.scattering.breaks(mass * lowest.min() / 200, mass * highest.max() / 2)
    breaks = np.hstack(
        [2 * np.sqrt(kinetic), np.where(scattering > lowest[:, None] / 100, scattering, math.inf)]
    )
    breaks = np.hstack([np.zeros((levels.count, 1)), breaks])
    inside = breaks < highest[:, None]

    owner, edges = _panel_edges(levels, lowest, highest, refinement)
    owner, edges = np.concatenate([owner, inside.nonzero()[0]]), np.concatenate([edges, breaks[inside]])
    order = np.lexsort((edges, owner))
    owner, edges = owner[order], edges[order]
    panels = np.flatnonzero(np.diff(edges) > 0)  # the edges fall to 0 where the next level begins
    v, weights = gauss_panels(edges[panels], edges[panels + 1])
    return VelocityNodes(np.repeat(owner[panels], _NODES.size), v.ravel(), weights.ravel())


def _panel_edges(levels: Levels, lowest: Array, highest: Array, refinement: float) -> tuple[Integers, Array]:
    """Edges evenly spaced in ln v, with more near v = κ, where the dipoles' phase 2n arctan(v/κ) turns."""
    n = levels.n[:, None]
    log_v = np.log(lowest)[:, None] + np.log(highest / lowest)[:, None] * _GUIDE
    phase = n * np.arctan(np.exp(log_v) / levels.kappa[:, None])
    panels = refinement * ((1.5 + np.sqrt(n) / 8) * log_v + phase / 8)
    panels -= panels[:, :1]
    counts = np.ceil(panels[:, -1]).astype(int)

    # Numbering the edges of all levels in one run lets one interpolation place them all.
    first = np.cumsum(counts + 1) - (counts + 1)
    numbered = first[:, None] + counts[:, None] * (panels / panels[:, -1:])
    owner = np.repeat(np.arange(levels.count), counts + 1)
    return owner, np.exp(np.interp(np.arange(owner.size), numbered.ravel(), log_v.ravel()))
