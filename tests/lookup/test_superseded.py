"""The calls that keep the paper's cross section say where our best one differs."""

import re
import warnings

import numpy as np
import pytest
from support import QCD_MODELS, ignoring_validity

import BSFfast
import bsffast
from bsffast import Model, SupersededWarning, computeXS, fastXS
from bsffast.cli import main

pytestmark = ignoring_validity
FAR, NEAR = ("QCD-SU", 1e5, 1e6), ("QCD-SU", 100, 1e6)


def notices(call, *arguments, **options):
    with warnings.catch_warnings(record=True, action="always") as caught:
        call(*arguments, **options)
    return [str(each.message) for each in caught if each.category is SupersededWarning]


def size_in(notice):
    return float(re.search(r"about (\S+) times", notice)[1])


@pytest.mark.parametrize("call", [fastXS, computeXS, bsffast.uncertainty, bsffast.bound_states])
def test_it_is_said_once_with_the_size_and_what_to_type(call):
    options = {} if call is fastXS else {"n_max": 20}
    assert not notices(call, *NEAR, **options)
    assert not notices(call, *FAR, include="none", **options)
    (notice,) = notices(call, *FAR, **options)
    assert 'include="all"' in notice and 'include="none"' in notice
    assert size_in(notice) == pytest.approx(fastXS(*FAR, include="all") / fastXS(*FAR), rel=0.15)
    bsffast.reset_warnings()
    assert len(notices(lambda: [call("QCD-SU", x, 1e6, **options) for x in (1e5, 3e5, 1e6)])) == 1


def test_the_value_stays_the_papers():
    assert fastXS(*FAR) == fastXS(*FAR, include="none") == BSFfast.fastXS(*FAR)


def test_the_authors_interface_is_quiet_and_silences_no_other():
    assert not notices(BSFfast.fastXS, *FAR) and not notices(BSFfast.fastXS, "dQED-F", [1e5], 1e3, 0.1)
    assert not notices(fastXS, *FAR, include="all")
    assert notices(fastXS, *FAR)


@pytest.mark.parametrize("model", QCD_MODELS)
def test_a_look_up_speaks_just_where_the_two_differ(model):
    random = np.random.default_rng(7)
    m = 10 ** random.uniform(2.5, 6, 60)
    x = np.minimum(10 ** random.uniform(1, 6, 60), m / 3)
    ratios = fastXS(model, x, m, include="all") / fastXS(model, x, m, include="none")
    factors = np.maximum(ratios, 1 / ratios)
    assert factors.max() > 2 and factors.min() < 1.3
    for point, factor in zip(zip(x.tolist(), m.tolist(), strict=True), factors, strict=True):
        for given in (point, [[each] for each in point]):
            bsffast.reset_warnings()
            said = bool(notices(fastXS, model, *given))
            assert said == (factor > 1.5) or 1.3 < factor < 1.75, (point, factor)


@pytest.mark.parametrize("point", [("dQED-F", 1e4, 1e3, 0.05), ("QED-S", 100, 300)])
def test_a_frozen_coupling_has_the_size_of_a_computation(point):
    (notice,) = notices(fastXS, *point)
    assert size_in(notice) == pytest.approx(computeXS(*point, include="all") / fastXS(*point), rel=0.15)


def test_a_model_of_ones_own_hears_it_too():
    point = (Model(spin=0.5, colours=4, coupling=0.05), 1e4, 1e3)
    (notice,) = notices(computeXS, *point, n_max=4)
    best, papers = (computeXS(*point, n_max=4, include=each) for each in ("all", "none"))
    assert size_in(notice) == pytest.approx(best / papers, rel=0.15)


@pytest.mark.parametrize("language", ["c", "fortran", "mathematica"])
def test_an_export_of_the_papers_tables_says_so(language, tmp_path, capsys):
    for number, (flags, speaks) in enumerate([([], True), (["--include", "none"], False)]):
        with warnings.catch_warnings(action="always"):
            assert main(["export", language, str(tmp_path / str(number)), *flags]) == 0
        assert ("Our best is" in capsys.readouterr().err) == speaks
