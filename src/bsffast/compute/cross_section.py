"""`computeXS`: the effective cross section from first principles."""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ..arguments import DEFAULT_N_MAX, N_MAX_LIMIT, choice, positive_number, whole_number
from ..arrays import Array, Integers
from ..diagnostics import Caveat, TruncationWarning, ValidityWarning, describe_point, warn
from ..lookup import settings
from ..models import LISTINGS, Model
from ..physics.annihilation import spin_sectors
from ..physics.effective import ionisation_equilibrium
from ..physics.spectrum import Spectrum
from ..physics.truncation import FEWEST_LEVELS, cascades, collapse_x, estimate_missing, lower_cutoffs
from ..validity import SAFE, Margins, Notices, Worst
from .all_levels import LADDER, TIGHTEST_TOLERANCE, LevelTail, sum_all_levels
from .cost import DEFAULT_TIME_LIMIT, announce, checked_time_limit, seconds_for
from .judgement import judge, judge_couplings
from .progress import UNSEEN, Progress, progress_bar
from .request import Points, Request, checked_levels, describer, resolve_model
from .sums import cross_sections

LIMITS = ("no-transitions", "ionisation-equilibrium")
_SAMPLED_CURVES = 30  # for the estimate of the time
_IGNORED_NOTICES = {name: Notices() for name in LISTINGS}


@dataclass(frozen=True)
class Summation:
    """Which levels are summed: those up to n_max, or with a tolerance all of them, computing up to n_max."""

    n_max: int = DEFAULT_N_MAX
    tolerance: float | None = None
    with_error: bool = False
    ceiling: bool = False
    time_limit: float = DEFAULT_TIME_LIMIT

    @classmethod
    def checked(
        cls, n_max: Any, tolerance: Any, time_limit: Any = DEFAULT_TIME_LIMIT, **more: bool
    ) -> "Summation":
        """From a caller's arguments."""
        if tolerance is not None:
            tolerance = positive_number("tolerance", tolerance)
            if not TIGHTEST_TOLERANCE <= tolerance <= 0.5:
                raise ValueError(
                    f"tolerance must lie between {TIGHTEST_TOLERANCE:g} and 0.5, got {tolerance:g}"
                )
            if n_max is not None:
                raise ValueError("give either n_max or tolerance, which chooses n_max for each point")
        if n_max is None:
            n_max = DEFAULT_N_MAX if tolerance is None else N_MAX_LIMIT
        summation = cls(
            whole_number("n_max", n_max, 1, N_MAX_LIMIT),
            tolerance,
            time_limit=checked_time_limit(time_limit),
            **more,
        )
        if summation.with_error and summation.n_max < FEWEST_LEVELS:
            raise ValueError(f"return_error needs n_max of at least {FEWEST_LEVELS}, got {summation.n_max}")
        return summation

    def seconds(self, model: Model, levels: Spectrum, x: Array) -> float:
        """Roughly how long one curve takes."""
        if self.ceiling:
            return 1e-8 * x.size * levels.count
        if self.tolerance is None:
            return seconds_for(model, levels.highest_n, x.size) * (2 if self.with_error else 1)
        # Points tend to stop a rung or two above the first that is trusted; the lower rungs add a half.
        rungs = LevelTail(levels).first_trusted_rung(x) + round(-math.log10(self.tolerance) / 1.5) - 1
        rungs, counts = np.unique(rungs.clip(0, len(LADDER) - 1), return_counts=True)
        tops = (min(LADDER[rung], levels.highest_n) for rung in rungs)
        return 1.5 * sum(seconds_for(model, top, count) for top, count in zip(tops, counts, strict=True))


class Summed(NamedTuple):
    """m² ⟨σv⟩ and its error along one curve, with the highest n that was needed."""

    value: Array
    error: Array
    n_max: int


