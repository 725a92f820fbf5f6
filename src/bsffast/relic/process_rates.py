"""The rates of the Boltzmann equations, process by process."""

import math
from typing import TYPE_CHECKING

import numpy as np

from ..arrays import Array
from ..boltzmann.cosmology import Cosmology, log_equilibrium_yield
from ..boltzmann.sector import Sector, Species

if TYPE_CHECKING:
    import pandas as pd


def rates_frame(sector: Sector, cosmology: Cosmology, x: Array, captured: Array | None) -> "pd.DataFrame":
    """The result of `rates`. The bound states have given `captured`."""
    import pandas as pd

    m = sector.mediator.mass
    plasma = cosmology.at(m / x)

    def targets(species: Species) -> Array:
        in_equilibrium = np.exp(log_equilibrium_yield(species.states, x * species.mass / m, plasma))
        return plasma.entropy_density * in_equilibrium / species.pairings

    densities = {"X": targets(sector.mediator), "χ": targets(sector.partner or sector.mediator)}
    frames = []
    for term, processes in sector.by_process(x, captured).items():
        per_hubble_time = math.prod(densities[target] for target in term.incoming[1:]) / plasma.hubble_rate
        frames += [
            pd.DataFrame(
                {
                    "x": x,
                    "process": name,
                    "term": term.name,
                    "rate": rate,
                    "over_hubble": rate * per_hubble_time,
                }
            )
            for name, rate in processes.items()
        ]
    return pd.concat(frames).sort_values(["x", "over_hubble"], ascending=[True, False], ignore_index=True)
