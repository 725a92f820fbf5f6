"""Solves a network exactly, in a time that grows as n_max⁴ and a memory that grows as n_max².

Dipoles change ℓ by one, so the states are eliminated one ℓ at a time from the highest. That leaves the s
states, which alone decay: sectors that differ only in their decays share the work up to there.
"""

import math
import tempfile
from collections.abc import Callable, Mapping, Sequence

import numpy as np

from ..basics.arrays import Array, Integers
from ..kernels.elimination import fold_into_lower_ell, substitute_back
from ..kernels.lanes import WIDTH, aligned_zeros
from .network import Network

_MOST_HELD_CHANCES = 2**23  # at a time; a single temperature that has eight times as many waits on disk
_NOT_KEPT = np.empty((0, 0, 0))

AfterStep = Callable[[int], object]  # hears how many states a step has eliminated


def _work_space(upper: int, lower: int) -> tuple[Array, Array]:
    """The kernel's `work` and `scratch`. Rows an odd number of cache lines apart do not evict each other."""
    size = upper + lower + 1
    return aligned_zeros(size, 8 * ((size + WIDTH + 7) // 8 | 1)), aligned_zeros((upper + WIDTH) * WIDTH)


def _first_with(network: Network, x: Array, highest_ells: Integers | None) -> list[int]:
    """For each ℓ, the first x that has it. They join from the last, so that those under way lie together."""
    top = network.highest_ell
    joining = (
        np.full(x.size, top) if highest_ells is None else np.maximum.accumulate(highest_ells).clip(max=top)
    )
    return np.searchsorted(joining, np.arange(top + 2)).tolist()


def _fold_to_s_states(
    network: Network,
    x: Array,
    capture: Array,
    after_step: AfterStep,
    first_with: Sequence[int],
    chances: Mapping[int, Array] | None = None,
) -> Array:
    """[x, ·, ·] with the rates among the s states, their losses and their capture; see the kernel.

    `chances` has the kernel's array of that name for each ℓ, at the x that have it.
    """
    size, top = max(network.even.count, network.odd.count), network.highest_ell
    folded = np.zeros((x.size, size + 1, size + 1 + WIDTH))
    work, scratch = _work_space(size, size)
    radiation = network.radiation(x)

    def fold(ell: int, strengths: Array, at: slice, kept: Array) -> None:
        if not x[at].size:
            return
        lower = network.members(ell - 1)
        captured = capture[lower, ell - 1, at]
        sources = np.array([network.ionisation(x[at], captured, lower, ell - 1), captured])
        factors = (
            radiation(ell, at)
            if strengths.size
            else (np.empty((x[at].size, 0, lower.size)), np.empty((x[at].size, lower.size, 0)))
        )
        fold_into_lower_ell(strengths, strengths.T.copy(), *factors, sources, folded[at], work, scratch, kept)

    def join(ell: int) -> None:
        nothing_above = np.empty((0, network.members(ell).size))
        fold(ell + 1, nothing_above, slice(first_with[ell], first_with[ell + 1]), _NOT_KEPT)

    join(top)
    for ell, strengths in zip(range(top, 0, -1), network.strengths(), strict=True):
        fold(ell, strengths, slice(first_with[ell], None), (chances or {}).get(ell, _NOT_KEPT))
        after_step(len(strengths))
        if first_with[ell - 1] < first_with[ell]:
            join(ell - 1)
    return folded


def _fold_into_decay(network: Network, folded: Array, decay: Array, chances: Array = _NOT_KEPT) -> Array:
    """σ_eff for each x: the capture that reaches "decayed", when that is taken as one more state."""
    members, temperatures = network.members(0), len(folded)
    (rates,) = network.weighted_decays([decay])
    outward, inward = np.ones((temperatures, members.size, 1)), np.zeros((temperatures, 1, members.size))
    folded, (work, scratch) = folded.copy(), _work_space(members.size, 1)
    sources = np.zeros((2, 1, temperatures))
    fold_into_lower_ell(rates, rates.T.copy(), outward, inward, sources, folded, work, scratch, chances)
    return folded[:, 1, 0]


def eliminate(
    network: Network,
    x: Array,
    capture: Array,
    decays: Sequence[Array],
    after_step: AfterStep = lambda _: None,
    highest_ells: Integers | None = None,
) -> Array:
    """Σ R ⟨σv⟩ as [decay, x], from capture[level, ℓ, x] and each set of Γ_dec/m.

    States above `highest_ells`, which has an ℓ for each x, may be left out.
    """
    folded = _fold_to_s_states(network, x, capture, after_step, _first_with(network, x, highest_ells))
    return np.array([_fold_into_decay(network, folded, decay) for decay in decays])


def _space_for(count: int) -> Array:
    if count <= 8 * _MOST_HELD_CHANCES:
        return np.empty(count)
    with tempfile.TemporaryFile() as file:
        return np.asarray(np.memmap(file, float, "w+", shape=count))


def all_efficiencies(
    network: Network, x: Array, capture: Array, decays: Sequence[Array], highest_ells: Integers | None = None
) -> Array:
    """R of every state as [decay, level, ℓ, x]; 0 outside the network, and above `highest_ells`.

    Back substitution needs the chances of every step, which are O(n_max³) numbers for each temperature.
    """
    counts = [network.members(ell).size for ell in range(network.highest_ell + 1)]
    shapes = {ell: (counts[ell], counts[ell] + counts[ell - 1]) for ell in range(1, len(counts))}
    most = sum(rows * columns for rows, columns in shapes.values())
    at_once = int(np.clip(_MOST_HELD_CHANCES // max(most, 1), 1, x.size))
    space, efficiency = _space_for(at_once * most), np.zeros((len(decays), *capture.shape))
    for start in range(0, x.size, at_once):
        at = slice(start, start + at_once)
        first_with = _first_with(network, x[at], None if highest_ells is None else highest_ells[at])
        chances, free = {}, space
        for ell, shape in shapes.items():
            size = (x[at].size - first_with[ell], *shape)
            chances[ell], free = free[: math.prod(size)].reshape(size), free[math.prod(size) :]
        folded = _fold_to_s_states(network, x[at], capture[:, :, at], lambda _: None, first_with, chances)
        below = np.concatenate([_of_s_states(network, folded, decay) for decay in decays], axis=2)
        efficiency[:, network.members(0), 0, at] = below.T
        for ell, onward in chances.items():
            if not (count := len(onward)):
                break
            both = np.concatenate([np.empty((count, counts[ell], len(decays))), below[-count:]], axis=1)
            substitute_back(onward, both)
            below = both[:, : counts[ell]]
            efficiency[:, network.members(ell), ell, start + first_with[ell] : at.stop] = below.T
    return efficiency


def _of_s_states(network: Network, folded: Array, decay: Array) -> Array:
    """R of the s states, as [x, state, 1]. The state "decayed" has 1."""
    count = network.members(0).size
    chances, efficiency = np.empty((len(folded), count, count + 1)), np.ones((len(folded), count + 1, 1))
    _fold_into_decay(network, folded, decay, chances)
    substitute_back(chances, efficiency)
    return efficiency[:, :count]
