"""The network of one total spin: which states it has, and their rates.

R, the chance that a state ends in a decay, obeys (Γ_tot − Γ_trans) R = Γ_dec, and σ_eff = Σ R ⟨σv⟩. This is
the paper's R = 1 − M⁻¹ Γ_ion/Γ_tot without its cancellation at R ≪ 1. R does not change if all rates out of
a state are multiplied by its weight g, which makes the line strengths symmetric.
"""

import functools
import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ..basics.arrays import Array, Integers
from ..kernels.threads import one_blas_thread
from ..theory.particle import Particle
from ..theory.plasma import collision_gain
from .annihilation import SpinSector
from .levels import Levels
from .spectrum import Spectrum
from .transitions import thermal_factors

# Added to every ionisation rate, so that a state with no way out at all has R = 0 and not 0/0.
_LEAST_RATE = 1e-290
_MOST_KEPT_STRENGTHS = 2**21

Radiation = Callable[..., tuple[Array, Array]]


@dataclass(frozen=True)
class Connections:
    """What makes one network differ from another on the same levels, apart from its decays.

    Attributes:
        channels: Those that have states of even ℓ in it, and those that have odd ones.
        photon_coupling: Q² α_em, or Y² α_Y.
        ionisation_factor, degeneracy: See `Conventions`.
    """

    channels: tuple[frozenset[int], frozenset[int]]
    photon_coupling: float
    ionisation_factor: float
    degeneracy: bool


def connections_of(model: Particle, levels: Levels, sector: SpinSector, degeneracy: bool) -> Connections:
    """The states from which a decay can be reached.

    In a real representation without charge that is half of them. The other half would be singular when cold.
    """
    dipole, present = model.multiplet.dipole, set(levels.channel.tolist())

    def partners(channels: frozenset[int]) -> frozenset[int]:
        by_gauge_boson = {other for c in channels for other in present if dipole[c][other]}
        return frozenset(by_gauge_boson | (channels if model.abelian_coupling else frozenset()))

    even = frozenset(levels.channel[sector.decay > 0].tolist())
    odd: frozenset[int] = frozenset()
    while model.transitions and partners(even) != odd:
        odd = partners(even)
        even |= partners(odd)
    return Connections(
        (even, odd), model.abelian_coupling if odd else 0.0, sector.ionisation_factor, degeneracy
    )


