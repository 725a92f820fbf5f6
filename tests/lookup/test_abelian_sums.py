"""The shipped sums of a frozen U(1), against the computation that they stand for."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import SHIPPED, assert_close, ignoring_inclusions, ignoring_validity

from bsffast import Model, computeXS, relic
from bsffast.compute import store
from bsffast.lookup.abelian_sums import DEPLETING, N_MAX, SCALED_X, WIDTHS
from bsffast.sectors.sources.abelian import abelian_sums
from bsffast.theory.request import theory_of
from bsffast.theory.theory import Summation
from bsffast.workflow.pipeline.abelian_sums import logarithms

pytestmark = [ignoring_validity, ignoring_inclusions]
MODELS = [
    "dQED-S",
    "dQED-F",
    Model(colours=1, charge=0.5, spin=0.5),
    Model(colours=1, charge=1, spin=0.5, flavours=2),
]


@settings(max_examples=25)
@given(st.sampled_from(MODELS), st.floats(-3, 0), st.floats(0, 1), st.sampled_from(N_MAX[:3]))
def test_they_give_the_computed_cross_section(model, decades, way, n_max):
    alpha = 10**decades
    x = np.geomspace(10**way, 10 ** (9 + way) / alpha**2, 12)
    sums = abelian_sums(theory_of(model, alpha, Summation(n_max), include="all"), 1e3)
    assert_close(sums.at(x) / 1e6, computeXS(model, x, 1e3, alpha, n_max=n_max, include="all"), 1e-3)


@pytest.mark.parametrize(("levels", "coupling"), [(0, 4), (2, 1), (3, 0)])
def test_the_shipped_file_is_what_this_source_computes(levels, coupling):
    shipped = np.load(SHIPPED / "improved/abelian_sums.npy")
    assert shipped.shape == (len(N_MAX), DEPLETING.size, WIDTHS.size, SCALED_X.size)
    fresh = logarithms(N_MAX[levels], DEPLETING[coupling], WIDTHS[5::15], SCALED_X[100::60])
    assert np.abs(shipped[levels, coupling, 5::15, 100::60] - fresh).max() < 1e-5


def test_nothing_else_is_read_from_them():
    plain = theory_of("dQED-F", 0.1, include="all")
    assert abelian_sums(plain, 1e3) and abelian_sums(plain.varied(hard=2.0), 1e3)
    others = [
        plain.with_boson_mass(1.0),
        plain.at_alpha(1.1),
        plain.at_alpha(5e-5),
        plain.varied(gentle_depletion=True),
        replace(plain, summation=Summation(30)),
        replace(plain, summation=Summation(100, tolerance=1e-3)),
        replace(plain, summation=Summation(100, ceiling=True)),
        replace(plain, conventions=replace(plain.conventions, decay_factor=1e3)),
        theory_of("dQED-F", 0.1, conventions="released", include="all"),
        theory_of("dQED-F", lambda mu: 0.1 + 1e-3 * math.log1p(mu), include="all"),
        theory_of("dQED-FnoTr", 0.1, include="all"),
        theory_of("dQCD-F", 0.1, include="all"),
    ]
    assert [abelian_sums(each, 1e3) for each in others] == [None] * len(others)


def test_a_scan_over_the_coupling_computes_no_curve_and_is_smooth(monkeypatch):
    monkeypatch.setattr(store, "curve_sum", None)
    alpha = 0.07 * np.exp(0.02 * np.arange(40))
    slopes = np.diff(np.log(relic.density("dQED-F", 4100, alpha))) / 0.02
    assert slopes.max() < -2 and np.abs(np.diff(slopes, 2)).max() < 0.02
    assert math.isclose(relic.density("dQED-F", 4100, alpha[7]), relic.density("dQED-F", 4100, alpha)[7])
