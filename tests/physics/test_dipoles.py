import math

import mpmath as mp
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import bound_bound_integral, bound_free_integral, printed_transition_integral
from scipy.integrate import quad
from support import assert_close, ladder_dipoles

from bsffast.kernels.capture import add_dipole_strengths
from bsffast.kernels.lanes import padded
from bsffast.physics.dipoles import ScatteringStarts, bound_bound


def strengths(n, k, z):
    """max(ℓ, ℓ') D² in units of κ = 1, as [ℓ' = ℓ + 1 or ℓ − 1, ℓ]."""
    k, z = padded(np.array([k], float)), padded(np.array([z], float))
    result = np.zeros((2, n, k.size))
    add_dipole_strengths(n, k, z, ScatteringStarts(n, k).logarithm(z), *result)
    return result[:, :, 0]


def free_dipoles(n, wave_step, alpha_b, alpha_s, v):
    """D² for every ℓ, with ℓ' = ℓ + wave_step."""
    kappa = alpha_b / n
    strength = strengths(n, v / kappa, alpha_s / kappa)[int(wave_step < 0)]
    return strength / np.maximum(np.arange(n) + (wave_step == 1), 1) / kappa**3


def bound_dipole(blocks, upper, lower):
    """D² between (n, L) and (n', L − 1)."""
    (n, ell), (other, _) = upper, lower
    return blocks[-ell][n - ell - 1, other - ell]


@pytest.mark.parametrize(
    "alpha_s", [0.13, 0.09, -0.0167, -0.05, 0.78], ids=["equal", "weaker", "octet", "strong", "sixfold"]
)
@pytest.mark.parametrize("n", [1, 2, 7, 40, 100])
def test_bound_free_matches_the_papers_formula(n, alpha_s):
    for v in (0.003, 0.02, 0.4):
        for step in (1, -1):
            ours = free_dipoles(n, step, 0.13, alpha_s, v)
            for ell in {0, 1, n // 3, n - 2, n - 1} & set(range(step < 0, n)):
                with mp.workdps(200):
                    expected = float(bound_free_integral(n, ell, ell + step, 0.13, alpha_s, v))
                if expected > 1e-200:
                    assert_close(ours[ell], expected, 1e-9)


def test_bound_free_holds_at_the_highest_n():
    with mp.workdps(1200):
        expected = [float(bound_free_integral(1000, ell, ell + 1, 0.13, -0.0167, 4e-4)) for ell in (0, 300)]
    assert_close(free_dipoles(1000, 1, 0.13, -0.0167, 4e-4)[[0, 300]], expected, 1e-9)


@given(
    n=st.integers(1, 60),
    share=st.floats(0, 0.999),
    ratio=st.floats(-0.4, 1.2).filter(lambda r: abs(r) > 1e-3),
    log_k=st.floats(-0.7, 1.5),
)
def test_bound_free_matches_anywhere(n, share, ratio, log_k):
    ell, v = int(share * n), 0.1 / n * 10**log_k
    with mp.workdps(150):
        expected = float(bound_free_integral(n, ell, ell + 1, 0.1, 0.1 * ratio, v))
    assert_close(free_dipoles(n, 1, 0.1, 0.1 * ratio, v)[ell], expected, 1e-9)


def test_a_free_scattering_state_gives_the_born_dipole():
    # ∫ 2r e^{−r} r F₁(0, kr) dr = 16k²/(1+k²)³, by elementary integration
    assert_close(free_dipoles(1, 1, 1.0, 0.0, 0.7)[0], (16 * 0.49 / 1.49**3) ** 2, 1e-13)


@pytest.mark.parametrize("running", [0.0, 0.12], ids=["frozen", "running"])
def test_bound_bound_matches_the_wave_functions(running):
    n = np.arange(1, 101)
    kappa = 0.1 * n**running / n
    blocks = ladder_dipoles(kappa)
    pairs = [
        ((2, 1), (1, 0)),
        ((3, 1), (7, 0)),
        ((100, 1), (1, 0)),
        ((100, 99), (99, 98)),
        ((60, 30), (100, 29)),
    ]
    for upper, lower in [*pairs, ((100, 2), (99, 1)), ((99, 50), (100, 49)), ((100, 41), (45, 40))]:
        with mp.workdps(250):
            expected = bound_bound_integral((*upper, kappa[upper[0] - 1]), (*lower, kappa[lower[0] - 1]))
        assert_close(bound_dipole(blocks, upper, lower), float(expected), 1e-9)


def test_the_printed_transition_integral_holds_only_for_equal_couplings():
    """The evidence that docs/differences.md quotes, for 3s–7p."""
    printed = [float(printed_transition_integral(3, 0, 7, 1 / 3, ratio / 7)) for ratio in (1, 1.2)]
    exact = [float(mp.sqrt(bound_bound_integral((3, 0, 1 / 3), (7, 1, ratio / 7)))) for ratio in (1, 1.2)]
    assert_close(printed[0], exact[0], 1e-10)
    assert (round(printed[1], 4), round(exact[1], 4)) == (0.6951, 0.6714)


@pytest.mark.parametrize(("n", "ell"), [(1, 0), (2, 1), (4, 2)])
def test_thomas_reiche_kuhn_sum_rule(n, ell):
    """The oscillator strengths to all bound and free states add up to 1."""
    count = 300
    blocks, energy = ladder_dipoles(1 / np.arange(1.0, count + 1)), -1 / np.arange(1.0, count + 1) ** 2
    strength = np.zeros(count)
    strength[ell + 1 :] += (ell + 1) * blocks[-ell - 1][:, n - ell - 1]
    if ell:
        strength[ell - 1 :] += ell * blocks[-ell][n - ell - 1]
    terms = (energy - energy[n - 1]) * strength
    discrete = terms.sum() + terms[-1] * count**3 / (2 * (count + 0.5) ** 2)  # the 1/n³ tail

    def continuum(k):
        both = strengths(n, k * n, n)[:, ell].sum() * n**3
        return 2 / math.pi * (k**2 - energy[n - 1]) * both

    total = discrete + quad(continuum, 0, np.inf, epsabs=1e-10)[0]
    assert_close(total / (3 * (2 * ell + 1)), 1, 1e-7)


@pytest.mark.parametrize("ratio", [2, 6, 42 / 41, 1 / 6])
def test_dipoles_between_two_channels_match_the_wave_functions(ratio):
    """Equal n, and a higher n that lies lower, occur only here. The ratio 6 is that of SU(12)'s adjoint."""
    n = np.arange(1, 61)
    even, odd = 0.1 / n, 0.1 * ratio / n
    blocks = list(bound_bound(n, even, n, odd))
    for upper, lower, ell in [
        (2, 2, 1),
        (60, 60, 2),
        (60, 60, 59),
        (5, 59, 3),
        (59, 7, 6),
        (31, 14, 10),
        (41, 43, 20),
    ]:
        kappas = (odd, even) if ell % 2 else (even, odd)
        with mp.workdps(200):
            expected = bound_bound_integral(
                (upper, ell, kappas[0][upper - 1]), (lower, ell - 1, kappas[1][lower - 1])
            )
        assert_close(blocks[-ell][upper - ell - 1, lower - ell] / ell, float(expected), 1e-9)
