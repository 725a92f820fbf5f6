"""Solves a network exactly, in a time that grows as n_max⁴ and a memory that grows as n_max².

Dipoles change ℓ by one, so the states are eliminated one ℓ at a time from the highest. That leaves the s
states, which alone decay: sectors that differ only in their decays share the work up to there.
"""

import tempfile
from collections.abc import Callable, Sequence

import numpy as np

from ..arrays import Array, Integers
from ..kernels.elimination import fold_into_lower_ell
from ..kernels.lanes import WIDTH, aligned_zeros
from .network import Network

_SPOOL_BYTES = 2**27

# Sees the chances to go from each eliminated state to each state that was eliminated later.
AfterStep = Callable[[Array], object]


def _work_space(upper: int, lower: int) -> tuple[Array, Array]:
    """The kernel's `work` and `scratch`. Rows an odd number of cache lines apart do not evict each other."""
    size = upper + lower + 1
    return aligned_zeros(size, 8 * ((size + WIDTH + 7) // 8 | 1)), aligned_zeros((upper + WIDTH) * WIDTH)


def _fold_to_s_states(
    network: Network, x: Array, capture: Array, after_step: AfterStep, highest_ells: Integers | None = None
) -> Array:
    """[x, ·, ·] with the rates among the s states, their losses and their capture; see the kernel."""
    size, top = max(network.even.count, network.odd.count), network.highest_ell
    folded = np.zeros((x.size, size + 1, size + 1 + WIDTH))
    work, scratch = _work_space(size, size)
    radiation = network.radiation(x)
    # The temperatures join in from the last to the first, so that those under way lie together.
    joining = np.full(x.size, top) if highest_ells is None else np.maximum.accumulate(highest_ells)
    first_with = np.searchsorted(joining, np.arange(top + 2)).tolist()

    def fold(ell: int, strengths: Array, at: slice) -> None:
        if x[at].size:
            lower = network.members(ell - 1)
            captured = capture[lower, ell - 1, at]
            sources = np.array([network.ionisation(x[at], captured, lower, ell - 1), captured])
            outward, inward = (factors[at] for factors in radiation(ell))
            fold_into_lower_ell(
                strengths, strengths.T.copy(), outward, inward, sources, folded[at], work, scratch
            )

    def join(ell: int) -> None:
        nothing_above = np.empty((0, network.members(ell).size))
        fold(ell + 1, nothing_above, slice(first_with[ell], first_with[ell + 1]))

    join(top)
    for ell, strengths in zip(range(top, 0, -1), network.strengths(), strict=True):
        fold(ell, strengths, slice(first_with[ell], None))
        after_step(work[: len(strengths), : sum(strengths.shape)])
        if first_with[ell - 1] < first_with[ell]:
            join(ell - 1)
    return folded


def _fold_into_decay(network: Network, folded: Array, decay: Array, after_step: AfterStep) -> Array:
    """σ_eff for each x: the capture that reaches "decayed", when that is taken as one more state."""
    members, temperatures = network.members(0), len(folded)
    (rates,) = network.weighted_decays([decay])
    outward, inward = np.ones((temperatures, members.size, 1)), np.zeros((temperatures, 1, members.size))
    folded, (work, scratch) = folded.copy(), _work_space(members.size, 1)
    sources = np.zeros((2, 1, temperatures))
    fold_into_lower_ell(rates, rates.T.copy(), outward, inward, sources, folded, work, scratch)
    after_step(work[: members.size, : members.size + 1])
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
    folded = _fold_to_s_states(network, x, capture, after_step, highest_ells)
    return np.array([_fold_into_decay(network, folded, decay, lambda _: None) for decay in decays])


def all_efficiencies(network: Network, x: float, capture: Array, decay: Array) -> Array:
    """R of every state at one temperature, as [level, ℓ]; 0 outside the network.

    Back substitution needs every step's chances, O(n_max³) numbers, so a large set waits on disk.
    """
    from scipy.linalg import solve_triangular  # slow to import, and a cross section does without it

    efficiency = np.zeros(capture.shape[:2])
    with tempfile.SpooledTemporaryFile(_SPOOL_BYTES) as spool:

        def keep(chances: Array) -> None:
            spool.write(chances.tobytes())

        _fold_into_decay(network, _fold_to_s_states(network, np.array([x]), capture, keep), decay, keep)
        position, below = spool.tell(), np.ones(1)
        for ell in range(network.highest_ell + 1):
            members = network.members(ell)
            shape = members.size, members.size + below.size
            position = spool.seek(position - 8 * shape[0] * shape[1])
            chances = np.frombuffer(spool.read(8 * shape[0] * shape[1])).reshape(shape)
            among, onward = np.hsplit(chances, [members.size])
            below = (
                solve_triangular(-among, onward @ below, unit_diagonal=True) if members.size else np.empty(0)
            )
            efficiency[members, ell] = below
    return efficiency
