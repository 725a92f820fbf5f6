"""`vacuumXS`: the rate today, in a halo or at recombination."""

from __future__ import annotations  # so that `help` shows the types by their names

from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, overload

import numpy as np
from numpy.typing import ArrayLike

from ..basics.arguments import DEFAULT_TIME_LIMIT, N_MAX_LIMIT, choice, positive_array, true_or_false
from ..basics.arrays import Array, Integers, Mask
from ..basics.signatures import Couplings, OneCoupling, underflowing_quietly
from ..basics.units import CM3_PER_SECOND
from ..physics.annihilation import tree_level
from ..physics.spectrum import Spectrum
from ..physics.vacuum import captured, kramers_tail, sommerfeld
from ..theory.inclusions import Include, best_unless_given
from ..theory.models import Model
from ..theory.request import theory_of
from ..theory.theory import Summation, Theory
from ..theory.unitarity import UNITARITY
from ..validity.categories import (
    STRONGEST_BINDING,
    BosonMassWarning,
    NonPerturbativeWarning,
    TruncationWarning,
    UnitarityWarning,
)
from ..validity.collector import Collector
from ..validity.findings import NO_ADVICE, SMALLEST_WARNING, Advice, Finding, Place, how_to_include
from .curves import Curves, checked_levels
from .judgement import add_likely_mistakes
from .omitted import add_omitted
from .pace import Pace
from .progress import progress_bar

if TYPE_CHECKING:
    import pandas as pd

_UNITS = {"GeV^-2": 1.0, "cm3/s": CM3_PER_SECOND}
_SLOWEST, _FASTEST = 1e-12, 1.0
_MORE_LEVELS, _NEGLIGIBLE = (300, N_MAX_LIMIT), 0.01  # the steps of n_max, while over this share is missing
_ANY_FACTOR = 1e3
_MOST_VALUES = 4e6  # of states times velocities, at a time


class _Rates(NamedTuple):
    """σv in GeV⁻² at each velocity. `by_state` is [level, ℓ, i], and `tail` is the capture above those."""

    levels: Spectrum
    annihilation: Array
    by_state: Array
    tail: Array
    beyond_unitarity: Array

    @property
    def total(self) -> Array:
        return self.annihilation + self.by_state.sum(axis=(0, 1)) + self.tail


def _slowest_coulomb(levels: Spectrum) -> float:
    """Where Coulomb states stand in for a light boson's, capture stops growing at v = M/m."""
    return levels.force.boson_mass / levels.mass * levels.is_degenerate


def _has_tail(theory: Theory) -> bool:
    return theory.particle.multiplet.is_abelian and not theory.coupling.runs


def _rates(theory: Theory, m: float, v: Array, maxwell: bool, with_tail: bool) -> _Rates:
    by_channel, levels = tree_level(theory, m, None), checked_levels(theory, m, np.ones(1))
    annihilation = list(by_channel.values()) @ sommerfeld(theory.force, m, list(by_channel), v, maxwell)
    if not levels.count:
        return _Rates(levels, annihilation, np.zeros((0, 0, v.size)), 0 * v, 0 * v)
    speeds = np.maximum(v, _slowest_coulomb(levels))
    by_state, beyond = captured(theory.particle, levels, speeds, maxwell)
    tail = 0 * v
    if with_tail and levels.is_degenerate:  # exact Yukawa states are all there
        alpha, boson = float(levels.kappa[0]), theory.boson_mass / m
        tail = kramers_tail(alpha, levels.highest_n, speeds, maxwell, boson)
    return _Rates(levels, annihilation, by_state / m / m, tail / m / m, beyond)


def _with_few_levels(theory: Theory, m: float, x: Array) -> Array:
    return _rates(replace(theory, summation=Summation(4)), m, np.sqrt(6 / x), False, False).total


def _missing_share(theory: Theory, rates: _Rates, v: Array) -> Array:
    """What the levels above n_max would add, over the total.

    A tail that falls as 1/n² has a third of the upper half. None falls before the pair is faster than the
    level, and a repelled pair reaches no level that is bound by much more than its energy.
    """
    levels = rates.levels
    if levels.highest_n < theory.summation.n_max:
        return 0 * v
    top = levels.n == levels.highest_n
    is_reached = levels.binding_energy[top].max() > theory.boson_mass / levels.mass
    upper_half = rates.by_state[levels.n > levels.highest_n / 2].sum(axis=(0, 1))
    share = upper_half / 3 / np.maximum(rates.total, 1e-300)
    return np.where(is_reached & (v < levels.kappa[top].max()), _ANY_FACTOR, share)


