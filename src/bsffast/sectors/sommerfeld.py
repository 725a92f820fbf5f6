"""Thermal Sommerfeld factors at fixed x and masses, which the points of a scan share."""

import functools
import math

import numpy as np

from ..basics.arrays import Array
from ..basics.grids import refinement
from ..basics.interpolation import Cubics, LogGrid
from ..physics.sommerfeld import thermal_sommerfeld
from ..theory.couplings import RunningCoupling
from ..theory.force import Force

_X, _MASSES = LogGrid(2 * refinement("temperature"), base=2), LogGrid(12)
_NODES_AT_ONCE = 8


@functools.lru_cache(maxsize=1024)
def _log_factors(force: Force, mass: float, attractions: tuple[float, ...], first: int, last: int) -> Array:
    x = _X.value(np.arange(first, last + 1))
    return np.log(thermal_sommerfeld(force, mass, x, attractions) + 1e-100)


@functools.lru_cache(maxsize=64)
def _at_masses(
    force: Force, masses: tuple[float, ...], attractions: tuple[float, ...], first: int, last: int
) -> Array:
    """ln ⟨S₀⟩ as [λ, node, mass]."""
    return np.stack([_log_factors(force, mass, attractions, first, last) for mass in masses], axis=-1)


def sommerfeld_factors(force: Force, m: float, attractions: tuple[float, ...], x: Array) -> Array:
    """⟨S₀⟩ as [λ, x] for potentials −λα/r, at rising x and the mass m in GeV."""
    return _factors(force.binding, m, attractions, x.tobytes())


@functools.lru_cache(maxsize=32)  # a point's doubts ask again
def _factors(force: Force, m: float, attractions: tuple[float, ...], nodes_in_x: bytes) -> Array:
    x = np.frombuffer(nodes_in_x)
    positions = _X.position(x)
    first, last = math.floor(positions[0]), _NODES_AT_ONCE * (math.ceil(positions[-1]) // _NODES_AT_ONCE + 1)
    first = min(first, last - 3)
    masses, weights = [m if force.coupling.runs or force.boson_mass else 1.0], np.ones(1)
    if isinstance(force.coupling, RunningCoupling) and not force.boson_mass:
        masses, weights = _MASSES.around(m)
    logarithms = _at_masses(force, tuple(masses), attractions, first, last) @ weights
    return np.exp(Cubics(positions - first, last - first + 1)(logarithms))
