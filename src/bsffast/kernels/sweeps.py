"""Gauss–Seidel sweeps over the levels of one channel, at sixteen temperatures at once.

A state (n, ℓ) is row `starts[ℓ] + n − 1` of every [state, temperature] array, so that the states of one ℓ lie
together. A sweep is bound by memory, so it takes two levels at once, from the highest down. For each such
pair and each partner (ℓ', n'), `strengths` holds four line strengths: to (n, ℓ' + 1) and (n, ℓ' − 1), and
the same for n − 1. Those of level n begin at origins[n − 1].

thermal[n − 1, n' − 1, t] is the radiation factor of absorption; emission from n to n' adds
spontaneous[n − 1, n' − 1]. A sweep takes only the ℓ that `starts` lists; what flows higher is lost.
"""

import numpy as np

from ..basics.arrays import Array, Integers
from .cache import helper, kernel
from .lanes import HAS_WIDE_REGISTERS, WIDTH, load, load_spread, magnitude, spread, store

ELLS_AT_ONCE = 10
_RATES = "f8[::1], i8[::1], i8[::1], f8[:, :, ::1], f8[:, ::1], f8[:, :, ::1]"


@kernel("void(i8, f8[:, ::1], i8[::1], i8[::1], f8[::1])")
def pack_block(ell: int, block: Array, origins: Integers, starts: Integers, strengths: Array) -> None:
    """Enter the line strengths between (n, L) and (n', L − 1), with L = ell, in both directions."""
    upper, lower = block.shape
    for i in range(upper):
        at = origins[ell + i] + 4 * (starts[ell - 1] + ell - 1)
        for j in range(lower):
            strengths[np.uint64(at + 4 * j)] = block[i, j]
    for j in range(lower):
        at = origins[ell - 1 + j] + 4 * (starts[ell] + ell) + 1
        for i in range(upper):
            strengths[np.uint64(at + 4 * i)] = block[i, j]


@kernel(f"void({_RATES}, i8, f8[:, :, ::1])")
def total_rates(
    strengths: Array,
    origins: Integers,
    starts: Integers,
    thermal: Array,
    spontaneous: Array,
    scratch: Array,
    first_ell: int,
    totals: Array,
) -> None:
    """Add up each state's rates into totals[(to ℓ − 1, to ℓ + 1, to higher levels), state, t].

    This books the rates into ELLS_AT_ONCE values of ℓ, from `first_ell` on. Lower ones must come first.
    """
    count, plane = starts.size, totals[0].size
    for level in range(count - 1, -1, -1):
        for other in range(first_ell, count):
            factor = load(thermal, (level * count + other) * WIDTH) + spontaneous[level, other]
            store(scratch, other * WIDTH, factor)
        for ell in range(first_ell, min(level + 2, count, first_ell + ELLS_AT_ONCE)):
            above, below, at = spread(0.0), spread(0.0), origins[level] + 4 * starts[ell]
            for with_emission in range(2):
                first, last = (ell, level) if with_emission else (max(ell, level), count)
                for other in range(first, last):
                    factor = load(scratch, other * WIDTH)
                    above += load_spread(strengths, at + 4 * other) * factor
                    below += load_spread(strengths, at + 4 * other + 1) * factor
                if ell < level:
                    store(
                        totals, (starts[ell + 1] + level) * WIDTH + (0 if with_emission else 2 * plane), above
                    )
                if ell and with_emission:
                    store(totals, plane + (starts[ell - 1] + level) * WIDTH, below)
                elif ell:
                    row = 2 * plane + (starts[ell - 1] + level) * WIDTH
                    store(totals, row, load(totals, row) + below)


@helper
def _add_inflow(inflow: Array, ell: int, above: Array, below: Array) -> None:
    """Book the flow from states of this ℓ; row ℓ + 1 of `inflow` belongs to ℓ."""
    store(inflow, (ell + 2) * WIDTH, load(inflow, (ell + 2) * WIDTH) + above)
    store(inflow, ell * WIDTH, load(inflow, ell * WIDTH) + below)


@kernel(f"void({_RATES}, f8[:, :, ::1], f8[:, ::1], f8[:, ::1], f8[::1])")
def sweep(
    strengths: Array,
    origins: Integers,
    starts: Integers,
    thermal: Array,
    spontaneous: Array,
    scratch: Array,
    states: Array,
    populations: Array,
    changes: Array,
    unsettled: Array,
) -> None:
    """Renew every population from its inflow, going down in n.

    Args:
        scratch: [4, levels + 3, t].
        states: [(capture, 1/total rate, weight), state, t].
        changes: Ends as the change of each population.
        unsettled: Ends as Σ |weight × change|.
    """
    count, waves, plane, pending = len(thermal), starts.size, states[0].size, spread(0.0)
    first_factors, second_factors, scratch_plane = scratch[0], scratch[1], scratch[0].size
    first_inflow, second_inflow = scratch[2], scratch[3]
    for first in range(count - 1, -1, -2):
        second = max(first - 1, 0)
        for other in range(count):
            at = other * WIDTH
            store(first_factors, at, load(thermal, first * count * WIDTH + at) + spontaneous[other, first])
            store(second_factors, at, load(thermal, second * count * WIDTH + at) + spontaneous[other, second])
        # What the first level gives the second must wait for its new populations.
        between = load(second_factors, first * WIDTH)
        store(second_factors, first * WIDTH, spread(0.0))
        for ell in range(min(first + 4, waves + 3)):
            store(first_inflow, ell * WIDTH, spread(0.0))
            store(second_inflow, ell * WIDTH, spread(0.0))

        for ell in range(min(first + 2, waves)):
            row, at = starts[ell], origins[first] + 4 * starts[ell]
            # Narrow registers cannot hold the sums of both levels, so there each level takes a turn.
            for turn in range(1 if HAS_WIDE_REGISTERS else 2):
                above, below, second_above, second_below = spread(0.0), spread(0.0), spread(0.0), spread(0.0)
                for other in range(ell, count):
                    population, line = load(populations, (row + other) * WIDTH), at + 4 * other + 2 * turn
                    flow = load(scratch, turn * scratch_plane + other * WIDTH) * population
                    above += load_spread(strengths, line) * flow
                    below += load_spread(strengths, line + 1) * flow
                    if HAS_WIDE_REGISTERS:
                        flow = load(second_factors, other * WIDTH) * population
                        second_above += load_spread(strengths, line + 2) * flow
                        second_below += load_spread(strengths, line + 3) * flow
                _add_inflow(scratch[2 + turn], ell, above, below)
                if HAS_WIDE_REGISTERS:
                    _add_inflow(second_inflow, ell, second_above, second_below)

        for level in range(first, max(first - 2, -1), -1):
            inflow = first_inflow if level == first else second_inflow
            for ell in range(min(level + 1, waves)):
                state = (starts[ell] + level) * WIDTH
                population = (load(states, state) + load(inflow, (ell + 1) * WIDTH)) * load(
                    states, plane + state
                )
                change = population - load(populations, state)
                pending += magnitude(change) * load(states, 2 * plane + state)
                store(changes, state, change)
                store(populations, state, population)
                if level == first:
                    at, flow = origins[first] + 4 * (starts[ell] + first), between * population
                    _add_inflow(second_inflow, ell, strengths[at + 2] * flow, strengths[at + 3] * flow)
    store(unsettled, 0, pending)
