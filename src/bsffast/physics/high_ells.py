"""What the states of high ℓ add to σ_eff under an SU(N), by rule.

With ν levels bound by more than T, pairs are captured for good mostly below ℓ = ν^{2/3}. Up to there capture
grows as ℓ², and beyond it falls as e^{−ℓ³}. The numbers are envelopes of measurements, which
tests/physics/test_high_ells.py repeats. `singlets` is |E|/m of the singlet s states, from n = 1.
"""

import numpy as np

from ..basics.arrays import Array, Integers
from ..theory.channels import Multiplet

# In units of `_typical_ell`: where capture begins to fall, and where it has ended.
_TURNING, _LAST = 0.72, 1.6


def _typical_ell(singlets: Array, x: Array) -> Array:
    """ν^0.7. Beyond the first and the last level, ν is that of Coulomb levels."""
    rydberg = np.maximum.accumulate(singlets * np.arange(1, singlets.size + 1) ** 2)  # n²|E|
    return (np.interp(np.log(x), -np.log(singlets), rydberg) * x) ** 0.35


def ells_that_matter(multiplet: Multiplet, singlets: Array, x: Array) -> Integers:
    """The ℓ beyond which the states add under 1e-4 at each x. Each step between bound channels takes one."""
    steps = len({multiplet.channels[each].attraction for each in multiplet.bound})
    return np.ceil(steps + _LAST * _typical_ell(singlets, x)).astype(np.int64)


def gain_above(ell_max: int, singlets: Array, x: Array) -> Array:
    """About the most that the states above an ℓ ≥ 3 add at each x, over the sum of the others."""
    way = (ell_max + 1) / (_TURNING * _typical_ell(singlets, x))
    return 4 * np.exp(-(way.clip(max=5) ** 3)) / way**2
