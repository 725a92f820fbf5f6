"""Sums over all levels, and the band of the theory error."""

import warnings

import numpy as np
import pandas as pd
import pytest
from support import ROOT, assert_close, heard, ignoring_validity

import bsffast
from bsffast import Model, alpha_s, computeXS, uncertainty
from bsffast.workflow.checks.tolerance import SAMPLE, TOLERANCES


@pytest.mark.parametrize(
    ("model", "x", "m", "alpha"),
    [
        ("dQED-SnoTr", [20, 1e3, 1e5], 1, None),
        ("dQCD-S", [20, 1e4, 1e6], 1, 0.05),
        ("QCD-F", [20, 3e3, 1e6], 1e6, "cutoff"),
        ("QCD-S", [20, 300], 400, "plateau"),
    ],
)
@pytest.mark.parametrize("tolerance", [1e-2, 1e-3, 3e-4])
def test_the_tolerance_is_met(model, x, m, alpha, tolerance):
    many, missing = computeXS(model, x, m, alpha, n_max=1000, return_error=True)
    value, error = computeXS(model, x, m, alpha, tolerance=tolerance, return_error=True)
    assert_close(value, many + missing, tolerance)
    assert (error <= tolerance * value).all()


@pytest.mark.parametrize(
    ("model", "x", "m", "alpha"), [("dQED-F", [30, 500], 1, 0.1), ("QCD-SU", [30, 1e3, 1e5], 1e7, "plateau")]
)
def test_the_tolerance_is_met_with_transitions(model, x, m, alpha):
    """At these temperatures, all levels above 250 add less than a tenth of the tighter tolerance."""
    many, missing = computeXS(model, x, m, alpha, n_max=250, return_error=True)
    assert (missing < 1e-4 * many).all()
    for tolerance in (1e-2, 1e-3):
        assert_close(computeXS(model, x, m, alpha, tolerance=tolerance), many + missing, tolerance)
    with warnings.catch_warnings(action="ignore"):
        assert computeXS(model, x[-1], m, alpha, n_max=5) < 0.99 * many[-1]  # the high levels do matter


def test_the_coldest_point_of_u1():
    """202.7 GeV⁻² is a separate prototype's sum; n ≤ 100 gives 187.3."""
    assert_close(computeXS("dQED-S", 1e6, 1, tolerance=1e-3), 202.7, 1e-3)


def test_a_cascade_is_not_trusted_where_its_fits_agree_by_chance():
    """At this x they do so at n_max = 150, where a tenth of the tail is still unaccounted for."""
    value, error = computeXS("dQED-S", 2.65e5, 1, tolerance=1e-3, return_error=True)
    assert abs(computeXS("dQED-S", 2.65e5, 1, tolerance=4e-4) - value) < error


def test_a_spectrum_that_ends_at_the_cut_is_summed_exactly():
    assert computeXS("QCD-SU", 30, 100, tolerance=1e-6, return_error=True) == (
        computeXS("QCD-SU", 30, 100),
        0,
    )


def test_a_converged_point_does_not_depend_on_the_others():
    x = np.geomspace(10, 1e5, 9)
    assert_close(
        [computeXS("QCD-SU", at, 1e6, tolerance=1e-3) for at in x],
        computeXS("QCD-SU", x, 1e6, tolerance=1e-3),
        1e-7,
    )


@pytest.mark.parametrize(
    ("x", "tolerance", "words"), [(1e10, 1e-3, "far too low"), (3e7, 1e-6, "the error is about")]
)
def test_a_tolerance_out_of_reach_is_said(x, tolerance, words):
    (warning,) = heard(computeXS, "dQED-SnoTr", x, 1, tolerance=tolerance)
    assert warning.category is bsffast.TruncationWarning and words in str(warning.message)


@pytest.mark.parametrize(
    "options", [{"tolerance": 1e-3, "n_max": 100}, {"tolerance": 0}, {"tolerance": 1e-12}, {"tolerance": 2}]
)
def test_a_bad_tolerance_is_refused(options):
    with pytest.raises(ValueError, match="tolerance"):
        computeXS("dQED-S", 100, 1, **options)


def test_the_committed_sample_met_every_tolerance():
    sample = pd.read_csv(ROOT / "results/checks/tolerance.csv")
    assert sample.groupby("model").size().to_dict() == {name: count for name, (*_, count) in SAMPLE.items()}
    # A point that warned of missing its tolerance has no entry. docs/validation.md gives their number.
    errors = sample[[f"error_at_{tolerance:g}" for tolerance in TOLERANCES]].to_numpy()
    assert np.isnan(errors).sum(axis=0).tolist() == [0, 0, 2]
    assert (np.nanmax(np.abs(errors), axis=0) < TOLERANCES).all()


def test_the_band_reaches_beyond_each_of_its_sources():
    band = uncertainty("QCD-SU", [30, 1e4], [[1e5], [1e6]], n_max=30)
    assert list(band)[:5] == ["x", "m", "central", "low", "high"] and band.shape == (4, 19)
    assert_close(band["central"], computeXS("QCD-SU", band["x"], band["m"], n_max=30), 1e-12)
    assert_close(band["other_scheme"], computeXS("QCD-SU", band["x"], band["m"], "plateau", n_max=30), 1e-12)
    sources = band.iloc[:, 5:]
    assert (band["low"] < sources.min(axis=1)).all() and (band["high"] > sources.max(axis=1)).all()
    assert (sources.ne(band["central"], axis=0).any() | (sources.columns == "other_scheme")).all()


def test_each_scale_moves_what_it_should():
    """In ionisation equilibrium σ goes as α(m)² α_b³. Nothing else runs if it does so above 1.5 m."""
    hot = uncertainty("QCD-S", 1, 1e7, n_max=20).iloc[0]
    assert_close(hot["hard_double"] / hot["central"], (alpha_s(2e7) / alpha_s(1e7)) ** 2, 1e-3)
    assert_close(hot[["emission_half", "scattering_double"]], hot["central"], 1e-3)
    flat = uncertainty("dQED-S", 1e3, 1, lambda mu: 0.1 if mu < 1.5 else 0.05, n_max=20).iloc[0]
    assert "other_scheme" not in flat and flat["hard_double"] < 0.9 * flat["central"]
    assert_close(flat.pop("static_potential"), flat["central"], 1e-5)  # whose states are numerical
    assert_close(
        flat.drop(["x", "m", "low", "high", "hard_double", "next_order", "truncation"]), flat["central"], 1e-8
    )


def test_frozen_dipoles_change_nothing_in_any_channel_if_nothing_runs():
    band = uncertainty(Model(colours=3, representation=6, charge=1), 1e3, 1e3, lambda mu: 0.05, n_max=20)
    assert_close(band["frozen_dipoles"], band["central"], 1e-8)


@ignoring_validity
def test_a_collapsed_sum_has_no_upper_end_and_a_frozen_coupling_no_scales():
    assert uncertainty("QCD-S", 1e7, 1e7, n_max=20)["high"][0] == np.inf
    assert list(uncertainty("dQED-S", 100, 1))[5:] == ["next_order", "truncation"]
