"""The two readings of the rates: the paper's equations, and what the authors' tables contain."""

import math
from dataclasses import dataclass

from ..basics.arguments import choice


@dataclass(frozen=True)
class Conventions:
    """Every point on which the two readings differ; docs/differences.md has the evidence.

    `decay_factor` belongs to neither: it scales all widths, for a particle that has further decays.
    """

    name: str = "paper"
    abelian_decay_factor: float = 1.0
    excitation_counts_degeneracy: bool = True
    excited_triplet_ionisation_factor: float = 1.0
    highest_velocity: float = math.inf
    decay_factor: float = 1.0


CONVENTIONS = {
    "paper": Conventions(),
    "released": Conventions(
        name="released",
        abelian_decay_factor=0.5,
        excitation_counts_degeneracy=False,
        excited_triplet_ionisation_factor=3.0,
        highest_velocity=10**0.3,
    ),
}


def conventions_named(name: str) -> Conventions:
    """Look a set of conventions up by name, in any letter case."""
    return CONVENTIONS[choice("conventions", name, CONVENTIONS)]
