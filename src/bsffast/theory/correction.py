"""`Correction`: one name of `include`, declared once, beside its formulas.

From it follow the theory that is computed, the doubt of leaving it out, its columns of the band, what a
table records, and its row in the manual. inclusions.py lists them.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from ..basics.arrays import Array
from .particle import Particle

if TYPE_CHECKING:
    from .force import Force
    from .theory import Theory

POWERS = np.arange(4)  # of the force's α that a process can have

# From σv at rest as [power of α, total spin, channel], in units of πα²/m², to the corrected one. It is given
# the particle, its force, and the mass and the hard scale in GeV. The widths of the bound states follow.
Annihilation = Callable[[Array, Particle, "Force", float, float], Array]


def always(theory: "Theory") -> bool:
    """A condition that holds in every theory."""
    return True


def never(theory: "Theory") -> bool:
    """A condition that holds in no theory."""
    return False


@dataclass(frozen=True, eq=False)
class Correction:
    """Physics that the paper leaves out.

    Attributes:
        adds: What it adds and for which models, in a line of the manual.
        cause: What is wrong without it, as its doubt says.
        applies: Whether it would change this theory's cross sections. If it never does, sectors/ adds it.
        changes_force: Whether it also changes the states, or the capture into them.
        particle, annihilation: What it makes of each.
        variations: Its columns of the band, for a theory that has it.
        is_in_band: Whether a theory that lacks it has a column with it.
        revision: One above any other when its physics was last mended. A table of a lower one is outdated.
    """

    name: str
    adds: str
    cause: str
    applies: Callable[["Theory"], bool] = never
    changes_force: Callable[["Theory"], bool] = never
    particle: Callable[[Particle], Particle] | None = None
    annihilation: Annihilation | None = None
    variations: Callable[["Theory"], dict[str, "Theory"]] | None = None
    is_in_band: bool = False
    revision: int = 1

    def __eq__(self, other: object) -> bool:
        """By name, so that a copy in another process is the same."""
        return isinstance(other, Correction) and self.name == other.name

    def __hash__(self) -> int:
        return hash(self.name)
