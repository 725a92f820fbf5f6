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
KINDS: list[str] = []  # of every omission that has been defined
Given = ParamSpec("Given")


class Change(NamedTuple):
    """What is left out, what to do about it, and the totals with it; or else the change of Ωh² itself."""

    cause: str
    advice: str
    effect: Totals | float


class Omission(NamedTuple):
    """`change` gives None where this kind cannot matter."""

    kind: str
    change: Callable[[Solution], Change | None]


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


def _measured(solution: Solution, omitted: Omission) -> Doubt | None:
    try:
        if not (change := omitted.change(solution)):
            return None
        effect = change.effect if isinstance(change.effect, float) else solution.effect_of(change.effect)
        if not math.isfinite(effect):
            raise ArithmeticError("its effect is not finite")
    except FAILURES as error:  # the point keeps its result, and says so
        reason = f"the doubt {omitted.kind} could not be measured, and may have any size: {error}"
        return Doubt(omitted.kind, math.inf, reason)
    return doubt(omitted.kind, float(effect), change.cause, change.advice)


def doubts(solution: Solution, omissions: Iterable[Omission]) -> tuple[Doubt, ...]:
    """Those that matter, the largest first."""
    measured = (_measured(solution, each) for each in omissions)
    recorded = (each for each in measured if each and abs(each.effect) > SMALLEST_DOUBT)
    return tuple(sorted(recorded, key=lambda each: -abs(each.effect)))
