"""Unitarity: capture that lasts depletes its partial wave.

A state that is ionised again gives the pair back, so each counts with its efficiency R. For the wave ℓ' of
the channel c' at the velocity v, with the bound U = (d_c'/d²) 4π(2ℓ' + 1)/m²v,

    ρ = Σ_states σv (1 + f_B) R/U,        ⟨σv⟩_eff,BSF = Σ_waves ⟨U (1 − e^{−ρ})⟩.

R comes from the network without depletion, and is 1 in a vacuum. 1 − e^{−ρ} is the chance of absorption when
many levels each take little. A narrow resonance has been damped by its own width, and the stronger of the two
dampings counts there.
"""

import math
from collections.abc import Callable, Iterable

import numpy as np

from ..basics.arrays import Array, Integers
from ..theory.channels import Multiplet
from ..theory.force import Force
from .spectrum import ResonantWave, Spectrum, WaveCapture

_STEP, _STEP_WITH_RESONANCES = 0.16, 0.08  # in ln v
_SLOWEST, _FASTEST = 0.02, 10.0  # in u = v√x/2, whose thermal weight is u² e^{−u²}
_LARGEST_RESCALING = 2.0


def unitarity_bound(multiplet: Multiplet, channel: int, wave: Integers | int, v: Array) -> Array:
    """m² σv = 4π(2ℓ' + 1)/v for the pairs of one scattering channel, which are d_c/d² of all."""
    return 4 * math.pi * (2 * wave + 1) / v * multiplet.channels[channel].dimension / multiplet.dimension**2


def depletion(ratio: Array, gentle: bool = False) -> Array:
    """What is left of the capture from a wave with this ρ: (1 − e^{−ρ})/ρ, or if `gentle` 1/(1 + ρ)."""
    ratio = np.maximum(ratio, 1e-300)
    return 1 / (1 + ratio) if gentle else -np.expm1(-ratio) / ratio


def _bounds(force: Force, waves: int, v: Array) -> Array:
    """m² U as [channel, ℓ', v]."""
    multiplet, wave = force.multiplet, np.arange(waves)[:, None]
    return np.array([unitarity_bound(multiplet, c, wave, v) for c in range(len(multiplet.channels))])


def left_in_vacuum(force: Force, captures: Iterable[WaveCapture], waves: int, v: Array) -> Array:
    """The `depletion` of each wave as [channel, ℓ', v], where every capture lasts."""
    bounds = _bounds(force, waves, v)
    lost = np.zeros(bounds.shape)
    for each in captures:
        np.add.at(lost[each.channel], each.wave, each.sigma_v)
    return depletion(lost / bounds, force.variation.gentle_depletion)


class _Waves:
    """Some partial waves at velocities with these weights in ln v, and the capture from them that lasts.

    `captures` gives the first order, whose channel and wave index the `bounds`. Resonances multiply it by
    the `damping`.
    """

    def __init__(
        self,
        levels: Spectrum,
        x: Array,
        v: Array,
        weights: Array,
        bounds: Array,
        captures: Callable[[], Iterable[WaveCapture]],
        damping: Array,
    ) -> None:
        self._levels, self._x, self._captures = levels, x, captures
        self._bounds, self._damping = bounds[..., None], damping[:, None]
        u = np.outer(v / 2, np.sqrt(x))
        self._boltzmann, self._unreached = np.exp(-np.minimum(u * u, 600)), -np.expm1(-u * u)
        # The weight fades out at both ends, so that no x depends on the nodes that another needs.
        inside = np.log(u / _SLOWEST).clip(0, 1) * (_FASTEST - u).clip(0, 1)
        self._weights = 4 / math.sqrt(math.pi) * weights[:, None] * u**3 * self._boltzmann * inside
        self._lasting, self._left = np.zeros((*bounds.shape, x.size)), np.ones(1)

    def _unbound(self, capture: WaveCapture) -> Array:
        """1 − e^{−|E|/T} as [state, x]."""
        binding = self._levels.binding_of(capture.level, capture.ell)
        return -np.expm1(-np.outer(self._levels.force.bose_energy(binding, self._x), self._x))

    def undepleted(self, efficiency: Array) -> Array:
        """Add up the capture with these R, and give Σ R ⟨σv⟩ m² at each x."""
        from ..kernels.thermal_sums import add_lasting_capture

        for each in self._captures():
            bose = self._boltzmann, self._unreached, self._unbound(each)
            of_states = np.ascontiguousarray(efficiency[each.level, each.ell])
            add_lasting_capture(each.sigma_v, each.wave, of_states, *bose, self._lasting[each.channel])
        return np.einsum("cwvx,vx->x", self._lasting, self._damping * self._weights)

    def depleted(self, rescaling: Array) -> Array:
        """After that: what is left of it, if ρ is multiplied by the `rescaling`."""
        ratio = rescaling * self._lasting / self._bounds
        self._left = np.minimum(
            depletion(ratio, self._levels.force.variation.gentle_depletion), self._damping
        )
        return np.einsum("cwvx,cwvx,vx->x", self._left, self._lasting, self._weights)

    def add_by_state(self, whole: Array, left: Array) -> None:
        """After both: add each state's ⟨σv⟩ without and with depletion, as [level, ℓ, x]."""
        for each in self._captures():
            bose = 1 / (self._unreached + self._boltzmann * self._unbound(each)[:, None])
            thermal = each.sigma_v[:, :, None] * bose * self._weights
            whole[each.level, each.ell] += (thermal * self._damping).sum(axis=1)
            left[each.level, each.ell] += (thermal * self._left[each.channel, each.wave]).sum(axis=1)


