"""A search finds every solution, or says that it may not have."""

import math
import re

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from papers_physics import relic
from support import assert_close, heard, ignoring_validity, point_of

from bsffast.compute.cost import TooLongError
from bsffast.relic.features import critical_xi
from bsffast.relic.root_finding import Feature, Range, Search
from bsffast.sectors import levels


def all_roots(*arguments, **options):
    said = [str(warning.message) for warning in heard(relic.solve, *arguments, **options)]
    (listed,) = re.findall(r"= ([-+e\d., ]+) all give", " ".join(said))
    return [float(word) for word in listed.split(", ")]


def test_the_default_range_is_searched_whole():
    point = {"model": "QCD-SU", "m_chi": 10, "width": 1e-16}
    assert any(
        "2.567e+05, 1.423e+06 all give" in str(said.message) for said in heard(relic.solve, "m", **point)
    )


@pytest.mark.parametrize("sign", [1, -1])
def test_two_roots_between_neighbouring_trials_are_found(sign):
    search = Search(lambda v: math.exp(sign * math.log(v / 40) * math.log(v / 50)), 1.0, Range(1, 1e4))
    assert_close(search.roots(), [40, 50], 1e-5)


def test_an_upper_estimate_spares_the_costly_one_but_not_a_root():
    calls = []

    def exact(value):
        calls.append(value)
        return value**2

    assert_close(Search(exact, 2.0, Range(1e-6, 1e6), lambda v: 100 * v**2).roots(), [math.sqrt(2)], 1e-5)
    assert min(calls) > 0.09 and max(calls) < 4


@pytest.mark.parametrize("target", [2.0, 9.9, 10.1, 31.0])
def test_a_close_estimate_keeps_the_costly_one_near_the_root(target):
    """Next to a trial, at 10, the close estimate lies on the wrong side of the target."""
    calls = []

    def exact(value):
        calls.append(value)
        return value

    search = Search(
        exact, target, Range(1e-6, 1e6), lambda v: 1.2 * v, lambda v: v * (1.03 if target > 10 else 0.97)
    )
    assert_close(search.roots(), [target], 1e-5)
    assert_close(calls, [target] * len(calls), 0.2)


@ignoring_validity
def test_a_close_estimate_is_well_within_the_margin_that_a_search_leaves():
    exact = levels.omega(point := point_of("scalar-octet", 4e3))
    assert levels.upper_estimate(point, far_apart=True) > 1.05 * exact
    assert_close(levels.close_estimate(point, far_apart=True), exact, 0.03)


def test_a_root_is_found_even_if_every_upper_estimate_is_far_too_high():
    assert_close(Search(lambda v: v, 2.0, Range(1, 10), lambda v: 100 * v).roots(), [2], 1e-5)


def test_a_step_is_no_root_and_a_failing_stretch_hides_none():
    def failing_below_10(value):
        if value < 10:
            raise ValueError("too light")
        return value

    step = Search(lambda v: 0.5 if v < 7 else 2.0, 1.0, Range(1, 100))
    assert step.roots() == []
    assert_close(step.jumps, [7], 1e-5)
    for root in (50, 10.1):  # the second lies before the first trial that succeeds
        search = Search(failing_below_10, root, Range(2, 1e3))
        assert_close(search.roots(), [root], 1e-5)
        assert not search.unseen
    with pytest.raises(ValueError, match="too light"):
        Search(failing_below_10, 5.0, Range(1, 1e3)).roots()


def test_a_computed_model_is_solved_with_all_its_levels():
    found = relic.solve("splitting", "scalar-octet", m_chi=3e3, n_max=12)
    assert_close(relic.density("scalar-octet", 3e3 + found, m_chi=3e3, n_max=12), 0.12, 1e-5)


def test_the_range_of_masses_follows_a_heavy_partner():
    with pytest.raises(ValueError, match=r"between 2e\+09 and 2e\+12"):
        relic.solve("m", "dQED-S", alpha=0.1, m_chi=2e9, bound_states=False)


