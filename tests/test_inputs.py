"""Arguments in the forms that physicists hold them in."""

import functools
import pickle
from dataclasses import asdict, replace

import astropy.units as u
import numpy as np
import pandas as pd
import pint
import pytest
from astropy.table import Column
from support import assert_close

import bsffast
from bsffast import Model, computeXS, fastXS, relic

PINT = pint.UnitRegistry()
STOP = {"model": "QCD-SU", "m": 1020, "m_chi": 1000}


@pytest.mark.parametrize("unit", [u.Unit, PINT.Unit], ids=["astropy", "pint"])
def test_quantities_are_converted(unit):
    tev, mev, flux = unit("TeV"), unit("MeV"), unit("cm**3/s")
    assert_close(fastXS("QCD-SU", 200, 1e6 * mev), fastXS("QCD-SU", 200, 1e3), 1e-12)
    assert_close(
        computeXS("QCD-S", 20, [1 * tev, 2e6 * mev], n_max=3),
        computeXS("QCD-S", 20, [1e3, 2e3], n_max=3),
        1e-12,
    )
    assert_close(bsffast.alpha_s(np.array([1.0]) * tev), bsffast.alpha_s(1e3), 1e-12)
    assert_close(relic.density("QCD-SU", 1.02 * tev, splitting=2e4 * mev), relic.density(**STOP), 1e-9)
    # The canonical 3e-26 cm³/s is 2.57e-9 GeV⁻².
    for rate in (3e-26 * flux, lambda t: (3e-26 + 0 * t) * flux):
        assert_close(relic.density(**STOP, sigma_xx=rate), relic.density(**STOP, sigma_xx=2.57e-9), 1e-4)
    in_tev = relic.solve("splitting", "QCD-SU", m_chi=1e3, bounds=(0.01 * tev, 0.1 * tev))
    assert_close(in_tev, relic.solve("splitting", "QCD-SU", m_chi=1e3), 1e-5)
    with pytest.raises(ValueError, match="m must be in GeV"):
        fastXS("QCD-SU", 200, 3 * unit("km"))
    with pytest.raises(ValueError, match="x must be a pure number"):
        fastXS("QCD-SU", 200 * mev, 1e3)


def test_a_column_of_a_table_keeps_its_unit():
    assert_close(
        fastXS("QCD-SU", 200, Column([1.0], unit="TeV")), fastXS("QCD-SU", 200, Column([1e3])), 1e-12
    )


@pytest.mark.parametrize("call", [relic.density, relic.uncertainty, functools.partial(relic.solve, "width")])
def test_masked_entries_are_refused(call):
    with pytest.raises(ValueError, match="masked entries"):
        call("QCD-SU", 1020, m_chi=np.ma.masked_greater([1000, 1010], 1005))


def test_bounds_may_be_a_labelled_series():
    bounds = pd.Series({"low": 10, "high": 100})
    assert relic.solve("splitting", "QCD-SU", m_chi=1e3, bounds=bounds) == relic.solve(
        "splitting", "QCD-SU", m_chi=1e3, bounds=(10, 100)
    )


def below_100(t):
    return 1e-8 if t < 100 else 0


@pytest.mark.parametrize(
    "rate",
    [
        np.vectorize(below_100),
        np.vectorize(lambda t: 1e-8 if 1e-2 < t < 100 else 0),
        lambda t: below_100(np.max(t)) + 0 * t,
        lambda t: np.array([below_100(value) for value in t], float),
    ],
)
def test_a_rate_gives_the_same_however_it_treats_arrays(rate):
    assert_close(
        relic.density(**STOP, sigma_chi_chi=rate), relic.density(**STOP, sigma_chi_chi=below_100), 1e-3
    )
    assert_close(relic.density(**STOP, sigma_chi_chi=rate), 0.0329, 2e-3)


def test_a_rate_can_follow_the_masses_of_a_scan():
    masses = np.array([1020.0, 1500.0])
    scan = relic.density("QCD-SU", masses, splitting=20, sigma_chi_chi=lambda t, m, m_chi: 0.01 / (m * m_chi))
    assert_close(
        scan,
        relic.density("QCD-SU", masses, splitting=20, sigma_chi_chi=0.01 / masses / (masses - 20)),
        1e-12,
    )
    assert relic.density(**STOP, sigma_xx=lambda t, size=1e-9: size) == relic.density(**STOP, sigma_xx=1e-9)


def test_a_copy_with_other_colours_takes_their_defaults():
    for model in (Model(colours=1), pickle.loads(pickle.dumps(Model(colours=1)))):
        assert replace(model, colours=3) == replace(replace(model, spin=0), colours=3) == Model(colours=3)
        assert replace(model, colours=3, charge=1.0, coupling=1 / 128.9) == Model(
            colours=3, charge=1, coupling=1 / 128.9
        )
    assert replace(Model(colours=3), colours=2) == Model(colours=2)
    assert replace(Model(colours=1, charge=1), colours=3) == Model(colours=3, charge=1)
    assert Model(**asdict(Model(colours=1))) == Model(colours=1)
