"""Radiative capture into each Coulomb state, and its thermal average.

For scalars, summed over the scattering channels c' and the partial waves ℓ' = ℓ ± 1,

    σv = (16π/3) α(ω) ω³ Σ (K_cc'/d²) max(ℓ,ℓ') D²/(μ⁵v²),     ω = m(v² + κ²)/4,

where the scattering state has α_s = λ_c' α(mv/2).
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..basics.arrays import Array, Integers
from ..kernels.capture import add_dipole_strengths, average_over_nodes
from ..kernels.lanes import WIDTH, aligned_zeros, padded
from .dipoles import ScatteringStarts
from .emission import EmissionGain, emission_flavours
from .levels import Levels
from .quadrature import velocity_nodes
from .spectrum import WaveCapture

_LEVELS_AT_ONCE = 13  # with more, each temporary array costs fresh pages from the operating system


class _Route(NamedTuple):
    """Capture from one scattering channel, as the recurrence needs it at each node; K_cc' for each level."""

    dipole: Array
    k: Array
    charge: Array
    log_start: Array


def _screened(levels: Levels, owner: Integers, k: Array, charge: Array) -> tuple[Array, Array]:
    """The momentum of the Coulomb wave that stands in for a Yukawa wave, and a factor on its σv.

    Well inside the range of the force, a boson's mass only adds λαM to the potential. So the wave there is a
    Coulomb wave of the energy E − λαM. Below zero, we continue its squared dipole by Kramers' law, 1/ω⁴.
    """
    kappa = levels.kappa[owner]
    inner = k * k - 4 * charge * levels.force.screening_mass / (levels.mass * kappa)
    inner_k = np.sqrt(np.maximum(inner, 1e-6 * k * k))
    omega = (k * k + 4 * levels.binding_energy[owner] / kappa**2) / (1 + k * k)  # over the one of Coulomb
    return inner_k, omega**3 * k / inner_k / np.clip(1 + inner, 0.5, 1) ** 4


def _cross_sections(
    levels: Levels,
    owner: Integers,
    v: Array,
    measure: Array | float,
    rows: int,
    by_wave: bool,
) -> Iterator[tuple[slice, Array]]:
    """Yield each level's nodes, and measure × m² σv there as [wave, ℓ, node].

    `by_wave` keeps ℓ' = ℓ + 1 and ℓ' = ℓ − 1 apart. The nodes of each level fill whole lanes.
    """
    force, mass, kappa = levels.force, levels.mass, levels.kappa[owner]
    k = v / kappa
    energy = 1 + k * k
    emitted = mass * (v * v / 4 + levels.binding_energy[owner])  # GeV
    emission = force.emission(emitted) / force.multiplet.dimension**2
    flavours = emission_flavours(force, mass)
    next_order = EmissionGain(force, flavours, emitted) if flavours else None
    factor = 8 * math.pi / 3 * measure * kappa * emission * energy * (energy / k) ** 2
    scattering = force.scattering(mass / 2 * v) / kappa

    n_at_node, routes = levels.n[owner], []
    unscreened = None if force.boson_mass else ScatteringStarts(n_at_node, k, factor)
    for index, (channel, dipole) in enumerate(
        zip(force.multiplet.channels, force.multiplet.dipole, strict=True)
    ):
        by_force = np.array(dipole)[levels.channel]
        to_level = by_force.copy()
        if force.hypercharge and any(dipole):  # so light a boson's phase space hardly changes within a level
            to_level += (levels.channel == index) * force.hypercharge_dipole(
                index, mass * levels.binding_energy
            )
        if to_level.any():
            charge = channel.attraction * scattering + force.hypercharge_coupling / kappa
            inner_k, gain = (k, 1.0) if unscreened else _screened(levels, owner, k, charge)
            start = unscreened or ScatteringStarts(n_at_node, inner_k, factor * gain)
            # Most scattering channels reach only some of the bound ones.
            reached = slice(None) if to_level.all() else (to_level > 0)[owner].nonzero()[0]
            log_dipole = np.log(to_level, out=np.zeros(levels.count), where=to_level > 0)
            log_start = np.zeros(v.size)
            logarithm = start.logarithm(charge[reached], reached) + log_dipole[owner[reached]]
            if next_order:
                drop = (levels.of_channel("attraction") - channel.attraction)[owner]
                share = by_force[owner[reached]] / to_level[owner[reached]]  # which is not by hypercharge
                logarithm += np.log1p(share * (next_order(drop)[reached] - 1))
            log_start[reached] = np.maximum(logarithm, -1e9)
            routes.append(_Route(to_level, inner_k, charge, log_start))

    starts = np.searchsorted(owner, np.arange(levels.count + 1)).tolist()
    for level, n in enumerate(levels.n.tolist()):
        nodes = slice(starts[level], starts[level + 1])
        result = np.zeros((1 + by_wave, min(rows, n), nodes.stop - nodes.start))
        for route in (each for each in routes if each.dipole[level]):
            add_dipole_strengths(
                n, route.k[nodes], route.charge[nodes], route.log_start[nodes], result[0], result[-1]
            )
        yield nodes, result


