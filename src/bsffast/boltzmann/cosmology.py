"""The Standard Model plasma in radiation domination. Temperatures are in GeV.

The degrees of freedom are the fit of Saikawa and Shirai, arXiv:1803.01038, Appendix C. From 0.12 GeV up,
g_ρ = a(t)/b(t) and g_s = g_ρ/(1 + c(t)/d(t)) in t = ln(T/GeV). Below, they add up the light species.
"""

import functools
import math
from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple

import numpy as np
from numpy.polynomial import Polynomial

from ..basics.arrays import Array
from ..basics.interpolation import Cubics
from ..basics.parameter import End, NoAnswerError, Parameter
from ..physics.equilibrium import scaled_density
from .massive import Massive, degrees_of_freedom

PLANCK_MASS = 1.22089e19  # GeV
DENSITY_PER_YIELD = 2.744e8  # Ωh² = this × (m/GeV) Y
OBSERVED_DENSITY = 0.12  # Ωh²
SECOND = 1.519267e24  # GeV⁻¹
METRE = 5.067731e15  # GeV⁻¹
AGE_OF_UNIVERSE = 4.354e17 * SECOND  # 13.8 billion years
COLDEST_END = 1e-7  # GeV; below, matter begins to count in H
USUAL_END = 1e-3  # GeV
BRANCHES_MEET = 0.12
_COLDEST, _HOTTEST = 1e-6, 1e16  # beyond them, the degrees of freedom are constant
_DECOUPLING_WIDTH = 0.04  # in ln T_X, over which dt/d ln x changes, so that the solver's nodes follow it
_STEP = 0.005  # in ln T, between the nodes of their table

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
def _dof_table() -> Array:
    """ln g_ρ, ln g_s and d ln g_s/d ln T at even steps in ln T. The lower branch is bent by 2e-4, to meet the
    upper.
    """
    t = np.arange(math.log(_COLDEST), math.log(_HOTTEST) + 2 * _STEP, _STEP)
    meeting = math.log(BRANCHES_MEET)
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
    wide = np.pad((both[1, 4:] - both[1, :-4]) / (4 * _STEP), 2, "edge")
    return np.vstack([both, (4 * np.gradient(both[1], _STEP) - wide) / 3])


class Plasma:
    """The plasma at given temperatures. A `Cosmology` makes it.

    Attributes:
        temperature: Of the bath in which X lives.
        energy_dof, entropy_dof: g_ρ, and the g_s that gives `entropy_density` at that temperature.
        cooling: c = 1 + ⅓ d ln g_s/d ln T.
        hubble_rate: H = √(8π³g_ρ/90) T²/M_Pl in GeV.
        cooling_time: dt/d ln x = c/H in GeV⁻¹.
        entropy_density: s = (2π²/45) g_s T³ in GeV³. It is the entropy that ends up in our plasma, so it
            falls as 1/a³ in any cosmology, and yields are counted by it.
    """

    def __init__(self, temperature: Any, extra_dof: float, massive: tuple[Massive, ...] = ()) -> None:
        position = np.log(np.minimum(np.maximum(temperature, _COLDEST), _HOTTEST) / _COLDEST) / _STEP
        found = Cubics(position.ravel(), _dof_table().shape[1])(_dof_table())
        *logarithms, slope = found.reshape(3, *position.shape)
        self.temperature, (energy, entropy) = temperature, np.exp(logarithms)
        extra_energy, extra_entropy, extra_slope = degrees_of_freedom(extra_dof, massive, temperature)
        self.energy_dof, self.entropy_dof = energy + extra_energy, entropy + extra_entropy
        slope = slope * (temperature < _HOTTEST)
        self.cooling = 1 + (entropy * slope + extra_slope) / self.entropy_dof / 3
        self.hubble_rate = np.sqrt(8 * math.pi**3 / 90 * self.energy_dof) * temperature**2 / PLANCK_MASS
        self.cooling_time = self.cooling / self.hubble_rate
        self.entropy_density = 2 * math.pi**2 / 45 * self.entropy_dof * temperature**2 * temperature

    def expanding(self, hubble_rate: Array, cooling: Array, entropy_dof: Array) -> "Plasma":
        """This plasma under another H, with c = −d ln a/d ln T, and another `entropy_dof`."""
        self.entropy_density = self.entropy_density * (entropy_dof / self.entropy_dof)
        self.hubble_rate, self.cooling, self.entropy_dof = hubble_rate, cooling, entropy_dof
        self.cooling_time = cooling / hubble_rate
        return self


