"""The doubts of a relic density that come from its history: its start, its end, and what it leaves out."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..relic.boltzmann import NODES_PER_EFOLD
from ..relic.bound_states import BoundStates
from ..relic.cosmology import COLDEST_END, SECOND, Plasma
from ..relic.equations import SolvedScenario, solve_scenario
from ..relic.scenario import Scenario
from .doubts import SMALLEST_DOUBT, Doubt, doubt

_RELATIVISTIC_X, _FROZEN_OUT_X = 3.0, 20.0
# Powers of x. A depletion that fades as fast as the first goes on so. Any other may grow like the
# second, which is that of a cross section in ionisation equilibrium.
_STEADY_FADING, _FASTEST_GROWTH = 0.35, 0.5
_NUCLEOSYNTHESIS = 1e-3  # GeV, at an age of about a second
_HARMLESS_ENERGY = 1e-14  # GeV for each unit of entropy; the light elements limit nothing below this


def history_doubts(solved: SolvedScenario, source: BoundStates | None) -> Iterator[Doubt]:
    """Those of any size; `source` gave the bound states."""
    yield from _thermal_start(solved)
    yield from _still_falling(solved, source)
    if solved.scenario.m_chi:
        yield from _scattering(solved)
    if solved.scenario.converts_slowly:
        yield from _no_decay(solved)
        yield from _entropy(solved)


def _thermal_start(solved: SolvedScenario) -> Iterator[Doubt]:
    """The rates are non-relativistic, and X is taken to start in equilibrium."""
    x, rates = solved.solution.x, solved.solution.rates
    node = int(np.searchsorted(x, _RELATIVISTIC_X))
    total = rates.equilibrium[node] + rates.partner_equilibrium[node]
    if rates.pair[node] * rates.equilibrium[node] ** 2 / total > 1e3:
        return
    doubled = solved.effect_of(pair=rates.pair * np.where(x < _RELATIVISTIC_X, 2.0, 1.0))
    yield doubt(
        "thermal_start",
        max(doubled, solved.effect_of(start=(0.0, 0.0)), key=abs),
        "the force is too weak to hold the particle in equilibrium until it is slow, "
        "so the result depends on how it was made",
        "this needs a calculation of freeze-in",
    )


def _summed_power(power: float, efolds: float) -> float:
    """∫ x^power d ln x, from 1 over so many e-folds."""
    return math.expm1(power * efolds) / power if power else efolds


def _still_falling(solved: SolvedScenario, source: BoundStates | None) -> Iterator[Doubt]:
    """If the depletion at the end could still add up to something, the evolution is followed further."""
    solution, scenario = solved.solution, solved.scenario
    y, z = solution.yields[:, -1 - min(NODES_PER_EFOLD, solution.yields.shape[1] - 1) :]
    pair, mixed, partner = (row[solution.reported][-y.size :] for row in solution.rates[:3])
    masses = np.array(scenario.masses_today)
    loss = masses[0] * (pair * y + mixed * z) * y + masses[1] * (partner * z + mixed * y) * z
    share = loss / (masses @ (y, z))  # of Ωh², in each e-fold of x
    efolds = math.log(scenario.final_temperature / COLDEST_END)
    if not share[-1]:
        return
    fading = math.log(max(share[0], 1e-300) / share[-1])  # as a power of x
    most = share[-1] * _summed_power(-_STEADY_FADING if fading > _STEADY_FADING else _FASTEST_GROWTH, efolds)
    if most < SMALLEST_DOUBT:
        return
    try:
        colder = replace(scenario, final_temperature=COLDEST_END)
        effect = (
            solve_scenario(solved.theory, colder, source and source._replace(judged=False).at).omega_h2
            / solved.omega_h2
            - 1
        )
    except (ValueError, RuntimeError, ArithmeticError):  # a user's rate may not reach so far
        effect = 1 / (1 + share[-1] * _summed_power(-max(fading, 0.0), efolds)) - 1
    cause = (
        f"the evolution ends at T = {scenario.final_temperature:.3g} GeV, while annihilation still goes on"
    )
    yield doubt("still_falling", effect, cause, f"give final_temperature={COLDEST_END:g}")


def _yukawa_squared(scenario: Scenario) -> float:
    """The λ² that a width implies, by Γ = λ² m (1 − m_χ²/m²)²/16π."""
    closeness = max(1 - ((scenario.m_chi or 0.0) / scenario.m) ** 2, 1e-12)
    return 16 * math.pi * (scenario.width or 0.0) / scenario.m / closeness**2


def _gauge_strength(solved: SolvedScenario) -> float:
    return solved.theory.particle.binding_factor * float(
        solved.theory.force.alpha(np.array(solved.scenario.m))
    )


def _scattering(solved: SolvedScenario) -> Iterator[Doubt]:
    """A width implies a conversion on gauge bosons of the order of λ²α T²/πm."""
    scenario, x = solved.scenario, solved.solution.x
    if not scenario.width or scenario.conversion is not None or scenario.t_channel:
        return
    m, splitting = scenario.m, 1 - (scenario.m_chi or 0.0) / scenario.m
    # It grows as T once X is relativistic, and falls as T⁴ below the splitting.
    rate = _yukawa_squared(scenario) * _gauge_strength(solved) * m / (math.pi * x * (1 + x))
    rate /= 1 + (splitting * x / 10) ** 2
    effect = solved.effect_of(conversion=solved.solution.rates.conversion + solved.duration * rate)
    cause = "the coupling that gives the width also converts by scattering off the plasma, which is left out"
    yield doubt("scattering", effect, cause, "that is a rough estimate, so pass the rate as conversion")


def _no_decay(solved: SolvedScenario) -> Iterator[Doubt]:
    """With no width, each X that is left counts as a χ, though the conversion may never get to it."""
    scenario, (y, z) = solved.scenario, solved.solution.yields[:, -1]
    if scenario.m_chi and not scenario.lifetime:
        cause = f"{y / (y + z):.0%} of the relics have not converted by the end, and may be stable"
        yield doubt("no_decay", (scenario.m / scenario.m_chi - 1) * y / (y + z), cause, "give their width")


def _entropy(solved: SolvedScenario) -> Iterator[Doubt]:
    """Each decay after freeze-out heats the plasma, and adds (m − m_χ)/T to its entropy."""
    scenario, (y, z) = solved.scenario, solved.solution.yields
    x = solved.solution.x[solved.solution.reported]
    per_temperature = (
        float(np.sum(np.minimum(np.diff(z), -np.diff(y)).clip(min=0) * x[1:] * (x[1:] > _FROZEN_OUT_X)))
        / scenario.m
    )
    if scenario.width and y[-1] > 1e-20:
        # Later decays come at t = 1/2H, where 1/T averages to Γ(3/2) over that at t = 1/Γ.
        end = scenario.final_temperature
        at_decay = end * math.sqrt(
            min(scenario.width / (2 * float(Plasma(end, scenario.extra_dof).hubble_rate)), 1)
        )
        per_temperature += math.gamma(1.5) * y[-1] / at_decay * (at_decay > COLDEST_END)
    effect = 1 / (1 + (scenario.m - (scenario.m_chi or 0.0)) * per_temperature) - 1
    cause = "the decays come so late that they heat the plasma and dilute the dark matter, which is left out"
    yield doubt("entropy", effect, cause, "multiply by that, as a first correction")


def late_decay(solved: SolvedScenario) -> str | None:
    """A remark on a decay that comes after a second. It changes no number, but may rule the point out."""
    scenario, solution = solved.scenario, solved.solution
    if not scenario.m_chi or (seconds := scenario.lifetime / SECOND) < 1:
        return None
    present = np.interp(scenario.m / _NUCLEOSYNTHESIS, solution.x[solution.reported], solution.yields[0])
    if (energy := (scenario.m - scenario.m_chi) * present) < _HARMLESS_ENERGY:
        return None
    if math.isinf(seconds):
        return (
            "the particle cannot decay at this splitting, so Ωh² counts what is left of it; check the "
            "limits on such relics"
        )
    if scenario.survival > SMALLEST_DOUBT:
        return (
            f"the particle lives {seconds:.2g} s, so {scenario.survival:.0%} of it is still there today, "
            "and Ωh² counts that at its own mass; check the width"
        )
    return (
        f"the particle lives {seconds:.2g} s, and releases {energy:.2g} GeV for each unit of entropy after "
        "nucleosynthesis has begun; check the limits from the light elements and the microwave background"
    )
