"""The search for one parameter at one point of the others: its range, its roots, and how far they move."""

import contextlib
import math
from functools import partial
from typing import Any

from ..basics.arguments import positive_number
from ..boltzmann.cosmology import COLDEST_END
from ..boltzmann.omissions import doubts
from ..boltzmann.regime import made_by_mediators
from ..sectors.build import omissions_of
from ..sectors.levels import close_estimate, omega, solved, upper_estimate
from ..sectors.point import Point
from ..theory.theory import Theory
from ..validity.doubts import Doubt
from .features import features
from .root_finding import Feature, Range, Search
from .scan import Scan
from .species import plain_name

_LEAST_SPLITTING = 1e-7  # over the mass


def _lightest(values: dict[str, Any]) -> float | None:
    """The least mass that is given for any species."""
    return min((values[name] for name in values if plain_name(name) == "m" and values[name]), default=None)


def _default_bounds(theory: Theory, values: dict[str, Any], parameter: str) -> tuple[float, float]:
    if parameter == "m":
        m_chi, splitting, end = (
            values.get(name) or 0 for name in ("m_chi", "splitting", "final_temperature")
        )
        boson = values.get("boson_mass") or theory.boson_mass
        lightest = max(
            100.0 if theory.coupling.runs or theory.feels_z_mass or values.get("yukawa") else 0.1,
            m_chi,
            1.001 * splitting,
            100 * end,
            11 * (values.get("kinetic_decoupling") or 0),
            1.2 * boson,
        )
        return lightest, max(1e9, 1e3 * lightest)
    mass = positive_number("m or m_chi", values["m"] or values.get("m_chi") or _lightest(values))
    return {
        "alpha": (1e-5, 0.5 / theory.particle.binding_factor),
        "width": (1e-30 * mass, 1e-6 * mass),
        "boson_mass": (1e-6 * mass, 0.89 * mass),
        "yukawa": (1e-12, 3.0),
        "asymmetry": (1e-13 / mass, 1e-6 / mass),
        "kinetic_decoupling": (COLDEST_END, 0.099 * mass),
        "reheating_temperature": (4e-3, 100 * mass),
        "dark_temperature_ratio": (1e-4, 100.0),
        "extra_dof": (0.1, 1e3),
        "m_chi": (1e-12 * mass, mass),
        "splitting": (_LEAST_SPLITTING * mass, 0.5 * mass),
    }[parameter]


def _range(values: dict[str, Any], parameter: str, low: float, high: float) -> Range:
    """Beside a given partner, what matters of a mass is the splitting, however small that is."""
    if parameter == "m" and 0 < (m_chi := values.get("m_chi") or 0) < high:
        return Range(max(low, m_chi), high, floor=m_chi * (1 - _LEAST_SPLITTING))
    if parameter == "m_chi" and (m := _lightest(values) or 0) > low:
        return Range(low, min(high, m), ceiling=m * (1 + _LEAST_SPLITTING))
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
        self._scan, self._values, self._parameter = scan, values, parameter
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

    def _without(self, kind: str, value: float) -> float:
        """Ωh² at this value of the parameter, with the cause of one doubt removed."""
        solution = solved(point := self.point(value))
        found = doubts(solution, (each for each in omissions_of(point, solution) if each.kind == kind))
        return solution.omega_h2 * (1 + sum(doubt.effect for doubt in found))

    def shift(self, root: float, doubt: Doubt) -> tuple[str, float]:
        """What a doubt moves most, this root or the splitting beside it, and its relative change."""
        without = partial(self._without, doubt.kind)
        if math.isinf(doubt.effect) or (moved := self.search.moved(root, 1 + doubt.effect, without)) is None:
            return self._parameter, math.inf
        shifts = {self._parameter: moved / root - 1}
        other = self._values.get({"m": "m_chi", "m_chi": "m"}.get(self._parameter, ""))
        if other and other != root:
            shifts["the splitting"] = (moved - other) / (root - other) - 1
        return max(shifts.items(), key=lambda item: abs(item[1]))

    def rivals(self, roots: list[float]) -> list[float]:
        """The roots, without the feeble couplings at which X makes χ, if the largest is a thermal one."""

        def is_feeble(root: float) -> bool:
            return made_by_mediators(solved(self.point(root), judged=False)) is not None

        if len(roots) < 2 or self._parameter not in ("yukawa", "width") or is_feeble(roots[-1]):
            return roots
        return [root for root in roots[:-1] if not is_feeble(root)] + roots[-1:]
