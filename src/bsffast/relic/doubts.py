"""The address under which a stored pickle of a `History` finds its doubts."""

from ..validity.doubts import Doubt

__all__ = ["Doubt"]
