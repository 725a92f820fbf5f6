"""One step of the recurrence of physics/dipoles.py, for every pair of bound levels from two lists."""

from ..basics.arrays import Array
from .cache import kernel
from .lanes import WIDTH, binary_exponent, if_less, load, magnitude, power_of_two, store


@kernel("void(i8, i8, i8, f8[:, ::1], f8[:, ::1], f8[:, :, ::1], f8[:, ::1])")
def step_pairs(
    ell: int, first_row: int, first_column: int, rows: Array, columns: Array, state: Array, result: Array
) -> None:
    """Advance the pairs with n, n' ≥ L = ell to C_{L−1}, and write their L D² into `result`.

    Args:
        rows, columns: [(Z, ε, A_L, 1/A_L), level], with 0 for 1/A_L where n = L. The levels of `rows` are
            the ones with even ℓ. `columns` and the arrays below have a spare lane at the end of each row.
        state: [(C_L, (L+1) A B C_{L+1}, binary exponent of their square), row, column], in units that make
            each dipole equal to its bracket. A pair waits at its starting value until n, n' > L.
    """
    count, width = result.shape
    plane, sign = count * width, 1.0 if ell % 2 else -1.0
    for i in range(first_row, count):
        z_a, energy_a, a, inverse_a = rows[0, i], rows[1, i], rows[2, i], rows[3, i]
        for j in range(first_column, width - WIDTH, WIDTH):
            z_b, b = load(columns, j), load(columns, 2 * width + j)
            at = i * width + j
            waiting, exponent = load(state, at), load(state, 2 * plane + at)
            inverse = (inverse_a / ell) * load(columns, 3 * width + j)
            mean_energy = 0.5 * (energy_a + load(columns, width + j))
            diagonal = float(2 * ell + 1) * (mean_energy + z_a / (ell * (ell + 1)) * z_b)
            higher = if_less(0.0, inverse, waiting, 0.0)
            lower = if_less(0.0, inverse, (diagonal * higher - load(state, plane + at)) * inverse, waiting)

            shift = float(ell) * (z_a - z_b)
            with_b, with_a = (lower, higher) if ell % 2 else (higher, lower)
            bracket = (shift + sign * z_a) * b * with_b - (shift + sign * z_b) * a * with_a
            store(result, at, float(ell) * bracket * bracket * power_of_two(exponent))

            size = binary_exponent(magnitude(lower) + magnitude(higher))
            shrink = power_of_two(0.0 - size)
            store(state, at, lower * shrink)
            store(state, plane + at, (ell * a) * b * higher * shrink)
            store(state, 2 * plane + at, exponent + 2.0 * size)
