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
from papers_physics import relic
from support import assert_close, heard, ignoring_inclusions, ignoring_validity

import bsffast
from bsffast import Model, computeXS, fastXS

PINT = pint.UnitRegistry()
STOP = {"model": "QCD-SU", "m": 1020, "m_chi": 1000}


@pytest.mark.parametrize("unit", [u.Unit, PINT.Unit], ids=["astropy", "pint"])
@ignoring_inclusions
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


@ignoring_inclusions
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


@ignoring_inclusions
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


@ignoring_validity
@pytest.mark.parametrize(
    "call",
    [
        lambda: bsffast.computeXS("QCD-SU", [10, 1e6], 1234, n_max=20),
        lambda: bsffast.bound_states("QCD-SU", 1e6, 1e3, n_max=4),
        lambda: bsffast.tabulate("dQED-S", n_max=3),
        lambda: bsffast.superwimp.evolve("QCD-SU", 1e6, 1e-17),
        lambda: bsffast.relic.density("QCD-SU", 1020, m_chi=1e3),
        lambda: bsffast.relic.evolve("S3M_bR", 511, m_chi=500, yukawa=3e-7),
        lambda: bsffast.relic.rates("S3M_uR", 1e5, 1021, m_chi=1e3, yukawa=1),
        lambda: bsffast.relic.solve("splitting", "QCD-SU", m_chi=1e3),
        lambda: bsffast.relic.uncertainty("QCD-SU", 1020, m_chi=1e3, n_max=2),
    ],
)
def test_a_caller_may_have_numpy_raise_every_error(call):
    with np.errstate(all="raise"):
        assert call() is not None
        assert np.geterr()["under"] == "raise"


@ignoring_validity
@pytest.mark.parametrize("unit", [u.Unit, PINT.Unit], ids=["astropy", "pint"])
def test_a_boson_mass_is_an_energy(unit):
    mass, point = 3e3 * unit("MeV"), {"model": "dQED-F", "m": 2e3, "alpha": 0.05}
    assert_close(Model(colours=1, boson_mass=mass).boson_mass, 3, 1e-12)
    assert_close(computeXS(**point, x=300, boson_mass=mass), computeXS(**point, x=300, boson_mass=3), 1e-9)
    point["bound_states"] = False
    target = relic.density(**point, boson_mass=mass)
    found = relic.solve("boson_mass", **point, target=target, bounds=np.array([2.99e3, 3.01e3]) * unit("MeV"))
    assert_close(found, 3, 1e-3)


@pytest.mark.parametrize(
    ("name", "words"),
    [
        *((name, "no name covers") for name in ("S3M_uni", "F3W_3rd", "S3M_dL", "S3M")),
        *((name, "its hypercharge") for name in ("quadruplet", "sextuplet")),
        ("bino", "feels no force"),
    ],
)
def test_other_physics_is_not_offered_as_the_nearest_match(name, words):
    with pytest.raises(ValueError, match=words) as raised:
        relic.density(name, 1000)
    assert "nearest" not in str(raised.value)


@pytest.mark.parametrize("members", [3, 4])
def test_the_advice_on_a_massless_w_can_be_followed(members):
    model = Model(colours=2, representation=members, spin=0.5, flavours=6.25, coupling=0.032)
    (text,) = (
        str(w.message) for w in heard(relic.density, model, 4800, n_max=2) if "massless" in str(w.message)
    )
    assert "coupling='weak'" in text and "hypercharge" in text
    remedy = {"coupling": "weak", "hypercharge": 0.5 * (members == 4)}
    said = heard(relic.density, replace(model, **remedy), 4800, n_max=2)
    assert not any("massless" in str(w.message) for w in said)
