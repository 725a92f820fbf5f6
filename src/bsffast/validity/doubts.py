"""What could change a relic density, and by how much."""

import math
from typing import NamedTuple

SMALLEST_WARNING = 0.05  # the relative change of a result from which a doubt is warned of
_COVERED_BY_THE_BAND = {"static_potential": 0.25}  # up to which the scales' variation covers these kinds
_SIZE = ". That can change Ωh² by "
FAILURES = (ValueError, RuntimeError, ArithmeticError)  # of one computation, and not of the program


class Doubt(NamedTuple):
    """One reason to distrust Ωh².

    Attributes:
        kind: Its name; docs/warnings.md lists them.
        effect: The relative change of Ωh² that we expect if the cause were removed, with its sign.
            It is infinite if it could not be measured.
        reason: What is wrong, how much that matters, and what to do.
    """

    kind: str
    effect: float
    reason: str

    @property
    def size(self) -> float:
        """|ln(1 + effect)|, by which a rise and a fall of the same factor are equally large."""
        return abs(math.log(max(1 + self.effect, 1e-300)))

    @property
    def is_within_band(self) -> bool:
        """Whether it is no more than the error of any result of this order, and so no reason to warn."""
        return abs(self.effect) <= _COVERED_BY_THE_BAND.get(self.kind, -1.0)


def change_in_words(effect: float) -> str:
    """A relative change, such as −12% or a factor 3.5."""
    if math.isinf(effect):
        return "an unknown amount"
    return f"{effect:+.1%}" if -0.5 < effect < 1 else f"a factor {1 + effect:.2g}"


def doubt(kind: str, effect: float, cause: str, advice: str) -> Doubt:
    """A doubt with its sentence."""
    return Doubt(kind, effect, f"{cause}{_SIZE}{change_in_words(effect)}; {advice}")


def in_one_line(doubt: Doubt, consequence: str = "") -> str:
    """As a warning lists it: its kind and size first, and what to do last."""
    cause, _, rest = doubt.reason.partition(_SIZE)
    advice = rest.partition("; ")[2]
    return (
        f"{doubt.kind} (Ωh² by {change_in_words(doubt.effect)}{consequence}): {cause}"
        + f"; {advice}" * bool(advice)
    )
