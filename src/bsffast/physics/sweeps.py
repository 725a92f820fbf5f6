"""Solves a weakly coupled network by Gauss–Seidel sweeps, each of which takes a time that grows as n_max³.

The steady population y of each state obeys y Γ_tot = ⟨σv⟩ + Σ y' Γ(state' → state), and σ_eff = Σ y Γ_dec.
A sweep from the highest n down follows every emission at once, and leaves only absorption for the next.
In between, `relax_chains` follows the fastest absorptions.

What a sweep leaves unbalanced is a flow of at most |Δy| Γ_absorption out of each state, whatever came
before, and the error of σ_eff is the part of that flow which would end in a decay.

That chance has the bound M_ℓ of `reach`, so the error is at most Σ |Δy| Γ_absorption M_{ℓ−1}. States of
high ℓ settle slowly, but M tells that they matter little, and from which ℓ on they can be left out.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..basics.arrays import Array, Integers, Mask
from ..kernels.chains import relax_chains
from ..kernels.lanes import WIDTH, aligned_zeros, padded
from ..kernels.sweeps import ELLS_AT_ONCE, pack_block, sweep, total_rates
from .network import Network
from .reach import decay_chance, highest_needed, negligible_chance
from .transitions import thermal_factors

TOLERANCE = 5e-10
_TRIAL_SWEEPS = 6  # before the rate of convergence is trusted


class _Rates(NamedTuple):
    """The arguments that `total_rates` and `sweep` begin with; their module has the layout."""

    strengths: Array
    origins: Integers
    starts: Integers
    thermal: Array
    emission: Array
    scratch: Array


class PhotonNetwork:
    """A network of one channel that photons alone connect, laid out for the kernels. It serves any charge."""

    def __init__(self, network: Network) -> None:
        self._network = network
        count = network.even.count
        per_ell = np.arange(count, 0, -1)
        up_to_ell = np.cumsum(per_ell)
        starts = up_to_ell - count
        self._first_rows = np.append(0, up_to_ell)
        self._ell, level = np.triu_indices(count)
        self._level = network.members(0)[level]

        # A pair of levels up to n meets the states with ℓ' ≤ n.
        partners = up_to_ell[np.minimum(np.arange(count, 0, -2), count - 1)]
        pair, place = np.divmod(np.arange(count)[::-1], 2)
        origins = 4 * (np.cumsum(partners) - partners)[pair] + 2 * place
        strengths = np.zeros(4 * partners.sum())
        self._links = np.zeros(self._level.size)
        for ell, block in zip(range(count - 1, 0, -1), network.stream_strengths(), strict=True):
            self._links[self._first_rows[ell] : self._first_rows[ell + 1]] = block.diagonal()
            pack_block(ell, block, origins, starts, strengths)
        self._released, self._spontaneous = network.shared_lines
        emission = self._spontaneous * (self._released > 0)
        self._sweeps_per_elimination = 3 + count / 100

        # Every batch of temperatures reuses these, since fresh pages cost as much as the work on them.
        thermal, scratch = aligned_zeros(count, count, WIDTH), aligned_zeros(4, count + 3, WIDTH)
        self._rates = _Rates(strengths, origins, starts, thermal, emission, scratch)
        self._totals = aligned_zeros(3, self._level.size, WIDTH)
        self._captured, self._ionisation = aligned_zeros(2, self._level.size, WIDTH)
        self._populations, self._changes = aligned_zeros(2, self._level.size, WIDTH)
        self._space, self._chain_space = aligned_zeros(2, self._totals.size)

    def heat(self, x: Array, capture: Array) -> None:
        """Set up to sixteen temperatures for `solve`, with capture[level, ℓ, x]."""
        self._x, self._capture, self._booked_ells = x, capture, 0
        self._all_capture = padded(np.einsum("nlx->x", capture))
        absorption = thermal_factors(padded(x), -np.abs(self._released), self._spontaneous)
        self._rates.thermal[:] = absorption.transpose(1, 2, 0)
        self._totals[2, : self._first_rows[1]] = 0.0

    def _book(self, first_ell: int) -> None:
        """Add up the rates into some more ℓ, unless that is done, and enter capture and ionisation."""
        if first_ell == self._booked_ells:
            self._booked_ells += ELLS_AT_ONCE
            total_rates(*self._rates, first_ell, self._totals)
            with_rates_down = self._first_rows[first_ell + bool(first_ell) : self._booked_ells + 2]
            rows = slice(with_rates_down[0], with_rates_down[-1])
            level, ell = self._level[rows], self._ell[rows]
            self._captured[rows] = captured = padded(self._capture[level, ell])
            self._ionisation[rows] = self._network.ionisation(padded(self._x), captured, level, ell)

    def _climb(self, decays: Sequence[Array], scale: float) -> tuple[Array, Integers]:
        """Book the rates from ℓ = 0 until higher states cannot matter.

        Returns M_ℓ/M_{ℓ−1} as [ℓ − 1, lane] that far, and the highest ℓ that each lane needs.
        """
        count, (to_lower_ell, to_higher_ell, _) = self._rates.starts.size, self._totals
        s_states, descents = slice(count), np.empty((count - 1, WIDTH))
        self._book(0)
        escape = scale * self._ionisation[s_states], to_higher_ell[s_states]
        negligible = negligible_chance(decays, self._captured[s_states], *escape, self._all_capture)
        for first in range(0, count, ELLS_AT_ONCE):
            self._book(first)
            if (last := min(first + ELLS_AT_ONCE, count - 1)) > first:
                groups = self._first_rows[first + 1 : last + 2]
                rows = slice(groups[0], groups[-1])
                chances = to_lower_ell[rows] / (to_lower_ell[rows] + scale * self._ionisation[rows])
                descents[first:last] = np.maximum.reduceat(chances, groups[:-1] - groups[0])
            highest = highest_needed(descents[:last], negligible)
            if highest.max() + 1 < first + ELLS_AT_ONCE:  # its rates to ℓ + 1 are then booked too
                break
        return descents[: highest.max()], highest

    def solve(
        self, decays: Sequence[Array], photon_coupling: float, patience: float = 1.0
    ) -> tuple[Array, Integers]:
        """Σ R ⟨σv⟩ as [decay, x] at this Q² α_em, and the highest ℓ that matters at each x.

        It is NaN wherever elimination would be faster. `patience` multiplies what that is taken to cost.
        """
        # R knows only ratios of rates, so weaker transitions are the same as faster decay and ionisation.
        scale = self._network.connections.photon_coupling / photon_coupling
        decays = [scale * decay for decay in self._network.weighted_decays(decays)]
        descents, highest_ells = self._climb(decays, scale)
        waves = len(descents) + 1
        rates = self._rates._replace(starts=self._rates.starts[:waves])
        rows, s_states = slice(self._first_rows[waves]), slice(self._first_rows[1])

        to_lower_ell, to_higher_ell, absorption = self._totals[:, rows]
        ionisation = scale * self._ionisation[rows]
        total = to_lower_ell + to_higher_ell + ionisation
        states = self._space[: 3 * total.size].reshape(3, -1, WIDTH)
        states[0], states[1] = self._captured[rows], 1 / total

        result = np.full((len(decays), self._x.size), math.nan)
        wanted, worth = np.arange(WIDTH) < self._x.size, patience * self._sweeps_per_elimination
        self._populations[rows] = 0.0
        for row, decay in enumerate(decays):
            states[1, s_states] = 1 / (total[s_states] + decay)
            bounds = np.cumprod([decay_chance(decay, ionisation[s_states]), *descents], axis=0)
            states[2] = absorption * bounds[np.maximum(self._ell[rows] - 1, 0)]
            # Later decays start from the populations of the one before, and take few sweeps.
            sigma_v, wanted = self._iterate(rates, states, decay[:, 0], wanted, worth)
            result[row, wanted[: self._x.size]] = sigma_v[wanted]
        return result, highest_ells[: self._x.size]

    def _iterate(
        self, rates: _Rates, states: Array, decay: Array, wanted: Mask, worth: float
    ) -> tuple[Array, Mask]:
        """σ_eff in each lane, and those of the `wanted` lanes in which its error is below TOLERANCE.

        Sweeping ends once the lanes that are left would each take more than `worth` sweeps.
        """
        populations, changes = self._populations[: states.shape[1]], self._changes[: states.shape[1]]
        chains = self._links, rates.starts, rates.thermal, rates.emission
        scratch = self._chain_space[: 2 * changes.size].reshape(2, -1, WIDTH)
        error, result, left = np.zeros(WIDTH), np.zeros(WIDTH), wanted.copy()
        excesses: list[Array] = []  # ln(error/tolerated error) after each sweep
        for number in range(math.ceil(WIDTH * worth) * bool(wanted.any())):
            sweep(*rates, states, populations, changes, error)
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
            relax_chains(*chains, states, populations, changes, scratch)
        return result, wanted & ~left
