"""Radial dipole integrals between two Coulomb problems of any strengths, from one recurrence.

State a is bound, with charge Z_a, ε_a = −(Z_a/n)² and radial function u_ℓ = r R. Its partner w_ℓ has
charge Z_b and energy ε_b, and is a regular Coulomb wave or a higher bound state. With
A_L = √(Z_a²/L² + ε_a), B_L = √(Z_b²/L² + ε_b) and C_ℓ = ∫ u_ℓ w_ℓ dr/r, the ladder operators give

    L A_L B_L C_{L−1} = (2L+1) [(ε_a+ε_b)/2 + Z_a Z_b/(L(L+1))] C_L − (L+1) A_{L+1} B_{L+1} C_{L+1},

which is stable downward from ℓ = n − 1, where A_n = 0. With Δ = Z_a − Z_b,

    ∫ u_{L−1} r w_L dr = 4 [(LΔ+Z_a) B_L C_{L−1} − (LΔ+Z_b) A_L C_L] / (ε_a−ε_b)²
    ∫ u_L r w_{L−1} dr = 4 [(LΔ−Z_a) B_L C_L − (LΔ−Z_b) A_L C_{L−1}] / (ε_a−ε_b)².

C_{n−1} underflows, so C is carried as a mantissa and the logarithm of a scale.
"""

import math
from collections.abc import Iterator

import numba
import numpy as np

from ..arrays import Array
from .cache import OPTIONS, kernel

_RESCALE_EVERY = 8  # steps; one step grows C by far less than 1e15
_RESCALE_ABOVE = 2.0**100
_LOG_UNDERFLOW = -708.0
_DEGENERATE = 1e-9  # relative gap between levels; their rate vanishes as its square

# Momenta are taken in blocks whose quantities lie at fixed offsets in one buffer. The compiler can then
# see that they do not overlap, which it must before it uses vector instructions.
_LANES = 32
_ENERGY, _CHARGE, _OVERLAP, _CARRIED, _LOG_SCALE, _SCALE, _PENDING, _DONE = range(0, 8 * _LANES, _LANES)


@numba.njit(inline="always", **OPTIONS)
def _step_down(
    ell: float, z_a: float, z_b: float, mean_energy: float, ab: float, overlap: float, carried: float
) -> float:
    """C_{L−1} from C_L (`overlap`), A_L B_L (`ab`) and `carried` = (L+1) A_{L+1} B_{L+1} C_{L+1}."""
    diagonal = (2 * ell + 1) * (mean_energy + z_a / (ell * (ell + 1)) * z_b)
    return (diagonal * overlap - carried) / (ell * ab)


@numba.njit(inline="always", **OPTIONS)
def _brackets(
    ell: float, z_a: float, z_b: float, a: float, b: float, below: float, overlap: float
) -> tuple[float, float]:
    """The square brackets of ∫ u_{L−1} r w_L dr and ∫ u_L r w_{L−1} dr; `below` is C_{L−1}."""
    shift = ell * (z_a - z_b)
    return (
        (shift + z_a) * b * below - (shift + z_b) * a * overlap,
        (shift - z_a) * b * overlap - (shift - z_b) * a * below,
    )


@numba.njit(**OPTIONS)
def _rescale(overlap: Array, carried: Array, log_scale: Array, scale: Array) -> None:
    """Move the size of large mantissas into their scale, which is kept as a square."""
    for i in range(overlap.size):
        if abs(overlap[i]) > _RESCALE_ABOVE:
            while abs(overlap[i]) > _RESCALE_ABOVE and math.isfinite(overlap[i]):
                overlap[i] *= 1 / _RESCALE_ABOVE
                carried[i] *= 1 / _RESCALE_ABOVE
                log_scale[i] += 2 * math.log(_RESCALE_ABOVE)
            scale[i] = math.exp(log_scale[i]) if log_scale[i] > _LOG_UNDERFLOW else 0.0


