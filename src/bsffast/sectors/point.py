"""One point of the parameters of a relic density, checked. Only the builders read it."""

import functools
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from ..basics.arguments import non_negative_number, positive_number
from ..boltzmann.cosmology import COLDEST_END, STANDARD, USUAL_END, Cosmology
from ..boltzmann.hidden_sector import HiddenCosmology
from ..boltzmann.reheating import ReheatingCosmology
from ..boltzmann.sector import TERMS, Term
from ..lookup.tables import Tables
from ..theory.inclusions import Included
from ..theory.models import PARTNER_STATES
from ..theory.theory import Theory
from .t_channel.decays import width
from .t_channel.mediator import Mediator
from .t_channel.rates import YukawaRates, yukawa_rates
from .users_rates import Rate

LIGHTEST_MEDIATOR = 50.0  # GeV
_WEAKEST_FREEZE_OUT = 1e-2  # the λ below which χ does not annihilate with itself
_LEAST_LAST_X = 1e5  # the m/T that an evolution passes by default
_USERS_RATES = {term.name: term for term in TERMS}
HISTORIES = ("reheating_temperature", "dark_temperature_ratio", "kinetic_decoupling")
_POSITIVE = ("m_chi", "g_chi", "width", "yukawa", "hard_scale", "final_temperature", *HISTORIES)
_NOT_NEGATIVE = ("extra_dof", "asymmetry")
# What `checked_numbers` takes.
KEYWORDS = ("m", "splitting", "annihilation", *_NOT_NEGATIVE, *_POSITIVE, *_USERS_RATES)


class NoAnswerError(ValueError):
    """One point has no answer, though the arguments are sound and other points of the scan may have one."""


@dataclass(frozen=True)
class Point:
    """The arguments of `density` at one point.

    Attributes:
        m_chi: 0 stands for a χ that never converts back.
        t_channel: The family and the fermion of such a name.
        width: With a `yukawa`, it follows from that.
        include: As the caller gave it. With a `yukawa`, the `theory` has only what changes its force.
        regulator: A factor on the thermal masses in scattering, which the band varies.
        chooses_levels: Whether only the levels that matter are computed, since no n_max was given.
        sums_all_levels: Whether those may lie above the paper's n = 100.
        chooses_end: Whether the evolution goes on beyond its usual end, if annihilation does.
        has_own_dof: Whether the caller gave `extra_dof`.
        annihilation: The user's, in place of ours.
        others, mixed_rates: The further species, each a point of its own, and the user's rates for two.
    """

    theory: Theory
    m: float
    m_chi: float | None = None
    g_chi: float = 2.0
    width: float | None = None
    cosmology: Cosmology = STANDARD
    users_rates: tuple[tuple[Term, Rate], ...] = ()
    sommerfeld: bool = True
    hard_scale: float | None = None
    t_channel: tuple[str, str] | None = None
    yukawa: float | None = None
    include: Included = None
    regulator: float = 1.0
    bound_states: bool = True
    tables: Tables | None = None
    chooses_levels: bool = False
    sums_all_levels: bool = False
    chooses_end: bool = False
    has_own_dof: bool = False
    annihilation: Rate | None = None
    asymmetry: float = 0.0
    others: tuple["Point", ...] = ()
    mixed_rates: tuple[tuple[tuple[int, int], Rate], ...] = ()

    @functools.cached_property
    def members(self) -> tuple["Point", ...]:
        """Each species alone."""
        return (replace(self, others=(), mixed_rates=()), *self.others) if self.others else (self,)

    def with_members(self, members: Sequence["Point"]) -> "Point":
        """These species in place of its own."""
        return replace(members[0], others=tuple(members[1:]), mixed_rates=self.mixed_rates)

    def in_cosmology(self, cosmology: Cosmology) -> "Point":
        """All its species in this one."""
        return self.with_members([replace(each, cosmology=cosmology) for each in self.members])

    @property
    def mediator(self) -> Mediator:
        """The t-channel model at these masses."""
        assert self.t_channel and self.m_chi
        return Mediator(*self.t_channel, self.m, self.m_chi)

    def rates_at_coupling(self, yukawa: float | None = None) -> YukawaRates:
        """Its rates at this λ, or at the point's own."""
        options = (self.width or 0.0, self.sommerfeld, self.hard_scale, self.regulator, self.cosmology)
        return yukawa_rates(self.theory, self.mediator, yukawa or self.yukawa, *options)

    @property
    def name(self) -> str:
        """Of the model."""
        if self.others:
            return "+".join(each.name for each in self.members)
        return "_".join(self.t_channel) if self.t_channel else self.theory.name

    def __str__(self) -> str:
        if self.others:
            return " and ".join(map(str, self.members))
        boson = self.theory.particle.boson_mass
        return describe_point(self.name, self) + f", boson_mass = {boson:g} GeV" * bool(boson)


def describe_point(label: str, point: Any) -> str:
    """A `Point` or a `History` in a few words."""
    given = {"m": point.m, "m_chi": point.m_chi, "width": None if point.yukawa else point.width}
    values = [f"{name} = {value:g} GeV" for name, value in given.items() if value]
    return f"{label} at " + ", ".join([*values, f"yukawa = {point.yukawa:g}"] if point.yukawa else values)


