"""Annihilation of a scalar colour triplet into gluons, with Sommerfeld enhancement."""

import math

import numpy as np
from scipy.special import exprel

from ..arrays import Array
from ..physics.quadrature import gauss_panels
from ..theory.couplings import Coupling

# Nodes in u = v√x/2, on which the thermal weight is (4/√π) u² e^{−u²}.
_U, _WEIGHTS = gauss_panels(np.array([0, 0.01, 0.1, 0.5, 1.5, 3, 6.5]))
_THERMAL = 4 / math.sqrt(math.pi) * _WEIGHTS * _U**2 * np.exp(-(_U**2))


def sommerfeld_factor(zeta: Array) -> Array:
    """S₀ = 2πζ/(1 − e^{−2πζ})."""
    return 1 / exprel(-2 * math.pi * zeta)


def thermal_annihilation(alpha_s: Coupling, m: float, x: Array) -> Array:
    """⟨σv⟩ in GeV⁻² of σv = (14/27) π α_s(2m)²/m² [(2/7) S₀(4α_s/3v) + (5/7) S₀(−α_s/6v)].

    Inside S₀ the coupling is taken at mv/2.
    """
    v = 2 * np.outer(x**-0.5, _U)
    zeta = alpha_s(m * v / 2) / v
    enhancement = 2 / 7 * sommerfeld_factor(4 / 3 * zeta) + 5 / 7 * sommerfeld_factor(-zeta / 6)
    return 14 / 27 * math.pi * alpha_s(np.array(2 * m)) ** 2 / m**2 * (enhancement @ _THERMAL)
