"""A heavy particle in thermal equilibrium, as a function of x = m/T.

With the kinetic energy ε and the momentum p = √(ε (2x + ε)), both in units of T,

    x K₁(x) eˣ = ∫ p e^{−ε} dε,        x² K₂(x) eˣ = ∫ (x + ε) p e^{−ε} dε.

SciPy has these Bessel functions, but importing them slows one density from the paper's tables by half.
"""

import numpy as np

from ..basics.arrays import Array

# The trapezoidal rule in t, with ε = exp(t − e^−t), is good to 1e-10 at any x.
_STEP = 0.25
_T = np.arange(-2.75, 3.6, _STEP)
_KINETIC = np.exp(_T - np.exp(-_T))
_WEIGHTS = _STEP * (1 + np.exp(-_T)) * _KINETIC**1.5 * np.exp(-_KINETIC) * [np.ones(_T.size), _KINETIC]


def _momentum_integrals(x: Array) -> Array:
    """∫ p e^{−ε} dε and ∫ ε p e^{−ε} dε."""
    squares = np.add.outer(_KINETIC, 2 * x)
    return _WEIGHTS.dot(np.sqrt(squares, out=squares))


def scaled_density(x: Array) -> Array:
    """x² K₂(x) eˣ. Each state has the density T³ e^{−x}/2π² times this."""
    plain, with_energy = _momentum_integrals(x)
    return x * plain + with_energy


def time_dilation(x: Array) -> Array:
    """K₁/K₂, the thermal average of 1/γ."""
    plain, with_energy = _momentum_integrals(x)
    return x / (x + with_energy / plain)
