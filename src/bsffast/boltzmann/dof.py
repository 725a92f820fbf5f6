"""The degrees of freedom of the Standard Model's plasma. Temperatures are in GeV.

They are the fit of Saikawa and Shirai, arXiv:1803.01038, Appendix C. From 0.12 GeV up, g_ρ = a(t)/b(t) and
g_s = g_ρ/(1 + c(t)/d(t)) in t = ln(T/GeV). Below, they add up the light species.
"""

import functools
import math
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.polynomial import Polynomial

from ..basics.arrays import Array
from ..basics.interpolation import Cubics

BRANCHES_MEET = 0.12
_COLDEST, _HOTTEST = 1e-6, 1e16  # beyond them, the degrees of freedom are constant
_STEP = 0.005  # in ln T
_LOG_NODES = np.arange(math.log(_COLDEST), math.log(_HOTTEST) + 2 * _STEP, _STEP)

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


_LIGHT_MASSES = (511e-6, 0.1056, 0.135, 0.14, 0.5, 0.77, 1.2, 2.0)  # two fermions, then bosons


class _LightSpecies(NamedTuple):
    """The fit of g_ρ or g_s below 0.12 GeV.

    A shape (k, p₁, p₂, p₃) is e^{−ky} (1 + p₁y + p₂y² + p₃y³), with y = m/T.
    """

    constant: float
    neutrinos: float
    neutrino_power: float
    weights: tuple[float, ...]
    fermion_shape: tuple[float, ...]
    boson_shape: tuple[float, ...]

    def dof(self, temperature: Array) -> Array:
        electrons = 1 + 7 / 4 * _shape(_ENTROPY.fermion_shape, _LIGHT_MASSES[0] / temperature)
        total = self.constant + self.neutrinos * electrons**self.neutrino_power
        for index, (weight, mass) in enumerate(zip(self.weights, _LIGHT_MASSES, strict=True)):
            total += weight * _shape(
                self.fermion_shape if index < 2 else self.boson_shape, mass / temperature
            )
        return total


def _shape(coefficients: tuple[float, ...], y: Array) -> Array:
    return np.exp(-coefficients[0] * y) * Polynomial([1.0, *coefficients[1:]])(y)


_ENERGY = _LightSpecies(
    constant=2.030,
    neutrinos=1.353,
    neutrino_power=4 / 3,
    weights=(3.495, 3.446, 1.05, 2.08, 4.165, 30.55, 89.4, 8209),
    fermion_shape=(1.04855, 1.03757, 0.508630, 0.0893988),
    boson_shape=(1.03149, 1.03317, 0.398264, 0.0648056),
)
_ENTROPY = _LightSpecies(
    constant=2.008,
    neutrinos=1.923,
    neutrino_power=1,
    weights=(3.442, 3.468, 1.034, 2.068, 4.16, 30.55, 90, 6209),
    fermion_shape=(1.04190, 1.03400, 0.456426, 0.0595248),
    boson_shape=(1.03365, 1.03397, 0.342548, 0.0506182),
)


@functools.cache
def _fit() -> Array:
    """ln g_ρ and ln g_s at the nodes. The lower branch is bent by 2e-4, to meet the upper."""
    t, meeting = _LOG_NODES, math.log(BRANCHES_MEET)
    seam = meeting + np.array([-1e-4, 0.0])
    high, low = np.append(seam, t[t >= meeting]), np.append(t[t < meeting], seam)
    upper = np.log([_A(high) / _B(high), _A(high) / _B(high) / (1 + _C(high) / _D(high))])
    lower = np.log([_ENERGY.dof(np.exp(low)), _ENTROPY.dof(np.exp(low))])
    gap = upper[:, :2] - lower[:, -2:]
    lower += (gap[:, 1:] + np.diff(gap) / np.diff(seam) * (low - meeting)) * np.exp(
        -((3 * (low - meeting)) ** 2)
    )
    both = np.hstack([lower[:, :-2], upper[:, 2:]])
    for _ in range(4):  # rounds off the jump of the curvature at the seam
        both[:, 1:-1] += np.diff(both, 2) / 4
    return both


def _published_spread(side: int) -> Array:
    """How far other published tables lie above the fit (+1) or below it (−1), in ln g at the nodes.

    This outlines the five that micrOMEGAs has. They lie up to 8% above it between the QCD transition and
    50 GeV, and 2.5% at higher T. Only at the transition does one lie well below.
    """

    def rising_at(temperature: float, width: float) -> Array:
        return (1 + np.tanh((_LOG_NODES - math.log(temperature)) / width)) / 2

    if side > 0:
        return 0.008 + 0.072 * rising_at(0.15, 0.25) - 0.055 * rising_at(50, 0.6)
    return -0.004 - 0.15 * (rising_at(0.14, 0.2) - rising_at(0.22, 0.2))


@dataclass(frozen=True)
class DegreesOfFreedom:
    """The fit, or for the band the `side` of the published tables that lies above it or below."""

    side: int = 0

    def at(self, temperature: Any) -> tuple[Array, Array, Array]:
        """g_ρ, g_s and d ln g_s/d ln T."""
        table = _table(self)
        position = np.log(np.minimum(np.maximum(temperature, _COLDEST), _HOTTEST) / _COLDEST) / _STEP
        *logarithms, slope = Cubics(position.ravel(), table.shape[1])(table).reshape(3, *position.shape)
        energy, entropy = np.exp(logarithms)
        return energy, entropy, slope * (temperature < _HOTTEST)

    def temperature_at(self, entropy: Array) -> Array:
        """The T at which g_s T³ is this, in GeV³."""
        log_dof = _table(self)[1]
        return np.cbrt(entropy / np.exp(np.interp(np.log(entropy), log_dof + 3 * _LOG_NODES, log_dof)))


@functools.lru_cache(maxsize=8)
def _table(dof: DegreesOfFreedom) -> Array:
    """ln g_ρ, ln g_s and d ln g_s/d ln T at the nodes."""
    both = _fit() + _published_spread(dof.side) if dof.side else _fit()
    wide = np.pad((both[1, 4:] - both[1, :-4]) / (4 * _STEP), 2, "edge")
    return np.vstack([both, (4 * np.gradient(both[1], _STEP) - wide) / 3])
