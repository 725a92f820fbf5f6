"""The address under which stored pickles of a `Model` find their running coupling."""

from ..theory.running import RunningCoupling, _from_inverse, alpha_s

__all__ = ["RunningCoupling", "_from_inverse", "alpha_s"]
