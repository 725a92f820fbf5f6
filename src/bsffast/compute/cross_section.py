"""`computeXS`: the effective cross section from first principles."""

from __future__ import annotations  # so that `help` shows the types by their names

from dataclasses import replace
from typing import Literal, NamedTuple, Unpack, overload

import numpy as np
from numpy.typing import ArrayLike

from ..basics.arguments import DEFAULT_TIME_LIMIT, choice
from ..basics.arrays import Array, Integers, Mask, spread_indices
from ..basics.signatures import Couplings, OneCoupling, SummationKeywords, underflowing_quietly
from ..lookup import settings
from ..physics.spectrum import Spectrum
from ..physics.truncation import FEWEST_LEVELS
from ..theory.inclusions import Include
from ..theory.models import Model
from ..theory.request import theory_of
from ..theory.theory import Summation, Theory
from ..validity.categories import Caveat, TruncationWarning, ValidityWarning
from ..validity.collector import Collector
from ..validity.findings import Finding, Place
from .cost import announce
from .curves import Curves, checked_levels
from .judgement import add_likely_mistakes, judge
from .omitted import add_omitted_capture
from .progress import progress_bar
from .summation import curve_seconds, curve_sum

LIMITS = ("no-transitions", "ionisation-equilibrium")
_SAMPLED_CURVES = 30  # for the estimate of the time


class CrossSections(NamedTuple):
    """⟨σv⟩ and its error in GeV⁻², and the `Caveat` bits, at each point of a call."""

    value: Array
    error: Array
    bits: Integers


def checked_spectra(curves: Curves, what: str, repeats: float = 1) -> list[Spectrum]:
    """Each curve's levels. Every point is checked, and the time announced, before the first is computed."""

    def levels_of(index: int) -> Spectrum:
        return checked_levels(*curves[index][:3])

    known = {index: levels_of(index) for index in spread_indices(len(curves), _SAMPLED_CURVES)}
    seconds = sum(curve_seconds(curves[i].theory, levels, curves[i].x) for i, levels in known.items())
    announce(repeats * seconds * len(curves) / max(len(known), 1), curves.theory.summation.time_limit, what)
    return [known.get(index) or levels_of(index) for index in range(len(curves))]


def compute(curves: Curves, with_error: bool = False, progress: bool = False) -> CrossSections:
    """What `computeXS` does, once its arguments are resolved."""
    summation, size = curves.theory.summation, curves.points.size
    if with_error and summation.n_max < FEWEST_LEVELS:
        raise ValueError(
            f"estimating what the levels above n_max add needs n_max of at least {FEWEST_LEVELS}, "
            f"got {summation.n_max}"
        )
    found = CrossSections(np.empty(size), np.empty(size), np.zeros(size, np.int64))
    collector = Collector.for_call(curves.theory.name, curves.points.shape)
    with progress_bar(progress) as bar:
        spectra = checked_spectra(curves, "computeXS", 2 if with_error and not summation.tolerance else 1)
        for curve, levels in zip(curves, spectra, strict=True):
            result = curve_sum(curve.theory, levels, curve.x, with_error, bar.part(curve.indices.size / size))
            with np.errstate(all="ignore"):
                found.value[curve.indices] = result.value[curve.back] / curve.mass / curve.mass
                found.error[curve.indices] = result.error[curve.back] / curve.mass / curve.mass
            margins = judge(curve.theory, levels, curve.x, result)
            found.bits[curve.indices] = margins.bits(curve.x.size)[curve.back]
            collector.add_margins(margins, curve.place, settings.muted())
            add_likely_mistakes(collector, curve.theory, curve.mass)
            add_omitted_capture(collector, curve.theory, curve.mass, curve.x)
    _check_results(curves, found, collector)
    collector.warn()
    return found


def _check_results(curves: Curves, found: CrossSections, collector: Collector) -> None:
    """No overflow, underflow or missed tolerance passes in silence."""
    summation, (value, error, bits) = curves.theory.summation, found

    def first(where: Mask) -> Place:
        return curves.place(int(where.argmax()))

    overflowed = np.isinf(value)
    if np.isnan(value).any() or (overflowed.any() and not summation.ceiling):
        raise ValueError(f"{first(~np.isfinite(value))}: the result is beyond the range of a float")
    if summation.tolerance is not None and (missed := error > summation.tolerance * value).any():
        bits[missed] |= Caveat.TRUNCATED
        with np.errstate(divide="ignore"):
            relative = error[missed] / value[missed]
        at = np.flatnonzero(missed)[relative.argmax()]
        reached = (
            f"the error is about {relative.max():.2g}"
            if relative.max() < 1
            else "the value can be far too low"
        )
        cause = (
            f"the tolerance {summation.tolerance:g} is not reached within n_max = {summation.n_max} "
            f"and time_limit = {summation.time_limit:g} s; {reached}"
        )
        worst = relative.max()
        collector.add(
            Finding("tolerance", worst, TruncationWarning, curves.place(at), cause, repeat_above=10 * worst)
        )
    if overflowed.any():
        cause = "the ceiling overflows and is returned as infinity"
        collector.add(Finding("overflow", 1.0, ValidityWarning, first(overflowed), cause))
    # A massive boson may bind nothing, or close every emission.
    is_massless = curves.points["boson_mass"] + curves.theory.coupling.boson_mass == 0
    if (underflowed := (value == 0) & is_massless).any():
        cause = "the result underflows and is returned as 0"
        collector.add(Finding("underflow", 1.0, ValidityWarning, first(underflowed), cause))


