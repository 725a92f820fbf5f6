"""The config's `scans`: relic densities on a grid, in batches that a cluster can share."""

import math
import warnings
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from ...basics.arrays import Array
from ...lookup.manifest import check_model_name
from ...theory.inclusions import Included
from ...theory.models import Model, model_name
from ...validity.categories import LongJobWarning, ValidityWarning
from .config import ConfigError, blaming
from .job import Job, write_frame

if TYPE_CHECKING:
    from ...relic.columns import Brief

_DRAWN = ("central", "low", "high", "shift", "decay_length", "regime")  # beside the quantity itself
_MOST_POINTS, _MOST_JOBS = 10**7, 10**4  # Snakemake needs minutes to plan more jobs


@dataclass(frozen=True)
class GridScan:
    """One entry of `scans`. Points are counted with the last axis of the `grid` varying fastest."""

    model: str | dict[str, Any] | list[Any]
    grid: dict[str, Any]
    options: dict[str, Any] | None = None
    solve: str | None = None
    points_per_job: int = 2000
    summary: bool = False
    uncertainty: bool = False

    @property
    def axes(self) -> dict[str, Array]:
        """The values of each parameter."""
        return {name: _axis(given) for name, given in self.grid.items()}

    @property
    def size(self) -> int:
        """The number of points."""
        return math.prod(
            given["count"] if isinstance(given, dict) else np.size(given) for given in self.grid.values()
        )

    @property
    def batches(self) -> int:
        """The number of jobs."""
        return math.ceil(self.size / self.points_per_job)

    @property
    def quantity(self) -> str:
        """What it finds."""
        return self.solve or "omega_h2"

    def points(self, batch: int) -> dict[str, Array]:
        """Each parameter at the points of one job."""
        axes, first = self.axes, batch * self.points_per_job
        indices = np.arange(first, min(first + self.points_per_job, self.size))
        positions = np.unravel_index(indices, [axis.size for axis in axes.values()])
        return {name: axis[at] for (name, axis), at in zip(axes.items(), positions, strict=True)}

    def arguments(self, points: dict[str, Any]) -> dict[str, Any]:
        """Of the relic calls at these points. An axis such as m_2 goes to its species."""
        from ...relic.species import Species, plain_name, species_of, with_own_arguments

        def model_of(entry: Any) -> Any:
            if isinstance(entry, dict) and "model" in entry:
                return Species(**entry | {"model": model_of(entry["model"])})
            return Model(**entry) if isinstance(entry, dict) else entry

        entries = self.model if isinstance(self.model, list) else [self.model]
        own = {name: values for name, values in points.items() if plain_name(name) != name}
        species = with_own_arguments(species_of([model_of(entry) for entry in entries]), own)
        common = {name: values for name, values in points.items() if name not in own}
        return {"model": species} | common | (self.options or {})

    @property
    def title(self) -> str:
        """The name of each species."""
        models = (each.model for each in self.arguments({})["model"])
        return "+".join(model if isinstance(model, str) else model.description for model in models)

    def check_arguments(self) -> None:
        """Refuse what the relic calls would, from the first point and without solving it."""
        from ...relic.columns import checked_points

        given = self.arguments({name: axis[0] for name, axis in self.axes.items()})
        self.detail.names(checked_points(given.pop("model"), given, self.solve)[0])

    @property
    def detail(self) -> "Brief":
        """Which columns it has."""
        from ...relic.columns import detail_of

        return detail_of(self.summary, self.uncertainty)

    def run(self, points: dict[str, Array]) -> dict[str, Array]:
        """The columns of the result at these points, with NaN where there is no answer."""
        from ...relic.columns import results

        given = self.arguments(points)
        given.update(errors="nan", progress=False, time_limit=None)
        return results(given.pop("model"), given, self.solve, self.detail)


def _axis(given: Any) -> Array:
    if not isinstance(given, dict):
        return np.atleast_1d(np.array(given, float))
    return (np.linspace if given.get("spacing") == "linear" else np.geomspace)(
        given["min"], given["max"], given["count"]
    )


