"""A sector, solved in a cosmology. With k = 2 for an X that has an antiparticle, solver.py gets

A = (c/H) s σ_XX/k        B = (c/H) s σ_χX        C = (c/H) s σ_χχ        G = (c/H) × the rate of conversion.

With an asymmetry η, the pairs are 4Y₊Y₋ = Y² − η², so Y_eq² + η² takes the place of Y_eq².
"""

import functools
import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..basics.arrays import Array, Integers
from ..basics.interpolation import Cubics
from .cosmology import DENSITY_PER_YIELD, Cosmology, log_equilibrium_yield
from .sector import CAPTURE, CONVERSION, SIGMA_XX, TERMS, Capture, Identity, Reaction, Sector, Term
from .solver import DENSE_NODES, NODES_PER_EFOLD, Problem, Rates, Yields, solve_yields

# Where the evolution begins: before freeze-in if χ starts out absent, and otherwise well before freeze-out.
FIRST_X_WITHOUT_CHI, FIRST_X = 0.01, 1.0
_GONE = 40.0  # e-folds after which no X is left to bind

Totals = Mapping[Term, Array]  # the sum of the reactions of some terms, at every node


class SampledRates:
    """A sector's rates at the nodes x.

    Attributes:
        bath_x: m over the bath's temperature, which differs from x after kinetic decoupling.
        log_equilibrium: ln Y_eq without an asymmetry.
        cooling_time, exposure: c/H, and that times s, which is what a unit σv meets in an e-fold of x.
        rates: Of each reaction by its identity, and of `CAPTURE`.
        totals: Their sum for each term.
        binding: The nodes from x = 1 until no X is left, at which alone the bound states are asked.
        caveats: The bits of the bound states.
        coefficients: What the solver takes.
    """

    def __init__(self, sector: Sector, cosmology: Cosmology, x: Array) -> None:
        mediator, partner, zero = sector.mediator, sector.partner, np.zeros(x.size)
        plasma = cosmology.at(mediator.mass / x)
        self.sector, self.cosmology, self.x = sector, cosmology, x
        self.cooling_time, self.exposure = plasma.cooling_time, plasma.cooling_time * plasma.entropy_density
        self.bath_x = mediator.mass / plasma.temperature if cosmology.kinetic_decoupling else x
        log_equilibrium = log_equilibrium_yield(mediator.states, self.bath_x, plasma)
        ratio, partner_equilibrium = zero, zero
        if mediator.lightened:
            log_equilibrium = log_equilibrium + mediator.lightened(x)
        if partner and partner.mass:
            log_partner = log_equilibrium_yield(partner.states, x * (partner.mass / mediator.mass), plasma)
            ratio, partner_equilibrium = np.exp(log_equilibrium - log_partner), np.exp(log_partner)

        self.rates: dict[Identity, Array] = {}
        self.totals = dict.fromkeys(TERMS, zero)
        for reaction in sector.reactions:
            self.rates[reaction.identity] = reaction.rate(x)
            self.totals[reaction.term] = self.totals[reaction.term] + self.rates[reaction.identity]
        if sector.partner_mass and not sector.converts_slowly:
            self.totals[CONVERSION] = np.full(x.size, math.inf)

        # X is gone once it has converted, after neither the plasma nor χ can make it any more.
        for_good = (x > _GONE) & (ratio < math.exp(-_GONE / 2))
        converted = np.cumsum(np.where(for_good, self.cooling_time * self.totals[CONVERSION], 0.0))
        last = int(np.searchsorted(converted * math.log(x[1] / x[0]), _GONE)) + 1
        self.binding = slice(int(np.searchsorted(x, 1 - 1e-9)), min(last, x.size))
        self.rates[CAPTURE], self.caveats = self.at_every_node(mediator.bound_states)
        self.totals[SIGMA_XX] = self.totals[SIGMA_XX] + self.rates[CAPTURE]
        self.log_equilibrium, rows = log_equilibrium, self.for_solver(self.totals)
        equilibrium = np.hypot(np.exp(log_equilibrium), mediator.asymmetry)
        self.coefficients = Rates(*rows.values(), ratio, equilibrium, partner_equilibrium)  # type: ignore[call-arg]

    def at_every_node(self, bound_states: Capture | None) -> tuple[Array, Integers]:
        """Beyond `binding` the cross section is held constant. Before x = 1, X is in equilibrium anyway."""
        values, caveats, within = np.zeros(self.x.size), np.zeros(self.x.size, np.int64), self.binding
        if bound_states:
            values[within], caveats[within] = bound_states.at(np.maximum(self.x[within], 1.0))
            values[: within.start], values[within.stop :] = values[within.start], values[within.stop - 1]
        return values, caveats

    def for_solver(self, totals: Totals) -> dict[int, Array]:
        """A, B, C or G of each of these terms, by its place in `Rates`."""
        scales = {SIGMA_XX: self.exposure / self.sector.mediator.pairings, CONVERSION: self.cooling_time}
        return {TERMS.index(term): scales.get(term, self.exposure) * rate for term, rate in totals.items()}

    @property
    def start(self) -> tuple[float, float]:
        """Y and Z at the first node: in equilibrium, or with as much χ as conversion has made so far."""
        mediator, partner = (
            float(self.coefficients.equilibrium[0]),
            float(self.coefficients.partner_equilibrium[0]),
        )
        if not self.sector.converts_slowly:
            return mediator, partner
        conversions = (each for each in self.sector.reactions if each.term is CONVERSION)
        made = mediator * float(
            self.cooling_time[0] * sum(self.rates[each.identity][0] / each.growth for each in conversions)
        )
        return mediator, min(made, partner) if self.sector.partner_mass else made

    @property
    def problem(self) -> Problem:
        """The solver's input, if this species is the only one."""
        m = self.sector.mediator.mass
        return Problem([self.coefficients], self.start, (1.0, (self.sector.partner_mass or m) / m))

    def replacing(self, rates: Mapping[Any, Array], sector: Sector | None = None) -> dict[Term, Array]:
        """The totals that change if these reactions of the sector, or `CAPTURE`, have other rates."""
        terms = {each.identity: each.term for each in (sector or self.sector).reactions} | {CAPTURE: SIGMA_XX}
        changed = {**self.rates, **rates}
        return {
            term: np.sum([rate for name, rate in changed.items() if terms[name] is term], axis=0)
            for term in {terms[name] for name in rates}
        }

    def with_reactions(self, reactions: Sequence[Reaction]) -> dict[Term, Array]:
        """The totals that change by `Sector.with_reactions`."""
        rates = {reaction.identity: reaction.rate(self.x) for reaction in reactions}
        return self.replacing(rates, self.sector.with_reactions(*reactions))

    def adding(self, term: Term, rate: Array) -> dict[Term, Array]:
        """The total of this term with a further rate, which may be negative."""
        return {term: np.maximum(self.totals[term] + rate, 0.0)}


