"""The depletion of each partial wave by the capture that lasts."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import ROOT, assert_close, heard, ignoring_validity

import bsffast
from bsffast import Caveat, Model, computeXS, load_tables
from bsffast.compute.summation import curve_sum
from bsffast.physics.capture import capture_cross_sections
from bsffast.physics.spectra import find_spectrum
from bsffast.theory.force import Variation
from bsffast.theory.request import theory_of

pytestmark = ignoring_validity
STRONG = Model(colours=3, charge=1.0, coupling=0.3)


@pytest.mark.parametrize("gentle", [False, True])
@pytest.mark.parametrize("x", [30, 1e3, 1e5])
def test_it_is_the_thermal_average_of_what_each_wave_gives(x, gentle):
    """The equation as it stands, on a fine grid, with R from the network without depletion."""
    n_max, v = 12, np.geomspace(1e-3, 14, 3000) / math.sqrt(x)
    levels = find_spectrum(theory_of(STRONG).force, 1.0, n_max)
    from_above, from_below = capture_cross_sections(levels, v, n_max)
    lasting = np.zeros((n_max + 1, v.size))
    for state in bsffast.bound_states(STRONG, x, 1.0, n_max=n_max, include="none").itertuples():
        weight = state.R / -np.expm1(-x * (v * v / 4 + state.binding_energy))
        lasting[state.l + 1] += weight * from_above[state.n - 1, state.l]
        lasting[max(state.l - 1, 0)] += weight * from_below[state.n - 1, state.l]
    bound = 8 / 9 * 4 * math.pi * (2 * np.arange(n_max + 1)[:, None] + 1) / v
    given = lasting / (1 + lasting / bound) if gentle else -bound * np.expm1(-lasting / bound)
    maxwell = x**1.5 / (2 * math.sqrt(math.pi)) * v * v * np.exp(-x * v * v / 4)

    theory = replace(theory_of(STRONG, include="unitarity"), variation=Variation(gentle_depletion=gentle))
    ours = curve_sum(theory, find_spectrum(theory.force, 1.0, n_max), np.array([x], float)).value
    assert_close(ours, np.trapezoid(maxwell * given.sum(axis=0), v), 1e-3)


def test_levels_that_are_ionised_at_once_deplete_nothing():
    """A calculation of transport leaves 0.993 and 0.938 of a stop's cross section."""
    point = {"model": "QCD-SU", "x": [3e3, 1e4], "m": 5389, "alpha": "plateau", "n_max": 40}
    depleted = computeXS(**point, include=["static_potential", "unitarity"])
    assert_close(depleted / computeXS(**point, include="static_potential"), [0.993, 0.938], 0.015)


def test_a_wave_gives_no_more_than_its_bound():
    """Only the octet's p wave reaches s states, and ⟨1/v⟩ = √(x/π)."""
    point, bound = ("dQCD-S", 1e5, 1.0, 0.7), 8 / 9 * 12 * math.sqrt(math.pi * 1e5)
    whole, depleted = (computeXS(*point, n_max=1000, include=each) for each in ("none", "unitarity"))
    assert whole > 2 * bound > bound > depleted > 0.8 * bound


def test_a_narrow_resonance_is_damped_once():
    """Its own width has damped it already. Nothing may raise it."""
    point = "quintuplet", np.geomspace(1e4, 1e10, 7), 14265
    left = computeXS(*point, include="unitarity") / computeXS(*point, include="none")
    assert (left <= 1).all() and (left > 0.95).all()


@pytest.mark.parametrize("point", [(STRONG, 1e4, 1.0), ("gluino", 2e3, 1e3), ("QCD-F", 1e4, 3e3, "plateau")])
def test_the_states_add_up_to_the_depleted_sum(point):
    states = bsffast.bound_states(*point, n_max=10, include="all")
    assert_close(states["contribution"].sum(), computeXS(*point, n_max=10, include="all"), 1e-6)


def test_a_point_does_not_depend_on_the_others_of_its_call():
    together = computeXS(STRONG, [3, 1e4, 1e7], 1.0, n_max=20, include="unitarity")
    assert_close(together[1], computeXS(STRONG, 1e4, 1.0, n_max=20, include="unitarity"), 1e-8)


@settings(max_examples=20)
@given(
    model=st.sampled_from(["QCD-SU", "QCD-F", "gluino", "scalar-sextet"]),
    scheme=st.sampled_from(["cutoff", "plateau"]),
    log_m=st.floats(1.5, 8),
    log_x=st.floats(0, 4),
)
def test_it_lowers_a_result_that_is_positive_and_grows_with_the_levels(model, scheme, log_m, log_x):
    point, depleted = (model, 10**log_x, 10**log_m, scheme), ["static_potential", "unitarity"]
    fewer, more = (computeXS(*point, n_max=n_max, include=depleted) for n_max in (4, 8))
    assert 0 < fewer < more * (1 + 1e-4)
    assert more <= computeXS(*point, n_max=8, include="static_potential") * (1 + 1e-6) < math.inf


def test_a_table_of_release_1_2_serves_its_values_and_says_that_it_is_outdated():
    folder = ROOT / "tests/stored/format1-static"
    (said,) = heard(load_tables, folder)
    assert said.category is bsffast.OutdatedTableWarning and "make it again" in str(said.message)
    tables = load_tables(folder)
    assert_close(tables.fastXS("old-stop", 2000, 3000), 1.1808516844984146e-06, 1e-12)
    with pytest.raises(ValueError, match="lacks next_order"):  # which "all" has come to mean too
        tables.fastXS("old-stop", 2000, 3000, include="all")
    assert tables.caveats("old-stop", 200, 3000) == Caveat.SUSPECT_TABLE


def test_a_new_table_is_not_outdated(tmp_path):
    bsffast.tabulate("dQCD-S", 0.2, name="new", x=(10, 100), n_max=3, include="all").save(tmp_path)
    assert not heard(load_tables, tmp_path)
