"""Solves a point with only the levels and temperatures that can move Ωh².

Few levels are summed at every temperature. Their number is then doubled, only where the bound states matter,
for as long as that matters. Between two doublings the sum approaches its limit as 1/n², and that tail is
added. What it does to Ωh² is measured, and a share of that is taken as the error. The static potential has no
such law, so there the whole change of the last doubling is the error. Its further levels come only with the ℓ
that Ωh² feels.

The paper's physics ends at n = 100. The best goes on doubling while the missing levels would take over 0.5%
of Ωh², and takes each doubling in full from 1%, so that Ωh² stays continuous.
"""

import contextlib
import functools
import math
from dataclasses import replace
from typing import Any, cast

import numpy as np

from ..basics.arguments import DEFAULT_N_MAX, N_MAX_LIMIT, STATIC_REACH
from ..basics.arrays import Array
from ..boltzmann.checks import goes_on
from ..boltzmann.cosmology import COLDEST_END
from ..boltzmann.solution import Solution
from ..lookup.serving import shipped_record
from ..physics.spectra import most_levels
from ..theory.theory import Summation, Theory
from ..validity.categories import Caveat
from ..validity.findings import FAILURES
from .bound_states import BoundStates
from .build import bound_states_of, solved_with, sources_of
from .capture import has_converged, leaves_its_table, marked_by
from .missing_levels import NEGLIGIBLE, effect_of_all_levels, ells_needed, levels_of
from .point import Point
from .sources.abelian import abelian_sums
from .sources.by_width import is_near_improved_table, width_over_table
from .sources.more_levels import LevelRange

_FIRST_LEVELS, _FEWEST_LEVELS = 12, 8
_FEW_ELLS = 8
_ERROR = 6e-4  # of Ωh², which leaves a margin to 1e-3
_ESTIMATE_ERROR, _ROUGH_BOUND = 0.03, 0.14  # the second for a bound that is several times the error
_UNSURE_SHARE = 0.45  # of the tail's effect
_NO_EFFECT = 5e-5  # on Ωh², of the temperatures that are left out
_SHALLOW = 0.01  # the |E|/T of the highest level up to which those above it add about 1e-3
# The power of x with which the levels that are left out could make the cross section grow.
_GROWTH, _STATIC_GROWTH = 1.2, 2.0


def _most_effect(solution: Solution, first: int) -> float:
    """The most that more levels could do to Ωh² from this node on."""
    x, sigma_v = solution.x, solution.captured
    collapsed = np.flatnonzero(marked_by(solution, Caveat.TRUNCATED))
    most: Array = 1.1 * sigma_v
    if collapsed.size:
        anchor = max(int(np.searchsorted(x, x[collapsed[0]] / 4)), solution.nodes.binding.start)
        source = solution.sector.mediator.bound_states
        growth = _STATIC_GROWTH if isinstance(source, BoundStates) and source.theory.static else _GROWTH
        most[anchor:] = np.maximum(most, 2 * sigma_v[anchor] * (x / x[anchor]) ** growth)[anchor:]
    return abs(solution.effect_of_capture(np.where(np.arange(x.size) < first, sigma_v, most)))


def _window(solution: Solution, least_effect: float = _NO_EFFECT) -> tuple[float, float]:
    """The range of x in which more levels can matter: from just before X leaves equilibrium."""
    yields, x = solution.yields, solution.x
    equilibrium = yields.rates.equilibrium[yields.reported]
    apart = np.abs(yields.values[0] - equilibrium) > 1e-3 * equilibrium
    hottest = x[yields.reported][apart.argmax()] / 1.3
    matters, idle = int(np.searchsorted(x, hottest)), solution.nodes.binding.stop - 1
    while x[idle] > 1.5 * x[matters]:
        middle = (matters + idle) // 2
        matters, idle = (middle, idle) if _most_effect(solution, middle) > least_effect else (matters, middle)
    # If they matter to the very end, they do so too in a doubt that goes on from there.
    return float(hottest), float(x[idle]) if idle < x.size - 1 else math.inf


def _with_first_levels(source: BoundStates) -> BoundStates:
    return source._replace(ranges=(LevelRange(Summation(_FIRST_LEVELS), 0.0, math.inf),))


def _with_source(point: Point, solution: Solution, place: int, source: BoundStates) -> Solution:
    """Solved again with other bound states of the species at this place, and as that one sees it."""
    sources = sources_of(solution)
    return solved_with(point, *sources[:place], source, *sources[place + 1 :]).members[place]


