"""What a call has to say, as data. It is put into words last, for Python or for the shell."""

import math
from collections.abc import Callable, Hashable
from typing import Any, NamedTuple

from .categories import RelicWarning

SMALLEST_WARNING = 0.05  # the relative change of a result from which a doubt is warned of
# Up to these sizes, the band of a result that lacks such a correction covers it.
COVERED_BY_THE_BAND = {"static_potential": 0.25, "next_order": 0.25}
FAILURES = (ValueError, RuntimeError, ArithmeticError)  # of one computation, and not of the program

Spelling = Callable[[str, Any], str]  # of an argument, from its name and its value


def as_keyword(name: str, value: Any) -> str:
    """An argument as Python takes it."""
    return f'{name}="{value}"' if isinstance(value, str) else f"{name}={value:g}"


def as_flag(name: str, value: Any) -> str:
    """An argument as the shell takes it."""
    return f"--{name.replace('_', '-')} {value if isinstance(value, str) else format(value, 'g')}"


class Advice:
    """What to do. Each {} in the words stands for one of the arguments to pass, a name with its value."""

    def __init__(self, words: str = "", *arguments: tuple[str, Any]) -> None:
        self.words, self.arguments = words, arguments

    def spelled(self, spelling: Spelling = as_keyword) -> str:
        """The words, with the arguments in their places."""
        return self.words.format(*(spelling(*each) for each in self.arguments))

    def after(self, text: str, spelling: Spelling = as_keyword) -> str:
        """A text that ends with this advice, if there is any."""
        return f"{text}; {self.spelled(spelling)}" if self.words else text


NO_ADVICE = Advice()


def how_to_include(name: str) -> Advice:
    """The advice for a doubt that this name of `include` removes."""
    return Advice("{} adds it", ("include", name))


class Place(NamedTuple):
    """A model, and the numbers of one of its points."""

    model: str = ""
    at: str = ""

    def __str__(self) -> str:
        return f"{self.model} at {self.at}" if self.at else self.model


def place_of(model: str, x: float, m: float, alpha: float | str | None = None) -> Place:
    """The point of a cross section."""
    coupling = "" if alpha is None else f", alpha = {alpha if isinstance(alpha, str) else format(alpha, 'g')}"
    return Place(model, f"x = {x:g}, m = {m:g} GeV{coupling}")


def change_in_words(effect: float) -> str:
    """A relative change, such as −12% or a factor 3.5."""
    if math.isinf(effect):
        return "an unknown amount"
    return f"{effect:+.1%}" if -0.5 < effect < 1 else f"a factor {1 + effect:.2g}"


def size_of(effect: float) -> float:
    """|ln(1 + effect)|, by which a rise and a fall of the same factor are equally large."""
    return abs(math.log(max(1 + effect, 1e-300)))


class Doubt(NamedTuple):
    """One reason to distrust Ωh².

    Attributes:
        kind: Its name; docs/trust.md lists them.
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
        return size_of(self.effect)

    @property
    def is_within_band(self) -> bool:
        """Whether it is no more than the error of any result of this order, and so no reason to warn."""
        return abs(self.effect) <= COVERED_BY_THE_BAND.get(self.kind, -1.0)


class Finding(NamedTuple):
    """A caveat, a doubt or a remark.

    Attributes:
        size: Of several of one kind, the largest is reported.
        repeat_above: Once it is, only one of a size above this is reported again.
        is_line: Whether it is a line of a relic call's one warning.
        effect: Of a doubt: the relative change of Ωh², with its sign. Else 0.
        shift: What that moves in a search, and its relative change.
    """

    kind: Hashable
    size: float
    category: type[Warning]
    place: Place
    cause: str
    advice: Advice = NO_ADVICE
    repeat_above: float = math.inf
    is_line: bool = False
    effect: float = 0.0
    shift: tuple[str, float] | None = None

    @classmethod
    def remark(
        cls, kind: str, size: float, place: Place, cause: str, category: type[Warning] = RelicWarning
    ) -> "Finding":
        """A line that has no size in Ωh²."""
        return cls(kind, size, category, place, cause, is_line=True)

    @classmethod
    def of_doubt(cls, kind: str, effect: float, cause: str, advice: Advice = NO_ADVICE) -> "Finding":
        """A line with a size in Ωh². Its place is for the call to say."""
        return cls(kind, size_of(effect), RelicWarning, Place(), cause, advice, is_line=True, effect=effect)

    @property
    def doubt(self) -> Doubt:
        """This finding as a `History` holds it."""
        return Doubt(str(self.kind), self.effect, self.reason())

    def reason(self, spelling: Spelling = as_keyword) -> str:
        """What is wrong, how much that matters, and what to do."""
        if self.effect and math.isfinite(self.effect):
            return self.advice.after(
                f"{self.cause}. That can change Ωh² by {change_in_words(self.effect)}", spelling
            )
        return self.advice.after(self.cause, spelling)

    def text(self, spelling: Spelling = as_keyword) -> str:
        """This finding as a warning of its own."""
        return f"{self.place}: {self.reason(spelling)}"

    def line(self, spelling: Spelling = as_keyword) -> str:
        """This finding as one of several lines: its kind and size first, and what to do last."""
        moved = f", {self.shift[0]} by {change_in_words(self.shift[1])}" if self.shift else ""
        sizes = f" (Ωh² by {change_in_words(self.effect)}{moved})" if self.effect else ""
        return self.advice.after(f"{self.kind}{sizes}: {self.cause}", spelling)
