"""What a calculation leaves out, and the one loop that measures how much that matters.

An omission is a change to the rates. The equations are solved again with it, so one at a temperature that
does not affect Ωh² is never raised.
"""

import functools
import math
from collections.abc import Callable, Iterable
from typing import Concatenate, NamedTuple, ParamSpec

from ..validity.findings import FAILURES, Advice, Finding
from ..validity.kinds import KINDS, Kind
from .solution import Solution, Totals

SMALLEST_DOUBT = 0.01  # the relative change of Ωh² from which one is recorded
Given = ParamSpec("Given")


class Change(NamedTuple):
    """An effect, with a cause or an advice that tells more than its kind's."""

    effect: Totals | float
    cause: str = ""
    advice: Advice | None = None


# The totals with what is left out, or else the relative change of Ωh² itself; None if it cannot matter.
Estimate = Change | Totals | float | None


class Omission(NamedTuple):
    """One kind of doubt at one point. Its `estimate` is given the member of this `species`."""

    kind: str
    estimate: Callable[[Solution], Estimate]
    species: int = 0


def omission(
    kind: Kind,
) -> Callable[[Callable[Concatenate[Solution, Given], Estimate]], Callable[Given, Omission]]:
    """Declare a kind, and make an `Omission` of a function of a solution, once it has its other arguments."""
    KINDS[kind.name] = kind

    def decorate(estimate: Callable[Concatenate[Solution, Given], Estimate]) -> Callable[Given, Omission]:
        @functools.wraps(estimate)
        def made(*arguments: Given.args, **options: Given.kwargs) -> Omission:
            return Omission(kind.name, lambda solution: estimate(solution, *arguments, **options))

        return made

    return decorate


def _effect(solution: Solution, kind: Kind, changes: dict[int, Change]) -> float:
    """The relative change of Ωh² from one kind's changes to all species together."""
    totals = {species: each.effect for species, each in changes.items() if not isinstance(each.effect, float)}
    effects = [each.effect for each in changes.values() if isinstance(each.effect, float)]
    if totals:
        effects.append(solution.effect_of_each(totals))
    if not all(map(math.isfinite, effects)):
        raise ArithmeticError("its effect is not finite")
    if len(effects) == 1 or kind.is_of_all_species:
        return float(max(effects, key=abs))
    return math.prod(1 + effect for effect in effects) - 1


def _measured(solution: Solution, kind: Kind, omitted: list[Omission]) -> Finding | None:
    changes = {}
    try:
        for each in omitted:
            if (found := each.estimate(solution.members[each.species])) is not None:
                changes[each.species] = found if isinstance(found, Change) else Change(found)
        if not changes:
            return None
        effect = _effect(solution, kind, changes)
    except FAILURES as error:  # the point keeps its result, and says so
        cause = f"the doubt {kind.name} could not be measured, and may have any size: {error}"
        return Finding.of_doubt(kind.name, math.inf, cause)
    first = next(iter(changes.values()))
    return Finding.of_doubt(kind.name, effect, first.cause or kind.cause, first.advice or kind.advice)


def doubts(solution: Solution, omissions: Iterable[Omission]) -> tuple[Finding, ...]:
    """The omissions that move Ωh² by over 1%, measured, and the largest first."""
    by_kind: dict[str, list[Omission]] = {}
    for each in omissions:
        by_kind.setdefault(each.kind, []).append(each)
    measured = (_measured(solution, KINDS[kind], omitted) for kind, omitted in by_kind.items())
    recorded = (each for each in measured if each and abs(each.effect) > SMALLEST_DOUBT)
    return tuple(sorted(recorded, key=lambda each: -abs(each.effect)))