def with_limit(theory: Theory, limit: str | None) -> Theory:
    """The theory under the argument `limit`."""
    if limit is None:
        return theory
    if choice("limit", limit, LIMITS) == LIMITS[0]:
        return replace(theory, particle=replace(theory.particle, transitions=False))
    return replace(theory, summation=replace(theory.summation, ceiling=True))


class _Keywords(SummationKeywords, total=False):
    conventions: str
    limit: str | None


@overload
def computeXS(
    model: str | Model,
    x: float,
    m: float,
    alpha: OneCoupling = None,
    *,
    boson_mass: float | None = None,
    return_error: Literal[False] = False,
    **options: Unpack[_Keywords],
) -> float: ...
@overload
def computeXS(
    model: str | Model,
    x: ArrayLike,
    m: ArrayLike,
    alpha: Couplings = None,
    *,
    boson_mass: ArrayLike | None = None,
    return_error: Literal[False] = False,
    **options: Unpack[_Keywords],
) -> Array: ...
@overload
def computeXS(
    model: str | Model,
    x: float,
    m: float,
    alpha: OneCoupling = None,
    *,
    boson_mass: float | None = None,
    return_error: Literal[True],
    **options: Unpack[_Keywords],
) -> tuple[float, float]: ...
@overload
def computeXS(
    model: str | Model,
    x: ArrayLike,
    m: ArrayLike,
    alpha: Couplings = None,
    *,
    boson_mass: ArrayLike | None = None,
    return_error: Literal[True],
    **options: Unpack[_Keywords],
) -> tuple[Array, Array]: ...
@underflowing_quietly
def computeXS(
    model: str | Model,
    x: ArrayLike,
    m: ArrayLike,
    alpha: Couplings = None,
    *,
    boson_mass: ArrayLike | None = None,
    include: Include = None,
    n_max: int | None = None,
    tolerance: float | None = None,
    conventions: str = "paper",
    limit: str | None = None,
    return_error: bool = False,
    progress: bool = True,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
) -> float | Array | tuple[float, float] | tuple[Array, Array]:
    """Compute ⟨σv⟩_eff,BSF in GeV⁻² from the rates of all bound states with n ≤ n_max.

    Args:
        model: A name from `bsffast models --all`, or a `Model`.
        x: m/T. Many x at one mass share most of the work, so pass them as one array.
        m: The mass in GeV.
        alpha: None for the model's own coupling; a number, frozen at all scales; "cutoff" or "plateau"
            for SM QCD, with α_s zero or constant below 1 GeV; "weak" for the SM's SU(2); or a callable
            α(μ/GeV), which is followed at every scale. (`fastXS` takes a callable at one scale only.)
            Numbers broadcast with x and m.
        boson_mass: In GeV, in place of the model's own. It broadcasts too.
        include: Physics that the paper leaves out: "all" for the best that we know, a name such as
            "triplet_decays", or a list. The default is the paper's, with a `SupersededWarning` where the
            best differs by over a factor 1.5. "none" gives the paper's without that.
        n_max: The highest level in each channel: by default 100, and at most 1000.
        tolerance: In place of n_max: give the sum over all n, to this relative error.
        conventions: "paper", or "released" for those of the authors' tables.
        limit: "no-transitions" gives the lowest value that transitions allow, and "ionisation-equilibrium"
            the highest that any capture and transitions allow.
        return_error: Also return an estimate, in GeV⁻², of what the levels above n_max would add, or with a
            tolerance of the error that is left. It is infinite where the sum has not begun to converge.
            (That of `relic.density` is another thing: the relative size of its largest doubt.)
        progress: Show a progress bar on standard error once the work has taken two seconds.
        time_limit: Refuse a job that is expected to take more seconds than this; None for no limit.

    Returns:
        A float for scalar arguments and an array otherwise, or a pair of them with `return_error`.
        A call warns of its worst point under each rule of validity; `caveats` marks every point.
    """
    theory = theory_of(
        model, alpha, Summation.checked(n_max, tolerance, time_limit), conventions, boson_mass, include
    )
    curves = Curves(with_limit(theory, limit), x, m, alpha, boson_mass)
    (value, error, _), shaped = compute(curves, return_error, progress), curves.points.shaped
    return (shaped(value), shaped(error)) if return_error else shaped(value)


def computed_caveats(curves: Curves, progress: bool) -> Integers:
    """The bits that `computeXS` would warn of."""
    bits = np.zeros(curves.points.size, np.int64)
    with progress_bar(progress) as bar:
        for theory, mass, x, indices, back in curves:
            levels, tolerance = checked_levels(theory, mass, x), theory.summation.tolerance
            sums = curve_sum(theory, levels, x) if tolerance else None  # only they tell whether it is missed
            found = judge(theory, levels, x, sums).bits(x.size)
            if sums and tolerance:
                found[sums.error > tolerance * sums.value] |= Caveat.TRUNCATED
            bits[indices] = found[back]
            bar.advance(indices.size / bits.size)
    return bits
