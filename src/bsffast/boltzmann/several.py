"""Several species beside one χ. Each is a `Sector` of its own, and each two may annihilate together.

Species that all convert fast share Y as in equilibrium, with the shares w. They are then solved as one, with

    A = Σ w_i w_j M_ij (where M_ii = A_i),     B = Σ w_i B_i,     G = Σ w_i G_i,     C = Σ C_i,     r = Σ r_i.
"""

import functools
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations, permutations
from typing import NamedTuple

import numpy as np

from ..basics.arrays import Array
from .cosmology import DENSITY_PER_YIELD, Cosmology
from .sector import Reaction, Sector
from .solution import SampledRates, Solution, Totals, node_density, span_of
from .solver import Problem, Rates, Yields, solve_yields

_FAST = 1e6  # the G from which a species keeps its share
Pair = tuple[int, int]  # the places of two species, in rising order


class Ensemble(NamedTuple):
    """The sectors, and the `mixed` reactions of each pair, at the x of its first species.

    `converting` has X X̄ → X′X̄′ in the same way, by the places of X and X′.
    """

    sectors: Sequence[Sector]
    mixed: Mapping[Pair, Sequence[Reaction]]
    converting: Mapping[tuple[int, int], Reaction]

    @property
    def pairs(self) -> list[Pair]:
        """Each two species."""
        return list(combinations(range(len(self.sectors)), 2))


class SampledEnsemble:
    """The rates of every species at the same temperatures, where x is that of the first.

    Attributes:
        mixed: The whole ⟨σv⟩ of each pair in GeV⁻², with dn_i/dt = −⟨σv⟩ n_i n_j.
        shares: w as [species, node], if all convert fast.
    """

    def __init__(self, ensemble: Ensemble, cosmology: Cosmology, x: Array) -> None:
        self.ensemble, first = ensemble, ensemble.sectors[0]
        self._masses = [sector.mediator.mass / first.mediator.mass for sector in ensemble.sectors]
        self.each = [
            SampledRates(sector, cosmology, mass * x)
            for sector, mass in zip(ensemble.sectors, self._masses, strict=True)
        ]
        self._masses.append(first.partner_mass / first.mediator.mass)
        self.mixed = {
            pair: sum((each.rate(self.each[pair[0]].x) for each in ensemble.mixed.get(pair, ())), 0 * x)
            for pair in ensemble.pairs
        }
        self.shares: Array | None = None
        if all((nodes.coefficients.conversion[nodes.x >= 1] > _FAST).all() for nodes in self.each):
            logarithms = np.array([nodes.log_equilibrium for nodes in self.each])
            weights = np.exp(np.maximum(logarithms - logarithms.max(axis=0), -200))
            self.shares = weights / weights.sum(axis=0)

    @functools.cached_property
    def _pair_conversion(self) -> list[Array]:
        """P of the solver for each ordered pair. The way back follows from detailed balance."""
        rates = dict.fromkeys(permutations(range(len(self.each)), 2), 0 * self.each[0].x)
        for (i, j), reaction in self.ensemble.converting.items():
            heavier, lighter = self.each[i], self.each[j]
            rates[i, j] = heavier.exposure * reaction.rate(heavier.x) / heavier.sector.mediator.pairings
            rates[j, i] = rates[i, j] * np.exp(2 * (heavier.log_equilibrium - lighter.log_equilibrium))
        return list(rates.values())

    def problem(
        self,
        totals: Mapping[int, Totals] | None = None,
        mixed: Mapping[Pair, Array] | None = None,
        starts: Mapping[int, tuple[float, float]] | None = None,
    ) -> Problem:
        """The solver's input, perhaps with other totals or starts of some species, or other mixed rates."""
        species = [list(nodes.coefficients) for nodes in self.each]
        for index, changed in (totals or {}).items():
            for place, rate in self.each[index].for_solver(changed).items():
                species[index][place] = rate
        between = [self.each[0].exposure * rate for rate in {**self.mixed, **(mixed or {})}.values()]
        ys, zs = zip(*((starts or {}).get(i, nodes.start) for i, nodes in enumerate(self.each)), strict=True)
        z = min(sum(zs), float(self.each[0].coefficients.partner_equilibrium[0]))
        if (w := self.shares) is None:
            return Problem(
                [Rates(*rows) for rows in species], (*ys, z), self._masses, [*between, *self._pair_conversion]
            )
        a, b, c, g, r, y_eq, z_eq = np.array(species).transpose(1, 0, 2)
        pair = (w * w * a).sum(axis=0)
        for (i, j), rate in zip(self.mixed, between, strict=True):
            pair += 2 * w[i] * w[j] * rate
        merged = Rates(pair, *(rows.sum(axis=0) for rows in (w * b, c, w * g, r, y_eq)), z_eq[0])  # type: ignore[call-arg]
        return Problem([merged], (sum(ys), z), (min(self._masses[:-1]), self._masses[-1]))

    def by_species(self, values: Array, nodes: slice) -> Array:
        """[(each Y, Z), node], from the solver's yields at these nodes."""
        return values if self.shares is None else np.vstack([self.shares[:, nodes] * values[0], values[1]])


