"""The argument `include`: physics beyond the paper, by the name of the doubt that it removes."""

from collections.abc import Iterable, Sequence
from typing import Any, TypeAlias

from ..basics.arguments import choice

TRIPLET_DECAYS, OTHER_BOSONS = "triplet_decays", "other_bosons"
BREMSSTRAHLUNG, STATISTICS = "bremsstrahlung", "statistics"
STATIC_POTENTIAL, UNITARITY = "static_potential", "unitarity"
DARK_RADIATION = "dark_radiation"
INCLUSIONS = (
    TRIPLET_DECAYS,
    OTHER_BOSONS,
    BREMSSTRAHLUNG,
    STATISTICS,
    STATIC_POTENTIAL,
    UNITARITY,
    DARK_RADIATION,
)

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


def how_to_include(name: str) -> str:
    """The advice of a doubt that `include` removes."""
    return f'include="{name}" adds it'


def best_unless_given(include: Any) -> tuple[str, ...]:
    """The `include` of a call that predicts nature."""
    return INCLUSIONS if (names := checked_include(include)) is None else names
