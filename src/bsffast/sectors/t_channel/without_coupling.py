"""What the name of a t-channel model lacks without its Yukawa coupling."""

import math
from dataclasses import replace

import numpy as np

from ...boltzmann.omissions import Change, Estimate, omission
from ...boltzmann.sector import ANNIHILATION, CONVERSION, SIGMA_CHI_CHI, SIGMA_CHI_X, SIGMA_XX
from ...boltzmann.solution import Solution
from ...validity.findings import Advice
from ...validity.kinds import Kind, Remedy, Trait
from ..conversion import NO_SCATTERING
from ..point import Point
from .decays import width

_LARGEST_YUKAWA = 3.0  # that a width is taken to imply


def _supposed_yukawa(point: Point) -> float:
    """A width implies a coupling. Without one, we suppose λ = 1."""
    if not point.width:
        return 1.0
    return min(math.sqrt(point.width / max(width(point.mediator), 1e-200)), _LARGEST_YUKAWA)


def _advice(point: Point) -> Advice:
    return Advice("give yukawa in place of width" if point.width else "give yukawa")


@omission(
    Kind(
        "yukawa",
        "a t-channel model lacks all annihilation through its Yukawa coupling",
        "its processes at λ = 1, or at the λ that the width implies",
        Trait.NO_YUKAWA,
        Advice("give yukawa"),
        remedy=Remedy.INPUT,
    )
)
def missing_annihilation(solution: Solution, point: Point) -> Estimate:
    """All that the coupling adds to X X̄, χX and χχ."""
    yukawa, x, nodes = _supposed_yukawa(point), solution.x, solution.nodes
    own = replace(point.rates_at_coupling(yukawa), only_with_yukawa=True)
    gauge = replace(own, yukawa=1e-30)
    pair = np.maximum(nodes.rates[ANNIHILATION] + own.total(SIGMA_XX, x) - gauge.total(SIGMA_XX, x), 0)
    with_partner = {term: own.total(term, x) for term in (SIGMA_CHI_X, SIGMA_CHI_CHI)}
    cause = (
        "the model has its gauge force alone, and lacks all annihilation through its Yukawa coupling; "
        f"suppose that this is {yukawa:.2g}"
    )
    return Change(nodes.replacing({ANNIHILATION: pair}) | with_partner, cause, _advice(point))


@omission(NO_SCATTERING)
def missing_scattering(solution: Solution, point: Point) -> Estimate:
    """The conversion that comes with the width."""
    if not point.width or (own := point.rates_at_coupling(_supposed_yukawa(point))).decays_fast:
        return None
    return Change(solution.nodes.adding(CONVERSION, own.conversion(solution.x)), advice=_advice(point))
