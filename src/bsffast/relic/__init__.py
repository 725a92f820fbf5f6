"""From a model to its relic density: a stable particle, coannihilation, or conversion at a finite rate."""

from .band import uncertainty
from .calls import density, evolve, solve
from .doubts import Doubt
from .history import History

__all__ = ["Doubt", "History", "density", "evolve", "solve", "uncertainty"]