def _rates_with_enough_levels(
    collector: Collector, theory: Theory, m: float, v: Array, maxwell: bool, chooses_levels: bool
) -> Iterator[tuple[Integers, Mask, _Rates]]:
    """The rates of some speeds at a time, with their places and whether each is final.

    One that needs more levels comes again.
    """
    sums_all = chooses_levels and _has_tail(theory)
    may_rise = chooses_levels and theory.include and not theory.static
    waiting = np.arange(v.size)
    for n_max in (theory.summation.n_max, *_MORE_LEVELS):
        theory = replace(theory, summation=replace(theory.summation, n_max=n_max))
        at_once = max(int(_MOST_VALUES / n_max**2 / len(theory.particle.multiplet.bound)), 1)
        batches, waiting = np.split(waiting, range(at_once, waiting.size, at_once)), waiting[:0]
        for places in filter(len, batches):
            rates = _rates(theory, m, v[places], maxwell, sums_all)
            missing = 0 * v[places] if sums_all else _missing_share(theory, rates, v[places])
            again = (missing > _NEGLIGIBLE) & bool(may_rise and n_max < N_MAX_LIMIT)
            _judge(collector, theory, rates, v[places], missing, ~again)
            waiting = np.append(waiting, places[again])
            yield places, ~again, rates


def _judge(
    collector: Collector, theory: Theory, rates: _Rates, v: Array, missing: Array, is_final: Mask
) -> None:
    levels, m = rates.levels, rates.levels.mass
    share = 1 - rates.annihilation / np.maximum(rates.total, 1e-300)

    def say(kind: str, sizes: Array, category: type[Warning], cause: str, advice: Advice = NO_ADVICE) -> None:
        if (size := float((sizes := sizes * is_final).max())) > SMALLEST_WARNING:
            place = Place(theory.name, f"v = {v[sizes.argmax()]:.3g}, m = {m:g} GeV")
            collector.add(Finding(kind, size, category, place, cause.format(size), advice))

    text = "higher levels are left out, and add about {:.0%}"
    if missing.max() == _ANY_FACTOR:
        text = "the pair is slower than the highest level, so higher ones may add any factor"
    advice = Advice("raise n_max") if theory.summation.n_max < N_MAX_LIMIT else NO_ADVICE
    say("truncated", missing, TruncationWarning, text, advice)
    text = "capture nears or passes the unitarity bound, which takes up to {:.0%} off"
    say("unitarity", rates.beyond_unitarity * share, UnitarityWarning, text, how_to_include(UNITARITY.name))
    text = (
        "so slow a pair feels the range of the force; its capture, {:.0%} of the value, is only an estimate"
    )
    say("slow_pair", (v < 3 * _slowest_coulomb(levels)) * share, BosonMassWarning, text)
    is_confined = np.maximum(m * v / 2, theory.boson_mass) < 3 * theory.coupling.ir_scale
    is_strong = bool(levels.count and levels.kappa[0] > STRONGEST_BINDING)
    text = "the force is not perturbative for this pair; take the value as an estimate"
    say("strong", (is_confined | is_strong).astype(float), NonPerturbativeWarning, text)


def _parts(rates: _Rates, v: float, unit: float) -> pd.DataFrame:
    import pandas as pd

    levels, m, by_state = rates.levels, rates.levels.mass, rates.by_state[:, :, 0]
    if levels.is_degenerate:  # one line for all ℓ
        by_state = by_state.sum(axis=1, keepdims=True)
    level, ell = np.nonzero(by_state)
    names = [levels.force.multiplet.channels[each].name for each in levels.channel[level]]
    states = [
        f"n = {n}" if levels.is_degenerate else f"n = {n}, l = {own}"
        for n, own in zip(levels.n[level], ell, strict=True)
    ]
    energies = m * (v * v / 4 + levels.binding_of(level, ell))
    rows = [("annihilation", 0, "", m * (1 + v * v / 8), rates.annihilation[0])]
    rows += zip(
        (f"capture into {state}" for state in states),
        levels.n[level],
        names,
        energies,
        by_state[level, ell],
        strict=True,
    )
    if rates.tail[0]:
        rows.append(
            (
                f"capture above n = {levels.highest_n}",
                levels.highest_n + 1,
                names[0],
                m * v * v / 4,
                rates.tail[0],
            )
        )
    table = pd.DataFrame(rows, columns=["process", "n", "channel", "energy", "sigma_v"])
    return table.assign(sigma_v=unit * table["sigma_v"])


