"""What a job asks of a cluster. Run times have a threefold margin, and both figures grow on a retry."""

import math
from dataclasses import dataclass

from ..compute.model_family import Family

_BASE_MB, _BASE_MINUTES = 1000, 5
# Measured seconds for one network solve per n_max⁴, and for one mass's averages per n_max².
_SOLVE_SECONDS, _AVERAGE_SECONDS = 6e-11, 2e-5
_MARGIN = 3


@dataclass(frozen=True)
class Cost:
    """One job: `masses` times `temperatures` points with levels up to `n_max`, and `networks` solves each."""

    n_max: int = 0
    masses: int = 1
    temperatures: int = 1
    networks: int = 0

    @classmethod
    def of_batch(cls, family: Family, solves: bool) -> "Cost":
        """A table stage on the family's largest batch."""
        return cls(family.n_max, len(family.batches[0]), len(family.x), networks_of(family) * solves)

    def mem_mb(self, attempt: int) -> int:
        """One mass's averages twice over, its stored dipoles, and the network's scratch."""
        numbers = (2 * self.temperatures + 40) * self.n_max**2 + min(self.n_max, 300) ** 3
        return attempt * math.ceil(_BASE_MB + 8 * numbers / 1e6)

    def minutes(self, attempt: int) -> int:
        """A solve grows as n_max⁴, and the averages as n_max² with a slow rise in the number of nodes."""
        solves = self.networks * self.temperatures * _SOLVE_SECONDS * self.n_max**4
        averages = _AVERAGE_SECONDS * self.n_max**2 * (1 + self.n_max / 300) * max(1, self.temperatures / 140)
        return attempt * math.ceil(_BASE_MINUTES + _MARGIN * self.masses * (solves + averages) / 60)


def networks_of(family: Family) -> int:
    """How many different networks a family needs at each point."""
    return len(
        {
            (model.charge_squared, bool(model.triplet_decay_ratio))
            for model in family.models
            if model.has_transitions
        }
    )
