"""What a calculation leaves out, and the one loop that measures how much that matters.

An omission is a change to the rates. The equations are solved again with it, so one at a temperature that
does not affect Ωh² is never raised.
"""

import functools
import math
from collections.abc import Callable, Iterable
from typing import Concatenate, NamedTuple, ParamSpec

from ..validity.doubts import FAILURES, Doubt, doubt
from .solution import Solution, Totals

SMALLEST_DOUBT = 0.01  # the relative change of Ωh² from which one is recorded
AS_ERROR, ROUGH_ESTIMATE = "count that as an error", "that is a rough estimate"
_OF_ALL_SPECIES = (
    "still_falling",
    "thermal_start",
    "boson_abundance",
)  # whose effect is the same, whichever species asks
KINDS: list[str] = []  # of every omission that has been defined
Given = ParamSpec("Given")


class Change(NamedTuple):
    """What is left out, what to do about it, and the totals with it; or else the change of Ωh² itself."""

    cause: str
    advice: str
    effect: Totals | float


class Omission(NamedTuple):
    """`change` gives None where this kind cannot matter. It is given the member of this `species`."""

    kind: str
    change: Callable[[Solution], Change | None]
    species: int = 0


def omission(
    kind: str,
) -> Callable[[Callable[Concatenate[Solution, Given], Change | None]], Callable[Given, Omission]]:
    """Make an `Omission` of a function of a solution, once it is given its other arguments."""
    if kind not in KINDS:
        KINDS.append(kind)

    def decorate(change: Callable[Concatenate[Solution, Given], Change | None]) -> Callable[Given, Omission]:
        @functools.wraps(change)
        def made(*arguments: Given.args, **options: Given.kwargs) -> Omission:
            return Omission(kind, lambda solution: change(solution, *arguments, **options))

        return made

    return decorate


def _effect(solution: Solution, kind: str, changes: dict[int, Change]) -> float:
    """Of one kind's changes to all species together."""
    totals = {species: each.effect for species, each in changes.items() if not isinstance(each.effect, float)}
    effects = [each.effect for each in changes.values() if isinstance(each.effect, float)]
    effects += [solution.effect_of_each(totals)] if totals else []
    if not all(map(math.isfinite, effects)):
        raise ArithmeticError("its effect is not finite")
    if len(effects) == 1 or kind in _OF_ALL_SPECIES:
        return float(max(effects, key=abs))
    return math.prod(1 + effect for effect in effects) - 1


def _measured(solution: Solution, kind: str, omitted: list[Omission]) -> Doubt | None:
    try:
        changes = {
            each.species: change
            for each in omitted
            if (change := each.change(solution.members[each.species]))
        }
        if not changes:
            return None
        effect = _effect(solution, kind, changes)
    except FAILURES as error:  # the point keeps its result, and says so
        return Doubt(
            kind, math.inf, f"the doubt {kind} could not be measured, and may have any size: {error}"
        )
    cause, advice, _ = next(iter(changes.values()))
    return doubt(kind, effect, cause, advice)


def doubts(solution: Solution, omissions: Iterable[Omission]) -> tuple[Doubt, ...]:
    """Those that matter, the largest first."""
    by_kind: dict[str, list[Omission]] = {}
    for each in omissions:
        by_kind.setdefault(each.kind, []).append(each)
    measured = (_measured(solution, kind, omitted) for kind, omitted in by_kind.items())
    recorded = (each for each in measured if each and abs(each.effect) > SMALLEST_DOUBT)
    return tuple(sorted(recorded, key=lambda each: -abs(each.effect)))
