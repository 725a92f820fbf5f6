"""A call's model and options, from which any number of points can be solved."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..arguments import true_or_false
from ..compute.cost import announce, seconds_for
from ..lookup.serving import named_theory, shipped_stem
from ..lookup.tables import Tables
from ..models import Model
from ..request import theory_of
from ..theory.theory import Summation, Theory
from ..validity.categories import IgnoredCouplingWarning, RelicWarning
from ..validity.collector import Collector, Finding, warn
from ..validity.doubts import find_doubts
from .bound_states import BoundStates
from .cosmology import DENSITY_PER_YIELD
from .equations import SolvedScenario, solve_scenario
from .history import History
from .on_demand import X_PER_DECADE, lattice_masses
from .scenario import Scenario

_SECONDS_PER_POINT = 4e-3
_TYPICAL_CONVERGED_N_MAX = 150


class Problem:
    """The arguments of `density` that cannot be scanned."""

    def __init__(
        self,
        model: str | Model,
        alpha: Any,
        *,
        bound_states: bool,
        n_max: int | None,
        tolerance: float | None,
        tables: Tables | None,
        time_limit: float | None,
    ) -> None:
        self._with_bound_states = true_or_false("bound_states", bound_states)
        self.tables, summation = tables, Summation.checked(n_max, tolerance, time_limit)
        if tables is not None:
            if not isinstance(tables, Tables):
                raise ValueError(f"tables must come from load_tables or tabulate, got {tables!r}")
            if n_max is not None or tolerance is not None:
                raise ValueError("tables have their own n_max; give either tables, or n_max or tolerance")
        own = named_theory(tables, model) if tables and not isinstance(model, Model) else model
        self.theory = theory_of(own, alpha, summation)
        if self.theory.alpha_ignored:
            warn(
                f"alpha is ignored, because the running coupling of {self.theory.name} is given",
                IgnoredCouplingWarning,
            )

    def source(self, theory: Theory, m: float) -> BoundStates | None:
        """Where the bound states come from, if they are wanted."""
        return BoundStates(theory, m, self.tables) if self._with_bound_states else None

    def announce(self, points: Sequence[tuple[Theory, Scenario]], count: int, what: str) -> None:
        """Say how long `count` points like these will take, with the curves that they need computed."""
        summation = self.theory.summation
        n_max = _TYPICAL_CONVERGED_N_MAX if summation.tolerance else summation.n_max
        curves: dict[tuple[Theory, float], float] = {}  # seconds
        for theory, scenario in points if self._with_bound_states and self.tables is None else ():
            if not shipped_stem(theory.parts[0], scenario.m):
                nodes = X_PER_DECADE * np.log10(scenario.m / scenario.final_temperature)
                keys = [(theory.essentials, mass) for mass in lattice_masses(theory, scenario.m)[0]]
                curves |= dict.fromkeys(keys, seconds_for(theory.particle, n_max, nodes))
        # A sample in which every point needs curves of its own stands for the rest.
        shared = len(curves) < len(points) or len(points) == 1 or count <= len(points)
        seconds = count * _SECONDS_PER_POINT + sum(curves.values()) * (1 if shared else count / len(points))
        announce(seconds, summation.time_limit, what)

    def omega(self, theory: Theory, scenario: Scenario) -> float:
        """Ωh² of one evolution, without its doubts."""
        source = self.source(theory, scenario.m)
        return omega_of(
            scenario, solve_scenario(theory, scenario, source and source._replace(judged=False).at)
        )

    def history(self, theory: Theory, scenario: Scenario) -> History:
        """One evolution, with them."""
        source = self.source(theory, scenario.m)
        solved = solve_scenario(theory, scenario, source and source.at)
        nodes, (mediator, partner) = solved.solution.reported, solved.solution.yields
        return History(
            model=theory.name,
            m=scenario.m,
            m_chi=scenario.m_chi,
            width=scenario.width,
            omega_h2=omega_of(scenario, solved),
            doubts=find_doubts(theory, scenario, solved, source),
            x=solved.solution.x[nodes],
            mediator_yield=mediator,
            equilibrium_yield=solved.solution.rates.equilibrium[nodes],
            dark_matter_yield=mediator if scenario.m_chi is None else partner,
            annihilation=solved.annihilation[nodes],
            bound_states=solved.bound_states[nodes],
        )


def omega_of(scenario: Scenario, solved: SolvedScenario) -> float:
    """Ωh² = 2.744e8 (m_relic/GeV) (Y + Z)."""
    return DENSITY_PER_YIELD * scenario.relic_mass * float(solved.solution.yields[:, -1].sum())


def collect_doubts(collector: Collector, history: History, scenario: Scenario) -> None:
    """Take in one point."""
    for doubt in history.doubts:
        text = f"{scenario.describe(history.model)}: {doubt.reason}"
        collector.add(Finding(doubt.kind, abs(doubt.effect), RelicWarning, text))
