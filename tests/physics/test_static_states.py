"""The states of the static potential, against outside values, limits and the sum rule."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import oscillator_strengths
from scipy.integrate import quad
from scipy.linalg import eigh_tridiagonal
from scipy.special import gammainc
from support import assert_close, force_of, scaled_sum

from bsffast import Model, alpha_s, dark_running
from bsffast.physics.potentials import potential_of
from bsffast.physics.sommerfeld import thermal_sommerfeld
from bsffast.physics.spectra import find_spectrum
from bsffast.theory.couplings import strong_coupling
from bsffast.theory.force import Variation
from bsffast.theory.static_potential import StaticCoupling, potential_coefficients


def test_the_coefficients_of_qcd():
    """a₂ = 456.75 − 66.354 n_f + 1.2346 n_f², as it is usually quoted after Schröder."""
    for flavours in (0, 3, 6):
        quoted = 31 / 3 - 10 * flavours / 9, 456.75 - 66.354 * flavours + 1.2346 * flavours**2
        assert potential_coefficients(3, flavours) == pytest.approx(quoted, abs=0.005)  # its last digit


@pytest.mark.parametrize(("loops", "order"), [(1, 3), (2, 4)])
def test_the_scale_drops_out_to_the_order_that_is_kept(loops, order):
    def change(alpha):
        coupling = dark_running(colours=4, flavours=3, alpha=alpha, scale=1e3, ir_scale=1.0)
        plain, doubled = (
            StaticCoupling(coupling, 4, 1e9, f, loops).force(np.array([1e3]))[0] for f in (1, 2)
        )
        return doubled - plain

    assert_close(change(2e-3) / change(1e-3), 2**order, 0.03)


def test_the_force_is_the_derivative_of_the_series_for_the_potential():
    """Where the coupling is weak, the integral gives that series back, up to the order that is left out."""

    def missed(alpha):
        coupling = dark_running(colours=3, flavours=2, alpha=alpha, scale=1e9, ir_scale=1.0)
        (a_1, a_2), a = potential_coefficients(3, 2), alpha / (4 * math.pi)
        series = alpha * (1 + a_1 * a + (a_2 + (math.pi * 29 / 3) ** 2 / 3) * a * a)
        return StaticCoupling(coupling, 3, 1e9)(np.array([1e9]))[0] / series - 1

    assert abs(missed(0.02)) < 2e-4
    assert_close(missed(0.02) / missed(0.01), 8, 0.2)


def test_the_potential_falls_as_at_three_loops():
    """Between 1/r = 20 and 100 GeV, the series at three loops gives 13.49 to 13.54 GeV."""
    q, alpha_v = np.array([20, 100]), potential_of(force_of("QCD-S", "plateau"), 1e4).alpha
    assert_close(4 / 3 * np.diff(q * alpha_v(math.exp(-np.euler_gamma) * q)), 13.515, 0.006)


@given(
    colours=st.integers(2, 6),
    share=st.floats(0, 0.95),
    alpha=st.floats(0.02, 0.8),
    loops=st.sampled_from([1, 2]),
    scheme=st.sampled_from(["cutoff", "plateau"]),
    factor=st.sampled_from([0.5, 1, 2]),
    is_qcd=st.booleans(),
)
def test_the_force_attracts_at_every_distance(colours, share, alpha, loops, scheme, factor, is_qcd):
    running = {"colours": colours, "flavours": int(share * 5.5 * colours), "loops": 1, "scheme": scheme}
    dark = Model(colours=colours), dark_running(**running, alpha=alpha, scale=1.0, ir_scale=1.0)
    model = ("QCD-S", scheme) if is_qcd else dark
    force = force_of(*model, variation=Variation(potential=factor, loops=loops))
    r = np.geomspace(1e-4, 5e4, 4000)
    depth = potential_of(force, 1e3).well(r, False)[0] / r**2
    assert (np.diff(depth) < 0).all()


@pytest.mark.parametrize(
    ("model", "coupling"),
    [
        ("QCD-SU", strong_coupling("plateau")),
        (Model(colours=3, charge=2 / 3), strong_coupling("cutoff")),
        (Model(colours=4), dark_running(colours=4, flavours=3, alpha=0.05, scale=1e3, ir_scale=1.0)),
    ],
)
def test_a_plain_function_is_the_same_coupling(model, coupling):
    plain, ours = (
        scaled_sum(model, each, 1020, [20, 200], 8) for each in (lambda mu: coupling(mu), coupling)
    )
    assert_close(plain, ours, 1e-3)


@pytest.mark.parametrize(
    ("m", "prototype", "four_loops", "rtol"), [(2e3, 14.7, 14.25, 0.04), (1e6, 2044, 2053, 0.01)]
)
def test_the_ground_state_is_near_that_of_rundec(m, prototype, four_loops, rtol):
    """In GeV, from rundec's mOS2m1S, which at 2 TeV has terms of some 4% that are not static."""
    binding = m * find_spectrum(force_of("QCD-S", "cutoff"), m, 1).binding_energy
    assert_close(binding, four_loops, rtol)
    assert_close(binding, prototype, 4e-3)


