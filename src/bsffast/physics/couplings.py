"""The address under which stored pickles of a `Model` find their sampled coupling."""

from ..theory.couplings import SampledCoupling

__all__ = ["SampledCoupling"]
