"""The sum over all n, from sums up to rising n_max and an extrapolated tail.

Above the levels that are bound by about T, a level adds in proportion to its density at the origin, κ³. So
with t(N) = Σ κ³ over n > N, which knows of the running and of an infrared cut,

    σ(N) = σ(∞) − t(N) (a + b/N + c/N²).

The last four rungs of a ladder in N give σ(∞). Its error is taken from the fit of one order less, and from
the same fit one rung earlier.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..basics.arguments import N_MAX_LIMIT
from ..basics.arrays import Array, Integers
from ..physics.spectra import find_spectrum
from ..physics.spectrum import Spectrum

LADDER = (6, 8, 11, 15, 20, 27, 36, 48, 64, 85, 113, 150, 200, 266, 353, 470, 625, 800, N_MAX_LIMIT)
_RUNGS_NEEDED = 5
_TAIL_LEVELS = 8 * N_MAX_LIMIT
# The last rung must have |E| below this many T; its fit then starts at |E| ≈ T.
_DEEPEST_TOP = 0.1
_SAFETY = 4.0
# A cascade puts ln N into the tail. The fit then misses up to 8% of it, even where its versions agree.
_CASCADE_SHARE = 0.12
# The thresholds of a running coupling may lie above the last rung, so this share of the tail counts as error.
_UNSEEN_SHARE = 0.25
_NEAR_THE_CUT = 30.0  # and all of it, if the running stops within this factor below T
_ROUNDING = 3e-8  # what the fit makes of the error of one sum


class CurveSum(NamedTuple):
    """m² ⟨σv⟩ at several x, its estimated error in the same units, and the n_max that each point took."""

    value: Array
    error: Array
    n_max: Integers


class LevelTail:
    """The levels of one force and mass, as far up as the tail needs them."""

    def __init__(self, levels: Spectrum) -> None:
        self.levels = find_spectrum(levels.force, levels.mass, _TAIL_LEVELS)
        self.runs = levels.force.coupling.runs or bool(levels.force.boson_mass)
        self.kappa = self.levels.kappa[self.levels.channel == 0]
        cubes = self.kappa**3
        beyond = cubes[-1] * _TAIL_LEVELS / 2 * (cubes.size == _TAIL_LEVELS)
        self.density_above = np.append(np.cumsum(cubes[::-1])[::-1], 0.0) + beyond

    def first_trusted_rung(self, x: Array) -> Integers:
        """The first rung at which each x may stop; len(LADDER) if none may."""
        # A level too shallow to be reached by emission above the infrared cut counts as hot.
        tops = np.array([self.kappa[n - 1] ** 2 / 4 if n < self.kappa.size else 0.0 for n in LADDER])
        radiates = (
            self.levels.force.emission(self.levels.mass * np.maximum(tops, tops[0] * 1e-12 + 1e-30) * 3) > 0
        )
        too_deep = (np.outer(x, tops) > _DEEPEST_TOP) & (radiates & (tops > 0))
        whole = int(np.searchsorted(LADDER, self.kappa.size))
        return np.minimum(np.maximum(too_deep.sum(axis=1), _RUNGS_NEEDED - 1), whole)

    def unseen_share(self, x: Array) -> Array:
        """How much of the tail the running may change in ways that the rungs cannot show."""
        scale = self.levels.mass / x / _NEAR_THE_CUT
        coupling, lower = self.levels.force.emission(scale), self.levels.force.emission(scale / 2)
        return np.where(coupling != lower, _UNSEEN_SHARE, 1.0)

    def extrapolate(self, rungs: tuple[int, ...], sums: Array) -> Array:
        """σ(∞) from sums[rung, x], with as many orders in 1/N as the rungs can fix."""
        n = np.array(rungs)
        tail, kappa = self.density_above[n] / self.density_above[n[-1]], n[-1] / n
        basis = np.column_stack(
            [np.ones(n.size), tail[:, None] * np.vander(kappa, n.size - 1, increasing=True)]
        )
        return np.linalg.solve(basis, sums)[0]


def sum_all_levels(
    tail: LevelTail,
    x: Array,
    tolerance: float,
    sum_up_to: Callable[[Spectrum, Array], Array],
    affordable: Callable[[int, int], bool],
    cascades: bool,
) -> CurveSum:
    """Climb the ladder with each point until its error is within the tolerance, or no rung is left.

    `sum_up_to` gives m² ⟨σv⟩ of some levels at some x. `affordable` is asked with n_max and a number of
    points. A point's rungs do not depend on the other points, unless the time runs out.
    """
    sums = np.zeros((len(LADDER), x.size))
    value, error, reached = np.zeros(x.size), np.full(x.size, np.inf), np.zeros(x.size, int)
    trusted = tail.first_trusted_rung(x)
    first = np.minimum(trusted, len(LADDER) - 1) - _RUNGS_NEEDED + 1
    waiting = np.ones(x.size, bool)
    for rung, n_max in enumerate(LADDER):
        is_whole = n_max >= tail.kappa.size
        active = np.flatnonzero(waiting & (first <= rung))
        if not active.size:
            continue
        if not affordable(min(n_max, tail.kappa.size), active.size):
            break
        sums[rung, active] = sum_up_to(tail.levels.lowest(n_max), x[active])
        value[active], reached[active] = sums[rung, active], min(n_max, tail.kappa.size)
        if is_whole:
            error[active], waiting[active] = 0.0, False
        elif (ready := active[trusted[active] <= rung]).size:
            best, lower_order, earlier = (
                tail.extrapolate(LADDER[low : high + 1], sums[low : high + 1, ready])
                for low, high in ((rung - 3, rung), (rung - 2, rung), (rung - 4, rung - 1))
            )
            disagreement = np.maximum(np.abs(best - lower_order), np.abs(best - earlier))
            error[ready] = _SAFETY * disagreement + _ROUNDING * np.abs(best)
            if cascades:
                error[ready] = np.maximum(error[ready], _CASCADE_SHARE * np.abs(best - value[ready]))
            if tail.runs:
                plain = tail.extrapolate(LADDER[rung - 1 : rung + 1], sums[rung - 1 : rung + 1, ready])
                error[ready] += tail.unseen_share(x[ready]) * np.abs(plain - value[ready])
            value[ready] = np.maximum(best, value[ready])
            waiting[ready] = error[ready] > tolerance * value[ready]
    return CurveSum(value, error, reached)
