"""A source with few levels, which more levels replace in the ranges of x where they matter."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...basics.arrays import Array, Integers
from ...theory.theory import Summation
from ...validity.categories import Caveat
from . import Source
from .computed import Computed


class LevelRange(NamedTuple):
    """Between these two x, the levels are summed like this. A `share` of what that changes is taken."""

    summation: Summation
    hottest: float
    coldest: float
    share: float = 1.0


def summed_as(source: Computed, summation: Summation) -> Computed:
    """This source with other levels."""
    summation = replace(summation, time_limit=source.theory.summation.time_limit)
    return source._replace(theory=replace(source.theory, summation=summation))


class MoreLevels(NamedTuple):
    """The source `fewest`, which is summed as `few`, with each of the `ranges` in its place in turn.

    `with_tail` continues the last range as 1/n², up to the n_max of the theory that is `computed`.
    """

    fewest: Source
    few: Summation
    computed: Computed
    ranges: tuple[LevelRange, ...]
    with_tail: bool

    def at(self, x: Array) -> tuple[Array, Integers]:
        """⟨σv⟩ in GeV⁻² and the `Caveat` bits. Only `fewest` compares the infrared schemes, which is slow."""
        (fewest, first_bits), theory = self.fewest.at(x), self.computed.theory
        values, bits, below = fewest.copy(), first_bits.copy(), self.few.n_max
        higher = self.computed._replace(compares_schemes=False, is_linear=theory.static)
        for summation, hottest, coldest, share in self.ranges:
            if not (inside := (hottest <= x) & (x <= coldest)).any():
                continue
            found, marks = summed_as(higher, summation).at(x[inside])
            is_last = summation == self.ranges[-1].summation and summation.n_max < theory.summation.n_max
            if theory.static:  # its levels are dear, so what they add is taken from two masses only
                mended = found * fewest[inside] / summed_as(higher, self.few).at(x[inside])[0]
                # Beyond a table, its power law says nothing of these few levels, which have collapsed.
                found = np.where(first_bits[inside] & int(Caveat.EXTRAPOLATED), found, mended)
                # Where high ℓ matter, the lower sum may be the better one.
                if summation.ell_max < summation.n_max:
                    found = np.maximum(found, values[inside])
            elif self.with_tail and is_last:
                n_max = summation.n_max
                limit = 0 if theory.summation.tolerance else theory.summation.n_max**-2.0
                # Where the lower sum has collapsed, the two are no guide.
                gain = np.minimum(found - values[inside], 0.1 * found).clip(min=0)
                found = found + gain * (n_max**-2.0 - limit) / (below**-2.0 - n_max**-2.0)
            values[inside], below = share * found + (1 - share) * values[inside], summation.n_max
            bits[inside] = marks | bits[inside] & int(Caveat.SCHEMES_PART)
        return values, bits
