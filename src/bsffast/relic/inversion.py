"""The search for one parameter at one point of the others: its range, its roots, and how far they move."""

import contextlib
import math
from functools import partial
from typing import Any

from ..basics.arguments import positive_number
from ..boltzmann.omissions import doubts
from ..boltzmann.regime import made_by_mediators
from ..sectors.build import omissions_of
from ..sectors.levels import close_estimate, omega, solved, upper_estimate
from ..sectors.parameters import LEAST_SPLITTING, PARAMETERS
from ..sectors.point import Point
from ..theory.theory import Theory
from ..validity.findings import Finding
from .features import features
from .root_finding import Feature, Range, Search
from .scan import Scan
from .species import plain_name

_LIGHTEST_WITH_SM_FORCE = 100.0  # GeV
_LEAST_MASS_OVER = {
    "m_chi": 1,
    "splitting": 1.001,
    "boson_mass": 1.2,
    "kinetic_decoupling": 11,
    "final_temperature": 100,
}


def _lightest(values: dict[str, Any]) -> float | None:
    """The least mass that is given for any species."""
    return min((values[name] for name in values if plain_name(name) == "m" and values[name]), default=None)


def _default_bounds(theory: Theory, values: dict[str, Any], parameter: str) -> tuple[float, float]:
    """The declared range. That of m stays above the other scales, and the upper end of α is that of α_b."""
    search = PARAMETERS[parameter].search
    assert search
    low, high = search
    if parameter != "m":
        mass = positive_number("m or m_chi", values["m"] or values.get("m_chi") or _lightest(values))
        return low.at(mass), high.at(mass) / (theory.particle.binding_factor if parameter == "alpha" else 1)
    feels_sm = theory.coupling.runs or theory.feels_z_mass or values.get("yukawa")
    scales = values | {"boson_mass": values.get("boson_mass") or theory.boson_mass}
    above = (factor * (scales.get(name) or 0) for name, factor in _LEAST_MASS_OVER.items())
    lightest = max(_LIGHTEST_WITH_SM_FORCE if feels_sm else low.factor, *above)
    return lightest, max(high.factor, 1e3 * lightest)


def _range(values: dict[str, Any], parameter: str, low: float, high: float) -> Range:
    """Beside a given partner, what matters of a mass is the splitting, however small that is."""
    if parameter == "m" and 0 < (m_chi := values.get("m_chi") or 0) < high:
        return Range(max(low, m_chi), high, floor=m_chi * (1 - LEAST_SPLITTING))
    if parameter == "m_chi" and (m := _lightest(values) or 0) > low:
        return Range(low, min(high, m), ceiling=m * (1 + LEAST_SPLITTING))
    return Range(low, high)


class Inversion:
    """The search for one parameter, at one point of the others."""

    def __init__(
        self,
        scan: Scan,
        values: dict[str, Any],
        parameter: str,
        target: float,
        bounds: tuple[float, float] | None,
    ) -> None:
        self._scan, self._values, self._parameter, self.target = scan, values, parameter, target
        far_apart = parameter == "m"
        self.range = _range(values, parameter, *bounds or _default_bounds(scan.theory, values, parameter))
        self.search = Search(
            lambda value: omega(self.point(value)),
            target,
            self.range,
            lambda value: upper_estimate(self.point(value), far_apart),
            lambda value: close_estimate(self.point(value), far_apart),
        )

    def point(self, value: float) -> Point:
        """With this value of the parameter."""
        return self._scan.point(self._values | {self._parameter: value})

    def widened(self, factor: float) -> Range:
        """Both its own range and the default one, stretched by this factor at either end."""
        low, high = _default_bounds(self._scan.theory, self._values, self._parameter)
        low, high = min(low, self.range.low) / factor, max(high, self.range.high) * factor
        return _range(self._values, self._parameter, low, high)

    def middle(self) -> Point:
        """The point in the middle of the range, which shows a bad argument at once."""
        return self.point(math.sqrt(self.range.low * self.range.high))

    def _features(self) -> list[Feature]:
        """From the first trial that is a sound point."""
        for at in self.range.trials():
            with contextlib.suppress(ValueError):
                return features(self.point, self.range.parameter(at))
        return []

    def roots(self) -> list[float]:
        """Every solution, in rising order."""
        return self.search.roots(self._features())

    def _without(self, kind: object, value: float) -> float:
        """Ωh² at this value of the parameter, with the cause of one doubt removed."""
        solution = solved(point := self.point(value))
        found = doubts(solution, (each for each in omissions_of(point, solution) if each.kind == kind))
        return solution.omega_h2 * (1 + sum(doubt.effect for doubt in found))

    def shift(self, root: float, doubt: Finding) -> tuple[str, float]:
        """What a doubt moves most, this root or the splitting beside it, and its relative change."""
        without = partial(self._without, doubt.kind)
        if math.isinf(doubt.effect) or (moved := self.search.moved(root, 1 + doubt.effect, without)) is None:
            return self._parameter, math.inf
        shifts = {self._parameter: moved / root - 1}
        other = self._values.get({"m": "m_chi", "m_chi": "m"}.get(self._parameter, ""))
        if other and other != root:
            shifts["the splitting"] = (moved - other) / (root - other) - 1
        return max(shifts.items(), key=lambda item: abs(item[1]))

    def worth_listing(self, roots: list[float]) -> list[float]:
        """The roots, without the feeble couplings at which X makes χ, if the largest is a thermal one."""

        def is_feeble(root: float) -> bool:
            return made_by_mediators(solved(self.point(root), judged=False)) is not None

        if len(roots) < 2 or self._parameter not in ("yukawa", "width") or is_feeble(roots[-1]):
            return roots
        return [root for root in roots[:-1] if not is_feeble(root)] + roots[-1:]
