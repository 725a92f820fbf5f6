"""The two loops of a thermal average: the bound–free recurrence, and the thermal weights.

physics/dipoles.py states the recurrence. Here κ = 1, so that Z_a = n, and the scattering state has momentum k
and charge z. With β_L = (L B_L)² = z² + L²k² and P_L = β_1 ⋯ β_L, the substitution C_L ∝ √P_L V_L leaves

    A_L V_{L−1} = (2L+1) [(k² − 1)/2 + n z/(L(L+1))] V_L − A_{L+1} β_{L+1} V_{L+1},

which needs no root or quotient of k. V and P leave the range of a float, so each carries a binary exponent.
"""

import math

import numpy as np

from ..basics.arrays import Array
from .cache import kernel
from .lanes import (
    WIDTH,
    binary_exponent,
    if_less,
    load,
    magnitude,
    power_of_two,
    split_exp,
    spread,
    store,
)
from .products import multiply

_RESCALE_EVERY = 8  # steps; one step grows V by less than 1e35
_NEGLIGIBLE_EXPONENT = 600.0  # e^−600 still leaves room above the slow subnormal numbers


@kernel("void(i8, f8[::1], f8[::1], f8[::1], f8[:, ::1], f8[:, ::1])")
def add_dipole_strengths(n: int, k: Array, z: Array, log_start: Array, above: Array, below: Array) -> None:
    """Add max(ℓ, ℓ') D² for capture into level n: to above[ℓ, i] for ℓ' = ℓ + 1, to `below` for ℓ' = ℓ − 1.

    The two may be one array, and have at most n rows. k fills whole lanes. e^log_start is what multiplies
    P_L times the square of a dipole's bracket when V_{n−1} = 1.
    """
    rows, nodes = above.shape
    ladder, inverse_ladder = np.zeros(n + 1), np.zeros(n + 1)
    slope, coulomb = np.zeros(n + 1), np.zeros(n + 1)
    for ell in range(1, n):
        ladder[ell] = math.sqrt((n - ell) * (n + ell)) / ell
        inverse_ladder[ell] = 1 / ladder[ell]
        slope[ell] = (2 * ell + 1) * inverse_ladder[ell]
        coulomb[ell] = slope[ell] * n / (ell * (ell + 1))
    product, product_exponent = np.empty((rows + 1) * WIDTH), np.empty((rows + 1) * WIDTH)

    for first in range(0, nodes, WIDTH):
        energy, charge = load(k, first) * load(k, first), load(z, first)
        mean_energy, charge_squared = 0.5 * energy - 0.5, charge * charge

        mantissa, exponent = split_exp(load(log_start, first))
        for ell in range(rows + 1):
            store(product, ell * WIDTH, mantissa)
            store(product_exponent, ell * WIDTH, exponent)
            mantissa *= charge_squared + energy * float((ell + 1) * (ell + 1))
            size = binary_exponent(mantissa)
            mantissa *= power_of_two(0.0 - size)
            exponent += size

        # Each turn has V_L as `higher` and V_{L−1} as `lower`.
        higher, lower, exponent = spread(0.0), spread(1.0), spread(0.0)
        for ell in range(n, 0, -1):
            beta = charge_squared + energy * float(ell * ell)
            if ell <= rows or ell % _RESCALE_EVERY == 0:
                size = binary_exponent(magnitude(lower) + magnitude(higher))
                shrink = power_of_two(0.0 - size)
                higher, lower, exponent = higher * shrink, lower * shrink, exponent + 2.0 * size
            if ell <= rows:
                a, shift = ladder[ell], float(ell) * (float(n) - charge)
                rising = (shift + float(n)) * lower * (1 / ell) - (shift + charge) * a * higher
                scale = power_of_two(exponent + load(product_exponent, ell * WIDTH))
                strength = float(ell) * load(product, ell * WIDTH) * rising * rising * scale
                at = (ell - 1) * nodes + first
                store(above, at, load(above, at) + strength)
                if ell < rows:
                    falling = (shift - float(n)) * beta * higher * (1 / ell) - (shift - charge) * a * lower
                    scale = power_of_two(exponent + load(product_exponent, (ell - 1) * WIDTH))
                    strength = float(ell) * load(product, (ell - 1) * WIDTH) * falling * falling * scale
                    store(below, at + nodes, load(below, at + nodes) + strength)
            diagonal = slope[ell - 1] * mean_energy + coulomb[ell - 1] * charge
            carried = (ladder[ell] * inverse_ladder[ell - 1]) * beta * higher
            higher, lower = lower, diagonal * lower - carried


@kernel("void(f8[:, ::1], f8[::1], f8, f8[::1], f8[:, ::1], f8[:, ::1], f8[::1])")
def average_over_nodes(
    values: Array, kinetic: Array, binding: float, x: Array, result: Array, weights: Array, scratch: Array
) -> None:
    """result[ℓ, j] = Σ_i values[ℓ, i] e^{−x_j K_i} [1 + f_B(ω)], with ω = K_i + binding.

    The kinetic energies K rise, and x fills whole lanes. `weights` has a lane for each node, and `scratch` is
    for `multiply`.
    """
    for first in range(0, x.size, WIDTH):
        cold, hottest = load(x, first), math.inf
        for j in range(first, first + WIDTH):
            hottest = min(hottest, x[j])
        mantissa, exponent = split_exp(if_less(cold * binding, 80.0, cold * -binding, -80.0))
        bound, nodes = mantissa * power_of_two(exponent), 0
        while nodes < kinetic.size and hottest * kinetic[nodes] < _NEGLIGIBLE_EXPONENT:
            energy = cold * kinetic[nodes]
            mantissa, exponent = split_exp(0.0 - energy)
            boltzmann = if_less(energy, _NEGLIGIBLE_EXPONENT, mantissa * power_of_two(exponent), 0.0)
            omega = energy + cold * binding
            series = omega * (1.0 - omega * (0.5 - omega * (1 / 6 - omega * (1 / 24))))
            store(weights, nodes * WIDTH, boltzmann / if_less(omega, 1e-3, series, 1.0 - boltzmann * bound))
            nodes += 1
        multiply(
            values[:, :nodes],
            weights[:nodes, :WIDTH],
            0.0,
            result[: len(values), first : first + WIDTH],
            scratch,
        )
