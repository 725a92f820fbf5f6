"""Solves a weakly coupled ladder by Gauss–Seidel sweeps, each of which takes a time that grows as n_max³.

The steady population y of each state obeys y Γ_tot = ⟨σv⟩ + Σ y' Γ(state' → state), and σ_eff = Σ y Γ_dec.
A sweep from the highest n down follows every emission at once, and leaves only absorption for the next.
What it leaves unbalanced is a flow of at most |Δy| Γ_absorption out of each state, whatever the populations
were before, and the error of σ_eff is the part of that flow which would end in a decay.

That chance has the bound M_ℓ of `reach`, so the error is at most Σ |Δy| Γ_absorption M_{ℓ−1}. States of
high ℓ settle slowly, but M tells that they matter little, and from which ℓ on they can be left out.
"""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..arrays import Array, Mask
from ..kernels.lanes import WIDTH, aligned_zeros, padded
from ..kernels.sweeps import (
    ELLS_AT_ONCE,
    mix_populations,
    overlaps_of_changes,
    pack_block,
    sweep,
    total_rates,
)
from .network import Network
from .reach import decay_chance, highest_needed, negligible_chance
from .transitions import bose_factors

TOLERANCE = 5e-10
# With fewer levels or temperatures, laying a ladder out takes longer than eliminating it.
FEWEST_LEVELS, FEWEST_TEMPERATURES = 16, 5
_TRIAL_SWEEPS = 6  # before the rate of convergence is trusted
_REMEMBERED_SWEEPS = 5


class _Mixer:
    """Anderson's acceleration: start the next sweep from that mean of the last ones whose change is least."""

    def __init__(self, states: int) -> None:
        self._space = aligned_zeros(_REMEMBERED_SWEEPS * 2 * states * WIDTH)
        self._overlaps = np.zeros((WIDTH, _REMEMBERED_SWEEPS, _REMEMBERED_SWEEPS))

    def start(self, states: int) -> None:
        """Lay the records out for sweeps over this many states."""
        shape = _REMEMBERED_SWEEPS, 2, states, WIDTH
        self._records = self._space[: math.prod(shape)].reshape(shape)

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
        self._first_rows = np.append(0, up_to_ell)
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

        # Every batch of temperatures reuses these, since fresh pages cost as much as the work on them.
        self._mixer = _Mixer(self._level.size)
        self._thermal = aligned_zeros(count, count, WIDTH)
        self._totals = aligned_zeros(3, self._level.size, WIDTH)
        self._captured, self._ionisation = aligned_zeros(2, self._level.size, WIDTH)
        self._space = aligned_zeros(self._totals.size)

    def _rates(self, x: Array) -> tuple[Any, ...]:
        """The arguments that all kernels begin with."""
        count = self._starts.size
        bose_factors(np.multiply.outer(np.abs(self._released), padded(x), out=self._thermal))
        self._thermal *= self._spontaneous[:, :, None]
        scratch = aligned_zeros(4, count + 3, WIDTH)
        return self._strengths, self._origins, self._starts, self._thermal, self._emission, scratch

    def _states(self, x: Array, capture: Array, first_ell: int, last_ell: int) -> slice:
        """Enter capture and ionisation of the states from the first ℓ to the last, and return their rows."""
        rows = slice(self._first_rows[first_ell], self._first_rows[last_ell + 1])
        level, ell = self._level[rows], self._ell[rows]
        self._captured[rows] = padded(capture[level, ell])
        self._ionisation[rows] = self._network.ionisation(padded(x), self._captured[rows], level, ell)
        return rows

    def _climb(self, rates: tuple[Any, ...], x: Array, capture: Array, decays: Sequence[Array]) -> Array:
        """Add up the rates from ℓ = 0 until higher states cannot matter; return M_ℓ/M_{ℓ−1} for 0 < ℓ ≤ L."""
        count, (to_lower_ell, to_higher_ell, absorption) = self._starts.size, self._totals
        s_states, descents = self._states(x, capture, 0, 0), np.empty((count - 1, WIDTH))
        absorption[s_states] = 0.0
        for first in range(0, count, ELLS_AT_ONCE):
            total_rates(*rates, first, self._totals)
            if not first:
                escape = self._ionisation[s_states], to_higher_ell[s_states]
                all_capture = padded(np.einsum("nlx->x", capture))
                negligible = negligible_chance(decays, self._captured[s_states], *escape, all_capture)
            if (last := min(first + ELLS_AT_ONCE, count - 1)) > first:
                rows = self._states(x, capture, first + 1, last)
                chances = to_lower_ell[rows] / (to_lower_ell[rows] + self._ionisation[rows])
                groups = self._first_rows[first + 1 : last + 1] - rows.start
                descents[first:last] = np.maximum.reduceat(chances, groups)
            highest = highest_needed(descents[:last], negligible).max()
            if highest + 1 < first + ELLS_AT_ONCE:  # its rates to ℓ + 1 are then booked too
                break
        return descents[:highest]

    def solve(self, x: Array, capture: Array, decays: Sequence[Array], patience: float = 1.0) -> Array:
        """Σ R ⟨σv⟩ as [decay, x] for up to sixteen x, and NaN wherever elimination would be faster.

        `patience` multiplies what an elimination is taken to cost.
        """
        rates, decays = self._rates(x), self._network.weighted_decays(decays)
        descents = self._climb(rates, x, capture, decays)
        waves = len(descents) + 1
        rates = (*rates[:2], self._starts[:waves], *rates[3:])
        rows, s_states = slice(self._first_rows[waves]), slice(self._first_rows[1])

        to_lower_ell, to_higher_ell, absorption = self._totals[:, rows]
        total = to_lower_ell + to_higher_ell + self._ionisation[rows]
        states = self._space[: 3 * total.size].reshape(3, -1, WIDTH)
        states[0], states[1] = self._captured[rows], 1 / total

        result = np.full((len(decays), x.size), math.nan)
        wanted = np.arange(WIDTH) < x.size
        populations, worth = aligned_zeros(*total.shape), patience * self._sweeps_per_elimination
        self._mixer.start(len(total))
        for row, decay in enumerate(decays):
            states[1, s_states] = 1 / (total[s_states] + decay)
            bounds = np.cumprod([decay_chance(decay, self._ionisation[s_states]), *descents], axis=0)
            states[2] = absorption * bounds[np.maximum(self._ell[rows] - 1, 0)]
            # Later decays start from the populations of the one before, and take few sweeps.
            sigma_v, wanted = _iterate(rates, states, decay[:, 0], populations, self._mixer, wanted, worth)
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
