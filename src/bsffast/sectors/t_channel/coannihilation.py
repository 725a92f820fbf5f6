"""χX → f with a boson, whose crossings also convert X into χ and give its many-body decays."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

from ...theory.standard_model import (
    FERMIONS,
    HIGGS_MASS,
    HIGGS_VEV,
    POSITRON_CHARGE,
    W_MASS,
    WEAK_COUPLING,
    Z_MASS,
    Fermion,
)
from .mediator import Mediator


class Emission(NamedTuple):
    """χX → `fermion` + `boson`, of this `mass` in GeV.

    Attributes:
        factor: The couplings and colours that `amplitude` lacks, apart from λ².
        symbols: The values of the couplings that `amplitude` does have.
    """

    mediator: Mediator
    boson: str
    mass: float
    fermion: Fermion
    amplitude: str
    factor: float
    symbols: dict[str, float]

    @property
    def by_mediator(self) -> bool:
        """Whether X emits the boson too, so that there is a propagator 1/T beside the fermion's 1/S."""
        return self.amplitude == "with_neutral_boson"

    def numerator(self, S: Any, T: Any, mass: Any = None) -> Any:
        """|M|²/λ² times the squared denominators, with S = (p_χ + p_X)² − m_f² and T = (p_X − k)² − m²."""
        mass = self.mass if mass is None else mass
        kinematics = {
            "S": S,
            "T": T,
            "m4": mass,
            "overV": 1 / mass if self.mass else 0.0,
            "mo": self.fermion.mass,
        }
        return self.factor * self.mediator.squared(self.amplitude, **self.symbols, **kinematics)


def with_w(mediator: Mediator) -> Emission:
    """The W, which turns f into its doublet partner."""
    f = mediator.fermion
    return Emission(
        mediator, "W", W_MASS, FERMIONS[f.partner], "with_w", f.colours * WEAK_COUPLING**2 / 2, {}
    )


def emissions(mediator: Mediator, alpha_s: float) -> Iterator[Emission]:
    """The emission of each boson that f or X couples to."""
    f = mediator.fermion

    def neutral(name: str, mass: float, colour: float, right: float, axial: float = 0.0) -> Emission:
        return Emission(mediator, name, mass, f, "with_neutral_boson", colour, {"gR": right, "gA": axial})

    if f.colours == 3:
        yield neutral("g", 0.0, 4.0, math.sqrt(4 * math.pi * alpha_s))
    yield neutral("γ", 0.0, f.colours, f.charge * POSITRON_CHARGE)
    yield neutral("Z", Z_MASS, f.colours, f.z_right, f.z_left - f.z_right)
    yield with_w(mediator)
    yield Emission(mediator, "h", HIGGS_MASS, f, "with_higgs", f.colours * (f.mass / HIGGS_VEV) ** 2, {})