def checked_numbers(
    t_channel: tuple[str, str] | None, m: Any = None, splitting: Any = None, **given: Any
) -> dict[str, Any]:
    """The fields of a `Point` that follow from a caller's `KEYWORDS`; None leaves one at its default."""
    given = {name: value for name, value in given.items() if value is not None}
    if m is None:
        if splitting is None or "m_chi" not in given:
            raise ValueError("m is needed, or else both m_chi and splitting")
        m = positive_number("m_chi", given["m_chi"]) + non_negative_number("splitting", splitting)
        splitting = None
    m = positive_number("m", m)
    if splitting is not None and "m_chi" in given:
        raise ValueError("give either m_chi or splitting beside m, since the splitting is m - m_chi")
    if callable(given.get("hard_scale")):
        try:
            given["hard_scale"] = given["hard_scale"](m)
        except Exception as error:
            raise NoAnswerError(f"hard_scale({m:g} GeV) raised {error!r}") from error
    for name, value in given.items():
        if name in _POSITIVE:
            given[name] = positive_number(name, value)
        elif name in _NOT_NEGATIVE or not callable(value):
            given[name] = non_negative_number(name, value)
    if splitting is not None:
        given["m_chi"] = m - non_negative_number("splitting", splitting)
    needs_partner = [name for name in ("width", "yukawa", *list(_USERS_RATES)[1:]) if given.get(name)]
    if "m_chi" not in given and needs_partner:
        raise ValueError(f"{needs_partner[0]} needs a partner: give m_chi or splitting")
    if "yukawa" in given:
        _check_yukawa(t_channel, given)
    if t_channel:
        given.setdefault("g_chi", PARTNER_STATES[t_channel[0]])

    m_chi = given.get("m_chi", m)
    if m_chi <= 0:
        raise NoAnswerError(f"splitting = {m - m_chi:g} GeV must lie below m = {m:g} GeV")
    if m_chi > m:
        raise NoAnswerError(
            f"m_chi = {m_chi:g} GeV exceeds m = {m:g} GeV; the partner must be the lighter one"
        )
    if t_channel and "yukawa" in given:
        if m < LIGHTEST_MEDIATOR:
            raise NoAnswerError(
                f"yukawa needs m of at least {LIGHTEST_MEDIATOR:g} GeV, clear of the Z's pole; got {m:g}"
            )
        given["width"] = given["yukawa"] ** 2 * width(Mediator(*t_channel, m, m_chi))
    partner_annihilates = given.get("sigma_chi_chi") or given.get("yukawa", 0) > _WEAKEST_FREEZE_OUT
    usual_end = max(min(USUAL_END, (m_chi if partner_annihilates else m) / _LEAST_LAST_X), COLDEST_END)
    if not COLDEST_END <= (end := given.pop("final_temperature", usual_end)) <= m / 10:
        raise NoAnswerError(
            f"final_temperature must lie between {COLDEST_END:g} GeV and m/10 = {m / 10:g} GeV, got {end:g}"
        )
    for name in ("asymmetry", "kinetic_decoupling"):
        if given.get(name) and "m_chi" in given:
            raise ValueError(
                f"{name} is for a stable particle that is the dark matter; leave its partner out"
            )
    given["has_own_dof"] = "extra_dof" in given
    if given.get("extra_dof") == 0 and "dark_temperature_ratio" in given:
        raise ValueError("a hidden sector needs light states: its dof must be positive, or left out")
    cosmology = _cosmology(m, end, *(given.pop(name, 0.0) for name in ("extra_dof", *HISTORIES)))
    users_rates = tuple((term, given.pop(name)) for name, term in _USERS_RATES.items() if name in given)
    return given | {"m": m, "cosmology": cosmology, "users_rates": users_rates, "t_channel": t_channel}


def _cosmology(
    m: float, end: float, extra_dof: float, reheating: float, ratio: float, decoupling: float
) -> Cosmology:
    """A hidden sector still lacks its massive particles, which only all species together can give."""
    if reheating and ratio:
        raise ValueError("give either reheating or a hidden sector, since the field would heat both plasmas")
    if 0 < reheating < USUAL_END:
        raise NoAnswerError(
            f"reheating at {reheating:g} GeV comes after nucleosynthesis; it needs {USUAL_END:g}"
        )
    if decoupling > m / 10:
        raise NoAnswerError(f"kinetic_decoupling must lie below m/10 = {m / 10:g} GeV, got {decoupling:g}")
    if reheating:
        return ReheatingCosmology(end, extra_dof, decoupling, reheating=reheating)
    if ratio:
        return HiddenCosmology(end, extra_dof, decoupling, ratio=ratio)
    return Cosmology(end, extra_dof, decoupling)


def _check_yukawa(t_channel: tuple[str, str] | None, given: dict[str, Any]) -> None:
    if not t_channel:
        raise ValueError(
            "yukawa needs the name of a t-channel model, such as S3M_uR; `bsffast models` lists them"
        )
    if "width" in given:
        raise ValueError("give either yukawa or width, which follows from it")
    family = t_channel[0]
    if given.get("g_chi", PARTNER_STATES[family]) != PARTNER_STATES[family]:
        raise ValueError(f"with yukawa, g_chi is that of {family}, {PARTNER_STATES[family]}; leave it out")
