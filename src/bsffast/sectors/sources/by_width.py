"""Bound states of any width, between those of scalars whose widths are powers of two, which points share."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...basics.arrays import Array, Integers
from ...basics.interpolation import LogGrid
from ...lookup.serving import shipped_record, shipped_source
from ...physics.annihilation import weights_at
from ...theory.particle import Particle
from ...theory.theory import Theory
from . import Source
from .computed import Computed

_NEAR_A_TABLE = 0.04  # in doublings; within this, a power law through the two tables is good to 1e-3
# For each total spin: its share of the pairs, and its width over that of a scalar pair.
Widths = tuple[tuple[float, float], ...]


def scalar_theory(theory: Theory, decay_factor: float = 1.0) -> Theory:
    """The same charges and force without spin, and with all widths multiplied."""
    plain = Particle(**theory.particle.quantum_numbers)
    scalar = replace(plain, spin=0.0, triplet_decay_ratio=0.0, triplet_decays=False)
    return replace(
        theory,
        particle=scalar,
        include=theory.force_inclusions,
        variation=theory.variation.at_usual_decays,
        conventions=replace(theory.conventions, decay_factor=decay_factor),
    )


def _widening(scalar: Theory, m: float) -> float:
    """The factor by which its corrections widen the states of a scalar."""
    own, plain = (weights_at(each.particle, each.force, m) for each in (scalar, scalar.without_inclusions))
    return float(own[0, 0] / plain[0, 0])


def width_over_table(theory: Theory, m: float) -> float | None:
    """For a scalar whose corrections only widen the states of a shipped table: by how much."""
    if theory.particle.spin or not theory.corrections or theory.force_inclusions:
        return None
    return _widening(theory, m) if shipped_record(theory.without_inclusions, m) else None


def _over_the_scalar(theory: Theory, m: float, width: float) -> float:
    """This width over that of the scalar with the theory's force."""
    scalar = scalar_theory(theory)
    if theory.variation.hard != 1:
        width *= float(theory.force.hard(np.array(m)) / scalar.force.hard(np.array(m))) ** 2
    return width / _widening(scalar, m) if scalar.corrections else width


def is_near_improved_table(theory: Theory, m: float, widths: Widths) -> bool:
    """Whether there is one width, and that is nearly a shipped table's with the static potential."""
    if not (theory.static and len(widths) == 1 and shipped_record(scalar_theory(theory), m)):
        return False
    return abs(math.log2(_over_the_scalar(theory, m, widths[0][1]))) < _NEAR_A_TABLE


class ByWidth(NamedTuple):
    """A source for the mass m in GeV, with these `widths` in place of the theory's decays."""

    theory: Theory
    m: float
    widths: Widths
    source_of: Callable[[Theory], Source]

    def at(self, x: Array) -> tuple[Array, Integers]:
        """⟨σv⟩ in GeV⁻² and the `Caveat` bits."""
        values, bits = zip(*(self._with_width(width, x) for _, width in self.widths), strict=True)
        return np.array([share for share, _ in self.widths]) @ np.array(values), bits[0]

    def _at_node(self, factor: float, x: Array) -> tuple[Array, Integers]:
        if factor != 2 or self.theory.force_inclusions:
            return self.source_of(scalar_theory(self.theory, factor)).at(x)
        # A fermion's spin singlets, a quarter of its pairs, decay twice as fast as scalars, and have a table.
        scalar = scalar_theory(self.theory)
        values, bits = self.source_of(replace(scalar, particle=replace(scalar.particle, spin=0.5))).at(x)
        return 4 * values, bits

    def _with_width(self, width: float, x: Array) -> tuple[Array, Integers]:
        """A polynomial in the logarithms."""
        theory, m, widths, _ = self
        position = math.log2(factor := _over_the_scalar(theory, m, width))
        if is_near_improved_table(theory, m, widths):  # so small a step can take its slope from the paper's
            papers = ByWidth(
                theory.without_inclusions, m, widths, lambda of: shipped_source(of, m) or Computed(of, m)
            )
            (single, _), (double, _) = (papers._at_node(node, x) for node in (1.0, 2.0))
            own, marks = self._at_node(1.0, x)
            return own * (double / single) ** position, marks
        nodes, weights = LogGrid(1, base=2).around(factor)
        if min(abs(position), abs(position - 1)) < _NEAR_A_TABLE:
            nodes, weights = [1.0, 2.0], np.array([1 - position, position])
        values, bits = zip(*(self._at_node(node, x) for node in nodes), strict=True)
        return np.exp(weights @ np.log(values)), bits[len(nodes) // 2 - 1]
