"""The annihilation of X X̄, and the final states that it may lack."""

import math
from dataclasses import replace
from functools import lru_cache, partial

import numpy as np

from ..basics.arrays import Array
from ..boltzmann.omissions import SMALLEST_DOUBT, Change, omission
from ..boltzmann.sector import ANNIHILATION, CAPTURE, SIGMA_XX, Reaction
from ..boltzmann.solution import Solution, Totals
from ..compute.judgement import NO_FLAVOURS, SAY_FLAVOURS
from ..physics.annihilation import tree_level
from ..theory.inclusions import OTHER_BOSONS, STATIC_POTENTIAL, TRIPLET_DECAYS, how_to_include
from ..theory.static_potential import flavours_from_slope
from ..theory.theory import Theory
from .bound_states import capture_ratio
from .dark_radiation import effect_of_light_flavours
from .point import Point
from .sommerfeld import sommerfeld_factors
from .users_rates import users_reaction

_tree_level = lru_cache(maxsize=16)(tree_level)  # which a point's doubts ask for again
_ADDED_PROCESSES = {TRIPLET_DECAYS: "X X̄ → products of spin 1", OTHER_BOSONS: "X X̄ → with a photon or Z"}


def _users(point: Point) -> Reaction:
    assert point.annihilation is not None
    own = users_reaction(SIGMA_XX._replace(name="annihilation"), point.annihilation, point.m, point.m_chi)
    return own._replace(name=ANNIHILATION, term=SIGMA_XX, branches=own.by_process)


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
    return enhanced(point, _tree_level(point.theory, point.m, point.hard_scale), x)


def _branches(point: Point, x: Array) -> dict[str, Array]:
    """The paper's processes, and those that each name of `include` adds."""
    theory = point.theory.without_inclusions.including(STATIC_POTENTIAL if point.theory.static else None)
    found = {ANNIHILATION: annihilation_at(replace(point, theory=theory), x)}
    for name, process in _ADDED_PROCESSES.items():
        if name in theory.omitted and name not in point.theory.omitted:
            theory = theory.omitted[name]
            found[process] = annihilation_at(replace(point, theory=theory), x) - sum(found.values())
    return found


def annihilation(point: Point) -> Reaction:
    """By the gauge forces alone, unless the user gives it."""
    if point.annihilation is not None:
        return _users(point)
    return Reaction(ANNIHILATION, SIGMA_XX, partial(annihilation_at, point), partial(_branches, point))


@omission(OTHER_BOSONS)
def other_bosons(solution: Solution, point: Point) -> Change | None:
    """Bound states follow their width as far as they are in ionisation equilibrium, where the s states give

    ⟨σv⟩ = ζ(3) √π α_b³ x^{3/2} e^{α_b² x/4} times the singlet's σv at tree level.
    """
    if not (fuller := point.theory.omitted.get(OTHER_BOSONS)):
        return None
    own, by_channel = (_tree_level(each, point.m, point.hard_scale) for each in (point.theory, fuller))
    x, singlet = solution.x, point.theory.particle.binding_factor
    rates = {ANNIHILATION: enhanced(point, by_channel, x)}
    binds, wider = solution.captured.any(), by_channel[singlet] / own[singlet]
    if binds and len(fuller.particle.multiplet.bound) > 1:  # the adjoint binds too
        rates[CAPTURE] = solution.captured * capture_ratio(solution, point.theory, fuller)
    elif binds and wider > 1 + SMALLEST_DOUBT:
        binding = x * (singlet * float(point.theory.force.alpha(np.array(point.m / 10)))) ** 2
        ceiling = (
            1.2 * math.sqrt(math.pi) * binding**1.5 * np.exp(np.minimum(binding / 4, 100)) * own[singlet]
        )
        decaying = 1 - np.minimum(solution.captured / ceiling, 1)
        rates[CAPTURE] = solution.captured * wider / (1 + (wider - 1) * decaying)
    cause = "the pair also annihilates into the photon and the Z, which the paper and its models leave out"
    return Change(cause, how_to_include(OTHER_BOSONS), solution.nodes.replacing(rates))


def _with_other_products(solution: Solution, point: Point, theory: Theory) -> Totals:
    """While ionisation is fast, bound states follow the annihilation."""
    other = annihilation_at(replace(point, theory=theory), solution.x)
    follows = theory.particle.multiplet.is_abelian or theory.particle.decays_into_flavours
    captured = (
        solution.captured * ((other + 1e-300) / (solution.nodes.rates[ANNIHILATION] + 1e-300)) ** follows
    )
    return solution.nodes.replacing({ANNIHILATION: other, CAPTURE: captured})


@omission("closed_channel")
def closed_channel(solution: Solution, point: Point) -> Change | None:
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
        cause, advice, _with_other_products(solution, point, theory.without_closed_products(point.m))
    )


@omission("flavours")
def missing_flavours(solution: Solution, point: Point) -> Change | None:
    """How fast the function runs tells how many flavours it may stand for. We take at least one."""
    theory, m = point.theory, point.m
    if not theory.lacks_flavours(m):
        return None
    flavours = max(round(flavours_from_slope(theory.coupling, theory.particle.colours, m) or 0), 1)
    theory = replace(theory, particle=replace(theory.particle, flavours=flavours))
    cause = f"{NO_FLAVOURS}, where its running suggests {flavours}"
    as_products = solution.effect_of(_with_other_products(solution, point, theory))
    as_radiation = effect_of_light_flavours(solution, point, flavours)
    return Change(cause, SAY_FLAVOURS, (1 + as_products) * (1 + as_radiation) - 1)
