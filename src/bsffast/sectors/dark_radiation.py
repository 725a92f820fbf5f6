"""The light states of dark forces in H and the entropy: in our plasma, or in a hidden sector."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..boltzmann.cosmology import Cosmology
from ..boltzmann.massive import Massive
from ..boltzmann.omissions import Estimate, omission
from ..boltzmann.sector import CONVERSION, SIGMA_XX
from ..boltzmann.solution import Solution
from ..theory.inclusions import DARK_RADIATION
from ..theory.theory import Theory
from ..validity.kinds import Trait, kind_of
from .point import Point
from .users_rates import users_reaction

_MIDDLE_OF_FREEZE_IN = np.array([3.0])  # x
_DENSITY_PER_STATE = 0.1  # of a relativistic particle, over T³


def boson_states(theory: Theory) -> float:
    """The internal states of the force's gauge bosons."""
    return max(theory.particle.colours**2 - 1, 1) * (3 if theory.boson_mass else 2)


def _fermion_states(theory: Theory, flavours: float) -> float:
    """A Dirac fermion has four states of weight 7/8 for each colour."""
    return 4 * 7 / 8 * theory.particle.colours * flavours


def _light_states(members: Sequence[Point]) -> tuple[float, tuple[Massive, ...]]:
    """The massless states of their dark forces, and the massive bosons. Each force counts once."""
    by_force: dict[object, list[Point]] = {}
    for each in members:
        if each.theory.is_dark:
            by_force.setdefault(each.theory.force_identity, []).append(each)
    massless, massive = 0.0, []
    for sharing in by_force.values():
        theory = sharing[0].theory
        flavours = max(
            each.theory.particle.flavours or theory.coupling.light_flavours(each.m) for each in sharing
        )
        massless += _fermion_states(theory, flavours)
        if theory.boson_mass:
            massive.append(Massive(theory.boson_mass, boson_states(theory), is_fermion=False))
        else:
            massless += boson_states(theory)
    return massless, tuple(massive)


def _with_dark_radiation(cosmology: Cosmology, members: Sequence[Point]) -> Cosmology:
    massless, massive = _light_states(members)
    return replace(cosmology, extra_dof=massless, massive=massive)


def _partner_filling(member: Point, cosmology: Cosmology) -> float:
    """Roughly how many times this species would bring χ up to equilibrium before it is gone.

    Decays give (3π/4) (g_X/g_χ) Γ/H, with H at T = m. Other processes are counted like them.
    """
    if member.width is None and CONVERSION not in dict(member.users_rates):
        return math.inf
    rate = member.width or 0.0
    for term, given in member.users_rates:
        own = float(users_reaction(term, given, member.m, member.m_chi).rate(_MIDDLE_OF_FREEZE_IN)[0])
        if term is CONVERSION:
            rate += own
        elif term is not SIGMA_XX:
            rate += own * _DENSITY_PER_STATE * member.m**3
    states = member.theory.particle.states / member.g_chi
    return 3 * math.pi / 4 * states * rate / float(cosmology.at(member.m).hubble_rate)


def _filled_hidden_sector(cosmology: Cosmology, members: Sequence[Point]) -> Cosmology:
    """With all that is in equilibrium there. Its bosons are taken to stay massless."""
    first = members[0]
    for each in members:
        if each.t_channel or each.theory.particle.photon_coupling or not each.theory.is_dark:
            raise ValueError(
                f"{each.name} feels a force of the Standard Model, so it cannot be in a hidden sector"
            )
    if not first.has_own_dof:
        massless, bosons = _light_states(members)
        cosmology = replace(cosmology, extra_dof=massless + sum(each.states for each in bosons))
    elif not cosmology.extra_dof:
        raise ValueError("a hidden sector needs light states: its dof must be positive, or left out")
    massive = [
        Massive(each.m, each.theory.particle.states, bool(each.theory.particle.spin)) for each in members
    ]
    if first.m_chi:
        without_partner = replace(cosmology, massive=tuple(massive))
        share = -math.expm1(-sum(_partner_filling(each, without_partner) for each in members))
        massive.append(Massive(first.m_chi, share * first.g_chi, first.g_chi in (2, 4)))
    return replace(cosmology, massive=tuple(massive))


def with_its_particles(cosmology: Cosmology, members: Sequence[Point]) -> Cosmology:
    """The cosmology with the states that these species bring along."""
    if cosmology.is_hidden:
        return _filled_hidden_sector(cosmology, members)
    radiating = [
        each for each in members if DARK_RADIATION.name in (each.include or ()) and each.theory.is_dark
    ]
    return (
        _with_dark_radiation(cosmology, radiating) if radiating and not members[0].has_own_dof else cosmology
    )


def effect_of_light_flavours(solution: Solution, point: Point, flavours: int) -> float:
    """The relative change of Ωh² if so many more were in the plasma; 0 unless we count its dark states."""
    cosmology = solution.nodes.cosmology
    is_counted = cosmology.is_hidden or DARK_RADIATION.name in (point.include or ())
    if point.has_own_dof or not (is_counted and point.theory.is_dark):
        return 0.0
    fuller = replace(cosmology, extra_dof=cosmology.extra_dof + _fermion_states(point.theory, flavours))
    return solution.in_cosmology(fuller).omega_h2 / solution.omega_h2 - 1


@omission(kind_of(DARK_RADIATION, "a solution with them", Trait.DARK))
def dark_radiation(solution: Solution, point: Point) -> Estimate:
    """The evolution is made anew with the light states of all species together."""
    cosmology = solution.nodes.cosmology
    is_left_out = any(
        each.theory.is_dark and DARK_RADIATION.name not in (each.include or ()) for each in point.members
    )
    if not is_left_out or point.has_own_dof or cosmology.is_hidden:
        return None
    radiating = solution.in_cosmology(_with_dark_radiation(cosmology, point.members))
    return radiating.omega_h2 / solution.omega_h2 - 1
