import math

import numpy as np
import pytest
from oracles import ALPHA, ELECTRON_MASS, HBAR
from scipy.integrate import quad
from support import assert_close, capture_into, frozen_levels, ignoring_validity

from bsffast import Model, bound_states, computeXS
from bsffast.physics.capture import thermal_capture
from bsffast.physics.levels import find_levels
from bsffast.physics.unitarity import partial_wave_ratios, thermal_s_wave_bound, thermal_summed_bound
from bsffast.theory.couplings import strong_coupling
from bsffast.theory.force import Force

# CODATA 2018


@ignoring_validity
def test_hydrogen_2p_decay():
    """6.2649e8 per second (NIST Atomic Spectra Database); our pair has hydrogen's reduced mass."""
    reduced = ELECTRON_MASS / (1 + 1 / 1836.15267)
    states = bound_states("dQED-S", 1e9, 2 * reduced, ALPHA, n_max=2).set_index(["n", "l"])
    assert_close(states.loc[(2, 1), "gamma_trans"] / HBAR, 6.2649e8, 1e-4)


@ignoring_validity
def test_para_positronium_width():
    """mα⁵/2 = 8.0325 per ns at leading order (Wheeler 1946)."""
    states = bound_states("dQED-F", 1e9, ELECTRON_MASS, ALPHA, n_max=1)
    assert_close(states["gamma_dec"][0] / HBAR, 8.0325e9, 1e-4)


@pytest.mark.parametrize("colours", [2, 3, 5])
def test_ground_state_capture_has_the_closed_form(colours):
    """Harz and Petraki, arXiv:1805.01200: capture of SU(N) fundamentals into the singlet ground state."""
    alpha, casimir, v = 0.07, (colours**2 - 1) / (2 * colours), np.geomspace(0.005, 1, 9)
    alpha_b = casimir * alpha
    zs, zb = -alpha / (2 * colours) / v, alpha_b / v
    sommerfeld = 2 * math.pi * zs / -np.expm1(-2 * math.pi * zs)
    shape = sommerfeld * (1 + zs**2) * zb**4 / (1 + zb**2) ** 3 * np.exp(-4 * zs * np.arctan(1 / zb))
    colour = casimir / colours**2 * (1 + colours / 2 * alpha / alpha_b) ** 2
    expected = math.pi * alpha * alpha_b * 2**9 / 3 * colour * shape
    levels = frozen_levels(Model(colours=colours), alpha, 1)
    assert_close(capture_into(levels, 1, v)[0], expected, 1e-12)


def test_su_n_decay_follows_from_the_colour_trace():
    """A singlet's rate into gluons is that into photons times Σ |Tr TᵃTᵇ|²/N = (N² − 1)/4N, at equal α_b."""
    for colours in (2, 5):
        model = Model(colours=colours, spin=0.5)
        gluons = bound_states(model, 10, 1, 0.1, n_max=1)["gamma_dec"]
        photons = 0.1**2 * frozen_levels(model, 0.1, 1).kappa ** 3 / 2
        assert_close(gluons, photons * (colours**2 - 1) / (4 * colours), 1e-14)


@pytest.mark.parametrize(("mass", "x", "n", "ell"), [(1e3, 300, 3, 1), (1e3, 5e3, 9, 0), (1e6, 1e5, 30, 7)])
def test_thermal_average_matches_adaptive_quadrature(mass, x, n, ell):
    levels = find_levels(Force(Model(colours=3).multiplet, strong_coupling("cutoff")), mass, n)
    binding = levels.binding_energy[-1]

    def integrand(v):
        bose = 1 / -math.expm1(-x * (v * v / 4 + binding))
        return v * v * math.exp(-x * v * v / 4) * bose * capture_into(levels, n, [v])[ell, 0]

    top, scales = 20 / math.sqrt(x), np.array([1, 1.27, 4.18, 160])
    kinks = np.concatenate([2 * scales / mass, 2 * np.sqrt(np.maximum(scales / mass - binding, 0))])
    integral = quad(
        integrand, 0, top, points=kinks[(kinks > 0) & (kinks < top)], epsabs=0, epsrel=1e-10, limit=500
    )
    ours = thermal_capture(levels, np.array([x]), n)[-1, ell, 0]
    assert_close(ours, x**1.5 / (2 * math.sqrt(math.pi)) * integral[0], 1e-8)


@pytest.mark.parametrize(
    ("model", "alpha", "n_max"),
    [
        ("dQCD-S", 0.1, 100),
        (Model(colours=12, representation="adjoint"), 0.01, 40),
        (Model(colours=2, representation=13), 0.003, 30),
    ],
)
def test_more_nodes_change_nothing(model, alpha, n_max):
    levels, x = (
        frozen_levels(model, alpha, n_max),
        np.geomspace(1e-3, 1e7, 21)[::2],
    )  # strided, as tables give it
    coarse, fine = (thermal_capture(levels, x, 100, refinement=r).sum(axis=(0, 1)) for r in (1, 3))
    assert_close(coarse, fine, 1e-10)


def test_models_without_transitions_average_only_s_states(monkeypatch):
    shapes = []

    def spy(*arguments, **options):
        result = thermal_capture(*arguments, **options)
        shapes.append(result.shape)
        return result

    monkeypatch.setattr("bsffast.physics.capture.thermal_capture", spy)
    for model in ("QCD-S", "dQED-FnoTr", "dQED-S"):
        computeXS(model, 100, 1e3, n_max=12)
    assert shapes == [(12, 1, 1), (12, 1, 1), (12, 12, 1)]


def test_partial_waves_add_up_to_the_whole_capture():
    levels, v = frozen_levels("dQCD-S", 0.1, 6), np.array([0.01, 0.2])
    waves = (2 * np.arange(7) + 1) @ partial_wave_ratios(levels, v, 7)[:, -1] * 4 * math.pi / v
    assert_close(waves, sum(capture_into(levels, n, v).sum(axis=0) for n in range(1, 7)), 1e-12)


def test_thermal_bounds_match_quadrature():
    levels, x = frozen_levels("dQCD-S", 0.1, 50), 1e4
    n = int(math.sqrt(x * levels.binding_energy[0] / 1.5))

    def average(binding):
        def integrand(v):
            return 4 * math.pi * v * math.exp(-x * v * v / 4) / -math.expm1(-x * (v * v / 4 + binding))

        return x**1.5 / (2 * math.sqrt(math.pi)) * quad(integrand, 0, 0.3)[0]

    waves = sum(2 * wave + 1 for wave in range(n - 1))
    assert_close(thermal_s_wave_bound(np.array([x])), average(1.0), 1e-8)
    assert_close(
        thermal_summed_bound(levels, np.array([x])), waves * average(levels.binding_energy[n - 1]), 1e-8
    )
