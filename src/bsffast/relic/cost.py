"""How long the bound states of a relic density take, before the ladder of levels has been climbed."""

import math

import numpy as np

from ..compute.cost import SECONDS_PER_YUKAWA_STATE, seconds_for
from ..physics.spectra import COULOMB_FROM, most_levels
from ..theory.theory import Theory
from .cosmology import Plasma
from .ladder import FIRST_RUNG, next_rung
from .on_demand import X_PER_DECADE, affordable
from .scenario import Scenario

_SECONDS_PER_YUKAWA_CHANNEL = 0.1
_SPLITTINGS_UNTIL_GONE = 20.0  # (m − m_χ)/T at which coannihilation has ended
_FREEZE_OUT_X = 8.0  # where the ladder's higher rungs begin
# The ladder must pass this times the root of the highest level that the plasma does not ionise.
_REACH = 11.0
_SECONDS_TO_JUDGE = 0.015  # the validity of one curve
_NEAR_THE_CUT = 10.0  # in infrared scales; an evolution that gets so cold is repeated for its doubts


def _coldest_x(theory: Theory, scenario: Scenario) -> float:
    """Where bound states cease to matter: X is gone, the evolution ends, or the coupling is cut off."""
    m, temperature = scenario.m, scenario.final_temperature
    if scenario.m_chi:
        gone = (m - scenario.m_chi) / _SPLITTINGS_UNTIL_GONE
        if scenario.lifetime:  # H grows as T²
            gone = min(gone, m / math.sqrt(float(Plasma(m).hubble_rate) * scenario.lifetime))
        temperature = max(temperature, gone)
    if theory.coupling.scheme == "cutoff":
        temperature = max(temperature, theory.coupling.ir_scale)
    return max(m / temperature, 2 * _FREEZE_OUT_X)


def _ladder_seconds(theory: Theory, scenario: Scenario, most: int) -> float:
    """Its last two rungs, with at `most` so many levels. Those with n < α_b √x/2 have |E| > T."""
    x, particle = _coldest_x(theory, scenario), theory.particle
    unionised = particle.binding_factor * float(theory.force.alpha(np.array(scenario.m))) * math.sqrt(x) / 2
    top = next_rung(FIRST_RUNG, most)
    while top < min(_REACH * math.sqrt(unionised), most):
        top = next_rung(top, most)
    nodes = X_PER_DECADE * math.log10(x / _FREEZE_OUT_X) + 5
    evolutions = 2 if scenario.m / x < _NEAR_THE_CUT * theory.coupling.ir_scale else 1
    return evolutions * sum(seconds_for(particle, rung, nodes) for rung in (top, top // 2))


def curve_seconds(theory: Theory, scenario: Scenario, climbs: bool, is_trial: bool) -> float:
    """For one mass. Unless it `climbs` the ladder, every level is summed at every temperature.

    A trial of a search may lie far from the answer, and then ends on the second rung.
    """
    particle, levels = theory.particle, most_levels(theory.force, scenario.m)
    most = min(affordable(theory).summation.n_max, levels)
    nodes = X_PER_DECADE * math.log10(scenario.m / scenario.final_temperature)
    seconds = seconds_for(particle, FIRST_RUNG if climbs else most, nodes)
    if climbs:
        seconds += _ladder_seconds(theory, scenario, min(most, 2 * FIRST_RUNG) if is_trial else most)
        seconds += 0.0 if is_trial else _SECONDS_TO_JUDGE
    if theory.boson_mass and 1 < levels**2 < 1.4 * COULOMB_FROM:
        each_channel = _SECONDS_PER_YUKAWA_CHANNEL + SECONDS_PER_YUKAWA_STATE * levels * (levels + 1) / 2
        seconds += len(particle.multiplet.bound) * each_channel
    return seconds
