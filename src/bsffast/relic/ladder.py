"""Computes only the levels and temperatures that can move Ωh².

Few levels are summed at every temperature. Their number is then doubled, only where the bound states matter,
for as long as that matters. Between two rungs the sum approaches its limit as 1/n², and that tail is added.
What it does to Ωh² is measured, and a share of that is taken as the error.
"""

import math

import numpy as np

from ..arrays import Array
from ..physics.spectra import most_levels
from ..theory.theory import Summation, Theory
from ..validity.categories import Caveat
from .bound_states import BoundStates, Rung
from .equations import SolvedScenario, solve_scenario
from .scenario import Scenario

FIRST_RUNG = 12
_ERROR = 6e-4  # of Ωh², which leaves a margin to 1e-3
_UNSURE_SHARE = 0.45  # of the tail's effect
_NO_EFFECT = 5e-5  # on Ωh², of the temperatures that are left out
_GROWTH = 1.2  # the power of x with which the levels that are left out could make the cross section grow


def _effect(solved: SolvedScenario, bound_states: Array) -> float:
    return abs(solved.effect_of(pair=solved.pair_rate(bound_states=bound_states)))


def _hoped_for(solved: SolvedScenario, first: int) -> Array:
    """The most that more levels could make of the cross section from this node on."""
    x, sigma_v = solved.solution.x, solved.bound_states
    collapsed = np.flatnonzero(solved.caveats & int(Caveat.TRUNCATED))
    most = 1.1 * sigma_v
    if collapsed.size:
        anchor = max(int(np.searchsorted(x, x[collapsed[0]] / 4)), solved.binding.start)
        most[anchor:] = np.maximum(most, 2 * sigma_v[anchor] * (x / x[anchor]) ** _GROWTH)[anchor:]
    return np.where(np.arange(x.size) < first, sigma_v, most)


def _window(solved: SolvedScenario) -> tuple[float, float]:
    """The range of x in which more levels can matter: from just before X leaves equilibrium."""
    solution, x = solved.solution, solved.solution.x
    equilibrium = solution.rates.equilibrium[solution.reported]
    apart = np.abs(solution.yields[0] - equilibrium) > 1e-3 * equilibrium
    hottest = x[solution.reported][apart.argmax()] / 1.3
    matters, idle = int(np.searchsorted(x, hottest)), solved.binding.stop - 1
    while x[idle] > 1.5 * x[matters]:
        middle = (matters + idle) // 2
        matters, idle = (
            (middle, idle) if _effect(solved, _hoped_for(solved, middle)) > _NO_EFFECT else (matters, middle)
        )
    return float(hottest), float(x[idle])


def needs_ladder(theory: Theory, m: float) -> bool:
    """Whether there are enough levels for it to save anything."""
    return most_levels(theory.force, m) > 2 * FIRST_RUNG


def next_rung(n_max: int, top: int) -> int:
    """Twice as many levels, or all of them if that is not many more."""
    return 2 * n_max if 3 * n_max < top else top


def solved_by_ladder(
    theory: Theory, scenario: Scenario, source: BoundStates, error: float | None = None
) -> tuple[SolvedScenario, BoundStates]:
    """The solution, and the bound states that give it. A relative `error` of Ωh² replaces the usual one."""
    summation = theory.summation
    goal = error or min(_ERROR, summation.tolerance or 1) * (2 if summation.tolerance else 1)
    source = source._replace(rungs=(Rung(Summation(FIRST_RUNG), 0.0, math.inf),), climbed={})
    solved = solve_scenario(theory, scenario, source.at)
    hottest, coldest = _window(solved)
    n_max, top = FIRST_RUNG, 16 * FIRST_RUNG if summation.tolerance else summation.n_max
    while n_max < top and goal > _NO_EFFECT:
        n_max = next_rung(n_max, top)
        source = source._replace(rungs=(*source.rungs, Rung(Summation(n_max), hottest, coldest)))
        solved = solve_scenario(theory, scenario, source.at)
        if n_max == summation.n_max:
            return solved, source
        without_tail, _ = solved.at_every_node(source._replace(with_tail=False).at)
        collapsed = np.flatnonzero(
            (solved.caveats & int(Caveat.TRUNCATED) > 0) & (solved.solution.x <= coldest)
        )
        unseen = _effect(solved, _hoped_for(solved, int(collapsed[0]))) if collapsed.size else 0.0
        if _UNSURE_SHARE * _effect(solved, without_tail) + unseen < goal:
            return solved, source
    source = source._replace(rungs=(*source.rungs, Rung(summation, hottest, coldest)))
    return solve_scenario(theory, scenario, source.at), source
