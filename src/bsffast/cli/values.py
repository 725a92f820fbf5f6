"""How numbers, lists and ranges are typed on the command line."""

import argparse
import re
from typing import Any

import numpy as np

from ..basics.arguments import positive_array, typed_number
from ..basics.arrays import Array

SPELLING = "a number, a list A,B,C, or a logarithmic range LOW:HIGH[:COUNT]"
_MOST_POINTS = 10**6
_POINTS_PER_DECADE = 10


def number(text: str) -> float:
    """A number such as 1e6 or 2/3."""
    try:
        return typed_number(text)
    except ValueError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def number_or_word(text: str) -> float | str:
    """A number if it is one."""
    try:
        return number(text)
    except argparse.ArgumentTypeError:
        return text


def _positive(parts: list[str]) -> Array:
    try:
        return positive_array("each value", [number(part) for part in parts])
    except ValueError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def interval(text: str) -> tuple[float, float]:
    """LOW:HIGH."""
    ends = _positive(text.split(":")).tolist()
    if len(ends) != 2 or ends[1] <= ends[0]:
        raise argparse.ArgumentTypeError(f"expected LOW:HIGH with LOW < HIGH, got {text!r}")
    return ends[0], ends[1]


def values(text: str, may_vanish: bool = False) -> Array:
    """Positive numbers, as SPELLING says. If they `may_vanish`, a list can hold 0."""
    if ":" not in text:
        if re.search(r",0\d", text):
            raise argparse.ArgumentTypeError(f"commas separate values, so {text!r} is ambiguous")
        _positive([part for part in text.split(",") if number(part) or not may_vanish])
        return np.array([number(part) for part in text.split(",")])
    parts = _positive(text.split(":"))
    low, high, *rest = parts.tolist()
    if high <= low or len(rest) > 1:
        raise argparse.ArgumentTypeError(
            f"a range is LOW:HIGH or LOW:HIGH:COUNT with LOW < HIGH, got {text!r}"
        )
    count = rest[0] if rest else max(2, round(_POINTS_PER_DECADE * (np.log10(high) - np.log10(low))) + 1)
    if count != int(count) or not 2 <= count <= _MOST_POINTS:
        raise argparse.ArgumentTypeError(
            f"COUNT must be a whole number from 2 to {_MOST_POINTS}, got {text!r}"
        )
    return np.geomspace(low, high, int(count))


def values_or_zero(text: str) -> Array:
    """The `values` of a parameter that may be 0."""
    return values(text, may_vanish=True)


def values_or_word(text: str) -> Array | str:
    """`values`, or a name."""
    return text if text[:1].isalpha() else values(text)


class StoreWithoutLoss(argparse.Action):
    """A flag that is given twice adds to a list of values, and must otherwise agree with itself."""

    def __call__(
        self, parser: Any, namespace: argparse.Namespace, value: Any, flag: str | None = None
    ) -> None:
        seen = namespace.__dict__.setdefault("flags_seen", set())
        if flag and self.dest in seen:
            earlier = getattr(namespace, self.dest)
            if isinstance(earlier, np.ndarray) and isinstance(value, np.ndarray):
                value = np.concatenate([earlier, value])
            elif type(earlier) is not type(value) or earlier != value:
                raise argparse.ArgumentError(self, "it is given twice, with different values")
        seen.add(self.dest)
        setattr(namespace, self.dest, value)


def names(text: str) -> list[str]:
    """Words with commas between them."""
    return text.split(",")
