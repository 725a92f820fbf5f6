"""The solver and the cosmology, against analytic results and SciPy."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from papers_physics import relic
from scipy.integrate import solve_ivp
from scipy.special import kve
from support import assert_close, ignoring_validity, python

import bsffast
from bsffast.basics.interpolation import LogGrid
from bsffast.boltzmann import solver
from bsffast.boltzmann.cosmology import PLANCK_MASS, STANDARD, Cosmology, log_equilibrium_yield
from bsffast.boltzmann.solver import Steps
from bsffast.physics.equilibrium import time_dilation

pytestmark = ignoring_validity
# So weak a force that only what is passed in acts.
INERT = {"model": "dQCD-S", "alpha": 1e-20, "bound_states": False}


def test_degrees_of_freedom():
    """The free counts 106.75 and 10.75, less interactions of order α_s and α_em/3; 3.38 and 3.93 today."""
    for temperature, energy, entropy, tolerance in (
        (1e6, 106.75, 106.75, 0.025),
        (5e-3, 10.75, 10.75, 3e-3),
        (1e-7, 3.383, 3.931, 1e-3),
    ):
        plasma = STANDARD.at(temperature)
        assert_close([plasma.energy_dof, plasma.entropy_dof], [energy, entropy], tolerance)


def test_the_entropy_falls_smoothly_and_cooling_is_its_slope():
    temperature = np.geomspace(1e-5, 1e3, 20001)
    plasma = Cosmology(extra_dof=2).at(temperature)
    slope = np.gradient(np.log(plasma.entropy_dof), np.log(temperature))
    assert_close(plasma.cooling, 1 + slope / 3, 1e-4)
    assert (slope[(temperature > 0.05) & (temperature < 0.5)] > 0.1).all()


def test_the_equilibrium_yield_and_time_dilation_match_scipys_bessel_functions():
    x, plasma = np.geomspace(1e-14, 1e9, 300), STANDARD.at(1e3)
    assert_close(time_dilation(x), kve(1, x) / kve(2, x), 1e-10)
    x = x[x < 1e4]  # beyond, x itself rounds the logarithm
    expected = 6 * 45 / (4 * math.pi**4) * x * x * kve(2, x) / plasma.entropy_dof
    assert_close(np.exp(log_equilibrium_yield(6, x, plasma) + x), expected, 1e-10)


def test_analytic_freeze_in():
    """Y = 135 g Γ M_Pl/(8π³ 1.66 g_s √g_ρ m²): Hall, Jedamzik, March-Russell and West, arXiv:0911.1120."""
    m, width, plasma = 1e7, 1e-9, STANDARD.at(1e7 / 3)
    degrees = plasma.entropy_dof * math.sqrt(plasma.energy_dof)
    expected = 135 * 6 * width * PLANCK_MASS / (8 * math.pi**3 * 1.66 * degrees * m**2)
    history = relic.evolve(m=m, m_chi=1, width=width, sigma_xx=1e-8, **INERT)
    assert_close(history.dark_matter_yield[-1], expected, 3e-3)


def test_freeze_out_at_a_constant_cross_section():
    """Y = x_f/λ with x_f = ln(aλ) − ½ ln ln(aλ), good to about 5% (Kolb and Turner, section 5.2)."""
    m, sigma_v, plasma = 1e7, 1e-12, STANDARD.at(1e7 / 25)
    strength = plasma.entropy_density / plasma.hubble_rate * 25 * sigma_v / 2
    logarithm = math.log(0.145 * 6 / plasma.entropy_dof * strength)
    history = relic.evolve(m=m, sigma_xx=sigma_v, **INERT)
    x, yields = history.x, history.mediator_yield
    assert_close(yields[-1], (logarithm - math.log(logarithm) / 2) / strength, 0.05)
    # Once the equilibrium yield is gone, 1/Y grows exactly as −λ/x.
    early, late = np.searchsorted(x, [60, 600])
    assert_close(1 / yields[late] - 1 / yields[early], strength * (1 / x[early] - 1 / x[late]), 3e-3)


@pytest.mark.parametrize("width", [1e-15, 1e-9, 1e-3])
def test_without_annihilation_the_total_is_conserved(width):
    history = relic.evolve(m=1e5, m_chi=1e4, width=width, **INERT)
    total = history.mediator_yield + history.dark_matter_yield
    assert history.mediator_yield[-1] < 1e-6 * total[-1]
    assert_close(total, total[0], 1e-4)


@given(
    log_width=st.floats(-16, -12),
    splitting=st.floats(5, 200),
    log_mixed=st.floats(-14, -8),
    log_partner=st.floats(-14, -8),
)
def test_both_equations_match_scipy(log_width, splitting, log_mixed, log_partner):
    """From x = 30 on, where SciPy's Radau can follow them as they stand."""
    m, width, mixed, partner = 1e3, 10**log_width, 10**log_mixed, 10**log_partner

    def conversion(temperature):
        return 1e3 * width * (temperature / m) ** 2

    options = {"sigma_xx": 3e-8, "sigma_chi_x": mixed, "sigma_chi_chi": partner, "conversion": conversion}
    history = relic.evolve(
        m=m, splitting=splitting, width=width, g_chi=1, final_temperature=1, **options, **INERT
    )

    def slopes(log_x, logs):
        x, (y, z) = math.exp(log_x), np.exp(logs)
        plasma, light = STANDARD.at(m / x), x * (1 - splitting / m)
        y_eq, z_eq = (
            g * 45 / (4 * math.pi**4) * a**2 * kve(2, a) * math.exp(-a) / plasma.entropy_dof
            for g, a in ((6, x), (1, light))
        )
        ratio = 6 * (x / light) ** 2 * kve(2, x) / kve(2, light) * math.exp(light - x)
        joint = plasma.entropy_density * mixed * (y * z - y_eq * z_eq)
        converted = (width * kve(1, x) / kve(2, x) + conversion(m / x)) * (y - z * ratio)
        lost_y = plasma.entropy_density * 3e-8 / 2 * (y * y - y_eq**2) + joint + converted
        lost_z = plasma.entropy_density * partner * (z * z - z_eq**2) + joint - converted
        return -plasma.cooling_time * np.array([lost_y / y, lost_z / z])

    first, last = np.searchsorted(history.x, [30, 60])
    yields = np.array([history.mediator_yield, history.dark_matter_yield])
    solution = solve_ivp(
        slopes, np.log(history.x[[first, last]]), np.log(yields[:, first]), "Radau", rtol=1e-7, atol=1e-7
    )
    assert_close(yields[:, last].sum(), np.exp(solution.y[:, -1]).sum(), 1e-3)


