"""The Lyman-α bound on dark matter from decays, after Decant et al., arXiv:2111.09321. Masses in GeV."""

import math

from scipy.optimize import brentq

from ..boltzmann.cosmology import BRANCHES_MEET, STANDARD

FREEZE_IN_MINIMUM = 15e-6


def decay_parameter(m: float, width: float, temperature: float) -> float:
    """R_Γ = Γ M₀/m², with M₀ = 1.22e19 GeV/(1.66 √g_ρ) at the given temperature."""
    return width * 1.22e19 / (1.66 * math.sqrt(STANDARD.at(temperature).energy_dof)) / m**2


def late_decay_minimum(m: float, width: float) -> float:
    """The lightest allowed m_χ = 3.8 GeV (106.75/g_s)^{1/3} (R_Γ/1e-12)^{−1/2}, taken where H = Γ."""
    log_temperature = brentq(
        lambda t: math.log(STANDARD.at(math.exp(t)).hubble_rate / width),
        math.log(BRANCHES_MEET),
        math.log(1e16),
    )
    temperature = math.exp(log_temperature)
    dilution = (106.75 / float(STANDARD.at(temperature).entropy_dof)) ** (1 / 3)
    return 3.8 * dilution / math.sqrt(decay_parameter(m, width, temperature) / 1e-12)
