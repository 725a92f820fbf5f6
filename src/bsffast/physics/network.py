"""The network of one total spin: which states it has, and their rates.

R, the chance that a state ends in a decay, obeys (Γ_tot − Γ_trans) R = Γ_dec, and σ_eff = Σ R ⟨σv⟩. This is
the paper's R = 1 − M⁻¹ Γ_ion/Γ_tot without its cancellation at R ≪ 1. R does not change if all rates out of
a state are multiplied by its weight g, which makes the line strengths symmetric.
"""

import functools
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from ..arrays import Array, Integers
from ..models import Model
from .annihilation import SpinSector
from .capture import ionisation_per_capture
from .levels import Levels
from .transitions import bose_factors, line_strengths, released_energy, spontaneous_factors

# Added to every ionisation rate, so that a state with no way out at all has R = 0 and not 0/0.
_LEAST_RATE = 1e-290
_MOST_KEPT_STRENGTHS = 2**21


@dataclass(frozen=True)
class Wiring:
    """What makes one network differ from another on the same levels, apart from its decays.

    Attributes:
        channels: Those that have states of even ℓ in it, and those that have odd ones.
        photon_coupling: Q² α_em.
        ionisation_factor, degeneracy: See `Conventions`.
    """

    channels: tuple[frozenset[int], frozenset[int]]
    photon_coupling: float
    ionisation_factor: float
    degeneracy: bool


def wiring_of(model: Model, levels: Levels, sector: SpinSector, degeneracy: bool) -> Wiring:
    """The states from which a decay can be reached.

    In a real representation without charge that is half of them. The other half would be singular when cold.
    """
    dipole, present = model.multiplet.dipole, set(levels.channel.tolist())

    def partners(channels: frozenset[int]) -> frozenset[int]:
        by_gauge_boson = {other for c in channels for other in present if dipole[c][other]}
        return frozenset(by_gauge_boson | (channels if model.photon_coupling else frozenset()))

    even = frozenset(levels.channel[sector.decay > 0].tolist())
    odd: frozenset[int] = frozenset()
    while model.transitions and partners(even) != odd:
        odd = partners(even)
        even |= partners(odd)
    return Wiring((even, odd), model.photon_coupling if odd else 0.0, sector.ionisation_factor, degeneracy)


class Network:
    """The rates among the states of one `Wiring`. Arrays over levels are indexed as `levels` is."""

    def __init__(self, levels: Levels, wiring: Wiring) -> None:
        self.levels, self.wiring = levels, wiring
        self._members = [np.flatnonzero(np.isin(levels.channel, list(c))) for c in wiring.channels]
        self.even, self.odd = map(levels.select, self._members)
        self.highest_ell = max(self.even.highest_n, self.odd.highest_n) - 1 if self.odd.count else 0

    @property
    def is_one_ladder(self) -> bool:
        """Whether it holds every ℓ of a single channel."""
        return len(self.wiring.channels[0]) == 1 and self.wiring.channels[0] == self.wiring.channels[1]

    def members(self, ell: int) -> Integers:
        """The levels that have a state with this ℓ."""
        members = self._members[ell % 2]
        return members[self.levels.n[members] > ell]

    def weights(self, ell: Integers | int, members: Integers) -> Array:
        """g of these levels' states."""
        return self._dimensions[members] * (2 * ell + 1 if self.wiring.degeneracy else 1)

    @functools.cached_property
    def _dimensions(self) -> Array:
        return self.levels.of_channel("dimension")

    def strengths(self) -> Iterable[Array]:
        """The line strengths between ℓ = L and L − 1, from the highest L down. Few enough are kept."""
        if self.even.count * self.odd.count * self.highest_ell < 3 * _MOST_KEPT_STRENGTHS:
            return self._kept_strengths
        return self.stream_strengths()

    @functools.cached_property
    def _kept_strengths(self) -> list[Array]:
        return list(self.stream_strengths())

    def stream_strengths(self) -> Iterator[Array]:
        """The same, computed as they are asked for."""
        binding = self.levels.binding_energy
        for ell, block in zip(
            range(self.highest_ell, 0, -1), line_strengths(self.even, self.odd), strict=False
        ):
            if not self.wiring.degeneracy:  # both directions then have the higher state's 2ℓ + 1
                upper_lies_higher = binding[self.members(ell), None] < binding[self.members(ell - 1)]
                block /= np.where(upper_lies_higher, 2 * ell + 1, 2 * ell - 1)
            yield block

    @functools.cached_property
    def energies(self) -> Array:
        """ω/m as [even level, odd level]; positive where that direction emits."""
        return released_energy(self.even, self.odd)

    @functools.cached_property
    def spontaneous(self) -> Array:
        """The radiation factor without its Bose factor, as [even level, odd level]."""
        return spontaneous_factors(self.even, self.odd, self.wiring.photon_coupling)

    def radiation(self, x: Array) -> tuple[Array, Array]:
        """The radiation factors out of even ℓ, as [x, even, odd], and out of odd ℓ, as [x, odd, even]."""
        bose = bose_factors(np.multiply.outer(x, np.abs(self.energies)))
        from_even = (bose + (self.energies > 0)) * self.spontaneous
        if self.wiring.channels[0] == self.wiring.channels[1]:
            return from_even, from_even
        from_odd = (bose + (self.energies < 0)) * self.spontaneous
        return from_even, np.ascontiguousarray(from_odd.transpose(0, 2, 1))

    def ionisation(self, x: Array, capture: Array, level: Integers, ell: Integers | int) -> Array:
        """g Γ_ion/m of the states (level, ℓ) as [state, x], from their capture cross sections."""
        rates = capture * ionisation_per_capture(self.levels, x)[level]
        if self.wiring.ionisation_factor != 1:
            rates[level > 0] *= self.wiring.ionisation_factor
        if not self.wiring.degeneracy:
            rates /= 2 * np.reshape(ell, (-1, 1)) + 1
        rates += _LEAST_RATE
        return rates

    def transition_totals(self, x: float) -> Array:
        """Σ Γ_trans/m out of every state, as [level, ℓ]."""
        totals = np.zeros((self.levels.count, self.levels.highest_n))
        radiation = self.radiation(np.array([x]))
        for ell, block in zip(range(self.highest_ell, 0, -1), self.strengths(), strict=True):
            for source, strengths in ((ell, block), (ell - 1, block.T)):
                factors = radiation[source % 2][0]
                factors = factors[len(factors) - len(strengths) :, factors.shape[1] - strengths.shape[1] :]
                members = self.members(source)
                totals[members, source] += (strengths * factors).sum(axis=1) / self.weights(source, members)
        return totals
