"""A pair with no plasma around it, at the relative velocity v or in a Maxwell distribution of x = 6/⟨v²⟩."""

import math
from collections.abc import Sequence

import numpy as np

from ..basics.arrays import Array
from ..theory.force import Force
from ..theory.particle import Particle
from .depletion import ThermalDepletion, left_in_vacuum
from .numerical_sommerfeld import sommerfeld_factors_at, thermal_velocities
from .sommerfeld import sommerfeld_factor, thermal_sommerfeld
from .spectrum import Spectrum


def sommerfeld(force: Force, mass: float, attractions: Sequence[float], v: Array, maxwell: bool) -> Array:
    """S as [λ, i], at the mass in GeV."""
    if maxwell:
        return thermal_sommerfeld(force, mass, 6 / v**2, attractions)
    if force.is_numerical:
        return np.array([sommerfeld_factors_at(force, mass, each, v) for each in attractions])
    return sommerfeld_factor(np.outer(attractions, force.scattering(mass * v / 2) / v))


def spin_weights(particle: Particle, levels: Spectrum) -> Array:
    """The share of pairs whose spin can fill each state, as [level, ℓ]. Identical ones count twice."""
    if not particle.self_conjugate:
        return np.ones((levels.count, levels.highest_n))
    parity = np.array(particle.multiplet.exchange_parity)[levels.channel]
    needs_triplet = np.add.outer(parity, np.arange(levels.highest_n)) % 2
    return 2 * (np.where(needs_triplet, 3 / 4, 1 / 4) if particle.spin else 1.0 - needs_triplet)


def _at_velocities(levels: Spectrum, v: Array) -> tuple[Array, Array]:
    """m² σv of scalars as [level, ℓ, i], without and with depletion."""
    rows = levels.highest_n
    captures, (whole, depleted) = (
        list(levels.capture_by_wave(v, rows)),
        np.zeros((2, levels.count, rows, v.size)),
    )
    left = left_in_vacuum(levels.force, captures, rows + 1, v)
    for each in captures:
        whole[each.level, each.ell] += each.sigma_v
        depleted[each.level, each.ell] += each.sigma_v * left[each.channel, each.wave]
    return whole, depleted


def _averaged(levels: Spectrum, x: Array) -> tuple[Array, Array]:
    """The capture, averaged over Maxwell distributions."""
    whole = levels.capture(x, levels.highest_n)
    waves = ThermalDepletion(levels, x, np.ones(whole.shape), whole.sum(axis=(0, 1)))
    return whole, whole * waves.left_by_state()


def captured(particle: Particle, levels: Spectrum, v: Array, maxwell: bool) -> tuple[Array, Array]:
    """m² σv as [level, ℓ, i], and the share of it that unitarity would take away."""
    by_state = _averaged(levels, 6 / v**2) if maxwell else _at_velocities(levels, v)
    whole, depleted = (each * spin_weights(particle, levels)[:, :, None] for each in by_state)
    if levels.force.unitarised:
        return depleted, 0 * v
    return whole, (whole - depleted).sum(axis=(0, 1)) / np.maximum(whole.sum(axis=(0, 1)), 1e-300)


def kramers_tail(alpha: float, n_max: int, v: Array, maxwell: bool, boson: float) -> Array:
    """m² σv into all levels above n_max, for a U(1) that binds with this frozen α.

    Kramers' σ_n = (32π/3√3) (α/μ²) ζ⁴/[n (ζ² + n²)], with ζ = α/v, sums to a logarithm of the energies that
    are emitted. A boson of the mass M = `boson` × m ends the levels at n² = ξ, and needs ω > M.
    """
    if maxwell:
        nodes, weights = thermal_velocities(6 / v**2)
        return weights @ kramers_tail(alpha, n_max, nodes, False, boson)
    # Each is 4ω/m. The last level has κ² = α²/ξ.
    hardest, softest = v * v + (alpha / (n_max + 0.5)) ** 2, np.maximum(v * v + 2 * alpha * boson, 4 * boson)
    return 64 * math.pi / (3 * math.sqrt(3)) * alpha**3 / v * np.log(hardest / softest).clip(min=0)
