"""One point of the parameters of a relic density, checked. Only the builders read it."""

import functools
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from ..basics.arguments import positive_number
from ..basics.parameter import NoAnswerError
from ..boltzmann.cosmology import COLDEST_END, STANDARD, USUAL_END, Cosmology
from ..boltzmann.sector import TERMS, Term
from ..lookup.tables import Tables
from ..theory.inclusions import Included
from ..theory.models import PARTNER_STATES
from ..theory.theory import Theory
from ..validity.findings import Place
from .parameters import COSMOLOGIES, PARAMETERS
from .t_channel.decays import width
from .t_channel.mediator import Mediator
from .t_channel.rates import YukawaRates, yukawa_rates
from .users_rates import Rate

LIGHTEST_MEDIATOR = 50.0  # GeV
_WEAKEST_FREEZE_OUT = 1e-2  # the λ below which χ does not annihilate with itself
_LEAST_LAST_X = 1e5  # the m/T that an evolution passes by default
_USERS_RATES = {term.name: term for term in TERMS}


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
        """This point with all its species in that cosmology."""
        return self.with_members([replace(each, cosmology=cosmology) for each in self.members])

    @property
    def mediator(self) -> Mediator:
        """The t-channel model at these masses."""
        assert self.t_channel and self.m_chi
        return Mediator(*self.t_channel, self.m, self.m_chi)

    def rates_at_coupling(self, yukawa: float | None = None) -> YukawaRates:
        """The t-channel model's rates at this λ, or at the point's own."""
        options = (self.width or 0.0, self.sommerfeld, self.hard_scale, self.regulator, self.cosmology)
        return yukawa_rates(self.theory, self.mediator, yukawa or self.yukawa, *options)

    @property
    def name(self) -> str:
        """The name of the model."""
        if self.others:
            return "+".join(each.name for each in self.members)
        return "_".join(self.t_channel) if self.t_channel else self.theory.name

    @property
    def place(self) -> Place:
        """The point as messages name it."""
        return Place(
            self.name,
            " and ".join(numbers_of(each, each.theory.particle.boson_mass) for each in self.members),
        )


def numbers_of(point: Any, boson_mass: float = 0.0) -> str:
    """The numbers of a `Point` or a `History`, in a few words."""
    masses = {"m": point.m, "m_chi": point.m_chi, "width": None if point.yukawa else point.width}
    words = [
        f"{name} = {value:g} GeV" for name, value in (masses | {"boson_mass": boson_mass}).items() if value
    ]
    if point.yukawa:
        words.append(f"yukawa = {point.yukawa:g}")
    return ", ".join(words)


def checked_fields(t_channel: tuple[str, str] | None, parameters: dict[str, Any]) -> dict[str, Any]:
    """The fields of a `Point` that follow from a caller's parameters; None leaves one at its default."""
    given = {name: PARAMETERS[name].checked(value) for name, value in parameters.items() if value is not None}
    m = _settle_masses(given)
    if callable(hard_scale := given.get("hard_scale")):
        try:
            scale = hard_scale(m)
        except Exception as error:
            raise NoAnswerError(f"hard_scale({m:g} GeV) raised {error!r}") from error
        given["hard_scale"] = positive_number("hard_scale", scale)
    if "m_chi" in given:
        if of_stable := [name for name in ("asymmetry", "kinetic_decoupling") if given.get(name)]:
            raise ValueError(
                f"{of_stable[0]} is for a stable particle that is the dark matter; leave its partner out"
            )
    elif needy := [name for name in ("width", "yukawa", *list(_USERS_RATES)[1:]) if given.get(name)]:
        raise ValueError(f"{needy[0]} needs a partner: give m_chi or splitting")
    else:
        given.pop("width", None)  # of 0, which says no more than that it is stable
    if "yukawa" in given:
        given["width"] = _width_from_yukawa(t_channel, given)
    if t_channel:
        given.setdefault("g_chi", PARTNER_STATES[t_channel[0]])
    given["has_own_dof"] = "extra_dof" in given
    given["cosmology"] = _taken_cosmology(given)
    users_rates = tuple((term, given.pop(name)) for name, term in _USERS_RATES.items() if name in given)
    return given | {"users_rates": users_rates, "t_channel": t_channel}


def _settle_masses(given: dict[str, Any]) -> float:
    """Put m and m_chi in the place of any two of those and the splitting, and return m."""
    splitting = given.pop("splitting", None)
    if "m" not in given:
        if splitting is None or "m_chi" not in given:
            raise ValueError("m is needed, or else both m_chi and splitting")
        given["m"] = given["m_chi"] + splitting
    elif splitting is not None:
        if "m_chi" in given:
            raise ValueError("give either m_chi or splitting beside m, since the splitting is m - m_chi")
        given["m_chi"] = given["m"] - splitting
    m, m_chi = given["m"], given.get("m_chi", given["m"])
    if m_chi <= 0:
        raise NoAnswerError(f"splitting = {splitting:g} GeV must lie below m = {m:g} GeV")
    if m_chi > m:
        raise NoAnswerError(
            f"m_chi = {m_chi:g} GeV exceeds m = {m:g} GeV; the partner must be the lighter one"
        )
    return m


def _taken_cosmology(given: dict[str, Any]) -> Cosmology:
    """Take its parameters out of those given. A hidden sector still lacks the particles of all species."""
    chosen = {kind: each.name for kind in COSMOLOGIES for each in kind.parameters if each.name in given}
    if len(chosen) > 1:
        raise ValueError(f"give either {' or '.join(chosen.values())}, since each has a cosmology of its own")
    partner_annihilates = given.get("sigma_chi_chi") or given.get("yukawa", 0) > _WEAKEST_FREEZE_OUT
    last_to_freeze_out = given["m_chi"] if partner_annihilates else given["m"]
    given.setdefault(
        "final_temperature", max(min(USUAL_END, last_to_freeze_out / _LEAST_LAST_X), COLDEST_END)
    )
    kind = next(iter(chosen), Cosmology)
    cosmology = kind(**{name: given.pop(name) for name in kind.__dataclass_fields__ if name in given})
    cosmology.check(given["m"])
    return cosmology


def _width_from_yukawa(t_channel: tuple[str, str] | None, given: dict[str, Any]) -> float:
    """In GeV, if the other parameters go with that coupling."""
    if not t_channel:
        raise ValueError(
            "yukawa needs the name of a t-channel model, such as S3M_uR; `bsffast models` lists them"
        )
    if "width" in given:
        raise ValueError("give either yukawa or width, which follows from it")
    family, m = t_channel[0], given["m"]
    if given.get("g_chi", PARTNER_STATES[family]) != PARTNER_STATES[family]:
        raise ValueError(f"with yukawa, g_chi is that of {family}, {PARTNER_STATES[family]}; leave it out")
    if m < LIGHTEST_MEDIATOR:
        raise NoAnswerError(
            f"yukawa needs m of at least {LIGHTEST_MEDIATOR:g} GeV, clear of the Z's pole; got {m:g}"
        )
    return given["yukawa"] ** 2 * width(Mediator(*t_channel, m, given["m_chi"]))
