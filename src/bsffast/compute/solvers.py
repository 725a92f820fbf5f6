"""Which solver takes a network at which temperatures: sweeps where they converge fast, else elimination.

Each solver is imported where it is used, since nobody who only reads tables should wait for its kernels.
"""

import dataclasses
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from ..basics.arrays import Array, Integers
from ..physics.depletion import ThermalDepletion
from ..physics.effective import efficiencies_without_transitions, without_transitions
from ..physics.network import Connections, Network
from ..physics.spectrum import Spectrum
from .cost import SWEPT_LEVELS
from .progress import Progress

Decays = Mapping[Connections, Sequence[Array]]  # each network's sets of Γ_dec/m
# With fewer levels or temperatures, laying a network out takes longer than eliminating it.
_FEWEST_LEVELS, _FEWEST_TEMPERATURES = 16, 5
_CACHED_NUMBERS = 2**18  # the temperatures of one elimination should fit the processor's cache


def batches(count: int, size: int) -> Iterator[slice]:
    """Slices of that size, which together cover `count` items."""
    return (slice(start, start + size) for start in range(0, count, size))


def _is_photon_network(network: Network) -> bool:
    """Whether photons alone connect many levels. The force's own transitions are as fast as ionisation."""
    if not network.highest_ell or not network.is_one_channel or network.even.count < _FEWEST_LEVELS:
        return False
    channel = network.even.channel[0]
    return not network.spectrum.force.multiplet.dipole[channel][channel]


def _swept(
    levels: Spectrum, decays: Decays, x: Array, capture: Array, per_network: Progress
) -> dict[Connections, tuple[Array, Integers]]:
    """`PhotonNetwork.solve` at every x, for photon networks that differ in their charge alone."""
    from ..kernels.lanes import WIDTH
    from ..physics.sweeps import PhotonNetwork

    swept = PhotonNetwork(Network(levels, max(decays, key=lambda connections: connections.photon_coupling)))
    found = {
        connections: (np.empty((len(decays[connections]), x.size)), np.empty(x.size, int))
        for connections in decays
    }
    # From the cold end, so that the temperatures which need many sweeps share them.
    for end in range(x.size, 0, -WIDTH):
        batch = slice(max(end - WIDTH, 0), end)
        swept.heat(x[batch], capture[:, :, batch])
        for connections, (sigma_v, highest_ell) in found.items():
            sigma_v[:, batch], highest_ell[batch] = swept.solve(
                decays[connections], connections.photon_coupling
            )
            per_network.advance(np.isfinite(sigma_v[:, batch]).all(axis=0).sum() / x.size)
    return found


def _eliminated(
    network: Network,
    decays: Sequence[Array],
    x: Array,
    capture: Array,
    highest: Integers,
    swept: tuple[Array, Integers] | None,
    progress: Progress,
) -> Array:
    """What sweeps have left, or everything."""
    from ..physics.elimination import eliminate
    from ..physics.reach import highest_ells

    sigma_v = swept[0] if swept else np.full((len(decays), x.size), np.nan)
    left = np.flatnonzero(np.isnan(sigma_v).any(axis=0))
    for batch in batches(left.size, max(4, _CACHED_NUMBERS // network.spectrum.count**2)):
        at = left[batch]
        all_steps = sum(network.members(ell).size ** 3 for ell in range(1, network.highest_ell + 1))
        step = progress.part(at.size / x.size / max(all_steps, 1))
        problem = network, x[at], capture[:, :, at], decays
        needed = (
            swept[1][at] if swept else highest_ells(*problem) if _is_photon_network(network) else highest[at]
        )
        sigma_v[:, at] = eliminate(
            *problem,
            lambda count, step=step: step.advance(count**3),  # type: ignore[misc]
            needed,
        )
    return sigma_v


def _efficiencies(
    network: Network, x: Array, capture: Array, decays: Sequence[Array], highest: Integers
) -> Array:
    """R as [level, ℓ, decay, x], for every ℓ that `capture` has."""
    if network.highest_ell:
        from ..physics.elimination import all_efficiencies

        found = all_efficiencies(network, x, capture, decays, highest)
    else:
        found = efficiencies_without_transitions(network, x, capture, decays)
    missing_ells = capture.shape[1] - found.shape[2]
    return np.pad(found.transpose(1, 2, 0, 3), ((0, 0), (0, missing_ells), (0, 0), (0, 0)))


def _depleted(
    levels: Spectrum, decays: Decays, x: Array, capture: Array, highest: Integers, per_network: Progress
) -> dict[Connections, Array]:
    """What unitarity leaves of each sum. All networks share the partial waves, as if they were further x."""
    found = []
    for connections, rates in decays.items():
        found.append(_efficiencies(Network(levels, connections), x, capture, rates, highest))
        per_network.advance()
    efficiency = np.concatenate(found, axis=2)
    whole = np.einsum("nldx,nlx->dx", efficiency, capture)
    flat = efficiency.reshape(*capture.shape[:2], whole.size)
    left = ThermalDepletion(levels, np.tile(x, len(whole)), flat, whole.ravel()).left.reshape(whole.shape)
    ends = np.cumsum([len(rates) for rates in decays.values()])
    return dict(zip(decays, np.split(whole * left, ends[:-1]), strict=True))


def network_sums(
    levels: Spectrum, decays: Decays, x: Array, capture: Array, highest: Integers, progress: Progress
) -> dict[Connections, Array]:
    """Σ R ⟨σv⟩ of each network on these levels, as [decay, x], with ℓ up to the `highest` at each x."""
    per_network = progress.part(1 / max(len(decays), 1))
    if levels.force.unitarised and decays:
        return _depleted(levels, decays, x, capture, highest, per_network)
    alike: dict[Connections, dict[Connections, Sequence[Array]]] = {}
    if x.size >= _FEWEST_TEMPERATURES:
        for connections, rates in decays.items():
            network = Network(levels, connections)
            if _is_photon_network(network) and network.even.count <= SWEPT_LEVELS:
                at_unit_charge = dataclasses.replace(connections, photon_coupling=1.0)
                alike.setdefault(at_unit_charge, {})[connections] = rates
    swept: dict[Connections, tuple[Array, Integers]] = {}
    for group in alike.values():
        swept |= _swept(levels, group, x, capture, per_network)

    solved = {}
    for connections, rates in decays.items():
        if (network := Network(levels, connections)).highest_ell:
            solved[connections] = _eliminated(
                network, rates, x, capture, highest, swept.get(connections), per_network
            )
        else:
            solved[connections] = without_transitions(network, x, capture, rates)
            per_network.advance()
    return solved
