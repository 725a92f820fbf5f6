"""The Standard Model's SU(2), in the approximation that keeps its symmetry but gives its bosons a mass."""

import math
from dataclasses import dataclass

import numpy as np

from ..arrays import Array
from .couplings import Coupling, Sampled
from .standard_model import Z_MASS

# The measured values. Those of standard_model.py follow from G_F at tree level.
MEASURED_W_MASS, _SIN2_AT_Z, _ALPHA_2_AT_Z = 80.377, 0.2312, 0.0338
# Twelve doublets of Weyl fermions count as six Dirac ones, and the Higgs doublet as a quarter.
WEAK_FLAVOURS = 6.25
_BETA = 19 / 6
# The share of W±, Z and γ in the emission, and their masses in GeV.
WEAK_BOSONS = ((2 / 3, MEASURED_W_MASS), ((1 - _SIN2_AT_Z) / 3, Z_MASS), (_SIN2_AT_Z / 3, 0.0))
CHARGED_SPLITTING = 0.166  # GeV; a member of charge Q lies Q² times this above the neutral one
_CROSSOVER = 160.0  # GeV


@dataclass(frozen=True)
class WeakCoupling(Coupling):
    """α₂ at one loop above m_Z, and constant below."""

    boson_mass = MEASURED_W_MASS
    colours = 2

    @property
    def sampled(self) -> Sampled:
        return self

    def __call__(self, scale: Array) -> Array:
        return 1 / (1 / _ALPHA_2_AT_Z + _BETA / (2 * math.pi) * np.log(np.maximum(scale / Z_MASS, 1)))

    def breaks(self, lowest: float, highest: float) -> Array:
        """Where the running begins."""
        return np.array([Z_MASS] if lowest < Z_MASS < highest else [])


def debye_mass(temperature: float) -> float:
    """The W's mass in the plasma, in GeV: M² = m_W² (1 − T²/T_c²)₊ + 11g²T²/6."""
    from_higgs = MEASURED_W_MASS**2 * max(1 - (temperature / _CROSSOVER) ** 2, 0)
    return math.sqrt(from_higgs + 11 / 6 * 4 * math.pi * _ALPHA_2_AT_Z * temperature**2)
