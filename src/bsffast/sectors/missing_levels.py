"""What all the levels above the highest computed one would do to Ωh².

Doubling n_max has changed ln Ωh² by e₁ and then by e₂. Each further doubling is taken to change it q = e₂/e₁
times as much as the one before, until the force has no more levels. A sum that converges as 1/n² has q = ¼.
"""

import functools
import math

import numpy as np

from ..boltzmann.solution import Solution
from ..physics.spectra import most_levels, shallowest_binding
from ..theory.force import Force
from .bound_states import BoundStates
from .sources.computed import SHARED_MASSES

NEGLIGIBLE = 5e-3  # of Ωh²
_RATIOS = (0.3, 1.5)  # the range of q
_MOST_DOUBLINGS = 4.0


@functools.lru_cache(maxsize=256)
def _at_node(force: Force, node: int, n_max: int) -> tuple[int, float]:
    m = SHARED_MASSES.value(node)
    return most_levels(force, m), shallowest_binding(force, m, n_max)


def levels_of(source: BoundStates) -> tuple[int, float]:
    """How many the force has, and |E|/m of the highest that is summed, at the next mass that points share."""
    return _at_node(source.theory.force, math.ceil(SHARED_MASSES.position(source.m)), source.highest_n)


def _may_matter(solution: Solution, binding: float) -> bool:
    """With y = |E|/T of the highest level, those above it add less than 0.3 √y + 0.1 y² of the sum."""
    y = np.minimum(solution.x, solution.x[solution.nodes.binding][-1]) * binding
    sigma_v = np.maximum.accumulate(solution.captured)  # which has collapsed where y is large
    most = solution.captured + sigma_v * (0.3 * np.sqrt(y) + 0.1 * np.minimum(y, 1e3) ** 2)
    return abs(solution.effect_of_capture(most)) > NEGLIGIBLE


def effect_of_all_levels(solution: Solution, source: BoundStates) -> float:
    """The relative change of Ωh² from the solution's bound states to these with all their levels."""

    def logarithm(each: BoundStates) -> float:
        return math.log1p(solution.effect_of_capture(solution.nodes.at_every_node(each)[0]))

    count, binding = levels_of(source)
    own = 0.0 if source is solution.sector.mediator.bound_states else logarithm(source)
    if count <= source.highest_n or not _may_matter(solution, binding):
        return math.expm1(own)
    half, quarter = logarithm(source.halved()), logarithm(source.halved().halved())
    last, before = min(own - half, 0.0), min(half - quarter, -1e-12)
    ratio = float(np.clip(last / before, *_RATIOS))
    doublings = min(math.log2(count / source.highest_n), _MOST_DOUBLINGS)
    weights = (doublings - np.arange(math.ceil(doublings))).clip(max=1)
    return math.expm1(own + last * float(weights @ ratio ** np.arange(1, weights.size + 1)))
