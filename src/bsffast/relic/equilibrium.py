"""A heavy particle in thermal equilibrium, as a function of x = m/T.

With the kinetic energy ε and the momentum p = √(ε (2x + ε)), both in units of T,

    x K₁(x) eˣ = ∫ p e^{−ε} dε,        x² K₂(x) eˣ = ∫ (x + ε) p e^{−ε} dε.

SciPy has these Bessel functions, but importing them takes twice as long as all the rest of a relic density.
"""

import math

import numpy as np

from ..arrays import Array
from .cosmology import Plasma

# The trapezoidal rule in t, with ε = exp(t − e^−t), is good to 1e-10 at any x.
_STEP = 0.25
_T = np.arange(-2.75, 3.6, _STEP)
_KINETIC = np.exp(_T - np.exp(-_T))
_WEIGHTS = _STEP * (1 + np.exp(-_T)) * _KINETIC**1.5 * np.exp(-_KINETIC) * [np.ones(_T.size), _KINETIC]


def _momentum_integrals(x: Array) -> Array:
    """∫ p e^{−ε} dε and ∫ ε p e^{−ε} dε."""
    return _WEIGHTS @ np.sqrt(np.add.outer(_KINETIC, 2 * x))


def log_equilibrium_yield(states: float, x: Array, plasma: Plasma) -> Array:
    """ln Y_eq = ln [g m² T K₂(m/T)/2π²s]."""
    plain, with_energy = _momentum_integrals(x)
    return np.log((x * plain + with_energy) * (states * 45 / (4 * math.pi**4)) / plasma.entropy_dof) - x


def time_dilation(x: Array) -> Array:
    """K₁/K₂, the thermal average of 1/γ."""
    plain, with_energy = _momentum_integrals(x)
    return x / (x + with_energy / plain)
