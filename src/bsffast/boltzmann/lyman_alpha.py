"""The Lyman-α bound on dark matter from decays, after Decant et al., arXiv:2111.09321. Masses are in GeV.

It goes as the momentum of χ today. Another cosmology changes when χ is made, and the entropy at that time.
"""

import math

import numpy as np

from .cosmology import STANDARD, Cosmology
from .solution import Solution

FREEZE_IN_MINIMUM = 15e-6
_MIDDLE_OF_FREEZE_IN, _END_OF_FREEZE_IN = 3.0, 20.0  # x
_SMALLEST_WARM_SHARE = 0.02


def decay_parameter(m: float, width: float, temperature: float) -> float:
    """R_Γ = Γ M₀/m², with M₀ = 1.22e19 GeV/(1.66 √g_ρ) at the given temperature."""
    return width * 1.22e19 / (1.66 * math.sqrt(STANDARD.at(temperature).energy_dof)) / m**2


def _where_expansion_is(rate: float, cosmology: Cosmology) -> float:
    """The T at which H has this value. H rises with T, so a bracket is narrowed until a line will do."""
    usual = math.log(rate * 1e18) / 2
    low, high = usual - 40, usual + 4
    for _ in range(4):
        trials = np.linspace(low, high, 33)
        log_rates = np.log(cosmology.at(np.exp(trials)).hubble_rate)
        above = int(np.searchsorted(log_rates, math.log(rate)).clip(1, trials.size - 1))
        low, high = trials[above - 1], trials[above]
    return math.exp(np.interp(math.log(rate), log_rates, trials))


def late_decay_minimum(m: float, width: float, cosmology: Cosmology = STANDARD) -> float:
    """The lightest allowed m_χ = 3.8 GeV (106.75/g_s)^{1/3} (R_Γ/1e-12)^{−1/2}, taken where H = Γ."""
    temperature = _where_expansion_is(width, cosmology)
    plasma = cosmology.at(temperature)
    usual_width = float(STANDARD.at(temperature).hubble_rate)  # that decays at this temperature
    dilution = (106.75 / float(plasma.entropy_dof)) ** (1 / 3)
    return 3.8 * dilution / math.sqrt(decay_parameter(m, usual_width, temperature) / 1e-12)


def least_mass(solution: Solution) -> float:
    """The least m_χ in GeV: the bound of freeze-in, or that of any late decay that makes 2% of χ."""
    cosmology, bounds = solution.nodes.cosmology, []
    total = (solution.mediator_yield + solution.yields.values[1])[-1]
    for member in solution.members:
        (y, z), mediator = member.yields.values, member.sector.mediator
        x, m = member.x[member.yields.reported], mediator.mass
        usual, own = (float(each.at(m / _MIDDLE_OF_FREEZE_IN).entropy_dof) for each in (STANDARD, cosmology))
        bounds.append(FREEZE_IN_MINIMUM * (usual / own) ** (1 / 3))
        late = min(total - np.interp(_END_OF_FREEZE_IN, x, z), np.interp(_END_OF_FREEZE_IN, x, y))
        if late > _SMALLEST_WARM_SHARE * total and mediator.lifetime and mediator.survival < 0.5:
            light = late_decay_minimum(m, 1 / mediator.lifetime, cosmology)
            bounds.append(
                2 * light / (1 + math.hypot(1, 2 * light / m))
            )  # χ gets 1 − m_χ²/m² of the momentum
    return max(bounds)
