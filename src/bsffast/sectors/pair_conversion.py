"""X X̄ → X′X̄′: a fermion pair of spin 1 makes a lighter species of its force, as it does a light flavour.

It changes nothing while the two are in chemical equilibrium. A scalar pair has it only in the p wave.
"""

import math
from dataclasses import replace
from functools import partial
from itertools import permutations

import numpy as np

from ..basics.arrays import Array
from ..boltzmann.sector import PAIR_CONVERSION, Reaction
from ..theory.next_order import hard_factors
from ..theory.particle import open_share
from .annihilation import enhanced
from .bound_states import with_few_levels
from .point import Point


def as_flavours(product: Point, m: float) -> float:
    """How many massless Dirac flavours this species is worth to a pair of the mass m in GeV.

    That is its index over the fundamental's, or its Q², times its phase space. A scalar has β³/4.
    """
    particle = product.theory.particle
    charges = particle.binding_factor
    if not particle.multiplet.is_abelian:
        charges *= 2 * particle.multiplet.dimension / (particle.colours**2 - 1)
    phase_space = float(open_share(product.m, m)) if particle.spin else (1 - (product.m / m) ** 2) ** 1.5 / 4
    return charges * phase_space * particle.pairings / 2


def _through_bound_states(point: Point, flavours: float, x: Array) -> Array:
    """What the decays of spin triplets add, from few levels. Under electromagnetism they decay anyway."""
    theory, particle = point.theory, point.theory.particle
    if not (point.bound_states and particle.decays_into_flavours) or theory.is_electromagnetism:
        return 0 * x
    own = theory.coupling.light_flavours(point.m) if particle.flavours is None else particle.flavours
    wider = replace(theory, particle=replace(particle, flavours=own + round(flavours, 2)))
    before, after = (with_few_levels(each, point.m).at(np.maximum(x, 1))[0] for each in (theory, wider))
    return np.maximum(after - before, 0)


def _rate(point: Point, flavours: float, x: Array) -> Array:
    """⟨σv⟩ in GeV⁻²."""
    force, scale = point.theory.force, point.hard_scale or 2 * point.m
    sigma_v = math.pi * (float(force.hard(np.array(scale))) / point.m) ** 2 * flavours
    factors = hard_factors(point.theory.particle, force, point.m, scale)[2, 1] if force.next_order else None
    at_rest = {
        channel.attraction: sigma_v * channel.to_fermions * (1.0 if factors is None else factors[index])
        for index, channel in enumerate(force.multiplet.channels)
        if channel.to_fermions
    }
    return enhanced(point, at_rest, x) + _through_bound_states(point, flavours, x)


def pair_conversions(point: Point) -> dict[tuple[int, int], Reaction]:
    """By the places of the heavier species and the lighter."""
    found = {}
    for (i, heavier), (j, lighter) in permutations(enumerate(point.members), 2):
        is_open = lighter.m < heavier.m and lighter.theory.force_identity == heavier.theory.force_identity
        if is_open and heavier.theory.particle.spin and heavier.annihilation is None:
            rate = partial(_rate, heavier, as_flavours(lighter, heavier.m))
            found[i, j] = Reaction("X X̄ → X′ X̄′", PAIR_CONVERSION, rate)
    return found
