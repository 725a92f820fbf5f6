"""The coupling α_V of the static potential, V = −λ α_V/r.

With μ = e^{−γ_E}/r, a = α(ξμ)/4π and L = 2 ln ξ, two loops give

    α_V = α(ξμ) {1 + (a₁ + β₀L) a + [a₂ + π²β₀²/3 + (2a₁β₀ + β₁) L + β₀²L²] a²}.

The coefficients are recalled from Fischler, Peter and Schröder. The singlet's a₂ serves every channel.
"""

import functools
import math
from dataclasses import dataclass

import numpy as np

from ..arrays import Array
from .beta_functions import beta_coefficients
from .couplings import Coupling, RunningCoupling

DISTANCE_TIMES_SCALE = math.exp(-np.euler_gamma)
SLOW_PAIR_SCALE = math.exp(1 + np.euler_gamma)  # the μ/mλα at which a slow pair's Sommerfeld factor has α_V
_ZETA_3 = 1.2020569031595942
_DECOUPLING = 0.2  # in ln μ; a quark leaves over this width, since a step in V would radiate
_STRONGEST = 3.0  # N α_V, which QCD reaches just below 1 GeV; there α_V is twice α
_SEARCHED = np.exp(np.arange(0, 8, 0.02))  # scales over the infrared one
_COLDEST_SEARCHED = 1e-9  # over m, for the cut of a plain function


def potential_coefficients(colours: int, flavours: Array | float) -> tuple[Array | float, Array | float]:
    """a₁ and a₂ of SU(colours)."""
    casimir = (colours**2 - 1) / (2 * colours)
    second = (4343 / 162 + 4 * math.pi**2 - math.pi**4 / 4 + 22 * _ZETA_3 / 3) * colours**2
    per_flavour = (899 / 81 + 28 * _ZETA_3 / 3) * colours + (55 / 6 - 8 * _ZETA_3) * casimir
    return (31 * colours - 10 * flavours) / 9, second - per_flavour * flavours + (10 * flavours / 9) ** 2


def active_flavours(coupling: Coupling, scale: Array) -> Array:
    """n_f at these scales in GeV."""
    thresholds = coupling.above.thresholds if isinstance(coupling, RunningCoupling) else ()
    gone = sum((1 - np.tanh(np.log(scale / quark) / _DECOUPLING)) / 2 for quark in thresholds)
    return np.full(np.shape(scale), float(len(coupling.flavour_masses))) - gone


@dataclass(frozen=True)
class StaticCoupling:
    """α_V(μ/GeV) between particles of `mass` (GeV), with ξ = `factor`, to so many `loops`.

    A user's function does not say what its loops are. It is taken to be α_V itself, up to the mass.
    """

    coupling: Coupling
    mass: float
    factor: float = 1.0
    loops: int = 2

    def _series(self, scale: Array) -> Array:
        coupling, scale = self.coupling.with_scheme("plateau"), self.factor * scale
        if not (isinstance(coupling, RunningCoupling) and coupling.colours):
            return coupling.sampled(np.minimum(scale, self.mass))
        alpha, flavours, log = (
            coupling.sampled(scale),
            active_flavours(coupling, scale),
            2 * math.log(self.factor),
        )
        a_1, a_2 = potential_coefficients(coupling.colours, flavours)
        beta_0, beta_1 = beta_coefficients(coupling.colours, flavours)  # type: ignore[arg-type]
        first = a_1 + beta_0 * log
        second = a_2 + (math.pi * beta_0) ** 2 / 3 + (2 * a_1 * beta_0 + beta_1) * log + (beta_0 * log) ** 2
        a = alpha / (4 * math.pi)
        return alpha * (1 + a * (first + a * second * (self.loops > 1)))

    @functools.cached_property
    def cut(self) -> float:
        """The μ in GeV below which the coupling vanishes; 0 if it never does."""
        coupling = self.coupling
        if coupling.scheme:
            return coupling.ir_scale * (coupling.scheme == "cutoff")
        steps = coupling.sampled.breaks(_COLDEST_SEARCHED * self.mass, self.mass)
        return float(steps[coupling(steps * (1 - 1e-6)) == 0].max(initial=0.0))

    @functools.cached_property
    def held_below(self) -> float:
        """The μ in GeV below which α_V is held: the infrared scale, unless the series has failed before."""
        lowest = (self.coupling.ir_scale or self.cut) * (1 + 1e-6) / min(self.factor, 1)
        if not (colours := getattr(self.coupling, "colours", None)):
            return lowest
        scales = lowest * _SEARCHED
        return float(scales[(colours * self._series(scales) <= _STRONGEST).argmax()])

    def __call__(self, scale: Array) -> Array:
        return self._series(np.maximum(scale, self.held_below))
