"""Radiative capture into exact Yukawa states, and its thermal average.

For scalars, summed over the scattering channels c' and the partial waves ℓ' = ℓ ± 1, with m = 1,

    σv = (16π/3) α(ω) P(ω) ω³ Σ (K_cc'/d²) max(ℓ,ℓ') D²/k²,     ω = k² + |E|,   k = v/2.

One set of momenta serves every state. A partial wave gets finer panels around its resonances, and a state
whose emission opens only at some momentum gets further nodes there.

That first order gives a resonance the shape Γ_el Γ_γ/[(E − E_R)² + Γ_el²/4]. Behind a high barrier, or at
a low energy, Γ_el falls below the width Γ_γ of the emission itself, so we add that in the denominator.
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize_scalar

from ..arrays import Array, Integers
from ..grids import refinement
from ..kernels.threads import one_blas_thread
from .levels import Levels
from .radial import FreeWaves, LevelStates
from .screened_sommerfeld import scattering_charges

_ORDER, _PANEL = 8, 0.35 / refinement("energy")  # Gauss nodes in each panel, and its width in ln k
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(_ORDER)
_TO_LEGENDRE = np.linalg.inv(np.polynomial.legendre.legvander(_NODES, _ORDER - 1))
_BOLTZMANN_TAIL = 45.0
_NARROWEST, _BROAD = 1e-8, 0.08  # half widths of a resonance, in ln k
_UNFELT = 1e-3  # its energy over T
_OPENING = np.log(1 + 0.25 ** np.arange(7))  # edges above a threshold, in ln k


class Averaged(NamedTuple):
    """m² ⟨σv⟩ as [level, ℓ, x], and for each x the share of it that lies above the unitarity bound."""

    capture: Array
    beyond_unitarity: Array


class _Resonance(NamedTuple):
    """Its position and its half width by scattering, in ln k, and Γ_γ/Γ_el."""

    centre: float
    width: float
    radiative: float

    def damping(self, k: Array) -> Array:
        """The line with both widths, over that with Γ_el alone."""
        detuning = np.expm1(2 * (np.log(k) - self.centre)) / (2 * self.width)  # (E − E_R)/(Γ_el/2)
        return (detuning**2 + 1) / (detuning**2 + (1 + self.radiative) ** 2)


class _PartialWave(NamedTuple):
    """Capture from one partial wave of one channel, as [target, k]; `sums` has all σv, and that above the
    bound.
    """

    states: tuple[Integers, Integers]
    binding: Array
    strengths: Array
    sigma_v: Array
    sums: Array


def _boltzmann(k: Array, x: Array) -> Array:
    exponent = np.outer(k * k, x)
    return np.exp(-np.minimum(exponent, 600)) * (exponent < 600)


def _panels(edges: Array) -> tuple[Array, Array]:
    """ln k and its weights."""
    half = np.diff(edges)[:, None] / 2
    return (edges[:-1, None] + half * (1 + _NODES)).ravel(), (half * _WEIGHTS).ravel()


def _resonant_panels(resonances: list[_Resonance], edges: Array) -> tuple[slice, Array]:
    """The nodes that these resonances spoil, and the finer edges that replace them."""
    centres = [each.centre for each in resonances]
    first = max(int(np.searchsorted(edges, min(centres) - _PANEL / 2)) - 1, 0)
    last = min(int(np.searchsorted(edges, max(centres) + _PANEL / 2)), edges.size - 1)
    graded = [edges[first : last + 1]]
    for centre, width, _ in resonances:
        offsets = width * 4.0 ** np.arange(math.ceil(math.log(_PANEL / width, 4)))
        graded += [centre - offsets, centre + offsets]
    finer = np.unique(np.clip(np.concatenate(graded), edges[first], edges[last]))
    return slice(first * _ORDER, last * _ORDER), finer


class ScreenedCapture:
    """Capture into the `states` of these levels that have ℓ < rows."""

    def __init__(self, levels: Levels, states: Sequence[LevelStates], rows: int) -> None:
        self._levels, self._states, self._force = levels, states, levels.force
        self._rows = min(rows, max(each.binding.size for each in states))
        self._screening = levels.force.screening_mass / levels.mass
        self._thresholds = sorted(mass / levels.mass for _, mass in levels.force.bosons)

    def _waves(self, channel: int, k: Array) -> FreeWaves:
        attraction = self._force.multiplet.channels[channel].attraction
        charges = scattering_charges(self._force, self._levels.mass, attraction, k)
        return FreeWaves(k, charges, self._screening, self._rows)

    def _targets(self, channel: int, wave: int) -> list[tuple[int, int, float]]:
        """The level, ℓ and K_cc' max(ℓ,ℓ') of each state that this partial wave reaches."""
        dipole = self._force.multiplet.dipole[channel]
        return [
            (level, ell, dipole[own] * max(ell, wave))
            for level, (own, states) in enumerate(
                zip(self._levels.channel.tolist(), self._states, strict=True)
            )
            for ell in (wave - 1, wave + 1)
            if dipole[own] and 0 <= ell < min(self._rows, states.binding.size)
        ]

    def _resonances(self, channel: int, wave: int, log_k: Array) -> Iterator[tuple[float, float]]:
        """The position and half width in ln k of each resonance that the plain panels would miss.

        The phase rises by π across one, however narrow, and 1/|u(0)|² is a parabola around it.
        """

        def at_origin(at: Array | float) -> tuple[Array, Array]:
            return self._waves(channel, np.exp(np.atleast_1d(at))).at_origin(wave)

        def inverse(shift: float, start: float, reference: float) -> float:
            return math.exp(min(2 * (reference - at_origin(start + shift)[0][0] + (wave + 1) * shift), 600))

        heights, phases = at_origin(log_k)
        rising = np.pad(np.diff(phases) > 0.6, 1)
        for low, high in np.flatnonzero(np.diff(rising)).reshape(-1, 2):  # each run of steep steps is one
            around, bounds = (log_k[low], heights[low]), (-0.05, log_k[high] - log_k[low] + 0.05)
            found = minimize_scalar(inverse, bounds=bounds, args=around, options={"xatol": _NARROWEST})
            curvature = (
                inverse(found.x + 0.01, *around) + inverse(found.x - 0.01, *around) - 2 * found.fun
            ) / 2e-4
            if curvature > 0:
                yield log_k[low] + found.x, max(math.sqrt(found.fun / curvature), _NARROWEST)

    def _edges(self, x: Array, highest_velocity: float) -> Array:
        """Of the panels in ln k."""
        shallowest = min(each.binding[-1] for each in self._states)
        opening = min(max(self._thresholds[-1] - shallowest, 0), 600 / x.min())
        repulsion = max(-min(c.attraction for c in self._force.multiplet.channels), 0) * float(
            self._force.alpha(np.array(self._levels.mass))
        )
        tail = _BOLTZMANN_TAIL + 3 * (math.pi * repulsion) ** (2 / 3) * (x.min() / 4) ** (1 / 3)
        highest = min(math.sqrt(tail / x.min() + opening), highest_velocity / 2)
        lowest = min(0.02 / math.sqrt(x.max()), self._screening / 3, highest / 3)
        edges = _PANEL * np.arange(
            math.floor(math.log(lowest) / _PANEL), math.ceil(math.log(highest) / _PANEL) + 1
        )
        edges[-1] = min(edges[-1], math.log(highest_velocity / 2))

        return edges.astype(float)

    def _narrow_resonances(self, channel: int, wave: int, edges: Array, coldest: float) -> list[_Resonance]:
        """The resonances of this partial wave that the plain panels cannot follow."""
        # One lies below the top of the centrifugal barrier, where k is about ℓM, and only slow pairs feel it.
        top = wave * self._screening
        if not wave or channel not in self._force.multiplet.bound or top * top * coldest < _UNFELT:
            return []
        deepest = max(self._states[level].binding[ell] for level, ell, _ in self._targets(channel, wave))
        trials = np.arange(edges[0], min(math.log(top), edges[-1]), 0.06)
        if trials.size < 2 or deepest + top * top < self._thresholds[0]:
            return []
        found = []
        for centre, width in self._resonances(channel, wave, trials):
            if width < _BROAD:
                k = np.exp([centre])
                peak = self._partial_wave(channel, wave, self._waves(channel, k), k, []).sums[0, 0]
                # At its peak the first order is 4Γ_γ/Γ_el times the bound. A broad one fades out of this.
                radiative = peak / self._ceiling(channel, wave, k)[0] / 4 * (1 - (width / _BROAD) ** 4)
                found.append(_Resonance(centre, width, radiative))
        return found

    def _ceiling(self, channel: int, wave: int, k: Array) -> Array:
        """The σv that unitarity allows this partial wave."""
        multiplet = self._force.multiplet
        return (
            2 * math.pi * (2 * wave + 1) / k * multiplet.channels[channel].dimension / multiplet.dimension**2
        )

    def _radiated(self, binding: Array | float, k: Array) -> Array:
        """σv over Σ K_cc' max(ℓ,ℓ') D²."""
        omega, multiplet = k * k + binding, self._force.multiplet
        return (
            16
            * math.pi
            / 3
            * self._force.emission(self._levels.mass * omega)
            * omega**3
            / (k * multiplet.dimension) ** 2
        )

    def _partial_wave(
        self, channel: int, wave: int, waves: FreeWaves, k: Array, resonances: list[_Resonance]
    ) -> _PartialWave:
        targets = self._targets(channel, wave)
        level, ell, factor = map(np.array, zip(*targets, strict=True))
        bound = np.array([self._states[i].waves[j] for i, j, _ in targets])
        binding = np.array([self._states[i].binding[j] for i, j, _ in targets])[:, None]
        strengths = factor[:, None] * (bound @ waves.for_dipoles(wave).T) ** 2
        for resonance in resonances:
            strengths *= resonance.damping(k)
        sigma_v = strengths * self._radiated(binding, k)
        whole, ceiling = sigma_v.sum(axis=0), self._ceiling(channel, wave, k)
        return _PartialWave(
            (level, ell), binding, strengths, sigma_v, np.array([whole, np.maximum(whole - ceiling, 0)])
        )

    def _strengths(self, edges: Array, x: Array) -> tuple[Array, Array, Array]:
        """Σ K_cc' max(ℓ,ℓ') D² as [level, ℓ, k] on the plain panels, without those that hold a resonance.

        Also the thermal integrals over those as [level, ℓ, x], and of all σv and that above the bound as [2,
        x].
        """
        log_k, weights = _panels(edges)
        k, shape = np.exp(log_k), (self._levels.count, self._rows)
        strengths, resonant, sums = (
            np.zeros((*shape, k.size)),
            np.zeros((*shape, x.size)),
            np.zeros((2, x.size)),
        )
        thermal = (weights * k**3)[:, None] * _boltzmann(k, x)
        for channel in range(len(self._force.multiplet.channels)):
            waves = self._waves(channel, k)
            for wave in (wave for wave in range(self._rows + 1) if self._targets(channel, wave)):
                resonances = self._narrow_resonances(channel, wave, edges, x.max())
                plain = self._partial_wave(channel, wave, waves, k, resonances)
                if resonances:
                    spoilt, finer = _resonant_panels(resonances, edges)
                    plain.strengths[:, spoilt] = plain.sums[:, spoilt] = 0.0
                    fine_log_k, fine_weights = _panels(finer)
                    fine_k = np.exp(fine_log_k)
                    fine = self._partial_wave(channel, wave, self._waves(channel, fine_k), fine_k, resonances)
                    fine_thermal = (fine_weights * fine_k**3)[:, None] * _boltzmann(fine_k, x)
                    # So little kinetic energy leaves the Bose factor that of its mean.
                    bose = -1 / np.expm1(-np.minimum((fine.binding + np.median(fine_k) ** 2) * x, 50))
                    resonant[fine.states] += bose * (fine.sigma_v @ fine_thermal)
                    sums += fine.sums @ fine_thermal
                strengths[plain.states] += plain.strengths
                sums += plain.sums @ thermal
        return strengths, resonant, sums

    def _own_nodes(self, binding: float, edges: Array, strength: Array) -> tuple[Array, Array, Array, slice]:
        """ln k, weights and strengths from just below the state's thresholds to well above, in place of a
        slice.
        """
        openings = [math.log(mass - binding) / 2 for mass in self._thresholds if mass > binding]
        if not (openings := [at for at in openings if edges[0] - _OPENING[0] < at < edges[-1]]):
            return np.empty(0), np.empty(0), np.empty(0), slice(0)
        first = max(int(np.searchsorted(edges, openings[0])) - 1, 0)
        last = min(int(np.searchsorted(edges, openings[-1] + _OPENING[0])), edges.size - 1)
        own = np.add.outer(openings, [0.0, *_OPENING]).ravel()
        log_k, weights = _panels(
            np.unique([*edges[first : last + 1], *np.clip(own, edges[first], edges[last])])
        )
        panel = np.searchsorted(edges, log_k) - 1
        inside = 2 * (log_k - edges[panel]) / np.diff(edges)[panel] - 1
        basis = np.polynomial.legendre.legvander(inside, _ORDER - 1) @ _TO_LEGENDRE
        interpolated = np.maximum(np.einsum("ij,ij->i", basis, strength.reshape(-1, _ORDER)[panel]), 0)
        return log_k, weights, interpolated, slice(first * _ORDER, last * _ORDER)

    def averaged(self, x: Array, highest_velocity: float) -> Averaged:
        """⟨σv⟩ = (4/√π) x^{3/2} ∫ d ln k k³ e^{−xk²} σv [1 + f_B(ω)]."""

        edges = self._edges(x, highest_velocity)
        log_k, weights = _panels(edges)
        k = np.exp(log_k)
        with one_blas_thread():
            strengths, capture, (whole, beyond) = self._strengths(edges, x)
            shared = _boltzmann(k, x)
            for level, states in enumerate(self._states):
                for ell, binding in enumerate(states.binding[: self._rows].tolist()):
                    own_log_k, own_weights, own_strength, replaced = self._own_nodes(
                        binding, edges, strengths[level, ell]
                    )
                    measure = weights * strengths[level, ell]
                    measure[replaced] = 0.0
                    every = np.concatenate([k, np.exp(own_log_k)])
                    measure = (
                        np.concatenate([measure, own_weights * own_strength])
                        * every**3
                        * self._radiated(binding, every)
                    )
                    counts = measure > 0
                    thermal = np.vstack([shared, _boltzmann(every[k.size :], x)])[counts]
                    thermal /= -np.expm1(-np.minimum(np.outer(every[counts] ** 2 + binding, x), 50))
                    capture[level, ell] += measure[counts] @ thermal
        return Averaged(4 / math.sqrt(math.pi) * x**1.5 * capture, beyond / np.maximum(whole, 1e-300))
