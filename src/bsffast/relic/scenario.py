"""One point of the parameters of a relic density."""

import math
from dataclasses import dataclass
from typing import Any

from ..arguments import non_negative_number, positive_number
from ..arrays import Array
from ..models import PARTNER_STATES
from ..yukawa.decays import width
from ..yukawa.mediator import Mediator
from .cosmology import AGE_OF_UNIVERSE, COLDEST_END
from .users_rates import USERS_RATES, Rate, evaluated

LIGHTEST_MEDIATOR = 50.0  # GeV
_WEAKEST_FREEZE_OUT = 1e-2  # the λ below which χ does not annihilate with itself
_USUAL_END, _LEAST_LAST_X = 1e-3, 1e5  # by default an evolution passes both, in GeV and as m/T


class NoAnswerError(ValueError):
    """One point has no answer, though the arguments are sound and other points of the scan may have one."""


@dataclass(frozen=True)
class Scenario:
    """The arguments of `density` at one point.

    m_chi = 0 stands for a χ that never converts back. `t_channel` has the family and fermion of such a name.
    With a `yukawa`, the `width` follows from it, and the band varies the `regulator` of scattering.
    """

    m: float
    m_chi: float | None = None
    g_chi: float = 2.0
    width: float | None = None
    sommerfeld: bool = True
    hard_scale: float | None = None
    extra_dof: float = 0.0
    final_temperature: float = _USUAL_END
    sigma_xx: Rate | None = None
    sigma_chi_x: Rate | None = None
    sigma_chi_chi: Rate | None = None
    conversion: Rate | None = None
    t_channel: tuple[str, str] | None = None
    yukawa: float | None = None
    regulator: float = 1.0

    @classmethod
    def checked(cls, m: Any, splitting: Any = None, **given: Any) -> "Scenario":
        """From a caller's arguments; None leaves one at its default."""
        m, given = (
            positive_number("m", m),
            {name: value for name, value in given.items() if value is not None},
        )
        if splitting is not None and "m_chi" in given:
            raise ValueError("give either m_chi or splitting, which is m - m_chi")
        if callable(given.get("hard_scale")):
            given["hard_scale"] = given["hard_scale"](m)
        for name, value in given.items():
            if name == "extra_dof" or (name in USERS_RATES and not callable(value)):
                given[name] = non_negative_number(name, value)
            elif name not in ("sommerfeld", "t_channel", *USERS_RATES):
                given[name] = positive_number(name, value)
        if splitting is not None:
            given["m_chi"] = m - non_negative_number("splitting", splitting)
        needs_partner = [name for name in ("width", "yukawa", *USERS_RATES[1:]) if given.get(name)]
        if "m_chi" not in given and needs_partner:
            raise ValueError(f"{needs_partner[0]} needs a partner: give m_chi or splitting")
        if "yukawa" in given:
            _check_yukawa(given)
        if "t_channel" in given:
            given.setdefault("g_chi", PARTNER_STATES[given["t_channel"][0]])

        m_chi = given.get("m_chi", m)
        if m_chi <= 0:
            raise NoAnswerError(f"splitting = {m - m_chi:g} GeV must lie below m = {m:g} GeV")
        if m_chi > m:
            raise NoAnswerError(
                f"m_chi = {m_chi:g} GeV exceeds m = {m:g} GeV; the partner must be the lighter one"
            )
        if "yukawa" in given:
            if m < LIGHTEST_MEDIATOR:
                raise NoAnswerError(
                    f"yukawa needs m of at least {LIGHTEST_MEDIATOR:g} GeV, clear of the Z's pole; got {m:g}"
                )
            family, flavour = given["t_channel"]
            given["width"] = given["yukawa"] ** 2 * width(Mediator(family, flavour, m, m_chi))
        last_to_annihilate = (
            m_chi if given.get("sigma_chi_chi") or given.get("yukawa", 0) > _WEAKEST_FREEZE_OUT else m
        )
        end = given.setdefault(
            "final_temperature", max(min(_USUAL_END, last_to_annihilate / _LEAST_LAST_X), COLDEST_END)
        )
        if not COLDEST_END <= end <= m / 10:
            raise NoAnswerError(
                f"final_temperature must lie between {COLDEST_END:g} GeV and m/10 = {m / 10:g} GeV, "
                f"got {end:g}"
            )
        return cls(m, **given)

    @property
    def mediator(self) -> Mediator:
        """The t-channel model at these masses."""
        assert self.t_channel and self.m_chi
        return Mediator(*self.t_channel, self.m, self.m_chi)

    @property
    def converts_slowly(self) -> bool:
        """Whether X and χ convert at a finite rate, and so may leave equilibrium with each other."""
        return self.m_chi is not None and (self.width is not None or self.conversion is not None)

    @property
    def lifetime(self) -> float:
        """Of an X that is left at the end, in GeV⁻¹. It is taken as 0 where nothing says how that decays."""
        if self.m_chi is None:
            return math.inf
        if self.width is None and (self.conversion is None or callable(self.conversion)):
            return 0.0
        rate = (self.width or 0.0) + (0.0 if callable(self.conversion) else self.conversion or 0.0)
        return 1 / rate if rate else math.inf

    @property
    def survival(self) -> float:
        """The chance that it has not decayed by today."""
        return math.exp(-AGE_OF_UNIVERSE / self.lifetime) if self.lifetime else 0.0

    @property
    def masses_today(self) -> tuple[float, float]:
        """The mass in GeV that each X and each χ which is left at the end has today."""
        m_chi = self.m_chi or 0.0
        return m_chi + (self.m - m_chi) * self.survival, m_chi

    def users_rate(self, name: str, temperature: Array) -> Array:
        """One of USERS_RATES at each temperature."""
        return evaluated(name, getattr(self, name), temperature, (self.m, self.m_chi))

    def describe(self, label: str) -> str:
        """The point, as warnings name it."""
        return describe_point("_".join(self.t_channel) if self.t_channel else label, self)


def describe_point(label: str, point: Any) -> str:
    """A `Scenario` or a `History` in a few words."""
    given = {"m": point.m, "m_chi": point.m_chi, "width": None if point.yukawa else point.width}
    values = [f"{name} = {value:g} GeV" for name, value in given.items() if value]
    return f"{label} at " + ", ".join([*values, f"yukawa = {point.yukawa:g}"] if point.yukawa else values)


def _check_yukawa(given: dict[str, Any]) -> None:
    if "t_channel" not in given:
        raise ValueError(
            "yukawa needs the name of a t-channel model, such as S3M_uR; `bsffast models` lists them"
        )
    if "width" in given:
        raise ValueError("give either yukawa or width, which follows from it")
    family = given["t_channel"][0]
    if given.get("g_chi", PARTNER_STATES[family]) != PARTNER_STATES[family]:
        raise ValueError(f"with yukawa, g_chi is that of {family}, {PARTNER_STATES[family]}; leave it out")
