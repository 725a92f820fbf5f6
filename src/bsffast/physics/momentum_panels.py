"""Gauss panels in ln k that all numerical states share, and finer ones at resonances and thresholds."""

import math

import numpy as np

from ..basics.arrays import Array
from ..basics.grids import refinement
from .resonances import Resonance

_ORDER, _PANEL = 8, 0.35 / refinement("energy")  # Gauss nodes in each panel, and its width in ln k
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(_ORDER)
_TO_LEGENDRE = np.linalg.inv(np.polynomial.legendre.legvander(_NODES, _ORDER - 1))
_OPENING = np.log(1 + 0.25 ** np.arange(7))  # edges above a threshold, in ln k


def plain_edges(lowest: float, highest: float, limit: float) -> Array:
    """The edges of panels that cover these momenta, and end at the `limit` if they reach it."""
    first, last = math.floor(math.log(lowest) / _PANEL), math.ceil(math.log(highest) / _PANEL)
    return np.minimum(_PANEL * np.arange(first, last + 1), math.log(limit))


def nodes(edges: Array) -> tuple[Array, Array]:
    """k, and the weights of ∫ d ln k k³."""
    half = np.diff(edges)[:, None] / 2
    k = np.exp(edges[:-1, None] + half * (1 + _NODES)).ravel()
    return k, (half * _WEIGHTS).ravel() * k**3


def share_above(edges: Array, momenta: Array) -> Array:
    """[i, node]: the share of each node's weight that lies above these k, where an integrand sets in."""
    widths = (np.diff(edges)[:, None] / 2 * _WEIGHTS).ravel()
    upper_ends = edges[0] + np.cumsum(widths)
    return ((upper_ends - np.log(momenta)[:, None]) / np.maximum(widths, 1e-300)).clip(0, 1)


def around_resonances(resonances: list[Resonance], edges: Array) -> tuple[slice, Array]:
    """The nodes that these resonances spoil, and the finer edges that replace them."""
    centres = [each.centre for each in resonances]
    first = max(int(np.searchsorted(edges, min(centres) - _PANEL / 2)) - 1, 0)
    last = min(int(np.searchsorted(edges, max(centres) + _PANEL / 2)), edges.size - 1)
    graded = [edges[first : last + 1]]
    for centre, width, _ in resonances:
        offsets = width * 4.0 ** np.arange(math.ceil(math.log(_PANEL / width, 4)))
        graded += [centre - offsets, centre + offsets]
    finer = np.unique(np.clip(np.concatenate(graded), edges[first], edges[last]))
    return slice(first * _ORDER, last * _ORDER), finer


def above_thresholds(momenta: list[float], edges: Array) -> tuple[slice, Array] | None:
    """Panels for emissions that open at these rising k as square roots; None if they spoil no node."""
    if not (openings := [at for at in np.log(momenta) if edges[0] - _OPENING[0] < at < edges[-1]]):
        return None
    first = max(int(np.searchsorted(edges, openings[0])) - 1, 0)
    last = min(int(np.searchsorted(edges, openings[-1] + _OPENING[0])), edges.size - 1)
    own = np.clip(np.add.outer(openings, [0.0, *_OPENING]).ravel(), edges[first], edges[last])
    return slice(first * _ORDER, last * _ORDER), np.unique([*edges[first : last + 1], *own])


def interpolated(values: Array, edges: Array, k: Array) -> Array:
    """A smooth function that is not negative, at k, from its values at the nodes of these edges."""
    panel = np.searchsorted(edges, np.log(k)) - 1
    inside = 2 * (np.log(k) - edges[panel]) / np.diff(edges)[panel] - 1
    basis = np.polynomial.legendre.legvander(inside, _ORDER - 1) @ _TO_LEGENDRE
    return np.maximum(np.einsum("ij,ij->i", basis, values.reshape(-1, _ORDER)[panel]), 0)
