"""Checks of what callers pass in. Every refusal is a ValueError that names the argument."""

import difflib
import math
import re
from collections.abc import Iterable
from numbers import Real
from typing import Any

import numpy as np

from .arrays import Array
from .units import in_our_units

SCHEMES = ("cutoff", "plateau")
N_MAX_LIMIT = 1000
# The wave functions of the static potential take half a gigabyte at the first, where any search for the
# levels that matter ends, and several at the second.
STATIC_REACH, STATIC_N_MAX_LIMIT = 200, 400
DEFAULT_N_MAX = 100
DEFAULT_TIME_LIMIT = 3600.0  # seconds
_MOST_LISTED = 12
# For the paths that take one point without NumPy.
PLAIN_NUMBERS = frozenset({float, int, np.float64})
HUGE = 1e308  # not infinity, which a Python int can stay below without fitting a float


def real_array(name: str, value: Any, wanted: str = "a real number") -> Array:
    """Return `value` as an array of floats, in the unit that we take."""
    if np.ma.is_masked(value):
        raise ValueError(f"{name} must be {wanted}, but has masked entries; leave those points out")
    bare = value if type(value) in (float, np.ndarray) else in_our_units(name, value)
    try:
        array = np.asarray(bare)
        if array.dtype.kind not in "fiuO" or value is None or np.ma.is_masked(bare):
            raise TypeError
        return array.astype(np.float64, copy=False)
    except (TypeError, ValueError, OverflowError):
        raise ValueError(f"{name} must be {wanted}, got {value!r}") from None


def positive_array(name: str, value: Any) -> Array:
    """Return `value` as an array of floats that are all positive and finite."""
    array = real_array(name, value, "a positive real number")
    # A NaN propagates through min and fails the comparison.
    if array.size and not (array.min() > 0 and array.max() < math.inf):
        bad = array[~((array > 0) & np.isfinite(array))].flat[0]
        raise ValueError(f"{name} must be positive and finite, got {bad}")
    return array


def positive_number(name: str, value: Any) -> float:
    """Return `value` as one positive, finite float."""
    if type(value) in PLAIN_NUMBERS and 0 < value < HUGE:
        return float(value)
    array = positive_array(name, value)
    if array.ndim:
        raise ValueError(f"{name} must be a single number, got an array of shape {array.shape}")
    return float(array)


def positive_range(name: str, value: Any, least_ratio: float = 1.0) -> tuple[float, float]:
    """Return `value` as a range (low, high) of positive floats."""
    ends = positive_array(name, value)
    if ends.shape != (2,) or ends[1] < least_ratio * ends[0] or ends[1] == ends[0]:
        raise ValueError(f"{name} must be a range (low, high) with low < high, got {value!r}")
    return float(ends[0]), float(ends[1])


def finite_number(name: str, value: Any) -> float:
    """Return `value` as one finite float of either sign."""
    value = in_our_units(name, value)
    if isinstance(value, bool) or not isinstance(value, Real) or not math.isfinite(value):
        raise ValueError(f"{name} must be a finite real number, got {value!r}")
    return float(value)


def non_negative_number(name: str, value: Any) -> float:
    """Return `value` as one finite float that may be 0."""
    if (number := finite_number(name, value)) < 0:
        raise ValueError(f"{name} must not be negative, got {value!r}")
    return number


def true_or_false(name: str, value: Any) -> bool:
    """Return `value` if it is a truth value: the text "no" would count as true."""
    if not isinstance(value, bool | np.bool_):
        raise ValueError(f"{name} must be True or False, got {value!r}")
    return bool(value)


def whole_number(name: str, value: Any, lowest: int, highest: int) -> int:
    """Return `value` as an int within the inclusive range."""
    number = finite_number(name, value)
    if not (number.is_integer() and lowest <= number <= highest):
        raise ValueError(f"{name} must be a whole number from {lowest} to {highest}, got {value!r}")
    return int(number)


def checked_time_limit(time_limit: Any) -> float:
    """The argument `time_limit` in seconds; None and infinity lift it."""
    return (
        math.inf
        if time_limit is None or time_limit == math.inf
        else positive_number("time_limit", time_limit)
    )


def is_numeric(alpha: Any) -> bool:
    """Whether an argument that may also be a name or a function is meant as one or more numbers."""
    return not (alpha is None or isinstance(alpha, str) or callable(alpha))


def typed_number(text: str) -> float:
    """Read a number as people type it, such as 1e7 or 2/3."""
    numerator, slash, denominator = text.partition("/")
    try:
        return float(numerator) / float(denominator if slash else 1)
    except (ValueError, ZeroDivisionError):
        raise ValueError(f"{text!r} is not a number") from None


def choice(name: str, value: Any, options: Iterable[str]) -> str:
    """Return the option that `value` spells, in any letter case."""
    spelled = {option.lower(): option for option in options}
    if not isinstance(value, str):
        raise ValueError(f"{name} must be a name such as {next(iter(spelled.values()))!r}, got {value!r}")
    key = value.strip().lower()
    if key not in spelled:
        raise ValueError(f"unknown {name} {value!r}; {suggestion(key, spelled.values())}")
    return spelled[key]


def suggestion(word: str, options: Iterable[str]) -> str:
    """The option that `word` looks like a slip for, or else the first few options."""
    spelled = {option.lower(): option for option in options}
    if nearest := difflib.get_close_matches(word.lower(), spelled, n=1, cutoff=0.7):
        return f"the nearest match is {spelled[nearest[0]]!r}"
    listed = ", ".join(map(repr, list(spelled.values())[:_MOST_LISTED]))
    return f"choose from {listed}" + (" and others" if len(spelled) > _MOST_LISTED else "")


def scheme_name(value: Any) -> str:
    """Return the infrared scheme that the argument `alpha` spells."""
    if isinstance(value, str) and re.fullmatch(r"\s*[-+.\d][-+.\deE/]*\s*", value):
        raise ValueError(f"alpha = {value!r} is text; pass a coupling as a number, without quotes")
    return choice("scheme for alpha", value, SCHEMES)
