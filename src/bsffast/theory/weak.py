"""The Standard Model's SU(2), in the approximation that keeps its symmetry but gives its bosons a mass."""

import math
from dataclasses import dataclass

import numpy as np

from ..basics.arrays import Array
from .constants import ALPHA_Y_AT_Z
from .couplings import Coupling, Sampled
from .standard_model import Z_MASS

# The measured values. Those of standard_model.py follow from G_F at tree level.
MEASURED_W_MASS, _SIN2_AT_Z, _ALPHA_2_AT_Z = 80.377, 0.2312, 0.0338
# Twelve doublets of Weyl fermions count as six Dirac ones, and the Higgs doublet as a quarter.
WEAK_FLAVOURS = 6.25
_BETA = 19 / 6
# The share of W±, Z and γ in the emission, and their masses in GeV.
WEAK_BOSONS = ((2 / 3, MEASURED_W_MASS), ((1 - _SIN2_AT_Z) / 3, Z_MASS), (_SIN2_AT_Z / 3, 0.0))
# The boson of hypercharge is made of γ and Z in these shares. Its coupling runs with b = 41/6.
HYPERCHARGE_BOSONS = ((1 - _SIN2_AT_Z, 0.0), (_SIN2_AT_Z, Z_MASS))
_HYPERCHARGE_BETA = 41 / 6
_HYPERCHARGE_FLAVOURS = 41 / 8  # ΣY² over the Dirac fermions, with the Higgs doublet as 1/8
_CHARGED_SPLITTING = 0.166  # GeV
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


def widest_splitting(members: int, hypercharge: float) -> float:
    """In GeV. A member of charge Q lies 166 MeV × (Q² + 2YQ/c_W) above the neutral one."""
    charge = (members - 1) / 2 + abs(hypercharge)
    return _CHARGED_SPLITTING * charge * (charge + 2 * abs(hypercharge) / math.sqrt(1 - _SIN2_AT_Z))


def hypercharge_weights(members: int, spin: float, hypercharge: float, alpha_2: float, scale: float) -> Array:
    """What hypercharge adds to σv in units of πα₂²/m², as [power of α₂, total spin, singlet or triplet].

    Scalars gain 2Y⁴α_Y²/n by BB, and Y²(n² − 1) α₂α_Y/n by WB. Fermions of total spin 0 gain half of that,
    and those of spin 1 (41/8) Y²α_Y²/n through a virtual B. α_Y is taken at the `scale` in GeV.
    """
    alpha_y = 1 / (1 / ALPHA_Y_AT_Z - _HYPERCHARGE_BETA / (2 * math.pi) * math.log(max(scale / Z_MASS, 1)))
    ratio = hypercharge**2 * alpha_y / alpha_2
    added = np.zeros((2, 1 + bool(spin), 2))
    added[:, 0] = np.diag([2 * ratio**2, (members**2 - 1) * ratio]) / (1 + bool(spin))
    added[0, 1:, 0] = _HYPERCHARGE_FLAVOURS * ratio * alpha_y / alpha_2
    return added / members
