"""What a massless force does at long distances: it runs there, and a plasma acts on it."""

import functools
import math
from dataclasses import replace

import numpy as np

from ..basics.arrays import Array
from ..basics.interpolation import LogGrid
from ..boltzmann.omissions import Estimate, omission
from ..boltzmann.sector import ANNIHILATION, CAPTURE
from ..boltzmann.solution import Solution
from ..lookup.serving import shipped_source
from ..theory.inclusions import INCLUSIONS
from ..theory.particle import Particle
from ..theory.static_potential import STATIC_POTENTIAL
from ..theory.theory import Theory
from ..validity.kinds import ROUGH_ESTIMATE, Kind, Trait, kind_of
from .annihilation import annihilation_at
from .bound_states import capture_ratio, with_few_levels
from .point import Point
from .sources.computed import SHARED_MASSES

_X_PER_DECADE = 16
_TABULATED_MASSES = LogGrid(12)  # denser, since a table costs nothing


@functools.lru_cache(maxsize=64)
def _nearest_scalars(theory: Theory) -> tuple[Theory, Theory] | None:
    """For a colour triplet: the scalar of the nearest charge that has tables, without and with inclusions."""
    if theory.particle.multiplet != Particle(colours=3).multiplet:
        return None
    thirds = min(round(3 * abs(theory.particle.charge or 0)), 2) * theory.particle.transitions
    scalar = Theory(Particle(colours=3, charge=thirds / 3), theory.coupling)
    return scalar, scalar.including(INCLUSIONS)


@functools.lru_cache(maxsize=64)
def _estimated(theory: Theory) -> Theory:
    return theory.including(STATIC_POTENTIAL.name).varied(estimated_sommerfeld=True)


@functools.lru_cache(maxsize=256)
def _ratio_at_mass(theory: Theory, m: float, decades: int) -> tuple[Array, Array]:
    """ln x, and ln of the capture with that potential over the paper's.

    It comes from the shipped tables of a scalar if there are any, and otherwise from few levels.
    """
    x, scalars = np.logspace(0, decades, _X_PER_DECADE * decades + 1), _nearest_scalars(theory)
    papers, improved = (shipped_source(each, m) for each in scalars) if scalars else (None, None)
    if papers and improved:
        return np.log(x), np.log(improved.at(x)[0] / papers.at(x)[0])
    own, static = (
        with_few_levels(each, m)._replace(at_own_mass=True).at(x)[0]
        for each in (theory, theory.including(STATIC_POTENTIAL.name))
    )
    ratio = np.log(static / own)
    # The deeper levels run out first, and the true ratio does not fall there.
    risen = int((ratio > 0).argmax()) if (ratio > 0).any() else ratio.size
    return np.log(x), np.append(ratio[:risen], np.maximum.accumulate(ratio[risen:]))


def _static_capture_ratio(solution: Solution, point: Point) -> Array:
    """At the nearest of some masses, which the points of a scan share."""
    m = (_TABULATED_MASSES if _nearest_scalars(point.theory) else SHARED_MASSES).nearest(point.m)
    x = solution.x.clip(1.0, solution.x[solution.nodes.binding][-1])
    return np.exp(np.interp(np.log(x), *_ratio_at_mass(point.theory, m, math.ceil(math.log10(x[-1])))))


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
        rates[CAPTURE] = solution.captured * _static_capture_ratio(solution, point)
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
