"""s-wave annihilation, of free pairs and inside bound states.

In units of πα²/m², channel c gives b_c for scalars. For fermions it gives b_c/2 with total spin S = 0, and
n_f q_c with S = 1.
"""

import math
from typing import NamedTuple

import numpy as np

from ..basics.arrays import Array
from ..theory.conventions import Conventions
from ..theory.correction import POWERS
from ..theory.force import Force
from ..theory.other_bosons import NEAR_Z_POLE, two_bosons
from ..theory.particle import Particle
from ..theory.theory import Theory
from ..theory.triplets import triplet_width_ratios, weak_scale
from ..theory.weak import hypercharge_weights
from .spectra import check_boson_mass
from .spectrum import Spectrum


class SpinSector(NamedTuple):
    """Bound states of one total spin, which no dipole connects to any other."""

    total_spin: int
    share: float  # of a scalar pair's capture cross section
    decay: Array  # Γ_dec/m of each level's s state
    ionisation_factor: float  # on every state but 1s


def annihilation_weights(model: Particle, flavours: float) -> Array:
    """The paper's σv in units of πα²/m², as [total spin, channel]."""
    channels = model.multiplet.channels
    to_bosons = np.array([channel.to_bosons for channel in channels])
    if not model.spin:
        return to_bosons[None]
    triplets = flavours * np.array([channel.to_fermions for channel in channels])
    triplets[0] += 3 * model.triplet_decay_ratio * to_bosons[0] / 2
    return np.array([to_bosons / 2, triplets])


def _massive_products(model: Particle, ratio: float) -> Array:
    """What a boson's mass makes of each total spin's weight; `ratio` is M²/m².

    Spin 0 makes two bosons, as for a dark photon without a Higgs boson, and spin 1 a virtual one.
    """
    singlet = [two_bosons(model.spin, ratio, ratio)]
    return np.array([singlet, [1 / (1 - ratio / 4) ** 2]] if model.spin else [singlet])


def weights_by_power(model: Particle, force: Force, mass: float, scale: float) -> Array:
    """σv in units of πα²/m², as [power of α, total spin, channel]. The mass and the hard scale are in GeV."""
    flavours = force.coupling.light_flavours(mass) if model.flavours is None else model.flavours
    papers = annihilation_weights(model, flavours)
    weights = np.zeros((POWERS.size, *papers.shape))
    weights[2] = papers

    has_triplets = model.triplet_decays and not (model.self_conjugate or model.hypercharge)
    if has_triplets and (alpha := float(force.hard(np.array(scale)))):
        weights[:, 1, 0] += 3 * papers[0, 0] * triplet_width_ratios(model, alpha, weak_scale(force, mass))
    if model.hypercharge:
        alpha_2 = float(force.hard(np.array(scale)))
        members = force.multiplet.dimension
        weights[:2, :, :2] += hypercharge_weights(members, model.spin, model.hypercharge, alpha_2, scale)
    if force.boson_mass:
        weights *= _massive_products(model, (force.boson_mass / mass) ** 2)

    for correction in force.corrections:
        if correction.annihilation:
            weights = correction.annihilation(weights, model, force, mass, scale)
    return weights


def weights_at(model: Particle, force: Force, mass: float, hard_scale: float | None = None) -> Array:
    """Their sum as [total spin, channel], which has all that is open. The hard scale is by default m."""
    return weights_by_power(model, force, mass, hard_scale or mass).sum(axis=0)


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
