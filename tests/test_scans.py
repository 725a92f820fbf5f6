"""A scan keeps the points that it has solved, and a search finds every solution."""

import json
import math

import numpy as np
import pytest
from support import assert_close, heard, ignoring_validity

import bsffast
from bsffast import relic
from bsffast.cli import main
from bsffast.relic.on_demand import affordable
from bsffast.relic.root_finding import Search
from bsffast.relic.scan import Scan
from bsffast.request import theory_of
from bsffast.theory.theory import Summation

STRIP = {"parameter": "splitting", "model": "QCD-SU", "m_chi": [500, 2e4, 1e3, 3e4]}


def test_points_with_no_answer_give_nan_and_one_warning():
    with pytest.warns(bsffast.RelicWarning, match="2 of 4 points have no answer.*m_chi = 20000") as said:
        found, doubts = relic.solve(**STRIP, errors="nan", return_error=True)
    assert len(said) == 1 and np.isnan(found).tolist() == np.isnan(doubts).tolist() == [False, True] * 2
    assert (found[::2] == relic.solve("splitting", "QCD-SU", m_chi=[500, 1e3])).all()


def test_by_default_they_raise_and_the_exception_holds_the_others():
    with pytest.raises(ValueError, match=r"2 of 4 points have no answer.*errors='nan'") as raised:
        relic.solve(**STRIP)
    assert np.isnan(raised.value.solved).tolist() == [False, True] * 2


@ignoring_validity
def test_a_grid_may_cross_the_partners_mass():
    grid = {"model": "QCD-SU", "m": [[990], [1020]], "m_chi": [980, 1000]}
    expected = [[False, True], [False, False]]
    assert np.isnan(relic.density(**grid, errors="nan")).tolist() == expected
    assert (
        relic.uncertainty(**grid, n_max=2, errors="nan")["high"].isna().tolist()
        == np.ravel(expected).tolist()
    )
    assert math.isnan(relic.density("QCD-SU", 20, splitting=20, errors="nan"))
    with pytest.raises(ValueError, match="exceeds m") as raised:
        relic.density(**grid)
    assert np.isnan(raised.value.solved).tolist() == expected


@pytest.mark.parametrize("count", [3, 300])
def test_a_bad_argument_is_refused_before_any_point_is_solved(count):
    calls, masses = [], np.full(count, 1020.0)
    masses[2] = -1
    with pytest.raises(ValueError, match="m must be positive"):
        relic.density("QCD-SU", masses, splitting=20, sigma_xx=calls.append, errors="nan")
    assert not calls


@pytest.mark.filterwarnings("ignore::bsffast.LongJobWarning")
def test_a_long_scan_that_must_fail_does_so_at_once():
    with pytest.raises(ValueError, match=r"exceeds m.*errors='nan'"):
        relic.density("QCD-SU", np.linspace(2e3, 999, 60000), m_chi=1000)


