"""What is done between two sweeps so that fewer are needed. Arrays are laid out as in sweeps.py.

None of it can change the result, since only a sweep's own bound on its error ends the iteration.
"""

from ..basics.arrays import Array, Integers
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
    scratch: Array,
) -> None:
    """Pass on what a sweep has left unbalanced, exactly, along each chain of states with one n − ℓ.

    At high ℓ most transitions go to a neighbour in the chain, and a sweep would climb only one step of it.
    The correction δ obeys Γ_tot δ = Γ_absorption (δ + change)_below + Γ_emission δ_above.

    Args:
        links: The line strength between each state (n, ℓ) and (n − 1, ℓ − 1).
        scratch: Room for [2, state, t].
    """
    count, waves, plane = len(thermal), starts.size, changes.size
    # Going up, `scratch` holds a and 1/pivot, with δ = a + Γ_emission δ_above/pivot.
    for level in range(count):
        store(scratch, level * WIDTH, spread(0.0))
        store(scratch, plane + level * WIDTH, load(states, plane + level * WIDTH))
    for ell in range(1, waves):
        for level in range(ell, count):
            row, below = starts[ell] + level, (starts[ell - 1] + level - 1) * WIDTH
            absorption = links[row] * load(thermal, (level * count + level - 1) * WIDTH)
            emission = absorption + links[row] * spontaneous[level, level - 1]
            lifetime, returning = load(states, plane + row * WIDTH), emission * load(scratch, plane + below)
            escaping = 1.0 - absorption * lifetime * returning
            inverse_pivot = lifetime / if_less(escaping, _LEAST_ESCAPE, _LEAST_ESCAPE, escaping)
            store(
                scratch,
                row * WIDTH,
                absorption * inverse_pivot * (load(changes, below) + load(scratch, below)),
            )
            store(scratch, plane + row * WIDTH, inverse_pivot)
            store(scratch, plane + below, returning)

    for ell in range(waves - 1, -1, -1):
        for level in range(ell, count):
            state = (starts[ell] + level) * WIDTH
            correction = load(scratch, state)
            if ell:
                below = (starts[ell - 1] + level - 1) * WIDTH
                store(scratch, below, load(scratch, below) + load(scratch, plane + below) * correction)
            store(populations, state, load(populations, state) + correction)
