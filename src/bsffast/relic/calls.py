"""The public calls of `bsffast.relic`."""

import contextlib
import inspect
import warnings
from typing import Any

from ..arguments import (
    DEFAULT_TIME_LIMIT,
    choice,
    is_numeric,
    positive_number,
    positive_range,
    real_array,
    true_or_false,
)
from ..compute.progress import progress_bar
from ..lookup.tables import Tables
from ..models import Model
from ..points import Points, spread_indices
from ..theory.theory import Theory
from ..units import in_our_units
from ..validity.categories import RelicWarning
from ..validity.collector import Collector, warn
from .cosmology import OBSERVED_DENSITY
from .history import History
from .problem import Problem, collect_doubts
from .root_finding import crossings
from .scenario import Scenario
from .users_rates import Rate

PARAMETERS = ("m", "splitting", "m_chi", "alpha", "width")
_OF_THE_PROBLEM = ("bound_states", "n_max", "tolerance", "tables", "time_limit")
_SAMPLED_POINTS = 200  # for the estimate of the time


class Scan:
    """The points of a call, from all the arguments of `density` by name. Numbers and arrays broadcast."""

    def __init__(self, arguments: dict[str, Any]) -> None:
        self.problem = Problem(
            arguments["model"], arguments["alpha"], **{name: arguments[name] for name in _OF_THE_PROBLEM}
        )
        skipped = ("model", "progress", "return_error", *_OF_THE_PROBLEM)
        self.fixed = {name: value for name, value in arguments.items() if name not in skipped}
        true_or_false("sommerfeld", self.fixed["sommerfeld"])
        arrays = {
            name: real_array(name, v)
            for name, v in self.fixed.items()
            if is_numeric(v) and name != "sommerfeld"
        }
        self.points = Points(**arrays)
        self.size, self.shape, self.shaped = self.points.size, self.points.shape, self.points.shaped

    @classmethod
    def of(cls, *arguments: Any, **options: Any) -> "Scan":
        """From a call that takes the arguments of `density`."""
        bound = inspect.signature(density).bind(*arguments, **options)
        bound.apply_defaults()
        return cls(bound.arguments)

    def values(self, index: int) -> dict[str, Any]:
        """The arguments at one point."""
        return self.fixed | self.points.at(index)

    def point(self, values: dict[str, Any]) -> tuple[Theory, Scenario]:
        """Check them."""
        scenario = Scenario.checked(**{name: value for name, value in values.items() if name != "alpha"})
        theory = self.problem.theory
        return theory.at_alpha(values["alpha"]) if is_numeric(values["alpha"]) else theory, scenario

    def checked_points(self, what: str, repeats: int = 1) -> list[tuple[Theory, Scenario]]:
        """Every point is checked, and the time announced, before the first is solved."""
        known = {
            index: self.point(self.values(index)) for index in spread_indices(self.size, _SAMPLED_POINTS)
        }
        self.problem.announce(list(known.values()), self.size * repeats, what)
        return [known.get(index) or self.point(self.values(index)) for index in range(self.size)]


def density(
    model: str | Model,
    m: Any,
    alpha: Any = None,
    *,
    m_chi: Any = None,
    splitting: Any = None,
    g_chi: Any = 2,
    width: Any = None,
    sommerfeld: bool = True,
    bound_states: bool = True,
    hard_scale: Any = None,
    extra_dof: Any = 0,
    final_temperature: Any = 1e-3,
    n_max: int | None = None,
    tolerance: float | None = None,
    sigma_xx: Rate | None = None,
    sigma_chi_x: Rate | None = None,
    sigma_chi_chi: Rate | None = None,
    conversion: Rate | None = None,
    tables: Tables | None = None,
    return_error: bool = False,
    progress: bool = True,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
) -> Any:
    """The relic density Ωh² of a particle X that forms bound states, or of its lighter partner χ.

    Without a partner, X is the dark matter. With one, the two coannihilate; with a `width` or a `conversion`
    too, they convert at that rate, and χ starts out absent. Masses and rates are in GeV, and cross sections
    in GeV⁻². Numbers may be arrays, which broadcast.

    Args:
        model, m, alpha, n_max, tolerance, time_limit: Of X, as for `computeXS`.
        m_chi, splitting: The mass of χ, or m − m_chi.
        g_chi: Its internal states, with its antiparticle's.
        width: Of the decay X → χ, in the rest frame.
        sommerfeld, bound_states: False switches one off.
        hard_scale: Where α is taken in the annihilation: a scale, or a function of m. By default 2m.
        extra_dof: Relativistic degrees of freedom beyond the Standard Model's, at the same temperature.
        final_temperature: Where the evolution ends.
        sigma_xx: Your own ⟨σv⟩ of X X̄, added to `annihilationXS` and counted like it; a number or a
            function of T, or of T, m and m_chi.
        sigma_chi_x, sigma_chi_chi: Likewise, with dn_χ/dt = −⟨σv⟩_χX n_χ n_X − ⟨σv⟩_χχ n_χ² for whole
            densities.
        conversion: Your own rate for one X to turn into χ by scattering, likewise.
        tables: Take the bound states from these. `model` is then one of their names, or its `Model`.
        return_error: Also return the size of each point's largest doubt, relative to Ωh²; 0 if there is none.
        progress: Show a progress bar on standard error once a scan has taken two seconds.

    Raises:
        ValueError: For a bad argument, such as m_chi > m.
        RuntimeError: If the solver fails.

    A `RelicWarning` names anything that could change Ωh² by more than 1%, and by how much.
    """
    scan, collector = Scan(locals()), Collector()
    densities, doubts = [], []
    points = scan.checked_points("relic.density")
    with progress_bar(progress and scan.size > 1) as bar:
        for theory, scenario in points:
            history = scan.problem.history(theory, scenario)
            collect_doubts(collector, history, scenario)
            densities.append(history.omega_h2)
            doubts.append(history.doubt)
            bar.advance(1 / scan.size)
    collector.warn(scan.size)
    return (scan.shaped(densities), scan.shaped(doubts)) if return_error else scan.shaped(densities)