@numba.njit(**OPTIONS)
def _log_scattering_start(n: int, k: Array, z: Array) -> Array:
    """ln [4 C_{n−1}/(1+k²)²]² for κ = 1 and ζ = z/k, where

    C_{n−1} = 2^{2n−1/2} e^{πζ/2} |Γ(n+iζ)| (k/(1+k²))^n exp(−2ζ arctan k) / √((2n)!).
    """
    zeta_squared = (z / k) ** 2
    inverse_largest = 1 / (n * n + zeta_squared)
    # |Γ(n+iζ)/Γ(1+iζ)|² as a product of factors below one.
    product, result = np.ones(k.size), np.zeros(k.size)
    for j in range(1, n):
        for i in range(k.size):
            product[i] *= (j * j + zeta_squared[i]) * inverse_largest[i]
        if j % _RESCALE_EVERY == 0:
            for i in range(k.size):
                if product[i] < 1e-100:
                    result[i] += math.log(product[i])
                    product[i] = 1.0
    constant = (4 * n + 3) * math.log(2.0) - math.lgamma(2.0 * n + 1)
    for i in range(k.size):
        zeta, energy = abs(z[i] / k[i]), 1 + k[i] ** 2
        sommerfeld = 2 * math.pi * zeta / -math.expm1(-2 * math.pi * zeta) if zeta > 0 else 1.0
        # Repulsion adds −2π|ζ|, which the complementary angle absorbs without cancellation.
        angle = math.atan(k[i] if z[i] > 0 else 1 / k[i])
        step = (k[i] / energy) ** 2 / inverse_largest[i]
        rest = product[i] * sommerfeld * inverse_largest[i] / energy**4
        result[i] += constant + n * math.log(step) + math.log(rest) - 4 * zeta * angle
    return result


@numba.njit(inline="always", **OPTIONS)
def _bound_free_step(
    lanes: Array, z_a: float, ell: float, with_dipoles: bool, from_above: float, from_below: float
) -> None:
    """One step down in every lane. It completes the strength of ℓ = L, and begins that of L − 1."""
    a, inverse_square = math.sqrt((z_a - ell) * (z_a + ell)) / ell, 1 / (ell * ell)
    for i in range(_LANES):
        energy, z_b, current = lanes[_ENERGY + i], lanes[_CHARGE + i], lanes[_OVERLAP + i]
        b = math.sqrt(z_b * z_b * inverse_square + energy)
        below = _step_down(ell, z_a, z_b, 0.5 * (energy - 1), a * b, current, lanes[_CARRIED + i])
        lanes[_OVERLAP + i], lanes[_CARRIED + i] = below, ell * a * b * current
        if with_dipoles:
            rising, falling = _brackets(ell, z_a, z_b, a, b, below, current)
            weight = ell * lanes[_SCALE + i]
            lanes[_DONE + i] = lanes[_PENDING + i] + from_below * weight * falling * falling
            lanes[_PENDING + i] = from_above * weight * rising * rising


@numba.njit(inline="always", **OPTIONS)
def _take(lanes: Array, offset: int, target: Array) -> None:
    for i in range(target.size):
        target[i] = lanes[offset + i]


