"""The doubts of a relic density that come from the mass of its gauge boson, or from the lack of one."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..arrays import Array
from ..compute.store import stored_curve
from ..physics.annihilation import thermal_sommerfeld, tree_level
from ..relic.bound_states import BoundStates
from ..relic.equations import SolvedScenario, annihilation_at, solve_scenario
from ..theory.theory import Summation, Theory
from ..theory.weak import MEASURED_W_MASS, WeakCoupling, debye_mass
from .boson_rules import (
    broken_phase_margin,
    ground_state_rates,
    plasma_capture_margin,
    resonant_annihilation,
    slow_pair_margin,
)
from .doubts import Doubt, doubt
from .judgement import MASSLESS_W, SAY_WEAK

_FEW_LEVELS = Summation(3)
_DEBYE_X = np.array([20.0, 80.0, 320.0, 1280.0, 5120.0])


def boson_doubts(solved: SolvedScenario, source: BoundStates | None) -> Iterator[Doubt]:
    """Those of any size; `source` gave the bound states."""
    theory = solved.theory
    if theory.resembles_weak_force:
        yield from _massless_w(solved, source)
    if not theory.boson_mass:
        return
    if solved.scenario.sommerfeld:
        yield from _resonance(solved)
    if solved.bound_states.any():
        yield from _capture(solved)
    if isinstance(theory.coupling, WeakCoupling):
        yield from _broken_phase(solved)
        yield from _debye_mass(solved)


def _sparse_x(solved: SolvedScenario) -> Array:
    x = solved.solution.x
    return np.geomspace(1, x[-1], math.ceil(3 * math.log(x[-1])) + 1)


def _spread(solved: SolvedScenario, x: Array, values: Array) -> Array:
    """From a few x to every node."""
    return np.interp(np.log(solved.solution.x), np.log(x), values)


def _massless_w(solved: SolvedScenario, source: BoundStates | None) -> Iterator[Doubt]:
    theory, scenario = solved.theory, solved.scenario
    if scenario.m > 2 * MEASURED_W_MASS:
        massive = replace(
            theory.with_boson_mass(MEASURED_W_MASS), summation=Summation(min(theory.summation.n_max, 10))
        )
        captured = source and BoundStates(massive, scenario.m, judged=False).at
        yield doubt(
            "weak",
            solve_scenario(massive, scenario, captured).omega_h2 / solved.omega_h2 - 1,
            MASSLESS_W,
            SAY_WEAK,
        )


def _resonance(solved: SolvedScenario) -> Iterator[Doubt]:
    x = _sparse_x(solved)
    if (share := resonant_annihilation(solved.theory, solved.scenario.m, x)).any():
        effect = solved.effect_of(
            pair=solved.pair_rate(solved.annihilation * (1 - _spread(solved, x, share)))
        )
        cause = "a level is just bound, and on that resonance the annihilation passes the unitarity bound"
        yield doubt("resonance", effect, cause, "the true dip is shallower by about that much")


def _capture(solved: SolvedScenario) -> Iterator[Doubt]:
    """A light fermion ionises at about 4 n_f λα² T³ ⟨r²⟩ e^{−|E|/T}, times (3T/M)⁴ once that is small."""
    theory, m, x = solved.theory, solved.scenario.m, _sparse_x(solved)
    levels = stored_curve(theory, m).levels
    if np.any(slow := slow_pair_margin(theory, levels, solved.solution.x) > 0):
        effect = solved.effect_of(
            pair=solved.pair_rate(bound_states=np.where(slow, 0.5, 1.0) * solved.bound_states)
        )
        cause = (
            "late on, the pair is so slow that it feels the range of the force, which its capture leaves out"
        )
        yield doubt("slow_pair", effect, cause, "that is for half as much capture there")
    if not np.any(plasma_capture_margin(theory, levels, x) > 0):
        return
    ionisation, decay, log_ceiling = ground_state_rates(theory, levels, x)
    binding, alpha = float(levels.binding_energy[0]), float(theory.force.alpha(np.array(m)))
    strength = (
        4
        * max(theory.particle.flavours or theory.coupling.light_flavours(m), 1)
        * theory.particle.binding_factor
        * alpha**2
    )
    collisions = (
        strength
        * min(3 / binding, (m / theory.boson_mass) ** 2)
        / x**3
        / (1 + (x * theory.boson_mass / (3 * m)) ** 4)
    )
    chance = decay / ((ionisation + decay) * (ionisation + decay + collisions * np.exp(-binding * x)))
    added = np.exp(_spread(solved, x, log_ceiling - binding * x + np.log(collisions * chance))) / m**2
    cause = "the boson is too heavy to be emitted, and capture by collisions with light fermions is left out"
    effect = solved.effect_of(pair=solved.pair_rate(bound_states=solved.bound_states + added))
    yield doubt(
        "plasma_capture", effect, cause, "that is a rough estimate, for a plasma that feels the force"
    )


def _broken_phase(solved: SolvedScenario) -> Iterator[Doubt]:
    """Where the multiplet's members differ, we take away what the long range of the force adds."""
    scenario, x = solved.scenario, solved.solution.x
    marked = broken_phase_margin(solved.theory, scenario.m, x) > 0
    plain = annihilation_at(solved.theory, replace(scenario, sommerfeld=False), x)
    pair = solved.pair_rate(
        np.where(marked, plain, solved.annihilation), np.where(marked, 0.0, solved.bound_states)
    )
    cause = (
        "the multiplet is taken to keep its SU(2), which fails below m = m_W/alpha_2, and at a T below its "
        "splittings"
    )
    yield doubt("broken_phase", solved.effect_of(pair=pair), cause, "that is the most that it can be")


def _debye_mass(solved: SolvedScenario) -> Iterator[Doubt]:
    """At a few temperatures, the lowest levels are computed again with the W's mass in the plasma."""
    theory, scenario, m = solved.theory, solved.scenario, solved.scenario.m
    if not (scenario.sommerfeld or solved.bound_states.any()):
        return

    def cross_sections(screened: Theory, x: Array) -> Array:
        by_channel = tree_level(screened, m, scenario.hard_scale)
        annihilation = list(by_channel.values()) @ thermal_sommerfeld(screened.force, m, x, list(by_channel))
        captured = stored_curve(screened, m).sums(x.tolist()).value if solved.bound_states.any() else 0 * x
        return np.array([annihilation if scenario.sommerfeld else np.ones(x.size), captured + 1e-200])

    few = replace(theory, summation=_FEW_LEVELS)
    in_plasma = (
        cross_sections(
            replace(few, variation=replace(few.variation, boson_mass=debye_mass(m / x) / few.boson_mass)),
            np.array([x]),
        )
        for x in _DEBYE_X
    )
    ratios = np.minimum(np.hstack(list(in_plasma)) / cross_sections(few, _DEBYE_X), 2)
    annihilation, captured = (
        _spread(solved, np.append(_DEBYE_X, 4 * _DEBYE_X[-1]), np.append(row, 1)) for row in ratios
    )
    effect = solved.effect_of(
        pair=solved.pair_rate(annihilation * solved.annihilation, captured * solved.bound_states)
    )
    yield doubt(
        "debye_mass", effect, "the plasma screens the force, which is left out", "count that as an error"
    )
