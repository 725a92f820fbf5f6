"""A scan keeps the points that it has solved."""

import json
import math

import numpy as np
import pytest
from papers_physics import relic
from support import assert_close, ignoring_inclusions, ignoring_validity

import bsffast
from bsffast.cli import main
from bsffast.sectors.sources.computed import bounded
from bsffast.theory.request import theory_of
from bsffast.theory.theory import Summation

STRIP = {"include": "none", "parameter": "splitting", "model": "QCD-SU", "m_chi": [500, 2e4, 1e3, 3e4]}


def test_points_with_no_answer_give_nan_and_one_warning():
    with pytest.warns(bsffast.RelicWarning, match="2 of 4 points have no answer.*m_chi = 20000") as said:
        found, doubts = relic.solve(**STRIP, errors="nan", return_error=True)
    assert len(said) == 1 and np.isnan(found).tolist() == np.isnan(doubts).tolist() == [False, True] * 2
    assert (found[::2] == relic.solve("splitting", "QCD-SU", m_chi=[500, 1e3], include="none")).all()


@ignoring_inclusions
def test_by_default_they_raise_and_the_exception_holds_the_others():
    with pytest.raises(ValueError, match=r"2 of 4 points have no answer.*\nerrors='nan'") as raised:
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
        relic.density("QCD-SU", masses, splitting=20, sigma_xx=calls.append)
    assert not calls


@ignoring_validity
@pytest.mark.parametrize(
    ("model", "sound", "name", "values"),
    [
        ("QCD-SU", {"m_chi": 1000}, "m", [1020, math.nan, 1030]),
        ("QCD-SU", {"m": 1020}, "splitting", [20, -5, 30]),
        ("QCD-SU", {"splitting": 20}, "m_chi", [1000, math.inf, 900]),
        ("S3M_uR", {"m": 1020, "m_chi": 1000}, "yukawa", [0.5, 0, 1]),
        ("dQED-S", {"m": 1000}, "alpha", [0.1, math.nan, 0.2]),
        ("dQED-S", {"m": 1000, "bound_states": False}, "boson_mass", [0, -1, 2]),
    ],
)
def test_a_bad_number_in_an_array_costs_its_own_point(model, sound, name, values):
    found = relic.density(model, **sound, **{name: values}, errors="nan")
    assert math.isnan(found[1]) and (found[::2] == relic.density(model, **sound, **{name: values[::2]})).all()
    with pytest.raises(ValueError, match=f"{name} must"):
        relic.density(model, **sound, **{name: values})


@ignoring_validity
def test_what_solve_returns_can_be_passed_on():
    masses = [2e4, 500, math.nan]
    splitting = relic.solve("splitting", "QCD-SU", m_chi=masses, errors="nan")
    omega = relic.density("QCD-SU", m_chi=masses, splitting=splitting, errors="nan")
    assert np.isnan(omega[::2]).all() and omega[1] == pytest.approx(0.12, rel=1e-4)
    assert math.isnan(relic.density("QCD-SU", m_chi=2e4, splitting=splitting[0], errors="nan"))
    assert math.isnan(relic.solve("splitting", "QCD-SU", m_chi=math.nan, errors="nan"))


@pytest.mark.parametrize("mistake", [{"m_chi": -1}, {"m_chi": 1000, "splitting": 5}, {"width": [1e-9, 0]}])
def test_a_mistake_in_the_whole_call_is_refused_even_so(mistake):
    with pytest.raises(ValueError, match=r"m_chi|partner"):
        relic.density("QCD-SU", [1020, 1030], **mistake, errors="nan")


@ignoring_validity
def test_any_two_of_the_three_masses_will_do(capsys):
    pair, point = {"m_chi": 500, "splitting": 15}, {"model": "QCD-SD", "n_max": 2}
    omega = relic.density(**point, m=515, m_chi=500)
    assert relic.density(**point, **pair) == relic.evolve(**point, **pair).omega_h2 == omega
    assert relic.uncertainty(**point, **pair).loc[0, ["m", "m_chi", "central"]].tolist() == [515, 500, omega]
    assert relic.rates(**point, x=20, **pair).equals(relic.rates(**point, x=20, m=515, m_chi=500))
    assert (
        main(["relic", "QCD-SD", "--m-chi", "500", "--splitting", "15", "--n-max", "2", "--include", "none"])
        == 0
    )
    assert f"{omega:.7g}" in capsys.readouterr().out
    with pytest.raises(ValueError, match="m is needed"):
        relic.density("QCD-SD", m_chi=500)


def test_a_search_whose_rate_fails_at_once_still_holds_its_points():
    with pytest.raises(ValueError, match="KeyError") as raised:
        relic.solve("splitting", "gluino", m_chi=[3e3, 4e3], sigma_xx=lambda t: {}[0])
    assert np.isnan(raised.value.solved).all()


@pytest.mark.parametrize("failure", [KeyboardInterrupt, ZeroDivisionError, RuntimeError])
@ignoring_inclusions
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


@ignoring_inclusions
def test_the_command_prints_the_rows_that_it_has(capsys, tmp_path):
    command = ["relic", "QCD-SU", "--m-chi", "500,1e3,2e4", "--solve", "splitting", "--format", "json"]
    assert main([*command, "--include", "none", "--plot", str(tmp_path / "strip.png")]) == 2
    printed = capsys.readouterr()
    assert [row["splitting"] is None for row in json.loads(printed.out)] == [False, False, True]
    assert "1 of 3 points have no answer" in printed.err and "errors=" not in printed.err


def test_a_tolerance_gets_no_more_levels_than_a_relic_density_can_pay_for():
    theory = theory_of("gluino", summation=Summation.checked(None, 1e-3))
    assert 85 <= bounded(theory).summation.n_max < 300


@pytest.mark.parametrize("error", [KeyError, IndexError, OSError, TypeError])
def test_any_error_of_a_users_rate_costs_its_point_alone(error):
    def rate(t, m):
        if m == 1100:
            raise error("no such entry")
        return 1e-9

    with pytest.warns(bsffast.RelicWarning, match=f"{error.__name__}.*no such entry"):
        found = relic.density("dQED-F", [1000, 1100, 1200], 0.05, sigma_xx=rate, errors="nan")
    assert np.isnan(found[1])
    assert_close(found[::2], relic.density("dQED-F", [1000, 1200], 0.05, sigma_xx=1e-9), 1e-9)


def test_too_many_species_are_refused_at_once():
    with pytest.raises(ValueError, match="at most 32 species"):
        relic.density(["QCD-SU"] * 300, 1020, m_chi=1000)
