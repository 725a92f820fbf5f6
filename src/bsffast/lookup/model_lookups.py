"""One model's look-up: its arguments, the rescaling law and its warnings."""

import functools
from collections.abc import Callable
from math import exp, log, log2, sqrt
from typing import Any

import numpy as np

from ..arguments import SCHEMES, broadcast, positive_array, positive_number, scheme_name
from ..arrays import Array
from ..diagnostics import STRONGEST_BINDING, Caveat, Notices, describe_point
from ..models import top_weight
from . import settings
from .hermite_nodes import Nodes
from .interpolants import EDGE_ROUNDING, Curve, Surface
from .manifest import Entry

# The paper's fit log₁₀α = a + b log₁₀(1/v) + c log₁₀ρ for ρ = σ/σ_uni in SU(3), with the sign of c mended.
UNITARITY_FIT = (-0.166, -0.251, 0.250)
# At v² = 6/x it reads: ρ is exceeded where ln α + UNITARITY_SLOPE ln x passes its threshold.
UNITARITY_SLOPE = -UNITARITY_FIT[1] / 2
UNITARITY_10, UNITARITY_100 = (
    UNITARITY_FIT[0] * log(10) + UNITARITY_SLOPE * log(6) + UNITARITY_FIT[2] * log(share)
    for share in (0.1, 1.0)
)
LARGEST_LOG = 700.0  # a result beyond e^±700 is refused

_PLAIN_NUMBERS = frozenset({float, int, np.float64})
_SMALLEST_LOG = -LARGEST_LOG
_HUGE = 1e308  # not infinity, which a Python int can stay below without fitting a float
_LN2 = log(2)  # math.log2 takes half the time of math.log, which parses an optional base
_CHUNK = 8192  # points at a time, so that temporaries stay in the processor's cache
_EXTRAPOLATED, _STRONG, _NEAR_BOUND, _ABOVE_BOUND, _IGNORED, _MIXTURE = map(
    int,
    (
        Caveat.EXTRAPOLATED,
        Caveat.STRONG_COUPLING,
        Caveat.UNITARITY_10,
        Caveat.UNITARITY_100,
        Caveat.ALPHA_IGNORED,
        Caveat.TOP_MIXTURE,
    ),
)

Evaluate = Callable[..., tuple[Array, dict[int, Any]]]


class Reader:
    """What both kinds of look-up share."""

    def __init__(self, name: str, entry: Entry, nodes_of: Callable[[str], Nodes]) -> None:
        self._name, self._entry, self._nodes_of = name, entry, nodes_of
        self._notices = Notices(name)

    def _out_of_range(self, x: float, m: float, alpha: float | str) -> ValueError:
        return ValueError(
            f"{describe_point(self._name, x, m, alpha)}: the result is beyond the range of a float"
        )

    def _in_chunks(self, evaluate: Evaluate, scheme: str | None, arrays: tuple[Array, ...]) -> Any:
        """Apply `evaluate` to broadcast (x, m) or (x, m, alpha), and voice each caveat at its first point."""
        flat = [array.reshape(-1) for array in arrays]
        result = np.empty(flat[0].size)

        def point(index: int) -> tuple[float, float, float | str]:
            return flat[0][index], flat[1][index], scheme or flat[2][index]

        for start in range(0, result.size, _CHUNK):
            chunk = slice(start, start + _CHUNK)
            log_value, caveats = evaluate(*(array[chunk] for array in flat))
            if not (log_value.min() > _SMALLEST_LOG and log_value.max() < LARGEST_LOG):
                raise self._out_of_range(*point(start + int(np.abs(log_value).argmax())))
            for caveat, mask in caveats.items():
                if caveat & self._notices.pending and mask.any():
                    self._notices.voice(caveat, *point(start + mask.argmax()))
            np.exp(log_value, out=result[chunk])
        return result.reshape(arrays[0].shape) if arrays[0].ndim else float(result[0])


