"""The cross sections and rates that a user adds: numbers, or functions of T and the masses."""

import contextlib
import inspect
from collections.abc import Callable
from typing import Any

import numpy as np

from ..basics.arguments import real_array
from ..basics.arrays import Array, spread_indices
from ..boltzmann.sector import Reaction, Term
from ..validity.findings import FAILURES

# A number, or a function of (T), (T, m) or (T, m, m_chi) in GeV.
Rate = float | Callable[..., Any]
_SPOT_CHECKS = 5


def _masses_taken(function: Callable[..., Any]) -> int:
    """How many arguments the function needs after T."""
    try:
        parameters = inspect.signature(getattr(function, "pyfunc", function)).parameters.values()
    except (TypeError, ValueError):
        return 0
    return max(sum(p.kind <= p.POSITIONAL_OR_KEYWORD and p.default is p.empty for p in parameters) - 1, 0)


def _evaluated(name: str, rate: Rate, temperature: Array, masses: tuple[float, float | None]) -> Array:
    """A rate at each temperature.

    What a function makes of a whole array counts only if it agrees with single calls, and is not of whole
    numbers: `np.vectorize` rounds every value down if its first one is an integer.
    """
    if not callable(rate):
        return np.full(temperature.size, rate)
    function, more = rate, masses[: _masses_taken(rate)]

    def one_by_one(temperatures: Array) -> Array:
        return real_array(f"{name}(T)", [function(value, *more) for value in temperatures.tolist()])

    values = None
    with contextlib.suppress(Exception):  # it may take single numbers alone
        whole = function(temperature.copy(), *more)
        if np.shape(whole) == temperature.shape and np.result_type(getattr(whole, "dtype", int)).kind == "f":
            values = real_array(name, whole)
    if values is not None:
        spots = spread_indices(temperature.size, _SPOT_CHECKS)
        with contextlib.suppress(Exception):  # or arrays alone
            values = (
                values
                if np.allclose(one_by_one(temperature[spots]).ravel(), values[spots], 1e-6, 0)
                else None
            )
    try:
        values = one_by_one(temperature) if values is None else values
    except FAILURES:
        raise
    except Exception as error:  # which must cost this point alone
        raise ValueError(f"{name}(T) raised {error!r} at m = {masses[0]:g} GeV") from error
    if values.shape != temperature.shape:
        raise ValueError(f"{name}(T) must return one number for each temperature")
    if (bad := ~(np.isfinite(values) & (values >= 0))).any():
        raise ValueError(
            f"{name}({temperature[bad][0]:.4g} GeV) returned {values[bad][0]}, "
            "but it must be finite and not negative"
        )
    return values


def users_reaction(term: Term, rate: Rate, m: float, m_chi: float | None) -> Reaction:
    """What the argument of this term's name adds, at these masses in GeV."""
    return Reaction(
        f"your {term.name}",
        term,
        lambda x: _evaluated(term.name, rate, m / x, (m, m_chi)),
        None,
        not callable(rate),
    )