def _in_batches(levels: Levels) -> Iterator[tuple[int, Levels]]:
    for first in range(0, levels.count, _LEVELS_AT_ONCE):
        yield first, levels.select(slice(first, first + _LEVELS_AT_ONCE))


def capture_cross_sections(levels: Levels, v: Array, rows: int) -> Array:
    """m² σv of scalars at the relative velocities v, as [ℓ' = ℓ + 1 or ℓ − 1, level, ℓ < rows, i]."""
    result, lanes = np.zeros((2, levels.count, rows, v.size)), padded(v)
    for first, batch in _in_batches(levels):
        owner = np.repeat(np.arange(batch.count), lanes.size)
        each = _cross_sections(batch, owner, np.tile(lanes, batch.count), 1.0, rows, by_wave=True)
        for level, (_, sigma_v) in enumerate(each, start=first):
            result[:, level, : sigma_v.shape[1]] = sigma_v[:, :, : v.size]
    return result


def capture_by_wave(levels: Levels, v: Array, rows: int) -> Iterator[WaveCapture]:
    """Capture from one scattering channel, into some levels and from one of ℓ' = ℓ ± 1 at a time."""
    for channel in range(len(levels.force.multiplet.channels)):
        for first, batch in _in_batches(levels.captured_from([channel])):
            for step, sigma_v in zip((1, -1), capture_cross_sections(batch, v, rows), strict=True):
                level, ell = np.nonzero(sigma_v.any(axis=2))
                if level.size:
                    yield WaveCapture(channel, first + level, ell, ell + step, sigma_v[level, ell])


def thermal_capture(
    levels: Levels, x: Array, rows: int, highest_velocity: float = math.inf, refinement: float = 1.0
) -> Array:
    """m² ⟨σv⟩ of scalars as [level, ℓ, x] for ℓ < rows; zero where ℓ ≥ n.

    ⟨σv⟩ = x^{3/2}/(2√π) ∫ dv v² e^{−xv²/4} σv [1 + f_B(ω)]. One set of nodes serves every x, so each
    level costs one matrix product.
    """
    lanes, binding = (
        padded(np.asarray(x, float)),
        levels.force.bose_energy(levels.binding_energy, np.asarray(x)),
    )
    result = np.zeros((levels.count, min(rows, levels.highest_n), lanes.size))
    normalisation = lanes * np.sqrt(lanes / (4 * math.pi))
    for first, batch in _in_batches(levels):
        owner, v, weights = velocity_nodes(batch, x, highest_velocity, refinement)
        kinetic = v * v / 4
        thermal, scratch = aligned_zeros(2, np.bincount(owner).max(), WIDTH)
        each = _cross_sections(batch, owner, v, weights * v * v, rows, by_wave=False)
        for level, (nodes, (sigma_v,)) in enumerate(each, start=first):
            average_over_nodes(
                sigma_v, kinetic[nodes], binding[level], lanes, result[level], thermal, scratch.ravel()
            )
        result[first : first + batch.count, : batch.highest_n] *= normalisation
    return result[:, :, : len(x)]
