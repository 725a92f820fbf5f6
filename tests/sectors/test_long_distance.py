"""The static potential, screening, the next order of emission and collisions, in the bands and the doubts."""

import math
from dataclasses import replace

import numpy as np
import pytest
from papers_physics import WITH_WARNINGS, relic
from support import assert_close, doubts_of, heard, ignoring_validity, python

import bsffast
from bsffast import Model, alpha_s, computeXS
from bsffast.compute.summation import curve_sum
from bsffast.physics.sommerfeld import thermal_sommerfeld
from bsffast.physics.spectra import find_spectrum
from bsffast.theory.force import Variation
from bsffast.theory.request import theory_of

STATIC, NEXT_ORDER = "static_potential", "next_order"


def varied_over_plain(theory, variation, m, x, n_max=3):
    varied, plain = (
        curve_sum(each, find_spectrum(each.force, m, n_max), np.array(x)).value
        for each in (replace(theory, variation=variation), theory)
    )
    return varied / plain


def debye_mass(temperature, flavours):
    alpha = alpha_s(2 * math.pi * temperature)
    return alpha, temperature * math.sqrt(4 * math.pi * alpha * (1 + flavours / 6))


@ignoring_validity
def test_each_band_has_the_columns_of_its_potential():
    point = {"model": "QCD-SU", "m": 1e5, "n_max": 20}
    only_papers = {"bohr_half", "scattering_double", "frozen_dipoles", STATIC}
    only_static = {"potential_half", "potential_double", "one_loop"}
    for band_of, more in ((bsffast.uncertainty, {"x": 1e4}), (relic.uncertainty, {"splitting": 50})):
        papers, static = (band_of(**point, **more, include=each).iloc[0] for each in ("none", STATIC))
        assert only_papers <= set(papers.index) - set(static.index)
        assert only_static <= set(static.index) - set(papers.index)
        assert {"screening", NEXT_ORDER} <= set(papers.index) & set(static.index)
        assert_close(papers[STATIC], static["central"], 3e-3)
        assert papers["low"] <= papers[STATIC] <= papers["high"]


@ignoring_validity
def test_the_potentials_scale_and_order_matter_little():
    """The force's series converges fast: its second order is a few per cent, and grows with the distance."""
    band = bsffast.uncertainty("QCD-SU", [30, 1e5], 1e6, "plateau", n_max=28, include=STATIC)
    doubled, one_loop = (band[name] / band["central"] - 1 for name in ("potential_double", "one_loop"))
    assert abs(doubled[0]) < 0.02 and 0 < abs(doubled[1]) < 0.09
    assert -0.05 < one_loop[1] < one_loop[0] < 0


def test_screening_costs_the_bound_channel_in_equilibrium_and_the_free_one_beyond():
    m, theory, screened = 1e6, theory_of("QCD-S", "plateau"), Variation(screened=True)
    for x, attraction, flavours in ((10, 4 / 3, 6), (2e5, -1 / 6, 5)):
        alpha, mass = debye_mass(m / x, flavours)
        expected = math.exp(-attraction * alpha * mass * x / m)
        assert_close(varied_over_plain(theory, screened, m, [x], n_max=1), expected, 1e-3)


def test_screened_annihilation_is_near_that_of_the_screened_potential():
    """The exact one has the range 1/m_D, and its continuum holds the levels that screening unbinds.

    So both sides count the free pairs with the s states in equilibrium. Both take α as frozen at 2πT.
    """
    m, x = 1e5, np.array([1e3])
    alpha, mass = debye_mass(m / x[0], 6)
    force = theory_of("QCD-S", lambda _: alpha).force

    def bound(force):
        levels = find_spectrum(force, m, 100)
        return (4 * math.pi * x) ** 1.5 * (levels.density_at_origin @ np.exp(x * levels.binding_energy))

    free, yukawa = thermal_sommerfeld(force, m, x, [4 / 3]), replace(force, boson_mass=mass)
    estimate = thermal_sommerfeld(replace(force, variation=Variation(screened=True)), m, x, [4 / 3])
    exact = thermal_sommerfeld(yukawa, m, x, [4 / 3]) + bound(yukawa)
    assert_close(estimate / free * (free + bound(force)), exact, 0.04)
    assert estimate < 0.85 * free


