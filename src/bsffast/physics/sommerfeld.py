"""The Sommerfeld factor of the s wave, and its thermal average in any potential."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..basics.arrays import Array
from ..theory.force import Force
from ..theory.static_potential import SLOW_PAIR_SCALE
from .potentials import potential_of
from .quadrature import gauss_panels

# Panels in u = v√x/2, on which the thermal weight is (4/√π) u² e^{−u²}.
_U_EDGES = np.array([0, 0.01, 0.1, 0.5, 1.5, 3, 6.5])


def sommerfeld_factor(zeta: Array) -> Array:
    """S₀ = 2πζ/(1 − e^{−2πζ})."""
    phase = np.maximum(2 * math.pi * np.abs(zeta), 1e-300)
    return phase / -np.expm1(-phase) * np.exp(np.minimum(2 * math.pi * zeta, 0.0))


def _estimated_sommerfeld(force: Force, mass: float, x: Array, attractions: Sequence[float]) -> Array:
    """⟨S₀⟩ with the static potential's α_V at μ = m √[v² + (e^{1+γ} λα_V)²].

    To first order in the running, the two terms are exact for a fast pair and for a slow attracted one.
    """
    u, du = (nodes.ravel() for nodes in gauss_panels(_U_EDGES[:-1], _U_EDGES[1:]))
    v, weights = 2 * u / np.sqrt(x)[:, None], 4 / math.sqrt(math.pi) * du * u * u * np.exp(-u * u)
    alpha_v, found = potential_of(force, mass).alpha, []  # type: ignore[attr-defined]
    log_scales = np.arange(math.log(v.min()) - 0.2, math.log(v.max()) + 3, 0.1)
    sampled = alpha_v(mass * np.exp(log_scales))
    for attraction in attractions:
        # The v at which each scale applies.
        speeds = np.exp(2 * log_scales) - (SLOW_PAIR_SCALE * attraction * sampled) ** 2
        alpha = np.interp(v * v, np.maximum.accumulate(speeds), sampled)
        found.append(sommerfeld_factor((attraction * alpha + force.photon) / v) @ weights)
    return np.array(found)


def thermal_sommerfeld(force: Force, mass: float, x: Array, attractions: Sequence[float]) -> Array:
    """⟨S⟩ as [λ, x], with the mass in GeV. In a Coulomb potential S is S₀(λ α(mv/2)/v)."""
    if force.variation.screened:
        unscreened = replace(force, variation=replace(force.variation, screened=False))
        raised = np.outer(attractions, force.raised_by_screening(mass, x))
        return np.exp(-raised) * thermal_sommerfeld(unscreened, mass, x, attractions)
    if force.variation.estimated_sommerfeld:
        return _estimated_sommerfeld(force, mass, x, attractions)
    if force.is_numerical:
        from .numerical_sommerfeld import sommerfeld_factors_at, thermal_velocities  # with their kernels

        v, weights = thermal_velocities(x)
        return np.array(
            [weights @ sommerfeld_factors_at(force, mass, attraction, v) for attraction in attractions]
        )
    momentum_per_u = mass / np.sqrt(x)[:, None]
    breaks = force.scattering.breaks(_U_EDGES[1] * momentum_per_u.min(), _U_EDGES[-1] * momentum_per_u.max())
    at_breaks = np.minimum(breaks / momentum_per_u, _U_EDGES[-1])
    edges = np.sort(np.hstack([np.tile(_U_EDGES, (x.size, 1)), at_breaks]))
    u, du = (nodes.reshape(x.size, -1) for nodes in gauss_panels(edges[:, :-1], edges[:, 1:]))
    momentum, weights = momentum_per_u * u, 4 / math.sqrt(math.pi) * du * u * u * np.exp(-u * u)
    zeta = force.scattering(momentum) * mass / (2 * momentum)
    return np.array(
        [(sommerfeld_factor(attraction * zeta) * weights).sum(axis=1) for attraction in attractions]
    )
