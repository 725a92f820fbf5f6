"""What all the levels above the highest computed one would do to Ωh².

Doubling n_max has changed ln Ωh² by e₁ and then by e₂. Each further doubling is taken to change it q = e₂/e₁
times as much as the one before, until the force has no more levels. A sum that converges as 1/n² has q = ¼.
"""

import functools
import math

import numpy as np

from ..basics.arguments import DEFAULT_N_MAX, N_MAX_LIMIT
from ..basics.arrays import Array
from ..boltzmann.solution import Solution
from ..physics.high_ells import gain_above
from ..physics.spectra import most_levels, singlet_bindings
from ..theory.force import Force
from .bound_states import BoundStates
from .sources.computed import SHARED_MASSES

NEGLIGIBLE = 5e-3  # of Ωh²
_RATIOS = (0.3, 1.5)  # the range of q
_MOST_DOUBLINGS = 4.0
_ELLS = (3, 5, 8, 12, 20, 32)  # few, so that the points of a scan share their curves


@functools.lru_cache(maxsize=256)
def _at_node(force: Force, node: int, n_max: int) -> tuple[int, Array]:
    m = SHARED_MASSES.value(node)
    return most_levels(force, m), singlet_bindings(force, m, n_max)


def _at_shared_mass(source: BoundStates, n_max: int) -> tuple[int, Array]:
    return _at_node(source.theory.force, math.ceil(SHARED_MASSES.position(source.m)), n_max)


def levels_of(source: BoundStates) -> tuple[int, float]:
    """How many the force has, and |E|/m of the highest that is summed, at the next mass that points share."""
    count, singlets = _at_shared_mass(source, source.highest_n)
    return count, float(singlets[-1]) if singlets.size else 0.0


def ells_needed(solution: Solution, source: BoundStates, error: float) -> int:
    """An ℓ above which the states of the static potential move Ωh² by less than this share."""
    theory = source.theory
    if not (theory.static and theory.particle.has_transitions) or theory.summation.tolerance:
        return N_MAX_LIMIT
    _, singlets = _at_shared_mass(source, DEFAULT_N_MAX)
    for ell_max in _ELLS if singlets.size else ():
        gain = gain_above(ell_max, singlets, solution.x)
        if abs(solution.effect_of_capture(solution.captured * (1 + gain))) < error:
            return ell_max
    return N_MAX_LIMIT


def _may_matter(solution: Solution, binding: float, negligible: float) -> bool:
    """With y = |E|/T of the highest level, those above it add less than 0.3 √y + 0.1 y² of the sum."""
    y = np.minimum(solution.x, solution.x[solution.nodes.binding][-1]) * binding
    sigma_v = np.maximum.accumulate(solution.captured)  # which has collapsed where y is large
    most = solution.captured + sigma_v * (0.3 * np.sqrt(y) + 0.1 * np.minimum(y, 1e3) ** 2)
    return abs(solution.effect_of_capture(most)) > negligible


def effect_of_all_levels(solution: Solution, source: BoundStates, negligible: float = NEGLIGIBLE) -> float:
    """The relative change of Ωh² from the solution's bound states to these with all their levels."""

    def logarithm(each: BoundStates) -> float:
        return math.log1p(solution.effect_of_capture(solution.nodes.at_every_node(each)[0]))

    count, binding = levels_of(source)
    own = 0.0 if source is solution.sector.mediator.bound_states else logarithm(source)
    if count <= source.highest_n or not _may_matter(solution, binding, negligible):
        return math.expm1(own)
    half, quarter = logarithm(source.halved()), logarithm(source.halved().halved())
    last, before = min(own - half, 0.0), min(half - quarter, -1e-12)
    ratio = float(np.clip(last / before, *_RATIOS))
    doublings = min(math.log2(count / source.highest_n), _MOST_DOUBLINGS)
    weights = (doublings - np.arange(math.ceil(doublings))).clip(max=1)
    return math.expm1(own + last * float(weights @ ratio ** np.arange(1, weights.size + 1)))
