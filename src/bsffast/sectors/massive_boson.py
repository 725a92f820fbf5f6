"""What is left out because the gauge boson has a mass, or because it lacks one."""

import math
from dataclasses import replace

import numpy as np

from ..basics.arrays import Array
from ..boltzmann.omissions import Estimate, Omission, omission
from ..boltzmann.sector import ANNIHILATION, CAPTURE, SIGMA_XX
from ..boltzmann.solution import Solution
from ..compute.boson_rules import (
    broken_phase_margin,
    ground_state_rates,
    plasma_capture_margin,
    resonant_annihilation,
    slow_pair_margin,
)
from ..compute.judgement import MASSLESS_W, SAY_WEAK
from ..compute.store import stored_curve
from ..physics.annihilation import tree_level
from ..physics.sommerfeld import thermal_sommerfeld
from ..theory.theory import Summation, Theory
from ..theory.weak import MEASURED_W_MASS, debye_mass
from ..validity.findings import Advice
from ..validity.kinds import Kind, Remedy, Trait
from .annihilation import annihilation, annihilation_at
from .bound_states import BoundStates
from .point import Point

_FEW_LEVELS = Summation(3)
_DEBYE_X = np.array([20.0, 80.0, 320.0, 1280.0, 5120.0])


def boson_omissions(point: Point) -> list[Omission]:
    """The omissions that the boson's mass, or its lack of one, brings at this point."""
    theory, m = point.theory, point.m
    if not theory.boson_mass:
        return [_massless_w(point)] if theory.resembles_weak_force and m > 2 * MEASURED_W_MASS else []
    found = [_slow_pair(theory, m), _plasma_capture(theory, m)]
    if point.sommerfeld:
        found.append(_resonance(theory, m))
    if theory.weak_bosons:
        found += [_broken_phase(point), _debye_mass(point)]
    return found


def _sparse_x(solution: Solution) -> Array:
    return np.geomspace(1, solution.x[-1], math.ceil(3 * math.log(solution.x[-1])) + 1)


def _spread(solution: Solution, x: Array, values: Array) -> Array:
    """From a few x to every node."""
    return np.interp(np.log(solution.x), np.log(x), values)


@omission(
    Kind("weak", MASSLESS_W, "the W's mass", Trait.WEAK | Trait.MASSLESS, SAY_WEAK, remedy=Remedy.INPUT)
)
def _massless_w(solution: Solution, point: Point) -> Estimate:
    few_levels = Summation(min(point.theory.summation.n_max, 10))
    massive = replace(point.theory.with_boson_mass(MEASURED_W_MASS), summation=few_levels)
    sector = solution.sector.with_reactions(annihilation(replace(point, theory=massive)))
    if point.bound_states:
        sector = sector.with_bound_states(BoundStates(massive, point.m, judged=False))
    return solution.solved_anew(sector, point.cosmology).omega_h2 / solution.omega_h2 - 1


@omission(
    Kind(
        "resonance",
        "a level is just bound, and on that resonance the annihilation passes the unitarity bound",
        "that bound",
        Trait.MASSIVE,
        Advice("the true dip is shallower by about that much"),
    )
)
def _resonance(solution: Solution, theory: Theory, m: float) -> Estimate:
    x, nodes = _sparse_x(solution), solution.nodes
    if not (share := resonant_annihilation(theory, m, x)).any():
        return None
    return nodes.replacing({ANNIHILATION: nodes.rates[ANNIHILATION] * (1 - _spread(solution, x, share))})


@omission(
    Kind(
        "slow_pair",
        "late on, the pair is so slow that it feels the range of the force, which its capture leaves out",
        "half as much capture there",
        Trait.MASSIVE | Trait.BINDS,
        Advice("that is for half as much capture there"),
    )
)
def _slow_pair(solution: Solution, theory: Theory, m: float) -> Estimate:
    if not solution.captured.any():
        return None
    if not np.any(slow := slow_pair_margin(theory, stored_curve(theory, m).levels, solution.x) > 0):
        return None
    return solution.effect_of_capture(np.where(slow, 0.5, 1.0) * solution.captured)