def _on_a_lattice(levels: Spectrum, x: Array, rows: int, resonant: list[ResonantWave]) -> _Waves:
    """All waves but the resonant ones."""
    step = _STEP_WITH_RESONANCES if levels.force.boson_mass else _STEP
    first = math.floor(math.log(2 * _SLOWEST / math.sqrt(x.max())) / step)
    last = math.ceil(math.log(2 * _FASTEST / math.sqrt(x.min())) / step)
    v, apart = np.exp(step * np.arange(first, last + 1)), {(each.channel, each.wave) for each in resonant}

    def captures() -> Iterable[WaveCapture]:
        return (each for each in levels.capture_by_wave(v, rows) if (each.channel, each.wave[0]) not in apart)

    bounds = _bounds(levels.force, rows + 1, v)
    return _Waves(levels, x, v, np.full(v.size, step), bounds, captures, np.ones(v.size))


def _on_its_own_nodes(levels: Spectrum, x: Array, wave: ResonantWave) -> _Waves:
    bound = unitarity_bound(levels.force.multiplet, wave.channel, wave.wave, wave.v)
    captures = [each._replace(channel=0, wave=0 * each.wave) for each in wave.captures]
    return _Waves(levels, x, wave.v, wave.weights, bound[None, None], lambda: captures, wave.damping)


class ThermalDepletion:
    """Depletion in a plasma, from efficiency[level, ℓ, x] and the undepleted Σ R ⟨σv⟩ m², or `whole`.

    Only the share that is `left` at each x is asked for, so a coarse lattice of velocities will do. ρ is
    rescaled until that gives `whole`, so that its error drops out both for small ρ and for large.
    """

    def __init__(self, levels: Spectrum, x: Array, efficiency: Array, whole: Array) -> None:
        self._shape, rows = efficiency.shape, efficiency.shape[1]
        resonant = list(levels.resonant_waves(np.unique(x), rows))
        self._waves = [_on_a_lattice(levels, x, rows, resonant)]
        self._waves += [_on_its_own_nodes(levels, x, each) for each in resonant]

        undepleted = np.maximum(sum(each.undepleted(efficiency) for each in self._waves), 1e-300)
        rescaling = np.minimum(whole, _LARGEST_RESCALING * undepleted) / undepleted
        depleted = sum(each.depleted(rescaling) for each in self._waves)
        self.left = np.where(undepleted > 1e-290, depleted / undepleted, 1.0)

    def left_by_state(self) -> Array:
        """What is left of the capture into each state, as [level, ℓ, x]."""
        whole, left = np.zeros((2, *self._shape))
        for each in self._waves:
            each.add_by_state(whole, left)
        return np.divide(left, whole, out=np.ones(whole.shape), where=whole > 0)
