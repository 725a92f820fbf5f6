"""The argument `include`: physics beyond the paper, by the name of the doubt that it removes."""

from collections.abc import Iterable, Sequence
from typing import Any, TypeAlias

from ..basics.arguments import choice
from .correction import Correction
from .next_order import NEXT_ORDER
from .other_bosons import OTHER_BOSONS
from .static_potential import STATIC_POTENTIAL
from .triplets import TRIPLET_DECAYS
from .unitarity import UNITARITY

# These add to the Boltzmann equations, and change no cross section of a theory.
BREMSSTRAHLUNG = Correction(
    "bremsstrahlung",
    adds="χχ → f f̄ with a gluon or a photon, for S3M and F3S with a `yukawa`",
    cause="χχ → f f̄ with a gluon or a photon is left out, but has an s wave",
)
STATISTICS = Correction(
    "statistics",
    adds="Bose enhancement and Pauli blocking in the conversion through a `yukawa`",
    cause="conversion has no Bose enhancement and no Pauli blocking",
)
DARK_RADIATION = Correction(
    "dark_radiation",
    adds="a dark force's bosons and light fermions in H and the entropy, unless `extra_dof` is given",
    cause="the dark force's own bosons and light fermions are left out of the expansion and the entropy",
)
CORRECTIONS = (
    TRIPLET_DECAYS,
    OTHER_BOSONS,
    BREMSSTRAHLUNG,
    STATISTICS,
    STATIC_POTENTIAL,
    UNITARITY,
    NEXT_ORDER,
    DARK_RADIATION,
)
INCLUSIONS = tuple(each.name for each in CORRECTIONS)
LEADING_ORDER = tuple(name for name in INCLUSIONS if name != NEXT_ORDER.name)

Include: TypeAlias = str | Sequence[str] | None  # "all", "none", a name, or several
Included: TypeAlias = tuple[str, ...] | None  # None if nothing was said, and () for "none"


def checked_include(include: Any) -> Included:
    """The names, in the order of `INCLUSIONS`. A text may hold several, with commas between them."""
    if include is None:
        return None
    given = include.split(",") if isinstance(include, str) else include
    known = ("all", "none", *INCLUSIONS)
    listed = f"give one or more of {', '.join(known)}"
    if isinstance(given, dict) or not isinstance(given, Iterable):
        raise ValueError(f"include cannot be {include!r}; {listed}")
    names = set()
    for word in given:
        try:
            names.add(choice("include", word, known))
        except ValueError:
            raise ValueError(f"unknown include {word!r}; {listed}") from None
    if "none" in names and len(names) > 1:
        raise ValueError("include='none' goes with no other name")
    return tuple(name for name in INCLUSIONS if names & {name, "all"})


def best_unless_given(include: Any) -> tuple[str, ...]:
    """The `include` of a call that predicts nature."""
    return INCLUSIONS if (names := checked_include(include)) is None else names
