"""⟨σv⟩_eff,BSF = Σ R ⟨σv⟩ in its two limits, which need no network."""

import math
from collections.abc import Sequence

import numpy as np

from ..basics.arrays import Array
from .annihilation import SpinSector
from .levels import Levels
from .network import Network


def efficiencies_without_transitions(
    network: Network, x: Array, capture: Array, decays: Sequence[Array]
) -> Array:
    """R = Γ_dec/(Γ_dec + Γ_ion), as [decay, level, ℓ, x].

    Only s states decay, unless the variation gives the others Γ_nℓ = Γ_n0 (|E_n|/m)^ℓ.
    """
    spectrum, members = network.spectrum, network.members(0)
    ells = capture.shape[1] if spectrum.force.variation.higher_waves else 1
    efficiency = np.zeros((len(decays), spectrum.count, ells, x.size))
    for ell in range(ells):
        members = members[spectrum.ell_counts[members] > ell] if ell else members
        ionisation = network.ionisation(x, capture[members, ell], members, ell)
        widths = np.array(decays)[:, members] * spectrum.binding_of(members, ell) ** ell
        weighted = (network.weights(ell, members) * widths)[:, :, None]
        efficiency[:, members, ell] = weighted / (weighted + ionisation)
    return efficiency


def without_transitions(network: Network, x: Array, capture: Array, decays: Sequence[Array]) -> Array:
    """Σ R ⟨σv⟩ with those, as [decay, x]."""
    efficiency = efficiencies_without_transitions(network, x, capture, decays)
    return (capture[:, : efficiency.shape[2]] * efficiency).sum(axis=(1, 2))


def ionisation_equilibrium(levels: Levels, x: Array, sectors: Sequence[SpinSector]) -> Array:
    """The ceiling m² ⟨σv⟩ = (4πx)^{3/2} Σ (g_B/g_X²) e^{|E|/T} Γ_dec/m; infinite where it overflows."""
    colour_share = levels.of_channel("dimension") / levels.force.multiplet.dimension**2
    decay = colour_share * sum(sector.share * sector.decay for sector in sectors)
    with np.errstate(over="ignore"):
        bound = np.exp(np.outer(x, levels.binding_energy[decay > 0])) @ decay[decay > 0]
        return (4 * math.pi * x) ** 1.5 * bound
