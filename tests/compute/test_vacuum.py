"""Annihilation and capture with no plasma."""

import json
import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from papers_physics import annihilationXS, vacuumXS
from support import assert_close, categories, ignoring_validity

import bsffast
from bsffast import Model, bound_states
from bsffast.cli import main

pytestmark = ignoring_validity


@pytest.mark.parametrize(
    ("v", "annihilation", "capture"), [(0.05, 7.896e-7, 1.825e-6), (0.01, 3.948e-6, 1.992e-5)]
)
def test_the_values_of_a_separate_calculation(v, annihilation, capture):
    parts = vacuumXS("dQED-S", v, 1000, 0.1, n_max=100, parts=True)["sigma_v"]
    assert_close([parts[0], parts[1:].sum()], [annihilation, capture], 3e-3)
    assert_close(vacuumXS("dQED-S", v, 1000, 0.1, n_max=100), parts.sum(), 1e-12)


@settings(max_examples=30)
@given(st.floats(-11, -0.5), st.floats(-3, -0.7))
def test_the_ground_state_has_its_closed_form(log_v, log_alpha):
    """Stobbe's, as recalled from von Harling and Petraki, over the annihilation of fermions."""
    v, alpha = 10**log_v, 10**log_alpha
    zeta, parts = alpha / v, vacuumXS("dQED-F", v, 50, alpha, n_max=1, parts=True)
    expected = 2**9 / 3 * zeta**4 / (1 + zeta**2) ** 2 * math.exp(-4 * zeta * math.atan(1 / zeta))
    assert_close(parts["sigma_v"][1] / parts["sigma_v"][0], expected, 1e-8)
    assert_close(parts["energy"][1], 50 * (alpha**2 + v**2) / 4, 1e-12)


@pytest.mark.parametrize("maxwell", [False, True])
def test_kramers_law_continues_the_levels(maxwell):
    assert_close(*(vacuumXS("dQED-S", 2e-3, 1e3, n_max=n, maxwell=maxwell) for n in (None, 600)), 8e-3)


@pytest.mark.parametrize(
    ("model", "options"),
    [
        ("dQED-S", {}),
        ("dQED-F", {"boson_mass": 0.5}),
        ("dQCD-S", {"include": "unitarity"}),
        ("gluino", {"include": "all"}),
    ],
)
def test_a_halo_is_the_average_over_its_velocities(model, options):
    rms, u = 0.04, np.exp(np.arange(-5, 1.7, 0.02))
    weights = 4 / math.sqrt(math.pi) * 0.02 * u**3 * np.exp(-u * u)
    each = vacuumXS(model, rms * math.sqrt(2 / 3) * u, 1e3, n_max=4, **options)
    assert_close(vacuumXS(model, rms, 1e3, n_max=4, maxwell=True, **options), weights @ each, 5e-3)


@pytest.mark.parametrize(
    "model",
    [
        Model(colours=3, representation=8, spin=spin, self_conjugate=True, flavours=1 if spin else None)
        for spin in (0, 0.5)
    ],
)
def test_identical_particles_are_counted_as_in_a_cold_plasma(model):
    """There the deep levels have no Bose factor. Spin triplets decay into the flavour, and so are listed."""
    x, point = 2e4, {"m": 1e3, "alpha": 0.1, "n_max": 2}
    expected = bound_states(model, x, **point)["capture"].sum() + annihilationXS(model, x, 1e3, 0.1)
    assert_close(vacuumXS(model, math.sqrt(6 / x), **point, maxwell=True), expected, 1e-4)


def test_a_light_boson_gives_coulombs_result_until_the_pair_feels_its_range():
    assert_close(*(vacuumXS("dQED-S", 0.02, 1e3, boson_mass=mass, n_max=3) for mass in (0.06, 0)), 0.03)
    assert_close(*vacuumXS("dQED-S", [1e-8, 1e-11], 1e3, boson_mass=1.3), 1e-4)


