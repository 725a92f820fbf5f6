"""The static potential V = −λ α_V/r, as the integral of the force λ α_F(1/r)/r².

With a = α(ξq)/4π, L = 2 ln ξ and Euler's γ, two loops give

    α_F(q) = α(ξq) {1 + (b₁ + β₀L) a + [b₂ + (2b₁β₀ + β₁) L + β₀²L²] a²},
    b₁ = a₁ + 2β₀(γ − 1),        b₂ = a₂ + π²β₀²/3 + 2(2a₁β₀ + β₁)(γ − 1) + 4β₀²γ(γ − 2),

and α_V(r) = r ∫ α_F dq from 0 to 1/r. The series for α_V itself would not do: it repels near 2 GeV.
a₁ and a₂ are recalled from Fischler, Peter and Schröder. The singlet's a₂ serves every channel.
"""

import functools
import math
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from ..basics.arrays import Array
from .beta_functions import beta_coefficients
from .correction import Correction, always
from .couplings import Coupling, FrozenCoupling, infrared_cut
from .flavours import loop_flavours

if TYPE_CHECKING:
    from .theory import Theory

DISTANCE_TIMES_SCALE = math.exp(-np.euler_gamma)
SLOW_PAIR_SCALE = math.exp(1 + np.euler_gamma)  # the μ/mλα at which a slow pair's Sommerfeld factor has α_V

_ZETA_3 = 1.2020569031595942
# The series is followed while N α_F stays below the first, and the loops change α by less than the second.
_STRONGEST, _LARGEST_CORRECTION = 3.0, 2.0
_STEP = 0.004  # in ln q
_SOFTEST, _HARDEST = 1e-9, 1e4  # q/m; the first only for a plain function that is never cut off


def potential_coefficients(colours: int, flavours: Array | float) -> tuple[Array | float, Array | float]:
    """a₁ and a₂ of SU(colours), or of U(1) with fermions of unit charge."""
    if colours == 1:
        return -20 / 9 * flavours, -(55 / 3 - 16 * _ZETA_3) * flavours + (20 * flavours / 9) ** 2
    casimir = (colours**2 - 1) / (2 * colours)
    second = (4343 / 162 + 4 * math.pi**2 - math.pi**4 / 4 + 22 * _ZETA_3 / 3) * colours**2
    per_flavour = (899 / 81 + 28 * _ZETA_3 / 3) * colours + (55 / 6 - 8 * _ZETA_3) * casimir
    return (31 * colours - 10 * flavours) / 9, second - per_flavour * flavours + (10 * flavours / 9) ** 2


def force_coefficients(colours: int, flavours: Array, factor: float = 1.0) -> tuple[Array, Array]:
    """The two brackets of α_F, with ξ = `factor`."""
    a_1, a_2 = potential_coefficients(colours, flavours)
    beta_0, beta_1 = beta_coefficients(colours, flavours)
    gamma, log = np.euler_gamma, 2 * math.log(factor)
    b_1 = a_1 + 2 * beta_0 * (gamma - 1)
    b_2 = a_2 + (math.pi * beta_0) ** 2 / 3
    b_2 += 2 * (2 * a_1 * beta_0 + beta_1) * (gamma - 1) + 4 * beta_0**2 * gamma * (gamma - 2)
    return b_1 + beta_0 * log, b_2 + (2 * b_1 * beta_0 + beta_1) * log + (beta_0 * log) ** 2


@dataclass(frozen=True)
class StaticCoupling:
    """α_V(μ/GeV) at r = e^{−γ}/μ, between particles of `mass` (GeV), with ξ = `factor`, to so many `loops`.

    `flavours` are those that the model has given to `loop_flavours`.
    """

    coupling: Coupling
    colours: int
    mass: float
    factor: float = 1.0
    loops: int = 2
    flavours: float | None = None

    def _alpha(self, scale: Array) -> Array:
        """A plain function is asked only up to the mass. Beyond, it falls on as it did, or stays."""
        alpha, mass = self.coupling.with_scheme("plateau").sampled, self.mass
        if self.coupling.scheme:
            return alpha(scale)
        lower, upper = np.maximum(alpha(np.array([mass / 2, mass])), 1e-300)
        doublings = np.log2(np.maximum(scale / mass, 1))
        return alpha(np.minimum(scale, mass)) / (1 + max(1 - upper / lower, 0) * doublings)

    def _correction(self, scale: Array, alpha: Array) -> Array:
        """α_F/α."""
        if not (flavours := loop_flavours(self.coupling, self.colours, self.mass, self.flavours)):
            return np.ones(scale.size)
        first, second = force_coefficients(self.colours, flavours.active(scale), self.factor)
        a = alpha / (4 * math.pi)
        return 1 + a * (first + a * second * (self.loops > 1))

    @functools.cached_property
    def cut(self) -> float:
        """The scale in GeV below which the coupling vanishes; 0 if it never does."""
        coupling = self.coupling
        if coupling.scheme:
            return coupling.ir_scale * (coupling.scheme == "cutoff")
        return infrared_cut(coupling.sampled, _SOFTEST * self.mass, self.mass)

    def force(self, q: Array) -> Array:
        """α_F at rising q in GeV. Below the last at which the series fails, it is held."""
        alpha = self._alpha(self.factor * q)
        correction = self._correction(self.factor * q, alpha)
        is_too_strong = self.colours * alpha * correction > _STRONGEST
        is_too_far = (correction > _LARGEST_CORRECTION) | (correction < 1 / _LARGEST_CORRECTION)
        fails = np.flatnonzero((is_too_strong | is_too_far) & (q < self.mass))
        first_sound = min(fails[-1] + 1, q.size - 1) if fails.size else 0
        return (alpha * correction.clip(min=1 / _LARGEST_CORRECTION))[np.arange(q.size).clip(min=first_sound)]

    @functools.cached_property
    def _integral(self) -> tuple[Array, Array]:
        """ln q, and α_V at r = 1/q. Below the first q, which is the infrared scale, α_F is constant."""
        infrared = self.coupling.ir_scale or self.cut or _SOFTEST * self.mass
        lowest = infrared * (1 + 1e-6) / min(self.factor, 1)
        efolds = max(math.log(_HARDEST * self.mass / lowest), 1)
        q = lowest * np.exp(_STEP * np.arange(math.ceil(efolds / _STEP)))
        force = self.force(q)
        pieces = np.diff(q) * (force[1:] + force[:-1]) / 2
        return np.log(q), np.cumsum(np.append(q[0] * force[0], pieces)) / q

    def __call__(self, scale: Array) -> Array:
        return np.interp(np.log(scale / DISTANCE_TIMES_SCALE), *self._integral)


def _runs_with_distance(theory: "Theory") -> bool:
    """A massless force whose coupling runs."""
    return not (theory.boson_mass or isinstance(theory.coupling, FrozenCoupling))


def _variations(theory: "Theory") -> dict[str, "Theory"]:
    return theory.halved_and_doubled("potential") | {"one_loop": theory.varied(loops=1)}


STATIC_POTENTIAL = Correction(
    "static_potential",
    adds="a force that runs with distance, for a running coupling",
    cause="the force grows with distance, which binds high levels more deeply than in the paper",
    applies=_runs_with_distance,
    changes_force=always,
    variations=_variations,
    is_in_band=True,
    revision=2,
)
