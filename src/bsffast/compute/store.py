"""The one store of computed points, behind `tabulate` and `relic`. An equal `Theory` finds them again."""

import functools
from collections.abc import Iterable, Sequence

import numpy as np

from ..basics.arrays import Integers
from ..physics.spectra import find_spectrum
from ..theory.theory import Theory
from ..validity.categories import Caveat
from .all_levels import CurveSum
from .judgement import judge
from .progress import UNSEEN, Progress
from .summation import curve_sum
from .workers import spread


class StoredCurve:
    """The points of one theory and mass. Each is computed when it is first asked for."""

    def __init__(self, theory: Theory, mass: float) -> None:
        self.theory = theory
        self.levels = find_spectrum(theory.force, mass, theory.summation.n_max)
        self._sums: dict[float, tuple[float, float, int]] = {}
        self._caveats: dict[float, int] = {}

    def sums(self, x: Sequence[float], per_point: Progress = UNSEEN, ahead: Sequence[float] = ()) -> CurveSum:
        """m² ⟨σv⟩ at rising x. If any must be computed, so are the colder points `ahead`."""
        if new := self.missing(x):
            new += self.missing(ahead)
            self.keep(
                new, curve_sum(self.theory, self.levels, np.array(new), progress=per_point.part(len(new)))
            )
        value, error, n_max = np.array([self._sums[at] for at in x]).reshape(-1, 3).T
        return CurveSum(value, error, n_max.astype(int))

    def missing(self, x: Sequence[float]) -> list[float]:
        """The x among these that have not been computed."""
        return [at for at in x if at not in self._sums]

    def keep(self, x: Sequence[float], found: CurveSum) -> None:
        """Store these sums."""
        self._sums.update(zip(x, zip(*(column.tolist() for column in found), strict=True), strict=True))

    def caveats(self, x: Sequence[float], compare_schemes: bool = True) -> Integers:
        """The `Caveat` bits at rising x. Comparing the infrared schemes is what takes the time."""
        if not (self.levels.count or self.theory.boson_mass):  # the infrared cut has removed every level
            return np.full(len(x), Caveat.SCHEMES_PART)
        if not compare_schemes:
            return judge(self.theory, self.levels, np.array(x), compare_schemes=False).bits(len(x))
        if new := [at for at in x if at not in self._caveats]:
            known = self.sums(new) if all(at in self._sums for at in new) else None
            bits = judge(self.theory, self.levels, np.array(new), known).bits(len(new))
            self._caveats.update(zip(new, bits.tolist(), strict=True))
        return np.array([self._caveats[at] for at in x])


def stored_curve(theory: Theory, mass: float) -> StoredCurve:
    """The curve of the theory's `standard_form`: under the rescaling law, that at the reference α."""
    # With a tolerance, the time limit decides how far a sum gets.
    return _stored_curve(
        theory.standard_form, mass, theory.summation.tolerance and theory.summation.time_limit
    )


Request = tuple[Theory, float, Sequence[float]]  # a theory, a mass in GeV, and rising x


def _computed_elsewhere(request: Request) -> CurveSum:
    theory, mass, x = request
    return stored_curve(theory, mass).sums(x)


def prefetch(requests: Iterable[Request], workers: int, per_point: Progress) -> None:
    """Have these points in the store, with the work spread over so many processes."""
    new = [
        (theory, mass, missing)
        for theory, mass, x in requests
        if (missing := stored_curve(theory, mass).missing(x))
    ]
    for (theory, mass, x), found in spread(_computed_elsewhere, new, workers):
        stored_curve(theory, mass).keep(x, found)
        per_point.advance(len(x))


@functools.lru_cache(maxsize=512)
def _stored_curve(theory: Theory, mass: float, _: float | None) -> StoredCurve:
    return StoredCurve(theory, mass)
