"""How many ℓ can matter to σ_eff, from a bound on the chance that a state ends in a decay.

To decay, a state must pass through every lower ℓ. So no R at or above ℓ exceeds

    M_ℓ = M_{ℓ−1} max_n Γ(→ ℓ−1)/[Γ(→ ℓ−1) + Γ_ion],        M_0 = max_n Γ_dec/(Γ_dec + Γ_ion).

Whatever becomes of the states from ℓ = L up, it changes σ_eff by at most M_L times all capture. Where
photons alone connect the levels and gluons ionise them, M falls by a large factor with each ℓ.
"""

from collections.abc import Sequence

import numpy as np

from ..basics.arrays import Array, Integers
from .network import Network

TOLERANCE = 1e-12


def decay_chance(decay: Array, ionisation: Array) -> Array:
    """M_0 at each x, from g Γ_dec as [level, 1] and g Γ_ion as [level, x] of the s states."""
    return (decay / (decay + ionisation)).max(axis=0)


def negligible_chance(
    decays: Sequence[Array], capture: Array, ionisation: Array, excitation: Array, all_capture: Array
) -> Array:
    """The M_L/M_0 at each x below which no σ_eff moves by TOLERANCE. Arrays are those of the s states.

    σ_eff is at least the capture into s states that decays on the spot.
    """
    ratios = []
    for decay in decays:
        least = (capture * (decay / (decay + ionisation + excitation))).sum(axis=0)
        most = all_capture * decay_chance(decay, ionisation)
        ratios.append(np.divide(least, most, out=np.ones_like(most), where=most > 0))
    return TOLERANCE * np.min(ratios, axis=0)


def highest_needed(descents: Array, negligible: Array) -> Integers:
    """The first L with a negligible M_L at each x, or else the last; descents[ℓ − 1, x] is M_ℓ/M_{ℓ−1}."""
    return 1 + (np.cumprod(descents[:-1], axis=0) > negligible).sum(axis=0)


def highest_ells(network: Network, x: Array, capture: Array, decays: Sequence[Array]) -> Integers:
    """The highest ℓ that matters where rates are not kept, from capture[level, ℓ, x] and each Γ_dec/m."""
    radiation, descents = network.radiation(x), np.empty((network.highest_ell, x.size))

    def leaving(strengths: Array, factors: Array) -> Array:
        """g Γ out of each row's state, as [state, x]."""
        rows, columns = strengths.shape
        return np.einsum("ij,xij->ix", strengths, factors[:, -rows:, -columns:])

    def ionisation(ell: int) -> Array:
        members = network.members(ell)
        return network.ionisation(x, capture[members, ell], members, ell)

    for ell, strengths in zip(range(network.highest_ell, 0, -1), network.strengths(), strict=True):
        outward, inward = radiation(ell)
        down = leaving(strengths, outward)
        descents[ell - 1] = (down / (down + ionisation(ell))).max(axis=0)
    members = network.members(0)
    negligible = negligible_chance(
        network.weighted_decays(decays),
        capture[members, 0],
        ionisation(0),
        leaving(strengths.T, inward),
        capture.sum(axis=(0, 1)),
    )
    return highest_needed(descents, negligible)
