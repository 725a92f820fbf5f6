"""The config's `scans`: relic densities on a grid, in batches that a cluster can share."""

import math
import warnings
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...arrays import Array
from ...lookup.manifest import check_model_name
from ...models import Model, model_name
from ...validity.categories import LongJobWarning, ValidityWarning
from .config import ConfigError, blaming
from .job import Job, write_frame

_MOST_POINTS = 10**7


@dataclass(frozen=True)
class GridScan:
    """One entry of `scans`. Points are counted with the last axis of the `grid` varying fastest."""

    model: str | dict[str, Any]
    grid: dict[str, Any]
    options: dict[str, Any] | None = None
    solve: str | None = None
    points_per_job: int = 2000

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
        """The name of the result's column."""
        return self.solve or "omega_h2"

    def points(self, batch: int) -> dict[str, Array]:
        """Each parameter at the points of one job."""
        axes, first = self.axes, batch * self.points_per_job
        indices = np.arange(first, min(first + self.points_per_job, self.size))
        positions = np.unravel_index(indices, [axis.size for axis in axes.values()])
        return {name: axis[at] for (name, axis), at in zip(axes.items(), positions, strict=True)}

    def run(self, points: dict[str, Array]) -> tuple[Array, Array]:
        """The result and the largest doubt at these points, with NaN where there is no answer."""
        from ... import relic

        model = Model(**self.model) if isinstance(self.model, dict) else self.model
        options: dict[str, Any] = (
            points
            | (self.options or {})
            | {"return_error": True, "errors": "nan", "progress": False, "time_limit": None}
        )
        return relic.solve(self.solve, model, **options) if self.solve else relic.density(model, **options)


def _axis(given: Any) -> Array:
    if not isinstance(given, dict):
        return np.atleast_1d(np.array(given, float))
    return (np.linspace if given.get("spacing") == "linear" else np.geomspace)(
        given["min"], given["max"], given["count"]
    )


def checked_scan(name: str, entry: dict[str, Any]) -> GridScan:
    """Refuse what can be seen without computing."""
    key, scan = f"scans.{name}", GridScan(**entry)
    with blaming(key):
        check_model_name(name)
    with blaming(f"{key}.model"):
        Model(**scan.model) if isinstance(scan.model, dict) else model_name(scan.model)
    if scan.size > _MOST_POINTS:
        raise ConfigError(f"{key}.grid", f"{scan.size} points are more than the limit of {_MOST_POINTS}")
    if twice := set(scan.grid) & {scan.solve, *(scan.options or {})}:
        raise ConfigError(
            f"{key}.grid.{min(twice)}", "this parameter is also solved for, or among the options"
        )
    if "m" not in scan.grid and not scan.solve:
        raise ConfigError(f"{key}.grid.m", "this key is missing")
    return scan


def _scan_of(job: Job) -> GridScan:
    """A stamp sorts its keys, so the order of the axes is stored beside them."""
    entry = job.settings["scan"]
    return GridScan(**entry | {"grid": {name: entry["grid"][name] for name in job.settings["order"]}})


def batch(job: Job, number: str) -> None:
    """One job's rows. Its log has the warnings."""
    import pandas as pd

    for category in (ValidityWarning, LongJobWarning):
        warnings.simplefilter("always", category)
    points = (scan := _scan_of(job)).points(int(number))
    values, doubts = scan.run(points)
    write_frame(
        job.outputs[0], pd.DataFrame(points | {scan.quantity: values, "doubt": np.round(doubts, 3)}), digits=7
    )


def plot(job: Job) -> None:
    """Curves or contours. Of more than two axes, the further ones are drawn at their middle value."""
    import pandas as pd

    from ...plots.scans import draw_relic_scan

    scan = _scan_of(job)
    axes = scan.axes
    further = [name for name, axis in axes.items() if axis.size > 1][2:]
    shown = {name: [axis.size // 2] if name in further else range(axis.size) for name, axis in axes.items()}
    data, shape = (
        pd.read_csv(job.inputs[0], usecols=[scan.quantity, "doubt"]),
        [axis.size for axis in axes.values()],
    )
    result = {
        name: data[name].to_numpy().reshape(shape)[np.ix_(*shown.values())].ravel()
        for name in (scan.quantity, "doubt")
    }
    if np.isnan(result[scan.quantity]).all():
        raise SystemExit("No point of this scan has an answer; the logs of its batches say why.")
    title = Model(**scan.model).description if isinstance(scan.model, dict) else scan.model
    figure = draw_relic_scan(title, {name: axes[name][list(at)] for name, at in shown.items()}, result)
    figure.savefig(job.outputs[0], metadata={"CreationDate": None, "Creator": None, "Producer": None})
    figure.savefig(job.outputs[1], metadata={"Software": None})
