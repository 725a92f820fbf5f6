"""Implicit steps of the two Boltzmann equations of relic/boltzmann.py.

A library solver would take a step's linear system as it comes, and lose every digit where a rate outruns the
expansion by 1e20. Here the fast terms are cancelled by hand, so a conversion rate may even be infinite.
"""

import math

from ..arrays import Array
from .cache import kernel

_SETTLED = 1e-7  # Newton's method squares this
_MOST_ITERATIONS = 200


@kernel("b1(f8, f8[:, :], f8[:, ::1])")
def advance_yields(step: float, rates: Array, yields: Array) -> bool:
    """Fill yields[(Y, Z), 1:] by second-order backward differences; False if a step does not converge.

    `rates` has the rows A, B, C, G, r, Y_eq and Z_eq, at nodes that are `step` apart in ln x.
    """
    for i in range(1, yields.shape[1]):
        y, z = yields[0, i - 1], yields[1, i - 1]
        known_y, known_z, span = y, z, step
        # A yield that plunges would turn negative at second order, and by then it does not matter.
        if i > 1 and 4 * y >= yields[0, i - 2] and 4 * z >= yields[1, i - 2]:
            known_y, known_z, span = (
                (4 * y - yields[0, i - 2]) / 3,
                (4 * z - yields[1, i - 2]) / 3,
                2 * step / 3,
            )
        elif i > 1 and y < 1e-9 * z and 4 * z >= yields[1, i - 2]:
            known_y, known_z, span = 0.0, (4 * z - yields[1, i - 2]) / 3, 2 * step / 3
        a, b, c = span * rates[0, i], span * rates[1, i], span * rates[2, i]
        ratio, y_eq, z_eq = rates[4, i], rates[5, i], rates[6, i]
        slow = 1 / (1 + span * rates[3, i])
        fast = 1.0 if math.isinf(rates[3, i]) else span * rates[3, i] * slow

        for iteration in range(_MOST_ITERATIONS + 1):
            if iteration == _MOST_ITERATIONS:
                return False
            # Newton's linear system by Cramer's rule, divided by 1 + span G.
            source_y, source_z = known_y + a * (y * y + y_eq * y_eq), known_z + c * (z * z + z_eq * z_eq)
            joint = b * (y * z + y_eq * z_eq)
            own_y, own_z, cross_y, cross_z = 1 + 2 * a * y, 1 + 2 * c * z, b * z, b * y
            determinant = slow * (own_y * own_z + own_y * cross_z + own_z * cross_y)
            determinant += fast * (own_z + 2 * cross_z + ratio * (own_y + 2 * cross_y))
            total = fast * (source_y + source_z + 2 * joint)
            new_y = slow * ((source_y + joint) * own_z + cross_z * (source_y - source_z)) + ratio * total
            new_z = slow * ((source_z + joint) * own_y + cross_y * (source_z - source_y)) + total
            new_y = new_y / determinant if new_y >= 0 else y / 10
            new_z = new_z / determinant if new_z >= 0 else z / 10
            settled = (
                abs(new_y - y) <= _SETTLED * new_y + 1e-280 and abs(new_z - z) <= _SETTLED * new_z + 1e-280
            )
            y, z = new_y, new_z
            if settled:
                break
        yields[0, i], yields[1, i] = y if y > 1e-280 else 0.0, z
    return True
