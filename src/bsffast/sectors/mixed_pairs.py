"""What two different species do together, and what of that is left out."""

import math
from itertools import combinations

import numpy as np

from ..boltzmann.omissions import Estimate, Omission, omission
from ..boltzmann.sector import ANNIHILATION, CONVERSION, SIGMA_MIXED, Reaction
from ..boltzmann.several import Member, Pair
from ..boltzmann.solution import Solution
from ..validity.findings import Advice
from ..validity.kinds import ROUGH_ESTIMATE, Kind, Remedy, Trait
from .point import Point
from .t_channel.annihilation import TO_PARTNERS
from .t_channel.flavours import mixed_averages, mixed_reaction
from .users_rates import users_reaction

_DENSITY_AT_ORIGIN = {"1": 1.0, "": 1.0, "3̄": 1 / 8}  # of each channel that binds, over the singlet's


def _flavoured_pairs(point: Point) -> list[Pair]:
    """The pairs of species whose processes we know."""
    return list(combinations([place for place, each in enumerate(point.members) if each.yukawa], 2))


def mixed_reactions(point: Point) -> dict[Pair, list[Reaction]]:
    """Ours and the user's, for each pair that has any."""
    members = point.members
    found = {
        (i, j): [mixed_reaction(members[i].rates_at_coupling(), members[j].rates_at_coupling())]
        for i, j in _flavoured_pairs(point)
    }
    for (i, j), rate in point.mixed_rates:
        reaction = users_reaction(SIGMA_MIXED, rate, members[i].m, point.m_chi)
        found.setdefault((i, j), []).append(reaction._replace(identity=f"{reaction.name}[{i}, {j}]"))
    return found


def pair_omissions(point: Point) -> list[Omission]:
    """The omissions between several species."""
    if not point.others:
        return []
    slow = [place for place, each in enumerate(point.members) if each.yukawa]
    by_exchange = [_flavour_conversion(point)._replace(species=place) for place in slow]
    return [_missing_rates(), _mixed_bound_states(point), *by_exchange]


@omission(
    Kind(
        "mixed_pairs",
        "two different species do not annihilate together; suppose that they do so as fast as alone",
        "the geometric mean of their own annihilation",
        Trait.SEVERAL,
        Advice("give sigma_mixed, or 0 if they have no such process"),
        remedy=Remedy.INPUT,
    )
)
def _missing_rates(solution: Solution) -> Estimate:
    """We suppose the geometric mean of what the two do alone."""
    assert isinstance(solution, Member)
    ensemble = solution.whole.nodes.ensemble
    own = [each.nodes.rates[ANNIHILATION] / each.sector.mediator.pairings for each in solution.members]
    supposed = {(i, j): np.sqrt(own[i] * own[j]) for i, j in ensemble.pairs if (i, j) not in ensemble.mixed}
    if not supposed:
        return None
    return solution.whole.effect_of(mixed=supposed)


@omission(
    Kind(
        "mixed_bound_states",
        "bound states of two flavours are left out",
        "their width over that of one flavour's",
        Trait.SEVERAL | Trait.YUKAWA | Trait.BINDS,
    )
)
def _mixed_bound_states(solution: Solution, point: Point) -> Estimate:
    """Such states decay through λ alone. While ionisation is fast, they count by their relative width."""
    assert isinstance(solution, Member)
    members, changed = solution.members, {}
    for i, j in _flavoured_pairs(point):
        first, second = (point.members[place].rates_at_coupling() for place in (i, j))
        if first.mediator.fermion.colours != second.mediator.fermion.colours:
            continue
        mixed = sum(
            each.at_rest * _DENSITY_AT_ORIGIN.get(each.channel, 0) for each in mixed_averages(first, second)
        )
        own = sum(each.at_rest for each in first.averages if each.channel == "1" and each.name != TO_PARTNERS)
        captured = np.sqrt(members[i].captured * members[j].captured) / 2
        changed[i, j] = solution.whole.nodes.mixed[i, j] + captured * min(2 * mixed / own, 1)
    if not changed:
        return None
    return solution.whole.effect_of(mixed=changed)


@omission(
    Kind(
        "flavour_conversion",
        "one flavour does not scatter into another",
        "a rough rate",
        Trait.SEVERAL | Trait.YUKAWA,
        ROUGH_ESTIMATE,
    )
)
def _flavour_conversion(solution: Solution, point: Point) -> Estimate:
    """X f̄ → X′ f̄′ is like X f̄ → χ with a gauge boson, but has λ′² in place of its 4πα."""
    assert isinstance(solution, Member)
    this = point.members[solution.place]
    if (own := this.rates_at_coupling()).decays_fast:
        return None
    gauge = (
        4 * math.pi * this.theory.particle.binding_factor * float(this.theory.force.alpha(np.array(this.m)))
    )
    gain = sum(
        other.yukawa**2 / gauge * np.exp(-np.minimum(max(other.m / this.m - 1, 0) * solution.x, 200))
        for other in point.members
        if other.yukawa and other is not this
    )
    return solution.nodes.adding(CONVERSION, gain * own.conversion(solution.x))
