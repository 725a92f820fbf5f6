"""What a relic density cannot be trusted with, and by how much.

Each doubt is measured: the equations are solved again with the doubtful part changed. So a caveat at a
temperature that does not affect Ωh² is not raised.
"""

import contextlib
import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..arrays import Array, Mask
from ..relic.boltzmann import NODES_PER_EFOLD
from ..relic.bound_states import BoundStates
from ..relic.equations import SolvedScenario, held_beyond
from ..relic.scenario import Scenario
from ..theory.theory import Theory
from .categories import CAVEATS, Caveat

WORTH_SAYING = 0.01  # relative change of Ωh²
# The factors by which ⟨σv⟩_eff,BSF may be off under each caveat.
_FACTORS = {
    Caveat.TRUNCATED: (0.0,),
    Caveat.SCHEMES_PART: (0.0,),
    Caveat.STRONG_COUPLING: (0.0,),
    Caveat.UNITARITY_100: (0.0,),
    Caveat.CLOSED_CHANNEL: (0.0,),
    Caveat.SUSPECT_TABLE: (0.0,),
    Caveat.EXTRAPOLATED: (0.5, 2.0),
    Caveat.UNITARITY_10: (0.5,),
}
_RELATIVISTIC_X = 3.0
_SLOWEST_FADING = 0.15  # a depletion that fades more slowly than 1/x to this power has no end in sight


class Doubt(NamedTuple):
    """One reason to distrust Ωh².

    Attributes:
        kind: The name of a `Caveat` in lower case, or "still_falling", "scattering" or "thermal_start".
        effect: The relative change of Ωh² that it could make, with its sign; −1 for a fall without end.
        reason: A sentence that says so.
    """

    kind: str
    effect: float
    reason: str


def _percent(effect: float) -> str:
    return f"a factor {1 + effect:.3g}" if abs(effect) > 0.9 else f"{effect:+.1%}"


def find_doubts(
    theory: Theory, scenario: Scenario, solved: SolvedScenario, source: BoundStates | None
) -> tuple[Doubt, ...]:
    """Those that matter, the largest first."""
    central = solved.solution.varied()
    found = [
        *(_from_caveats(scenario, solved, source, central) if source else ()),
        *_still_falling(scenario, solved),
        *_from_scattering(theory, scenario, solved, central),
        *_from_thermal_start(solved, central),
    ]
    return tuple(sorted((d for d in found if abs(d.effect) > WORTH_SAYING), key=lambda d: -abs(d.effect)))


def _continued(solved: SolvedScenario, doubtful: Mask) -> Array:
    """The cross section, but at least its power law from where the doubt begins: the truth may be higher."""
    x, sigma_v, first = solved.solution.x, solved.bound_states, int(doubtful.argmax())
    earlier = int(np.searchsorted(x, x[first] / 10))
    slope = (
        math.log(sigma_v[first] / sigma_v[earlier]) / math.log(x[first] / x[earlier])
        if earlier < first
        else 1.0
    )
    power_law = sigma_v[first] * (np.minimum(x, x[solved.binding.stop - 1]) / x[first]) ** min(
        max(slope, 1.0), 2.0
    )
    return np.where(doubtful, np.maximum(sigma_v, power_law), sigma_v)


def _from_caveats(
    scenario: Scenario, solved: SolvedScenario, source: BoundStates, central: float
) -> Iterator[Doubt]:
    solution, present = solved.solution, int(np.bitwise_or.reduce(solved.caveats))

    def effect_of(sigma_v: Array) -> float:
        return solution.varied(pair=solved.per_cross_section * (solved.annihilation + sigma_v)) / central - 1

    for caveat, factors in _FACTORS.items():
        if not present & caveat:
            continue
        doubtful = solved.caveats & caveat > 0
        effects = [effect_of(np.where(doubtful, factor, 1.0) * solved.bound_states) for factor in factors]
        if caveat & (Caveat.TRUNCATED | Caveat.SCHEMES_PART):
            effects.append(effect_of(_continued(solved, doubtful)))
        may_matter = max(map(abs, effects)) > WORTH_SAYING / 30
        if caveat is Caveat.SCHEMES_PART and may_matter and (other := source.theory.other_scheme):
            with contextlib.suppress(ValueError):  # the user's tables may lack that scheme
                values, _ = source._replace(theory=other).at(np.maximum(solution.x[solved.binding], 1.0))
                effects.append(effect_of(held_beyond(values, solved.binding, solution.x.size)))
        effect, temperatures = max(effects, key=abs), scenario.m / solution.x[doubtful]
        where = f"between T = {temperatures[0]:.3g} and {temperatures[-1]:.3g} GeV"
        reason = f"{where} {CAVEATS[caveat][1]}; that can change Ωh² by {_percent(effect)}"
        yield Doubt(str(caveat.name).lower(), effect, reason)


