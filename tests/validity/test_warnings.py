import warnings

import numpy as np
import pytest

import BSFfast
import bsffast
from bsffast import fastXS


def heard(*arguments):
    with warnings.catch_warnings(record=True, action="always") as caught:
        warnings.simplefilter("ignore", bsffast.SupersededWarning)
        fastXS(*arguments)
    return caught


@pytest.mark.parametrize("wrap", [lambda x: x, lambda x: [2.0, x]], ids=["scalar", "array"])
@pytest.mark.parametrize(
    ("model", "x", "m", "alpha", "category", "words"),
    [
        ("QCD-SU", 0.5, 1e3, None, bsffast.ExtrapolationWarning, "extrapolated"),
        ("dQED-S", 2e6, 1e3, None, bsffast.ExtrapolationWarning, "extrapolated"),
        ("dQED-S", 1e9, 1e3, None, bsffast.ExtrapolationWarning, "extrapolated"),
        ("QCD-SU", 3e7, 1e7, None, bsffast.ExtrapolationWarning, "extrapolated"),
        ("dQED-S", 0.5, 1e3, None, bsffast.ExtrapolationWarning, "extrapolated"),
        ("QCD-SU", 2e4, 1e3, "plateau", bsffast.NonPerturbativeWarning, "schemes"),
        ("dQCD-S", 5e4, 1e3, 0.2, bsffast.UnitarityWarning, " 10%"),
        ("dQCD-F", 8e4, 1e3, 0.3, bsffast.UnitarityWarning, " 100%"),
    ],
)
def test_each_warning_comes_once_and_names_its_point(model, x, m, alpha, category, words, wrap):
    (warning,) = heard(model, wrap(x), m, alpha)
    assert warning.category is category and issubclass(category, RuntimeWarning)
    assert f"{model} at x = {x:g}, m = {m:g} GeV" in str(warning.message) and words in str(warning.message)
    assert warning.filename == __file__
    assert not heard(model.lower(), wrap(x), m, alpha)


@pytest.mark.parametrize(
    ("model", "m", "alpha", "category"),
    [
        ("QCD-S", 1e3, 0.1, bsffast.IgnoredCouplingWarning),
        ("QCD-S", 1e3, np.sqrt, bsffast.IgnoredCouplingWarning),
        ("QCD-S", 2e7, None, bsffast.ExtrapolationWarning),
        ("QED-F", 1e3, None, bsffast.TopMixtureWarning),
        ("dQED-S", 1e3, 0.6, bsffast.NonPerturbativeWarning),
    ],
)
def test_warnings_that_do_not_depend_on_x(model, m, alpha, category):
    for x in (20, [20, 30]):
        bsffast.reset_warnings()
        assert [warning.category for warning in heard(model, x, m, alpha)] == [category]


def test_each_model_warns_for_itself():
    assert heard("QCD-SU", 0.5, 1e3) and heard("QCD-SD", 0.5, 1e3)


def test_the_collapse_of_the_sum_warns():
    assert bsffast.TruncationWarning in {warning.category for warning in heard("QCD-SU", 5e6, 100, "plateau")}


def test_unitarity_thresholds_follow_the_fit_and_can_be_turned_off(monkeypatch):
    x = 6e4  # 1/v = 100
    tenth = 10 ** (-0.166 - 0.251 * 2 - 0.25)
    assert not heard("dQCD-S", x, 1, 0.99 * tenth) and heard("dQCD-S", x, 1, 1.01 * tenth)
    monkeypatch.setattr(BSFfast, "WARN_UNI", False)
    assert not heard("dQCD-F", x, 1, 0.3) and not heard("dQCD-F", [x], 1, 0.3)


def test_nothing_warns_in_the_perturbative_region():
    m = np.geomspace(1e2, 1e7, 101)[:, None]
    x = m ** np.linspace(0, 1, 30)
    for model in ("QCD-SU", "QCD-SD", "QCD-S", "QCD-FU", "QCD-FD", "QCD-F"):
        assert not heard(model, x, m) and not heard(model, x, m, "plateau")
    assert not heard("QED-S", [1, 1e6], 1e3) and not heard("dQED-F", 1e6, 1)


def test_a_warning_turned_into_an_error_keeps_raising():
    for _ in range(2):
        with pytest.raises(bsffast.ExtrapolationWarning), warnings.catch_warnings(action="error"):
            fastXS("QCD-S", 0.5, 1e3)
