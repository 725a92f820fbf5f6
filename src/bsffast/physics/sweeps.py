"""Solves a weakly coupled ladder by Gauss–Seidel sweeps, each of which takes a time that grows as n_max³.

The steady population y of each state obeys y Γ_tot = ⟨σv⟩ + Σ y' Γ(state' → state), and σ_eff = Σ y Γ_dec.
A sweep from the highest n down follows every emission at once, and leaves only absorption for the next.
What it leaves unbalanced is a flow of at most |Δy| Γ_absorption out of each state, whatever the populations
were before, and the error of σ_eff is the part of that flow which would end in a decay.

That chance has a bound M_ℓ. To decay, a state must pass through every lower ℓ, so no R at or above ℓ exceeds

    M_ℓ = M_{ℓ−1} max_n Γ(→ ℓ−1)/[Γ(→ ℓ−1) + Γ_ion],        M_0 = max_n Γ_dec/(Γ_dec + Γ_ion).

So the error is at most Σ |Δy| Γ_absorption M_{ℓ−1}. States of high ℓ settle slowly, but M tells that they
do not matter.
"""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..arrays import Array, Mask
from ..kernels.lanes import WIDTH, aligned_zeros, padded
from ..kernels.sweeps import mix_populations, overlaps_of_changes, pack_block, sweep, total_rates
from .network import Network
from .transitions import bose_factors

TOLERANCE = 5e-10
# With fewer levels or temperatures, laying a ladder out takes longer than eliminating it.
FEWEST_LEVELS, FEWEST_TEMPERATURES = 16, 5
_TRIAL_SWEEPS = 6  # before the rate of convergence is trusted
_REMEMBERED_SWEEPS = 5


class _Mixer:
    """Anderson's acceleration: start the next sweep from that mean of the last ones whose change is least."""

    def __init__(self, states: int) -> None:
        self._records = aligned_zeros(_REMEMBERED_SWEEPS, 2, states, WIDTH)
        self._overlaps = np.zeros((WIDTH, _REMEMBERED_SWEEPS, _REMEMBERED_SWEEPS))

    def record(self, number: int) -> Array:
        """Where the sweep with this number is remembered. The first is too far off to help."""
        return self._records[max(number - 1, 0) % _REMEMBERED_SWEEPS]

    def mix(self, number: int, populations: Array) -> None:
        """Replace the populations that the sweep with this number has left."""
        if not number:
            return
        kept, newest = min(number, _REMEMBERED_SWEEPS), (number - 1) % _REMEMBERED_SWEEPS
        row = np.empty((kept, WIDTH))
        overlaps_of_changes(self._records[:kept], newest, row)
        overlaps = self._overlaps[:, :kept, :kept]
        overlaps[:, newest] = overlaps[:, :, newest] = row.T
        if kept > 1:
            sizes = np.sqrt(np.diagonal(overlaps, axis1=1, axis2=2)) + 1e-150
            cosines = overlaps / sizes[:, :, None] / sizes[:, None, :] + 1e-10 * np.eye(kept)
            scaled = sizes.min(axis=1, keepdims=True) / sizes
            shares = np.linalg.solve(cosines, scaled[:, :, None])[:, :, 0] * scaled
            mix_populations(self._records[:kept], (shares.T / shares.sum(axis=1)).copy(), populations)


