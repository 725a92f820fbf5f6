"""`tabulate`: tables of any model and range, on a grid that is refined until it interpolates well."""

from __future__ import annotations  # so that `help` shows the types by their names

import math
from dataclasses import replace

import numpy as np

from ..basics.arguments import DEFAULT_TIME_LIMIT, is_numeric, positive_number, positive_range
from ..basics.signatures import OneCoupling, underflowing_quietly
from ..lookup.manifest import check_model_name, entry_for
from ..lookup.tables import Tables
from ..theory.constants import REFERENCE_MASS
from ..theory.couplings import FrozenCoupling
from ..theory.inclusions import Include
from ..theory.models import CATALOGUE, NAMES, Model
from ..theory.request import theory_of
from ..theory.theory import Summation, Theory
from ..validity.categories import InterpolationWarning, TruncationWarning
from ..validity.collector import Collector
from ..validity.filters import warn
from ..validity.findings import Place
from ..validity.rules import Margins
from .cost import announce
from .curves import checked_levels
from .judgement import add_likely_mistakes
from .omitted import add_omitted_capture
from .progress import progress_bar
from .summation import curve_seconds
from .table_builder import TableBuilder
from .table_grid import log_nodes, with_quark_thresholds
from .workers import worker_count

_MASSES_PER_DECADE, _X_PER_DECADE = 5, 10
_NARROWEST = 1.001  # range, as high/low


@underflowing_quietly
def tabulate(
    model: str | Model,
    alpha: OneCoupling = None,
    *,
    name: str | None = None,
    boson_mass: float | None = None,
    m: tuple[float, float] | None = None,
    x: tuple[float, float] = (1.0, 1e6),
    include: Include = None,
    n_max: int | None = None,
    tolerance: float | None = None,
    conventions: str = "paper",
    interpolation_tolerance: float = 2e-3,
    workers: int = 1,
    progress: bool = True,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
) -> Tables:
    """Compute a table for fast look-ups. Keep it with `.save(folder)`, for `load_tables` and the exports.

    Args:
        model, boson_mass, include, n_max, tolerance, conventions, progress, time_limit: As for `computeXS`.
        alpha: As for `computeXS`, but one value. None gives a running coupling a table for
            "cutoff" and one for "plateau".
        workers: The processes over which the masses are spread; −1 for every core.
        name: By which the table is looked up; by default the model's.
        m: The lowest and highest mass in GeV. A frozen coupling with a massless boson needs none: its table
            serves every mass.
        x: The lowest and highest m/T, at this alpha.
        interpolation_tolerance: The grid is refined until look-ups between its nodes are this close to the
            direct computation, at points that have no caveat.
            Under "cutoff" the model itself steps in m, by less than it differs from "plateau", and that comes
            on top. `interpolation_error` of the result has the whole error that was found.
    """
    summation = Summation.checked(n_max, tolerance, time_limit)
    theories = theories_to_tabulate(model, alpha, name, summation, conventions, include, boson_mass)
    theory, name = theories[0], theories[0].name
    workers = worker_count(workers)
    goal, x = (
        positive_number("interpolation_tolerance", interpolation_tolerance),
        positive_range("x", x, _NARROWEST),
    )
    masses, nodes = _first_grid(theory, None if m is None else positive_range("m", m, _NARROWEST), x)
    collector = Collector()
    collector.add_margins(Margins(alpha_ignored=float(theory.alpha_ignored)), lambda _: Place(theory.name))
    add_likely_mistakes(collector, theory, masses[-1])
    ends = [checked_levels(theory, mass, np.array(x)) for mass in {masses[0], masses[-1]}]
    for levels in ends:
        add_omitted_capture(collector, theory, levels.mass, np.geomspace(*x, 5))
    collector.warn()

    per_curve = np.mean([curve_seconds(theory, levels, np.array(nodes)) for levels in ends])
    curves = len(theories) * (1.4 * len(masses) + 2)
    announce(float(per_curve * curves) / min(workers, len(masses)), theory.summation.time_limit, "tabulate")

    with progress_bar(progress) as bar:
        builder = TableBuilder(theories, masses, nodes, goal, bar.part(1 / curves / len(nodes)), workers)
        errors, excess = builder.refine()
    if excess > goal:
        warn(
            f"the table {name} interpolates only to {errors.max():.2g}, not to {goal:g}; "
            "the model may step within the range",
            InterpolationWarning,
        )
    if builder.missed_tolerance:
        warn(
            f"the table {name} misses the tolerance at its coldest points; look-ups there will say so",
            TruncationWarning,
        )
    return builder.tables(errors)


def theories_to_tabulate(
    model: str | Model,
    alpha: OneCoupling,
    name: str | None,
    summation: Summation,
    conventions: str,
    include: Include,
    boson_mass: float | None = None,
) -> list[Theory]:
    """The theory of each table, under its name, from the arguments of `tabulate`."""
    alpha = positive_number("alpha", alpha) if is_numeric(alpha) else alpha
    theory = theory_of(model, alpha, summation, conventions)
    theory = theory.with_boson_mass(boson_mass).including(include).as_tabulated
    theory.check_unmixed()
    theory = replace(theory, name=_checked_name(name, theory, not isinstance(model, Model)))
    if theory.other_scheme and not isinstance(alpha, str) and not callable(alpha):
        return [theory, theory.other_scheme]
    return [theory]


def _checked_name(name: str | None, theory: Theory, is_named: bool) -> str:
    if name is None and not is_named:
        raise ValueError("name is needed: a Model has none by which to look its table up")
    name = theory.name if name is None else name
    check_model_name(name)
    listed = next((own for alias, own in NAMES.items() if alias.lower() == name.lower()), None)
    if listed is None:
        return name
    same_coupling = (
        isinstance(theory.coupling, FrozenCoupling)
        if CATALOGUE[listed].model.frozen_alpha
        else theory.coupling.is_qcd
    )
    if theory.name != listed or theory.boson_mass or not same_coupling:
        raise ValueError(
            f"the name {name!r} belongs to the catalogue's {listed}; choose another for this model"
        )
    return listed


def _first_grid(
    theory: Theory, masses: tuple[float, float] | None, x: tuple[float, float]
) -> tuple[list[float], list[float]]:
    """The nodes in m and in x from which the refinement starts."""

    def nodes(low: float, high: float, per_decade: int) -> list[float]:
        return log_nodes(low, high, max(4, math.ceil(per_decade * math.log10(high / low) - 1e-9)))

    if not theory.coupling.runs:
        entry = entry_for(theory)
        stretch = (entry.default_alpha / entry.reference_alpha) ** 2
        return [REFERENCE_MASS], nodes(x[0] * stretch, x[1] * stretch, _X_PER_DECADE)
    if masses is None:
        raise ValueError(
            "m is needed: a running coupling, a massive boson or the Z is tabulated over a range (low, high) "
            "of masses in GeV"
        )
    return with_quark_thresholds(theory, nodes(*masses, _MASSES_PER_DECADE)), nodes(*x, _X_PER_DECADE)