def test_a_logarithm_shifts_the_states_as_perturbation_theory_says():
    """The first order in ε of α(r) = α [1 + 2ε ln(μ r e^γ)], recalled from Beneke, Kiyo and Schuller."""
    alpha, mu, epsilon = 1e-3, 0.01, 1e-4

    def spectrum(sign):
        def of_the_force(q):  # α − r dα/dr, which without flavours has no loops
            return alpha * (1 + 2 * sign * epsilon * (math.log(mu / q) + np.euler_gamma - 1))

        return find_spectrum(force_of(Model(colours=1), of_the_force, flavours=0), 1.0, 6)

    def harmonic(n, power=1):
        return sum(j**-power for j in range(1, n + 1))

    up, down = spectrum(1), spectrum(-1)
    for n in range(1, 7):
        log, ells, level = math.log(n * mu / alpha), np.arange(n), np.full(n, n - 1)
        shift = np.log(up.binding_of(level, ells) / down.binding_of(level, ells)) / (2 * epsilon)
        assert_close(shift, [4 * (log + harmonic(n + ell)) for ell in ells], 1e-4)
        shift = math.log(up.density_at_origin[n - 1] / down.density_at_origin[n - 1]) / (2 * epsilon)
        expected = 6 * log + 2 * (harmonic(n) + 2 * n * harmonic(n, 2) - 1 - n * math.pi**2 / 3)
        assert_close(shift, expected, 1e-3)


@pytest.mark.parametrize(
    ("model", "n_max", "unitarised"),
    [("QCD-SU", 100, False), ("dQED-F", 20, True), ("gluino", 16, True), ("scalar-sextet", 10, False)],
)
def test_a_constant_coupling_gives_the_coulomb_results(model, n_max, unitarised):
    def constant(_):
        return 0.1

    x, both = np.geomspace(3, 1e6, 5), (["static_potential"], [])
    static, plain = (force_of(model, constant, include=names) for names in both)
    sums = [
        scaled_sum(model, constant, 1e4, x, n_max, include=[*names, "unitarity"] if unitarised else names)
        for names in both
    ]
    assert_close(*sums, 1e-3)
    attractions = [plain.multiplet.channels[0].attraction, 0.0, -0.05]
    assert_close(*(thermal_sommerfeld(force, 1e4, x[:3], attractions) for force in (static, plain)), 3e-4)


@pytest.mark.parametrize(("m", "n", "ell"), [(1e6, 1, 0), (1e4, 3, 1), (2e3, 5, 4)])
def test_the_sum_rule_of_thomas_reiche_and_kuhn(m, n, ell):
    spectrum = find_spectrum(force_of("QCD-S", "plateau"), m, 200)
    assert_close(oscillator_strengths(spectrum, n, ell, 1e-4, has_tail=True), 1, 1e-3)


@pytest.mark.parametrize(
    ("scheme", "m", "ell"), [("plateau", 1e5, 0), ("plateau", 3e4, 30), ("cutoff", 1e4, 9)]
)
def test_the_states_are_those_of_a_matrix(scheme, m, ell):
    """Near 1 GeV the potential has a second well, in which shooting could miss a state."""
    spectrum = find_spectrum(force_of("QCD-S", scheme), m, 100)
    problem, (r, step) = spectrum.problem, np.linspace(0, min(3 * m, 1.2e5), 60_001, retstep=True)
    shape, _ = problem.potential.well(r[1:], False)
    diagonal = 2 / step**2 + (ell * (ell + 1) - 2 / 3 * shape) / r[1:] ** 2
    count = min(np.count_nonzero(problem.states(ell).binding * m > 0.3), 100 - ell)
    beside = np.full(diagonal.size - 1, -1 / step**2)
    energies, waves = eigh_tridiagonal(diagonal, beside, select="i", select_range=(0, count - 1))
    states = problem.states(ell)
    assert_close(states.binding[ell : ell + count], -energies, 5e-3)
    sizes = states.waves[:count] ** 2 @ problem.radii[states.columns] ** 2 * 4 * problem.step
    assert_close(np.sort(sizes), np.sort(r[1:] @ waves**2), 0.03)


def test_cold_capture_is_that_of_a_classical_pair():
    """Into states bound by over 12 T. The pair radiates ω = V₈ − V₁ where it stands, and keeps its speed."""
    m, x, depth = 1e6, 1e6, 12e-6
    force = force_of("QCD-S", "plateau")

    def radiated(log_r):
        r = math.exp(log_r)
        strength = float(potential_of(force, m).alpha(np.array([math.exp(-np.euler_gamma) * m / r]))[0]) / r
        omega, bound = 1.5 * strength, gammainc(1.5, x * max(4 / 3 * strength - depth, 0))
        rate = 4 / 3 * 4 / 27 * alpha_s(m * omega, "plateau") * omega**3 * r * r
        return 4 * math.pi * r**3 * math.exp(-x * strength / 6) * rate * bound

    classical = quad(radiated, 5, 12, limit=200, epsrel=1e-4)[0]
    levels = find_spectrum(force, m, 30)
    deep = np.transpose([levels.problem.states(ell).binding for ell in range(30)]) > depth
    assert_close(levels.capture(np.array([x]), 30)[:, :, 0][deep].sum(), classical, 0.03)


@pytest.mark.parametrize("m", [40.0, 46.0, 52.0, 58.0])
def test_the_thermal_average_follows_the_step_where_emission_passes_the_infrared_cut(m):
    """Against a trapezoidal rule that begins at that step. The level n = 2 is bound by less than 1 GeV."""
    x, levels = m / np.array([0.5, 0.15]), find_spectrum(force_of("QCD-S", "cutoff"), m, 2)
    binding = float(levels.binding_of(np.array([1]), np.array([1]))[0])
    v = np.geomspace(2 * math.sqrt(1 / m - binding) * (1 + 1e-6), 1.5, 600)
    waves = levels.capture_by_wave(v, 2)
    sigma_v = sum(each.sigma_v[(each.level == 1) & (each.ell == 1)].sum(axis=0) for each in waves)
    weight = v**2 * np.exp(-np.outer(x, v**2 / 4)) / -np.expm1(-np.outer(x, binding + v**2 / 4))
    expected = x**1.5 / (2 * math.sqrt(math.pi)) * np.trapezoid(weight * sigma_v, v)
    assert_close(levels.capture(x, 2)[1, 1], expected, 5e-3)
