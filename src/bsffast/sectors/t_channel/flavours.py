"""Two mediators of one family and different flavours, which annihilate together by exchanging χ.

X X̄′ → f f̄′, and for a real χ also X X′ → f f′. With the conjugate processes, the whole densities lose half
the sum of the two cross sections. Each s wave has the Sommerfeld factor of the pair's reduced mass.
"""

import functools
from dataclasses import replace
from functools import partial

import numpy as np

from ...basics.arrays import Array
from ...boltzmann.sector import SIGMA_MIXED, Reaction
from ...theory.constants import ALPHA_EM
from ..sommerfeld import sommerfeld_factors
from .annihilation import LIKE_PAIR, PAIR
from .averages import Average
from .collisions import X_NODES, Collision, density_factor, energy_nodes
from .mediator import Mediator
from .rates import ATTRACTIONS, YukawaRates, each_interpolated, sum_of_processes

_AMPLITUDES = {PAIR: "mixed_mediators", LIKE_PAIR: "mixed_like_mediators"}
_QUARK_CHANNELS = {PAIR: {"1": 1, "8": 8}, LIKE_PAIR: {"6": 6, "3̄": 3}}  # with their colours


@functools.lru_cache(maxsize=64)
def _per_coupling(first: Mediator, second: Mediator) -> list[Average]:
    """⟨σv⟩ for whole densities at λ = λ′ = 1, at the first's `X_NODES`. Only two quarks have channels."""
    f, other, temperature = first.fermion, second.fermion, first.m / X_NODES
    masses = first.m, second.m, f.mass, other.mass
    k = Collision(masses, first.m * energy_nodes()[0], (first.m_chi, None))
    thermal, measure = k.thermal_weights(first.m, first.m + second.m)
    densities = density_factor(first.m, temperature) * density_factor(second.m, temperature)
    norm, found = 4 * temperature * densities * first.states * second.states, []
    for pair in (PAIR, LIKE_PAIR) if first.has_real_partner else (PAIR,):
        squared = first.squared(_AMPLITUDES[pair], s=k.s, t=k.t, mo=second.m, m3=f.mass, m4=other.mass)
        over_angles = np.einsum("ij,ij->i", squared / (k.t - first.m_chi**2) ** 2, k.measure)
        sigma_v = thermal @ (measure * over_angles.clip(min=0)) / norm
        name = f"{pair}′ → {f.name} {other.name}" + ("~" if pair == PAIR else "")
        channels = (
            _QUARK_CHANNELS[pair] if f.colours == other.colours == 3 else {"": f.colours * other.colours}
        )
        found += [Average(pair, name, channel, colours * sigma_v) for channel, colours in channels.items()]
    return found


def mixed_averages(first: YukawaRates, second: YukawaRates) -> list[Average]:
    """Each process at tree level, by colour channel."""
    couplings = (first.yukawa * second.yukawa) ** 2
    return [
        replace(each, sigma_v=couplings * each.sigma_v)
        for each in _per_coupling(first.mediator, second.mediator)
    ]


def _enhancement(first: YukawaRates, second: YukawaRates, average: Average) -> Array:
    """⟨S₀⟩ − 1, from the gluon between two quarks' mediators, and else from the photon."""
    m, other = first.mediator.m, second.mediator.m
    charges = first.mediator.fermion.charge * second.mediator.fermion.charge
    charges *= 1 if average.pair == PAIR else -1
    if average.channel:
        force, attraction = (
            first.theory.force,
            ATTRACTIONS[average.channel] * first.theory.particle.binding_factor,
        )
        force = replace(force, photon=charges * ALPHA_EM) if force.photon else force
    else:
        force, attraction = (
            min(first, second, key=lambda each: each.mediator.fermion.colours).theory.force,
            charges,
        )
    twice_reduced = 2 * m * other / (m + other)
    return sommerfeld_factors(force, twice_reduced, (attraction,), X_NODES * (twice_reduced / m))[0] - 1


def mixed_reaction(first: YukawaRates, second: YukawaRates) -> Reaction:
    """All of it, at the x of the first."""
    processes: dict[str, Array] = {}
    for average in mixed_averages(first, second):
        excess = _enhancement(first, second, average) * average.s_wave if first.sommerfeld else 0.0
        processes[average.name] = processes.get(average.name, 0.0) + average.sigma_v + excess
    return Reaction(
        "X X′ → fermions",
        SIGMA_MIXED,
        partial(sum_of_processes, processes),
        partial(each_interpolated, processes),
    )