def _still_falling(scenario: Scenario, solved: SolvedScenario) -> Iterator[Doubt]:
    """1/Y grows by a share ρ in each e-fold, and ρ falls as a power of x; add up what is to come."""
    solution = solved.solution
    y, z = solution.yields
    rates = [row[solution.reported] for row in solution.rates]
    pair, mixed, partner = rates[:3]
    depletion = (pair * y * y + 2 * mixed * y * z + partner * z * z) / (y + z) ** 2
    if not (share := float(depletion[-1] * (y[-1] + z[-1]))):
        return
    back = min(NODES_PER_EFOLD, y.size - 1)
    fading = (
        math.log(depletion[-1 - back] / depletion[-1]) * NODES_PER_EFOLD / back
        if depletion[-1 - back]
        else 0.0
    )
    start = (
        f"at T = {scenario.final_temperature:g} GeV the yield still falls by {share:.2%} in each e-fold of x"
    )
    if fading > _SLOWEST_FADING:
        effect = 1 / (1 + share / fading) - 1
        yield Doubt(
            "still_falling", effect, f"{start}; going on would change Ωh² by about {_percent(effect)}"
        )
    elif share > WORTH_SAYING / 100:
        yield Doubt("still_falling", -1.0, f"{start}, with no end in sight: Ωh² depends on where one stops")


def _from_scattering(
    theory: Theory, scenario: Scenario, solved: SolvedScenario, central: float
) -> Iterator[Doubt]:
    """A width Γ = λ² m (1 − m_χ²/m²)²/16π implies a conversion on gauge bosons of the order of λ²α T²/πm."""
    if not scenario.width or scenario.conversion is not None:
        return
    m, x = scenario.m, solved.solution.x
    splitting = max(1 - scenario.relic_mass / m, 1e-12)
    yukawa_squared = 16 * math.pi * scenario.width / m / (splitting * (2 - splitting)) ** 2
    gauge = theory.particle.binding_factor * float(theory.force.alpha(np.array(m)))
    # It grows as T once X is relativistic, and falls as T⁴ below the splitting.
    rate = yukawa_squared * gauge * m / (math.pi * x * (1 + x)) / (1 + (splitting * x / 10) ** 2)
    effect = (
        solved.solution.varied(conversion=solved.solution.rates.conversion + solved.duration * rate) / central
        - 1
    )
    yield Doubt(
        "scattering",
        effect,
        f"scattering, which the width leaves out, would change Ωh² by roughly {_percent(effect)}; "
        "pass it as conversion",
    )


def _from_thermal_start(solved: SolvedScenario, central: float) -> Iterator[Doubt]:
    """The rates are non-relativistic, and X is taken to start in equilibrium."""
    solution = solved.solution
    rates, node = solution.rates, int(np.searchsorted(solution.x, _RELATIVISTIC_X))
    total = rates.equilibrium[node] + rates.partner_equilibrium[node]
    if rates.pair[node] * rates.equilibrium[node] ** 2 / total > 1e3:
        return
    doubled = solution.varied(pair=rates.pair * np.where(solution.x < _RELATIVISTIC_X, 2.0, 1.0))
    effect = max(doubled / central - 1, solution.varied(start=(0.0, 0.0)) / central - 1, key=abs)
    yield Doubt(
        "thermal_start",
        effect,
        f"X is not held in equilibrium until it is slow; its start can change Ωh² by {_percent(effect)}",
    )
