"""The annihilation of X X̄, and the final states that it may lack."""

from dataclasses import replace
from functools import lru_cache, partial

import numpy as np

from ..basics.arrays import Array
from ..boltzmann.omissions import Change, Estimate, omission
from ..boltzmann.sector import ANNIHILATION, CAPTURE, SIGMA_XX, Reaction
from ..boltzmann.solution import Solution, Totals
from ..compute.judgement import NO_FLAVOURS, SAY_FLAVOURS
from ..physics.annihilation import tree_level
from ..theory.flavours import flavours_from_slope
from ..theory.next_order import NEXT_ORDER
from ..theory.other_bosons import OTHER_BOSONS
from ..theory.static_potential import STATIC_POTENTIAL
from ..theory.theory import Theory
from ..theory.triplets import TRIPLET_DECAYS
from ..validity.findings import Advice
from ..validity.kinds import Kind, Remedy, Trait
from .dark_radiation import effect_of_light_flavours
from .point import Point
from .sommerfeld import sommerfeld_factors
from .users_rates import users_reaction

known_tree_level = lru_cache(maxsize=16)(tree_level)  # which a point's doubts ask for again
_ADDED_PROCESSES = {TRIPLET_DECAYS: "X X̄ → products of spin 1", OTHER_BOSONS: "X X̄ → with a photon or Z"}


def _users(point: Point) -> Reaction:
    assert point.annihilation is not None
    own = users_reaction(SIGMA_XX._replace(name="annihilation"), point.annihilation, point.m, point.m_chi)
    return own._replace(identity=ANNIHILATION, term=SIGMA_XX, branches=own.by_process)


def enhanced(point: Point, by_channel: dict[float, float], x: Array) -> Array:
    """⟨σv⟩ in GeV⁻² with the Sommerfeld factors, from σv at rest by the λ of each channel."""
    if point.annihilation is not None:
        return _users(point).rate(x)
    if not point.sommerfeld:
        return np.full(x.size, sum(by_channel.values()))
    return list(by_channel.values()) @ sommerfeld_factors(point.theory.force, point.m, tuple(by_channel), x)


def annihilation_at(point: Point, x: Array) -> Array:
    """Our ⟨σv⟩_ann in GeV⁻² at rising x, or the user's."""
    if point.yukawa and point.annihilation is None:
        return point.rates_at_coupling().total(SIGMA_XX, x)
    return enhanced(point, known_tree_level(point.theory, point.m, point.hard_scale), x)


def _branches(point: Point, x: Array) -> dict[str, Array]:
    """The paper's processes, and those that a name of `include` adds, with all their factors."""
    factors = [each.name for each in (STATIC_POTENTIAL, NEXT_ORDER) if each in point.theory.corrections]
    theory = point.theory.without_inclusions.including(factors)
    found = {ANNIHILATION.value: annihilation_at(replace(point, theory=theory), x)}
    for correction in theory.omitted:
        if point.theory.includes(correction) and (correction.particle or correction.annihilation):
            theory = theory.including(correction.name)
            process = _ADDED_PROCESSES.get(correction, f"X X̄ → by {correction.name}")
            found[process] = annihilation_at(replace(point, theory=theory), x) - sum(found.values())
    return found


def annihilation(point: Point) -> Reaction:
    """X X̄ annihilates by the gauge forces alone, unless the user gives its rate."""
    if point.annihilation is not None:
        return _users(point)
    return Reaction(ANNIHILATION, SIGMA_XX, partial(annihilation_at, point), partial(_branches, point))


def _with_other_products(solution: Solution, point: Point, theory: Theory) -> Totals:
    """While ionisation is fast, bound states follow the annihilation."""
    other = annihilation_at(replace(point, theory=theory), solution.x)
    follows = theory.particle.multiplet.is_abelian or theory.particle.decays_into_flavours
    captured = (
        solution.captured * ((other + 1e-300) / (solution.nodes.rates[ANNIHILATION] + 1e-300)) ** follows
    )
    return solution.nodes.replacing({ANNIHILATION: other, CAPTURE: captured})


@omission(
    Kind(
        "closed_channel",
        "the pair is taken to annihilate into a fermion that is heavier than itself",
        "that fermion's phase space",
        Trait.FERMION,
        Advice("give fewer flavours"),
        remedy=Remedy.DEFAULT,
    )
)
def closed_channel(solution: Solution, point: Point) -> Estimate:
    """Each fermion is weighted with its phase space."""
    theory = point.theory
    if point.m >= (heaviest := theory.heaviest_annihilation_product):
        return None
    cause = f"the pair is taken to annihilate into fermions of {heaviest:g} GeV, for which it is too light"
    advice = (
        "give fewer flavours"
        if theory.coupling.is_qcd
        else "use QED-F, or a Model with a smaller triplet_decay_ratio"
    )
    return Change(
        _with_other_products(solution, point, theory.without_closed_products(point.m)), cause, Advice(advice)
    )


@omission(
    Kind(
        "flavours",
        NO_FLAVOURS,
        "as many as its running suggests, as products and as radiation",
        Trait.FUNCTION | Trait.FERMION,
        SAY_FLAVOURS,
        remedy=Remedy.INPUT,
    )
)
def missing_flavours(solution: Solution, point: Point) -> Estimate:
    """How fast the function runs tells how many flavours it may stand for. We take at least one."""
    theory, m = point.theory, point.m
    if not theory.lacks_flavours(m):
        return None
    flavours = max(round(flavours_from_slope(theory.coupling, theory.particle.colours, m) or 0), 1)
    theory = replace(theory, particle=replace(theory.particle, flavours=flavours))
    cause = f"{NO_FLAVOURS}, where its running suggests {flavours}"
    as_products = solution.effect_of(_with_other_products(solution, point, theory))
    as_radiation = effect_of_light_flavours(solution, point, flavours)
    return Change((1 + as_products) * (1 + as_radiation) - 1, cause)
