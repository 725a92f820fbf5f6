"""The margins that only a massive gauge boson has."""

import math

import numpy as np

from ..basics.arrays import Array
from ..physics.annihilation import spin_sectors, weights_at
from ..physics.spectra import with_coulomb_limit
from ..physics.spectrum import Spectrum
from ..theory.theory import Theory
from ..theory.weak import widest_splitting
from ..validity.rules import SAFE

# The share of a thermal average that may come from above the unitarity bound.
RESONANT_SHARE = 0.01
_SLOW_PAIR = 0.02  # x M²/m², from which Coulomb states are off by more than 1%
_SCREENED_REPULSION = 0.5  # likewise, for the screening energy |λ|αM over T


def share_as_margin(share: Array) -> Array:
    """Positive where it exceeds `RESONANT_SHARE`."""
    return np.log(np.maximum(share, 1e-30) / RESONANT_SHARE)


def broken_phase_margin(theory: Theory, mass: float, x: Array) -> Array | float:
    """The weak force acts as an SU(2) only on a heavy multiplet, and while T exceeds its splittings."""
    if not theory.weak_bosons:
        return SAFE
    splitting = widest_splitting(theory.particle.multiplet.dimension, theory.particle.hypercharge)
    too_light = math.log(theory.boson_mass / (mass * float(theory.coupling(theory.boson_mass))))
    return np.maximum(np.log(x * splitting / mass), too_light)


def slow_pair_margin(theory: Theory, levels: Spectrum, x: Array) -> Array | float:
    """Where Coulomb states stand in, they lack the barriers and resonances that the slowest pairs see."""
    if not any(spectrum.is_degenerate and weight > 0.01 for weight, spectrum in with_coulomb_limit(levels)):
        return SAFE
    multiplet, screening = theory.particle.multiplet, theory.boson_mass / levels.mass
    routes = zip(multiplet.channels, multiplet.dipole[0], strict=True)
    repulsion = (
        -max(channel.attraction for channel, dipole in routes if dipole) / theory.particle.binding_factor
    )
    rate = max(
        screening**2 / _SLOW_PAIR, repulsion * float(levels.kappa[0]) * screening / _SCREENED_REPULSION
    )
    return np.log(x * max(rate, 1e-300))


def ground_state_rates(theory: Theory, levels: Spectrum, x: Array) -> tuple[Array, float, Array]:
    """Γ_ion/m and Γ_dec/m of the ground state, and ln of its m² ⟨σv⟩ in ionisation equilibrium."""
    ground = levels.select(slice(1))
    sector = spin_sectors(theory.particle.parts[0], ground, theory.conventions)[0]
    phase_space, exponent = (
        theory.particle.multiplet.dimension**2 * (4 * math.pi * x) ** -1.5,
        ground.binding_energy[0] * x,
    )
    ionisation = phase_space * np.exp(-np.minimum(exponent, 600)) * ground.capture(x, 1, refinement=0.5)[0, 0]
    return ionisation, float(sector.decay[0]), np.log(sector.share * sector.decay[0] / phase_space) + exponent


def plasma_capture_margin(theory: Theory, levels: Spectrum, x: Array) -> Array | float:
    """Positive where even the ground state cannot be reached by emission, and so has left equilibrium."""
    if not levels.count or levels.binding_energy[0] * levels.mass > theory.boson_mass:
        return SAFE
    ionisation, decay, _ = ground_state_rates(theory, levels, x)
    return np.minimum(
        np.log(10 * decay / np.maximum(ionisation, 1e-300)), np.log(x * theory.boson_mass / levels.mass)
    )


def resonant_annihilation(theory: Theory, mass: float, x: Array) -> Array:
    """The share of ⟨σv⟩_ann that lies above the s-wave bound of its colour channel, 4π/m²v for each state."""
    from ..physics.numerical_sommerfeld import sommerfeld_factors_at, thermal_velocities  # with their kernels

    particle, force, (v, weights) = theory.particle.parts[0], theory.force, thermal_velocities(x)
    tree_level = (
        math.pi * float(force.hard(np.array(2 * mass))) ** 2 * weights_at(particle, force, mass, 2 * mass)
    )
    whole, beyond = np.zeros(v.size), np.zeros(v.size)
    for channel, by_spin in zip(particle.multiplet.channels, tree_level.T, strict=True):
        if by_spin.any() and channel.attraction >= 0:
            factors = sommerfeld_factors_at(force, mass, channel.attraction, v)
            for total_spin, sigma_v in enumerate(by_spin):
                states = channel.dimension * (2 * total_spin + 1) * particle.pairings**2 / particle.states**2
                whole += sigma_v * factors
                beyond += np.maximum(sigma_v * factors - 8 * math.pi * states / (particle.pairings * v), 0)
    return weights @ beyond / (weights @ whole)