class Network:
    """The rates among the states of one `Connections`. Arrays over levels are indexed as `spectrum` is."""

    def __init__(self, spectrum: Spectrum, connections: Connections) -> None:
        self.spectrum, self.connections = spectrum, connections
        every_channel = range(len(spectrum.force.multiplet.channels))
        is_member = np.array([[c in channels for c in every_channel] for channels in connections.channels])
        self._members = [np.flatnonzero(row[spectrum.channel]) for row in is_member]
        self._members_by_ell: dict[int, Integers] = {}
        self._lines_by_ell: dict[int, tuple[Array, Array]] = {}
        self.even, self.odd = map(spectrum.select, self._members)
        self.highest_ell = (
            int(max(self.even.ell_counts.max(), self.odd.ell_counts.max())) - 1 if self.odd.count else 0
        )

    @property
    def is_one_channel(self) -> bool:
        """Whether it holds every ℓ of a single channel, at one energy for each n."""
        even, odd = self.connections.channels
        return self.spectrum.is_degenerate and len(even) == 1 and even == odd

    def members(self, ell: int) -> Integers:
        """The levels that have a state with this ℓ."""
        if ell not in self._members_by_ell:
            members = self._members[ell % 2]
            self._members_by_ell[ell] = members[self.spectrum.ell_counts[members] > ell] if ell else members
        return self._members_by_ell[ell]

    def weights(self, ell: Integers | int, members: Integers) -> Array:
        """g of these levels' states."""
        return self._dimensions[members] * (2 * ell + 1 if self.connections.degeneracy else 1)

    def weighted_decays(self, decays: Sequence[Array]) -> list[Array]:
        """g Γ_dec/m of the s states as [state, 1], for each set of Γ_dec/m by level."""
        members = self.members(0)
        return [(self.weights(0, members) * decay[members])[:, None] for decay in decays]

    @functools.cached_property
    def _dimensions(self) -> Array:
        return self.spectrum.of_channel("dimension")

    def strengths(self) -> Iterable[Array]:
        """The line strengths between ℓ = L and L − 1, from the highest L down. Few or dear ones are kept."""
        are_few = self.even.count * self.odd.count * self.highest_ell < 3 * _MOST_KEPT_STRENGTHS
        if are_few or not self.spectrum.is_degenerate:
            return self._kept_strengths
        return self.stream_strengths()

    @functools.cached_property
    def _kept_strengths(self) -> list[Array]:
        with one_blas_thread():
            return list(self.stream_strengths())

    def stream_strengths(self) -> Iterator[Array]:
        """The strengths of the transitions, computed as they are asked for."""
        for ell, block in zip(
            range(self.highest_ell, 0, -1), self.even.line_strengths(self.odd), strict=False
        ):
            if not self.connections.degeneracy:  # both directions then have the higher state's 2ℓ + 1
                upper_lies_higher = self._released(self.members(ell), self.members(ell - 1), ell) > 0
                block /= np.where(upper_lies_higher, 2 * ell + 1, 2 * ell - 1)
            yield block

    def _released(self, sources: Integers, targets: Integers, ell: int) -> Array:
        """ω/m from ℓ to ℓ − 1 as [source, target]: positive for emission, negative for absorption."""
        return self.spectrum.binding_of(targets, ell - 1) - self.spectrum.binding_of(sources, ell)[:, None]

    def _lines(self, sources: Integers, targets: Integers, ell: int) -> tuple[Array, Array]:
        """The energies of the transitions, and the radiation factors without their Bose factors."""
        released = self._released(sources, targets, ell)
        upper, lower = map(self.spectrum.select, (sources, targets))
        return released, upper.spontaneous_factors(lower, released, self.connections.photon_coupling)

    @functools.cached_property
    def shared_lines(self) -> tuple[Array, Array]:
        """The lines as [even level, odd level], which in a degenerate spectrum serve every ℓ."""
        return self._lines(self._members[0], self._members[1], ell=2)

    def _own_lines(self, ell: int) -> tuple[Array, Array]:
        """The lines of one ℓ in a spectrum that is not degenerate. Each batch of temperatures asks again."""
        if ell not in self._lines_by_ell:
            self._lines_by_ell[ell] = self._lines(self.members(ell), self.members(ell - 1), ell)
        return self._lines_by_ell[ell]

    def radiation(self, x: Array) -> Radiation:
        """A function of ℓ and of some of the x: the factors [x, source, target] from ℓ to ℓ − 1, and back.

        In a degenerate spectrum all ℓ share two arrays, of which the last rows and columns count.
        """
        in_plasma = functools.partial(_in_plasma, self.spectrum.force.variation.collisions)
        if not self.spectrum.is_degenerate:
            return lambda ell, at=slice(None): in_plasma(x[at], *self._own_lines(ell))
        same_levels = self.connections.channels[0] == self.connections.channels[1]
        both = in_plasma(x, *self.shared_lines, same_levels)
        return lambda ell, at=slice(None): (both[ell % 2][at], both[1 - ell % 2][at])

    def ionisation(self, x: Array, capture: Array, level: Integers, ell: Integers | int) -> Array:
        """g Γ_ion/m of the states (level, ℓ) as [state, x], from their capture cross sections.

        Milne's relation is g Γ_ion = g_X² (mT/4π)^{3/2} e^{−|E|/T} ⟨σv⟩. The spin cancels between g_X² and
        the cross section, so all spins share the rate.
        """
        phase_space = self.spectrum.force.multiplet.dimension**2 * (4 * math.pi * x) ** -1.5
        if self.spectrum.is_degenerate and level.size > self.spectrum.count:  # many states share a level
            rates = capture * (phase_space * np.exp(-np.outer(self.spectrum.binding_energy, x)))[level]
        else:
            rates = capture * phase_space * np.exp(-np.outer(self.spectrum.binding_of(level, ell), x))
        if (force := self.spectrum.force).variation.screened:
            raised = force.raised_by_screening(self.spectrum.mass, x)
            rates *= np.exp(np.outer(self.spectrum.of_channel("attraction")[level], raised))
        if self.connections.ionisation_factor != 1:
            rates[level > 0] *= self.connections.ionisation_factor
        if not self.connections.degeneracy:
            rates /= 2 * np.reshape(ell, (-1, 1)) + 1
        rates += _LEAST_RATE
        return rates

    def transition_totals(self, x: float) -> Array:
        """Σ Γ_trans/m out of every state, as [level, ℓ]."""
        totals = np.zeros((self.spectrum.count, self.spectrum.highest_n))
        radiation = self.radiation(np.array([x]))
        for ell, block in zip(range(self.highest_ell, 0, -1), self.strengths(), strict=True):
            for source, strengths, (factors,) in zip(
                (ell, ell - 1), (block, block.T), radiation(ell), strict=True
            ):
                factors = factors[len(factors) - len(strengths) :, factors.shape[1] - strengths.shape[1] :]
                members = self.members(source)
                totals[members, source] += (strengths * factors).sum(axis=1) / self.weights(source, members)
        return totals


def _in_plasma(
    collisions: float, x: Array, released: Array, spontaneous: Array, same_levels: bool = False
) -> tuple[Array, Array]:
    """The radiation factors there and back: emission has 1 + f_B, and absorption f_B."""

    def one_way(released: Array, spontaneous: Array) -> Array:
        factors = thermal_factors(x, released, spontaneous)
        return (
            factors * collision_gain(collisions, np.multiply.outer(x, np.abs(released)))
            if collisions
            else factors
        )

    there = one_way(released, spontaneous)
    return there, there if same_levels else one_way(-released.T, spontaneous.T)