@kernel("f8[:, ::1](i8, f8[::1], f8[::1], i8, f8, f8)")
def bound_free(n: int, k: Array, z: Array, rows: int, from_above: float, from_below: float) -> Array:
    """Σ max(ℓ, ℓ') D² for capture into level n, as [ℓ, i] for ℓ < rows, in units where κ = Z_a/n = 1.

    k[i] is the momentum and z[i] the charge of the scattering state. The partial waves ℓ' = ℓ + 1 and
    ℓ' = ℓ − 1 enter with the weights `from_above` and `from_below`.
    """
    rows, z_a = min(rows, n), float(n)
    result = np.empty((rows, k.size))
    start_logs = _log_scattering_start(n, k, z)
    lanes = np.empty(_DONE + _LANES)
    for first in range(0, k.size, _LANES):
        count = min(_LANES, k.size - first)
        for i in range(_LANES):
            node = first + min(i, count - 1)
            energy, z_b, scale = k[node] ** 2, z[node], math.exp(start_logs[node])
            rising, _ = _brackets(z_a, z_a, z_b, 0.0, math.sqrt((z_b / n) ** 2 + energy), 1.0, 0.0)
            lanes[_ENERGY + i], lanes[_CHARGE + i] = energy, z_b
            lanes[_OVERLAP + i], lanes[_CARRIED + i] = 1.0, 0.0
            lanes[_LOG_SCALE + i], lanes[_SCALE + i] = start_logs[node], scale
            lanes[_PENDING + i] = from_above * n * scale * rising * rising
        for step in range(n - 1, 0, -1):
            _bound_free_step(lanes, z_a, float(step), step <= rows, from_above, from_below)
            if step < rows:
                _take(lanes, _DONE, result[step, first : first + count])
            if step % _RESCALE_EVERY == 0:
                _rescale(lanes[_OVERLAP:_CARRIED], lanes[_CARRIED:], lanes[_LOG_SCALE:], lanes[_SCALE:])
        _take(lanes, _PENDING, result[0, first : first + count])
    return result


@kernel("f8[:, ::1](i8, f8[::1], f8[:, :, ::1])")
def _bound_bound_step(step: int, kappa: Array, state: Array) -> Array:
    """Advance every pair of levels n < n' to ℓ = step − 1, and return that step's block of D²."""
    count, ell = kappa.size, float(step)
    block = np.zeros((count - step, count - step + 1))
    levels = np.arange(1.0, count + 1)
    charge = kappa * levels
    ladder = kappa * np.sqrt(np.maximum((levels - ell) * (levels + ell), 0.0)) / ell

    # Level n = L joins the recurrence here.
    n, kappa_a = ell, kappa[step - 1]
    for j in range(step, count):
        kappa_b, upper = kappa[j], levels[j]
        total, gap = kappa_a + kappa_b, kappa_a - kappa_b
        log_scale = (
            (2 * n + 1) * math.log(4 * kappa_a * kappa_b / total**2)
            + math.lgamma(upper + n)
            - math.lgamma(upper - n + 1)
            - math.lgamma(2 * n + 1)
            + 2 * (upper - n) * math.log(gap / total)
            + math.log(8 / (upper * total**2 * gap**4))
        )
        if gap < _DEGENERATE * total:
            log_scale = -math.inf
        state[0, step - 1, j], state[1, step - 1, j] = 1.0, 0.0
        state[2, step - 1, j], state[3, step - 1, j] = log_scale, math.exp(log_scale)
        rising, _ = _brackets(ell, charge[step - 1], charge[j], 0.0, ladder[j], 1.0, 0.0)
        block[j - step, 0] = state[3, step - 1, j] * rising * rising

    for i in range(step, count - 1):
        overlap, carried, scale = state[0, i], state[1, i], state[3, i]
        for j in range(i + 1, count):
            ab, current = ladder[i] * ladder[j], overlap[j]
            mean_energy = -0.5 * (kappa[i] ** 2 + kappa[j] ** 2)
            below = _step_down(ell, charge[i], charge[j], mean_energy, ab, current, carried[j])
            rising, falling = _brackets(ell, charge[i], charge[j], ladder[i], ladder[j], below, current)
            carried[j], overlap[j] = ell * ab * current, below
            block[j - step, i - step + 1] = scale[j] * rising * rising
            block[i - step, j - step + 1] = scale[j] * falling * falling
        _rescale(overlap, carried, state[2, i], scale)
    return block


def bound_bound(kappa: Array) -> Iterator[Array]:
    """Yield D² between (n, L) and (n', L − 1), as [n − L − 1, n' − L], for L = n_max − 1 down to 1.

    kappa[n − 1] = α_b(n)/n must not rise with n. D is in units of 1/μ. Pairs of equal energy radiate
    nothing and are left at zero. The memory held grows as n_max².
    """
    kappa = np.array(kappa, dtype=float)
    state = np.zeros((4, kappa.size, kappa.size))
    for step in range(kappa.size - 1, 0, -1):
        yield _bound_bound_step(step, kappa, state)
