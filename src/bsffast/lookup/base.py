"""What the look-ups of running and of frozen couplings share: arrays, caveats and warnings."""

import functools
from collections.abc import Callable, Iterator
from math import log
from typing import Any, NamedTuple

import numpy as np

from ..basics.arrays import Array, Points
from ..validity.categories import Caveat
from ..validity.collector import Collector, Reported
from ..validity.findings import Place, place_of
from ..validity.rules import SAFE, Margins, as_caveats
from . import settings
from .hermite_nodes import Nodes
from .manifest import CATALOGUE_ENTRIES, Entry
from .superseded import LOG_FACTOR, Notice, finding

LARGEST_LOG = 700.0  # a result beyond e^±700 is refused
LN2 = log(2)  # math.log2 takes half the time of math.log, which parses an optional base

_CHUNK = 8192  # points at a time, so that temporaries stay in the processor's cache


class Query(NamedTuple):
    """The points of a call: x and m, with alpha unless there is a `scheme`."""

    points: Points
    scheme: str | None = None
    alpha_ignored: bool = False


class Evaluated(NamedTuple):
    """ln ⟨σv⟩ of some points, the indices of those that may break a rule, and their margins."""

    log_value: Array
    doubtful: Any
    margins: Margins
    log_best_ratio: Array | None = None  # of the doubtful points, while the notice is pending


class Lookup:
    """One model in one set of tables. If it `compares`, it says once where our best physics differs."""

    def __init__(self, name: str, entry: Entry, nodes_of: Callable[[str], Nodes], compares: bool) -> None:
        self._name, self._entry, self._nodes_of = name, entry, nodes_of
        self._follows_settings = entry == CATALOGUE_ENTRIES.get(name)
        self._log_threshold = log(entry.threshold) if entry.threshold else SAFE
        self._reported = Reported()
        self._notice = Notice(self._watch) if compares else None

    @property
    def _is_watching(self) -> bool:
        return self._notice is not None and self._notice.is_pending

    def _watch(self) -> None:
        """Let the path for one point look out for the notice, or stop it from doing so."""
        raise NotImplementedError

    def read(self, x: Any, m: Any, alpha: Any, c_pot_scale: Any = None) -> Any:
        """⟨σv⟩ in GeV⁻², with warnings."""
        raise NotImplementedError

    def _query(self, x: Any, m: Any, alpha: Any, c_pot_scale: Any) -> Query:
        raise NotImplementedError

    def _evaluate(self, query: Query, chunk: slice) -> Evaluated:
        raise NotImplementedError

    def _stems(self, query: Query) -> tuple[str, ...]:
        raise NotImplementedError

    def judged(self, x: Any, m: Any, alpha: Any, c_pot_scale: Any = None) -> tuple[Any, Any]:
        """⟨σv⟩ in GeV⁻² and the caveats of each point, with no warning."""
        query = self._query(x, m, alpha, c_pot_scale)
        values, bits = np.empty(query.points.size), np.zeros(query.points.size, np.int64)
        for chunk, (log_value, doubtful, margins, _) in self._in_chunks(query):
            values[chunk] = np.exp(log_value)
            bits[chunk][doubtful] = margins.bits(doubtful.size)
        if any(self._nodes_of(stem).is_suspect for stem in self._stems(query)):
            bits |= Caveat.SUSPECT_TABLE
        return query.points.shaped(values), as_caveats(bits, query.points.shape)

    def _read_arrays(self, x: Any, m: Any, alpha: Any, c_pot_scale: Any) -> Any:
        query, collector = self._query(x, m, alpha, c_pot_scale), Collector(self._reported)
        result, superseded = np.empty(query.points.size), []
        for chunk, (log_value, doubtful, margins, ratios) in self._in_chunks(query):
            np.exp(log_value, out=result[chunk])
            if ratios is not None and (np.abs(ratios) > LOG_FACTOR).any():
                worst = int(np.abs(ratios).argmax())
                point = self._place(query, chunk.start + doubtful, worst)
                superseded.append(finding(point, float(ratios[worst]), self._entry.kind == "running"))
            if doubtful.size:
                collector.add_margins(
                    margins,
                    functools.partial(self._place, query, chunk.start + doubtful),
                    settings.muted(),
                )
        collector.warn()
        if superseded and self._notice is not None:
            self._notice.give(max(superseded, key=lambda each: each.size))
        return query.points.shaped(result)

    def _in_chunks(self, query: Query) -> Iterator[tuple[slice, Evaluated]]:
        for start in range(0, query.points.size, _CHUNK):
            chunk = slice(start, start + _CHUNK)
            evaluated = self._evaluate(query, chunk)
            if not (evaluated.log_value.min() > -LARGEST_LOG and evaluated.log_value.max() < LARGEST_LOG):
                point = self._place(
                    query, range(start, chunk.stop), int(np.abs(evaluated.log_value).argmax())
                )
                raise ValueError(f"{point}: the result is beyond the range of a float")
            yield chunk, evaluated

    def _place(self, query: Query, among: Any, index: int) -> Place:
        point = query.points.at(among[index])
        return place_of(self._name, point["x"], point["m"], query.scheme or point["alpha"])
