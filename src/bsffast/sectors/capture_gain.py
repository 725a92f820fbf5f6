"""Roughly what the static potential or the next order would make of ⟨σv⟩_eff,BSF, for their doubts.

A colour triplet takes that from what is shipped for a scalar, and so needs no kernel. Others sum few levels.
"""

import functools
import math

import numpy as np

from ..basics.arrays import Array
from ..basics.interpolation import LogGrid
from ..boltzmann.solution import Solution
from ..lookup.serving import shipped_source
from ..lookup.superseded import next_order_ratio
from ..theory.correction import Correction
from ..theory.inclusions import INCLUSIONS
from ..theory.next_order import NEXT_ORDER
from ..theory.particle import Particle
from ..theory.theory import Theory
from .bound_states import with_few_levels
from .point import Point
from .sources.computed import SHARED_MASSES

_X_PER_DECADE = 16
_TABULATED_MASSES = LogGrid(12)  # denser, since a table costs nothing


@functools.lru_cache(maxsize=64)
def _nearest_scalars(theory: Theory) -> tuple[Theory, Theory] | None:
    """For a colour triplet: the scalar of the nearest charge that has tables, without and with inclusions."""
    if theory.particle.multiplet != Particle(colours=3).multiplet or theory.boson_mass:
        return None
    thirds = min(round(3 * abs(theory.particle.charge or 0)), 2) * theory.particle.transitions
    scalar = Theory(Particle(colours=3, charge=thirds / 3), theory.coupling)
    return scalar, scalar.including(INCLUSIONS)


@functools.lru_cache(maxsize=256)
def _at_mass(theory: Theory, correction: Correction, m: float, decades: int) -> tuple[Array, Array]:
    """ln x, and ln of the capture with the correction over that without."""
    x, scalars = np.logspace(0, decades, _X_PER_DECADE * decades + 1), _nearest_scalars(theory)
    papers, improved = (shipped_source(each, m) for each in scalars) if scalars else (None, None)
    if papers and improved:
        of_next_order = next_order_ratio(improved.held.name).at(math.log(m), np.log(x))
        if correction == NEXT_ORDER:
            return np.log(x), of_next_order
        return np.log(x), np.log(improved.at(x)[0] / papers.at(x)[0]) - of_next_order

    own, fuller = (
        with_few_levels(each, m)._replace(at_own_mass=True).at(x)[0] + 1e-300
        for each in (theory, theory.including(correction.name))
    )
    ratio = np.log(fuller / own)
    if correction == NEXT_ORDER:
        return np.log(x), ratio
    # The deeper levels run out first, and the true ratio does not fall there.
    risen = int((ratio > 0).argmax()) if (ratio > 0).any() else ratio.size
    return np.log(x), np.append(ratio[:risen], np.maximum.accumulate(ratio[risen:]))


def capture_gain(solution: Solution, point: Point, correction: Correction) -> Array:
    """That factor at every node, from the nearest of some masses that the points of a scan share."""
    theory = point.theory
    masses = _TABULATED_MASSES if _nearest_scalars(theory) else SHARED_MASSES
    m = point.m if theory.boson_mass else masses.nearest(point.m)
    x = solution.x.clip(1.0, solution.x[solution.nodes.binding][-1])
    return np.exp(np.interp(np.log(x), *_at_mass(theory, correction, m, math.ceil(math.log10(x[-1])))))
