"""What a t-channel model leaves out, beside the tree level of its Yukawa coupling."""

import math
from dataclasses import replace

import numpy as np

from ...boltzmann.omissions import Estimate, Omission, omission
from ...boltzmann.sector import ANNIHILATION, CONVERSION, SIGMA_CHI_CHI, SIGMA_CHI_X, SIGMA_XX
from ...boltzmann.solution import Solution
from ...theory.standard_model import W_MASS
from ...validity.kinds import AS_ESTIMATE, ROUGH_ESTIMATE, Kind, Trait
from .annihilation import LIKE_PAIR, TO_PARTNERS
from .collisions import X_NODES
from .decays import many_body_width, two_body_width
from .rates import TERM_OF, YukawaRates, interpolated
from .resonances import p_level_fusion, resonance_cooling


def t_channel_omissions(own: YukawaRates, has_own_annihilation: bool) -> list[Omission]:
    """The omissions that can matter for these rates."""
    found = [_higher_waves(own)] if has_own_annihilation else []
    found += [_like_pairs(own), _strong_yukawa(own), resonance_cooling(own), p_level_fusion(own)]
    if not own.decays_fast:
        found += [_kinetic_equilibrium(), _virtual_w(own)]
    return found


@omission(
    Kind(
        "p_wave_sommerfeld",
        "only s waves have Sommerfeld factors",
        "the s wave's factor for all",
        Trait.YUKAWA,
    )
)
def _higher_waves(solution: Solution, own: YukawaRates) -> Estimate:
    """A p wave has the factor S₀ (1 + ζ²), which at freeze-out is close to that of the s wave."""
    if not own.sommerfeld:
        return None
    total = np.sum(list(own.annihilation[SIGMA_XX].values()), axis=0)
    for average in own.averages:
        if TERM_OF[average.pair] is SIGMA_XX and average.name != TO_PARTNERS:
            total = total + own.enhancements[average.channel] * (average.sigma_v - average.s_wave)
    return solution.nodes.replacing({ANNIHILATION: interpolated(total, solution.x)})


@omission(
    Kind(
        "like_pairs",
        "bound states of two mediators, X X, are left out",
        "their density at the origin",
        Trait.YUKAWA | Trait.BINDS,
    )
)
def _like_pairs(solution: Solution, own: YukawaRates) -> Estimate:
    """Two mediators bind in the antitriplet, with half the singlet's α_b, and annihilate through λ.

    While ionisation is fast, such states count by their density at the origin, which is ⅛ of the singlet's.
    """
    antitriplet = sum(a.at_rest for a in own.averages if a.pair == LIKE_PAIR and a.channel == "3̄")
    if not (antitriplet and solution.captured.any()):
        return None
    singlet = sum(a.at_rest for a in own.averages if a.channel == "1" and a.name != TO_PARTNERS)
    return solution.nodes.adding(SIGMA_XX, solution.captured * min(antitriplet / singlet / 8, 1))


@omission(
    Kind(
        "strong_yukawa",
        "yukawa is so large that the tree level fails",
        "cross sections divided by 1 + λ²/8π², from λ² = 4π",
        Trait.YUKAWA,
        AS_ESTIMATE,
    )
)
def _strong_yukawa(solution: Solution, own: YukawaRates) -> Estimate:
    """A loop brings λ²/16π² to an amplitude."""
    if own.yukawa**2 <= 4 * math.pi:
        return None
    loop, terms = 1 + own.yukawa**2 / (8 * math.pi**2), (SIGMA_XX, SIGMA_CHI_X, SIGMA_CHI_CHI)
    return {term: solution.nodes.totals[term] / loop for term in terms}


@omission(
    Kind(
        "kinetic_equilibrium",
        "χ is taken to keep the plasma's temperature, though it hardly scatters",
        "conversion changed by 3T/2m",
        Trait.YUKAWA,
        ROUGH_ESTIMATE,
    )
)
def _kinetic_equilibrium(solution: Solution) -> Estimate:
    """A χ that no longer scatters has other momenta, which changes its rate by about ⟨v²⟩/2 = 3T/2m."""
    z = solution.yields.values[1]
    if z[-1] > z.max() / 2:  # few χ ever turn back
        return None
    return {CONVERSION: solution.nodes.totals[CONVERSION] / (1 + 1.5 / np.maximum(solution.x, 3))}


@omission(
    Kind(
        "virtual_w",
        "conversion by collisions through a virtual W, with three particles in the end, is left out",
        "a rough rate",
        Trait.YUKAWA,
        ROUGH_ESTIMATE,
    )
)
def _virtual_w(solution: Solution, own: YukawaRates) -> Estimate:
    """Collisions through a virtual W cross the four-body decay, with some 6T more energy to spend."""
    mediator = own.mediator
    splitting, hottest = mediator.m - mediator.m_chi, min(W_MASS, mediator.fermion.mass, mediator.m / 2)
    if two_body_width(mediator) or splitting >= hottest:
        return None
    # Below the W's mass, that width grows as the eighth power of the energy.
    energy = np.minimum(splitting + 6 * mediator.m / X_NODES, hottest)
    at_hottest = many_body_width(replace(mediator, m_chi=mediator.m - hottest))
    rate = own.yukawa**2 * at_hottest * (energy**8 - splitting**8) / hottest**8
    return solution.nodes.adding(CONVERSION, np.interp(np.log(solution.x), np.log(X_NODES), rate))
