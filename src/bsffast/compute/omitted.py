"""Says so where a name of `include` would change a cross section. The paper's own look-ups stay quiet."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ..arrays import Array
from ..lookup.serving import shipped_record
from ..models import CATALOGUE
from ..physics.spectra import find_spectrum
from ..points import spread_indices
from ..theory.inclusions import OTHER_BOSONS, TRIPLET_DECAYS, how_to_include
from ..theory.theory import Summation, Theory
from ..validity.categories import ValidityWarning, describe_point
from ..validity.collector import Collector, Finding
from ..validity.doubts import FAILURES, SMALLEST_WARNING, change_in_words
from .summation import summed

# The band has the static potential, and unitarity has a rule of its own.
_SAID = (TRIPLET_DECAYS, OTHER_BOSONS)
_FEW_LEVELS, _FEW_TEMPERATURES = 4, 4  # which give the size
_TABULATED_MASS = 1e3  # GeV


def add_omitted(
    collector: Collector, theory: Theory, m: float, x: Array, value: Callable[[Theory, float, Array], Array]
) -> None:
    """Compare the theory's `value`, at the mass m in GeV and some of the x, with what each name gives."""
    omitted = {
        name: theory.omitted[name] for name in _SAID if name in theory.omitted and collector.wants(name)
    }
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
            text = f"the model lacks its {name}, which change the value by {change_in_words(change)}"
            text = f"{describe_point(theory.name, x[worst], m, None)}: {text}; {how_to_include(name)}"
            collector.add(Finding(name, 1.0, ValidityWarning, text))


def _with_few_levels(theory: Theory, m: float, x: Array) -> Array:
    n_max = min(theory.summation.n_max, _FEW_LEVELS)
    few = replace(theory, summation=Summation(n_max, ceiling=theory.summation.ceiling))
    with np.errstate(all="ignore"):
        return np.nan_to_num(summed(few, find_spectrum(few.force, m, n_max), x).value, posinf=0.0)


def add_omitted_capture(collector: Collector, theory: Theory, m: float, x: Array) -> None:
    """The same for ⟨σv⟩_eff,BSF, of a model beyond the paper."""
    if theory.omitted.keys().isdisjoint(_SAID):
        return
    if theory.boson_mass or not (
        theory.name in CATALOGUE or shipped_record(Theory(theory.particle, theory.coupling), _TABULATED_MASS)
    ):
        add_omitted(collector, theory, m, x, _with_few_levels)
