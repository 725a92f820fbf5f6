"""The address under which stored pickles of a `Model` find their sampled coupling."""

from ..theory.sampling import SampledCoupling

__all__ = ["SampledCoupling"]
