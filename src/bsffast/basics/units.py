"""Quantities of astropy and pint, whose units NumPy would drop without a word."""

import contextlib
from typing import Any

_ENERGIES = ("m", "m_chi", "splitting", "width", "conversion", "boson_mass")
_SCALES = (
    "mu",
    "scale",
    "ir_scale",
    "hard_scale",
    "final_temperature",
    "kinetic_decoupling",
    "reheating_temperature",
)
_CROSS_SECTIONS = ("sigma_xx", "sigma_chi_x", "sigma_chi_chi", "sigma_mixed", "annihilation")

CM3_PER_SECOND = 1.167329991e-17  # one GeV⁻²
# The unit that we take, and then other kinds of unit with their size in it for ħ = c = k_B = 1 (CODATA 2018).
_GEV = {"GeV": 1.0, "kg": 5.609588604e26, "1/s": 6.582119569e-25, "K": 8.617333262e-14}
_PER_GEV_SQUARED = {"GeV**-2": 1.0, "cm**2": 1 / 3.893793721e-28, "cm**3/s": 1 / CM3_PER_SECOND}
_UNITS = {
    **dict.fromkeys(_ENERGIES + _SCALES, _GEV),
    **dict.fromkeys(_CROSS_SECTIONS, _PER_GEV_SQUARED),
    "time_limit": {"s": 1.0},
}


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
    sizes = _UNITS.get(name.partition("(")[0], {"": 1.0})
    quantity = getattr(value, "quantity", value)  # of a table's column
    for target, size in sizes.items():
        with contextlib.suppress(TypeError, ValueError, AttributeError):
            return size * (quantity.m_as(target) if hasattr(quantity, "m_as") else quantity.to_value(target))
    wanted = f"in {taken}" if (taken := next(iter(sizes))) else "a pure number"
    raise ValueError(f"{name} must be {wanted}, to which its unit {unit} cannot be converted")
