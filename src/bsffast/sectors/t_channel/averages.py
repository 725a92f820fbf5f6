"""The thermal averages ⟨σv⟩ of annihilation, at the `X_NODES`."""

import functools
from dataclasses import dataclass, field, replace

import numpy as np

from ...basics.arrays import Array
from .annihilation import initial_states, processes
from .collisions import X_NODES, X_PER_DOUBLING, Collision, density_factor, energy_nodes
from .mediator import Mediator


@dataclass(frozen=True)
class Average:
    """One process in one colour channel: ⟨σv⟩ in GeV⁻², and what it would be at λ = 0."""

    pair: str
    name: str
    channel: str
    sigma_v: Array
    without_yukawa: Array = field(default_factory=lambda: np.zeros(X_NODES.size))

    @property
    def gauge_part(self) -> "Average":
        """The same process by the gauge forces alone."""
        return replace(self, sigma_v=self.without_yukawa)

    @functools.cached_property
    def s_wave(self) -> Array:
        """The s wave: the line in T through T/2 and T/4, continued to T = 0, and no more than the whole.

        Unlike the value at rest, that opens smoothly where the products are about as heavy as the pair.
        """
        doubling = X_PER_DOUBLING
        colder = np.append(self.sigma_v, np.full(2 * doubling, self.sigma_v[-1]))
        return np.clip(2 * colder[2 * doubling :] - colder[doubling:-doubling], 0, self.sigma_v)

    @property
    def at_rest(self) -> float:
        """σv of a pair at rest."""
        return float(self.s_wave[-1 - 2 * X_PER_DOUBLING])


@functools.lru_cache(maxsize=64)
def _by_power(
    mediator: Mediator, alpha_s: float, only_with_yukawa: bool
) -> dict[tuple[str, str, str], Array]:
    """[power of λ², x node] for each pair, process and channel, so that a scan over λ computes them once."""
    temperature = mediator.m / X_NODES
    found: dict[tuple[str, str, str], Array] = {}
    densities = {mass: density_factor(mass, temperature) for mass in (mediator.m, mediator.m_chi)}
    collisions: dict[object, Collision] = {}
    for process in processes(mediator, alpha_s, only_with_yukawa):
        (first, second, *_), pole = process.masses, process.pole_above_threshold(mediator.m)
        if (key := (process.masses, process.exchanged, process.pole)) not in collisions:
            collisions[key] = Collision(process.masses, mediator.m * energy_nodes(pole)[0], process.exchanged)
        collision = collisions[key]
        thermal, measure = collision.thermal_weights(mediator.m, first + second, pole)
        norm = 2 * temperature * densities[first] * densities[second] * initial_states(mediator, process.pair)
        for (channel, power), squared in process.squared(collision).items():
            over_angles = np.einsum("ij,ij->i", squared, collision.measure)
            powers = found.setdefault((process.pair, process.name, channel), np.zeros((3, X_NODES.size)))
            powers[power] = thermal @ (measure * over_angles) / norm
    return found


def tree_level(
    mediator: Mediator, alpha_s: float, yukawa: float, only_with_yukawa: bool = False
) -> list[Average]:
    """Each of the `processes`, by channel."""
    powers = yukawa ** np.array([0.0, 2.0, 4.0])
    return [
        Average(*key, np.maximum(powers @ terms, 0.0), np.maximum(terms[0], 0.0))
        for key, terms in _by_power(mediator, alpha_s, only_with_yukawa).items()
    ]
