"""What a job asks of a cluster. Run times have a wide margin, and both figures grow on a retry."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...compute.cost import SWEPT_LEVELS, numerical_seconds, seconds_for
from ...theory.models import CATALOGUE
from ...theory.particle import Particle
from .family import Family

_BASE_MB, _BASE_MINUTES = 1000, 5
_MARGIN = 6  # cold points take more sweeps than `seconds_for` reckons, and nodes can be slow


@dataclass(frozen=True)
class Cost:
    """One job: `masses` times `temperatures` points of these models, with levels up to `n_max`."""

    n_max: int = 1
    masses: int = 1
    temperatures: int = 1
    models: Sequence[Particle] = (CATALOGUE["QCD-SU"].model,)
    static: bool = False

    @classmethod
    def of_batch(cls, family: Family) -> "Cost":
        """A table stage on the family's largest batch."""
        return cls(family.n_max, len(family.batches[0]), len(family.x), family.models, family.shared.static)

    def mem_mb(self, attempt: int) -> int:
        """One mass's averages twice over, the network's scratch, and the line strengths of the sweeps."""
        channels = len(self.models[0].multiplet.bound)
        numbers = (2 * self.temperatures + 100 * channels) * channels * self.n_max**2
        return attempt * math.ceil(_BASE_MB + 8 * (numbers + min(self.n_max, SWEPT_LEVELS) ** 3) / 1e6)

    def seconds(self) -> float:
        """The expected time; models with the same transitions share a network."""
        networks = {(model.has_transitions, model.photon_coupling): model for model in self.models}
        return self.masses * sum(map(self._per_mass, networks.values()))

    def _per_mass(self, model: Particle) -> float:
        if self.static:
            n = np.tile(np.arange(1, self.n_max + 1), len(model.multiplet.bound))
            return numerical_seconds(model, n, self.temperatures, static=True)
        return seconds_for(model, self.n_max, self.temperatures)

    def minutes(self, attempt: int) -> int:
        """The time to ask for."""
        return attempt * math.ceil(_BASE_MINUTES + _MARGIN * self.seconds() / 60)


def table_minutes(families: Sequence[Family]) -> float:
    """Roughly the core-minutes that all tables take from nothing."""
    costs = (
        Cost(f.n_max, len(f.masses) * len(f.schemes), len(f.x), f.models, f.shared.static) for f in families
    )
    return sum(cost.seconds() for cost in costs) / 60
