"""Radiative capture into each bound state, its thermal average, and ionisation as its inverse."""

import math
from collections.abc import Callable

import numpy as np

from ..arrays import Array
from ..kernels.cache import kernel, one_blas_thread
from ..kernels.dipoles import bound_free
from .levels import Levels
from .quadrature import velocity_nodes

_NEGLIGIBLE_EXPONENT = 600.0  # e^−600 still leaves room above the slow subnormal numbers


def capture_cross_section(
    levels: Levels, n: int, v: Array, rows: int, from_above: float = 1.0, from_below: float = 1.0
) -> Array:
    """m² σv of scalars for capture into (n, ℓ < rows) at relative velocity v, as [ℓ, i].

    σv = (16π/3) α_BSF(ω) ω³ Σ max(ℓ,ℓ') D²/(μ⁵v²), with ω = m(v² + κ²)/4 and α_s taken at mv/2.
    `from_above` and `from_below` weigh the partial waves ℓ' = ℓ + 1 and ℓ' = ℓ − 1.
    """
    strength, factor = _strength_and_factor(levels, n, v, rows, from_above, from_below)
    return strength * factor


def _strength_and_factor(
    levels: Levels, n: int, v: Array, rows: int, from_above: float = 1.0, from_below: float = 1.0
) -> tuple[Array, Array]:
    """The cross section as the dipole strength [ℓ, i] and the factor [i] that all ℓ share."""
    force, kappa = levels.force, levels.kappa[n - 1]
    k = v / kappa
    energy = 1 + k * k
    charge = force.scattering / kappa * force.alpha(levels.mass / 2 * v)
    emission = force.capture * force.alpha(levels.mass / 4 * kappa**2 * energy)
    factor = 8 * math.pi / 3 * kappa * emission * energy * (energy / k) ** 2
    return bound_free(n, k, charge, rows, from_above, from_below), factor


@kernel("void(f8[:, ::1], f8[::1], f8[::1], f8[::1], f8)")
def _weigh(boltzmann: Array, x: Array, kinetic: Array, measure: Array, binding: float) -> None:
    """Turn e^{−xv²/4}, as [x, node], into the full weight with its Bose factor 1/(1 − e^{−ω/T})."""
    for j in range(x.size):
        bound, row = math.exp(-x[j] * binding), boltzmann[j]
        for i in range(kinetic.size):
            omega = x[j] * (kinetic[i] + binding)
            series = omega * (1 - omega / 2 * (1 - omega / 3 * (1 - omega / 4)))
            absorbed = series if omega < 1e-3 else 1 - row[i] * bound
            row[i] = measure[i] * row[i] / absorbed if x[j] * kinetic[i] < _NEGLIGIBLE_EXPONENT else 0.0


def thermal_capture(
    levels: Levels,
    x: Array,
    rows: int,
    highest_velocity: float = math.inf,
    *,
    refinement: float = 1.0,
    advance: Callable[[float], object] = lambda _: None,
) -> Array:
    """m² ⟨σv⟩ of scalars as [x, ℓ, n − 1] for ℓ < rows; zero where ℓ ≥ n.

    ⟨σv⟩ = x^{3/2}/(2√π) ∫ dv v² e^{−xv²/4} σv [1 + f_B(ω)]. One set of nodes serves every x, so each
    level costs one matrix product. `advance` is told each share of the work as it is done.
    """
    x = np.array(x, dtype=float)  # the kernel needs it contiguous and writable
    result = np.zeros((x.size, min(rows, levels.count), levels.count))
    with one_blas_thread():
        for n in range(1, levels.count + 1):
            v, weights = velocity_nodes(levels, n, x, highest_velocity, refinement)
            strength, factor = _strength_and_factor(levels, n, v, rows)
            kinetic = v * v / 4
            thermal = np.multiply.outer(-x, kinetic)
            np.exp(np.maximum(thermal, -_NEGLIGIBLE_EXPONENT, out=thermal), out=thermal)
            _weigh(thermal, x, kinetic, weights * v * v * factor, levels.binding_energy[n - 1])
            result[:, : len(strength), n - 1] = thermal @ strength.T
            advance(2 * n / (levels.count * (levels.count + 1)))
    result *= (x**1.5 / (2 * math.sqrt(math.pi)))[:, None, None]
    return result


def ionisation_rate(levels: Levels, x: Array, capture: Array) -> Array:
    """Γ_ion/m as [x, ℓ, n − 1], from Milne's relation Γ_ion = g_X²/g_B (mT/4π)^{3/2} e^{−|E|/T} ⟨σv⟩.

    The spin cancels between g_X² and the cross section, so scalars and fermions share the rate.
    """
    phase_space = levels.force.colours**2 * (4 * math.pi * x[:, None]) ** -1.5
    rate = capture * (phase_space * np.exp(-np.outer(x, levels.binding_energy)))[:, None, :]
    rate /= (2 * np.arange(capture.shape[1]) + 1.0)[:, None]
    return rate
