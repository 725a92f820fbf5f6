"""s-wave annihilation, of free pairs and inside bound states.

In units of πα²/m², channel c gives b_c for scalars. For fermions it gives b_c/2 with total spin S = 0, and
n_f q_c with S = 1.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..basics.arrays import Array
from ..theory.conventions import Conventions
from ..theory.force import Force
from ..theory.other_bosons import NEAR_Z_POLE, two_bosons
from ..theory.particle import Particle
from ..theory.static_potential import SLOW_PAIR_SCALE
from ..theory.theory import Theory
from ..theory.triplets import triplet_width_ratio, weak_scale
from ..theory.weak import hypercharge_weights
from .potentials import potential_of
from .quadrature import gauss_panels
from .spectra import check_boson_mass
from .spectrum import Spectrum

# Panels in u = v√x/2, on which the thermal weight is (4/√π) u² e^{−u²}.
_U_EDGES = np.array([0, 0.01, 0.1, 0.5, 1.5, 3, 6.5])


class SpinSector(NamedTuple):
    """Bound states of one total spin, which no dipole connects to any other."""

    total_spin: int
    share: float  # of a scalar pair's capture cross section
    decay: Array  # Γ_dec/m of each level's s state
    ionisation_factor: float  # on every state but 1s


def annihilation_weights(model: Particle, flavours: float, triplet_ratio: float = 0.0) -> Array:
    """σv in units of πα²/m², as [total spin, channel]. `triplet_ratio` adds to the model's own."""
    channels = model.multiplet.channels
    to_bosons = np.array([channel.to_bosons for channel in channels])
    if not model.spin:
        return to_bosons[None]
    triplets = flavours * np.array([channel.to_fermions for channel in channels])
    triplets[0] += 3 * (model.triplet_decay_ratio + triplet_ratio) * to_bosons[0] / 2
    return np.array([to_bosons / 2, triplets])


def _massive_products(model: Particle, ratio: float) -> Array:
    """What a boson's mass makes of each total spin's weight; `ratio` is M²/m².

    Spin 0 makes two bosons, as for a dark photon without a Higgs boson, and spin 1 a virtual one.
    """
    singlet = [two_bosons(model.spin, ratio, ratio)]
    return np.array([singlet, [1 / (1 - ratio / 4) ** 2]] if model.spin else [singlet])


def weights_at(model: Particle, force: Force, mass: float, hard_scale: float | None = None) -> Array:
    """σv in units of πα²/m², as [total spin, channel], with all that is open at this mass in GeV.

    The hard scale is by default m.
    """
    flavours = force.coupling.light_flavours(mass) if model.flavours is None else model.flavours
    scale, triplets = hard_scale or mass, 0.0
    has_triplets = model.triplet_decays and not (model.self_conjugate or model.hypercharge)
    if has_triplets and (alpha := float(force.hard(np.array(mass)))):
        triplets = triplet_width_ratio(model, alpha, weak_scale(force, mass))
    weights = annihilation_weights(model, flavours, triplets)
    if model.hypercharge:
        alpha_2 = float(force.hard(np.array(scale)))
        added = hypercharge_weights(force.multiplet.dimension, model.spin, model.hypercharge, alpha_2, scale)
        weights = weights + np.pad(added, ((0, 0), (0, weights.shape[1] - 2)))
    weights = weights * _massive_products(model, (force.boson_mass / mass) ** 2)
    for correction in force.corrections:
        if correction.annihilation:
            weights = correction.annihilation(weights, model, force, mass, scale)
    return weights


def spin_sectors(model: Particle, levels: Spectrum, conventions: Conventions) -> list[SpinSector]:
    """The total spins whose bound states can decay, with Γ = σv (g_X²/g_B) |ψ(0)|² and α taken at m.

    A self-conjugate pair has half the width, and counts twice.
    """
    force, copies = levels.force, 2 / model.pairings
    spin_states = (2 * model.spin + 1) ** 2
    at_origin = force.hard(np.array(levels.mass)) ** 2 * levels.density_at_origin * conventions.decay_factor
    if force.multiplet.is_abelian:
        at_origin *= conventions.abelian_decay_factor
    sectors = []
    for total_spin, weights in enumerate(weights_at(model, force, levels.mass)):
        share = (2 * total_spin + 1) / spin_states
        colour_share = levels.of_channel("dimension") / force.multiplet.dimension**2
        decay = weights[levels.channel] * at_origin / (share * colour_share * copies)
        if weights[levels.channel].any():
            ionisation_factor = conventions.excited_triplet_ionisation_factor if total_spin else 1.0
            sectors.append(SpinSector(total_spin, copies * share, decay, ionisation_factor))
    return sectors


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


def tree_level(theory: Theory, mass: float, hard_scale: float | None) -> dict[float, float]:
    """σv = π α(hard_scale)² weight_c/m² in GeV⁻², by the λ of each channel. The default scale is 2m."""
    particle, force, scale = theory.particle, theory.force, hard_scale or 2 * mass
    check_boson_mass(force, mass)
    if not (alpha := float(force.hard(np.array(scale)))):
        raise ValueError(f"the coupling is cut off at the hard scale, {scale:g} GeV")
    if theory.feels_z_mass and NEAR_Z_POLE[0] < mass < NEAR_Z_POLE[1]:
        raise ValueError(
            f"other_bosons does not cover the pole of the Z, which a pair of m = {mass:g} GeV reaches"
        )
    weights = particle.mixed(
        [weights_at(part, force, mass, scale).sum(axis=0) for part in particle.parts], mass
    )
    found: dict[float, float] = {}
    for channel, weight in zip(force.multiplet.channels, weights, strict=True):
        if weight:
            sigma_v = math.pi * alpha * alpha * float(weight) / mass / mass
            found[channel.attraction] = found.get(channel.attraction, 0.0) + sigma_v
    if not 0 < sum(found.values()) < math.inf:
        raise ValueError(f"{theory.name} at m = {mass:g} GeV: the result is beyond the range of a float")
    return found
