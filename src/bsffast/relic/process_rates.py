"""The rates of the Boltzmann equations, process by process."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from ..basics.arrays import Array
from ..boltzmann.cosmology import log_equilibrium_yield
from ..boltzmann.sector import SIGMA_MIXED, Species, Term
from ..sectors.build import sector_of
from ..sectors.mixed_pairs import mixed_reactions
from ..sectors.point import Point

if TYPE_CHECKING:
    import pandas as pd


def rates_frame(point: Point, x: Array, captured: Sequence[Array | None]) -> "pd.DataFrame":
    """The result of `rates`. The bound states of each species have given `captured`."""
    import pandas as pd

    temperature, frames = point.cosmology.pair_temperature(point.m / x), []
    plasma, sectors = point.cosmology.at(temperature), [sector_of(each, None) for each in point.members]

    def density(species: Species) -> Array:
        in_equilibrium = log_equilibrium_yield(species.states, species.mass / plasma.temperature, plasma)
        return plasma.entropy_density * np.exp(in_equilibrium)

    def add(species: str, term: Term, processes: dict[str, Array], targets: Array | int) -> None:
        for name, rate in processes.items():
            columns = {
                "x": x,
                **({"species": species} if point.others else {}),
                "process": name,
                "term": term.name,
            }
            frames.append(
                pd.DataFrame(columns | {"rate": rate, "over_hubble": rate * targets / plasma.hubble_rate})
            )

    for number, (sector, own) in enumerate(zip(sectors, captured, strict=True), 1):
        mediator = sector.mediator
        densities = {"X": density(mediator) / mediator.pairings, "χ": density(sector.partner or mediator)}
        for term, processes in sector.by_process(mediator.mass / temperature, own).items():
            add(str(number), term, processes, math.prod(densities[target] for target in term.incoming[1:]))
    for (i, j), reactions in mixed_reactions(point).items():
        for reaction in reactions:
            processes = reaction.by_process(sectors[i].mediator.mass / temperature)
            add(f"{i + 1}+{j + 1}", SIGMA_MIXED, processes, density(sectors[j].mediator))
    return pd.concat(frames).sort_values(["x", "over_hubble"], ascending=[True, False], ignore_index=True)
