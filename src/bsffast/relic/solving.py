"""`solve`: the parameter that gives a chosen relic density."""

from __future__ import annotations  # so that `help` shows the types by their names

import contextlib
import functools
import math
from collections.abc import Callable
from typing import Any, Literal, Unpack, overload

import numpy as np
from numpy.typing import ArrayLike

from ..arguments import choice, is_numeric, positive_number, positive_range
from ..arrays import Array
from ..compute.cost import announce
from ..compute.progress import progress_bar
from ..models import Model, t_channel_name
from ..signatures import Couplings, OneCoupling, with_keywords_of
from ..theory.theory import Theory
from ..units import in_our_units
from ..validity.categories import RelicWarning
from ..validity.collector import Finding
from .calls import density
from .cosmology import OBSERVED_DENSITY
from .keywords import ScanKeywords
from .problem import Problem
from .root_finding import Search
from .scan import TABLES_WITH_YUKAWA, Scan
from .scenario import NoAnswerError, Scenario

PARAMETERS = ("m", "splitting", "m_chi", "alpha", "width", "yukawa", "boson_mass")
_TRIALS_PER_POINT = 25  # for the estimate of the time
_FIRST_ALPHA = 0.1
_CRITICAL_XI = (0.8399, 3.2236, 7.1710, 12.687, 19.770)  # μα/M at which 1s to 5s bind
_PointAt = Callable[[float], tuple[Theory, Scenario]]  # from the parameter that is sought


def _with_parameter(values: dict[str, Any], parameter: str, value: float) -> dict[str, Any]:
    values = values | {parameter: value}
    if values["m"] is None and None not in (values.get("m_chi"), values.get("splitting")):
        return values | {"m": values["m_chi"] + values["splitting"], "splitting": None}
    return values


def _default_bounds(theory: Theory, values: dict[str, Any], parameter: str) -> tuple[float, float]:
    if parameter == "m":
        m_chi, splitting, end = (
            values.get(name) or 0 for name in ("m_chi", "splitting", "final_temperature")
        )
        boson = values.get("boson_mass") or theory.boson_mass
        lightest = max(
            100.0 if theory.coupling.runs or values.get("yukawa") else 0.1,
            m_chi,
            1.001 * splitting,
            100 * end,
            1.2 * boson,
        )
        return lightest, max(1e9, 1e3 * lightest)
    mass = positive_number("m or m_chi", values["m"] or values.get("m_chi"))
    return {
        "alpha": (1e-5, 0.5 / theory.particle.binding_factor),
        "width": (1e-30 * mass, 1e-6 * mass),
        "boson_mass": (1e-6 * mass, 0.89 * mass),
        "yukawa": (1e-12, 3.0),
        "m_chi": (1e-12 * mass, mass),
        "splitting": (1e-7 * mass, 0.5 * mass),
    }[parameter]


def _resonances(point: _PointAt, low: float, high: float) -> list[float]:
    """The parameters at which an s state of the singlet has just bound, where Ωh² dips."""

    def log_xi(log_parameter: float) -> float:
        theory, scenario = point(math.exp(log_parameter))
        if not theory.boson_mass:
            return 0.0
        charge = scattering_charges(theory.force, scenario.m, theory.particle.binding_factor, np.zeros(1))[0]
        return math.log(max(charge, 1e-300) * scenario.m / theory.boson_mass)

    with contextlib.suppress(ValueError):
        if point(math.sqrt(low * high))[0].boson_mass:
            from ..physics.yukawa_sommerfeld import scattering_charges  # which loads its kernels

            trials = np.linspace(math.log(low), math.log(high), 200)[1:-1]
            found = np.array([log_xi(trial) for trial in trials])
            order = np.argsort(found)
            inside = [xi for xi in np.log(_CRITICAL_XI) if found.min() < xi < found.max()]
            return np.exp(np.interp(inside, found[order], trials[order])).tolist()
    return []


def _search(
    problem: Problem, point: _PointAt, parameter: str, target: float, low: float, high: float
) -> Search:
    return Search(
        lambda value: problem.omega(*point(value)),
        lambda value: problem.rough_omega(*point(value), far_apart=parameter == "m"),
        target,
        low,
        high,
        lambda value: problem.fair_omega(*point(value), far_apart=parameter == "m"),
    )


def _seconds(problem: Problem, point: _PointAt, search: Search, parameter: str, searches: int) -> float:
    """How long so many searches like this one take. The colder its answer, the more levels that needs."""
    middle, trials = point(search.middle), _TRIALS_PER_POINT * searches
    from_nothing = problem.seconds([middle], 1, are_trials=True)
    if middle[0].boson_mass and parameter in ("m", "alpha", "boson_mass"):  # no two trials share a curve
        return trials / 8 * from_nothing  # most need few levels
    seconds = problem.seconds([middle], trials, are_trials=True)
    if parameter == "m":  # other masses need other curves
        seconds += 2 * from_nothing
    return max([seconds, *(problem.seconds([point(guess)], trials) for guess in search.guesses())])