class RunningReader(Reader):
    """A model with a table in (m, x) for each infrared scheme."""

    def __init__(self, name: str, entry: Entry, nodes_of: Callable[[str], Nodes]) -> None:
        super().__init__(name, entry, nodes_of)
        self._by_alpha: dict[str | None, tuple[Surface, str]] = {}

    def _select(self, alpha: str | None) -> tuple[Surface, str]:
        scheme = self._entry.default_scheme if alpha is None else scheme_name(alpha)
        if scheme not in self._by_alpha:
            self._by_alpha[scheme] = (
                Surface(self._nodes_of(self._entry.tables[SCHEMES.index(scheme)])),
                scheme,
            )
        self._by_alpha[alpha] = self._by_alpha[scheme]
        return self._by_alpha[alpha]

    def read(self, x: Any, m: Any, alpha: Any) -> Any:
        """⟨σv⟩ in GeV⁻²."""
        ignored = 0
        if not (alpha is None or isinstance(alpha, str)):
            if not (callable(alpha) or (type(alpha) in _PLAIN_NUMBERS and 0.0 < alpha < _HUGE)):
                x = broadcast(x=positive_array("x", x), alpha=positive_array("alpha", alpha))[0]
            ignored, alpha = _IGNORED, None
        surface, scheme = self._by_alpha.get(alpha) or self._select(alpha)
        if not (
            type(x) in _PLAIN_NUMBERS and type(m) in _PLAIN_NUMBERS and 0.0 < x < _HUGE and 0.0 < m < _HUGE
        ):
            return self._read_arrays(surface, scheme, ignored, x, m)

        log_value, caveats = surface.at(_LN2 * log2(m), _LN2 * log2(x))
        if caveats or ignored:
            if not _SMALLEST_LOG < log_value < LARGEST_LOG:  # only an extrapolation gets that far
                raise self._out_of_range(x, m, scheme)
            if (caveats | ignored) & self._notices.pending:
                self._notices.voice(caveats | ignored, x, m, scheme)
        return exp(log_value)

    def _read_arrays(self, surface: Surface, scheme: str, ignored: int, x: Any, m: Any) -> Any:
        def evaluate(x: Array, m: Array) -> tuple[Array, dict[int, Any]]:
            log_value, caveats = surface.over(np.log(m), np.log(x), self._notices.pending)
            return log_value, {**caveats, _IGNORED: np.array([ignored > 0])}

        return self._in_chunks(
            evaluate, scheme, broadcast(x=positive_array("x", x), m=positive_array("m", m))
        )


