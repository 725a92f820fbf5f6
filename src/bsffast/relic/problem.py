"""A call's theory and options, from which any number of points can be solved."""

from collections.abc import Sequence
from dataclasses import replace

from ..arguments import true_or_false
from ..lookup.serving import held_summation, named_theory, shipped_stem
from ..lookup.tables import Tables
from ..models import Model
from ..physics.spectra import most_levels
from ..request import theory_of
from ..theory.theory import Summation, Theory
from ..validity.boson_doubts import boson_doubts
from ..validity.doubts import SMALLEST_DOUBT
from ..validity.history_doubts import history_doubts, late_decay
from ..validity.rate_doubts import rate_doubts
from ..validity.yukawa_doubts import yukawa_doubts
from .bound_states import BoundStates
from .cost import curve_seconds
from .equations import SolvedScenario, solve_scenario
from .history import History
from .ladder import FIRST_RUNG, needs_ladder, solved_by_ladder
from .on_demand import lattice_masses
from .regime import leading_processes, regime
from .scenario import Scenario
from .yukawa_rates import yukawa_rates

_SECONDS_PER_POINT = 2e-3
_SECONDS_WITH_INTEGRALS = 2e-2  # for a Yukawa coupling's processes, or a massive boson's Sommerfeld factors
_ROUGH_N_MAX = 8
_FAIR_ERROR = 0.03


class Problem:
    """The arguments of `density` that cannot be scanned. If it `adapts`, no n_max was given."""

    def __init__(
        self,
        model: str | Model,
        alpha: object,
        summation: Summation,
        bound_states: bool,
        tables: Tables | None,
        adapts: bool,
    ) -> None:
        self._adapts = adapts
        self._with_bound_states, self.tables = true_or_false("bound_states", bound_states), tables
        if tables is not None and not isinstance(tables, Tables):
            raise ValueError(f"tables must come from load_tables or tabulate, got {tables!r}")
        own = named_theory(tables, model) if tables and not isinstance(model, Model) else model
        self.theory = theory_of(own, alpha, summation)
        if tables and bound_states:
            held = replace(held_summation(tables, self.theory), time_limit=summation.time_limit)
            self.theory = replace(self.theory, summation=held)

    def source(self, theory: Theory, scenario: Scenario, judged: bool = True) -> BoundStates | None:
        """Where the bound states come from, if they are wanted."""
        if not self._with_bound_states:
            return None
        decays = yukawa_rates(theory, scenario).bound_decays if scenario.yukawa else ()
        widths = tuple((each.share, each.annihilation) for each in decays)
        return BoundStates(theory, scenario.m, self.tables, judged, widths=widths)

    def _must_compute(self, theory: Theory, m: float) -> bool:
        return self._with_bound_states and not self.tables and not shipped_stem(theory.parts[0], m)

    def seconds(
        self, points: Sequence[tuple[Theory, Scenario]], count: int, are_trials: bool = False
    ) -> float:
        """How long `count` points like these take, with the curves that they need computed."""
        curves: dict[tuple[Theory, float], float] = {}  # seconds
        for theory, scenario in points:
            if (climbs := self._climbs(theory, scenario)) or self._must_compute(theory, scenario.m):
                keys = [(theory.essentials, mass) for mass in lattice_masses(theory, scenario.m)[0]]
                seconds = curve_seconds(theory, scenario, climbs, are_trials)
                curves |= {key: max(seconds, curves.get(key, 0.0)) for key in keys}
        # A sample in which every point needs curves of its own stands for the rest.
        shared = len(curves) < len(points) or len(points) == 1 or count <= len(points)
        theory, scenario = points[0]
        if scenario.yukawa or theory.boson_mass:
            each = _SECONDS_WITH_INTEGRALS
        else:
            each = _SECONDS_PER_POINT * (3 if curves else 1)
        return count * each + sum(curves.values()) * (1 if shared else count / len(points))

    def _climbs(self, theory: Theory, scenario: Scenario) -> bool:
        is_computed = self._must_compute(theory, scenario.m) or (scenario.yukawa and theory.particle.spin)
        return bool(
            self._adapts and self._with_bound_states and is_computed and needs_ladder(theory, scenario.m)
        )

    def solved(
        self, theory: Theory, scenario: Scenario, judged: bool = True
    ) -> tuple[SolvedScenario, BoundStates | None]:
        """One evolution, and the source of its bound states."""
        if self._climbs(theory, scenario) and (source := self.source(theory, scenario)):
            return solved_by_ladder(theory, scenario, source)
        source = self.source(theory, scenario, judged)
        return solve_scenario(theory, scenario, source and source.at), source

    def omega(self, theory: Theory, scenario: Scenario) -> float:
        """Ωh² of one evolution, without its doubts."""
        return self.solved(theory, scenario, judged=False)[0].omega_h2

    def rough_omega(self, theory: Theory, scenario: Scenario, far_apart: bool) -> float | None:
        """Ωh² with few levels, which is too high; None if `omega` itself is about as quick.

        Masses that lie `far_apart` could share no curves, so they are computed as they are.
        """
        few_levels = min(theory.summation.n_max, most_levels(theory.force, scenario.m)) <= FIRST_RUNG
        if scenario.yukawa or few_levels or not self._must_compute(theory, scenario.m):
            return None
        few = replace(theory, summation=Summation(_ROUGH_N_MAX if far_apart else FIRST_RUNG))
        return solve_scenario(
            few, scenario, BoundStates(few, scenario.m, judged=False, at_own_mass=far_apart).at
        ).omega_h2

    def fair_omega(self, theory: Theory, scenario: Scenario, far_apart: bool) -> float | None:
        """Ωh² to a few per cent, from the ladder's lowest rungs; None if there is no ladder to cut short."""
        if scenario.yukawa or not self._climbs(theory, scenario):
            return None
        source = BoundStates(theory, scenario.m, self.tables, at_own_mass=far_apart)
        solved, _ = solved_by_ladder(theory, scenario, source, _FAIR_ERROR)
        return solved.omega_h2

    def history(self, theory: Theory, scenario: Scenario, explained: bool) -> History:
        """One evolution, with its doubts, and if `explained` with its regime and leading processes."""
        solved, source = self.solved(theory, scenario)
        found = (
            *rate_doubts(solved, source),
            *history_doubts(solved, source),
            *yukawa_doubts(solved),
            *boson_doubts(solved, source),
        )
        doubts = [doubt for doubt in found if abs(doubt.effect) > SMALLEST_DOUBT]
        nodes, (mediator, partner) = solved.solution.reported, solved.solution.yields
        return History(
            model="_".join(scenario.t_channel) if scenario.t_channel else theory.name,
            m=scenario.m,
            m_chi=scenario.m_chi,
            width=scenario.width,
            omega_h2=solved.omega_h2,
            doubts=tuple(sorted(doubts, key=lambda doubt: -abs(doubt.effect))),
            x=solved.solution.x[nodes],
            mediator_yield=mediator,
            equilibrium_yield=solved.solution.rates.equilibrium[nodes],
            dark_matter_yield=mediator if scenario.m_chi is None else partner,
            annihilation=(solved.annihilation + solved.sigma_xx)[nodes],
            bound_states=solved.bound_states[nodes],
            late_decay=late_decay(solved),
            yukawa=scenario.yukawa,
            regime=regime(solved) if explained else "",
            leading_processes=leading_processes(solved) if explained else (),
        )
