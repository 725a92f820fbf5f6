"""What the look-ups of running and of frozen couplings share: arrays, caveats and warnings."""

from collections.abc import Callable, Iterator
from math import log
from typing import Any, NamedTuple

import numpy as np

from ..arrays import Array
from ..diagnostics import Caveat, describe_point
from ..validity import SAFE, Margins, Notices, Worst, as_caveats
from . import settings
from .hermite_nodes import Nodes
from .manifest import CATALOGUE_ENTRIES, Entry

LARGEST_LOG = 700.0  # a result beyond e^±700 is refused

# For the paths that take one point without NumPy.
PLAIN_NUMBERS = frozenset({float, int, np.float64})
HUGE = 1e308  # not infinity, which a Python int can stay below without fitting a float
LN2 = log(2)  # math.log2 takes half the time of math.log, which parses an optional base

_CHUNK = 8192  # points at a time, so that temporaries stay in the processor's cache


class Points(NamedTuple):
    """Broadcast x and m; `alpha` is an array like them, or a scheme in whose place a coupling was ignored."""

    x: Array
    m: Array
    alpha: Any
    alpha_ignored: bool = False


class Evaluated(NamedTuple):
    """ln ⟨σv⟩ of some points, the indices of those that may break a rule, and their margins."""

    log_value: Array
    doubtful: Any
    margins: Margins


class Lookup:
    """One model in one set of tables."""

    def __init__(self, name: str, entry: Entry, nodes_of: Callable[[str], Nodes]) -> None:
        self._name, self._entry, self._nodes_of = name, entry, nodes_of
        self._follows_settings = entry == CATALOGUE_ENTRIES.get(name)
        self._log_threshold = log(entry.threshold) if entry.threshold else SAFE
        self._notices = Notices()
        self._said = self._notices.said

    def read(self, x: Any, m: Any, alpha: Any, c_pot_scale: Any = None) -> Any:
        """⟨σv⟩ in GeV⁻², with warnings."""
        raise NotImplementedError

    def _points(self, x: Any, m: Any, alpha: Any, c_pot_scale: Any) -> Points:
        raise NotImplementedError

    def _evaluate(self, points: Points) -> Evaluated:
        raise NotImplementedError

    def _stems(self, points: Points) -> tuple[str, ...]:
        raise NotImplementedError

    def judged(self, x: Any, m: Any, alpha: Any, c_pot_scale: Any = None) -> tuple[Any, Any]:
        """⟨σv⟩ in GeV⁻² and the caveats of each point, with no warning."""
        points = self._points(x, m, alpha, c_pot_scale)
        values, bits = np.empty(points.x.size), np.zeros(points.x.size, np.int64)
        for chunk, _, (log_value, doubtful, margins) in self._in_chunks(points):
            values[chunk] = np.exp(log_value)
            bits[chunk][doubtful] = margins.bits(doubtful.size)
        if any(self._nodes_of(stem).is_suspect for stem in self._stems(points)):
            bits |= Caveat.SUSPECT_TABLE
        return values.reshape(points.x.shape)[()], as_caveats(bits, points.x.shape)

    def _read_arrays(self, x: Any, m: Any, alpha: Any, c_pot_scale: Any) -> Any:
        points, worst = self._points(x, m, alpha, c_pot_scale), Worst()
        result = np.empty(points.x.size)
        for chunk, part, (log_value, doubtful, margins) in self._in_chunks(points):
            np.exp(log_value, out=result[chunk])
            if doubtful.size:
                worst.add(margins, lambda i, part=part, among=doubtful: self._describe(part, among[i]))  # type: ignore[misc]
        self._notices.voice(worst, settings.muted())
        return result.reshape(points.x.shape) if points.x.ndim else float(result[0])

    def _in_chunks(self, points: Points) -> Iterator[tuple[slice, Points, Evaluated]]:
        flat: list[Any] = [value.reshape(-1) if isinstance(value, np.ndarray) else value for value in points]
        for start in range(0, points.x.size, _CHUNK):
            chunk = slice(start, start + _CHUNK)
            part = Points._make(value[chunk] if isinstance(value, np.ndarray) else value for value in flat)
            evaluated = self._evaluate(part)
            if not (evaluated.log_value.min() > -LARGEST_LOG and evaluated.log_value.max() < LARGEST_LOG):
                point = self._describe(part, int(np.abs(evaluated.log_value).argmax()))
                raise ValueError(f"{point}: the result is beyond the range of a float")
            yield chunk, part, evaluated

    def _describe(self, points: Points, index: int) -> str:
        alpha = points.alpha if isinstance(points.alpha, str) else points.alpha[index]
        return describe_point(self._name, points.x[index], points.m[index], alpha)
