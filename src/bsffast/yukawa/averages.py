"""The thermal averages ⟨σv⟩ of annihilation, at the `X_NODES`."""

import functools
from typing import NamedTuple

import numpy as np

from ..arrays import Array
from .annihilation import initial_states, processes
from .collisions import EXCESS_NODES, X_NODES, Collision, density_factor
from .mediator import Mediator


class Average(NamedTuple):
    """One process in one colour channel: ⟨σv⟩ in GeV⁻²."""

    pair: str
    name: str
    channel: str
    sigma_v: Array

    @property
    def s_wave(self) -> Array:
        """Its s wave: the line in T through T/2 and T/4, continued to T = 0, and no more than the whole.

        Unlike the value at rest, that opens smoothly where the products are about as heavy as the pair.
        """
        colder = np.append(self.sigma_v, np.full(4, self.sigma_v[-1]))
        return np.clip(2 * colder[4:] - colder[2:-2], 0, self.sigma_v)


@functools.lru_cache(maxsize=64)
def _by_power(mediator: Mediator, alpha_s: float) -> dict[tuple[str, str, str], Array]:
    """[power of λ², x node] for each pair, process and channel, so that a scan over λ computes them once."""
    temperature = mediator.m / X_NODES
    found: dict[tuple[str, str, str], Array] = {}
    densities = {mass: density_factor(mass, temperature) for mass in (mediator.m, mediator.m_chi)}
    collisions: dict[object, tuple[Collision, Array]] = {}
    for process in processes(mediator, alpha_s):
        first, second, *_ = process.masses
        if (key := (process.masses, process.exchanged)) not in collisions:
            collision = Collision(process.masses, mediator.m * EXCESS_NODES, process.exchanged)
            norm = 2 * temperature * densities[first] * densities[second]
            collisions[key] = collision, collision.thermal_weights(mediator.m, first + second) / norm[:, None]
        collision, weights = collisions[key]
        for (channel, power), squared in process.squared(collision).items():
            powers = found.setdefault((process.pair, process.name, channel), np.zeros((3, X_NODES.size)))
            powers[power] = weights @ np.einsum("ij,ij->i", squared, collision.measure)
            powers[power] /= initial_states(mediator, process.pair)
    return found


def tree_level(mediator: Mediator, alpha_s: float, yukawa: float) -> list[Average]:
    """Every process and channel."""
    powers = yukawa ** np.array([0.0, 2.0, 4.0])
    return [
        Average(*key, np.maximum(powers @ terms, 0.0)) for key, terms in _by_power(mediator, alpha_s).items()
    ]
