"""Solves a point with only the levels and temperatures that can move Ωh².

Few levels are summed at every temperature. Their number is then doubled, only where the bound states matter,
for as long as that matters. Between two doublings the sum approaches its limit as 1/n², and that tail is
added. What it does to Ωh² is measured, and a share of that is taken as the error. The static potential has no
such law, so there the whole change of the last doubling is the error.
"""

import math
from dataclasses import replace

import numpy as np

from ..arrays import Array
from ..boltzmann.solution import Solution
from ..lookup.serving import shipped_record
from ..physics.spectra import most_levels
from ..theory.theory import Summation
from ..validity.categories import Caveat
from .bound_states import BoundStates, LevelRange, width_over_table
from .build import bound_states_of, solved_with, sources_of
from .capture import marked_by
from .point import Point

_FIRST_LEVELS, _FEWEST_LEVELS = 12, 8
_ERROR = 6e-4  # of Ωh², which leaves a margin to 1e-3
_ESTIMATE_ERROR = 0.03
_UNSURE_SHARE = 0.45  # of the tail's effect
_NO_EFFECT = 5e-5  # on Ωh², of the temperatures that are left out
_GROWTH = 1.2  # the power of x with which the levels that are left out could make the cross section grow


def _most_effect(solution: Solution, first: int) -> float:
    """The most that more levels could do to Ωh² from this node on."""
    x, sigma_v = solution.x, solution.captured
    collapsed = np.flatnonzero(marked_by(solution, Caveat.TRUNCATED))
    most: Array = 1.1 * sigma_v
    if collapsed.size:
        anchor = max(int(np.searchsorted(x, x[collapsed[0]] / 4)), solution.nodes.binding.start)
        most[anchor:] = np.maximum(most, 2 * sigma_v[anchor] * (x / x[anchor]) ** _GROWTH)[anchor:]
    return abs(solution.effect_of_capture(np.where(np.arange(x.size) < first, sigma_v, most)))


def _window(solution: Solution) -> tuple[float, float]:
    """The range of x in which more levels can matter: from just before X leaves equilibrium."""
    yields, x = solution.yields, solution.x
    equilibrium = yields.rates.equilibrium[yields.reported]
    apart = np.abs(yields.values[0] - equilibrium) > 1e-3 * equilibrium
    hottest = x[yields.reported][apart.argmax()] / 1.3
    matters, idle = int(np.searchsorted(x, hottest)), solution.nodes.binding.stop - 1
    while x[idle] > 1.5 * x[matters]:
        middle = (matters + idle) // 2
        matters, idle = (middle, idle) if _most_effect(solution, middle) > _NO_EFFECT else (matters, middle)
    return float(hottest), float(x[idle])


def _with_first_levels(source: BoundStates) -> BoundStates:
    return source._replace(ranges=(LevelRange(Summation(_FIRST_LEVELS), 0.0, math.inf),), known_sums={})


def _by_doubling(point: Point, first: Solution, place: int = 0, error: float | None = None) -> Solution:
    """From the first levels of the species at this place. An `error` of Ωh² replaces the usual one."""
    sources, theory = sources_of(first), point.members[place].theory
    source, solution, summation = sources[place], first.members[place], theory.summation
    assert source

    def solved_by(source: BoundStates) -> Solution:
        return solved_with(point, *sources[:place], source, *sources[place + 1 :]).members[place]

    goal = error or min(_ERROR, summation.tolerance or 1) * (2 if summation.tolerance else 1)
    hottest, coldest = _window(solution)
    n_max, top = _FIRST_LEVELS, 16 * _FIRST_LEVELS if summation.tolerance else summation.n_max
    static = theory.static
    few_are_bound = static and most_levels(theory.force, source.m) < 5 * _FIRST_LEVELS
    while n_max < top and goal > _NO_EFFECT:
        n_max = 2 * n_max if 3 * n_max < top and not few_are_bound else top  # all, if that is not many more
        source = source._replace(ranges=(*source.ranges, LevelRange(Summation(n_max), hottest, coldest)))
        before, solution = solution, solved_by(source)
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
    return solved_by(source)


def _must_compute(point: Point) -> bool:
    if point.tables or not point.bound_states:
        return False
    return not (shipped_record(point.theory.parts[0], point.m) or width_over_table(point.theory, point.m))


def _doubles(point: Point) -> bool:
    """Whether there are enough computed levels for that to save anything."""
    if not (point.chooses_levels and (source := bound_states_of(point))):
        return False
    has_other_widths = point.yukawa and (point.theory.particle.spin or point.theory.static)
    if not _must_compute(point) and (not has_other_widths or source.is_near_improved_table):
        return False
    return most_levels(point.theory.force, point.m) > 2 * _FIRST_LEVELS


def solved(point: Point, judged: bool = True) -> Solution:
    """One evolution. The levels of several species are doubled in turn."""
    doubled = [place for place, each in enumerate(point.members) if _doubles(each)]
    if doubled and point.asymmetry:  # Ωh² may not feel the levels then, but the antiparticles do
        return solved_with(point, *sources_of(solved(replace(point, asymmetry=0.0))))
    sources = [bound_states_of(each, judged or place in doubled) for place, each in enumerate(point.members)]
    first = [_with_first_levels(each) if each and i in doubled else each for i, each in enumerate(sources)]
    solution = solved_with(point, *first)
    for place in doubled:
        solution = _by_doubling(point, solution, place)
    return solution.members[0]


def omega(point: Point) -> float:
    """Ωh² of one evolution, without its doubts."""
    return solved(point, judged=False).omega_h2


def upper_estimate(point: Point, far_apart: bool) -> float | None:
    """Ωh² with few levels, which is too high; None if `omega` itself is about as quick.

    Masses that lie `far_apart` could share no curves, so they are computed as they are.
    """
    levels = min(point.theory.summation.n_max, most_levels(point.theory.force, point.m))
    if point.yukawa or point.others or levels <= _FIRST_LEVELS or not _must_compute(point):
        return None
    few = replace(point.theory, summation=Summation(_FEWEST_LEVELS if far_apart else _FIRST_LEVELS))
    source = BoundStates(few, point.m, judged=False, at_own_mass=far_apart)
    return solved_with(replace(point, theory=few), source).omega_h2


def close_estimate(point: Point, far_apart: bool) -> float | None:
    """Ωh² to a few per cent, from the first doublings; None if there are none to spare."""
    if point.yukawa or point.others or not _doubles(point):
        return None
    source = BoundStates(point.theory, point.m, point.tables, compares_schemes=False, at_own_mass=far_apart)
    return _by_doubling(point, solved_with(point, _with_first_levels(source)), error=_ESTIMATE_ERROR).omega_h2