def checked_scan(name: str, entry: dict[str, Any], include: Included = None) -> GridScan:
    """Refuse what can be seen without computing. The config's `include` serves a scan that has none."""
    if include is not None and (entry.get("options") or {}).get("include") is None:
        entry = entry | {"options": (entry.get("options") or {}) | {"include": list(include)}}
    key, scan = f"scans.{name}", GridScan(**entry)
    with blaming(key):
        check_model_name(name)
    with blaming(f"{key}.model"):
        species = scan.arguments({})["model"]
        for each in species:
            each.model if isinstance(each.model, Model) else model_name(each.model)
    for axis, given_range in scan.grid.items():
        is_logarithmic = isinstance(given_range, dict) and given_range.get("spacing") != "linear"
        if is_logarithmic and not (given_range["min"] and given_range["max"]):
            raise ConfigError(f"{key}.grid.{axis}", "a range that reaches 0 needs spacing: linear")
    if scan.size > _MOST_POINTS:
        raise ConfigError(f"{key}.grid", f"{scan.size} points are more than the limit of {_MOST_POINTS}")
    if scan.batches > _MOST_JOBS:
        least = math.ceil(scan.size / _MOST_JOBS)
        raise ConfigError(
            f"{key}.points_per_job",
            f"{scan.batches} jobs are more than the limit of {_MOST_JOBS}; give at least {least}",
        )
    if twice := set(scan.grid) & {scan.solve, *(scan.options or {})}:
        raise ConfigError(
            f"{key}.grid.{min(twice)}", "this parameter is also solved for, or among the options"
        )
    given = {*scan.grid, *(scan.options or {})}
    if not (scan.solve or "m" in given or {"m_chi", "splitting"} <= given or len(species) > 1):
        raise ConfigError(f"{key}.grid.m", "this key is missing")
    with blaming(f"{key}.options" if scan.options else key):
        scan.check_arguments()
    return scan


def rows_without_answer(path: Path) -> int:
    """In a scan's table, where their result and their doubt are empty."""
    with path.open("rb") as rows:
        return sum(row.endswith(b",,\n") for row in rows)


def _scan_of(job: Job) -> GridScan:
    """A stamp sorts its keys, so the order of the axes is stored beside them."""
    entry = job.settings["scan"]
    return GridScan(**entry | {"grid": {name: entry["grid"][name] for name in job.settings["order"]}})


def batch(job: Job, number: str) -> None:
    """One job's rows, and what the plot needs of them. Its log has the warnings."""
    import pandas as pd

    from ...relic.species import plain_name

    for category in (ValidityWarning, LongJobWarning):
        warnings.simplefilter("always", category)
    points = (scan := _scan_of(job)).points(int(number))
    result = scan.run(points)
    drawn = {name: values for name, values in result.items() if name in (scan.quantity, *_DRAWN)}
    write_frame(job.outputs[1], pd.DataFrame(drawn))
    result = {name: values for name, values in result.items() if name not in scan.detail.for_plots}
    # A parameter keeps its digits, and so does a mass, which may lie close to another.
    rows = pd.DataFrame(points | result).round({"doubt": 3})
    for name in rows.select_dtypes(float):
        if name in points or plain_name(name) in ("m", "m_chi"):
            rows[name] = rows[name].map("{:.15g}".format, na_action="ignore")
    write_frame(job.outputs[0], rows, digits=7)


def plot(job: Job) -> None:
    """Curves or contours. Of more than two axes, the further ones are drawn at their middle value."""
    import pandas as pd

    from ...plots.scans import draw_relic_scan

    scan = _scan_of(job)
    axes = scan.axes
    further = [name for name, axis in axes.items() if axis.size > 1][2:]
    shown = {name: [axis.size // 2] if name in further else range(axis.size) for name, axis in axes.items()}
    data = pd.concat((pd.read_csv(path) for path in job.inputs[1:]), ignore_index=True)
    shape = [axis.size for axis in axes.values()]
    result = {name: data[name].to_numpy().reshape(shape)[np.ix_(*shown.values())].ravel() for name in data}
    if np.isnan(result["central" if scan.uncertainty else scan.quantity]).all():
        raise SystemExit("No point of this scan has an answer; the logs of its batches say why.")
    scanned = {name: axes[name][list(at)] for name, at in shown.items()}
    figure = draw_relic_scan(scan.title, scanned, scan.quantity, result)
    figure.savefig(job.outputs[0], metadata={"CreationDate": None, "Creator": None, "Producer": None})
    figure.savefig(job.outputs[1], metadata={"Software": None})