@overload
def solve(
    parameter: str,
    model: str | Model,
    m: float | None = None,
    alpha: OneCoupling = None,
    *,
    target: float = OBSERVED_DENSITY,
    bounds: tuple[float, float] | None = None,
    return_error: Literal[False] = False,
    **options: Unpack[ScanKeywords[float]],
) -> float: ...
@overload
def solve(
    parameter: str,
    model: str | Model,
    m: ArrayLike | None = None,
    alpha: Couplings = None,
    *,
    target: float = OBSERVED_DENSITY,
    bounds: tuple[float, float] | None = None,
    return_error: Literal[False] = False,
    **options: Unpack[ScanKeywords[ArrayLike]],
) -> Array: ...
@overload
def solve(
    parameter: str,
    model: str | Model,
    m: float | None = None,
    alpha: OneCoupling = None,
    *,
    target: float = OBSERVED_DENSITY,
    bounds: tuple[float, float] | None = None,
    return_error: Literal[True],
    **options: Unpack[ScanKeywords[float]],
) -> tuple[float, float]: ...
@overload
def solve(
    parameter: str,
    model: str | Model,
    m: ArrayLike | None = None,
    alpha: Couplings = None,
    *,
    target: float = OBSERVED_DENSITY,
    bounds: tuple[float, float] | None = None,
    return_error: Literal[True],
    **options: Unpack[ScanKeywords[ArrayLike]],
) -> tuple[Array, Array]: ...
@with_keywords_of(density)
def solve(
    parameter: str,
    model: str | Model,
    m: ArrayLike | None = None,
    alpha: Couplings = None,
    *,
    target: float = OBSERVED_DENSITY,
    bounds: tuple[float, float] | None = None,
    return_error: bool = False,
    **options: Unpack[ScanKeywords[Any]],
) -> float | Array | tuple[float, float] | tuple[Array, Array]:
    """The value of one parameter at which Ωh² equals `target`; the other arguments are those of `density`.

    Args:
        parameter: "m", "splitting", "m_chi", "alpha" (frozen), "width", "yukawa" or "boson_mass". When m is
            sought, a given `splitting` or `m_chi` stays fixed. A splitting is sought at a given `m`, or at a
            given `m_chi`.
        bounds: The range to search. Of several solutions in it the largest is returned, with a warning.

    Raises:
        ValueError: If no value in the range gives the target, unless `errors="nan"`.
    """
    parameter, target = choice("parameter", parameter, PARAMETERS), positive_number("target", target)
    bounds = None if bounds is None else positive_range("bounds", in_our_units(parameter, bounds))
    if {**options, "m": m, "alpha": alpha}.get(parameter) is not None:
        raise ValueError(f"{parameter} is what solve looks for, so it must not be given")
    scan = Scan(model, _FIRST_ALPHA if parameter == "alpha" else alpha, m=m, **options)
    problem, name = scan.problem, "_".join(t_channel_name(model) or [scan.problem.theory.name])
    if parameter == "yukawa" and problem.tables:
        raise ValueError(TABLES_WITH_YUKAWA)
    if parameter == "alpha" and problem.theory.alpha_ignored:
        raise ValueError(f"the coupling of {name} is the Standard Model's, and is given")

    def point(values: dict[str, Any], value: float) -> tuple[Theory, Scenario]:
        return scan.point(_with_parameter(values, parameter, value))

    def solution_at(index: int) -> tuple[float, float]:
        values = scan.values(index)
        low, high = bounds or _default_bounds(problem.theory, values, parameter)
        at = functools.partial(point, values)
        search = _search(problem, at, parameter, target, low, high)
        given = [f"{n} = {values[n]:g}" for n in PARAMETERS if n != parameter and is_numeric(values.get(n))]
        where = name + f" at {', '.join(given)}" * bool(given)
        if not (roots := search.roots(_resonances(at, low, high))):
            raise NoAnswerError(
                f"{where}: no {parameter} between {low:.3g} and {high:.3g} gives Ωh² = {target:g}; "
                f"it ranges from {search.extremes[0]:.3g} to {search.extremes[1]:.3g}"
            )
        if len(roots) > 1:
            listed = ", ".join(f"{root:.4g}" for root in roots)
            text = f"{where}: {parameter} = {listed} all give Ωh² = {target:g}; choose one with bounds"
            scan.collector.add(Finding("solutions", len(roots), RelicWarning, text))
        return roots[-1], scan.history(*at(roots[-1])).doubt

    if size := scan.points.size:
        # One point shows a bad argument at once.
        low, high = bounds or _default_bounds(problem.theory, scan.values(0), parameter)
        first = functools.partial(point, scan.values(0))
        with contextlib.suppress(NoAnswerError):
            search = _search(problem, first, parameter, target, low, high)
            with progress_bar(scan.progress):
                seconds = _seconds(problem, first, search, parameter, size)
            announce(seconds, problem.theory.summation.time_limit, "relic.solve")
    return scan.with_doubts(solution_at, return_error)
