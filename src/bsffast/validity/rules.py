"""The one set of rules by which look-ups, first-principles calls and the exports judge a point.

A point has a margin under each rule: the logarithm of the factor by which it lies beyond the rule's limit.
The rule is broken where the margin is positive.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from ..basics.arrays import Integers
from .categories import Caveat
from .findings import NO_ADVICE, Advice

EDGE_ROUNDING = 1e-9  # in ln; a point this close to the edge of a table is inside it
NEVER = 1e9  # a step that no margin reaches
SAFE = -1e4  # the margin under a rule that does not apply
# The relative difference at which the two infrared schemes count as having parted.
SCHEMES_PART_AT = 0.05

# The paper's fit log₁₀α = a + b log₁₀(1/v) + c log₁₀ρ for ρ = σ/σ_uni in SU(3), with the sign of c mended.
UNITARITY_FIT = (-0.166, -0.251, 0.250)
# At v² = 6/x it reads: ρ is exceeded where ln α + UNITARITY_SLOPE ln x passes its threshold.
UNITARITY_SLOPE = -UNITARITY_FIT[1] / 2


def unitarity_thresholds(scale: float) -> tuple[float, float]:
    """The thresholds for ρ = 0.1 and 1, where ρ is `scale` times that of an SU(3) triplet."""
    if not scale:
        return -SAFE, -SAFE
    offset = UNITARITY_FIT[0] * math.log(10) + UNITARITY_SLOPE * math.log(6)
    near, above = (offset + UNITARITY_FIT[2] * math.log(share / scale) for share in (0.1, 1.0))
    return near, above


class Margins(NamedTuple):
    """The margins of one point or of an array of them, the most serious rule first."""

    truncated: Any = SAFE
    schemes_part: Any = SAFE
    strong_coupling: Any = SAFE
    unitarity_100: Any = SAFE
    closed_channel: Any = SAFE
    too_heavy: Any = SAFE
    too_light: Any = SAFE
    too_cold: Any = SAFE
    too_hot: Any = SAFE
    relativistic: Any = SAFE
    unitarity_10: Any = SAFE
    alpha_ignored: Any = SAFE
    top_mixture: Any = SAFE
    plasma_capture: Any = SAFE
    slow_pair: Any = SAFE
    broken_phase: Any = SAFE
    boson_limit: Any = SAFE

    def bits(self, count: int) -> Integers:
        """The `Caveat` bits of `count` points."""
        bits = np.zeros(count, np.int64)
        for rule, margin in zip(RULES, self, strict=True):
            if margin is not SAFE and np.count_nonzero(broken := margin > 0):
                bits |= int(rule.caveat) * broken
        bits[bits & int(Caveat.UNITARITY_100) > 0] &= ~int(Caveat.UNITARITY_10)
        return bits


class Rule(NamedTuple):
    """The warning about a broken rule.

    Attributes:
        detail: Follows the caveat's text, with the factor beyond the limit in place of {}.
        step: The warning is repeated each time that the margin passes step × (2^k − 1).
    """

    caveat: Caveat
    detail: str = ""
    step: float = NEVER
    advice: Advice = NO_ADVICE

    @property
    def exported(self) -> str:
        """The detail and the advice, for a string in another language."""
        return self.advice.after(self.detail, "{}={!r}".format)

    def next_margin(self, margin: float) -> float:
        """After a warning at this margin, the one at which the warning is repeated."""
        return self.step * (2 ** (math.floor(math.log2(1 + margin / self.step)) + 1) - 1)


_TWOFOLD, _TENFOLD = math.log(2), math.log(10)
_TABULATE = Advice("bsffast.tabulate makes a table for any range")
_DEPLETE = Advice("compute with {}", ("include", "unitarity"))
RULES = Margins(
    truncated=Rule(Caveat.TRUNCATED, "; x is {} times the limit; compute with a tolerance", _TENFOLD),
    schemes_part=Rule(
        Caveat.SCHEMES_PART,
        ": x is {} times the limit, and a table's interpolation is rough here too; compare both schemes",
        _TENFOLD,
    ),
    strong_coupling=Rule(Caveat.STRONG_COUPLING, " by a factor {}", _TWOFOLD),
    unitarity_100=Rule(Caveat.UNITARITY_100, advice=_DEPLETE),
    closed_channel=Rule(Caveat.CLOSED_CHANNEL, ": m is a factor {} below the threshold", _TENFOLD),
    too_heavy=Rule(Caveat.EXTRAPOLATED, ": m is a factor {} above the highest mass", _TWOFOLD, _TABULATE),
    too_light=Rule(Caveat.EXTRAPOLATED, ": m is a factor {} below the lowest mass", _TWOFOLD, _TABULATE),
    too_cold=Rule(Caveat.EXTRAPOLATED, ": x is a factor {} above the table's highest x", _TWOFOLD, _TABULATE),
    too_hot=Rule(Caveat.EXTRAPOLATED, ": x is a factor {} below the table's lowest x", _TWOFOLD, _TABULATE),
    relativistic=Rule(
        Caveat.EXTRAPOLATED, ": x is a factor {} below 1, where the pair is relativistic", _TWOFOLD
    ),
    unitarity_10=Rule(Caveat.UNITARITY_10, advice=_DEPLETE),
    alpha_ignored=Rule(Caveat.ALPHA_IGNORED),
    top_mixture=Rule(Caveat.TOP_MIXTURE),
    plasma_capture=Rule(
        Caveat.BOSON_MASS,
        ": it is too heavy to be emitted, so collisions with the plasma can capture faster",
        advice=Advice("{} gives the most that they can do", ("limit", "ionisation-equilibrium")),
    ),
    slow_pair=Rule(
        Caveat.BOSON_MASS,
        ": the pair is so slow that it feels the range of the force; x is {} times the limit",
        _TENFOLD,
    ),
    broken_phase=Rule(
        Caveat.BOSON_MASS,
        ": below m = m_W/alpha_2, or at a T below the splittings within the multiplet, its members act "
        "differently",
    ),
    boson_limit=Rule(
        Caveat.BOSON_MASS, "; x is {} times the table's limit, and computeXS names the cause", _TENFOLD
    ),
)


def as_caveats(bits: Integers, shape: tuple[int, ...]) -> Any:
    """A `Caveat` for one point, and an array of their bits otherwise."""
    return bits.reshape(shape) if shape else Caveat(int(bits[0]))
