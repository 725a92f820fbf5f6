"""Radiative capture into numerical states, and its thermal average.

For scalars, summed over the scattering channels c' and the partial waves ℓ' = ℓ ± 1, with m = 1,

    σv = (16π/3) α(ω) P(ω) ω³ Σ (K_cc'/d²) max(ℓ,ℓ') D²/k²,     ω = k² + |E|,   k = v/2.

One set of momenta serves every state. A partial wave gets finer panels around its resonances, and a state
whose emission opens only at some momentum gets further nodes there.
"""

import functools
import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from ..basics.arrays import Array, Integers
from ..kernels.thermal_sums import thermal_sums
from ..kernels.threads import one_blas_thread
from ..theory.couplings import infrared_cut
from ..theory.force import Force
from . import momentum_panels as panels
from .depletion import unitarity_bound
from .emission import EmissionGain, emission_flavours
from .levels import Levels
from .radial import BoundProblem, FreeWaves
from .resonances import BROAD, Resonance, narrow_resonances
from .spectrum import ResonantWave, WaveCapture

_BOLTZMANN_TAIL = 25.0
_SLOWEST_PANEL = 3.5  # in ln k
_ONLY_BY_HYPERCHARGE = 1e-100  # a K_cc that adds nothing, but marks the states as reached
_UNFELT = 1e-3  # a resonance's energy over T


class Averaged(NamedTuple):
    """m² ⟨σv⟩ as [level, ℓ, x], and for each x the share of it that lies above the unitarity bound.

    `resonances` has the narrow ones of each channel and ℓ' that has any.
    """

    capture: Array
    beyond_unitarity: Array
    resonances: dict[tuple[int, int], list[Resonance]]


class _Momenta(NamedTuple):
    """Some k, with the free waves of a channel, `_radiated` of the states of an ℓ, and their next order."""

    k: Array
    waves: Callable[[int], FreeWaves]
    radiated: Callable[[int], Array]
    gain: Callable[[int], EmissionGain] | None


class _PartialWave(NamedTuple):
    """Capture from one partial wave of one channel.

    Attributes:
        strengths: For each ℓ that it reaches, K_cc' max(ℓ,ℓ') D² as [state, k].
        sums: All σv at each k, and that above the bound.
    """

    strengths: dict[int, Array]
    sums: Array


def _boltzmann(k: Array, x: Array) -> Array:
    exponent = np.outer(k * k, x)
    return np.exp(-np.minimum(exponent, 600)) * (exponent < 600)


def _thermal(force: Force, weighted: Array, binding: Array, k: Array, x: Array) -> Array:
    """Σ_k weighted[state, k] e^{−xk²} [1 + f_B(ω)], as [state, x]."""
    result, unbound = np.zeros((binding.size, x.size)), -np.expm1(-np.outer(force.bose_energy(binding, x), x))
    thermal_sums(weighted, _boltzmann(k, x), -np.expm1(-np.outer(k * k, x)), unbound, result)
    return result


def _damping(resonances: list[Resonance], k: Array) -> Array:
    return np.prod([each.damping(k) for each in resonances], axis=0)


