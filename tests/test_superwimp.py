import math
from types import SimpleNamespace

import numpy as np
import pytest
from scipy.integrate import quad
from support import assert_close

import bsffast
from bsffast import alpha_s
from bsffast.relic import boltzmann, cosmology
from bsffast.relic.boltzmann import solve_yields
from bsffast.superwimp import dark_matter_mass, evolve
from bsffast.superwimp.annihilation import thermal_annihilation
from bsffast.theory.running import strong_coupling


def constant(value):
    return lambda x: np.full(x.shape, value)


@pytest.mark.parametrize(
    ("width", "masses", "lyman_alpha"),
    [
        (1e-12, (0.216, 0.290, 0.292), 0.0226),
        (1e-14, (0.395, 1.208, 1.364), 0.227),
        (1e-16, (0.401, 2.891, 3.728), 2.31),
        (1e-17, (0.407, 5.26, 7.09), 7.33),
    ],
)
def test_masses_match_a_separate_prototype(width, masses, lyman_alpha):
    """The reference values come from an independent solver of the same equations."""
    assert_close([dark_matter_mass(model, 5e6, width) for model in (None, "QCD-SD", "QCD-SU")], masses, 0.01)
    history = evolve("S3M_tR", 5e6, width)
    assert_close(history.lyman_alpha_mass, lyman_alpha, 0.01)
    assert history.lyman_alpha_allowed == (masses[2] > lyman_alpha)


def test_degrees_of_freedom():
    """The Standard Model's 106.75, which its interactions lower by up to 2%."""
    assert_close([cosmology.energy_dof(1e6), cosmology.entropy_dof(1e6)], 106.75, 0.025)
    slope = math.log(cosmology.entropy_dof(50 * 1.0001) / cosmology.entropy_dof(50)) / math.log(1.0001)
    assert_close(cosmology.cooling_factor(50), 1 + slope / 3, 1e-5)


def test_sommerfeld_average_matches_quadrature():
    m, x = 1e5, 300.0

    def integrand(v):
        zetas = (4 / 3 * alpha_s(m * v / 2) / v, -alpha_s(m * v / 2) / (6 * v))
        attractive, repulsive = (2 * math.pi * z / -math.expm1(-2 * math.pi * z) for z in zetas)
        return (
            x**1.5
            / (2 * math.sqrt(math.pi))
            * v
            * v
            * math.exp(-x * v * v / 4)
            * (2 * attractive + 5 * repulsive)
            / 7
        )

    expected = 14 / 27 * math.pi * alpha_s(2 * m) ** 2 / m**2 * quad(integrand, 1e-3, 1, epsrel=1e-6)[0]
    assert_close(thermal_annihilation(strong_coupling("cutoff").sampled, m, np.array([x])), expected, 2e-4)


def test_analytic_freeze_in():
    """Y = 135 g Γ M_Pl/(8π³ 1.66 g_s √g_ρ m²): Hall, Jedamzik, March-Russell and West, arXiv:0911.1120."""
    m, width = 1e7, 1e-9
    degrees = cosmology.entropy_dof(m / 3) * math.sqrt(cosmology.energy_dof(m / 3))
    expected = 135 * 6 * width * cosmology.PLANCK_MASS / (8 * math.pi**3 * 1.66 * degrees * m**2)
    assert_close(solve_yields(m, width, constant(1e-8)).dark_matter[-1], expected, 3e-3)


def test_freeze_out_at_a_constant_cross_section():
    """Y = x_f/λ with x_f = ln(aλ) − ½ ln ln(aλ), good to about 5% (Kolb and Turner, section 5.2)."""
    m, sigma_v = 1e7, 1e-12
    t = m / 25
    strength = cosmology.entropy_density(t) / cosmology.hubble_rate(t) * 25 * sigma_v / 2
    logarithm = math.log(0.145 * 6 / cosmology.entropy_dof(t) * strength)
    yields = solve_yields(m, 1e-40, constant(sigma_v))
    assert_close(yields.mediator[-1], (logarithm - math.log(logarithm) / 2) / strength, 0.05)
    # Once the equilibrium yield is gone, 1/Y grows exactly as −λ/x.
    early, late = np.searchsorted(yields.x, [60, 600])
    growth = 1 / yields.mediator[late] - 1 / yields.mediator[early]
    assert_close(growth, strength * (1 / yields.x[early] - 1 / yields.x[late]), 3e-3)


def test_without_annihilation_the_total_is_conserved():
    yields = solve_yields(1e5, 1e-15, constant(0.0))
    assert yields.mediator[-1] < 1e-6 * yields.dark_matter[-1]
    assert_close(yields.mediator + yields.dark_matter, yields.mediator[0], 1e-4)


@pytest.mark.parametrize(("m", "width"), [(5e6, 1e-12), (5e6, 1e-17), (100, 1e-17)])
def test_the_result_does_not_depend_on_tolerance_or_start(m, width):
    def final(**options):
        return solve_yields(m, width, lambda x: 1e-2 / m**2 * (1 + x / 100), **options).dark_matter[-1]

    assert_close([final(tolerance=1e-9), final(first_x=1e-3), final(first_x=0.05)], final(), 3e-5)


def test_the_evolution_brackets_late_decays():
    history = evolve("QCD-SD", 5e6, 1e-18)
    assert_close(history.x[-1], 5e6, 1e-12)
    yields = history.dark_matter_yield[-1] + np.array([history.mediator_yield[-1], 0])
    assert_close(2.744e8 * np.array(history.mass_bracket) * yields, 0.12, 1e-12)
    with pytest.warns(bsffast.LateDecayWarning):
        assert dark_matter_mass("QCD-SD", 5e6, 1e-18) == history.dark_matter_mass


def test_pure_freeze_in_needs_only_15_kev():
    allowed, excluded = evolve(None, 1e4, 1e-14), evolve(None, 1e4, 1e-12)
    assert (
        allowed.lyman_alpha_mass == 15e-6 and allowed.lyman_alpha_allowed and not excluded.lyman_alpha_allowed
    )


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("QCD-FU", 1e6, 1e-15), "not implemented"),
        (("stop", 1e6, 1e-15), "unknown model"),
        ((None, 2e7, 1e-15), "m must lie"),
        ((None, 1e6, 1e-25), "width must lie"),
        ((None, 1e6, 1.0), "width must lie"),
        ((None, 1e6, -1), "width must be positive"),
        (("QCD-SU", 1e5, 1e-20), "not small against m"),
    ],
)
def test_refusals(arguments, message):
    with pytest.raises(ValueError, match=message):
        dark_matter_mass(*arguments)


def test_a_solver_failure_gives_no_number(monkeypatch):
    monkeypatch.setattr(
        boltzmann, "solve_ivp", lambda *_, **__: SimpleNamespace(success=False, message="too stiff")
    )
    with pytest.raises(RuntimeError, match="too stiff"):
        dark_matter_mass(None, 1e6, 1e-15)