@omission(
    Kind(
        "plasma_capture",
        "the boson is too heavy to be emitted, and capture by collisions with light fermions is left out",
        "a rough rate",
        Trait.MASSIVE | Trait.BINDS,
        Advice("that is a rough estimate, for a plasma that feels the force"),
    )
)
def _plasma_capture(solution: Solution, theory: Theory, m: float) -> Estimate:
    """A light fermion ionises at about 4 n_f λα² T³ ⟨r²⟩ e^{−|E|/T}, times (3T/M)⁴ once that is small."""
    if not solution.captured.any():
        return None
    x, levels = _sparse_x(solution), stored_curve(theory, m).levels
    if not np.any(plasma_capture_margin(theory, levels, x) > 0):
        return None
    ionisation, decay, log_ceiling = ground_state_rates(theory, levels, x)
    binding, alpha = float(levels.binding_energy[0]), float(theory.force.alpha(np.array(m)))
    flavours = max(theory.particle.flavours or theory.coupling.light_flavours(m), 1)
    radius_squared = min(3 / binding, (m / theory.boson_mass) ** 2)
    collisions = 4 * flavours * theory.particle.binding_factor * alpha**2 * radius_squared / x**3
    collisions /= 1 + (x * theory.boson_mass / (3 * m)) ** 4
    chance = decay / ((ionisation + decay) * (ionisation + decay + collisions * np.exp(-binding * x)))
    added = np.exp(_spread(solution, x, log_ceiling - binding * x + np.log(collisions * chance))) / m**2
    return solution.nodes.adding(SIGMA_XX, added)


@omission(
    Kind(
        "broken_phase",
        "the multiplet is taken to keep its SU(2), which fails below m = m_W/alpha_2, and at a T below its "
        "splittings",
        "no long-range force there",
        Trait.WEAK | Trait.MASSIVE,
        Advice("that is the most that it can be"),
    )
)
def _broken_phase(solution: Solution, point: Point) -> Estimate:
    """Where the multiplet's members differ, we take away what the long range of the force adds."""
    nodes, marked = solution.nodes, broken_phase_margin(point.theory, point.m, solution.x) > 0
    plain = {ANNIHILATION: annihilation_at(replace(point, sommerfeld=False), nodes.x), CAPTURE: 0 * nodes.x}
    return nodes.replacing({name: np.where(marked, rate, nodes.rates[name]) for name, rate in plain.items()})


@omission(
    Kind(
        "debye_mass",
        "the plasma screens the force, which is left out",
        "the lowest levels with the W's thermal mass",
        Trait.WEAK | Trait.MASSIVE,
    )
)
def _debye_mass(solution: Solution, point: Point) -> Estimate:
    """At a few temperatures, the lowest levels are computed again with the W's mass in the plasma."""
    m, binds, few = point.m, solution.captured.any(), replace(point.theory, summation=_FEW_LEVELS)
    if not (point.sommerfeld or binds):
        return None

    def cross_sections(x: Array, mass_factor: float = 1.0) -> Array:
        screened = replace(few, variation=replace(few.variation, boson_mass=mass_factor))
        by_channel = tree_level(screened, m, point.hard_scale)
        direct = list(by_channel.values()) @ thermal_sommerfeld(screened.force, m, x, list(by_channel))
        captured = stored_curve(screened, m).sums(x.tolist()).value if binds else 0 * x
        return np.array([direct if point.sommerfeld else np.ones(x.size), captured + 1e-200])

    in_plasma = [cross_sections(np.array([x]), debye_mass(m / x) / few.boson_mass) for x in _DEBYE_X]
    ratios = np.minimum(np.hstack(in_plasma) / cross_sections(_DEBYE_X), 2)
    x, nodes = np.append(_DEBYE_X, 4 * _DEBYE_X[-1]), solution.nodes
    screened = {
        name: nodes.rates[name] * _spread(solution, x, np.append(ratio, 1))
        for name, ratio in zip((ANNIHILATION, CAPTURE), ratios, strict=True)
    }
    return nodes.replacing(screened)
