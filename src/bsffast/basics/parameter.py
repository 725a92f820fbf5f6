"""`Parameter`: one number of a relic call, declared once.

Its check, its unit, its keyword, its flag, its keys in a config, its search and its row in the manual follow.
"""

from dataclasses import dataclass
from typing import Any, NamedTuple

from .arguments import non_negative_number, positive_number
from .units import declare_unit

LARGEST = 1e30  # of any parameter, so that no power of one overflows


class NoAnswerError(ValueError):
    """One point has no answer, though the arguments are sound and other points of the scan may have one."""


class End(NamedTuple):
    """One end of a search's range: factor × M^power, where M is the mass that is given, in GeV."""

    factor: float
    power: int = 0

    def __str__(self) -> str:
        return f"{self.factor:g}" + {0: "", 1: " M", -1: "/M"}[self.power]

    def at(self, mass: float) -> float:
        """The value of this end at the mass M."""
        return self.factor / mass if self.power < 0 else self.factor * mass**self.power


@dataclass(frozen=True)
class Parameter:
    """A positive number. An array of them makes a scan.

    Attributes:
        help: One line, in ASCII, since a terminal shows it too.
        symbol: On a plot, as mathtext.
        unit: "GeV", "GeV^-2", or none.
        may_vanish: Whether it may be 0.
        smallest: Of its other values, if it divides.
        may_be_function: Whether a function may take the number's place.
        search: The default range of `solve`; None if it cannot be sought.
        may_lie_higher: Whether a solution can lie above that range.
        is_detail: Whether the shell leaves out its column, unless it is scanned.
        is_of_a_species: Whether each of several species may have its own.
    """

    name: str
    help: str
    symbol: str
    unit: str = ""
    may_vanish: bool = False
    smallest: float = 0.0
    may_be_function: bool = False
    search: tuple[End, End] | None = None
    may_lie_higher: bool = True
    is_detail: bool = False
    is_of_a_species: bool = False

    def __post_init__(self) -> None:
        declare_unit(self.name, self.unit)

    @property
    def help_with_unit(self) -> str:
        """The help as a flag or a docstring shows it."""
        return f"{self.help} [{self.unit}]" if self.unit else self.help

    def admits(self, number: float) -> bool:
        """Whether a bare number lies in its domain."""
        if number == 0:
            return self.may_vanish
        return self.smallest <= number <= LARGEST

    def checked(self, value: Any) -> Any:
        """A caller's value, as one float in our unit, or as the function that it is."""
        if self.may_be_function and callable(value):
            return value
        number = (non_negative_number if self.may_vanish else positive_number)(self.name, value)
        if not self.admits(number):
            raise ValueError(
                f"{self.name} must lie between {self.smallest:g} and {LARGEST:g}, got {number:g}"
            )
        return number