def temperature_at_entropy(entropy: Array) -> Array:
    """The T at which the Standard Model's g_s T³ is this, in GeV³."""
    log_dof = _dof_table()[1]
    log_entropy = log_dof + 3 * (math.log(_COLDEST) + _STEP * np.arange(log_dof.size))
    return np.cbrt(entropy / np.exp(np.interp(np.log(entropy), log_entropy, log_dof)))


FINAL_TEMPERATURE = Parameter(
    "final_temperature",
    "where the evolution ends; by default, once annihilation has stopped",
    r"T_\mathrm{end}",
    "GeV",
    is_detail=True,
)
EXTRA_DOF = Parameter(
    "extra_dof",
    "massless states beyond the Standard Model's; by default a dark force's bosons and light fermions",
    r"g_\mathrm{dark}",
    may_vanish=True,
    search=(End(0.1), End(1e3)),
    is_detail=True,
)
KINETIC_DECOUPLING = Parameter(
    "kinetic_decoupling",
    "the temperature below which a stable X cools by itself",
    r"T_\mathrm{kd}",
    "GeV",
    smallest=1e-60,
    search=(End(COLDEST_END), End(0.099, 1)),
    may_lie_higher=False,
)


@dataclass(frozen=True)
class Cosmology:
    """Radiation domination down to `final_temperature`, with `extra_dof` and the `massive` beside the SM's.

    Below `kinetic_decoupling`, X has the temperature T_X = T_kd (s/s_kd)^{2/3}, and the solver's x is m/T_X.
    Another cosmology has a field for each of its own `parameters`.
    """

    final_temperature: float = USUAL_END
    extra_dof: float = 0.0
    kinetic_decoupling: float = 0.0
    massive: tuple[Massive, ...] = ()
    parameters: ClassVar[tuple[Parameter, ...]] = ()
    makes_entropy: ClassVar[bool] = False
    is_hidden: ClassVar[bool] = False  # whether X lives in another bath than ours

    def check(self, m: float) -> None:
        """Refuse what cannot be solved for a particle of this mass in GeV."""
        if not COLDEST_END <= self.final_temperature <= m / 10:
            raise NoAnswerError(
                f"final_temperature must lie between {COLDEST_END:g} GeV and m/10 = {m / 10:g} GeV, "
                f"got {self.final_temperature:g}"
            )
        if self.kinetic_decoupling > m / 10:
            raise NoAnswerError(
                f"kinetic_decoupling must lie below m/10 = {m / 10:g} GeV, got {self.kinetic_decoupling:g}"
            )

    def bath_at(self, temperature: Any) -> Plasma:
        """The plasma at these temperatures of its own. Another cosmology overrides this."""
        return Plasma(temperature, self.extra_dof, self.massive)

    @functools.cached_property
    def _entropy_at_decoupling(self) -> float:
        return float(self.bath_at(self.kinetic_decoupling).entropy_density)

    def pair_temperature(self, temperature: Any) -> Any:
        """T_X at these temperatures of the bath."""
        if not (decoupling := self.kinetic_decoupling):
            return temperature
        diluted = self.bath_at(temperature).entropy_density / self._entropy_at_decoupling
        return np.where(temperature < decoupling, decoupling * diluted ** (2 / 3), temperature)

    def at(self, temperature: Any) -> Plasma:
        """The plasma when X has these temperatures."""
        if not (decoupling := self.kinetic_decoupling):
            return self.bath_at(temperature)
        cooled = temperature / decoupling
        plasma = self.bath_at(np.maximum(temperature, decoupling * np.sqrt(np.minimum(cooled, 1))))
        for _ in range(4):  # Newton's method for the T of that entropy
            missed = self._entropy_at_decoupling * cooled**1.5 / plasma.entropy_density
            plasma = self.bath_at(plasma.temperature * missed ** ((cooled < 1) / (3 * plasma.cooling)))
        apart = (1 - np.tanh(np.log(cooled) / _DECOUPLING_WIDTH)) / 2
        plasma.cooling_time = (1 - apart) * plasma.cooling_time + apart / (2 * plasma.hubble_rate)
        return plasma


STANDARD = Cosmology()


def log_equilibrium_yield(states: float, x: Array, plasma: Plasma) -> Array:
    """ln Y_eq = ln [g m² T K₂(m/T)/2π²s]."""
    return np.log(scaled_density(x) * (states * 45 / (4 * math.pi**4)) / plasma.entropy_dof) - x