class Ladder:
    """A network of one channel, laid out for the kernels."""

    def __init__(self, network: Network) -> None:
        self._network = network
        count = network.even.count
        per_ell = np.arange(count, 0, -1)
        up_to_ell = np.cumsum(per_ell)
        self._starts = up_to_ell - count
        self._first_rows = up_to_ell - per_ell
        self._ell, level = np.triu_indices(count)
        self._level = network.members(0)[level]

        # A pair of levels up to n meets the states with ℓ' ≤ n.
        partners = up_to_ell[np.minimum(np.arange(count, 0, -2), count - 1)]
        pair, place = np.divmod(np.arange(count)[::-1], 2)
        self._origins = 4 * (np.cumsum(partners) - partners)[pair] + 2 * place
        self._strengths = np.zeros(4 * partners.sum())
        for ell, block in zip(range(count - 1, 0, -1), network.stream_strengths(), strict=True):
            pack_block(ell, block, self._origins, self._starts, self._strengths)
        self._released, self._spontaneous = network.shared_lines
        self._emission = self._spontaneous * (self._released > 0)
        self._sweeps_per_elimination = 3 + count / 100
        self._mixer = _Mixer(self._level.size)

    def solve(self, x: Array, capture: Array, decays: Sequence[Array], patience: float = 1.0) -> Array:
        """Σ R ⟨σv⟩ as [decay, x] for up to sixteen x, and NaN wherever elimination would be faster.

        `patience` multiplies what an elimination is taken to cost.
        """
        network, count = self._network, self._starts.size
        thermal = aligned_zeros(count, count, WIDTH)
        bose_factors(np.multiply.outer(np.abs(self._released), padded(x), out=thermal))
        thermal *= self._spontaneous[:, :, None]
        scratch = aligned_zeros(4, count + 3, WIDTH)
        rates = (self._strengths, self._origins, self._starts, thermal, self._emission, scratch)

        totals, states = aligned_zeros(2, 3, self._level.size, WIDTH)
        total_rates(*rates, totals)
        to_lower_ell, to_higher_ell, absorption = totals
        states[0] = padded(capture[self._level, self._ell])
        ionisation = network.ionisation(padded(x), states[0], self._level, self._ell)
        total = to_lower_ell + to_higher_ell + ionisation
        states[1] = 1 / total
        # The largest chance, among the states of each ℓ, to move to ℓ − 1 and not be ionised.
        descent = np.maximum.reduceat(to_lower_ell / (to_lower_ell + ionisation), self._first_rows)

        result = np.full((len(decays), x.size), math.nan)
        wanted = np.arange(WIDTH) < x.size
        populations = aligned_zeros(self._level.size, WIDTH)
        members = network.members(0)
        for row, decay in enumerate(decays):
            weighted = (network.weights(0, members) * decay[members])[:, None]
            states[1, :count] = 1 / (total[:count] + weighted)
            descent[0] = (weighted / (weighted + ionisation[:count])).max(axis=0)
            states[2] = absorption * np.cumprod(descent, axis=0)[np.maximum(self._ell - 1, 0)]
            worth = patience * self._sweeps_per_elimination
            # Later decays start from the populations of the one before, and take few sweeps.
            sigma_v, wanted = _iterate(rates, states, weighted[:, 0], populations, self._mixer, wanted, worth)
            result[row, wanted[: x.size]] = sigma_v[wanted]
        return result


def _iterate(
    rates: tuple[Any, ...],
    states: Array,
    decay: Array,
    populations: Array,
    mixer: _Mixer,
    wanted: Mask,
    worth: float,
) -> tuple[Array, Mask]:
    """σ_eff in each lane, and those of the `wanted` lanes in which its error is below TOLERANCE.

    Sweeping ends once the lanes that are left would each take more than `worth` sweeps.
    """
    error, result, left = np.zeros(WIDTH), np.zeros(WIDTH), wanted.copy()
    excesses: list[Array] = []  # ln(error/tolerated error) after each sweep
    for number in range(math.ceil(WIDTH * worth) * bool(wanted.any())):
        sweep(*rates, states, populations, mixer.record(number), error)
        sigma_v = decay @ populations[: decay.size]
        settled = left & (error <= TOLERANCE * sigma_v)
        result[settled] = sigma_v[settled]
        left &= ~settled
        if not left.any():
            break
        excesses.append(np.log(error + 1e-300) - np.log(TOLERANCE * np.abs(sigma_v) + 1e-300))
        if number >= _TRIAL_SWEEPS:
            gain_per_sweep = (excesses[-_TRIAL_SWEEPS] - excesses[-1])[left] / (_TRIAL_SWEEPS - 1)
            needed = np.sort(excesses[-1][left] / np.maximum(gain_per_sweep, 1e-9))
            if (needed > worth * np.arange(1, needed.size + 1)).all():
                break
        mixer.mix(number, populations)
    return result, wanted & ~left