def summed(
    request: Request, levels: Spectrum, x: Array, summation: Summation, progress: Progress = UNSEEN
) -> Summed:
    """One curve. Without a tolerance, the error is what higher levels would add, or 0 if not asked for."""

    def sums(levels: Spectrum, x: Array, cutoffs: tuple[int, ...] = (), progress: Progress = UNSEEN) -> Array:
        if summation.ceiling:
            spectra = [levels, *map(levels.lowest, cutoffs)]
            ceilings = [
                [ionisation_equilibrium(s, x, spin_sectors(part, s, request.conventions)) for s in spectra]
                for part in request.parts
            ]
            return request.mixed(np.array(ceilings), levels.mass)
        by_part = cross_sections(request.parts, levels, x, request.conventions, cutoffs, progress)
        return request.mixed(by_part.swapaxes(0, 1), levels.mass)

    if not levels.count:
        return Summed(np.zeros(x.size), np.zeros(x.size), 0)
    if summation.tolerance is None:
        cutoffs = (
            lower_cutoffs(summation.n_max)
            if summation.with_error and levels.highest_n == summation.n_max
            else ()
        )
        found = sums(levels, x, cutoffs, progress)
        with np.errstate(all="ignore"):
            error = estimate_missing(found, summation.n_max) if cutoffs else np.zeros(x.size)
        error[np.isinf(found[0])] = 0.0
        error[(found[0] == 0) & (x > collapse_x(request.parts[0], levels, summation.n_max))] = np.inf
        return Summed(found[0], error, summation.n_max)

    spent, expected = 0.0, summation.seconds(request.parts[0], levels, x)

    def affordable(n_max: int, count: int) -> bool:
        nonlocal spent
        seconds = seconds_for(request.parts[0], n_max, count)
        if n_max > summation.n_max or spent + seconds > summation.time_limit:
            return False
        if spent + seconds > 3 * expected:
            announce(seconds, math.inf, f"reaching the tolerance needs n_max = {n_max}, which")
        progress.advance((min(spent + seconds, expected) - min(spent, expected)) / expected)
        spent += seconds
        return True

    with np.errstate(invalid="ignore"):
        value, error, reached = sum_all_levels(
            LevelTail(levels),
            x,
            summation.tolerance,
            lambda levels, x: sums(levels, x)[0],
            affordable,
            cascades(request.parts[0]) and not summation.ceiling,
        )
    return Summed(value, np.where(np.isinf(value), 0.0, error), int(reached.max()))


def judged(
    request: Request, levels: Spectrum, x: Array, summation: Summation, result: Summed | None
) -> Margins:
    """The margins of one curve; a tolerance takes the place of the rule on the collapse."""
    if summation.ceiling:
        return judge_couplings(request, levels.force, levels.mass, x, float(levels.kappa[0]))
    if summation.tolerance is None:
        return judge(request, levels, x, summation.n_max, result.value if result else None)
    n_max = min(max(result.n_max, FEWEST_LEVELS), DEFAULT_N_MAX) if result else DEFAULT_N_MAX
    return judge(request, levels.lowest(n_max), x, n_max)._replace(truncated=SAFE)


def checked_curves(
    request: Request, points: Points, summation: Summation, what: str, repeats: float = 1
) -> list[Spectrum]:
    """Each curve's levels. Every point is checked, and the time announced, before the first is computed."""

    def levels_of(index: int) -> Spectrum:
        curve = points[index]
        return checked_levels(request, curve.force, curve.x, curve.mass, summation.n_max)

    sample = np.unique(
        np.linspace(0, len(points) - 1, min(len(points), _SAMPLED_CURVES)).astype(int)
    ).tolist()
    known = {index: levels_of(index) for index in sample}
    seconds = sum(summation.seconds(request.parts[0], known[i], points[i].x) for i in sample)
    announce(repeats * seconds * len(points) / max(len(sample), 1), summation.time_limit, what)
    return [known.get(index) or levels_of(index) for index in range(len(points))]


class Computed(NamedTuple):
    """⟨σv⟩ and its error in GeV⁻², and the `Caveat` bits, at the flattened points."""

    points: Points
    value: Array
    error: Array
    bits: Integers


def compute(request: Request, x: Any, m: Any, alpha: Any, summation: Summation, progress: bool) -> Computed:
    """What `computeXS` does, once its other arguments are checked."""
    points = Points(request, x, m, alpha)
    all_levels = checked_curves(request, points, summation, "computeXS")
    (value, error), bits, worst = np.empty((2, points.size)), np.zeros(points.size, np.int64), Worst()
    with progress_bar(progress) as bar:
        for curve, levels in zip(points, all_levels, strict=True):
            result = summed(request, levels, curve.x, summation, bar.part(curve.indices.size / points.size))
            with np.errstate(all="ignore"):
                value[curve.indices] = result.value[curve.back] / curve.mass / curve.mass
                error[curve.indices] = result.error[curve.back] / curve.mass / curve.mass
            margins = judged(request, levels, curve.x, summation, result)
            bits[curve.indices] = margins.bits(curve.x.size)[curve.back]
            worst.add(margins, describer(request, curve.x, curve.mass))
    computed = Computed(points, value, error, bits)
    _check_results(request, computed, summation)
    worst.voice_all(settings.muted())
    if request.ignores(alpha) and points.size:
        bits |= Caveat.ALPHA_IGNORED
        voice_ignored_coupling(request, points)
    return computed