@ignoring_validity
def test_a_lighter_mediator_makes_up_for_screening_in_the_singlet():
    """In coannihilation far from degeneracy, the pairs that annihilate are those of equilibrium."""
    point = {"m": 1200, "m_chi": 1000, "bound_states": False}
    band = relic.uncertainty(Model(colours=3, representation=8), **point).iloc[0]
    alone = relic.uncertainty(Model(colours=3, representation=8), 1200, bound_states=False).iloc[0]
    assert band["screening"] < band["central"] and alone["screening"] > 1.1 * alone["central"]


@pytest.mark.parametrize(("model", "m"), [("QCD-SU", 2e3), ("QCD-SU", 1e6), ("gluino", 3e3)])
def test_the_closed_form_gives_an_attracted_pairs_sommerfeld_factor(model, m):
    force, x = theory_of(model, include="all").force, np.geomspace(3, 1e4, 5)
    estimated = replace(force, variation=Variation(estimated_sommerfeld=True))
    singlet = [force.multiplet.channels[0].attraction]
    assert_close(*(thermal_sommerfeld(each, m, x, singlet) for each in (estimated, force)), 0.03)


@ignoring_validity
@pytest.mark.parametrize(
    "point",
    [
        {"model": "QCD-S", "m": 1020, "m_chi": 1000},
        {"model": "gluino", "m": 2e4, "splitting": 10, "n_max": 12},
        {"model": "QCD-S", "m": 500, "bound_states": False},
    ],
)
def test_the_doubt_is_what_the_potential_does(point):
    effect = relic.density(**point, include=STATIC) / relic.density(**point) - 1
    assert abs(effect) > 0.05
    assert_close(doubts_of(**point)[STATIC], effect, 0.2)


@ignoring_validity
@pytest.mark.parametrize("model", ["QCD-SU", "QCD-FU"])
def test_a_charged_triplets_doubt_errs_on_the_safe_side(model):
    """It comes from a scalar's tables, with the photon. The limits are the workflow's for any doubt."""
    point = {"model": model, "m": 1e6, "m_chi": 10, "width": 1e-15}
    effect = relic.density(**point, include=STATIC) / relic.density(**point) - 1
    assert 0.8 < doubts_of(**point)[STATIC] / effect < 3


def test_it_is_warned_of_only_beyond_a_quarter():
    near, cold = {"m": 1005, "m_chi": 1000}, {"m": 5e6, "m_chi": 3, "width": 1e-15}
    near, cold = (each | {"include": WITH_WARNINGS} for each in (near, cold))
    assert 0.05 < abs(doubts_of("QCD-S", **near)[STATIC]) < 0.25 and not heard(relic.density, "QCD-S", **near)
    assert relic.summary("QCD-S", **near)["shift"][0] < 0.05
    (said,) = heard(relic.density, "QCD-SU", **cold)
    assert f'include="{STATIC}"' in str(said.message)
    assert not heard(relic.density, "QCD-SU", **cold | {"include": "none"})


def test_the_doubt_of_a_tabulated_point_needs_no_kernel():
    code = "import sys; from bsffast import relic; relic.density('QCD-S', 1020, m_chi=1000, include='none')"
    assert python(f"{code}; print('bsffast.kernels.free_waves' in sys.modules)").stdout == "False\n"


@pytest.mark.parametrize(
    ("alpha", "m", "prototype"), [(0.03, 1700, -0.04), (0.1, 1.2e4, -0.21), (0.2, 4e4, -0.3)]
)
def test_a_dark_u1_with_light_fermions_is_told_of_collisions(alpha, m, prototype):
    """At the thermal mass. A separate prototype has the collisions in full, where we have their logarithm."""
    assert_close(doubts_of(Model(colours=1, spin=0.5, flavours=1), m, alpha)["collisions"], prototype, 0.25)
    assert "collisions" not in doubts_of(Model(colours=1, spin=0.5), m, alpha)


@ignoring_validity
def test_a_frozen_coupling_has_no_static_potential():
    point = {"model": "dQCD-S", "x": 100, "m": 1e3, "n_max": 5}
    assert computeXS(**point, include=STATIC) == computeXS(**point)
    assert STATIC not in doubts_of("dQCD-S", 1e3)
