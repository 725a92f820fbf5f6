"""The Standard Model plasma in radiation domination. Temperatures are in GeV."""

import functools
import math
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from ..basics.arrays import Array
from ..basics.parameter import End, NoAnswerError, Parameter
from ..physics.equilibrium import scaled_density
from .dof import DegreesOfFreedom
from .massive import Massive, degrees_of_freedom

PLANCK_MASS = 1.22089e19  # GeV
DENSITY_PER_YIELD = 2.744e8  # Ωh² = this × (m/GeV) Y
OBSERVED_DENSITY = 0.12  # Ωh²
SECOND = 1.519267e24  # GeV⁻¹
METRE = 5.067731e15  # GeV⁻¹
AGE_OF_UNIVERSE = 4.354e17 * SECOND  # 13.8 billion years
COLDEST_END = 1e-7  # GeV; below, matter begins to count in H
USUAL_END = 1e-3  # GeV
_DECOUPLING_WIDTH = 0.04  # in ln T_X, over which dt/d ln x changes, so that the solver's nodes follow it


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

    def __init__(
        self,
        temperature: Any,
        dof: DegreesOfFreedom,
        extra_dof: float = 0.0,
        massive: tuple[Massive, ...] = (),
    ) -> None:
        self.temperature, (energy, entropy, slope) = temperature, dof.at(temperature)
        extra_energy, extra_entropy, extra_slope = degrees_of_freedom(extra_dof, massive, temperature)
        self.energy_dof, self.entropy_dof = energy + extra_energy, entropy + extra_entropy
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
    dof: DegreesOfFreedom = DegreesOfFreedom()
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
        return Plasma(temperature, self.dof, self.extra_dof, self.massive)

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


def decay_length(width: float | None) -> float:
    """cτ in metres, of a width in GeV; infinite without one."""
    return 1 / (width * METRE) if width else math.inf


def log_equilibrium_yield(states: float, x: Array, plasma: Plasma) -> Array:
    """ln Y_eq = ln [g m² T K₂(m/T)/2π²s]."""
    return np.log(scaled_density(x) * (states * 45 / (4 * math.pi**4)) / plasma.entropy_dof) - x