def test_a_search_whose_rate_fails_at_once_still_holds_its_points():
    with pytest.raises(ZeroDivisionError) as raised:
        relic.solve("splitting", "gluino", m_chi=[3e3, 4e3], sigma_xx=lambda t: 1 // 0)
    assert np.isnan(raised.value.solved).all()


@pytest.mark.parametrize("failure", [KeyboardInterrupt, ZeroDivisionError, RuntimeError])
def test_whatever_ends_a_scan_holds_its_points(failure):
    def rate(t, m):
        if m > 1030:
            raise failure
        return 0 * t

    with pytest.raises(failure) as raised:
        relic.density("QCD-SU", [1020, 1040], m_chi=1000, sigma_xx=rate)
    assert raised.value.solved[0] == relic.density("QCD-SU", 1020, m_chi=1000) and math.isnan(
        raised.value.solved[1]
    )


def test_a_warning_that_is_an_error_holds_them_too():
    with pytest.raises(bsffast.RelicWarning) as raised:
        relic.density("dQCD-S", [100, 200], 0.05)
    assert (raised.value.solved > 0).all()


def test_the_command_prints_the_rows_that_it_has(capsys, tmp_path):
    command = ["relic", "QCD-SU", "--m-chi", "500,1e3,2e4", "--solve", "splitting", "--format", "json"]
    assert main([*command, "--plot", str(tmp_path / "strip.png")]) == 2
    printed = capsys.readouterr()
    assert [row["splitting"] is None for row in json.loads(printed.out)] == [False, False, True]
    assert "1 of 3 points have no answer" in printed.err and "errors=" not in printed.err


def test_the_default_range_is_searched_whole():
    point = {"model": "QCD-SU", "m_chi": 10, "width": 1e-16}
    assert any(
        "2.567e+05, 1.423e+06 all give" in str(said.message) for said in heard(relic.solve, "m", **point)
    )


@pytest.mark.parametrize("sign", [1, -1])
def test_two_roots_between_neighbouring_trials_are_found(sign):
    search = Search(
        lambda v: math.exp(sign * math.log(v / 40) * math.log(v / 50)), lambda _: None, 1.0, 1, 1e4
    )
    assert_close(search.roots(), [40, 50], 1e-5)


def test_a_rough_function_spares_the_costly_one_but_not_a_root():
    calls = []

    def exact(value):
        calls.append(value)
        return value**2

    assert_close(Search(exact, lambda v: 100 * v**2, 2.0, 1e-6, 1e6).roots(), [math.sqrt(2)], 1e-5)
    assert min(calls) > 0.09 and max(calls) < 4


@pytest.mark.parametrize("target", [2.0, 9.9, 10.1, 31.0])
def test_a_fair_function_keeps_the_costly_one_near_the_root(target):
    """Next to a trial, at 10, the fair value lies on the wrong side of the target."""
    calls = []

    def exact(value):
        calls.append(value)
        return value

    search = Search(
        exact, lambda v: 1.2 * v, target, 1e-6, 1e6, lambda v: v * (1.03 if target > 10 else 0.97)
    )
    assert_close(search.roots(), [target], 1e-5)
    assert_close(calls, [target] * len(calls), 0.2)


@ignoring_validity
def test_a_fair_density_is_well_within_the_margin_that_a_search_leaves():
    scan = Scan("scalar-octet", None, m=4e3)
    at = scan.point(scan.values(0))
    exact = scan.problem.omega(*at)
    assert scan.problem.rough_omega(*at, far_apart=True) > 1.05 * exact
    assert_close(scan.problem.fair_omega(*at, far_apart=True), exact, 0.03)


def test_a_root_is_found_even_if_every_rough_value_is_far_too_high():
    assert_close(Search(lambda v: v, lambda v: 100 * v, 2.0, 1, 10).roots(), [2], 1e-5)


def test_a_step_is_no_root_and_a_failing_stretch_hides_none():
    def failing_below_10(value):
        if value < 10:
            raise ValueError("too light")
        return value

    assert Search(lambda v: 0.5 if v < 7 else 2.0, lambda _: None, 1.0, 1, 100).roots() == []
    assert_close(Search(failing_below_10, lambda _: None, 50.0, 1, 1e3).roots(), [50], 1e-5)
    with pytest.raises(ValueError, match="too light"):
        Search(failing_below_10, lambda _: None, 5.0, 1, 1e3).roots()


def test_a_computed_model_is_solved_with_all_its_levels():
    found = relic.solve("splitting", "scalar-octet", m_chi=3e3, n_max=12)
    assert_close(relic.density("scalar-octet", 3e3 + found, m_chi=3e3, n_max=12), 0.12, 1e-5)


def test_the_range_of_masses_follows_a_heavy_partner():
    with pytest.raises(ValueError, match=r"between 2e\+09 and 2e\+12"):
        relic.solve("m", "dQED-S", alpha=0.1, m_chi=2e9, bound_states=False)


def test_solve_does_not_let_three_masses_disagree():
    with pytest.raises(ValueError, match="either m_chi or splitting"):
        relic.solve("width", "QCD-SU", m=1020, m_chi=1000, splitting=5)


def test_a_tolerance_gets_no_more_levels_than_a_relic_density_can_pay_for():
    theory = theory_of("gluino", summation=Summation.checked(None, 1e-3))
    assert 85 <= affordable(theory).summation.n_max < 300
