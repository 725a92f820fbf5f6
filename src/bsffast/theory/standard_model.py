"""The electroweak bosons and the fermions at tree level, with DMSimpt's inputs. Masses are in GeV."""

import math
from typing import NamedTuple

ALPHA_AT_Z, FERMI_CONSTANT = 1 / 127.9, 1.16637e-5
Z_MASS, HIGGS_MASS = 91.1876, 125.0
W_MASS = Z_MASS * math.sqrt(
    0.5 + math.sqrt(0.25 - math.pi * ALPHA_AT_Z / (math.sqrt(2) * FERMI_CONSTANT * Z_MASS**2))
)
Z_WIDTH, W_WIDTH, TOP_WIDTH = 2.4952, 2.085, 1.42
SIN2_WEAK = 1 - (W_MASS / Z_MASS) ** 2
TAN_WEAK = math.sqrt(SIN2_WEAK / (1 - SIN2_WEAK))
POSITRON_CHARGE = math.sqrt(4 * math.pi * ALPHA_AT_Z)
WEAK_COUPLING = POSITRON_CHARGE / math.sqrt(SIN2_WEAK)
HIGGS_VEV = 2 * W_MASS / WEAK_COUPLING


class Fermion(NamedTuple):
    """`isospin` is T₃ of its left-handed part, and `partner` names the other member of that doublet."""

    name: str
    mass: float
    charge: float
    isospin: float
    colours: int
    partner: str

    @property
    def z_right(self) -> float:
        """The coupling of the Z to its right-handed part."""
        return -self.charge * POSITRON_CHARGE * TAN_WEAK

    @property
    def z_left(self) -> float:
        """The coupling of the Z to its left-handed part."""
        return self.z_right + self.isospin * WEAK_COUPLING * Z_MASS / W_MASS


def _doublet(up: tuple[str, float], down: tuple[str, float], colours: int) -> dict[str, Fermion]:
    charge = 2 / 3 if colours == 3 else 0.0
    return {
        up[0]: Fermion(*up, charge, 0.5, colours, down[0]),
        down[0]: Fermion(*down, charge - 1, -0.5, colours, up[0]),
    }


FERMIONS = (
    _doublet(("u", 0.00255), ("d", 0.00504), 3)
    | _doublet(("c", 1.27), ("s", 0.101), 3)
    | _doublet(("t", 172.0), ("b", 4.7), 3)
    | _doublet(("nu_e", 0.0), ("e", 0.000511), 1)
    | _doublet(("nu_mu", 0.0), ("mu", 0.10566), 1)
    | _doublet(("nu_ta", 0.0), ("ta", 1.777), 1)
)
