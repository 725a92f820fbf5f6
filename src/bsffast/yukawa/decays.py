"""The width of X. Where X → χf is closed, f is virtual and decays through a real or a virtual W.

Quarks do not mix, so a lighter member of a doublet has nothing to decay into.
"""

import functools
import math
from dataclasses import replace

import numpy as np

from ..arrays import Array
from ..physics.quadrature import gauss_panels
from ..theory.standard_model import FERMIONS, TOP_WIDTH, W_MASS, W_WIDTH, WEAK_COUPLING, Fermion
from .coannihilation import with_w
from .collisions import momentum
from .mediator import Mediator

# The lightest masses in GeV that a W can make of each doublet, and its colours. A pion stands for u and d.
_W_PRODUCTS = ((0.000511, 1), (0.10566, 1), (1.777, 1), (0.14, 3), (1.97, 3))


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
    gained = np.sqrt(blur * np.logaddexp(0, squared_momentum / blur)) - math.sqrt(max(squared_momentum, 0))
    squared = mediator.partner_crossing * f.colours * mediator.squared("decay") / mediator.states
    return max(squared, 0.0) * np.maximum(gained, 0) / (8 * math.pi * m * m)


def _fermion_width(f: Fermion) -> float:
    """Roughly, by the muon's formula with three times its channels. It only rounds a threshold off."""
    return TOP_WIDTH if f.name == "t" else WEAK_COUPLING**4 * f.mass**5 / (2048 * math.pi**3 * W_MASS**4)


def _panels(low: Array, high: Array) -> tuple[Array, Array]:
    """Nodes and weights between two limits, crowded towards both."""
    edges = np.array([0, 0.03, 0.5, 0.9, 0.99, 0.999, 1])
    nodes, weights = (each.ravel() for each in gauss_panels(edges[:-1], edges[1:]))
    return low[..., None] + (high - low)[..., None] * nodes, (high - low)[..., None] * weights


@functools.lru_cache(maxsize=64)
def many_body_width(mediator: Mediator) -> float:
    """Γ(X → χ f' W*)/λ² in GeV, with the Breit–Wigner shapes of f and of the W, whose mass is q."""
    emission, f, m, m_chi = with_w(mediator), mediator.fermion, mediator.m, mediator.m_chi
    other = emission.fermion.mass
    if (heaviest := m - m_chi - other) <= 0:
        return 0.0
    # In the angle arctan[(q² − m_W²)/m_W Γ_W] the W's peak is flat.
    scale = W_MASS * W_WIDTH
    if heaviest > W_MASS / 2:
        angle, weights = _panels(*np.arctan((np.array([[0.0], [heaviest**2]]) - W_MASS**2) / scale))
        q = np.sqrt(W_MASS**2 + scale * np.tan(angle[0]))
        shape = weights[0] / scale
    else:
        q, weights = (each[0] for each in _panels(np.zeros(1), np.array([heaviest])))
        shape = 2 * q * weights / ((q * q - W_MASS**2) ** 2 + scale**2)
    channels = sum(
        colours * np.maximum(1 - (mass / q) ** 2, 0) ** 2 * (1 + (mass / q) ** 2 / 2)
        for mass, colours in _W_PRODUCTS
    )
    shape *= WEAK_COUPLING**2 * q * q * channels / (48 * math.pi**2)

    # The mass of the virtual f, and the energy of the W in its frame. |M|² is linear in T, so its mean
    # serves.
    virtual, weights = _panels(q + other, np.full(q.size, m - m_chi))
    q, s = q[:, None], virtual**2
    T = q * q - (s + (m - m_chi) * (m + m_chi)) * (s + q * q - other**2) / (2 * s)
    S = s - f.mass**2
    squared = (
        mediator.partner_crossing * emission.numerator(S, T, q) / (S**2 + (f.mass * _fermion_width(f)) ** 2)
    )
    momenta = momentum(m, m - m_chi - virtual, m_chi, virtual) * momentum(
        virtual, virtual - q - other, q, other
    )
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
