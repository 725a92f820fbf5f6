"""From a model to its relic density: a stable particle, coannihilation, or conversion at a finite rate."""

from ..pickles import publish
from ..validity.findings import Doubt
from .band import uncertainty
from .calls import density, evolve, rates
from .cosmologies import HiddenSector, Reheating
from .history import History
from .plotting import plot_scan
from .solving import solve
from .species import Species
from .summary import summary

__all__ = [
    "Doubt",
    "HiddenSector",
    "History",
    "Reheating",
    "Species",
    "density",
    "evolve",
    "plot_scan",
    "rates",
    "solve",
    "summary",
    "uncertainty",
]

publish(__name__, (Doubt, HiddenSector, History, Reheating, Species))