def _with_range(point: Point, solution: Solution, place: int, more: LevelRange, goal: float) -> Solution:
    """Solved again with these further levels, and of those only the ℓ that move Ωh² by the `goal`."""
    source, ell_max = sources_of(solution)[place], 0
    assert source
    ranges = source.ranges or (LevelRange(source.theory.summation, 0.0, math.inf),)
    while (needed := ells_needed(solution, source, goal)) > ell_max:
        ell_max = needed
        capped = more._replace(summation=replace(more.summation, ell_max=ell_max))
        solution = _with_source(point, solution, place, source._replace(ranges=(*ranges, capped)))
    return solution


def _by_doubling(point: Point, first: Solution, place: int, error: float | None) -> Solution:
    """From the first levels of the species at this place. An `error` of Ωh² replaces the usual one."""
    source, solution, theory = sources_of(first)[place], first.members[place], point.members[place].theory
    summation = theory.summation
    assert source

    goal = error or min(_ERROR, summation.tolerance or 1) * (2 if summation.tolerance else 1)
    hottest, coldest = _window(solution)
    n_max, top = _FIRST_LEVELS, 16 * _FIRST_LEVELS if summation.tolerance else summation.n_max
    static = theory.static
    # The static potential converges so slowly that all levels are best taken at once, if they cost little.
    are_few = static and levels_of(source)[0] < 5 * _FIRST_LEVELS
    at_once = are_few or (not error and ells_needed(solution, source, goal) <= _FEW_ELLS)
    while n_max < top and goal > _NO_EFFECT:
        n_max = 2 * n_max if 3 * n_max < top and not at_once else top  # all, if that is not many more
        more = LevelRange(Summation(n_max), hottest, coldest)
        before, solution = solution, _with_range(point, solution, place, more, goal)
        source = cast(BoundStates, sources_of(solution)[place])
        if n_max == summation.n_max:
            return solution
        if static:
            unsure = solution.omega_h2 / before.omega_h2 - 1
        else:
            without_tail, _ = solution.nodes.at_every_node(source._replace(with_tail=False))
            unsure = _UNSURE_SHARE * solution.effect_of_capture(without_tail)
        collapsed = np.flatnonzero(marked_by(solution, Caveat.TRUNCATED) & (solution.x <= coldest))
        unseen = _most_effect(solution, int(collapsed[0])) if collapsed.size else 0.0
        if abs(unsure) + unseen < goal:
            return solution
    source = source._replace(ranges=(*source.ranges, LevelRange(summation, hottest, coldest)))
    return _with_source(point, solution, place, source)


def _reach(theory: Theory) -> int:
    """The highest n that a default call goes to. Without a network, levels in closed form cost little."""
    return STATIC_REACH if theory.static or theory.particle.has_transitions else N_MAX_LIMIT


def _beyond_the_paper(point: Point, solution: Solution, place: int, error: float | None) -> Solution:
    """From n = 100 on. A table that Ωh² leaves gives way to a computation first."""
    source, solution = sources_of(solution)[place], solution.members[place]
    if not source or source.theory.summation.tolerance:
        return solution
    if not source.ranges and leaves_its_table(solution, source):
        computed = _with_first_levels(source._replace(reads_tables=False))
        solution = _by_doubling(point, _with_source(point, solution, place, computed), place, error)
    negligible = error or NEGLIGIBLE
    while (source := sources_of(solution)[place]) and 2 * source.highest_n <= _reach(source.theory):
        missing = 0.0 if has_converged(source) else abs(effect_of_all_levels(solution, source, negligible))
        if (share := min(missing / negligible - 1, 1.0)) <= 0:
            break
        hottest, coldest = _window(solution, _ERROR)
        hottest = max(hottest, min(_SHALLOW / levels_of(source)[1], coldest / 10))
        doubled = LevelRange(Summation(2 * source.highest_n), hottest, coldest, share)
        solution = _with_range(point, solution, place, doubled, error or _ERROR)
        if share < 1:
            break
    return solution


def _must_compute(point: Point) -> bool:
    if point.tables or not point.bound_states:
        return False
    theory, m = point.theory, point.m
    return not (
        shipped_record(theory.parts[0], m) or width_over_table(theory, m) or abelian_sums(theory.parts[0], m)
    )


def _may_leave_static_table(point: Point) -> bool:
    """Whether a table has the first levels of the static potential, and the dear ones above may be summed."""
    if not (point.bound_states and point.sums_all_levels and point.theory.static) or _must_compute(point):
        return False
    return most_levels(point.theory.force, point.m) > DEFAULT_N_MAX


