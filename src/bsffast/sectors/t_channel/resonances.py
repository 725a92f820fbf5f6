"""What is left out where a bound state lies just above 2m_χ, so that cold χ can fuse."""

import math

import numpy as np

from ...basics.arrays import Array
from ...boltzmann.omissions import Estimate, omission
from ...boltzmann.sector import SIGMA_CHI_CHI
from ...boltzmann.solution import Solution
from ...theory.constants import ALPHA_EM
from ...validity.kinds import ROUGH_ESTIMATE, Kind, Trait
from .annihilation import PARTNERS
from .conversion import deconfined_share
from .fusion import fused, partner_momentum
from .rates import YukawaRates, interpolated


def _is_near_a_level(solution: Solution, own: YukawaRates) -> bool:
    return bool(solution.captured.any()) and any(level.nearness for level in own.fusing_levels)


@omission(
    Kind(
        "resonance_cooling",
        "χχ fuse into a bound state so late that χ has left kinetic equilibrium, which is left out",
        "χ cooling as T² from then on",
        Trait.YUKAWA | Trait.BINDS,
        ROUGH_ESTIMATE,
    )
)
def resonance_cooling(solution: Solution, own: YukawaRates) -> Estimate:
    """χ keeps the plasma's temperature by turning into X, or by scattering off f at about

        γ = 2 N_c λ⁴ T⁶ e^{−m_f/T}/m_χ (m² − m_χ²)².

    Once both are slower than the expansion, it cools as T², and passes through the resonance sooner.
    """
    if not _is_near_a_level(solution, own):
        return None
    rates, x = solution.yields.rates, solution.x
    mediator, f = own.mediator, own.mediator.fermion
    temperature = mediator.m / x
    propagator = mediator.m**2 - mediator.m_chi**2 + 6 * mediator.m * temperature
    scattering = 2 * f.colours * own.yukawa**4 * temperature**6 / (mediator.m_chi * propagator**2)
    scattering *= np.exp(-f.mass / temperature) * deconfined_share(mediator, temperature)
    coupled = solution.nodes.cooling_time * scattering + rates.conversion * rates.ratio > 1
    own_x = x * np.maximum(x / x[coupled].max(initial=1.0), 1)
    change = interpolated(own.fusion[PARTNERS], own_x) - interpolated(own.fusion[PARTNERS], x)
    return solution.nodes.adding(SIGMA_CHI_CHI, change)


@omission(
    Kind(
        "p_level_fusion",
        "a bound p state lies just above 2 m_chi, and χχ fusing into it is left out",
        "a rough rate",
        Trait.YUKAWA | Trait.BINDS,
        ROUGH_ESTIMATE,
    )
)
def p_level_fusion(solution: Solution, own: YukawaRates) -> Estimate:
    """A p state reaches χχ in the s wave, at about N_c λ⁴ κp/24π²m, unless χ is a Majorana fermion.

    It then falls to the ground state by a photon: 2p at (2/3)⁸ Q²α α_b⁴ m/2, and np at 8/n³ of that.
    """
    mediator, f, x = own.mediator, own.mediator.fermion, solution.x
    if mediator.family == "S3M" or not _is_near_a_level(solution, own):
        return None
    added = np.zeros(x.size)
    for level in (level for level in own.fusing_levels[1:] if level.nearness):
        alpha_b = 2 * level.n * math.sqrt(level.binding)
        three_states = 3 * (2 / 3) ** 8 * f.charge**2 * ALPHA_EM * alpha_b**4 / 2 * 8 / level.n**3

        def route(energy: Array, kappa: float = math.sqrt(level.binding)) -> Array:
            momentum = partner_momentum(mediator, energy)
            at_threshold = f.colours * own.yukawa**4 * kappa * momentum / (24 * math.pi**2)
            return at_threshold / (1 + (momentum / kappa) ** 2) ** 2

        added += level.nearness * interpolated(fused(mediator, level, three_states, 0.0, route)[1], x)
    return solution.nodes.adding(SIGMA_CHI_CHI, added)
