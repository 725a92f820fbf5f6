"""The doubts of a t-channel model: what its name lacks without a Yukawa coupling, and what is left out with
one.
"""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..physics.equilibrium import time_dilation
from ..relic.boltzmann import NODES_PER_EFOLD
from ..relic.equations import SolvedScenario
from ..relic.yukawa_rates import TERMS, YukawaRates, interpolated, yukawa_rates
from ..theory.constants import ALPHA_EM
from ..theory.standard_model import W_MASS
from ..yukawa.annihilation import LIKE_PAIR, TO_PARTNERS
from ..yukawa.collisions import X_NODES
from ..yukawa.conversion import pauli_blocking
from ..yukawa.decays import many_body_width, two_body_width, width
from .doubts import Doubt, doubt

_LARGEST_YUKAWA = 3.0  # that a width is taken to imply
_AS_ERROR = "count that as an error"


def yukawa_doubts(solved: SolvedScenario) -> Iterator[Doubt]:
    """Those of any size."""
    scenario = solved.scenario
    if not scenario.yukawa:
        if scenario.t_channel and scenario.m_chi:
            yield from _without_yukawa(solved)
        return
    own = yukawa_rates(solved.theory, scenario)
    yield from _bremsstrahlung(solved, own)
    yield from _higher_waves(solved, own)
    yield from _like_pairs(solved, own)
    yield from _strong_yukawa(solved, own)
    if not own.decays_fast:
        yield from _statistics(solved, own)
        yield from _kinetic_equilibrium(solved)
        yield from _virtual_w(solved, own)
        yield from _reheating(solved)


def _without_yukawa(solved: SolvedScenario) -> Iterator[Doubt]:
    """A width implies a coupling. Without one, we suppose λ = 1."""
    scenario, rates, x = solved.scenario, solved.solution.rates, solved.solution.x
    yukawa, unit_width = 1.0, width(scenario.mediator)
    if scenario.width:
        yukawa = min(math.sqrt(scenario.width / max(unit_width, 1e-200)), _LARGEST_YUKAWA)
    own, gauge = (yukawa_rates(solved.theory, replace(scenario, yukawa=each)) for each in (yukawa, 1e-30))
    advice = "give yukawa" + " in place of width" * bool(scenario.width)
    if scenario.sigma_chi_x is None and scenario.sigma_chi_chi is None:
        pair = np.maximum(solved.annihilation + own.total("sigma_xx", x) - gauge.total("sigma_xx", x), 0)
        mixed, partner = (solved.encounters * own.total(term, x) for term in ("sigma_chi_x", "sigma_chi_chi"))
        cause = (
            f"the model has its gauge force alone, and lacks all annihilation through its Yukawa coupling; "
            f"suppose that this is {yukawa:.2g}"
        )
        yield doubt(
            "yukawa",
            solved.effect_of(pair=solved.pair_rate(pair), mixed=mixed, partner=partner),
            cause,
            advice,
        )
    if scenario.width and scenario.conversion is None and not own.decays_fast:
        effect = solved.effect_of(conversion=rates.conversion + solved.duration * own.conversion(x))
        cause = (
            "the coupling that gives the width also converts by scattering off the plasma, which is left out"
        )
        yield doubt("scattering", effect, cause, advice)


def _bremsstrahlung(solved: SolvedScenario, own: YukawaRates) -> Iterator[Doubt]:
    """A third particle lifts the suppression of χχ → f f̄ (Bringmann et al., arXiv:1203.1312, for massless f).

    σv = α C N_c λ⁴ g(μ)/64π²m_χ² with μ = m²/m_χ² for a Majorana χ, and eight times that for a real scalar.
    """
    mediator, f = own.mediator, own.mediator.fermion
    if mediator.family not in ("S3M", "F3S") or f.mass >= mediator.m_chi or own.yukawa < 1e-3:
        return
    from scipy.special import spence  # slow to import, and other models do without it

    ratio = (mediator.m / mediator.m_chi) ** 2
    mu = min(max(ratio, 1 + 1e-9), 30.0)  # beyond, g falls as 1/μ⁴
    z = (mu + 1) / (2 * mu)
    shape = (mu + 1) * (math.pi**2 / 6 - math.log(z) ** 2 - 2 * spence(1 - z)) + (4 * mu + 3) / (mu + 1)
    shape += (4 * mu * mu - 3 * mu - 1) / (2 * mu) * math.log((mu - 1) / (mu + 1))
    coupling = (
        (4 / 3 * own.alpha_s + f.charge**2 * ALPHA_EM) * f.colours * (8 if mediator.family == "F3S" else 1)
    )
    sigma_v = coupling * own.yukawa**4 * shape * (mu / ratio) ** 4 / (64 * math.pi**2 * mediator.m_chi**2)
    sigma_v *= 1 - (f.mass / mediator.m_chi) ** 2
    effect = solved.effect_of(partner=solved.solution.rates.partner + solved.encounters * sigma_v)
    cause = "χχ → f f̄ with a gluon or a photon is of higher order, and left out, but has an s wave"
    yield doubt("bremsstrahlung", effect, cause, f"sigma_chi_chi={sigma_v:.2g} adds it")


