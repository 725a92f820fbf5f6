"""The rates of the Boltzmann equations, process by process."""

from typing import TYPE_CHECKING

import numpy as np

from ..arrays import Array
from ..physics.equilibrium import time_dilation
from ..theory.theory import Theory
from .cosmology import Plasma, log_equilibrium_yield
from .equations import annihilation_at
from .scenario import Scenario
from .users_rates import USERS_RATES
from .yukawa_rates import interpolated, yukawa_rates

if TYPE_CHECKING:
    import pandas as pd

BOUND_STATES, DECAY = "X X̄ → bound state", "X → χ"


def by_process(
    theory: Theory, scenario: Scenario, x: Array, bound_states: Array | None
) -> dict[str, dict[str, Array]]:
    """For each of the terms in USERS_RATES, the rate of each process at x."""
    found: dict[str, dict[str, Array]] = {term: {} for term in USERS_RATES}
    if scenario.width:
        found["conversion"][DECAY] = scenario.width * time_dilation(x)
    if scenario.yukawa:
        own = yukawa_rates(theory, scenario)
        at_nodes = [
            own.annihilation,
            own.fusion if bound_states is not None else {},
            {"conversion": own.scattering()},
        ]
        for term, processes in (item for terms in at_nodes for item in terms.items()):
            found[term] |= {name: interpolated(rate, x) for name, rate in processes.items() if rate.any()}
    else:
        found["sigma_xx"]["X X̄ → gauge bosons and fermions"] = annihilation_at(theory, scenario, x)
    if bound_states is not None:
        found["sigma_xx"][BOUND_STATES] = bound_states
    for term in USERS_RATES:
        if getattr(scenario, term):
            found[term][f"your {term}"] = scenario.users_rate(term, scenario.m / x)
    return found


def as_frame(
    theory: Theory, scenario: Scenario, x: Array, found: dict[str, dict[str, Array]]
) -> "pd.DataFrame":
    """The result of `rates`."""
    import pandas as pd

    plasma = Plasma(scenario.m / x, scenario.extra_dof)

    def density(states: float, mass: float) -> Array:
        return plasma.entropy_density * np.exp(log_equilibrium_yield(states, x * mass / scenario.m, plasma))

    partners = density(scenario.g_chi, scenario.m_chi or scenario.m)
    mediators = density(theory.particle.states, scenario.m) / theory.particle.pairings
    targets = {
        "sigma_xx": mediators,
        "sigma_chi_x": partners,
        "sigma_chi_chi": partners,
        "conversion": np.ones(x.size),
    }
    frames = [
        pd.DataFrame(
            {
                "x": x,
                "process": name,
                "term": term,
                "rate": rate,
                "over_hubble": rate * targets[term] / plasma.hubble_rate,
            }
        )
        for term, processes in found.items()
        for name, rate in processes.items()
    ]
    return pd.concat(frames).sort_values(["x", "over_hubble"], ascending=[True, False], ignore_index=True)
