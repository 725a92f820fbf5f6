"""The steps of the Boltzmann equations, compiled."""

from ..physics import boltzmann_steps
from .cache import kernel

fill_steps = kernel("b1(f8[::1], i8[::1], f8[::1])")(boltzmann_steps.fill_steps)
advance_yields = kernel("b1(f8[::1], f8[:, ::1], f8[::1], f8[::1])")(boltzmann_steps.advance_yields)
