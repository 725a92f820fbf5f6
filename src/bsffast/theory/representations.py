"""Representations R of SU(N), and the irreducible parts of R ⊗ R̄."""

from collections import Counter
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations
from math import prod
from typing import Any

from ..basics.arguments import choice, whole_number

NAMED = ("fundamental", "adjoint", "symmetric", "antisymmetric")
# The recurrences are tested up to the ratios of charges that these sizes bring.
LARGEST_SU2_DIMENSION = 13
MOST_COLOURS_BEYOND_FUNDAMENTAL = 12
_SU3_DIMENSIONS = {3: "fundamental", 6: "symmetric", 8: "adjoint"}


@dataclass(frozen=True)
class Irrep:
    """An irreducible representation of SU(colours).

    Attributes:
        boxes, antiboxes: The rows of the Young diagrams of its upper and its lower indices.
        copies: 2 where it stands for itself and its conjugate.
        exchange: "S" or "A" inside the square of an adjoint, and empty otherwise.
    """

    colours: int
    boxes: tuple[int, ...] = ()
    antiboxes: tuple[int, ...] = ()
    copies: int = 1
    exchange: str = ""

    @property
    def exists(self) -> bool:
        """Whether the group has room for its rows."""
        return len(self.boxes) + len(self.antiboxes) <= self.colours

    @property
    def _weight(self) -> list[int]:
        zeros = [0] * (self.colours - len(self.boxes) - len(self.antiboxes))
        return [*self.boxes, *zeros, *(-row for row in reversed(self.antiboxes))]

    @property
    def dimension(self) -> int:
        """Weyl's formula, Π (w_i − w_j + j − i)/(j − i) over i < j; two equal weights give a factor 1."""
        weight = self._weight
        occupied = [i for i, row in enumerate(weight) if row]
        empty = [i for i, row in enumerate(weight) if not row]
        pairs = [*combinations(occupied, 2), *((i, j) for i in occupied for j in empty)]
        return self.copies * int(prod(Fraction(weight[i] - weight[j] + j - i, j - i) for i, j in pairs))

    @property
    def casimir(self) -> Fraction:
        """C = ½ [Σ w_i (w_i + N + 1 − 2i) − (Σ w_i)²/N], so that the adjoint has N."""
        weight, colours = self._weight, self.colours
        total = sum(row * (row + colours + 1 - 2 * i) for i, row in enumerate(weight, start=1))
        return (total - Fraction(sum(weight) ** 2, colours)) / 2

    @property
    def is_real(self) -> bool:
        """Whether its fields can be real: equal to its conjugate, and not pseudo-real like a doublet."""
        weight = self._weight
        mirrored = len({row + other for row, other in zip(weight, reversed(weight), strict=True)}) == 1
        return mirrored and (self.colours != 2 or self.dimension % 2 == 1)


def spelled_representation(value: Any) -> str | int:
    """A name from NAMED in its standard spelling, or a dimension."""
    if isinstance(value, str) and not value.strip().isdecimal():
        return choice("representation", value, NAMED)
    return whole_number("representation", int(value) if isinstance(value, str) else value, 2, 10**9)


def irrep_named(colours: int, representation: str | int) -> Irrep:
    """The representation of SU(colours) that a name or a dimension stands for."""
    if colours == 2:
        dimensions: dict[str | int, int] = {
            "fundamental": 2,
            "adjoint": 3,
            "symmetric": 3,
            "antisymmetric": 1,
        }
        dimension = dimensions.get(representation) or int(representation)
        if dimension == 1:
            raise ValueError("representation 'antisymmetric' of SU(2) is a singlet: nothing would bind")
        if dimension > LARGEST_SU2_DIMENSION:
            raise ValueError(
                f"representation {dimension} is too large: SU(2) goes up to {LARGEST_SU2_DIMENSION}"
            )
        return Irrep(2, (dimension - 1,))
    if isinstance(representation, int):
        if colours != 3 or representation not in _SU3_DIMENSIONS:
            raise ValueError(
                f"unknown representation {representation} of SU({colours}): give one of {', '.join(NAMED)}; "
                "a dimension serves for SU(2), and for 3, 6 and 8 of SU(3)"
            )
        representation = _SU3_DIMENSIONS[representation]
    if representation != "fundamental" and colours > MOST_COLOURS_BEYOND_FUNDAMENTAL:
        raise ValueError(
            f"representation {representation!r} of SU({colours}) is too large: "
            f"it is offered up to SU({MOST_COLOURS_BEYOND_FUNDAMENTAL})"
        )
    boxes = {"symmetric": (2,), "antisymmetric": (1, 1)}.get(representation, (1,))
    return Irrep(colours, boxes, (1,) if representation == "adjoint" else ())


def pair_irreps(irrep: Irrep) -> list[Irrep]:
    """The parts of R ⊗ R̄, the singlet first."""
    colours = irrep.colours
    if irrep.antiboxes:
        parts = [
            Irrep(colours, exchange="S"),
            Irrep(colours, (1,), (1,), exchange="S"),
            Irrep(colours, (1,), (1,), exchange="A"),
            Irrep(colours, (1, 1), (1, 1), exchange="S"),
            Irrep(colours, (2,), (1, 1), copies=2, exchange="A"),
            Irrep(colours, (2,), (2,), exchange="S"),
        ]
    else:
        # One row or one column: each trace takes a box from both factors.
        is_row = len(irrep.boxes) == 1
        shapes = [(count,) if is_row else (1,) * count for count in range(1, sum(irrep.boxes) + 1)]
        parts = [Irrep(colours), *(Irrep(colours, shape, shape) for shape in shapes)]
    return [part for part in parts if part.exists]


def dipole_may_connect(first: Irrep, second: Irrep) -> bool:
    """A gauge boson moves at most one box, and flips the symmetry under exchange."""
    flips = not first.exchange or first.exchange != second.exchange
    return flips and abs(sum(first.boxes) - sum(second.boxes)) <= 1


def channel_names(parts: list[Irrep]) -> list[str]:
    """Each part's dimension, with its symmetry where two share one."""
    names = [
        str(part.dimension) if part.copies == 1 else "{0}+{0}bar".format(part.dimension // 2)
        for part in parts
    ]
    repeated = Counter(names)
    return [name + part.exchange * (repeated[name] > 1) for name, part in zip(names, parts, strict=True)]
