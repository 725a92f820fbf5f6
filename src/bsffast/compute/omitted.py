"""Says so where a name of `include` would change a cross section.

The paper's own models do that only where our best physics differs by over a factor 1.5.
"""

import contextlib
import functools
import math
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from ..basics.arrays import Array, spread_indices
from ..basics.interpolation import LogGrid
from ..lookup.serving import compared_stem, shipped_record
from ..lookup.superseded import KIND, LOG_FACTOR, best_ratio, finding
from ..physics.spectra import find_spectrum
from ..physics.truncation import collapse_x
from ..theory.constants import REFERENCE_ALPHA
from ..theory.inclusions import INCLUSIONS
from ..theory.models import CATALOGUE
from ..theory.theory import Summation, Theory
from ..validity.categories import ValidityWarning
from ..validity.collector import Collector
from ..validity.findings import (
    COVERED_BY_THE_BAND,
    FAILURES,
    SMALLEST_WARNING,
    Finding,
    change_in_words,
    how_to_include,
    place_of,
)
from .summation import curve_sum

_FEW_LEVELS, _FEW_TEMPERATURES = 4, 4  # which give the size
_COMPARED_LEVELS = (6, 12, 25)
_rounded = LogGrid(8).nearest
_TABULATED_MASS = 1e3  # GeV


def _said_singly(theory: Theory) -> dict[str, Theory]:
    """The omitted corrections to the decays. The others have the band, or a rule of their own."""
    return {
        each.name: fuller
        for each, fuller in theory.omitted.items()
        if (each.particle or each.annihilation) and each.name not in COVERED_BY_THE_BAND
    }


def add_omitted(
    collector: Collector, theory: Theory, m: float, x: Array, value: Callable[[Theory, float, Array], Array]
) -> None:
    """Compare the theory's `value`, at the mass m in GeV and some of the x, with what each name gives."""
    omitted = {name: fuller for name, fuller in _said_singly(theory).items() if collector.wants(name)}
    if theory.include == () or not omitted:
        return
    x = x[spread_indices(x.size, _FEW_TEMPERATURES)]
    own = value(theory, m, x)
    for name, fuller in omitted.items():
        try:
            changes = np.divide(value(fuller, m, x), own, out=np.ones(x.size), where=own > 0) - 1
        except FAILURES:
            changes = np.full(x.size, np.inf)
        if abs(change := float(changes[worst := np.abs(changes).argmax()])) >= SMALLEST_WARNING:
            cause = f"the model lacks its {name}, which change the value by {change_in_words(change)}"
            place = place_of(theory.name, x[worst], m)
            collector.add(Finding(name, 1.0, ValidityWarning, place, cause, how_to_include(name)))


def _with_few_levels(theory: Theory, m: float, x: Array, levels: int = _FEW_LEVELS) -> Array:
    n_max = min(theory.summation.n_max, levels)
    few = replace(theory, summation=Summation(n_max, ceiling=theory.summation.ceiling))
    with np.errstate(all="ignore"):
        return np.nan_to_num(curve_sum(few, find_spectrum(few.force, m, n_max), x).value, posinf=0.0)


@functools.lru_cache(maxsize=1024)
def _computed_best_ratio(theory: Theory, m: float, x: float) -> float:
    """With the fewest levels whose sum has not collapsed. Beyond their reach, it is taken where that ends."""
    best = theory.including(INCLUSIONS)
    for n_max in _COMPARED_LEVELS:
        levels = find_spectrum(best.force, m, n_max := min(n_max, theory.summation.n_max))
        if x < (reach := collapse_x(theory.particle, levels, n_max)):
            break
    at = np.array([min(x, reach)])
    ours, papers = (_with_few_levels(each, m, at, n_max)[0] for each in (best, theory))
    return math.log(ours / papers) if ours and papers else 0.0


def _log_best_ratios(theory: Theory, m: float, x: Array) -> Iterator[tuple[float, float]]:
    """Some of the x, each with ln of our best cross section over the paper's there."""
    if stem := compared_stem(theory, m):
        ratio = best_ratio(stem)
        alpha = float(theory.coupling(np.array(m)))
        at_reference = x if theory.coupling.runs else x * (alpha / REFERENCE_ALPHA) ** 2
        ratios = ratio.at(math.log(alpha if ratio.is_by_alpha else m), np.log(at_reference))
        yield x[worst := np.abs(ratios).argmax()], ratios[worst]
        return
    near = theory.at_alpha(_rounded(float(theory.coupling(np.array(m)))))  # which the points of a scan share
    if boson_mass := theory.particle.boson_mass:
        near = replace(near, particle=replace(near.particle, boson_mass=_rounded(boson_mass)))
    for at in x[spread_indices(x.size, _FEW_TEMPERATURES)].tolist():
        with contextlib.suppress(*FAILURES):
            yield at, _computed_best_ratio(near, _rounded(m), _rounded(at))


def _add_superseded(collector: Collector, theory: Theory, m: float, x: Array) -> None:
    is_papers = theory.include is None and theory.conventions.name == "paper" and not theory.summation.ceiling
    if not (is_papers and theory.omitted and collector.wants(KIND)):
        return
    for at, log_ratio in _log_best_ratios(theory, m, x):
        if abs(log_ratio) > LOG_FACTOR:
            return collector.add(finding(place_of(theory.name, at, m), log_ratio))


def add_omitted_capture(collector: Collector, theory: Theory, m: float, x: Array) -> None:
    """Note what `include` would do to ⟨σv⟩_eff,BSF. Single names are said only beyond the paper's models."""
    _add_superseded(collector, theory, m, x)
    if not _said_singly(theory) or not collector.wants(KIND):
        return
    if theory.boson_mass or not (
        theory.name in CATALOGUE or shipped_record(Theory(theory.particle, theory.coupling), _TABULATED_MASS)
    ):
        add_omitted(collector, theory, m, x, _with_few_levels)