@pytest.mark.parametrize(
    "options", [{}, {"splitting": 3}, {"splitting": 30, "width": 1e-14}, {"m_chi": 1e-3, "width": 1e-17}]
)
def test_the_result_does_not_depend_on_the_step_or_the_start(monkeypatch, options):
    usual = relic.density("QCD-SU", 2e3, **options)
    monkeypatch.setattr(bsffast.boltzmann.solver, "NODES_PER_EFOLD", 160)
    monkeypatch.setattr(bsffast.boltzmann.solution, "FIRST_X_WITHOUT_CHI", 1e-3)
    monkeypatch.setattr(bsffast.boltzmann.solution, "FIRST_X", 0.3)
    monkeypatch.setattr(bsffast.sectors.sommerfeld, "_MASSES", LogGrid(100))
    assert_close(usual, relic.density("QCD-SU", 2e3, **options), 1e-4)


def test_the_first_solutions_need_no_compiler_and_equal_the_later_ones():
    point = "relic.density('QCD-SD', 910, m_chi=900, width=1e-14, conversion=0)"
    code = f"import sys; from bsffast import relic; print({point}); import numba; print({point})"
    first, later = map(float, python(code).stdout.split())
    assert_close(first, later, 1e-10)


@given(
    st.lists(st.integers(1, 9), min_size=4, max_size=9),
    st.lists(st.floats(-0.01, 0.01), min_size=3, max_size=3),
)
def test_a_rate_whose_logarithm_is_a_rising_cubic_is_exact_at_every_step(counts, coefficients):
    steps, cubic = Steps(np.array(counts)), np.polynomial.Polynomial([coefficients[0], 3, *coefficients[1:]])
    (found,) = steps.between_nodes([np.exp(cubic(np.arange(len(counts) + 1)))])
    assert_close(found, np.exp(cubic(np.cumsum([0, *steps.lengths]))), 1e-11)


def test_a_rate_that_jumps_does_not_ring_and_one_that_overflows_is_refused():
    steps = Steps(np.full(5, 4))
    jump, infinite, absent = steps.between_nodes(np.array([[1] * 3 + [1e9] * 3, [math.inf] * 6, [0] * 6]))
    assert 0.998 < jump.min() < jump.max() < 1.002e9 and np.isinf(infinite).all() and not absent.any()
    with pytest.raises(RuntimeError, match="not finite"):
        steps.between_nodes([[1, 1, 1, 1, 1, math.inf]])


def test_only_a_scan_loads_the_kernels_and_it_does_so_at_once():
    code = """
import sys
from bsffast import relic
from bsffast.boltzmann import solver
relic.density('QCD-SD', [910, 920], m_chi=900, include='none')
assert 'numba' not in sys.modules
solver.plain_steps = None  # so that a step without a kernel fails
relic.density('QCD-SD', range(910, 930), m_chi=900, include='none')
"""
    python(code)


def test_a_nearly_degenerate_stop_is_solved():
    """Once X has decayed, only rounding is left of it, whose sign can stay the same in every iteration."""
    omega = relic.density("S3M_tR", [505.4, 505.5, 505.588, 505.6], m_chi=500, yukawa=0.3)
    assert_close(omega[1:3], np.interp([505.5, 505.588], [505.4, 505.6], omega[::3]), 1e-3)


def test_a_sharp_bend_of_the_conversion_gets_more_nodes(monkeypatch):
    """At x = 37, as X and χ part, a slow process takes over from one that closes fast."""
    point = {"model": "F3V_tR", "m": 88.2243, "m_chi": 84.7251, "yukawa": 2.52, "n_max": 4}
    usual = relic.density(**point)
    monkeypatch.setattr(solver, "NODES_PER_EFOLD", 80)
    assert_close(usual, relic.density(**point), 1e-3)