class NumericalCapture:
    """Capture into the states with ℓ < rows of these levels, which have the places `solved` in a problem."""

    def __init__(self, levels: Levels, problem: BoundProblem, solved: Integers, rows: int) -> None:
        self._levels, self._force, self._problem, self._solved = levels, levels.force, problem, solved
        self._rows = min(rows, levels.highest_n)
        # For each ℓ that any level has: those levels, and the |E|/m of their states.
        by_ell = [problem.states(ell).binding[solved] for ell in range(self._rows)]
        self._members = [np.flatnonzero(binding) for binding in by_ell if binding.any()]
        self._binding = [binding[binding > 0] for binding in by_ell if binding.any()]
        self._fastest = problem.fastest_phase(solved)
        self._screening = levels.force.screening_mass / levels.mass
        self._thresholds = sorted(mass / levels.mass for _, mass in levels.force.bosons)

    def _momenta(self, k: Array, edges: Array | None = None) -> _Momenta:
        """If the k are the nodes of panels, these have the `edges`."""

        @functools.cache
        def waves(attraction: float) -> FreeWaves:
            problem = self._problem
            return FreeWaves(
                problem.potential, attraction, k, problem.step, len(self._members), self._fastest
            )

        channels = self._force.multiplet.channels
        radiated = functools.cache(lambda ell: self._radiated(self._binding[ell], k, edges))
        flavours, mass = emission_flavours(self._force, self._levels.mass), self._levels.mass

        @functools.lru_cache(maxsize=3)  # the waves are taken by rising ℓ'
        def gain(ell: int) -> EmissionGain:
            assert flavours
            return EmissionGain(self._force, flavours, mass * np.add.outer(self._binding[ell], k * k))

        return _Momenta(k, lambda channel: waves(channels[channel].attraction), radiated, flavours and gain)

    def _radiated(self, binding: Array, k: Array, edges: Array | None = None) -> Array:
        """σv over Σ K_cc' max(ℓ,ℓ') D², as [state, k].

        Emission sets in at the coupling's infrared cut. On panels, that step takes its share of one node.
        """
        omega, force, mass = np.add.outer(binding, k * k), self._force, self._levels.mass
        phase_space = 16 * math.pi / 3 / (k * force.multiplet.dimension) ** 2
        energy = mass * omega  # GeV
        if edges is not None and (cut := infrared_cut(force.emission, energy.min(), energy.max())):
            opening = np.sqrt(np.maximum(cut / mass - binding, 1e-300))
            above_cut = force.emission(np.maximum(energy, cut * (1 + 1e-6)))
            alpha = above_cut * panels.share_above(edges, opening)
        else:
            alpha = force.emission(energy)
        return alpha * omega * omega * omega * phase_space

    def _couplings(self, channel: int, wave: int) -> dict[int, Array]:
        """For each ℓ that this partial wave reaches, the K_cc' of its states; hypercharge reaches its own."""
        dipole = np.array(self._force.multiplet.dipole[channel])[self._levels.channel]
        if self._force.hypercharge:
            dipole[(self._levels.channel == channel) & (dipole == 0)] = _ONLY_BY_HYPERCHARGE
        reached = (ell for ell in (wave - 1, wave + 1) if 0 <= ell < len(self._members))
        return {ell: own for ell in reached if (own := dipole[self._members[ell]]).any()}

    def _partial_wave(
        self, channel: int, wave: int, momenta: _Momenta, resonances: list[Resonance]
    ) -> _PartialWave:
        k, couplings = momenta.k, self._couplings(channel, wave)
        states = {ell: self._problem.states(ell) for ell in couplings}
        first = min(each.columns.start for each in states.values())
        columns = slice(first, max(each.columns.stop for each in states.values()))
        free, strengths = momenta.waves(channel).for_dipoles(wave, columns), {}
        for ell, coupling in couplings.items():
            own, reached = states[ell].columns, np.flatnonzero(coupling)
            bound, rows = states[ell].waves_of(self._solved[self._members[ell][reached]])
            squared = np.square(bound @ free[own.start - first : own.stop - first])
            strengths[ell] = np.zeros((coupling.size, k.size))
            factors = coupling[reached, None]
            if momenta.gain:
                attractions = self._levels.of_channel("attraction")[self._members[ell], None]
                drop = attractions - self._force.multiplet.channels[channel].attraction
                factors = factors * momenta.gain(ell)(drop)[reached]
            if self._force.hypercharge:
                is_within = self._levels.channel[self._members[ell][reached], None] == channel
                emitted = self._levels.mass * np.add.outer(self._binding[ell][reached], k * k)
                factors = factors + is_within * self._force.hypercharge_dipole(channel, emitted)
            strengths[ell][reached] = max(ell, wave) * factors * squared[rows]
        whole = sum(np.einsum("sk,sk->k", block, momenta.radiated(ell)) for ell, block in strengths.items())
        ceiling = unitarity_bound(self._force.multiplet, channel, wave, 2 * k)
        if resonances:
            damping = _damping(resonances, k)
            strengths, whole = {ell: damping * block for ell, block in strengths.items()}, damping * whole
        return _PartialWave(strengths, np.array([whole, np.maximum(whole - ceiling, 0)]))

    def _resonances(self, channel: int, wave: int, edges: Array, coldest: float) -> list[Resonance]:
        """The resonances of this partial wave that the plain panels cannot follow."""
        # One lies below the top of the centrifugal barrier, where k is about ℓM, and only slow pairs feel it.
        top = wave * self._screening
        if not wave or channel not in self._force.multiplet.bound or top * top * coldest < _UNFELT:
            return []
        deepest = max(
            self._binding[ell][own > 0].max() for ell, own in self._couplings(channel, wave).items()
        )
        trials = np.arange(edges[0], min(math.log(top), edges[-1]), 0.06)
        if trials.size < 2 or deepest + top * top < self._thresholds[0]:
            return []

        def at_origin(log_k: Array) -> tuple[Array, Array]:
            return self._momenta(np.exp(log_k)).waves(channel).at_origin(wave)

        found = []
        for centre, width in narrow_resonances(at_origin, wave, trials):
            k = np.exp([centre])
            peak = self._partial_wave(channel, wave, self._momenta(k), []).sums[0, 0]
            # At its peak the first order is 4Γ_γ/Γ_el times the bound. A broad one fades out of this.
            radiative = (
                peak
                / unitarity_bound(self._force.multiplet, channel, wave, 2 * k)[0]
                / 4
                * (1 - (width / BROAD) ** 4)
            )
            found.append(Resonance(centre, width, radiative))
        return found

    def _edges(self, x: Array, highest_velocity: float) -> Array:
        """The edges of the plain panels in ln k."""
        force, shallowest = self._force, min(binding.min() for binding in self._binding)
        opening = min(max(self._thresholds[-1] - shallowest, 0), 600 / x.min())
        weakest = min(channel.attraction for channel in force.multiplet.channels)
        repulsion = max(-weakest, 0) * (
            1.0 if force.static else float(force.alpha(np.array(self._levels.mass)))
        )
        tail = _BOLTZMANN_TAIL + 3 * (math.pi * repulsion) ** (2 / 3) * (x.min() / 4) ** (1 / 3)
        highest = min(math.sqrt(tail / x.min() + opening), highest_velocity / 2)
        if force.static:  # whose capture is a plain power of k for pairs far slower than every state
            plain_below = min(
                0.3 / math.sqrt(x.max()), self._problem.potential.slowest(shallowest), highest / 3
            )
            edges = panels.plain_edges(plain_below, highest, highest_velocity / 2)
            return np.append(edges[0] - _SLOWEST_PANEL, edges)
        lowest = min(0.02 / math.sqrt(x.max()), self._problem.potential.slowest(shallowest), highest / 3)
        return panels.plain_edges(lowest, highest, highest_velocity / 2)

    def _averaged_states(self, ell: int, strengths: Array, plain: _Momenta, edges: Array, x: Array) -> Array:
        """The thermal integral of the states of one ℓ, with their own nodes where an emission opens."""
        binding, own = self._binding[ell], np.zeros((len(strengths), x.size))
        weighted = strengths * plain.radiated(ell) * panels.nodes(edges)[1]
        for state in np.flatnonzero(binding < self._thresholds[-1]):
            closed = [math.sqrt(mass - binding[state]) for mass in self._thresholds if mass > binding[state]]
            if finer := panels.above_thresholds(closed, edges):
                (k, weights), energy = panels.nodes(finer[1]), binding[state : state + 1]
                sigma_v = panels.interpolated(strengths[state], edges, k) * self._radiated(energy, k)
                weighted[state, finer[0]], own[state] = (
                    0.0,
                    _thermal(self._force, weights * sigma_v, energy, k, x)[0],
                )
        return own + _thermal(self._force, weighted, binding, plain.k, x)

    def _waves(self) -> Iterator[tuple[int, int]]:
        """Each channel and ℓ' from which a state is reached."""
        for wave in range(self._rows + 1):
            for channel in range(len(self._force.multiplet.channels)):
                if self._couplings(channel, wave):
                    yield channel, wave

    def _captures(self, channel: int, wave: int, momenta: _Momenta) -> Iterator[WaveCapture]:
        with one_blas_thread():
            found = self._partial_wave(channel, wave, momenta, [])
        for ell, block in found.strengths.items():
            level = self._members[ell]
            ells, waves = np.full(level.size, ell), np.full(level.size, wave)
            yield WaveCapture(channel, level, ells, waves, block * momenta.radiated(ell))

    def by_wave(self, v: Array) -> Iterator[WaveCapture]:
        """The capture from each partial wave, as `Spectrum.capture_by_wave` gives it."""
        momenta = self._momenta(v / 2)
        for channel, wave in self._waves():
            yield from self._captures(channel, wave, momenta)

    def resonant_wave(self, channel: int, wave: int, resonances: list[Resonance], x: Array) -> ResonantWave:
        """On the panels of a thermal average at these x."""
        plain = self._edges(x, math.inf)
        k, weights = panels.nodes(np.union1d(plain, panels.around_resonances(resonances, plain)[1]))
        captures = list(self._captures(channel, wave, self._momenta(k)))
        return ResonantWave(channel, wave, 2 * k, weights / k**3, captures, _damping(resonances, k))

    def averaged(self, x: Array, highest_velocity: float) -> Averaged:
        """⟨σv⟩ = (4/√π) x^{3/2} ∫ d ln k k³ e^{−xk²} σv [1 + f_B(ω)]."""
        edges = self._edges(x, highest_velocity)
        k, weights = panels.nodes(edges)
        plain, sums = self._momenta(k, edges), np.zeros((2, k.size))
        strengths = [np.zeros((members.size, k.size)) for members in self._members]
        capture, resonant_sums = np.zeros((self._levels.count, self._rows, x.size)), np.zeros((2, x.size))

        resonant = {}

        def add_resonant(channel: int, wave: int, resonances: list[Resonance], finer: Array) -> None:
            fine_k, fine_weights = panels.nodes(finer)
            fine = self._momenta(fine_k)
            found = self._partial_wave(channel, wave, fine, resonances)
            for ell, block in found.strengths.items():
                weighted = block * fine.radiated(ell) * fine_weights
                capture[self._members[ell], ell] += _thermal(
                    self._force, weighted, self._binding[ell], fine_k, x
                )
            resonant_sums[:] += (found.sums * fine_weights) @ _boltzmann(fine_k, x)

        with one_blas_thread():
            for channel, wave in self._waves():
                resonances, spoilt = self._resonances(channel, wave, edges, x.max()), slice(0)
                found = self._partial_wave(channel, wave, plain, resonances)
                if resonances:
                    resonant[channel, wave] = resonances
                    spoilt, finer = panels.around_resonances(resonances, edges)
                    add_resonant(channel, wave, resonances, finer)
                found.sums[:, spoilt] = 0.0
                sums += found.sums
                for ell, block in found.strengths.items():
                    block[:, spoilt] = 0.0
                    strengths[ell] += block
            for ell, block in enumerate(strengths):
                capture[self._members[ell], ell] += self._averaged_states(ell, block, plain, edges, x)
        whole, beyond = resonant_sums + (sums * weights) @ _boltzmann(k, x)
        capture *= 4 / math.sqrt(math.pi) * x**1.5
        return Averaged(capture, beyond / np.maximum(whole, 1e-300), resonant)
