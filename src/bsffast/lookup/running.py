"""The look-up of a model with a table in (m, x) for each infrared scheme."""

from collections.abc import Callable, Hashable
from math import exp, inf, log2
from typing import Any

import numpy as np

from ..basics.arguments import HUGE, PLAIN_NUMBERS, SCHEMES, positive_array, scheme_name
from ..basics.arrays import Points
from ..validity.rules import RULES
from . import settings
from .base import LARGEST_LOG, LN2, Evaluated, Lookup, Query
from .hermite_nodes import Nodes
from .interpolants import Surface
from .manifest import Entry
from .superseded import LOG_FACTOR, best_ratio

_IGNORED = RULES._fields.index("alpha_ignored")
_ALL_REPORTED: dict[Hashable, float] = dict.fromkeys(range(len(RULES)), inf)


class RunningLookup(Lookup):
    """A number or callable in place of a scheme is ignored."""

    def __init__(self, name: str, entry: Entry, nodes_of: Callable[[str], Nodes], compares: bool) -> None:
        super().__init__(name, entry, nodes_of, compares)
        self._surfaces: dict[str, Surface] = {}

    def _watch(self) -> None:
        for scheme in self._surfaces.keys() & set(SCHEMES):
            log_ratio = best_ratio(self._stem(scheme)).at if self._is_watching else None
            self._surfaces[scheme].stop_where(log_ratio, LOG_FACTOR)

    def read(self, x: Any, m: Any, alpha: Any, c_pot_scale: Any = None) -> Any:
        """⟨σv⟩ in GeV⁻². One point that calls for no new warning takes a path without NumPy."""
        if type(x) in PLAIN_NUMBERS and type(m) in PLAIN_NUMBERS and 0.0 < x < HUGE and 0.0 < m < HUGE:
            if type(alpha) is str:
                scheme = alpha
            elif alpha is None or (self._reported[_IGNORED] and _is_one_coupling(alpha)):
                scheme = settings.default_scheme if self._follows_settings else self._entry.default_scheme
            else:
                return self._read_arrays(x, m, alpha, c_pot_scale)
            surface = self._surfaces.get(scheme) or self._surface(scheme)
            log_value = surface.value_unless_news(LN2 * log2(m), LN2 * log2(x), self._reported)
            if not -LARGEST_LOG < log_value < LARGEST_LOG:
                self._read_arrays(x, m, alpha, c_pot_scale)  # to warn or refuse; its last bits would differ
                log_value = surface.value_unless_news(LN2 * log2(m), LN2 * log2(x), _ALL_REPORTED)
            return exp(log_value)
        return self._read_arrays(x, m, alpha, c_pot_scale)

    def _stem(self, scheme: str) -> str:
        return self._entry.tables[SCHEMES.index(scheme)]

    def _stems(self, query: Query) -> tuple[str, ...]:
        return (self._stem(str(query.scheme)),)

    def _surface(self, spelling: str) -> Surface:
        scheme = scheme_name(spelling)
        if scheme not in self._surfaces:
            self._surfaces[scheme] = Surface(self._nodes_of(self._stem(scheme)), self._log_threshold)
            self._watch()
        return self._surfaces.setdefault(spelling, self._surfaces[scheme])

    def _query(self, x: Any, m: Any, alpha: Any, c_pot_scale: Any) -> Query:
        arrays = {"x": positive_array("x", x), "m": positive_array("m", m)}
        ignored = not (alpha is None or isinstance(alpha, str))
        if ignored and not callable(alpha):
            arrays["alpha"] = positive_array("alpha", alpha)
        default = settings.default_scheme if self._follows_settings else self._entry.default_scheme
        return Query(Points(**arrays), scheme_name(alpha) if isinstance(alpha, str) else default, ignored)

    def _evaluate(self, query: Query, chunk: slice) -> Evaluated:
        surface = self._surface(str(query.scheme))
        log_m, log_x = np.log(query.points["m"][chunk]), np.log(query.points["x"][chunk])
        log_value, in_doubt = surface.over(log_m, log_x)
        doubtful = np.flatnonzero(in_doubt | query.alpha_ignored)
        margins = surface.margins(log_m[doubtful], log_x[doubtful])
        margins = margins._replace(alpha_ignored=float(query.alpha_ignored))
        if not self._is_watching:
            return Evaluated(log_value, doubtful, margins)
        ratios = best_ratio(self._stem(str(query.scheme))).at(log_m[doubtful], log_x[doubtful])
        return Evaluated(log_value, doubtful, margins, ratios)


def _is_one_coupling(alpha: Any) -> bool:
    return callable(alpha) or (type(alpha) in PLAIN_NUMBERS and 0.0 < alpha < HUGE)