def evolve(model: str | Model, m: float, alpha: Any = None, **options: Any) -> History:
    """The whole history at one point; the arguments and warnings are those of `density`."""
    scan, collector = Scan.of(model, m, alpha, **options), Collector()
    if scan.shape:
        raise ValueError(
            f"evolve takes one point, but the arguments have the shape {scan.shape}; density scans"
        )
    ((theory, scenario),) = scan.checked_points("relic.evolve")
    history = scan.problem.history(theory, scenario)
    collect_doubts(collector, history, scenario)
    collector.warn(scan.size)
    return history


def _with_parameter(values: dict[str, Any], parameter: str, value: float) -> dict[str, Any]:
    values = values | {parameter: value}
    if values["m"] is None and None not in (values["m_chi"], values["splitting"]):
        return values | {"m": values["m_chi"] + values["splitting"], "splitting": None}
    return values


def _search_range(
    scan: Scan, values: dict[str, Any], parameter: str
) -> tuple[float, float, float, float | None]:
    """The default bounds, the trials in each decade, and where to start if trials are costly."""
    mass = values["m"] or values["m_chi"]
    if parameter == "m":
        runs = scan.problem.theory.coupling.runs
        floors = (100.0 if runs else 0.1, values["m_chi"] or 0, 1.001 * (values["splitting"] or 0))
        lightest = max(*floors, 100 * values["final_temperature"])
        return lightest, max(1e9, 1e3 * lightest), 2, max(1e3, lightest)
    mass = positive_number("m or m_chi", mass)
    if parameter == "alpha":
        return 1e-5, 0.5 / scan.problem.theory.particle.binding_factor, 2, 0.02
    if parameter == "width":
        return 1e-30 * mass, 1e-6 * mass, 2, None
    if parameter == "m_chi":
        return 1e-12 * mass, mass, 2, None
    return 1e-7 * mass, 0.5 * mass, 2, 0.01 * mass


def solve(
    parameter: str,
    model: str | Model,
    m: Any = None,
    alpha: Any = None,
    *,
    target: float = OBSERVED_DENSITY,
    bounds: tuple[float, float] | None = None,
    **options: Any,
) -> Any:
    """The value of one parameter at which Ωh² equals `target`; the other arguments are those of `density`.

    Args:
        parameter: "m", "splitting", "m_chi", "alpha" (frozen) or "width". When m is sought, a given
            `splitting` or `m_chi` stays fixed. A splitting is sought at a given `m`, or at a given `m_chi`.
        bounds: The range to search. Of several solutions in it the largest is returned, with a warning.

    Raises:
        ValueError: If no value in the range gives the target.
    """
    parameter, target = choice("parameter", parameter, PARAMETERS), positive_number("target", target)
    bounds = None if bounds is None else positive_range("bounds", in_our_units(parameter, bounds))
    if (options | {"m": m, "alpha": alpha}).get(parameter) is not None:
        raise ValueError(f"{parameter} is what solve looks for, so it must not be given")
    with warnings.catch_warnings(action="ignore") if parameter == "alpha" else contextlib.nullcontext():
        scan, collector = Scan.of(model, m, 1.0 if parameter == "alpha" else alpha, **options), Collector()
    if parameter == "alpha" and scan.problem.theory.alpha_ignored:
        raise ValueError(f"the coupling of {scan.problem.theory.name} is the Standard Model's, and is given")

    found, doubts = [], []
    with progress_bar(options.get("progress", True) and scan.size > 1) as bar:
        for index in range(scan.size):
            values = scan.values(index)
            low, high, per_decade, start = _search_range(scan, values, parameter)
            if bounds is not None:
                (low, high), start = bounds, None

            def point(value: float, values: dict[str, Any] = values) -> tuple[Theory, Scenario]:
                return scan.point(_with_parameter(values, parameter, value))

            def omega(value: float) -> float:
                return scan.problem.omega(*point(value))

            if not index:
                scan.problem.announce([point(start or low)], 25 * scan.size, "relic.solve")
            roots, seen = crossings(omega, target, low, high, per_decade, start)
            given = ", ".join(
                f"{name} = {values[name]:g}"
                for name in PARAMETERS
                if is_numeric(values[name]) and name != parameter
            )
            where = f"{scan.problem.theory.name}{f' at {given}' if given else ''}"
            if not roots:
                raise ValueError(
                    f"{where}: no {parameter} between {low:.3g} and {high:.3g} gives Ωh² = {target:g}; "
                    f"it ranges from {min(seen.values()):.3g} to {max(seen.values()):.3g}"
                )
            if len(roots) > 1:
                listed = ", ".join(f"{root:.4g}" for root in roots)
                warn(
                    f"{where}: {parameter} = {listed} all give Ωh² = {target:g}; choose one with bounds",
                    RelicWarning,
                )
            theory, scenario = point(roots[-1])
            history = scan.problem.history(theory, scenario)
            collect_doubts(collector, history, scenario)
            found.append(roots[-1])
            doubts.append(history.doubt)
            bar.advance(1 / scan.size)
    collector.warn(scan.size)
    return (scan.shaped(found), scan.shaped(doubts)) if options.get("return_error") else scan.shaped(found)
