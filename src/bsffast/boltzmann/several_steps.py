"""Implicit steps for several species beside one χ. As in steps.py, fast conversions are cancelled by hand.

A species has the equation ρ + hG (Y − r Z) = 0, where ρ is all but conversion, and this is divided by 1 + hG.
χ's equation gains that share of it which removes hG Y. Then no large numbers are left to cancel.
"""

import math

import numpy as np

from ..basics.arrays import Array
from ..kernels.cache import kernel
from .steps import MOST_ITERATIONS, NEGLIGIBLE, SETTLED

_ROWS = 7  # of each species: A, B, C, G, r, Y_eq and Z_eq


@kernel("b1(f8[::1], f8[:, ::1], f8[:, ::1])")
def advance_several(steps: Array, rates: Array, yields: Array) -> bool:
    """Fill yields[(each Y, Z), node] after the first node; False if a step fails. `rates` are the rows."""
    size = yields.shape[0]
    chi = size - 1
    now, known, equilibrium, new = np.empty(size), np.empty(size), np.empty(size), np.empty(size)
    slow, fast, ratio = np.empty(chi), np.empty(chi), np.empty(chi)
    annihilation, system = np.empty((size, size)), np.empty((size, size + 1))
    turning = np.zeros((size, size))  # P, from pairs of one species into pairs of another
    for node in range(1, yields.shape[1]):
        span, total = steps[node - 1], 0.0
        for a in range(size):
            now[a] = known[a] = yields[a, node - 1]
            total += now[a]
        if node > 1:  # second-order backward differences, unless a yield that matters would turn negative
            growth, is_smooth = span / steps[node - 2], True
            memory = growth * growth / (1 + 2 * growth)
            for a in range(size):
                new[a] = now[a] + memory * (now[a] - yields[a, node - 2])
                is_smooth &= new[a] >= 0 or (a < chi and now[a] < 1e-9 * total)
            if is_smooth:
                span *= (1 + growth) / (1 + 2 * growth)
                for a in range(size):
                    known[a] = max(new[a], 0.0)
                    now[a] = max(now[a] + growth * (now[a] - yields[a, node - 2]), now[a] / 2)

        between, annihilation[chi, chi], equilibrium[chi] = _ROWS * chi, 0.0, rates[_ROWS - 1, node]
        for a in range(chi):
            row = _ROWS * a
            annihilation[a, a] = span * rates[row, node]
            annihilation[a, chi] = annihilation[chi, a] = span * rates[row + 1, node]
            annihilation[chi, chi] += span * rates[row + 2, node]
            conversion, ratio[a], equilibrium[a] = (
                rates[row + 3, node],
                rates[row + 4, node],
                rates[row + 5, node],
            )
            slow[a] = 1 / (1 + span * conversion)
            fast[a] = 1.0 if math.isinf(conversion) else span * conversion * slow[a]
            for b in range(a + 1, chi):
                annihilation[a, b] = annihilation[b, a] = span * rates[between, node]
                between += 1
        for a in range(chi):
            for b in range(chi):
                if a != b:
                    turning[a, b] = span * rates[between, node]
                    between += 1

        for iteration in range(MOST_ITERATIONS + 1):
            if iteration == MOST_ITERATIONS:
                return False
            for a in range(size):  # Newton's linear system without conversion; its sources come last
                loss, source = 0.0, known[a]
                for b in range(size):
                    system[a, b] = annihilation[a, b] * now[a]
                    loss += annihilation[a, b] * now[b]
                    source += annihilation[a, b] * (now[a] * now[b] + equilibrium[a] * equilibrium[b])
                    system[a, b] -= 2 * turning[b, a] * now[b]
                    loss += 2 * turning[a, b] * now[a]
                    source += turning[a, b] * now[a] ** 2 - turning[b, a] * now[b] ** 2
                system[a, a] += 1 + loss
                system[a, size] = source
            for a in range(chi):
                diagonal = slow[a] * system[a, a] + fast[a]
                share = fast[a] / diagonal
                system[chi, chi] += share * ratio[a] * system[a, a]
                system[a, a] = 0.0
                for b in range(size + 1):
                    system[chi, b] += share * system[a, b]
                    system[a, b] *= slow[a]
                system[a, a] = diagonal
                system[a, chi] -= fast[a] * ratio[a]
            for a in range(chi):  # Gauss's elimination
                for below in range(a + 1, size):
                    factor = system[below, a] / system[a, a]
                    for b in range(a + 1, size + 1):
                        system[below, b] -= factor * system[a, b]
            for a in range(chi, -1, -1):
                source = system[a, size]
                for b in range(a + 1, size):
                    source -= system[a, b] * new[b]
                new[a] = source / system[a, a]
            settled, leeway = True, NEGLIGIBLE * total + 1e-280
            for a in range(size):
                value = new[a] if new[a] >= 0 else now[a] / 10
                settled &= abs(value - now[a]) <= SETTLED * value + leeway
                now[a] = value
            if settled:
                break
        for a in range(size):
            yields[a, node] = now[a] if now[a] > 1e-280 else 0.0
    return True
