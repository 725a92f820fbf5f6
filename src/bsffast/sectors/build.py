"""From a point to its sector, and to the omissions that can matter for it. Only this knows every model."""

import math
from functools import partial
from typing import cast

from ..boltzmann.checks import general_omissions
from ..boltzmann.omissions import Omission
from ..boltzmann.sector import CONVERSION, SIGMA_CHI_CHI, SIGMA_CHI_X, Capture, Sector, Species
from ..boltzmann.several import Ensemble, solve_together
from ..boltzmann.solution import Solution, solve
from .annihilation import annihilation, closed_channel, missing_flavours
from .bound_states import BoundStates
from .capture import capture_omissions
from .conversion import decay, implied_scattering
from .corrections import decay_omissions, next_order
from .dark_plasma import boson_abundance, kinetic_decoupling
from .dark_radiation import dark_radiation
from .long_distance import collisions, static_potential
from .massive_boson import boson_omissions
from .missing_levels import effect_of_all_levels
from .mixed_pairs import mixed_reactions, pair_omissions
from .pair_conversion import pair_conversions
from .point import Point
from .sources.by_width import width_over_table
from .strong_force import infrared, strong_coupling
from .t_channel.inclusions import included_reactions, omitted_reactions
from .t_channel.omissions import t_channel_omissions
from .t_channel.without_coupling import missing_annihilation, missing_scattering
from .users_rates import users_reaction


def bound_states_of(point: Point, judged: bool = True) -> BoundStates | None:
    """The bound states of a point, if they are wanted."""
    if not point.bound_states:
        return None
    decays = point.rates_at_coupling().bound_decays if point.yukawa else ()
    widths = tuple((each.share, each.annihilation) for each in decays)
    if not point.tables and (width := width_over_table(point.theory, point.m)):
        widths = ((1.0, width),)
    return BoundStates(point.theory, point.m, point.tables, judged, widths=widths)


def _lifetime(point: Point) -> float:
    """The lifetime in GeV⁻¹ of an X that is left. A conversion that is a plain number goes on for ever."""
    if point.m_chi is None:
        return math.inf
    steady = [rate for term, rate in point.users_rates if term is CONVERSION and not callable(rate)]
    if point.width is None and not steady:
        return 0.0
    return 1 / rate if (rate := sum(steady, point.width or 0.0)) else math.inf


def sector_of(point: Point, bound_states: Capture | None) -> Sector:
    """The species and their reactions. A later reaction takes the place of an earlier one of its role."""
    particle = point.theory.particle
    reactions = [annihilation(point)]
    if point.width is not None:
        reactions.append(decay(point.width))
    if point.yukawa:
        own = point.rates_at_coupling()
        reactions += own.reactions(point.bound_states) + included_reactions(own, point.include or ())
        if point.annihilation is not None:
            reactions.append(annihilation(point))
    reactions += [
        users_reaction(term, rate, point.m, point.m_chi)
        for term, rate in point.users_rates
        if rate or point.m_chi is not None  # beside a partner, conversion=0 means something
    ]
    mediator = Species(
        point.m, particle.states, particle.pairings, bound_states, _lifetime(point), asymmetry=point.asymmetry
    )
    if point.theory.variation.screened:
        raised = partial(point.theory.force.raised_by_screening, point.m)
        mediator = mediator._replace(lightened=lambda x: particle.binding_factor / 2 * raised(x))
    partner = None if point.m_chi is None else Species(point.m_chi, point.g_chi)
    return Sector(mediator, partner, ()).with_reactions(*reactions)


def solved_with(point: Point, *bound_states: Capture | None) -> Solution:
    """One evolution, with the bound states of each species."""
    sectors = [sector_of(*each) for each in zip(point.members, bound_states, strict=True)]
    try:
        if not point.others:
            return solve(sectors[0], point.cosmology)
        return solve_together(
            Ensemble(sectors, mixed_reactions(point), pair_conversions(point)), point.cosmology
        ).members[0]
    except RuntimeError as error:
        raise RuntimeError(f"{point.place}: {error}") from None


def sources_of(solution: Solution) -> list[BoundStates | None]:
    """Where the bound states of each species came from."""
    return [cast(BoundStates | None, member.sector.mediator.bound_states) for member in solution.members]


def omissions_of(point: Point, solution: Solution) -> list[Omission]:
    """All omissions that can matter for a point's solution."""
    each = enumerate(zip(point.members, sources_of(solution), strict=True))
    own = [
        omitted._replace(species=place) for place, species in each for omitted in _of_one_species(*species)
    ]
    return [*own, *pair_omissions(point), dark_radiation(point)]


def _converged_density(point: Point, solution: Solution) -> float:
    """Ωh², with the estimate of the higher levels if the point would go on to sum them."""
    source = cast(BoundStates | None, solution.sector.mediator.bound_states)
    if not (source and point.sums_all_levels):
        return solution.omega_h2
    return solution.omega_h2 * (1 + effect_of_all_levels(solution, source))


def _of_one_species(point: Point, source: BoundStates | None) -> list[Omission]:
    given = {term for term, _ in point.users_rates}
    found = [infrared(point, source), strong_coupling(point.theory), missing_flavours(point)]
    found += [static_potential(point), next_order(point)]
    found += [collisions(point), kinetic_decoupling(point), boson_abundance(point)]
    found += general_omissions(point.width or 0.0, partial(_converged_density, point))
    found += boson_omissions(point)
    if source:
        found += capture_omissions(source, point.sums_all_levels)
    if point.yukawa:
        own = point.rates_at_coupling()
        found += t_channel_omissions(own, has_own_annihilation=point.annihilation is None)
        return found + omitted_reactions(own, point.include or ())
    found += [closed_channel(point), *decay_omissions(point)]
    is_t_channel = point.t_channel and point.m_chi
    if is_t_channel and not given & {SIGMA_CHI_X, SIGMA_CHI_CHI}:
        found.append(missing_annihilation(point))
    if CONVERSION not in given:
        found.append((missing_scattering if is_t_channel else implied_scattering)(point))
    return found
