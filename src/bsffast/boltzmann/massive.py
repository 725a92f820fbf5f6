"""What massive particles in equilibrium add to the degrees of freedom, with their quantum statistics."""

import functools
import math
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from ..basics.arrays import Array

_LOG_X = np.arange(-7, 4.5, 0.01)  # of m/T; a particle is massless before, and gone after


class Massive(NamedTuple):
    """One such particle. Its mass is in GeV."""

    mass: float
    states: float
    is_fermion: bool


@functools.cache
def _one_state(is_fermion: bool) -> Array:
    """g_ρ, g_s and dg_s/d ln T of one state, at the `_LOG_X`."""
    step = 0.25
    momentum = np.exp(np.arange(-7, 4.5, step))[:, None]
    energy = np.hypot(momentum, np.exp(_LOG_X))
    occupied = step * momentum**3 / (np.exp(energy) + (1 if is_fermion else -1)) * 15 / math.pi**4
    density, pressure = (occupied * energy).sum(axis=0), (occupied * momentum**2 / (3 * energy)).sum(axis=0)
    entropy = 3 / 4 * (density + pressure)
    return np.array([density, entropy, -np.gradient(entropy, _LOG_X)])


def degrees_of_freedom(massless: float, massive: Iterable[Massive], temperature: Any) -> tuple[Any, Any, Any]:
    """g_ρ, g_s and dg_s/d ln T of so many massless states and these particles, at temperatures in GeV."""
    energy, entropy, slope = massless, massless, 0.0
    for mass, states, is_fermion in massive:
        own = [states * np.interp(np.log(mass / temperature), _LOG_X, row) for row in _one_state(is_fermion)]
        energy, entropy, slope = energy + own[0], entropy + own[1], slope + own[2]
    return energy, entropy, slope
