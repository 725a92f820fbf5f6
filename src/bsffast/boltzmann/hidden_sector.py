"""A dark plasma at a temperature of its own, whose entropy is conserved apart from ours.

That entropy is ξ³ (dof + g)/106.75 times ours, where ξ is T_dark/T at early times. g counts the states of the
massive particles, a fermion's with 7/8. They heat the dark plasma as they disappear. Both plasmas add to H.
"""

import functools
import math
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ..arrays import Array
from .cosmology import Cosmology, Plasma, temperature_at_entropy

_STANDARD_MODEL_DOF = 106.75
_LOG_X = np.arange(-7, 4.5, 0.01)  # of m/T; a particle is massless before, and gone after


class Massive(NamedTuple):
    """A particle in equilibrium with the dark plasma. Its mass is in GeV."""

    mass: float
    states: float
    is_fermion: bool


@functools.cache
def _one_state(is_fermion: bool) -> Array:
    """Its g_ρ, g_s and dg_s/d ln T at the `_LOG_X`, with its quantum statistics."""
    step = 0.25
    momentum = np.exp(np.arange(-7, 4.5, step))[:, None]
    energy = np.hypot(momentum, np.exp(_LOG_X))
    occupied = step * momentum**3 / (np.exp(energy) + (1 if is_fermion else -1)) * 15 / math.pi**4
    density, pressure = (occupied * energy).sum(axis=0), (occupied * momentum**2 / (3 * energy)).sum(axis=0)
    entropy = 3 / 4 * (density + pressure)
    return np.array([density, entropy, -np.gradient(entropy, _LOG_X)])


@dataclass(frozen=True)
class HiddenCosmology(Cosmology):
    """`extra_dof` are its massless states, and `ratio` is ξ. Every temperature is the dark one."""

    ratio: float = 1.0
    massive: tuple[Massive, ...] = ()
    is_hidden = True

    @property
    def entropy_ratio(self) -> float:
        """The dark entropy over ours."""
        early = self.extra_dof + sum(each.states * (7 / 8 if each.is_fermion else 1) for each in self.massive)
        return self.ratio**3 * early / _STANDARD_MODEL_DOF

    def bath_at(self, temperature: Any) -> Plasma:
        energy, entropy, slope = self.extra_dof, self.extra_dof, 0.0
        for mass, states, is_fermion in self.massive:
            own = [
                states * np.interp(np.log(mass / temperature), _LOG_X, row) for row in _one_state(is_fermion)
            ]
            energy, entropy, slope = energy + own[0], entropy + own[1], slope + own[2]
        our_entropy = np.asarray(entropy / self.entropy_ratio)
        ours, dark = (
            Plasma(temperature_at_entropy(our_entropy * temperature**3), 0.0),
            Plasma(temperature, 0.0),
        )
        hubble_rate = np.hypot(ours.hubble_rate, dark.hubble_rate * np.sqrt(energy / dark.energy_dof))
        return dark.expanding(hubble_rate, np.asarray(1 + slope / entropy / 3), our_entropy)