def test_units_arrays_and_the_shell(capsys):
    table = bsffast.vacuumXS("dQED-S", [1e-3, 1e-2], [[1e3], [2e3]], unit="cm3/s")
    assert_close(table[1, 0], bsffast.vacuumXS("dQED-S", 1e-3, 1e3) / 4 * 0.38938e-27 * 2.9979e10, 1e-4)
    assert (
        main(["vacuum", "dQED-S", "--v", "1e-3,1e-2", "--m", "1e3", "--unit", "cm3/s", "--format", "json"])
        == 0
    )
    assert_close([row["sigma_v"] for row in json.loads(capsys.readouterr().out)], table[0], 1e-6)
    assert main(["vacuum", "dQED-S", "--v", "1e-3", "--m", "1e3", "--boson-mass", "0.1", "--parts"]) == 0
    assert "capture into n = 2, l = 1" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("arguments", "options", "expected"),
    [
        (("dQED-S", 1e-8, 1e3), {}, []),
        (("dQED-S", 1e-8, 1e3), {"boson_mass": 1}, []),
        (("dQED-S", 1e-8, 1e3), {"n_max": 100}, ["Truncation"]),
        (("dQCD-S", 1e-6, 1e3), {}, ["Truncation"]),
        (("dQCD-S", 5e-3, 1e3, 0.15), {"n_max": 300}, ["Unitarity"]),
        (("dQCD-S", 5e-3, 1e3, 0.15), {"n_max": 300, "include": "unitarity"}, []),
        (("dQED-S", 1e-8, 1e3), {"boson_mass": 0.02}, ["BosonMass"]),
        (("QCD-S", 1e-3, 1e3), {}, ["NonPerturbative", "Truncation"]),
        (("QED-S", 1e-3, 1e3), {"include": "unitarity"}, ["Validity"]),
    ],
)
def test_what_is_in_doubt_is_said(arguments, options, expected):
    assert categories(vacuumXS, *arguments, **options) == {
        getattr(bsffast, f"{each}Warning") for each in expected
    }


@pytest.mark.parametrize(
    ("arguments", "options", "words"),
    [
        (("wino", 1e-3, 3e3), {}, "only the neutral member"),
        (("dQED-S", 220, 1e3), {}, "velocity over c"),
        (("dQED-S", [1e-3, 1e-2], 1e3), {"parts": True}, "one point"),
        (("dQED-S", 1e-3, 1e3), {"unit": "pb"}, "unit"),
    ],
)
def test_what_it_cannot_do_is_refused(arguments, options, words):
    with pytest.raises(ValueError, match=words):
        vacuumXS(*arguments, **options)


@pytest.mark.parametrize(("model", "v"), [("dQED-S", 1e-6), ("dQCD-S", 2e-4)])
def test_a_boson_of_no_real_mass_changes_nothing(model, v):
    assert_close(*bsffast.vacuumXS(model, v, 1000, 0.1, boson_mass=[0, 1e-30]), 1e-6)


def test_a_slow_pair_gets_the_levels_that_it_needs():
    """It is repelled, and so reaches only levels with n near α/v."""
    speeds = [2e-2, 1e-3, 2e-4]
    every = bsffast.vacuumXS("dQCD-S", speeds, 1000, 0.1, n_max=1000)
    assert_close(bsffast.vacuumXS("dQCD-S", speeds, 1000, 0.1), every, 0.015)
    assert every[-1] > 2.4e4 > 1e6 * vacuumXS("dQCD-S", speeds[-1], 1000, 0.1)
    with pytest.warns(bsffast.TruncationWarning, match="any factor"):
        vacuumXS("dQCD-S", speeds[-1], 1000, 0.1, boson_mass=1e-6)


def test_a_scan_beyond_its_time_limit_is_refused():
    with pytest.raises(ValueError, match="time_limit"):
        vacuumXS("dQED-S", 1e-3, np.geomspace(100, 1e4, 10**6), time_limit=1, progress=False)
