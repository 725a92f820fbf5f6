"""The look-up of a model with a table in x: ⟨σv⟩(x; m, α) = (m₀α/mα₀)² ⟨σv⟩(x α²/α₀²; m₀, α₀)."""

import functools
from collections.abc import Callable
from math import exp, inf, log, log2, sqrt
from operator import gt
from typing import Any

import numpy as np

from ..basics.arguments import HUGE, PLAIN_NUMBERS, positive_array, positive_number
from ..basics.arrays import Array, Points
from ..theory.constants import ALPHA_EM, TOP_MASS
from ..theory.models import check_gauge_group
from ..theory.particle import open_share
from ..validity.categories import STRONGEST_BINDING
from ..validity.rules import EDGE_ROUNDING, SAFE, UNITARITY_SLOPE, Margins, unitarity_thresholds
from . import settings
from .base import LARGEST_LOG, LN2, Evaluated, Lookup, Query
from .hermite_nodes import Nodes
from .interpolants import Curve
from .manifest import Entry
from .superseded import LOG_FACTOR, best_ratio

_NOWHERE = (0.0,) * 6


class NoSchemeError(ValueError):
    """A scheme was passed to a model whose coupling is frozen."""


class FrozenLookup(Lookup):
    """QED-F has two tables, which it mixes."""

    def __init__(self, name: str, entry: Entry, nodes_of: Callable[[str], Nodes], compares: bool) -> None:
        super().__init__(name, entry, nodes_of, compares)
        self._is_qed = self._follows_settings and entry.default_alpha == ALPHA_EM
        self._is_fixed, self._is_mixture = entry.kind == "fixed", len(entry.tables) > 1
        self._log_reference = log(entry.reference_alpha)
        self._log_strongest = log(STRONGEST_BINDING / entry.binding_factor)
        self._unitarity_10, self._unitarity_100 = unitarity_thresholds(entry.unitarity)
        self._watch()

    def _watch(self) -> None:
        self._sound = _NOWHERE  # until a point has set it

    @functools.cached_property
    def _curves(self) -> list[Curve]:
        return [Curve(self._nodes_of(stem)) for stem in self._entry.tables]

    @functools.cached_property
    def _range(self) -> tuple[float, float, float, float]:
        """ln x at the reference coupling: the table's ends, the collapse, and the lower of the last two."""
        coldest = min(curve.axis.highest for curve in self._curves)
        truncated = min(curve.truncated for curve in self._curves)
        return max(curve.axis.lowest for curve in self._curves), coldest, truncated, min(coldest, truncated)

    def read(self, x: Any, m: Any, alpha: Any, c_pot_scale: Any = None) -> Any:
        """⟨σv⟩ in GeV⁻². One point that calls for no new warning takes a path without NumPy."""
        if not (type(x) in PLAIN_NUMBERS and type(m) in PLAIN_NUMBERS and 0.0 < x < HUGE and 0.0 < m < HUGE):
            return self._read_arrays(x, m, alpha, c_pot_scale)
        given = alpha
        if alpha is None:
            alpha = settings.alpha_em if self._is_qed else self._entry.default_alpha
        elif self._is_fixed or not (type(alpha) in PLAIN_NUMBERS and 0.0 < alpha < HUGE):
            if self._is_fixed or not callable(alpha):
                return self._read_arrays(x, m, alpha, c_pot_scale)
            alpha = _coupling_at(alpha, m * sqrt(self._potential_scale(alpha, c_pot_scale) / x))

        log_x, log_m, log_alpha = LN2 * log2(x), LN2 * log2(m), LN2 * log2(alpha)
        shift = 2 * (log_alpha - self._log_reference)
        log_value = self._curves[0].at(log_x + shift)
        if self._is_mixture:
            log_value += log(
                1 + open_share(TOP_MASS, m) * (exp(self._curves[1].at(log_x + shift) - log_value) - 1)
            )
        log_value += shift - 2 * log_m
        if not -LARGEST_LOG < log_value < LARGEST_LOG or (
            not self._is_sound(log_x, log_m, log_alpha, shift)
            and self._is_news(log_x, log_m, log_alpha, shift)
        ):
            self._read_arrays(x, m, given, c_pot_scale)  # to warn or refuse; its last bits would differ
        return exp(log_value)

    def _is_sound(self, log_x: float, log_m: float, log_alpha: float, shift: float) -> bool:
        """A quick test that there is nothing to say."""
        hottest, coldest, lightest, heaviest, weakest, strongest = self._sound
        return (
            hottest < log_x + shift < coldest
            and log_x >= 0.0
            and lightest < log_m < heaviest
            and weakest < log_alpha < strongest
            and log_alpha + UNITARITY_SLOPE * log_x < self._unitarity_10
            and not self._is_mixture
        )

    def _is_news(self, log_x: float, log_m: float, log_alpha: float, shift: float) -> bool:
        """The full test. It also moves the ranges of the quick one to this point."""
        hottest, _, _, coldest = self._range
        masses, couplings = (self._log_threshold, inf), (-inf, self._log_strongest)
        if self._is_watching:
            ratio = best_ratio(self._name)
            low, high, first_quiet, last_quiet = ratio.quiet_box(
                first := log_alpha if ratio.is_by_alpha else log_m
            )
            hottest, coldest = max(hottest, first_quiet), min(coldest, last_quiet)
            if ratio.is_by_alpha:
                couplings = low, min(high, self._log_strongest)
            else:
                masses = max(low, self._log_threshold), high
            if (
                not first_quiet < log_x + shift < last_quiet
                and abs(ratio.at(first, log_x + shift)) > LOG_FACTOR
            ):
                return True
        self._sound = hottest, coldest, *masses, *couplings
        return any(map(gt, self._margins(log_x, log_m, log_alpha), self._reported.values()))

    def _log_best_ratio(self, log_x: Array, log_m: Array, log_alpha: Array) -> Array | None:
        """At the x of the reference coupling; None if it is plainly small."""
        ratio = best_ratio(self._name)
        first = log_alpha if ratio.is_by_alpha else log_m
        low, high, first_quiet, last_quiet = ratio.quiet_box(float(first[0]))
        is_quiet = (
            low <= first.min()
            and first.max() <= high
            and first_quiet < log_x.min()
            and log_x.max() < last_quiet
        )
        return None if is_quiet else ratio.at(first, log_x)

    def _margins(self, log_x: Any, log_m: Any, log_alpha: Any) -> Margins:
        hottest, coldest, truncated, _ = self._range
        at_reference = log_x + 2 * (log_alpha - self._log_reference)
        strength = log_alpha + UNITARITY_SLOPE * log_x
        return Margins(
            truncated=at_reference - truncated,
            strong_coupling=log_alpha - self._log_strongest,
            unitarity_100=strength - self._unitarity_100,
            closed_channel=self._log_threshold - EDGE_ROUNDING - log_m,
            too_cold=at_reference - coldest,
            too_hot=hottest - at_reference,
            relativistic=-EDGE_ROUNDING - log_x,
            unitarity_10=strength - self._unitarity_10,
            top_mixture=1.0 if self._is_mixture else SAFE,
        )

    def _potential_scale(self, alpha: Any, c_pot_scale: Any) -> float:
        """C in the paper's stand-in for running, α(q) at q = m √(C/x)."""
        if self._entry.model:
            check_gauge_group(alpha, self._entry.model.colours)
        return (
            settings.potential_scale if c_pot_scale is None else positive_number("c_pot_scale", c_pot_scale)
        )

    def _stems(self, query: Query) -> tuple[str, ...]:
        return self._entry.tables

    def _query(self, x: Any, m: Any, alpha: Any, c_pot_scale: Any) -> Query:
        own = settings.alpha_em if self._is_qed else self._entry.default_alpha
        alpha = own if alpha is None else alpha
        if isinstance(alpha, str):
            raise NoSchemeError(
                f"alpha = {alpha!r} must be a number or a callable: {self._name} has no infrared scheme"
            )
        if self._is_fixed and (callable(alpha) or np.any(positive_array("alpha", alpha) != own)):
            raise ValueError(
                f"alpha must be {own:g} for {self._name}: its transitions break the rescaling law"
            )
        x, m = positive_array("x", x), positive_array("m", m)
        if callable(alpha):
            points = Points(x=x, m=m)
            scales = points["m"] * np.sqrt(self._potential_scale(alpha, c_pot_scale) / points["x"])
            alpha = points.shaped([_coupling_at(alpha, scale) for scale in scales.tolist()])
        return Query(Points(x=x, m=m, alpha=positive_array("alpha", alpha)))

    def _evaluate(self, query: Query, chunk: slice) -> Evaluated:
        log_x, log_m, log_alpha = (np.log(query.points[name][chunk]) for name in ("x", "m", "alpha"))
        shift = 2 * (log_alpha - self._log_reference)
        log_value = self._curves[0].over(log_x + shift)
        if self._is_mixture:
            with_top = self._curves[1].over(log_x + shift)
            log_value += np.log(
                1 + open_share(TOP_MASS, query.points["m"][chunk]) * (np.exp(with_top - log_value) - 1)
            )
        log_value += shift - 2 * log_m
        ratios = self._log_best_ratio(log_x + shift, log_m, log_alpha) if self._is_watching else None
        return Evaluated(log_value, np.arange(log_x.size), self._margins(log_x, log_m, log_alpha), ratios)


def _coupling_at(alpha: Callable[[float], Any], scale: float) -> float:
    value = alpha(scale)
    if type(value) in PLAIN_NUMBERS and 0 < value < HUGE:
        return value
    return positive_number(f"alpha({scale:g} GeV)", value)
