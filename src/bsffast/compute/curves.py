"""The points of a first-principles call, sorted into curves that share a mass and a theory."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from ..basics.arguments import is_numeric, positive_array, real_array
from ..basics.arrays import Array, Integers, Points
from ..physics.spectra import find_spectrum
from ..physics.spectrum import Spectrum
from ..theory.theory import Theory
from ..validity.findings import Place, place_of

# The range of x α_b² over which the kernels neither overflow nor lose digits.
_SCALED_X_RANGE = (1e-16, 1e12)


class Curve(NamedTuple):
    """The call's point indices[i] lies at x[back[i]]; x rises."""

    theory: Theory
    mass: float
    x: Array
    indices: Integers
    back: Integers

    def place(self, index: int) -> Place:
        """The point at an index of x, as messages name it."""
        return place_of(self.theory.name, self.x[index], self.mass)


class Curves:
    """The curves of the arguments x, m, alpha and boson_mass. Each is made when it is asked for."""

    def __init__(self, theory: Theory, x: Any, m: Any, alpha: Any, boson_mass: Any = None) -> None:
        self.theory, self._scans_alpha = theory, is_numeric(alpha)
        self.points = points = Points(
            x=positive_array("x", x),
            m=positive_array("m", m),
            alpha=positive_array("alpha", alpha if self._scans_alpha else 1),
            boson_mass=real_array(
                "boson_mass", theory.particle.boson_mass if boson_mass is None else boson_mass
            ),
        )
        keys = np.array([points[name] for name in ("boson_mass", "alpha", "m")])
        self._order = order = np.lexsort(keys)
        changes = np.diff(keys[:, order]).any(axis=0)
        self._starts = np.concatenate([[0], np.flatnonzero(changes) + 1, [points.size]])[: points.size + 1]

    def __len__(self) -> int:
        return self._starts.size - 1

    def __getitem__(self, index: int) -> Curve:
        indices = self._order[self._starts[index] : self._starts[index + 1]]
        first = self.points.at(indices[0])
        theory = self.theory.at_alpha(first["alpha"]) if self._scans_alpha else self.theory
        if first["boson_mass"] != theory.particle.boson_mass:
            theory = theory.with_boson_mass(first["boson_mass"])
        x, back = np.unique(self.points["x"][indices], return_inverse=True)
        return Curve(theory, first["m"], x, indices, back)

    def __iter__(self) -> Iterator[Curve]:
        return (self[index] for index in range(len(self)))

    def place(self, index: int) -> Place:
        """One point, as messages name it."""
        return place_of(self.theory.name, self.points["x"][index], self.points["m"][index])


def checked_levels(theory: Theory, m: float, x: Array, n_max: int | None = None) -> Spectrum:
    """The model's levels, after checking that the rates can be computed at every x."""
    return checked_for(theory, find_spectrum(theory.force, m, n_max or theory.summation.n_max), x)


def checked_for(theory: Theory, levels: Spectrum, x: Array) -> Spectrum:
    """These levels, after checking that the rates can be computed at every x."""
    if not levels.count and theory.boson_mass:
        return levels
    if not levels.count:
        raise ValueError(
            f"m = {levels.mass:g} GeV is too light: no level of {theory.name} lies above the infrared cut"
        )
    binding = float(levels.kappa[0])
    if binding >= 2:
        raise ValueError(
            f"alpha is too strong: with alpha_b = {binding:g} the binding energy exceeds the mass"
        )
    lowest, highest = (bound / binding / binding for bound in _SCALED_X_RANGE)
    if not lowest <= x.min() <= x.max() <= highest < math.inf:
        got = x.min() if x.min() < lowest else x.max()
        raise ValueError(f"x must lie between {lowest:.3g} and {highest:.3g} at this coupling, got {got:g}")
    return levels
