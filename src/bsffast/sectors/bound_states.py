"""The bound states that a point asks for, and the choice of their source."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..basics.arguments import DEFAULT_N_MAX, N_MAX_LIMIT
from ..basics.arrays import Array, Integers
from ..boltzmann.solution import Solution
from ..lookup.serving import shipped_source, users_source
from ..lookup.tables import Tables
from ..theory.theory import Summation, Theory
from .sources import Source
from .sources.by_width import ByWidth, Widths
from .sources.computed import Computed
from .sources.more_levels import LevelRange, MoreLevels, summed_as

_FEW_LEVELS = 12  # with transitions, these tell what other decays do
_SATURATED = 1e11  # the x from which capture through a massive boson is held, as after kinetic decoupling


class BoundStates(NamedTuple):
    """The bound states of one theory at the mass m in GeV.

    Attributes:
        tables: The user's, which must hold the theory. Without them, the shipped ones serve where they can.
        judged, compares_schemes, at_own_mass: As in `Computed`. The last computes in any case.
        reads_tables: False computes too.
        widths: In place of the theory's decays.
        ranges, with_tail: In place of the theory's own summation, as in `MoreLevels`.
    """

    theory: Theory
    m: float
    tables: Tables | None = None
    judged: bool = True
    compares_schemes: bool = True
    at_own_mass: bool = False
    reads_tables: bool = True
    widths: Widths = ()
    ranges: tuple[LevelRange, ...] = ()
    with_tail: bool = True

    def at(self, x: Array) -> tuple[Array, Integers]:
        """⟨σv⟩ in GeV⁻² and the `Caveat` bits, at rising x ≥ 1."""
        if self.theory.boson_mass:
            x = np.minimum(x, _SATURATED)
        if self.widths:
            return ByWidth(self.theory, self.m, self.widths, self._source_of).at(x)
        values, bits = zip(*(self._source_of(part).at(x) for part in self.theory.parts), strict=True)
        return self.theory.particle.mixed(values, self.m), bits[0]

    def _source_of(self, theory: Theory) -> Source:
        """A table if there is one, or else a computation."""
        table = users_source(self.tables, theory, self.m) if self.tables else shipped_source(theory, self.m)
        computed = Computed(theory, self.m, self.judged, self.at_own_mass, self.compares_schemes)
        if table and self.reads_tables and not self.at_own_mass:
            higher = tuple(each for each in self.ranges if each.summation.n_max > theory.summation.n_max)
            return MoreLevels(table, theory.summation, computed, higher, self.with_tail) if higher else table
        if not self.ranges:
            return computed
        few = self.ranges[0].summation
        fewest = summed_as(computed, few)
        return MoreLevels(fewest, few, computed, self.ranges[1:], self.with_tail)

    def without_caveats(self) -> "BoundStates":
        """These bound states, spared the work of finding their `Caveat` bits."""
        return self._replace(judged=False)

    @property
    def highest_n(self) -> int:
        """The n up to which levels are summed, where they matter."""
        return (self.ranges[-1].summation if self.ranges else self.theory.summation).n_max

    def within_n_max(self) -> "BoundStates":
        """These bound states without the dear levels above the theory's n_max, which no ratio needs."""
        n_max = self.theory.summation.n_max
        return self._replace(ranges=tuple(each for each in self.ranges if each.summation.n_max <= n_max))

    def under(self, other: Theory) -> "BoundStates":
        """These levels under another infrared scheme, which may need every ℓ."""
        whole = (
            each._replace(summation=replace(each.summation, ell_max=N_MAX_LIMIT)) for each in self.ranges
        )
        return self._replace(theory=other, judged=False, ranges=tuple(whole))

    def halved(self) -> "BoundStates":
        """These bound states with about half as many levels, and no tail."""
        if len(self.ranges) > 1:
            *lower, last = self.ranges
            if last.summation.n_max > 3 * lower[-1].summation.n_max:  # it took several doublings at once
                lower.append(last._replace(summation=replace(last.summation, n_max=self.highest_n // 2)))
            return self._replace(ranges=tuple(lower), with_tail=False)
        fewer = replace(self.theory.summation, n_max=self.highest_n // 2)
        return self._replace(
            theory=replace(self.theory, summation=fewer), tables=None, judged=False, ranges=()
        )


def with_few_levels(theory: Theory, m: float) -> BoundStates:
    """Bound states with enough levels to tell what a change of the theory does."""
    n_max = min(_FEW_LEVELS if theory.particle.has_transitions else DEFAULT_N_MAX, theory.summation.n_max)
    return BoundStates(replace(theory, summation=Summation(n_max)), m, judged=False)


def capture_ratio(solution: Solution, theory: Theory, other: Theory) -> Array:
    """⟨σv⟩_eff,BSF with the decays of the `other` theory over that of the first, from few levels."""
    few = with_few_levels(theory, solution.sector.mediator.mass)
    sources = few, few._replace(theory=replace(other, summation=few.theory.summation))
    own, changed = (solution.nodes.at_every_node(source)[0] for source in sources)
    return changed / own
