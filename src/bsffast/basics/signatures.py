"""The types of the public calls' arguments, and what the calls share."""

import functools
import inspect
from collections.abc import Callable, Sequence
from typing import Any, TypeAlias, TypedDict, TypeVar

import numpy as np
from numpy.typing import ArrayLike

# `alpha`: None for the model's own, a frozen value, a scheme or "weak", or a function α(μ/GeV).
OneCoupling: TypeAlias = float | str | Callable[[float], float] | None
Couplings: TypeAlias = ArrayLike | OneCoupling

Call = TypeVar("Call", bound=Callable[..., Any])


class SummationKeywords(TypedDict, total=False):
    """The keywords that say what is included, how far the sum over levels goes, and how long it may take."""

    include: str | Sequence[str] | None
    n_max: int | None
    tolerance: float | None
    progress: bool
    time_limit: float | None


def underflowing_quietly(call: Call) -> Call:
    """Boltzmann factors underflow to 0 as they should, whatever the caller has told NumPy to raise."""

    @functools.wraps(call)
    def quiet(*arguments: Any, **options: Any) -> Any:
        with np.errstate(under="ignore"):
            return call(*arguments, **options)

    return quiet  # type: ignore[return-value]


def with_keywords_of(
    other: Callable[..., Any], *, before: Sequence[inspect.Parameter] = (), hidden: tuple[str, ...] = ()
) -> Callable[[Call], Call]:
    """Show a call's `**options` as the keywords of another that they are, in `help` and in the manual."""

    def decorate(call: Call) -> Call:
        signature = inspect.signature(call)
        own = {name: each for name, each in signature.parameters.items() if each.kind != each.VAR_KEYWORD}
        shared = [
            each
            for each in (*before, *inspect.signature(other).parameters.values())
            if each.kind == each.KEYWORD_ONLY and each.name not in (*own, *hidden)
        ]
        call.__signature__ = signature.replace(parameters=[*own.values(), *shared])  # type: ignore[attr-defined]
        return call

    return decorate
