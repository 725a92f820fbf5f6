"""The theory error of the cross sections, carried through to Ωh²."""

import functools
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from ..arrays import Array, Integers
from ..compute.cost import announce, seconds_for
from ..compute.progress import progress_bar
from ..models import Model
from ..theory.theory import Theory
from ..validity.collector import Collector
from .bound_states import BoundStates
from .calls import Scan
from .equations import solve_scenario
from .on_demand import X_PER_DECADE
from .problem import collect_doubts, omega_of

if TYPE_CHECKING:
    import pandas as pd

_ALL_LEVELS_TOLERANCE = 3e-3


def _rescaled(central: BoundStates, varied: Theory, x: Array) -> tuple[Array, Integers]:
    """The central cross section times varied/plain. Those two share their nodes, so its errors cancel."""
    (values, bits), plain = central.at(x), central._replace(at_own_mass=True)
    return values * (plain._replace(theory=varied).at(x)[0] / plain.at(x)[0]), bits


def uncertainty(model: str | Model, m: Any, alpha: Any = None, **options: Any) -> "pd.DataFrame":
    """Ωh² under each variation of `bsffast.uncertainty`; the arguments are those of `density`.

    The hard and the scattering scale are also varied in the annihilation, and "truncation" sums all levels.
    The DataFrame has a row for each point, with m, m_chi and width where given, central, low, high and each
    source.
    """
    from ..compute.uncertainty import with_envelope

    scan, collector = Scan.of(model, m, alpha, **options), Collector()
    problem, points = scan.problem, scan.checked_points("relic.uncertainty")
    if options.get("tables") is not None:
        raise ValueError("tables hold one choice of scales, which cannot be varied; leave them out")
    if not points:
        raise ValueError("uncertainty needs at least one point")
    theory, summation = problem.theory, problem.theory.summation
    all_levels = replace(summation, tolerance=summation.tolerance or _ALL_LEVELS_TOLERANCE)
    variations = theory.variations | {"truncation": replace(theory, summation=all_levels)}
    curves = len({scenario.m for _, scenario in points}) * (len(variations) + 4)
    seconds = curves * seconds_for(theory.particle, min(summation.n_max, 150), 6 * X_PER_DECADE)
    announce(seconds, summation.time_limit, "relic.uncertainty")

    central, sources = [], {name: [] for name in variations}  # type: ignore[var-annotated]
    with progress_bar(options.get("progress", True)) as bar:
        for _, scenario in points:
            history, source = problem.history(theory, scenario), problem.source(theory, scenario.m)
            collect_doubts(collector, history, scenario)
            central.append(history.omega_h2)
            for name, varied in variations.items():
                solved = solve_scenario(
                    varied, scenario, source and functools.partial(_rescaled, source, varied)
                )
                sources[name].append(omega_of(scenario, solved))
                bar.advance(1 / len(points) / len(sources))
    collector.warn(scan.size)
    columns = {name: [getattr(scenario, name) for _, scenario in points] for name in ("m", "m_chi", "width")}
    given = {name: values for name, values in columns.items() if values[0] is not None}
    return with_envelope(given | {"central": np.array(central)}, sources)
