"""The kinds of doubt. Each is declared where it is measured, and the manual and `summary` list them."""

from enum import Enum, Flag, auto
from typing import NamedTuple

from ..theory.correction import Correction
from .findings import Advice, how_to_include

AS_ERROR, ROUGH_ESTIMATE = Advice("count that as an error"), Advice("that is a rough estimate")
AS_ESTIMATE = Advice("take the result as an estimate")


class Trait(Flag):
    """What a relic call is about, whatever its numbers are."""

    ANY = 0
    BINDS = auto()  # it has bound states
    CHARGED = auto()
    CONVERTS = auto()  # X turns into χ at a finite rate
    DARK = auto()
    DECOUPLES = auto()  # X is stable, and no charge holds it to the plasma
    FERMION = auto()
    FUNCTION = auto()  # α is a user's
    HIDDEN = auto()
    MASSIVE = auto()  # these two are of the boson
    MASSLESS = auto()
    NO_YUKAWA = auto()  # a t-channel model lacks its coupling
    RUNS = auto()
    SEVERAL = auto()
    TABLES = auto()  # of the user's
    U1 = auto()
    WEAK = auto()
    YUKAWA = auto()


class Remedy(Enum):
    """What removes a doubt."""

    DEFAULT = auto()
    INPUT = auto()  # which only the user knows
    NONE = auto()


class Kind(NamedTuple):
    """One kind of doubt.

    Attributes:
        cause, advice: As a warning says them, unless the point has more to tell.
        size_from: How its size is found.
        needs: All the traits without which it cannot arise.
        correction: The name of `include` that removes it.
        is_of_all_species: Whether its effect is the same, whichever species asks.
    """

    name: str
    cause: str
    size_from: str
    needs: Trait = Trait.ANY
    advice: Advice = AS_ERROR
    remedy: Remedy = Remedy.NONE
    correction: str = ""
    is_of_all_species: bool = False


KINDS: dict[str, Kind] = {}


def kind_of(correction: Correction, size_from: str, needs: Trait = Trait.ANY) -> Kind:
    """The kind of doubt that comes of leaving a correction out."""
    name = correction.name
    return Kind(name, correction.cause, size_from, needs, how_to_include(name), Remedy.DEFAULT, name)
