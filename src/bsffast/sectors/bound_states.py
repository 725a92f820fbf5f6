"""Where the Boltzmann equations get ⟨σv⟩_eff,BSF from: a table if there is one, or else a computation."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..basics.arguments import DEFAULT_N_MAX
from ..basics.arrays import Array, Integers
from ..boltzmann.interpolation import lagrange_weights
from ..boltzmann.solution import Solution
from ..lookup.serving import shipped_reader, shipped_record, users_reader
from ..lookup.tables import Tables
from ..physics.annihilation import weights_at
from ..theory.particle import Particle
from ..theory.theory import Summation, Theory
from ..validity.categories import Caveat
from .on_demand import computed

_FEW_LEVELS = 12  # with transitions, these tell what other decays do
_SATURATED = 1e11  # the x from which capture through a massive boson is held, as after kinetic decoupling
_NEAR_A_TABLE = 0.04  # in doublings; within this, a power law through the two tables is good to 1e-3


def scalar_theory(theory: Theory, decay_factor: float = 1.0) -> Theory:
    """The same charges and force without spin, and with all widths multiplied."""
    plain = Particle(**theory.particle.quantum_numbers)
    scalar = replace(plain, spin=0.0, triplet_decay_ratio=0.0, triplet_decays=False)
    return replace(
        theory,
        particle=scalar,
        include=theory.force_inclusions,
        conventions=replace(theory.conventions, decay_factor=decay_factor),
    )


def _widening(scalar: Theory, m: float) -> float:
    """The factor by which `other_bosons` widen the states of a scalar."""
    own, plain = (weights_at(each.particle, each.force, m) for each in (scalar, scalar.without_inclusions))
    return float(own[0, 0] / plain[0, 0])


def width_over_table(theory: Theory, m: float) -> float | None:
    """For a scalar whose `other_bosons` only widen the states of a shipped table: by how much."""
    if theory.particle.spin or not theory.other_bosons or theory.force_inclusions:
        return None
    return _widening(theory, m) if shipped_record(theory.without_inclusions, m) else None


class LevelRange(NamedTuple):
    """Between these two x, the levels are summed like this. A `share` of what that changes is taken."""

    summation: Summation
    hottest: float
    coldest: float
    share: float = 1.0


class BoundStates(NamedTuple):
    """The bound states of one theory at the mass m in GeV.

    Attributes:
        tables: The user's, which must hold the theory. Without them, the shipped ones serve where they can.
        judged: False spares a computation the caveats.
        compares_schemes: False spares it the slowest of them, in the `ranges`.
        at_own_mass: Compute in any case, and at m itself.
        reads_tables: False computes too, at the masses that many points share.
        widths: In place of the theory's decays: for each total spin, its share of the pairs, and its width
            over that of a scalar pair.
        ranges: In place of the theory's own summation: each takes over from those before, within its range of
            x.
        with_tail: Whether the last range is continued to the theory's n_max.
        known_sums: What the ranges have given so far, by every argument of `computed`.
    """

    theory: Theory
    m: float
    tables: Tables | None = None
    judged: bool = True
    compares_schemes: bool = True
    at_own_mass: bool = False
    reads_tables: bool = True
    widths: tuple[tuple[float, float], ...] = ()
    ranges: tuple[LevelRange, ...] = ()
    with_tail: bool = True
    known_sums: dict[object, tuple[Array, Integers]] | None = None

    def at(self, x: Array) -> tuple[Array, Integers]:
        """⟨σv⟩ in GeV⁻² and the `Caveat` bits, at rising x ≥ 1."""
        if self.widths:
            values, bits = zip(*(self._with_width(width, x) for _, width in self.widths), strict=True)
            return np.array([share for share, _ in self.widths]) @ np.array(values), bits[0]
        values, bits = zip(*(self._part_at(part, x) for part in self.theory.parts), strict=True)
        return self.theory.particle.mixed(values, self.m), bits[0]

    def unjudged(self) -> "BoundStates":
        """The same, spared the work of finding the bits."""
        return self._replace(judged=False)

    @property
    def highest_n(self) -> int:
        """The n up to which levels are summed, where they matter."""
        return (self.ranges[-1].summation if self.ranges else self.theory.summation).n_max

    def within_n_max(self) -> "BoundStates":
        """The same without the dear levels above the theory's n_max, which a ratio of two can do without."""
        n_max = self.theory.summation.n_max
        return self._replace(ranges=tuple(each for each in self.ranges if each.summation.n_max <= n_max))

    def halved(self) -> "BoundStates":
        """The same with about half as many levels, and no tail."""
        if len(self.ranges) > 1:
            return self._replace(ranges=self.ranges[:-1], with_tail=False)
        fewer = replace(self.theory.summation, n_max=self.highest_n // 2)
        return self._replace(
            theory=replace(self.theory, summation=fewer), tables=None, judged=False, ranges=()
        )

    def _part_at(self, part: Theory, x: Array) -> tuple[Array, Integers]:
        x = np.minimum(x, _SATURATED) if part.boson_mass else x
        read = users_reader(self.tables, part) if self.tables else shipped_reader(part, self.m)
        if read and self.reads_tables and not self.at_own_mass:
            higher = [each for each in self.ranges if each.summation.n_max > part.summation.n_max]
            return self._with_more_levels(part, x, *read(x, self.m), part.summation, higher)
        if not self.ranges:
            return computed(part, self.m, x, self.judged, self.at_own_mass)
        first, *higher = self.ranges
        few = self._in_range(part, first.summation, x, is_first=True)
        return self._with_more_levels(part, x, *few, first.summation, higher)

    def _with_more_levels(
        self, part: Theory, x: Array, fewest: Array, bits: Integers, few: Summation, ranges: list[LevelRange]
    ) -> tuple[Array, Integers]:
        """The values `fewest` of the summation `few`, with each of these ranges in its place in turn."""
        values, bits, below = fewest.copy(), bits.copy(), few.n_max
        for summation, hottest, coldest, share in ranges:
            if not (inside := (hottest <= x) & (x <= coldest)).any():
                continue
            found, marks = self._in_range(part, summation, x[inside], is_first=False)
            is_last = summation == ranges[-1].summation and summation.n_max < part.summation.n_max
            if part.static:  # its levels are dear, so what they add is taken from two masses only
                found = found * fewest[inside] / self._in_range(part, few, x[inside], is_first=False)[0]
            elif self.with_tail and is_last:
                n_max, limit = summation.n_max, 0 if part.summation.tolerance else part.summation.n_max**-2.0
                # Where the lower sum has collapsed, the two are no guide.
                gain = np.minimum(found - values[inside], 0.1 * found).clip(min=0)
                found = found + gain * (n_max**-2.0 - limit) / (below**-2.0 - n_max**-2.0)
            values[inside], below = share * found + (1 - share) * values[inside], summation.n_max
            bits[inside] = marks | bits[inside] & int(Caveat.SCHEMES_PART)
        return values, bits

    def _in_range(
        self, part: Theory, summation: Summation, x: Array, is_first: bool
    ) -> tuple[Array, Integers]:
        """One range's sum. Comparing the infrared schemes is slow, so only the first range does it."""
        known = {} if self.known_sums is None else self.known_sums
        options = (
            self.judged,
            self.at_own_mass,
            is_first and self.compares_schemes,
            part.static and not is_first,
        )
        if (key := (part, summation, self.m, x.tobytes(), options)) not in known:
            summation = replace(summation, time_limit=part.summation.time_limit)
            known[key] = computed(replace(part, summation=summation), self.m, x, *options)
        return known[key]

    def _with_doubled_width(self, doublings: int, x: Array) -> tuple[Array, Integers]:
        if doublings != 1 or self.theory.force_inclusions:
            return self._part_at(scalar_theory(self.theory, 2.0**doublings), x)
        # A fermion's spin singlets, a quarter of its pairs, decay twice as fast as scalars. They have a
        # table.
        scalar = scalar_theory(self.theory)
        values, bits = self._part_at(replace(scalar, particle=replace(scalar.particle, spin=0.5)), x)
        return 4 * values, bits

    def _doublings(self, width: float) -> float:
        """Of this width, over that of the scalar."""
        scalar = scalar_theory(self.theory)
        return math.log2(width / _widening(scalar, self.m) if scalar.other_bosons else width)

    @property
    def is_near_improved_table(self) -> bool:
        """Whether its one width is nearly that of a shipped table with the static potential."""
        if not (
            self.theory.static
            and len(self.widths) == 1
            and shipped_record(scalar_theory(self.theory), self.m)
        ):
            return False
        return abs(self._doublings(self.widths[0][1])) < _NEAR_A_TABLE

    def _with_width(self, width: float, x: Array) -> tuple[Array, Integers]:
        """A polynomial in the logarithms, through widths that are powers of two, which many points share."""
        position = self._doublings(width)
        if self.is_near_improved_table:  # so small a step can take its slope from the paper's tables
            papers = BoundStates(self.theory.without_inclusions, self.m)
            (single, _), (double, _) = (papers._with_doubled_width(node, x) for node in (0, 1))
            own, marks = self._with_doubled_width(0, x)
            return own * (double / single) ** position, marks
        is_tabulated = min(abs(position), abs(position - 1)) < _NEAR_A_TABLE
        nodes = [0, 1] if is_tabulated else [math.floor(position) + step for step in (-1, 0, 1, 2)]
        values, bits = zip(*(self._with_doubled_width(node, x) for node in nodes), strict=True)
        return np.exp(lagrange_weights(nodes, position) @ np.log(values)), bits[len(nodes) // 2 - 1]


def with_few_levels(theory: Theory, m: float) -> BoundStates:
    """Enough of them to tell what a change of the theory does."""
    n_max = min(_FEW_LEVELS if theory.particle.has_transitions else DEFAULT_N_MAX, theory.summation.n_max)
    return BoundStates(replace(theory, summation=Summation(n_max)), m, judged=False)


def capture_ratio(solution: Solution, theory: Theory, other: Theory) -> Array:
    """⟨σv⟩_eff,BSF with the decays of the `other` theory over that of the first, from few levels."""
    few = with_few_levels(theory, solution.sector.mediator.mass)
    sources = few, few._replace(theory=replace(other, summation=few.theory.summation))
    own, changed = (solution.nodes.at_every_node(source)[0] for source in sources)
    return changed / own
