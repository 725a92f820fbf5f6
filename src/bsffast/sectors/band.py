"""Ωh² of one point under each choice that could be made otherwise.

A variation multiplies the central ⟨σv⟩_eff,BSF by a ratio of two computations. Their errors cancel, so that
few levels will do, at a mass that the points of a scan share.
"""

import math
from dataclasses import replace
from typing import NamedTuple, cast

import numpy as np

from ..basics.arguments import DEFAULT_N_MAX
from ..basics.arrays import Array, Integers
from ..basics.interpolation import LogGrid
from ..boltzmann.dof import DegreesOfFreedom
from ..boltzmann.sector import Capture
from ..boltzmann.solution import Solution
from ..physics.spectra import find_spectrum
from ..physics.truncation import collapse_x
from ..theory.theory import Summation, Theory
from ..theory.triplets import TRIPLET_DECAYS
from ..theory.variations import variations
from .bound_states import BoundStates
from .build import bound_states_of, solved_with, sources_of
from .levels import omega_with_all_levels
from .point import Point
from .sources.computed import lattice_masses
from .strong_force import capture_feels_infrared

# The columns that are not of a theory: those of a Yukawa coupling, and those of every point.
REGULATORS = {"regulator_half": 0.5, "regulator_double": 2.0}
PLASMAS = {"dof_up": DegreesOfFreedom(1), "dof_down": DegreesOfFreedom(-1)}
TRUNCATION = "truncation"

_MASSES = LogGrid(12)
_LEVELS = (3, 6, 12, 24, 48)
_LAST_DOUBLING = 0.04  # the most that it may have moved Ωh² by


class _Rescaled(NamedTuple):
    """The central cross section times changed/plain, which is held beyond the `coldest` x."""

    central: BoundStates
    plain: BoundStates
    changed: BoundStates
    coldest: float = math.inf

    def at(self, x: Array) -> tuple[Array, Integers]:
        values, bits = self.central.at(x)
        within = x[: max(int(np.searchsorted(x, self.coldest)), 2)]
        if not (plain := self.plain.at(within)[0]).any():  # a massive boson that binds nothing
            return self.changed.at(x)
        return values * np.pad(self.changed.at(within)[0] / plain, (0, x.size - within.size), "edge"), bits

    def without_caveats(self) -> "_Rescaled":
        return self


def _with_levels(point: Point, n_max: int) -> BoundStates:
    """Computed with at most so many levels, at the nearest mass that others share."""
    source, theory = bound_states_of(point, judged=False), point.theory
    assert source
    few = replace(theory, summation=Summation(min(n_max, theory.summation.n_max)))
    is_shared = len(lattice_masses(theory, point.m)[0]) > 1
    return source._replace(theory=few, m=_MASSES.nearest(point.m) if is_shared else point.m, at_own_mass=True)


def _reach(source: BoundStates) -> float:
    """The x at which the highest of these levels is bound by T; infinite if the force has no higher ones."""
    theory, n_max = source.theory, source.theory.summation.n_max
    levels = find_spectrum(theory.force, source.m, n_max)
    has_all = math.isinf(collapse_x(theory.particle, levels, n_max))
    return math.inf if has_all else 1 / levels.binding_energy[levels.channel == 0][-1]


def _enough_levels(point: Point, solution: Solution) -> int:
    """The first n_max whose upper half hardly moves Ωh². Without transitions, many cost little."""
    if not point.theory.particle.has_transitions:
        return DEFAULT_N_MAX

    def captured(n_max: int) -> Array:
        return solution.nodes.at_every_node(_with_levels(point, n_max))[0] + 1e-300

    for n_max in _LEVELS[1:-1]:
        lower_half = captured(n_max // 2) / captured(n_max)
        if abs(solution.effect_of_capture(lower_half * solution.captured)) < _LAST_DOUBLING:
            return n_max
    return _LEVELS[-1]


def _varied_capture(point: Point, solution: Solution, n_max: int, varied: Theory) -> Capture:
    """The bound states of one species under a variation. `solution` is the central one, as it sees that."""
    central = cast(BoundStates, solution.sector.mediator.bound_states)
    central, theory = central.without_caveats(), point.theory
    if varied.coupling != theory.coupling:  # the other scheme, which few levels would not feel
        usual = central.within_n_max()
        feels_it = capture_feels_infrared(solution, point)
        return _Rescaled(central, usual, usual.under(varied)) if feels_it else central
    n_max *= 1 + (varied.static != theory.static)  # whose levels lie deeper
    plain, changed = (_with_levels(replace(point, theory=each), n_max) for each in (theory, varied))
    has_all_levels = n_max >= theory.summation.n_max and not point.sums_all_levels
    coldest = math.inf if has_all_levels else min(_reach(plain), _reach(changed))
    return _Rescaled(central, plain, changed, coldest)


def varied_theories(theory: Theory, has_yukawa: bool) -> dict[str, Theory]:
    """The theories of a point's band, by the names of their columns."""
    varied = variations(theory)
    if has_yukawa:  # it has them
        varied.pop(TRIPLET_DECAYS.name, None)
    return varied


def varied_densities(point: Point, solution: Solution) -> dict[str, float]:
    """Ωh² by its column of the band, from the point's central solution."""
    found = {TRUNCATION: omega_with_all_levels(point, solution)}
    point = replace(point.in_cosmology(solution.nodes.cosmology), chooses_end=False)
    sources = [source and source.without_caveats() for source in sources_of(solution)]
    species = list(zip(point.members, solution.members, strict=True))
    levels = [_enough_levels(*each) if source else 0 for each, source in zip(species, sources, strict=True)]
    varied = [varied_theories(each.theory, bool(each.yukawa)) for each in point.members]

    for name in dict.fromkeys(name for own in varied for name in own):
        members, captures = list(point.members), list[Capture | None](sources)
        for place, own in enumerate(varied):
            if name in own:
                members[place] = replace(members[place], theory=own[name])
                if sources[place]:
                    captures[place] = _varied_capture(*species[place], levels[place], own[name])
        found[name] = solved_with(point.with_members(members), *captures).omega_h2

    for name, dof in PLASMAS.items():
        found[name] = solved_with(point.in_cosmology(replace(point.cosmology, dof=dof)), *sources).omega_h2
    for name, factor in REGULATORS.items() if any(each.yukawa for each in point.members) else ():
        members = [replace(each, regulator=factor) for each in point.members]
        found[name] = solved_with(point.with_members(members), *sources).omega_h2
    return found
