"""The doubts of the corrections that a theory lacks. One with no estimate of its own gets the general one."""

import math
from dataclasses import replace

import numpy as np

from ..basics.interpolation import LogGrid
from ..boltzmann.omissions import SMALLEST_DOUBT, Estimate, Omission, omission
from ..boltzmann.sector import ANNIHILATION, CAPTURE
from ..boltzmann.solution import Solution
from ..theory.correction import Correction
from ..theory.inclusions import CORRECTIONS
from ..theory.next_order import NEXT_ORDER
from ..theory.other_bosons import OTHER_BOSONS
from ..theory.triplets import TRIPLET_DECAYS, triplet_width_ratios
from ..validity.kinds import Trait, kind_of
from .annihilation import annihilation_at, enhanced, known_tree_level
from .bound_states import capture_ratio
from .capture_gain import capture_gain
from .point import Point


def _with_few_levels(solution: Solution, point: Point, correction: Correction) -> Estimate:
    """The annihilation is computed with it, and so are a few levels."""
    if not (fuller := point.theory.omitted.get(correction)):
        return None
    rates = {ANNIHILATION: annihilation_at(replace(point, theory=fuller), solution.x)}
    if solution.captured.any():
        rates[CAPTURE] = solution.captured * capture_ratio(solution, point.theory, fuller)
    return solution.nodes.replacing(rates)


def _with_other_widths(solution: Solution, point: Point, correction: Correction) -> Estimate:
    """Bound states follow their width as far as they are in ionisation equilibrium, where the s states give
    ⟨σv⟩ = ζ(3) √π α_b³ x^{3/2} e^{α_b² x/4} times the singlet's σv at tree level.
    """
    if not (fuller := point.theory.omitted.get(correction)):
        return None
    if len(fuller.particle.multiplet.bound) > 1:  # the adjoint binds too
        return _with_few_levels(solution, point, correction)
    own, by_channel = (known_tree_level(each, point.m, point.hard_scale) for each in (point.theory, fuller))
    x, singlet = solution.x, point.theory.particle.binding_factor
    rates = {ANNIHILATION: enhanced(point, by_channel, x)}
    binds, wider = solution.captured.any(), by_channel[singlet] / own[singlet]
    if binds and abs(wider - 1) > SMALLEST_DOUBT:
        binding = x * (singlet * float(point.theory.force.alpha(np.array(point.m / 10)))) ** 2
        ceiling = (
            1.2 * math.sqrt(math.pi) * binding**1.5 * np.exp(np.minimum(binding / 4, 100)) * own[singlet]
        )
        decaying = 1 - np.minimum(solution.captured / ceiling, 1)
        rates[CAPTURE] = solution.captured * wider / (1 + (wider - 1) * decaying)
    return solution.nodes.replacing(rates)


_other_bosons = omission(
    kind_of(OTHER_BOSONS, "its annihilation, and the width of its bound states", Trait.CHARGED)
)(_with_other_widths)


@omission(
    kind_of(NEXT_ORDER, "its annihilation; a scalar's capture for colour triplets, and else few levels")
)
def next_order(solution: Solution, point: Point) -> Estimate:
    """Under a U(1), only the annihilation and the widths change."""
    if not (fuller := point.theory.omitted.get(NEXT_ORDER)):
        return None
    if not NEXT_ORDER.changes_force(fuller):
        return _with_other_widths(solution, point, NEXT_ORDER)
    rates = {ANNIHILATION: annihilation_at(replace(point, theory=fuller), solution.x)}
    if solution.captured.any():
        rates[CAPTURE] = solution.captured * capture_gain(solution, point, NEXT_ORDER)
    return solution.nodes.replacing(rates)


@omission(kind_of(TRIPLET_DECAYS, "their share, with few levels", Trait.FERMION | Trait.BINDS))
def _spin_triplets(solution: Solution, point: Point) -> Estimate:
    """Their share is found with few levels, and with a rounded width that many points have in common."""
    theory, m = point.theory, point.m
    if not theory.particle.lacks_triplet_decays or not solution.captured.any():
        return None
    ratio = float(triplet_width_ratios(theory.particle, float(theory.force.hard(np.array(m))), m).sum())
    own = theory.parts[0].particle.triplet_decay_ratio
    if ratio < SMALLEST_DOUBT * own or not ratio or theory.annihilates_through_z:
        return None
    plain = theory.parts[0]
    rounded = own + LogGrid(4, base=2).nearest(ratio)
    decaying = replace(plain, particle=replace(plain.particle, triplet_decay_ratio=rounded))
    rates = {CAPTURE: solution.captured * capture_ratio(solution, plain, decaying)}
    if not own:
        rates[ANNIHILATION] = annihilation_at(replace(point, theory=decaying), solution.x)
    return solution.nodes.replacing(rates)


_GENERAL = {
    each: omission(kind_of(each, "the annihilation and a few levels with it"))(_with_few_levels)
    for each in CORRECTIONS
    if each.annihilation and each not in (OTHER_BOSONS, NEXT_ORDER)
}


def decay_omissions(point: Point) -> list[Omission]:
    """The omissions of the corrections to annihilation and decays."""
    general = (omitted(point, correction) for correction, omitted in _GENERAL.items())
    return [_other_bosons(point, OTHER_BOSONS), _spin_triplets(point), *general]
