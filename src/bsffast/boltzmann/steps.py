"""Implicit steps of the two Boltzmann equations of solver.py, and the steps of reheating.py.

A library solver would take a step's linear system as it comes, and lose every digit where a rate outruns the
expansion by 1e20. Here the fast terms are cancelled by hand, so a conversion rate may even be infinite.

The functions take arrays once they are compiled, and lists until then.
"""

import math
from typing import Any

SETTLED = 1e-5  # Newton's method squares this
MOST_ITERATIONS = 200
# Of both yields together. One that nothing replenishes tends to 0, and never settles by its own measure.
NEGLIGIBLE = 1e-40
_LEAST_LOG_RATE = -345.0  # smaller rates count as 0, so that no product of two is subnormal, which is slow
_OVERSHOOT = 1e-3  # in the logarithm, beyond the rates at the two nearest nodes


def fill_steps(logarithms: Any, counts: Any, rate: Any) -> bool:
    """Fill in a rate at every step, from its logarithms at the nodes; False if one of them is not finite.

    There are `counts` steps between each two nodes. The logarithm follows a cubic through four nodes, which
    may not ring where the rate jumps.
    """
    step, last = 0, len(logarithms) - 1
    for node in range(last):
        first = min(max(node - 1, 0), last - 3)
        a, b, c, d = logarithms[first], logarithms[first + 1], logarithms[first + 2], logarithms[first + 3]
        if not math.isfinite(a + b + c + d):
            return False
        slope, curvature, twist = b - a, (c - 2 * b + a) / 2, (d - a + 3 * (b - c)) / 6
        low = min(logarithms[node], logarithms[node + 1]) - _OVERSHOOT
        high = max(logarithms[node], logarithms[node + 1]) + _OVERSHOOT
        length = 1 / counts[node]
        for within in range(counts[node] + (node == last - 1)):
            t = node - first + within * length
            cubic = min(a + t * (slope + (t - 1) * (curvature + (t - 2) * twist)), high)
            rate[step] = math.exp(max(cubic, low)) if cubic > _LEAST_LOG_RATE else 0.0
            step += 1
    return True


def advance_yields(steps: Any, rates: Any, ys: Any, zs: Any) -> bool:
    """Fill Y and Z after their first entry by second-order backward differences; False if a step fails.

    `rates` has the rows A, B, C, G, r, Y_eq and Z_eq, at nodes that are `steps` apart in ln x.
    """
    pair, mixed, partner, conversion, ratios = rates[0], rates[1], rates[2], rates[3], rates[4]
    mediators, partners = rates[5], rates[6]
    for i in range(1, len(ys)):
        y, z = ys[i - 1], zs[i - 1]
        known_y, known_z, span = y, z, steps[i - 1]
        if i > 1:
            growth = span / steps[i - 2]
            memory = growth * growth / (1 + 2 * growth)
            ahead_y, ahead_z = y + memory * (y - ys[i - 2]), z + memory * (z - zs[i - 2])
            # A yield that plunges would turn negative at second order, and by then it does not matter.
            if ahead_z >= 0 and (ahead_y >= 0 or y < 1e-9 * z):
                known_y, known_z = max(ahead_y, 0.0), ahead_z
                span *= (1 + growth) / (1 + 2 * growth)
                y, z = max(y + growth * (y - ys[i - 2]), y / 2), max(z + growth * (z - zs[i - 2]), z / 2)
        a, b, c = span * pair[i], span * mixed[i], span * partner[i]
        ratio, y_eq, z_eq = ratios[i], mediators[i], partners[i]
        slow = 1 / (1 + span * conversion[i])
        fast = 1.0 if math.isinf(conversion[i]) else span * conversion[i] * slow

        for iteration in range(MOST_ITERATIONS + 1):
            if iteration == MOST_ITERATIONS:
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
            leeway = NEGLIGIBLE * (new_y + new_z) + 1e-280
            settled = (
                abs(new_y - y) <= SETTLED * new_y + leeway and abs(new_z - z) <= SETTLED * new_z + leeway
            )
            y, z = new_y, new_z
            if settled:
                break
        ys[i], zs[i] = y if y > 1e-280 else 0.0, z
    return True


def advance_reheating(step: Any, rows: Any, fields: Any, entropies: Any) -> bool:
    """Fill ln ρ and ln (s a³) after their first entry, by Runge and Kutta's steps of falling ln T.

    `rows` has (H/Γ)² of radiation alone, its ρ/Ts, and c, at every half step. SciPy has such steps, but
    importing them would double the time of one density from the shell.
    """
    for i in range(1, len(fields)):
        fields[i], entropies[i], slope = fields[i - 1], entropies[i - 1], 0.0
        for stage in range(4):
            half = (stage + 1) // 2
            node, field = 2 * (i - 1) + half, math.exp(fields[i - 1] + half * step[0] / 2 * slope)
            hubble, heating = math.sqrt(rows[0][node] + field), field / rows[0][node] * rows[1][node]
            cooling_time = 3 * rows[2][node] / (3 * hubble - heating)  # Γ dt for each e-fold of T
            slope, weight = -(3 * hubble + 1) * cooling_time, step[0] / (3 if half == 1 else 6)
            fields[i] += weight * slope
            entropies[i] += weight * heating * cooling_time
    return math.isfinite(fields[len(fields) - 1])
