"""Slow, independent references: the paper's formulas and textbook wave functions, in mpmath."""

import mpmath as mp
import numpy as np

from bsffast.physics.radial import FreeWaves

ALPHA, ELECTRON_MASS, HBAR, HBAR_C, LIGHT_SPEED = (
    1 / 137.035999,
    0.51099895e-3,
    6.582119569e-25,
    1.973269804e-14,
    2.99792458e10,
)
BOLTZMANN = 8.617333262e-14  # GeV/K


def bound_free_integral(n, ell, wave, alpha_b, alpha_s, v):
    """μ⁵v² I_R of the paper's eq:IRBSF, which is the squared radial dipole in units of μ."""
    alpha_b, alpha_s, v = mp.mpf(alpha_b), mp.mpf(alpha_s), mp.mpf(v)
    zs, zn, ratio = alpha_s / v, alpha_b / (n * v), alpha_s / alpha_b
    series = mp.hyp2f1(-n + ell + 1, 1j * zs + ell, 2 * ell + 2, -4j * zn / (zn - 1j) ** 2)
    common, mixed = zs * (1 + zn**2), n * zn * (1 - ratio)
    if wave == ell + 1:
        r = common + mixed * (2 + 2j * mixed + (ell + 1) * (1 + zn**2))
    else:
        r = (common + mixed * (2 + 2j * mixed - ell * (1 + zn**2))) * (ell - 1j * zs) * (1 + ell - 1j * zs)
    angle = mp.arg(1j + zn)
    phase = 1 - mp.expj(2 * (2 * (n - ell) * angle - mp.arg(series) - mp.arg(r)))
    return (
        2 ** (4 * ell + 2)
        * zn ** (2 * ell + 3)
        / (v**3 * (1 + zn**2) ** (2 * ell + 4))
        * mp.gamma(n + ell + 1)
        / (n * mp.gamma(2 * ell + 2) ** 2 * mp.gamma(n - ell))
        * mp.exp(mp.pi * zs - 4 * zs * angle)
        * abs(mp.gamma(1 + wave - 1j * zs) * phase * series * r / (n * ratio * zn * (zn**2 - 1 + 2 / ratio)))
        ** 2
    )


def _radial_terms(n, ell, kappa):
    """u = r R = Σ c r^p e^{−κr} as (p, c), from the Laguerre polynomial (Bethe and Salpeter, eq. 3.17)."""
    norm = mp.sqrt(kappa * mp.factorial(n - ell - 1) / (n * mp.factorial(n + ell)))
    return [
        (
            ell + 1 + j,
            norm
            * (-1) ** j
            * mp.binomial(n + ell, n - ell - 1 - j)
            / mp.factorial(j)
            * (2 * kappa) ** (ell + 1 + j),
        )
        for j in range(n - ell)
    ]


def bound_bound_integral(first, second):
    """(∫ u r u' dr)² for two states (n, ℓ, κ), integrated term by term."""
    total = mp.mpf(first[2]) + mp.mpf(second[2])
    left, right = (_radial_terms(n, ell, mp.mpf(kappa)) for n, ell, kappa in (first, second))
    moments = {p: mp.factorial(p + 1) / total ** (p + 2) for p in range(first[0] + second[0] + 1)}
    return mp.fsum(c * d * moments[p + q] for p, c in left for q, d in right) ** 2


def printed_transition_integral(n, ell, upper, p, q):
    """|I_R| between (n, ℓ) and (upper, ℓ + 1) with Bohr momenta p and q, as eq:trlp1 prints it."""
    p, q = mp.mpf(p), mp.mpf(q)
    z, mismatch = 4 * p * q / (p + q) ** 2, (upper * q - n * p) / (upper * (p**2 - q**2))

    def norm(level, wave, momentum):
        ratio = mp.factorial(level + wave) / (level * mp.factorial(level - wave - 1))
        return 2 * momentum**1.5 * mp.sqrt(ratio) / mp.factorial(2 * wave + 1)

    first, second = (mp.hyp2f1(ell - n + 1, ell + upper + k, 2 * ell + 2, z) for k in (0, 2))
    first *= (ell - upper + 1) * (n + upper) * mismatch / (upper - n) - (n * p - upper * q + q) / (p - q) ** 2
    second *= (upper * q - n * p + q) / (p + q) ** 2 - (ell + upper + 1) * (upper - n) * mismatch / (
        n + upper
    )
    factor = (ell + 1) * (2 * ell + 3) * mp.gamma(2 * ell + 2) / 2 * (1 - z) ** (mp.mpf(upper - n) / 2)
    return (
        norm(n, ell, p) * norm(upper, ell + 1, q) * factor * z ** (ell + 1) / (q**2 * p) * abs(first + second)
    )


def oscillator_strengths(spectrum, n, ell, slowest, has_tail=False):
    """Σ 2μ ω max(ℓ,ℓ') D²/3(2ℓ + 1) over the bound states and the continuum of one channel.

    It is 1 in any potential (Thomas, Reiche and Kuhn). `slowest` is where the continuum is begun. The
    levels above the last of a potential that `has_tail` continue it below zero.
    """
    problem, own = spectrum.problem, np.array([n - 1])
    k = np.exp(np.arange(np.log(slowest), np.log(6), 0.01))
    attraction = spectrum.force.multiplet.channels[0].attraction
    free = FreeWaves(
        problem.potential, attraction, k, problem.step, ell + 1, problem.fastest_phase(spectrum.solved)
    )
    states, total = problem.states(ell), 0.0
    binding = states.binding[n - 1]
    for other in {abs(ell - 1), ell + 1}:
        dipoles = states.waves[states.rows[n - 1]] @ free.for_dipoles(other, states.columns)
        strength = 2 / np.pi * 0.01 * k @ ((k * k + binding) * dipoles**2)
        strength += has_tail * spectrum.binding_energy[-1] * binding * dipoles[0] ** 2 / (np.pi * k[0])
        levels = np.flatnonzero(problem.states(other).binding)
        dipoles = problem.dipoles(*((levels, own) if other > ell else (own, levels)), max(ell, other))
        strength += (binding - problem.states(other).binding[levels]) @ dipoles.ravel() ** 2
        total += max(ell, other) * strength / (3 * (2 * ell + 1))
    return total
