"""Where the paper's cross section differs from our best by over a factor 1.5, and how that is said.

The workflow tabulates the ratio for each model of the catalogue, on a coarse grid in x and one more axis.
That is the mass, or for a dark force α. With a frozen coupling, x is that of the reference coupling.
"""

import functools
import json
import math
from bisect import bisect_right
from collections.abc import Callable
from typing import Any

import numpy as np

from ..basics.arrays import Array
from ..validity.categories import SupersededWarning
from ..validity.collector import Collector, Reported
from ..validity.findings import Advice, Finding, Place
from .manifest import IMPROVED_FOLDER, RATIOS
from .table_sets import TableSet

LOG_FACTOR = math.log(1.5)
KIND = "superseded"


class BestRatio:
    """ln of our best cross section over the paper's, for one table."""

    def __init__(self, stored: dict[str, Any]) -> None:
        self.is_by_alpha = "alpha" in stored
        self._first, self._x = np.log(stored["alpha" if self.is_by_alpha else "m"]), np.log(stored["x"])
        self._logarithms = np.log([[float(word) for word in row.split()] for row in stored["ratios"]])

    def at(self, log_first: Any, log_x: Any) -> Array:
        """Linear in each logarithm, and constant beyond the grid."""
        (i, s), (j, t) = _located(self._first, log_first), _located(self._x, log_x)
        lower, upper = (
            (1 - t) * self._logarithms[row, j] + t * self._logarithms[row, j + 1] for row in (i, i + 1)
        )
        return np.asarray((1 - s) * lower + s * upper)

    @functools.cached_property
    def _quiet_boxes(self) -> list[tuple[float, float, float, float]]:
        is_quiet = np.abs(self._logarithms) <= LOG_FACTOR
        if is_quiet.all():
            return [(-math.inf, math.inf, -math.inf, math.inf)] * (self._first.size - 1)
        edges, ends = ([-math.inf, *axis[1:-1].tolist(), math.inf] for axis in (self._first, self._x))
        boxes = []
        for row, both in enumerate(is_quiet[1:] & is_quiet[:-1]):
            runs = np.flatnonzero(np.diff(np.pad(both, 1))).reshape(-1, 2).tolist() or [[0, 1]]
            start, stop = max(runs, key=lambda run: run[1] - run[0])
            boxes.append((edges[row], edges[row + 1], ends[start], ends[stop - 1]))
        return boxes

    def quiet_box(self, log_first: float) -> tuple[float, float, float, float]:
        """A range of the first axis around this value, and one of ln x, within which the two are close."""
        boxes = self._quiet_boxes
        return boxes[bisect_right(boxes, log_first, key=lambda box: box[0]) - 1]


def _located(axis: Array, values: Any) -> tuple[Any, Array]:
    position = np.interp(values, axis, np.arange(axis.size))
    cell = np.minimum(position, axis.size - 2).astype(int)
    return cell, position - cell


@functools.cache
def _stored() -> dict[str, Any]:
    return json.loads((IMPROVED_FOLDER / RATIOS).read_text(encoding="utf-8"))


@functools.cache
def best_ratio(stem: str) -> BestRatio:
    """Our best over the paper's, for a model's name with its scheme if it has one."""
    return BestRatio(_stored()[stem])


@functools.cache
def next_order_ratio(name: str) -> BestRatio:
    """Our best over the same at leading order, for a scalar under SM QCD."""
    return BestRatio(_stored()["next_order"][name])


def _either(best: str) -> Advice:
    return Advice(
        best + ", and {} keeps the paper's without this warning", ("include", "all"), ("include", "none")
    )


def finding(place: Place, log_ratio: float, has_best: bool = True) -> Finding:
    """What a call says of this point. One that lacks our best names the call that has it."""
    cause = (
        f"this is the paper's cross section, and our best is about {math.exp(log_ratio):.2g} times as large"
    )
    advice = _either("{} gives it" if has_best else "computeXS with {} gives it")
    return Finding(KIND, abs(log_ratio), SupersededWarning, place, cause, advice)


class Notice(Reported):
    """Whether a look-up has yet to say so. It hears of each change, and so need not ask at every point."""

    def __init__(self, on_change: Callable[[], None]) -> None:
        self._on_change, self.is_pending = on_change, True
        super().__init__()

    def forget(self) -> None:
        super().forget()
        if not self.is_pending:
            self.is_pending = True
            self._on_change()

    def give(self, found: Finding) -> None:
        """Warn, unless a filter makes that an error."""
        Collector.warn_of(found, self)
        self.is_pending = False
        self._on_change()


def warn_of_export(tables: TableSet, language: str, may_be_frozen: bool) -> None:
    """Say so if an export holds the paper's own tables. Those of a frozen coupling may be of no use to it."""

    def size(stem: str, first: float) -> str:
        return f"{math.exp(best_ratio(stem).at(math.log(first), math.log(1e5))):.2g}"

    if tables.is_papers("QCD-SU_cutoff"):
        cause = (
            f"these are the paper's cross sections. Our best is {size('QCD-SU_cutoff', 1e6)} times as "
            "large for QCD-SU at m = 1e6 GeV and x = 1e5"
        )
        advice = _either("{} exports those of the QCD models")
    elif may_be_frozen and tables.is_papers("dQED-F"):
        cause = (
            "the models with a frozen coupling keep the paper's cross sections, which serve every alpha. "
            f"Our best is {size('dQED-F', 0.1)} times as large for dQED-F at an alpha of 0.1 and x = 1e5"
        )
        advice = Advice("`bsffast tabulate --include all` makes a table of that for --tables")
    else:
        return
    Collector.warn_of(Finding(KIND, 1.0, SupersededWarning, Place(f"export {language}"), cause, advice))
