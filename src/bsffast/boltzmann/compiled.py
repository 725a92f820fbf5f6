"""The steps of the Boltzmann equations, compiled."""

from ..kernels.cache import kernel
from . import steps

fill_steps = kernel("b1(f8[::1], i8[::1], f8[::1])")(steps.fill_steps)
advance_yields = kernel("b1(f8[::1], f8[:, ::1], f8[::1], f8[::1])")(steps.advance_yields)
advance_reheating = kernel("b1(f8[::1], f8[:, ::1], f8[::1], f8[::1])")(steps.advance_reheating)
