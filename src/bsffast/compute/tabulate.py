"""`tabulate`: tables of any model and range, on a grid that is refined until it interpolates well."""

import math
from typing import Any

import numpy as np

from ..arguments import SCHEMES, positive_array, positive_number
from ..diagnostics import InterpolationWarning, TruncationWarning, warn
from ..lookup.manifest import check_model_name, entry_for
from ..lookup.tables import Tables
from ..models import CATALOGUE, NAMES, REFERENCE_MASS, Model
from ..theory.couplings import FrozenCoupling
from ..theory.force import Force
from .cost import DEFAULT_TIME_LIMIT, announce
from .cross_section import Summation, voice_ignored_coupling
from .model_family import FROZEN, Family, log_nodes, with_quark_thresholds
from .progress import progress_bar
from .request import Points, Request, checked_levels, resolve_force, resolve_model
from .table_builder import TableBuilder

_MASSES_PER_DECADE, _X_PER_DECADE = 5, 10


def tabulate(
    model: str | Model,
    alpha: Any = None,
    *,
    name: str | None = None,
    m: tuple[float, float] | None = None,
    x: tuple[float, float] = (1.0, 1e6),
    n_max: int | None = None,
    tolerance: float | None = None,
    conventions: str = "paper",
    interpolation_tolerance: float = 2e-3,
    progress: bool = True,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
) -> Tables:
    """Compute a table for fast look-ups. Keep it with `.save(folder)`, for `load_tables` and the exports.

    Args:
        model, n_max, tolerance, conventions, progress, time_limit: As for `computeXS`.
        alpha: As for `computeXS`, but one value. None tabulates both schemes of a coupling that has them.
        name: By which the table is looked up; by default the model's.
        m: The lowest and highest mass in GeV. A frozen coupling needs none: its table serves every mass.
        x: The lowest and highest m/T, at this alpha.
        interpolation_tolerance: The grid is refined until look-ups between its nodes are this close to the
            direct computation, at points where the schemes agree and the sum has not collapsed.
            Under "cutoff" the model itself steps in m, by less than the schemes differ, and that comes on
            top. `interpolation_error` of the result has the whole error that was found.
    """
    request = resolve_model(model, conventions)
    particle, force = request.single_part(), resolve_force(request, alpha)
    summation = Summation.checked(n_max, tolerance, time_limit)
    goal = positive_number("interpolation_tolerance", interpolation_tolerance)
    name = _checked_name(name, request, force)
    family = _first_grid(
        name, particle, force, alpha, m, _checked_range("x", x), summation.n_max, conventions
    )
    if request.ignores(alpha):
        voice_ignored_coupling(request, Points(request, family.x[0], family.masses[0], alpha))

    own_x, at_ends = np.array(_checked_range("x", x)), {family.masses[0], family.masses[-1]}
    ends = [checked_levels(request, force, own_x, mass, summation.n_max) for mass in at_ends]
    per_curve = np.mean([summation.seconds(particle, levels, np.array(family.x)) for levels in ends])
    curves = len(family.schemes) * (1.4 * len(family.masses) + 2)
    announce(float(per_curve * curves), summation.time_limit, "tabulate")

    with progress_bar(progress) as bar:
        builder = TableBuilder(request, force, summation, goal, bar.part(1 / curves))
        family, (errors, excess) = builder.refined(family)
    if excess > goal:
        warn(
            f"the table {name} interpolates only to {max(errors.values()):.2g}, not to {goal:g}; "
            "the model may step within the range",
            InterpolationWarning,
        )
    if builder.missed_tolerance:
        warn(
            f"the table {name} misses the tolerance at its coldest points; look-ups there will say so",
            TruncationWarning,
        )
    return builder.tables(family, errors)


def _checked_range(name: str, value: Any) -> tuple[float, float]:
    ends = positive_array(name, value)
    if ends.shape != (2,) or ends[1] < 1.001 * ends[0]:
        raise ValueError(f"{name} must be a range (low, high) with low < high, got {value!r}")
    return float(ends[0]), float(ends[1])


def _checked_name(name: str | None, request: Request, force: Force) -> str:
    if name is None and request.label == "the model":
        raise ValueError("name is needed: a Model has none by which to look its table up")
    name = request.label if name is None else name
    check_model_name(name)
    listed = next((own for alias, own in NAMES.items() if alias.lower() == name.lower()), None)
    if listed is None:
        return name
    theirs = CATALOGUE[listed].model
    is_qcd = bool(force.running and force.running.is_qcd)
    same_coupling = isinstance(force.alpha, FrozenCoupling) if theirs.frozen_alpha else is_qcd
    if request.label != listed or not same_coupling:
        raise ValueError(
            f"the name {name!r} belongs to the catalogue's {listed}; choose another for this model"
        )
    return listed


def _first_grid(
    name: str,
    model: Model,
    force: Force,
    alpha: Any,
    m: Any,
    x: tuple[float, float],
    n_max: int,
    conventions: str,
) -> Family:
    def nodes(low: float, high: float, per_decade: int) -> list[float]:
        return log_nodes(low, high, max(4, math.ceil(per_decade * math.log10(high / low) - 1e-9)))

    mass_range = None if m is None else _checked_range("m", m)
    if isinstance(force.alpha, FrozenCoupling):
        reference = entry_for(model, force.alpha.alpha, (name,)).reference_alpha
        coupling, schemes, masses = {FROZEN: reference}, [FROZEN], [REFERENCE_MASS]
        x = (x[0] * (force.alpha.alpha / reference) ** 2, x[1] * (force.alpha.alpha / reference) ** 2)
    elif mass_range is None:
        raise ValueError(
            "m is needed: a running coupling is tabulated over a range (low, high) of masses in GeV"
        )
    else:
        coupling, masses = {"force": force}, nodes(*mass_range, _MASSES_PER_DECADE)  # type: ignore[dict-item]
        schemes = [force.running.scheme if force.running else "plateau"]
        if force.running and not isinstance(alpha, str) and not callable(alpha):
            schemes += [scheme for scheme in SCHEMES if scheme not in schemes]
        if force.running and force.running.is_qcd:
            masses = with_quark_thresholds(model, masses)
    return Family(
        {name: model.particle}, coupling, schemes, masses, nodes(*x, _X_PER_DECADE), n_max, conventions
    )
