"""The theory error of the cross sections, carried through to Ωh²."""

from dataclasses import replace
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ..arrays import Array, Integers
from ..compute.cost import announce, seconds_for
from ..compute.progress import progress_bar
from ..models import Model
from ..theory.variations import variations_of
from .bound_states import BoundStates
from .calls import Scan
from .equations import solve_scenario
from .on_demand import X_PER_DECADE, ComputedBoundStates
from .problem import Concerns, omega_of

if TYPE_CHECKING:
    import pandas as pd

_ALL_LEVELS_TOLERANCE = 3e-3


class _Rescaled(NamedTuple):
    """The central cross section times varied/plain. Those two share their nodes, so its errors cancel."""

    central: BoundStates
    varied: BoundStates
    plain: BoundStates

    def at(self, x: Array) -> tuple[Array, Integers]:
        values, bits = self.central.at(x)
        return values * (self.varied.at(x)[0] / self.plain.at(x)[0]), bits

    def other_scheme(self) -> None:
        return None


def uncertainty(model: str | Model, m: Any, alpha: Any = None, **options: Any) -> "pd.DataFrame":
    """Ωh² under each variation of `bsffast.uncertainty`; the arguments are those of `density`.

    The hard and the scattering scale are also varied in the annihilation, and "truncation" sums all levels.
    The DataFrame has a row for each point, with m, m_chi and width where given, central, low, high and each
    source.
    """
    from ..compute.uncertainty import check_runs, with_envelope

    scan, concerns = Scan.of(model, m, alpha, **options), Concerns()
    problem, points = scan.problem, scan.checked_points("relic.uncertainty")
    if options.get("tables") is not None:
        raise ValueError("tables hold one choice of scales, which cannot be varied; leave them out")
    if not points:
        raise ValueError("uncertainty needs at least one point")
    check_runs(points[0][0].force)
    variations = variations_of(points[0][0].force)
    curves = len({scenario.m for _, scenario in points}) * (len(variations) + 5)
    seconds = curves * seconds_for(
        problem.request.parts[0], min(problem.summation.n_max, 150), 6 * X_PER_DECADE
    )
    announce(seconds, problem.summation.time_limit, "relic.uncertainty")

    central, sources = [], {name: [] for name in (*variations, "truncation")}  # type: ignore[var-annotated]
    with progress_bar(options.get("progress", True)) as bar:
        for particle, scenario in points:
            history = problem.history(particle, scenario)
            concerns.add(history, scenario)
            central.append(history.omega_h2)
            source = problem.source(particle, scenario.m)
            plain = ComputedBoundStates(particle, scenario.m, problem.summation, at_own_mass=True)
            whole = replace(problem.summation, tolerance=problem.summation.tolerance or _ALL_LEVELS_TOLERANCE)
            for name in sources:
                varied = (
                    particle._replace(force=particle.force.varied(variations[name]))
                    if name in variations
                    else particle
                )
                changed = (
                    plain._replace(particle=varied) if name in variations else plain._replace(summation=whole)
                )
                solved = solve_scenario(varied, scenario, source and _Rescaled(source, changed, plain))
                sources[name].append(omega_of(scenario, solved))
                bar.advance(1 / len(points) / len(sources))
    concerns.voice()
    columns = {name: [getattr(scenario, name) for _, scenario in points] for name in ("m", "m_chi", "width")}
    given = {name: values for name, values in columns.items() if values[0] is not None}
    return with_envelope(given | {"central": np.array(central)}, sources)