def _higher_waves(solved: SolvedScenario, own: YukawaRates) -> Iterator[Doubt]:
    """A p wave has the factor S₀ (1 + ζ²), which at freeze-out is close to that of the s wave."""
    if not solved.scenario.sommerfeld:
        return
    total = np.sum(list(own.annihilation["sigma_xx"].values()), axis=0)
    for average in own.averages:
        if TERMS[average.pair] == "sigma_xx" and average.name != TO_PARTNERS:
            total = total + own.enhancements[average.channel] * (average.sigma_v - average.s_wave)
    effect = solved.effect_of(pair=solved.pair_rate(interpolated(total, solved.solution.x)))
    yield doubt("p_wave_sommerfeld", effect, "only s waves have Sommerfeld factors", _AS_ERROR)


def _like_pairs(solved: SolvedScenario, own: YukawaRates) -> Iterator[Doubt]:
    """Two mediators bind in the antitriplet, with half the singlet's α_b, and annihilate through λ.

    While ionisation is fast, such states count by their density at the origin, which is ⅛ of the singlet's.
    """
    antitriplet = sum(a.s_wave[-5] for a in own.averages if a.pair == LIKE_PAIR and a.channel == "3̄")
    if not (antitriplet and solved.bound_states.any()):
        return
    singlet = sum(a.s_wave[-5] for a in own.averages if a.channel == "1" and a.name != TO_PARTNERS)
    effect = solved.effect_of(
        pair=solved.pair_rate(bound_states=solved.bound_states * (1 + min(antitriplet / singlet / 8, 1)))
    )
    yield doubt("like_pairs", effect, "bound states of two mediators, X X, are left out", _AS_ERROR)


def _strong_yukawa(solved: SolvedScenario, own: YukawaRates) -> Iterator[Doubt]:
    """A loop brings λ²/16π² to an amplitude."""
    if own.yukawa**2 > 4 * math.pi:
        rates, lowered = solved.solution.rates, 1 / (1 + own.yukawa**2 / (8 * math.pi**2))
        effect = solved.effect_of(
            pair=lowered * rates.pair, mixed=lowered * rates.mixed, partner=lowered * rates.partner
        )
        cause = "yukawa is so large that the tree level fails"
        yield doubt("strong_yukawa", effect, cause, "take the result as an estimate")


def _statistics(solved: SolvedScenario, own: YukawaRates) -> Iterator[Doubt]:
    scenario, x = solved.scenario, solved.solution.x
    blocked = (scenario.width or 0.0) * time_dilation(x) * (pauli_blocking(own.mediator, scenario.m / x) - 1)
    change = blocked + own.conversion(x, quantum=True) - own.conversion(x)
    effect = solved.effect_of(
        conversion=np.maximum(solved.solution.rates.conversion + solved.duration * change, 0)
    )
    yield doubt("statistics", effect, "conversion has no Bose enhancement and no Pauli blocking", _AS_ERROR)


def _kinetic_equilibrium(solved: SolvedScenario) -> Iterator[Doubt]:
    """A χ that no longer scatters has other momenta, which changes its rate by about ⟨v²⟩/2 = 3T/2m."""
    solution, x = solved.solution, solved.solution.x
    z = solution.yields[1]
    if z[-1] > z.max() / 2:  # few χ ever turn back
        return
    effect = solved.effect_of(conversion=solution.rates.conversion / (1 + 1.5 / np.maximum(x, 3)))
    cause = "χ is taken to keep the plasma's temperature, though it hardly scatters"
    yield doubt("kinetic_equilibrium", effect, cause, "that is a rough estimate")


def _virtual_w(solved: SolvedScenario, own: YukawaRates) -> Iterator[Doubt]:
    """Collisions through a virtual W cross the four-body decay, with some 6T more energy to spend."""
    mediator = own.mediator
    if two_body_width(mediator):
        return
    splitting, hottest = mediator.m - mediator.m_chi, min(W_MASS, mediator.fermion.mass, mediator.m / 2)
    if splitting >= hottest:
        return
    # Below the W's mass, that width grows as the eighth power of the energy.
    energy = np.minimum(splitting + 6 * mediator.m / X_NODES, hottest)
    rate = (
        many_body_width(replace(mediator, m_chi=mediator.m - hottest))
        * (energy**8 - splitting**8)
        / hottest**8
    )
    added = own.yukawa**2 * np.interp(np.log(solved.solution.x), np.log(X_NODES), rate)
    effect = solved.effect_of(conversion=solved.solution.rates.conversion + solved.duration * added)
    cause = "conversion by collisions through a virtual W, with three particles in the end, is left out"
    yield doubt("virtual_w", effect, cause, "that is a rough estimate")


def _reheating(solved: SolvedScenario) -> Iterator[Doubt]:
    """A vector χ's longitudinal mode is made ever faster in a hotter plasma. We look a decade back."""
    solution = solved.solution
    made = (
        solution.rates.mixed * solution.rates.partner_equilibrium + solution.rates.conversion
    ) * solution.rates.equilibrium
    first, later = made[solution.reported][[0, NODES_PER_EFOLD]]
    if first > later:
        start = solution.start[0], min(solution.start[1] + 10 * first, solution.rates.partner_equilibrium[0])
        cause = (
            "χ is made mostly at the highest temperatures, here up to 100 m, so the result depends on "
            "reheating"
        )
        yield doubt("reheating", solved.effect_of(start), cause, "that is for a start ten times hotter")