def test_solve_does_not_let_three_masses_disagree():
    with pytest.raises(ValueError, match="either m_chi or splitting"):
        relic.solve("width", "QCD-SU", m=1020, m_chi=1000, splitting=5)


@given(
    st.lists(st.floats(0.5, 8.7), min_size=3, max_size=3).filter(lambda at: min(np.diff(sorted(at))) > 0.02)
)
def test_every_root_of_a_cubic_is_found(positions):
    search = Search(
        lambda v: math.exp(math.prod(math.log(v) - at for at in positions) / 10), 1.0, Range(1, 1e4)
    )
    assert_close(search.roots(), np.exp(sorted(positions)), 1e-4)


def test_a_narrow_dip_is_tried_if_it_can_reach_the_target():
    calls = []

    def dipping(value):
        calls.append(value)
        return value * (1 - 0.9 / (1 + (1e4 * math.log(value / 7)) ** 2))

    dip = Feature(lambda v: v * v, 49, 3.0)
    assert_close(Search(dipping, 2.0, Range(1, 1e3)).roots([dip]), [2, 7, 7], 1e-3)
    calls.clear()
    Search(dipping, 0.01, Range(1, 1e3)).roots([dip])
    assert min(abs(value - 7) for value in calls) > 0.1


def test_a_stretch_where_the_solver_fails_is_named():
    def rate(t, m):
        if 2e3 < m < 2e4:
            raise RuntimeError("no rate here")
        return 0 * t

    said = " ".join(str(w.message) for w in heard(relic.solve, "m", "QCD-SU", splitting=20, sigma_xx=rate))
    assert re.search(r"may have been missed near m = 1\.?\d*e\+04, since .*no rate here", said)


@ignoring_validity
def test_a_jump_over_the_target_is_named():
    with pytest.raises(ValueError, match=r"jumps over 0.12 at m = 900,"):
        relic.solve(
            "m", "QCD-SU", splitting=50, sigma_xx=lambda t, m: 0 * t + 1e-6 * (m < 900), bounds=(800, 1e3)
        )


def test_the_critical_screenings_are_the_published_ones():
    """M over μα, of Rogers, Graboske and Harwood, Phys. Rev. A 1, 1577 (1970), to their four digits."""
    for ell, published in enumerate([(1.1906, 0.3102, 0.1394), (0.2202, 0.1127), (0.09135,)]):
        assert_close(1 / critical_xi(ell)[: len(published)], published, 5e-4)


@pytest.mark.parametrize(
    ("parameter", "given", "as_splitting"),
    [
        ("splitting", {"m_chi": 4000}, lambda root: root),
        ("m", {"m_chi": 4000}, lambda root: root - 4000),
        ("m_chi", {"m": 4010}, lambda root: 4010 - root),
    ],
)
def test_both_sides_of_the_dip_where_partners_fuse_are_found(parameter, given, as_splitting):
    roots = all_roots(parameter, "S3M_uR", **given, yukawa=1, target=0.19, n_max=4, progress=False)
    assert sum(9 < as_splitting(root) < 13 for root in roots) == 2


def test_a_root_of_another_regime_is_said_to_be_that():
    said = " ".join(str(w.message) for w in heard(relic.solve, "yukawa", "S3M_uR", [2000, 3000], m_chi=1000))
    assert re.search(
        r"yukawa = 1\.\d+e-12 is a solution by freeze-in.*beyond the end of the range, 3;.*m = 3000", said
    )
    assert "one point among 2" in said
    said = heard(relic.solve, "yukawa", "S3M_uR", 3000, m_chi=1000, bounds=(1e-13, 1e-9))
    assert not any("beyond the end" in str(w.message) for w in said)


def test_a_stretch_that_would_take_too_long_is_not_the_end_of_the_domain():
    def slow_above_100(value):
        if value > 100:
            raise TooLongError("too slow")
        return value

    search = Search(slow_above_100, 5.0, Range(1, 1e3))
    assert len(search.roots()) == 1 and search.unseen