@dataclass(frozen=True, eq=False)
class JointSolution:
    """The `yields` of all species."""

    nodes: SampledEnsemble
    yields: Yields

    def _density(self, last_yields: Array) -> float:
        sectors = self.nodes.ensemble.sectors
        masses = [*(sector.masses_today[0] for sector in sectors), sectors[0].partner_mass]
        return DENSITY_PER_YIELD * float(
            masses @ self.nodes.by_species(last_yields[:, None], slice(-1, None))[:, 0]
        )

    @functools.cached_property
    def omega_h2(self) -> float:
        """Ωh² of all together."""
        return self._density(self.yields.values[:, -1])

    def effect_of(
        self,
        totals: Mapping[int, Totals] | None = None,
        mixed: Mapping[Pair, Array] | None = None,
        starts: Mapping[int, tuple[float, float]] | None = None,
    ) -> float:
        """The relative change of Ωh² under the arguments of `SampledEnsemble.problem`."""
        varied = self.nodes.problem(totals, mixed, starts)
        rows = enumerate(zip(varied.rows, self.yields.problem.rows, strict=True))
        changed = {row: rate for row, (rate, own) in rows if rate is not own and (rate != own).any()}
        return (
            self._density(self.yields.varied(changed, varied.start)) / self._density(self.yields.coarse) - 1
        )

    @functools.cached_property
    def members(self) -> list["Member"]:
        """This evolution as each species sees it."""
        values = self.nodes.by_species(self.yields.values, self.yields.reported)
        return [
            Member(
                nodes, self.yields._replace(x=nodes.x, problem=nodes.problem, values=values[[i, -1]]), self, i
            )
            for i, nodes in enumerate(self.nodes.each)
        ]


@dataclass(frozen=True, eq=False)
class Member(Solution):
    """A joint solution as one species sees it: its own x, rates and Y, but the Ωh² of the `whole`.

    So all that is written for one species, such as its omissions, holds for each of several.
    """

    whole: JointSolution
    place: int

    @property
    def members(self) -> Sequence[Solution]:
        return self.whole.members

    @functools.cached_property
    def omega_h2(self) -> float:
        return self.whole.omega_h2

    def effect_of(self, totals: Totals, start: tuple[float, float] | None = None) -> float:
        return self.whole.effect_of({self.place: totals}, starts=start and {self.place: start})

    def effect_of_each(self, totals: Mapping[int, Totals]) -> float:
        return self.whole.effect_of(totals)

    def solved_anew(self, sector: Sector, cosmology: Cosmology) -> Solution:
        ensemble = self.whole.nodes.ensemble
        changed = [sector if place == self.place else own for place, own in enumerate(ensemble.sectors)]
        return solve_together(ensemble._replace(sectors=changed), cosmology).members[self.place]


def solve_together(ensemble: Ensemble, cosmology: Cosmology) -> JointSolution:
    """Evolve from where the heaviest species would begin alone."""
    sectors, sampled = ensemble.sectors, []
    spans = [span_of(sector, cosmology) for sector in sectors]
    last_x, efolds = spans[0][1], max(math.log(last / first) for first, last in spans)
    reactions = [
        [*sector.reactions, *(each for pair, own in ensemble.mixed.items() if pair[0] == i for each in own)]
        for i, sector in enumerate(sectors)
    ]

    def problem_at(x: Array) -> Problem:
        sampled.append(SampledEnsemble(ensemble, cosmology, x))
        return sampled[-1].problem()

    density = max(node_density(own, *span) for own, span in zip(reactions, spans, strict=True))
    yields = solve_yields(last_x * math.exp(-efolds), last_x, problem_at, density)
    return JointSolution(sampled[-1], yields)
