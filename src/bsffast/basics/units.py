"""Quantities of astropy and pint, whose units NumPy would drop without a word."""

import contextlib
from typing import Any

CM3_PER_SECOND = 1.167329991e-17  # one GeV⁻²
# The unit that we take, and then other kinds of unit with their size in it for ħ = c = k_B = 1 (CODATA 2018).
_GEV = {"GeV": 1.0, "kg": 5.609588604e26, "1/s": 6.582119569e-25, "K": 8.617333262e-14}
_PER_GEV_SQUARED = {"GeV**-2": 1.0, "cm**2": 1 / 3.893793721e-28, "cm**3/s": 1 / CM3_PER_SECOND}
_SIZES = {"GeV": _GEV, "GeV^-2": _PER_GEV_SQUARED, "s": {"s": 1.0}, "": {"": 1.0}}
# Of the arguments of the cross sections. Each `Parameter` of a relic call adds its own.
_UNIT_OF = dict.fromkeys(("m", "boson_mass", "hard_scale", "mu", "scale", "ir_scale"), "GeV")
_UNIT_OF["time_limit"] = "s"


def declare_unit(name: str, unit: str) -> None:
    """Take the argument of this name in this unit."""
    _UNIT_OF[name] = unit


def in_our_units(name: str, value: Any) -> Any:
    """The argument `name` as bare numbers in the unit that we take; anything without a unit as it is."""
    if isinstance(value, list | tuple):
        return [item if type(item) is float else in_our_units(name, item) for item in value]
    unit = (
        getattr(value, "unit", None)
        or getattr(value, "units", None)
        or getattr(getattr(value, "dtype", None), "units", None)
    )
    if unit is None:
        return value
    sizes = _SIZES[_UNIT_OF.get(name.partition("(")[0], "")]
    quantity = getattr(value, "quantity", value)  # of a table's column
    for target, size in sizes.items():
        with contextlib.suppress(TypeError, ValueError, AttributeError):
            return size * (quantity.m_as(target) if hasattr(quantity, "m_as") else quantity.to_value(target))
    wanted = f"in {taken}" if (taken := next(iter(sizes))) else "a pure number"
    raise ValueError(f"{name} must be {wanted}, to which its unit {unit} cannot be converted")
