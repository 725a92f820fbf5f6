"""The one store of computed points, behind `tabulate` and `relic`. An equal `Theory` finds them again."""

import functools
from collections.abc import Sequence

import numpy as np

from ..arrays import Integers
from ..physics.spectra import find_spectrum
from ..theory.theory import Theory
from ..validity.categories import Caveat
from ..validity.judgement import judge
from .all_levels import CurveSum
from .progress import UNSEEN, Progress
from .summation import summed


class StoredCurve:
    """The points of one theory and mass. Each is computed when it is first asked for."""

    def __init__(self, theory: Theory, mass: float) -> None:
        self.theory, self.levels = theory, find_spectrum(theory.force, mass, theory.summation.n_max)
        self._sums: dict[float, tuple[float, float, int]] = {}
        self._caveats: dict[float, int] = {}

    def sums(self, x: Sequence[float], per_point: Progress = UNSEEN) -> CurveSum:
        """m² ⟨σv⟩ at rising x."""
        if new := [at for at in x if at not in self._sums]:
            found = summed(self.theory, self.levels, np.array(new), progress=per_point.part(len(new)))
            self._sums.update(zip(new, zip(*(column.tolist() for column in found), strict=True), strict=True))
        value, error, n_max = np.array([self._sums[at] for at in x]).reshape(-1, 3).T
        return CurveSum(value, error, n_max.astype(int))

    def caveats(self, x: Sequence[float]) -> Integers:
        """The `Caveat` bits at rising x."""
        if not (self.levels.count or self.theory.boson_mass):  # the infrared cut has removed every level
            return np.full(len(x), Caveat.SCHEMES_PART)
        if new := [at for at in x if at not in self._caveats]:
            known = self.sums(new) if all(at in self._sums for at in new) else None
            bits = judge(self.theory, self.levels, np.array(new), known).bits(len(new))
            self._caveats.update(zip(new, bits.tolist(), strict=True))
        return np.array([self._caveats[at] for at in x])


def stored_curve(theory: Theory, mass: float) -> StoredCurve:
    """The curve of the theory's `essentials`: under the rescaling law, that at the reference α."""
    # With a tolerance, the time limit decides how far a sum gets.
    return _stored_curve(theory.essentials, mass, theory.summation.tolerance and theory.summation.time_limit)


@functools.lru_cache(maxsize=512)
def _stored_curve(theory: Theory, mass: float, _: float | None) -> StoredCurve:
    return StoredCurve(theory, mass)
