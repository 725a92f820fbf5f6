"""Radiative transitions between bound states, by gauge bosons and by photons.

With g = (2ℓ+1) d_c, the rate from one state to another, in units of m, is

    g Γ = [max(ℓ,ℓ') D²] × (16/3) (ω/m)³ [α(ω) K_cc' + δ_cc' d_c Q² α_em] × (1 + f_B for emission, else f_B).

The first factor, the line strength, knows no temperature; the rest, the radiation factor, knows no ℓ.
"""

from collections.abc import Iterator

import numpy as np

from ..basics.arrays import Array
from .emission import EmissionGain, emission_flavours
from .levels import Levels


def line_strengths(even: Levels, odd: Levels) -> Iterator[Array]:
    """max(ℓ,ℓ') D² in the blocks of `bound_bound`, for the levels that have states of even and of odd ℓ."""
    from .dipoles import bound_bound  # which loads its kernel

    if even.force.variation.frozen_dipoles:
        # At unit coupling; `spontaneous_factors` restores the lower level's, as D ∝ 1/α.
        even_kappa, odd_kappa = (levels.of_channel("attraction") / levels.n for levels in (even, odd))
        return bound_bound(even.n, even_kappa, odd.n, odd_kappa)
    return bound_bound(even.n, even.kappa, odd.n, odd.kappa)


def spontaneous_factors(sources: Levels, targets: Levels, released: Array, photon_coupling: float) -> Array:
    """The radiation factor without its Bose factor, at ω/m = released[source, target]."""
    force, omega = sources.force, np.abs(released)
    coupling = np.array(force.multiplet.dipole)[np.ix_(sources.channel, targets.channel)]
    radiating = (coupling > 0) & (omega > 0)
    coupling[radiating] *= force.emission(energy := sources.mass * omega[radiating])
    if flavours := emission_flavours(force, sources.mass):
        drop = np.sign(released) * (
            targets.of_channel("attraction") - sources.of_channel("attraction")[:, None]
        )
        coupling[radiating] *= EmissionGain(force, flavours, energy)(drop[radiating])
    within = (sources.channel[:, None] == targets.channel) * targets.of_channel("dimension")
    coupling += within * photon_coupling * force.abelian_phase_space(sources.mass * np.maximum(omega, 1e-30))
    if force.variation.frozen_dipoles:
        source_alpha, target_alpha = (s.kappa * s.n / s.of_channel("attraction") for s in (sources, targets))
        coupling /= np.where(released > 0, target_alpha, source_alpha[:, None]) ** 2
    return 16 / 3 * coupling * omega**3


def thermal_factors(x: Array, released: Array, spontaneous: Array) -> Array:
    """The radiation factors as [x, source, target], with 1 + f_B where ω/m = `released` > 0, else f_B."""
    from ..kernels.bose import with_bose_factors  # which loads its kernel
    from ..kernels.lanes import WIDTH, padded

    factors = np.empty(x.size * released.size + WIDTH)
    with_bose_factors(
        np.ascontiguousarray(x, float),
        padded(released.ravel()),
        padded(spontaneous.ravel()),
        released.size,
        factors,
    )
    return factors[:-WIDTH].reshape(x.size, *released.shape)