def _doubles(point: Point) -> bool:
    """Whether there are enough computed levels for that to save anything."""
    if not (point.chooses_levels and (source := bound_states_of(point))):
        return False
    has_other_widths = point.yukawa and (point.theory.particle.spin or point.theory.static)
    if not _must_compute(point) and (
        not has_other_widths or is_near_improved_table(point.theory, point.m, source.widths)
    ):
        return False
    return most_levels(point.theory.force, point.m) > 2 * _FIRST_LEVELS


def _with_few_levels(point: Point, judged: bool, **options: Any) -> Solution:
    """With the first levels of each species that `_doubles`. The options are fields of `BoundStates`."""
    sources = []
    for each in point.members:
        source = bound_states_of(each, judged or each.sums_all_levels)
        source = source and source._replace(compares_schemes=judged)
        doubled = source and _doubles(each) and _with_first_levels(source._replace(judged=True, **options))
        sources.append(doubled or source)
    return solved_with(point, *sources)


def _with_enough_levels(point: Point, solution: Solution, error: float | None) -> Solution:
    """The levels of several species are doubled in turn."""
    for place, (each, source) in enumerate(zip(point.members, sources_of(solution), strict=True)):
        if source and source.ranges:
            solution = _by_doubling(point, solution, place, error)
        if each.sums_all_levels:
            solution = _beyond_the_paper(point, solution, place, error)
    return solution.members[0]


def solved(point: Point, judged: bool = True, error: float | None = None, **options: Any) -> Solution:
    """One evolution, which if the point `chooses_end` goes on to 100 eV unless annihilation has stopped."""
    if point.asymmetry and _doubles(point):  # Ωh² may not feel the levels then, but the antiparticles do
        symmetric = solved(replace(point, asymmetry=0.0), judged, error, **options)
        return solved_with(point.in_cosmology(symmetric.nodes.cosmology), *sources_of(symmetric))
    first = _with_few_levels(point, judged, **options)
    usual = functools.cache(lambda: _with_enough_levels(point, first, error))
    if point.chooses_end and (goes_on(first) or goes_on(usual())):
        longer = point.in_cosmology(replace(point.cosmology, final_temperature=COLDEST_END))
        with contextlib.suppress(*FAILURES):  # a user's rate may not reach so far, which leaves a doubt
            return _with_enough_levels(longer, _with_few_levels(longer, judged, **options), error)
    return usual()


def omega(point: Point) -> float:
    """Ωh² of one evolution, without its doubts."""
    return solved(point, judged=False).omega_h2


def upper_estimate(point: Point, far_apart: bool) -> float | None:
    """Ωh² with few levels, which is too high; None if `omega` itself is about as quick.

    Masses that lie `far_apart` could share no curves, so they are computed as they are.
    """
    levels = min(point.theory.summation.n_max, most_levels(point.theory.force, point.m))
    if point.yukawa or point.others or levels <= _FIRST_LEVELS:
        return None
    if _may_leave_static_table(point):
        return solved_with(point, bound_states_of(point, judged=False)).omega_h2
    if not _must_compute(point):
        return None
    few = replace(point.theory, summation=Summation(_FEWEST_LEVELS if far_apart else _FIRST_LEVELS))
    source = BoundStates(few, point.m, judged=False, at_own_mass=far_apart)
    return solved_with(replace(point, theory=few), source).omega_h2


def close_estimate(point: Point, far_apart: bool) -> float | None:
    """Ωh² to a few per cent, from the first doublings; None if there are none to spare."""
    if point.yukawa or point.others:
        return None
    if _may_leave_static_table(point):
        return solved(point, judged=False, error=_ROUGH_BOUND).omega_h2
    if not _doubles(point):
        return None
    return solved(point, error=_ESTIMATE_ERROR, compares_schemes=False, at_own_mass=far_apart).omega_h2


def omega_with_all_levels(point: Point, solution: Solution) -> float:
    """Ωh² with as many levels as matter, and the estimate of those beyond reach, from its solution."""
    if not all(each.sums_all_levels and not each.theory.summation.tolerance for each in point.members):
        members = []
        for each in point.members:
            summation = replace(each.theory.summation, n_max=DEFAULT_N_MAX, tolerance=None)
            theory = replace(each.theory, summation=summation)
            members.append(replace(each, theory=theory, chooses_levels=True, sums_all_levels=True))
        solution = solved(point.with_members(members))
    unconverged = (
        (member, source)
        for member, source in zip(solution.members, sources_of(solution), strict=True)
        if source and not has_converged(source)
    )
    return solution.omega_h2 * math.prod(1 + effect_of_all_levels(*each) for each in unconverged)