def voice_ignored_coupling(request: Request, points: Points) -> None:
    """Said once per model, as by the look-up."""
    ignored = Worst()
    ignored.add(
        Margins(alpha_ignored=1.0), lambda _: describe_point(request.label, points.x[0], points.m[0], None)
    )
    _IGNORED_NOTICES[request.label].voice(ignored)


def _check_results(request: Request, computed: Computed, summation: Summation) -> None:
    """No overflow, underflow or missed tolerance passes in silence."""
    points, value, error, bits = computed

    def first(where: Any) -> str:
        return describe_point(request.label, points.x[where][0], points.m[where][0], None)

    overflowed = np.isinf(value)
    if np.isnan(value).any() or (overflowed.any() and not summation.ceiling):
        raise ValueError(f"{first(~np.isfinite(value))}: the result is beyond the range of a float")
    if summation.tolerance is not None and (missed := error > summation.tolerance * value).any():
        bits[missed] |= Caveat.TRUNCATED
        with np.errstate(divide="ignore"):
            relative = error[missed] / value[missed]
        at = np.flatnonzero(missed)[[relative.argmax()]]
        reached = (
            f"the error is about {relative.max():.2g}"
            if relative.max() < 1
            else "the value can be far too low"
        )
        warn(
            f"{first(at)}: the tolerance {summation.tolerance:g} is not reached "
            f"within n_max = {summation.n_max} and time_limit = {summation.time_limit:g} s; {reached}",
            TruncationWarning,
        )
    if overflowed.any():
        warn(f"{first(overflowed)}: the ceiling overflows and is returned as infinity", ValidityWarning)
    if np.any(value == 0):
        warn(f"{first(value == 0)}: the result underflows and is returned as 0", ValidityWarning)


def with_limit(request: Request, limit: str | None) -> tuple[Request, bool]:
    """The request under the argument `limit`, and whether that asks for the ceiling."""
    limit = None if limit is None else choice("limit", limit, LIMITS)
    return request.without_transitions() if limit == LIMITS[0] else request, limit == LIMITS[1]


def computeXS(
    model: str | Model,
    x: Any,
    m: Any,
    alpha: Any = None,
    *,
    n_max: int | None = None,
    tolerance: float | None = None,
    conventions: str = "paper",
    limit: str | None = None,
    return_error: bool = False,
    progress: bool = False,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
) -> Any:
    """Compute ⟨σv⟩_eff,BSF in GeV⁻² from the rates of all bound states with n ≤ n_max.

    Args:
        model: A name from `bsffast models --all`, or a `Model`.
        x: m/T. Many x at one mass share most of the work, so pass them as one array.
        m: The mass in GeV.
        alpha: None for the model's own coupling; a number, frozen at all scales; "cutoff" or "plateau";
            or a callable α(μ/GeV), which is followed at every scale. Numbers broadcast with x and m.
        n_max: The highest level in each channel: by default 100, and at most 1000.
        tolerance: In place of n_max: give the sum over all n, to this relative error.
        conventions: "paper", or "released" for those of the authors' tables.
        limit: "no-transitions" or "ionisation-equilibrium" in place of the full network.
        return_error: Also return an estimate, in GeV⁻², of what the levels above n_max would add, or with a
            tolerance of the error that is left. It is infinite where the sum has not begun to converge.
        progress: Show a progress bar on standard error once the work has taken two seconds.
        time_limit: Refuse a job that is expected to take more seconds than this; None for no limit.

    Returns:
        A float for scalar arguments and an array otherwise, or a pair of them with `return_error`.
        Each call warns of the worst point under each rule of validity; `caveats` marks every point.
    """
    request, ceiling = with_limit(resolve_model(model, conventions), limit)
    summation = Summation.checked(n_max, tolerance, time_limit, with_error=return_error, ceiling=ceiling)
    points, value, error, _ = compute(request, x, m, alpha, summation, progress)
    return (points.shaped(value), points.shaped(error)) if return_error else points.shaped(value)


def computed_caveats(
    model: str | Model, x: Any, m: Any, alpha: Any, n_max: int | None
) -> tuple[Integers, tuple[int, ...]]:
    """The bits that `computeXS` would warn of, and the shape of the points."""
    request, summation = resolve_model(model), Summation.checked(n_max, None)
    points = Points(request, x, m, alpha)
    bits = np.full(points.size, Caveat.ALPHA_IGNORED * request.ignores(alpha), np.int64)
    for curve in points:
        levels = checked_levels(request, curve.force, curve.x, curve.mass, summation.n_max)
        bits[curve.indices] |= judged(request, levels, curve.x, summation, None).bits(curve.x.size)[
            curve.back
        ]
    return bits, points.shape