class FrozenReader(Reader):
    """A model with a table in x: ⟨σv⟩(x; m, α) = (m₀α/mα₀)² ⟨σv⟩(x α²/α₀²; m₀, α₀)."""

    def __init__(self, name: str, entry: Entry, nodes_of: Callable[[str], Nodes]) -> None:
        super().__init__(name, entry, nodes_of)
        self._log_reference = log(entry.reference_alpha)
        self._strongest = STRONGEST_BINDING / entry.binding_factor

    @functools.cached_property
    def _curves(self) -> list[Curve]:
        return [Curve(self._nodes_of(stem)) for stem in self._entry.tables]

    def _check_selectable(self, alpha: Any) -> None:
        if isinstance(alpha, str):
            raise ValueError(
                f"alpha = {alpha!r} must be a number or a callable: {self._name} has no infrared scheme"
            )
        own = self._entry.default_alpha
        if self._entry.kind == "fixed" and (callable(alpha) or np.any(positive_array("alpha", alpha) != own)):
            raise ValueError(
                f"alpha must be {own:g} for {self._name}: its transitions break the rescaling law"
            )

    def read(self, x: Any, m: Any, alpha: Any) -> Any:
        """⟨σv⟩ in GeV⁻²."""
        entry = self._entry
        if alpha is None:
            alpha = entry.default_alpha
        elif isinstance(alpha, str) or entry.kind == "fixed":
            self._check_selectable(alpha)
        if not (
            type(x) in _PLAIN_NUMBERS and type(m) in _PLAIN_NUMBERS and 0.0 < x < _HUGE and 0.0 < m < _HUGE
        ):
            return self._read_arrays(x, m, alpha)
        if callable(alpha):
            alpha = _at_potential_scale(alpha, x, m)
        elif not (type(alpha) in _PLAIN_NUMBERS and 0.0 < alpha < _HUGE):
            return self._read_arrays(x, m, alpha)

        log_x, log_alpha, curves = _LN2 * log2(x), _LN2 * log2(alpha), self._curves
        shift = 2 * (log_alpha - self._log_reference)
        log_value, caveats = curves[0].at(log_x + shift)
        if len(curves) > 1:
            with_top, more = curves[1].at(log_x + shift)
            log_value += log(1 + top_weight(m) * (exp(with_top - log_value) - 1))
            caveats |= more | _MIXTURE
        log_value += shift - 2 * _LN2 * log2(m)
        if not _SMALLEST_LOG < log_value < LARGEST_LOG:
            raise self._out_of_range(x, m, alpha)
        if log_x < -EDGE_ROUNDING:
            caveats |= _EXTRAPOLATED
        if alpha > self._strongest:
            caveats |= _STRONG
        if entry.unitarity and (strength := log_alpha + UNITARITY_SLOPE * log_x) > UNITARITY_10:
            caveats |= (_ABOVE_BOUND if strength > UNITARITY_100 else _NEAR_BOUND) * settings.warn_unitarity
        if caveats & self._notices.pending:
            self._notices.voice(caveats, x, m, alpha)
        return exp(log_value)

    def _read_arrays(self, x: Any, m: Any, alpha: Any) -> Any:
        x, m = positive_array("x", x), positive_array("m", m)
        if callable(alpha):
            x, m = broadcast(x=x, m=m)
            pairs = zip(x.ravel().tolist(), m.ravel().tolist(), strict=True)
            alpha = np.reshape([_at_potential_scale(alpha, *pair) for pair in pairs], x.shape)
        return self._in_chunks(
            self._evaluate, None, broadcast(x=x, m=m, alpha=positive_array("alpha", alpha))
        )

    def _evaluate(self, x: Array, m: Array, alpha: Array) -> tuple[Array, dict[int, Any]]:
        log_x, log_alpha, curves = np.log(x), np.log(alpha), self._curves
        shift = 2 * (log_alpha - self._log_reference)
        log_value, caveats = curves[0].over(log_x + shift)
        if len(curves) > 1:
            with_top, more = curves[1].over(log_x + shift)
            log_value += np.log(1 + top_weight(m) * (np.exp(with_top - log_value) - 1))
            caveats = {caveat: mask | more[caveat] for caveat, mask in caveats.items()}
            caveats[_MIXTURE] = np.array([True])
        caveats[_EXTRAPOLATED] |= log_x < -EDGE_ROUNDING
        caveats[_STRONG] = alpha > self._strongest
        if self._entry.unitarity and settings.warn_unitarity:
            strength = log_alpha + UNITARITY_SLOPE * log_x
            caveats[_NEAR_BOUND] = (strength > UNITARITY_10) & (strength <= UNITARITY_100)
            caveats[_ABOVE_BOUND] = strength > UNITARITY_100
        return log_value + shift - 2 * np.log(m), caveats


def _at_potential_scale(alpha: Callable[[float], Any], x: float, m: float) -> float:
    """The paper's stand-in for running: α(q) at q = m √(C/x)."""
    scale = m * sqrt(settings.potential_scale / x)
    value = alpha(scale)
    if type(value) in _PLAIN_NUMBERS and 0 < value < _HUGE:
        return value
    return positive_number(f"alpha({scale:g} GeV)", value)
