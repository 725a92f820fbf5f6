"""How much the levels above n_max would add.

Far above the levels that matter, each adds a share ∝ 1/n³; below them the sum can grow like ln n.
Both limits are in σ(N) = σ(∞) − s ln[1 + (n₀/N)²], whose three unknowns follow from three cut-offs.
"""

import math

import numpy as np

from ..basics.arrays import Array
from ..theory.particle import Particle
from .levels import Levels

FEWEST_LEVELS = 20
# Once |E| of the top level exceeds this many T, capture into the missing levels can dominate.
_COLLAPSE_BINDING = 4.0
# Sooner where no repulsion keeps slow pairs out of the highest levels, and transitions bring them down.
_COLLAPSE_OF_CASCADES = 0.4

_STEP = 0.88
_KNEES = np.geomspace(1e-3, 1e3, 601)  # n₀/N
_ROUNDING = 1e-11


def lower_cutoffs(n_max: int) -> tuple[int, int]:
    """The two smaller n_max that the estimate needs."""
    return round(_STEP * n_max), round(_STEP**2 * n_max)


def estimate_missing(sums: Array, n_max: int) -> Array:
    """σ(∞) − σ(n_max) from sums[0 … 2] at n_max and its `lower_cutoffs`.

    Infinite where the increments still grow with n, so that no limit is in sight.
    """
    last, previous = np.abs(sums[0] - sums[1]), np.abs(sums[1] - sums[2])
    tails = [np.log1p((_KNEES * n_max / cutoff) ** 2) for cutoff in (n_max, *lower_cutoffs(n_max))]
    model_last, model_previous = tails[1] - tails[0], tails[2] - tails[1]
    ratio = last / np.maximum(previous, np.finfo(float).tiny)
    # Increments that fall faster than 1/n³ are continued as 1/n³, which errs on the high side.
    factor = np.interp(ratio, model_last / model_previous, tails[0] / model_last, right=math.inf)
    return last * np.where(last <= _ROUNDING * sums[0], 1.0, factor)


def cascades(model: Particle) -> bool:
    """Whether slow pairs reach the highest levels, unhindered by a repulsion, and then step down."""
    multiplet = model.multiplet
    return model.has_transitions and any(
        channel.attraction >= 0 and any(dipole[bound] for bound in multiplet.bound)
        for channel, dipole in zip(multiplet.channels, multiplet.dipole, strict=True)
    )


def collapse_x(model: Particle, levels: Levels, n_max: int) -> float:
    """The x beyond which missing levels can dominate; infinite if an infrared cut has removed them."""
    singlets = levels.binding_energy[levels.channel == 0]
    if singlets.size < n_max or not levels.force.emission(levels.mass * singlets[-1:])[0]:
        return math.inf
    return (_COLLAPSE_OF_CASCADES if cascades(model) else _COLLAPSE_BINDING) / singlets[-1]
