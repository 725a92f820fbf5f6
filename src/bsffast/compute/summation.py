"""One curve of ⟨σv⟩_eff,BSF against x, summed as its theory says."""

import math
from dataclasses import replace

import numpy as np

from ..basics.arguments import DEFAULT_N_MAX
from ..basics.arrays import Array
from ..physics.annihilation import spin_sectors
from ..physics.effective import ionisation_equilibrium
from ..physics.spectra import find_spectrum, with_coulomb_limit
from ..physics.spectrum import Spectrum
from ..physics.truncation import cascades, collapse_x, estimate_missing, lower_cutoffs
from ..theory.theory import Summation, Theory
from .all_levels import LADDER, CurveSum, LevelTail, sum_all_levels
from .cost import announce, numerical_seconds, seconds_for
from .progress import UNSEEN, Progress
from .sums import cross_sections


def curve_seconds(theory: Theory, levels: Spectrum, x: Array) -> float:
    """Roughly how long one curve takes."""
    particle, summation = theory.particle, theory.summation
    if summation.ceiling:
        return 1e-8 * x.size * levels.count
    if not levels.is_degenerate:
        counted = levels.lowest(DEFAULT_N_MAX) if summation.tolerance else levels
        return numerical_seconds(particle, counted.n, x.size, theory.static)
    if summation.tolerance is None:
        return seconds_for(particle, levels.highest_n, x.size)
    # Points tend to stop a rung or two above the first that is trusted; the lower rungs add a half.
    rungs = LevelTail(levels).first_trusted_rung(x) + round(-math.log10(summation.tolerance) / 1.5) - 1
    rungs, counts = np.unique(rungs.clip(0, len(LADDER) - 1), return_counts=True)
    tops = (min(LADDER[rung], levels.highest_n) for rung in rungs)
    return 1.5 * sum(seconds_for(particle, top, count) for top, count in zip(tops, counts, strict=True))


def sums_by_cutoff(
    theory: Theory, levels: Spectrum, x: Array, cutoffs: tuple[int, ...] = (), progress: Progress = UNSEEN
) -> Array:
    """m² ⟨σv⟩ as [cutoff, x]: of all these levels, and then of those up to each cutoff."""
    return np.sum(
        [
            weight * _of_one_spectrum(theory, each, x, cutoffs, progress.part(weight))
            for weight, each in with_coulomb_limit(levels)
        ],
        axis=0,
    )


def _of_one_spectrum(
    theory: Theory, levels: Spectrum, x: Array, cutoffs: tuple[int, ...], progress: Progress
) -> Array:
    if not levels.count:
        return np.zeros((1 + len(cutoffs), x.size))
    parts, conventions = theory.particle.parts, theory.conventions
    if theory.summation.ceiling:
        spectra = [levels, *map(levels.lowest, cutoffs)]
        by_part = np.array(
            [
                [ionisation_equilibrium(s, x, spin_sectors(part, s, conventions)) for s in spectra]
                for part in parts
            ]
        )
    else:
        by_part = cross_sections(parts, levels, x, conventions, cutoffs, progress, theory.summation)
        by_part = by_part.swapaxes(0, 1)
    return theory.particle.mixed(by_part, levels.mass)


def curve_sum(
    theory: Theory, levels: Spectrum, x: Array, with_error: bool = False, progress: Progress = UNSEEN
) -> CurveSum:
    """One curve. Without a tolerance, the error is what higher levels would add, or 0 if not asked for."""
    n_max, tolerance = theory.summation.n_max, theory.summation.tolerance
    if not levels.count:
        return CurveSum(np.zeros(x.size), np.zeros(x.size), np.zeros(x.size, int))
    if tolerance is not None and theory.static:
        return _by_doubling(theory, levels.mass, x, tolerance, progress)
    if tolerance is not None and levels.is_degenerate:  # exact Yukawa states are few, and all summed
        return _to_tolerance(theory, levels, x, tolerance, progress)
    cutoffs = lower_cutoffs(n_max) if with_error and levels.highest_n == n_max else ()
    found = sums_by_cutoff(theory, levels, x, cutoffs, progress)
    with np.errstate(all="ignore"):
        error = estimate_missing(found, n_max) if cutoffs else np.zeros(x.size)
    error[np.isinf(found[0])] = 0.0
    error[(found[0] == 0) & (x > collapse_x(theory.particle, levels, n_max))] = np.inf
    return CurveSum(found[0], error, np.full(x.size, n_max))


def _by_doubling(theory: Theory, mass: float, x: Array, tolerance: float, progress: Progress) -> CurveSum:
    """The static potential has no known tail. The estimate of what is missing is added, and is the error."""
    found = CurveSum(np.zeros(x.size), np.zeros(x.size), np.zeros(x.size, int))
    waiting, n_max = np.arange(x.size), DEFAULT_N_MAX // 4
    while waiting.size:
        n_max = min(n_max, theory.summation.n_max)
        levels = find_spectrum(theory.force, mass, n_max)
        if found.n_max.any() and curve_seconds(theory, levels, x[waiting]) > theory.summation.time_limit:
            break
        rung = replace(theory, summation=Summation(n_max, ceiling=theory.summation.ceiling))
        value, missing, _ = curve_sum(rung, levels, x[waiting], with_error=True)
        missing[x[waiting] > collapse_x(theory.particle, levels, n_max)] = np.inf
        found.value[waiting] = value + np.nan_to_num(missing, posinf=0.0)
        found.error[waiting], found.n_max[waiting] = missing, n_max
        waiting = waiting[(missing > tolerance * value) & (n_max < theory.summation.n_max)]
        n_max *= 2
    progress.advance()
    return found


def _to_tolerance(
    theory: Theory, levels: Spectrum, x: Array, tolerance: float, progress: Progress
) -> CurveSum:
    summation, expected = theory.summation, curve_seconds(theory, levels, x)
    spent, shown, rung_progress = 0.0, 0.0, UNSEEN

    def affordable(n_max: int, count: int) -> bool:
        nonlocal spent, shown, rung_progress
        seconds = seconds_for(theory.particle, n_max, count)
        if n_max > summation.n_max or spent + seconds > summation.time_limit:
            return False
        if spent + seconds > 3 * expected:
            announce(seconds, math.inf, f"reaching the tolerance needs n_max = {n_max}, which")
        # A rung beyond the expected ones makes the job longer, so the bar steps back.
        whole = max(expected, spent + seconds)
        progress.advance(spent / whole - shown)
        rung_progress = progress.part(seconds / whole)
        spent += seconds
        shown = spent / whole
        return True

    with np.errstate(invalid="ignore"):
        found = sum_all_levels(
            LevelTail(levels),
            x,
            tolerance,
            lambda levels, x: sums_by_cutoff(theory, levels, x, progress=rung_progress)[0],
            affordable,
            cascades(theory.particle) and not summation.ceiling,
        )
    progress.advance(1 - shown)
    return found._replace(error=np.where(np.isinf(found.value), 0.0, found.error))
