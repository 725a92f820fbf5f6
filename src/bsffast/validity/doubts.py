"""What could change a relic density, and by how much.

Each doubt is measured: the equations are solved again with its cause removed, or with our best estimate of
that. So a caveat at a temperature that does not affect Ωh² is not raised.
"""

import math
from typing import NamedTuple

SMALLEST_DOUBT = 0.01  # relative change of Ωh²


class Doubt(NamedTuple):
    """One reason to distrust Ωh².

    Attributes:
        kind: Its name; docs/warnings.md lists them.
        effect: The relative change of Ωh² that we expect if the cause were removed, with its sign.
        reason: What is wrong, how much that matters, and what to do.
    """

    kind: str
    effect: float
    reason: str

    @property
    def size(self) -> float:
        """|ln(1 + effect)|, by which a rise and a fall of the same factor are equally large."""
        return abs(math.log(max(1 + self.effect, 1e-300)))


def change_in_words(effect: float) -> str:
    """A relative change, such as −12% or a factor 3.5."""
    return f"{effect:+.1%}" if -0.5 < effect < 1 else f"a factor {1 + effect:.2g}"


def doubt(kind: str, effect: float, cause: str, advice: str) -> Doubt:
    """A doubt with its sentence."""
    return Doubt(kind, effect, f"{cause}. That can change Ωh² by {change_in_words(effect)}; {advice}")