@overload
def vacuumXS(
    model: str | Model, v: float, m: float, alpha: OneCoupling = None, *, parts: Literal[True], **options: Any
) -> pd.DataFrame: ...
@overload
def vacuumXS(
    model: str | Model, v: ArrayLike, m: ArrayLike, alpha: Couplings = None, **options: Any
) -> Any: ...
@underflowing_quietly  # type: ignore[misc]
def vacuumXS(
    model: str | Model,
    v: ArrayLike,
    m: ArrayLike,
    alpha: Couplings = None,
    *,
    boson_mass: ArrayLike | None = None,
    include: Include = None,
    n_max: int | None = None,
    maxwell: bool = False,
    parts: bool = False,
    unit: str = "GeV^-2",
    progress: bool = True,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
) -> float | Array | pd.DataFrame:
    """σv with no plasma: annihilation with its Sommerfeld factors, plus all capture.

    Nothing is ionised, so every captured pair of any spin decays in the end. Pairs are counted as in
    `annihilationXS`.

    Args:
        model, m, alpha, boson_mass, progress, time_limit: As for `computeXS`. A weak multiplet is refused.
        include: By default "all", our best physics. "none" gives the paper's.
        v: The relative velocity over c, from 1e-12 to 1. The numbers may be arrays, which broadcast.
        n_max: The highest level. By default 100. A frozen U(1) gets the rest by Kramers' law, and another
            dark force up to 1000 where a slow pair needs them, unless include="none".
        maxwell: Average over a Maxwell distribution, whose root mean square relative velocity is v. That is
            √6 times a halo's velocity dispersion along one axis.
        parts: For one point, give a DataFrame with a row for the annihilation and for each line. It has the
            `process`, the level's `n` and `channel`, the boson's `energy` in GeV, and `sigma_v`.
        unit: "GeV^-2" or "cm3/s".
    """
    summation = Summation.checked(n_max, None, time_limit)
    theory = theory_of(model, alpha, summation, boson_mass=boson_mass, include=best_unless_given(include))
    if theory.weak_bosons:
        raise ValueError(
            f"{theory.name} is a weak multiplet, of which only the neutral member is left today; "
            "that needs the splittings between the members, which we lack"
        )
    maxwell, scale = true_or_false("maxwell", maxwell), _UNITS[choice("unit", unit, _UNITS)]
    if (v := positive_array("v", v)).size and not _SLOWEST <= v.min() <= v.max() <= _FASTEST:
        raise ValueError(f"v is the velocity over c, and must lie between {_SLOWEST:g} and {_FASTEST:g}")
    curves = Curves(theory.varied(in_vacuum=True), v, m, alpha, boson_mass)
    if true_or_false("parts", parts) and curves.points.size != 1:
        raise ValueError("parts takes one point")
    result, collector = np.empty(curves.points.size), Collector.for_call(theory.name, curves.points.shape)
    with progress_bar(progress) as bar:
        pace = Pace("vacuumXS", curves.points.size, summation.time_limit)
        for theory, mass, speeds, indices, back in curves:
            totals = np.empty(speeds.size)
            for places, is_final, rates in _rates_with_enough_levels(
                collector, theory, mass, speeds, maxwell, n_max is None
            ):
                totals[places] = rates.total
                if done := int(is_final.sum()):
                    bar.advance(done / curves.points.size)
                    pace.advance(done)
            result[indices] = totals[back]
            add_likely_mistakes(collector, theory, mass, decays_only=False)
            add_omitted(collector, theory, mass, 6 / speeds**2, _with_few_levels)
    if not np.isfinite(result).all():
        raise ValueError(f"{theory.name}: the result is beyond the range of a float")
    collector.warn()
    return _parts(rates, float(speeds[0]), scale) if parts else curves.points.shaped(scale * result)
