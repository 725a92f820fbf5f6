"""The decay X → χ of a given width, and the scattering that such a width implies."""

import math

import numpy as np

from ..boltzmann.omissions import Estimate, omission
from ..boltzmann.sector import CONVERSION, DECAY, Reaction
from ..boltzmann.solution import Solution
from ..physics.equilibrium import time_dilation
from ..validity.findings import Advice
from ..validity.kinds import Kind, Remedy, Trait
from .point import Point

NO_SCATTERING = Kind(
    "scattering",
    "the coupling that gives the width also converts by scattering off the plasma, which is left out",
    "a rough rate, or the real one for a t-channel model",
    Trait.CONVERTS,
    Advice("that is a rough estimate, so pass the rate as conversion"),
    Remedy.INPUT,
)


def decay(width: float) -> Reaction:
    """Γ K₁/K₂, for a width in GeV."""
    return Reaction(DECAY, CONVERSION, lambda x: width * time_dilation(x))


@omission(NO_SCATTERING)
def implied_scattering(solution: Solution, point: Point) -> Estimate:
    """Γ = λ² m (1 − m_χ²/m²)²/16π implies a conversion on gauge bosons of the order of λ²α T²/πm."""
    if not (point.width and point.m_chi):
        return None
    m, x, ratio = point.m, solution.x, point.m_chi / point.m
    yukawa_squared = 16 * math.pi * point.width / m / max(1 - ratio**2, 1e-12) ** 2
    gauge = point.theory.particle.binding_factor * float(point.theory.force.alpha(np.array(m)))
    # It grows as T once X is relativistic, and falls as T⁴ below the splitting.
    rate = yukawa_squared * gauge * m / (math.pi * x * (1 + x)) / (1 + ((1 - ratio) * x / 10) ** 2)
    return solution.nodes.adding(CONVERSION, rate)
