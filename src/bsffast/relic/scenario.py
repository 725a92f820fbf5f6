"""One point of the parameters of a relic density."""

from dataclasses import dataclass
from typing import Any

from ..arguments import non_negative_number, positive_number
from ..arrays import Array
from .users_rates import USERS_RATES, Rate, evaluated

_COLDEST_END = 1e-7  # GeV; matter then begins to count in H


@dataclass(frozen=True)
class Scenario:
    """The arguments of `density` at one point. m_chi = 0 stands for a χ that never converts back."""

    m: float
    m_chi: float | None = None
    g_chi: float = 2.0
    width: float | None = None
    sommerfeld: bool = True
    hard_scale: float | None = None
    extra_dof: float = 0.0
    final_temperature: float = 1e-3
    sigma_xx: Rate | None = None
    sigma_chi_x: Rate | None = None
    sigma_chi_chi: Rate | None = None
    conversion: Rate | None = None

    @classmethod
    def checked(cls, m: Any, splitting: Any = None, **given: Any) -> "Scenario":
        """From a caller's arguments; None leaves one at its default."""
        m, given = (
            positive_number("m", m),
            {name: value for name, value in given.items() if value is not None},
        )
        if splitting is not None:
            if "m_chi" in given:
                raise ValueError("give either m_chi or splitting, which is m - m_chi")
            if non_negative_number("splitting", splitting) >= m:
                raise ValueError(f"splitting = {splitting:g} GeV must lie below m = {m:g} GeV")
            given["m_chi"] = m - splitting
        if callable(given.get("hard_scale")):
            given["hard_scale"] = given["hard_scale"](m)
        for name, value in given.items():
            if name == "extra_dof" or (name in USERS_RATES and not callable(value)):
                given[name] = non_negative_number(name, value)
            elif name not in ("sommerfeld", *USERS_RATES):
                given[name] = positive_number(name, value)
        scenario = cls(m, **given)

        needs_partner = [name for name in ("width", *USERS_RATES[1:]) if given.get(name)]
        if scenario.m_chi is None and needs_partner:
            raise ValueError(f"{needs_partner[0]} needs a partner: give m_chi or splitting")
        if scenario.m_chi is not None and scenario.m_chi > m:
            raise ValueError(
                f"m_chi = {scenario.m_chi:g} GeV exceeds m = {m:g} GeV; the partner must be the lighter one"
            )
        if not _COLDEST_END <= scenario.final_temperature <= m / 10:
            raise ValueError(
                f"final_temperature must lie between {_COLDEST_END:g} GeV and m/10 = {m / 10:g} GeV, "
                f"got {scenario.final_temperature:g}"
            )
        return scenario

    @property
    def converts_slowly(self) -> bool:
        """Whether X and χ convert at a finite rate, and so may leave equilibrium with each other."""
        return self.m_chi is not None and (self.width is not None or self.conversion is not None)

    @property
    def relic_mass(self) -> float:
        """The mass in GeV of what is left today."""
        return self.m if self.m_chi is None else self.m_chi

    def users_rate(self, name: str, temperature: Array) -> Array:
        """One of USERS_RATES at each temperature."""
        return evaluated(name, getattr(self, name), temperature, (self.m, self.m_chi))

    def describe(self, label: str) -> str:
        """The point, as warnings name it."""
        given = {"m": self.m, "m_chi": self.m_chi, "width": self.width}
        return f"{label} at " + ", ".join(f"{name} = {value:g} GeV" for name, value in given.items() if value)
