"""A call's model and options, from which any number of points can be solved."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..arguments import true_or_false
from ..compute.cost import announce, seconds_for
from ..compute.cross_section import Summation
from ..compute.request import Request, is_numeric, resolve_force, resolve_model
from ..diagnostics import IgnoredCouplingWarning, RelicWarning, warn
from ..lookup.tables import Tables
from ..models import Model, model_name
from ..theory.couplings import FrozenCoupling
from ..theory.force import Force
from .bound_states import BoundStates, TabulatedBoundStates, bound_states_of, shipped_name, table_coupling
from .cosmology import DENSITY_PER_YIELD
from .doubts import find_doubts
from .equations import Solved, solve_scenario
from .history import History
from .on_demand import X_PER_DECADE, lattice_masses
from .scenario import Particle, Scenario
from .users_tables import model_of_table, table_for

_SECONDS_PER_POINT = 4e-3
_TYPICAL_CONVERGED_N_MAX = 150


class Problem:
    """The arguments of `density` that cannot be scanned."""

    def __init__(
        self,
        model: str | Model,
        *,
        bound_states: bool,
        n_max: int | None,
        tolerance: float | None,
        tables: Tables | None,
        time_limit: float | None,
    ) -> None:
        self._with_bound_states = true_or_false("bound_states", bound_states)
        self.summation = Summation.checked(n_max, tolerance, time_limit)
        self._tables, self._table_name = tables, None
        if tables is not None:
            if not isinstance(tables, Tables):
                raise ValueError(f"tables must come from load_tables or tabulate, got {tables!r}")
            if n_max is not None or tolerance is not None:
                raise ValueError("tables have their own n_max; give either tables, or n_max or tolerance")
            self._table_name = (
                table_for(tables, model) if isinstance(model, Model) else model_name(model, tables._set.names)
            )
        if (
            tables is not None
            and self._table_name in tables._set.manifest.custom_models
            and not isinstance(model, Model)
        ):
            own = model_of_table(tables, self._table_name)
            self.request = Request(self._table_name, (own,), own.coupling)
        else:
            self.request = resolve_model(model)
        self._last_force: tuple[Any, Force] | None = None

    def particle(self, alpha: Any) -> Particle:
        """X at one value of `alpha`. A function is sampled once for the whole call, and no longer."""
        if self._last_force is None or is_numeric(alpha) or self._last_force[0] is not alpha:
            if self.request.ignores(alpha):
                warn(
                    f"alpha is ignored, because the running coupling of {self.request.label} is given",
                    IgnoredCouplingWarning,
                )
            self._last_force = alpha, resolve_force(self.request, alpha)
        return Particle(self.request, self._last_force[1])

    def source(self, particle: Particle, m: float) -> BoundStates | None:
        """Where the bound states come from, if they are wanted."""
        if not self._with_bound_states:
            return None
        if self._tables is None or self._table_name is None:
            return bound_states_of(particle, m, self.summation)
        entry = self._tables._set.entries[self._table_name]
        if (entry.kind == "running") == isinstance(particle.force.alpha, FrozenCoupling):
            kind = "running" if entry.kind == "running" else "frozen"
            raise ValueError(
                f"the table {self._table_name} is for a {kind} coupling, and alpha must be one too"
            )
        return TabulatedBoundStates(
            self._tables, self._table_name, table_coupling(particle) or entry.default_scheme, m
        )

    def announce(self, points: Sequence[tuple[Particle, Scenario]], count: int, what: str) -> None:
        """Say how long `count` points like these will take, with the curves that they need computed."""
        model, summation = self.request.parts[0], self.summation
        n_max = _TYPICAL_CONVERGED_N_MAX if summation.tolerance else summation.n_max
        curves: dict[float, float] = {}  # seconds, by the mass or coupling of the curve
        for particle, scenario in points if self._with_bound_states and self._tables is None else ():
            if shipped_name(particle, scenario.m, summation):
                continue
            if isinstance(particle.force.alpha, FrozenCoupling):
                keys = [particle.force.alpha.alpha if model.photon_coupling else 0.0]
            else:
                keys = lattice_masses(particle, scenario.m)[0]
            nodes = X_PER_DECADE * np.log10(scenario.m / scenario.final_temperature)
            curves |= dict.fromkeys(keys, seconds_for(model, n_max, nodes))
        # A sample in which every point needs curves of its own stands for the rest.
        shared = len(curves) < len(points) or len(points) == 1 or count <= len(points)
        seconds = count * _SECONDS_PER_POINT + sum(curves.values()) * (1 if shared else count / len(points))
        announce(seconds, self.summation.time_limit, what)

    def solve(self, particle: Particle, scenario: Scenario) -> Solved:
        """One evolution, without its doubts."""
        return solve_scenario(particle, scenario, self.source(particle, scenario.m))

    def history(self, particle: Particle, scenario: Scenario) -> History:
        """One evolution, with them."""
        source = self.source(particle, scenario.m)
        solved = solve_scenario(particle, scenario, source)
        nodes, (mediator, partner) = solved.solution.reported, solved.solution.yields
        return History(
            model=self.request.label,
            m=scenario.m,
            m_chi=scenario.m_chi,
            width=scenario.width,
            omega_h2=omega_of(scenario, solved),
            doubts=find_doubts(particle, scenario, solved, source),
            x=solved.solution.x[nodes],
            mediator_yield=mediator,
            equilibrium_yield=solved.solution.rates.equilibrium[nodes],
            dark_matter_yield=mediator if scenario.m_chi is None else partner,
            annihilation=solved.annihilation[nodes],
            bound_states=solved.bound_states[nodes],
        )


def omega_of(scenario: Scenario, solved: Solved) -> float:
    """Ωh² = 2.744e8 (m_relic/GeV) (Y + Z)."""
    return DENSITY_PER_YIELD * scenario.relic_mass * float(solved.solution.yields[:, -1].sum())


class Concerns:
    """Collects the doubts of a call, to warn once of each kind at its worst point."""

    def __init__(self) -> None:
        self._points = 0
        self._worst: dict[str, tuple[int, float, str]] = {}

    def add(self, history: History, scenario: Scenario) -> None:
        """Take in one point."""
        self._points += 1
        for doubt in history.doubts:
            count, size, text = self._worst.get(doubt.kind, (0, 0.0, ""))
            if abs(doubt.effect) > size:
                size, text = abs(doubt.effect), f"{scenario.describe(history.model)}: {doubt.reason}"
            self._worst[doubt.kind] = count + 1, size, text

    def voice(self) -> None:
        """Warn, of the largest first."""
        for count, _, text in sorted(self._worst.values(), key=lambda entry: -entry[1]):
            warn(
                text + f" (the worst of {count} such points among {self._points})" * (self._points > 1),
                RelicWarning,
            )
