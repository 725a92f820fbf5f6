"""What is done between two sweeps so that fewer are needed. Arrays are laid out as in sweeps.py.

None of it can change the result, since only a sweep's own bound on its error ends the iteration.
"""

from ..arrays import Array, Integers
from .cache import kernel
from .lanes import WIDTH, if_less, load, spread, store

_LEAST_ESCAPE = 1e-6  # keeps rounding from making a pivot negative


@kernel(
    "void(f8[::1], i8[::1], f8[:, :, ::1], f8[:, ::1], f8[:, :, ::1], f8[:, ::1], f8[:, ::1], f8[:, :, ::1])"
)
def relax_chains(
    links: Array,
    starts: Integers,
    thermal: Array,
    spontaneous: Array,
    states: Array,
    populations: Array,
    changes: Array,
    record: Array,
) -> None:
    """Pass on what a sweep has left unbalanced, exactly, along each chain of states with one n − ℓ.

    At high ℓ most transitions go to a neighbour in the chain, and a sweep would climb only one step of it.
    The correction δ obeys Γ_tot δ = Γ_absorption (δ + change)_below + Γ_emission δ_above.

    Args:
        links: The line strength between each state (n, ℓ) and (n − 1, ℓ − 1).
        record: Ends as [(corrected population, weight × its whole change), state, t].
    """
    count, waves, plane = len(thermal), starts.size, changes.size
    # Going up, `record` holds a and 1/pivot, with δ = a + Γ_emission δ_above/pivot.
    for level in range(count):
        store(record, level * WIDTH, spread(0.0))
        store(record, plane + level * WIDTH, load(states, plane + level * WIDTH))
    for ell in range(1, waves):
        for level in range(ell, count):
            row, below = starts[ell] + level, (starts[ell - 1] + level - 1) * WIDTH
            absorption = links[row] * load(thermal, (level * count + level - 1) * WIDTH)
            emission = absorption + links[row] * spontaneous[level, level - 1]
            lifetime, returning = load(states, plane + row * WIDTH), emission * load(record, plane + below)
            escaping = 1.0 - absorption * lifetime * returning
            inverse_pivot = lifetime / if_less(escaping, _LEAST_ESCAPE, _LEAST_ESCAPE, escaping)
            store(
                record, row * WIDTH, absorption * inverse_pivot * (load(changes, below) + load(record, below))
            )
            store(record, plane + row * WIDTH, inverse_pivot)
            store(record, plane + below, returning)

    for ell in range(waves - 1, -1, -1):
        for level in range(ell, count):
            state = (starts[ell] + level) * WIDTH
            correction = load(record, state)
            if ell:
                below = (starts[ell - 1] + level - 1) * WIDTH
                store(record, below, load(record, below) + load(record, plane + below) * correction)
            population = load(populations, state) + correction
            store(populations, state, population)
            store(record, state, population)
            store(
                record, plane + state, (load(changes, state) + correction) * load(states, 2 * plane + state)
            )


@kernel("void(f8[:, :, :, ::1], i8, f8[:, ::1])")
def overlaps_of_changes(records: Array, newest: int, overlaps: Array) -> None:
    """overlaps[i, t] = Σ change_i × change_newest, over the states of several records of `relax_chains`."""
    plane = records[0, 0].size
    for i in range(len(records)):
        total = spread(0.0)
        for state in range(0, plane, WIDTH):
            total += load(records, (2 * i + 1) * plane + state) * load(
                records, (2 * newest + 1) * plane + state
            )
        store(overlaps, i * WIDTH, total)


@kernel("void(f8[:, :, :, ::1], f8[:, ::1], f8[:, ::1])")
def mix_populations(records: Array, shares: Array, populations: Array) -> None:
    """populations = Σ shares[i, t] × those of record i."""
    for state in range(0, populations.size, WIDTH):
        total = spread(0.0)
        for i in range(len(records)):
            total += load(shares, i * WIDTH) * load(records, 2 * i * populations.size + state)
        store(populations, state, total)
