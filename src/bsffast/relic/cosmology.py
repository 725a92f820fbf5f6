"""The Standard Model plasma for 0.12 GeV ≤ T ≤ 1e16 GeV. Temperatures are in GeV.

The degrees of freedom are the fit of Saikawa and Shirai, arXiv:1803.01038, Appendix C, in t = ln(T/GeV):
g_ρ = a(t)/b(t) and g_s = g_ρ/(1 + c(t)/d(t)).
"""

import math
from typing import Any

import numpy as np
from numpy.polynomial import Polynomial

PLANCK_MASS = 1.22089e19  # GeV
LOWEST_TEMPERATURE = 0.12

# fmt: off
_A = Polynomial([
    1.0, 1.11724, 0.312672, -0.0468049, -0.0265004, -0.0011976, 0.000182812, 0.000136436,
    8.55051e-05, 1.2284e-05, 3.82259e-07, -6.87035e-09,
])
_B = Polynomial([
    0.0143382, 0.0137559, 0.00292108, -0.000538533, -0.000162496, -2.87906e-05, -3.84278e-06,
    2.78776e-06, 7.40342e-07, 1.1721e-07, 3.72499e-09, -6.74107e-11,
])
_C = Polynomial([
    1.0, 0.607869, -0.154485, -0.224034, -0.0282147, 0.029062, 0.00686778, -0.00100005,
    -0.000169104, 1.06301e-05, 1.69528e-06, -9.33311e-08,
])
_D = Polynomial([
    70.7388, 91.8011, 33.1892, -1.39779, -1.52558, -0.0197857, -0.160146, 8.22615e-05, 0.0202651,
    -1.82134e-05, 7.83943e-05, 7.13518e-05,
])
# fmt: on


def energy_dof(temperature: Any) -> Any:
    """g_ρ."""
    t = np.log(temperature)
    return _A(t) / _B(t)


def entropy_dof(temperature: Any) -> Any:
    """g_s."""
    t = np.log(temperature)
    return energy_dof(temperature) / (1 + _C(t) / _D(t))


def cooling_factor(temperature: Any) -> Any:
    """c = 1 + ⅓ d ln g_s/d ln T, so that dt = c d ln x/H."""
    t = np.log(temperature)
    factors = ((_A, 1), (_B, -1), (_D, 1), (_C + _D, -1))
    return 1 + sum(power * factor.deriv()(t) / factor(t) for factor, power in factors) / 3


def hubble_rate(temperature: Any) -> Any:
    """H = √(8π³g_ρ/90) T²/M_Pl in GeV."""
    return np.sqrt(8 * math.pi**3 * energy_dof(temperature) / 90) * temperature**2 / PLANCK_MASS


def entropy_density(temperature: Any) -> Any:
    """s = (2π²/45) g_s T³ in GeV³."""
    return 2 * math.pi**2 / 45 * entropy_dof(temperature) * temperature**3
