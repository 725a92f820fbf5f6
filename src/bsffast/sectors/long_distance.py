"""What a massless force does at long distances: it runs there, and a plasma acts on it."""

import functools
from dataclasses import replace

import numpy as np

from ..boltzmann.omissions import Estimate, omission
from ..boltzmann.sector import ANNIHILATION, CAPTURE
from ..boltzmann.solution import Solution
from ..theory.static_potential import STATIC_POTENTIAL
from ..theory.theory import Theory
from ..validity.kinds import ROUGH_ESTIMATE, Kind, Trait, kind_of
from .annihilation import annihilation_at
from .bound_states import capture_ratio
from .capture_gain import capture_gain
from .point import Point


@functools.lru_cache(maxsize=64)
def _estimated(theory: Theory) -> Theory:
    return theory.including(STATIC_POTENTIAL.name).varied(estimated_sommerfeld=True)


@omission(
    kind_of(
        STATIC_POTENTIAL,
        "the tables of a scalar for colour triplets, and else few levels",
        Trait.RUNS | Trait.MASSLESS,
    )
)
def static_potential(solution: Solution, point: Point) -> Estimate:
    """The Sommerfeld factors are taken in closed form, so that a point from a table needs no kernel."""
    if STATIC_POTENTIAL not in (theory := point.theory).omitted:
        return None
    rates = {ANNIHILATION: annihilation_at(replace(point, theory=_estimated(theory)), solution.x)}
    if solution.captured.any():
        rates[CAPTURE] = solution.captured * capture_gain(solution, point, STATIC_POTENTIAL)
    return solution.nodes.replacing(rates)


@omission(
    Kind(
        "collisions",
        "collisions with the light fermions also capture pairs and change their levels, which is left out",
        "a rough rate, with few levels",
        Trait.U1 | Trait.DARK | Trait.MASSLESS | Trait.BINDS,
        ROUGH_ESTIMATE,
    )
)
def collisions(solution: Solution, point: Point) -> Estimate:
    """A dark U(1) whose light fermions are in the plasma."""
    theory = point.theory
    flavours = theory.particle.flavours
    if (
        not (theory.particle.multiplet.is_abelian and flavours and solution.captured.any())
        or theory.boson_mass
    ):
        return None
    alpha = float(theory.force.alpha(np.array(point.m / 100)))
    colliding = theory.varied(collisions=round(alpha * flavours, 3))
    return solution.effect_of_capture(solution.captured * capture_ratio(solution, theory, colliding))