@dataclass(frozen=True, eq=False)
class Solution:
    """The `yields` that follow from the rates at the `nodes`."""

    nodes: SampledRates
    yields: Yields

    @property
    def sector(self) -> Sector:
        """What was solved."""
        return self.nodes.sector

    @property
    def x(self) -> Array:
        """m/T at every node."""
        return self.nodes.x

    @property
    def captured(self) -> Array:
        """⟨σv⟩_eff,BSF in GeV⁻² at every node."""
        return self.nodes.rates[CAPTURE]

    @property
    def members(self) -> Sequence["Solution"]:
        """This evolution as each species sees it."""
        return (self,)

    @functools.cached_property
    def mediator_yield(self) -> Array:
        """Y of all species together, at the reported nodes."""
        return np.sum([member.yields.values[0] for member in self.members], axis=0)

    def _density(self, yields: Array) -> float:
        return DENSITY_PER_YIELD * float(yields @ self.sector.masses_today)

    @functools.cached_property
    def omega_h2(self) -> float:
        """Ωh² = 2.744e8 Σ (mass today/GeV) × yield."""
        return self._density(self.yields.values[:, -1])

    def effect_of(self, totals: Totals, start: tuple[float, float] | None = None) -> float:
        """The relative change of Ωh² with other totals, or another start."""
        varied = self.yields.varied(self.nodes.for_solver(totals), start)
        # A χ whose mass is yet to be found has none, so its number stands in.
        masses = self.sector.masses_today if any(self.sector.masses_today) else (1.0, 1.0)
        return float(varied @ masses) / float(self.yields.coarse @ masses) - 1

    def effect_of_each(self, totals: Mapping[int, Totals]) -> float:
        """The relative change of Ωh² with other totals for some of the `members`."""
        return self.effect_of(totals[0])

    def effect_of_capture(self, captured: Array) -> float:
        """The relative change of Ωh² with another ⟨σv⟩_eff,BSF."""
        return self.effect_of(self.nodes.replacing({CAPTURE: captured}))

    def solved_anew(self, sector: Sector, cosmology: Cosmology) -> "Solution":
        """The evolution with these in place of its own."""
        return solve(sector, cosmology)

    def in_cosmology(self, cosmology: Cosmology) -> "Solution":
        """The evolution of the same sector in another cosmology, spared the caveats of its bound states."""
        sector = self.sector
        if bound_states := sector.mediator.bound_states:
            sector = sector.with_bound_states(bound_states.without_caveats())
        return self.solved_anew(sector, cosmology)


def node_density(reactions: Iterable[Reaction], first_x: float, last_x: float) -> int:
    """`DENSE_NODES` if the solver's usual nodes cannot follow one of these, and else 1."""
    if not (unknown := [reaction for reaction in reactions if not reaction.is_smooth]):
        return 1
    nodes = math.ceil(NODES_PER_EFOLD * math.log(last_x / first_x))
    x = np.geomspace(first_x, last_x, (nodes - 1) * DENSE_NODES + 1)
    logarithms = np.log([reaction.rate(x) + 1e-300 for reaction in unknown])
    followed = Cubics(np.arange(x.size) / DENSE_NODES, nodes)(logarithms[:, ::DENSE_NODES])
    return 1 if np.abs(followed - logarithms).max() < 1e-4 else DENSE_NODES


def span_of(sector: Sector, cosmology: Cosmology) -> tuple[float, float]:
    """The first and the last x."""
    first_x = FIRST_X_WITHOUT_CHI if sector.converts_slowly else FIRST_X
    return first_x, sector.mediator.mass / float(cosmology.pair_temperature(cosmology.final_temperature))


def solve(sector: Sector, cosmology: Cosmology) -> Solution:
    """Evolve to the final temperature."""
    span, sampled = span_of(sector, cosmology), []

    def problem_at(x: Array) -> Problem:
        sampled.append(SampledRates(sector, cosmology, x))
        return sampled[-1].problem

    yields = solve_yields(*span, problem_at, node_density(sector.reactions, *span))
    return Solution(sampled[-1], yields)
