"""The width of X. Where X → χf is closed, f is virtual and decays through a real or a virtual W.

Quarks do not mix, so a lighter member of a doublet has nothing to decay into.
"""

import functools
import math
from dataclasses import replace

import numpy as np

from ...basics.arrays import Array
from ...basics.grids import refinement
from ...physics.quadrature import gauss_panels
from ...theory.standard_model import FERMIONS, TOP_WIDTH, W_MASS, W_WIDTH, WEAK_COUPLING, Fermion
from .coannihilation import with_w
from .collisions import momentum
from .mediator import Mediator

# The lightest masses in GeV that a W can make of each doublet, and its colours. A pion stands for u and d.
_W_PRODUCTS = ((0.000511, 1), (0.10566, 1), (1.777, 1), (0.14, 3), (1.97, 3))
_STEP, _TAIL = 0.7 / refinement("energy"), 9.0  # in ln[u/(1 − u)]


def two_body_width(mediator: Mediator) -> float:
    """Γ(X → χf)/λ² in GeV."""
    m, f = mediator.m, mediator.fermion
    if (released := m - mediator.m_chi - f.mass) <= 0:
        return 0.0
    squared = mediator.partner_crossing * f.colours * mediator.squared("decay") / mediator.states
    return float(squared * momentum(m, released, mediator.m_chi, f.mass) / (8 * math.pi * m**2))


def blurred_threshold(mediator: Mediator, blur: Array, regulator: float) -> Array:
    """What Γ(X → χf)/λ² gains, in GeV, if the squared mass of f is uncertain by `blur` in GeV².

    In the plasma that is so, and the decay opens smoothly and not as a square root. `regulator` is
    a factor on the root of the blur.
    """
    m, m_chi, f = mediator.m, mediator.m_chi, mediator.fermion
    squared_momentum = ((m - m_chi) ** 2 - f.mass**2) * ((m + m_chi) ** 2 - f.mass**2) / (4 * m * m)
    blur = regulator**2 / (
        1 / blur + 4 / f.mass**2
    )  # far from the threshold, the width stays that of the vacuum
    # The blurred p² is blur × ln(1 + e^{p²/blur}). The difference of the two momenta is taken by hand.
    sharp, excess = max(squared_momentum, 0.0), blur * np.log1p(np.exp(-abs(squared_momentum) / blur))
    gained = excess / (np.sqrt(sharp + excess) + math.sqrt(sharp) + 1e-300)
    squared = mediator.partner_crossing * f.colours * mediator.squared("decay") / mediator.states
    return max(squared, 0.0) * gained / (8 * math.pi * m * m)


def _fermion_width(f: Fermion) -> float:
    """Roughly, by the muon's formula with three times its channels. It only rounds a threshold off."""
    return TOP_WIDTH if f.name == "t" else WEAK_COUPLING**4 * f.mass**5 / (2048 * math.pi**3 * W_MASS**4)


def _shares(nearest: float) -> tuple[Array, Array, Array]:
    """Nodes u between 0 and 1, with 1 − u and their weights, for a function with a pole so far beyond 1.

    They lie evenly in ln[u/(1 − u)], where the trapezoidal rule converges exponentially.
    """
    odds = np.exp(np.arange(-_TAIL, _TAIL - math.log(min(nearest, 1.0)), _STEP))
    share, rest = odds / (1 + odds), 1 / (1 + odds)
    return share, rest, _STEP * share * rest


def _w_masses(heaviest: float) -> tuple[Array, Array]:
    """Masses q of a virtual W, and the weights of dq²/[(q² − m_W²)² + m_W²Γ_W²].

    The panels end where a channel opens, and crowd towards the peak and the heaviest mass.
    """
    around_peak = W_MASS + W_WIDTH * np.array([-20, -5, -1, 0, 1, 5, 20])
    openings = [0, *(mass for mass, _ in _W_PRODUCTS[1:])]
    edges = np.unique(np.minimum([*openings, *around_peak, 0.9 * heaviest, heaviest], heaviest))
    finer = np.linspace(0, edges.size - 1, (edges.size - 1) * refinement("energy") + 1)
    edges = np.interp(finer, np.arange(edges.size), edges)
    q, weights = (each.ravel() for each in gauss_panels(edges[:-1], edges[1:]))
    return q, 2 * q * weights / ((q * q - W_MASS**2) ** 2 + (W_MASS * W_WIDTH) ** 2)


@functools.lru_cache(maxsize=64)
def many_body_width(mediator: Mediator) -> float:
    """Γ(X → χ f' W*)/λ² in GeV, with the Breit–Wigner shapes of f and of the W, whose mass is q."""
    emission, f, m, m_chi = with_w(mediator), mediator.fermion, mediator.m, mediator.m_chi
    other = emission.fermion.mass
    if (heaviest := m - m_chi - other) <= _W_PRODUCTS[0][0]:
        return 0.0
    q, shape = _w_masses(heaviest)
    channels = sum(
        colours * np.maximum(1 - (mass / q) ** 2, 0) ** 2 * (1 + (mass / q) ** 2 / 2)
        for mass, colours in _W_PRODUCTS
    )
    shape *= WEAK_COUPLING**2 * q * q * channels / (48 * math.pi**2)

    # The virtual f has a mass from q + m_f' to m − m_χ. Its distances from both ends, and from its pole, are
    # kept apart, since rounding would swallow them at a threshold.
    gap, own_width = max(f.mass - (m - m_chi), 0.0), _fermion_width(f)
    q = q[:, None]
    above, below, weights = (
        np.maximum(heaviest - q, 0) * each for each in _shares((gap + own_width) / heaviest)
    )
    virtual = q + other + above
    s, S = virtual**2, -(gap + below) * (virtual + f.mass)
    # |M|² is linear in T, so its mean serves.
    T = q * q - (s + (m - m_chi) * (m + m_chi)) * (s + q * q - other**2) / (2 * s)
    squared = mediator.partner_crossing * emission.numerator(S, T, q) / (S**2 + (f.mass * own_width) ** 2)
    momenta = momentum(m, below, m_chi, virtual) * momentum(virtual, above, q, other)
    return float(shape @ (weights * momenta * squared).sum(axis=1)) / (
        32 * math.pi**3 * m**2 * mediator.states
    )


def width(mediator: Mediator) -> float:
    """Γ/λ² in GeV. Above its threshold the two-body decay takes over, within the width of f."""
    f = mediator.fermion
    above = mediator.m - mediator.m_chi - f.mass
    if above <= 0:
        return many_body_width(mediator)
    fading = 1 / (1 + (above / _fermion_width(f)) ** 2)
    if fading < 1e-8 or FERMIONS[f.partner].mass > f.mass:
        return two_body_width(mediator)
    return two_body_width(mediator) + fading * many_body_width(replace(mediator, m_chi=mediator.m - f.mass))
