"""How a bound X X̄ decays: as the colour singlet of a free pair annihilates at rest, by total spin.

Widths are given over that of a scalar pair into two gauge bosons, which the network of a scalar has.
"""

import math
from typing import NamedTuple

import numpy as np

from ...theory.theory import Theory
from ...theory.triplets import three_boson_ratios
from .annihilation import PAIR, TO_PARTNERS
from .averages import Average
from .mediator import Mediator
from .next_order import TWO_VECTORS, factors_of, gain_of


class BoundDecays(NamedTuple):
    """The `share` of the pairs that have one total spin, and their widths into SM particles and into χχ."""

    share: float
    annihilation: float
    to_partners: float


def _spin_singlet(mediator: Mediator, name: str, product_mass: float, factor: float) -> float:
    """The σv at rest, over λ⁴, that fermions of total spin 0 owe to an exchange, in GeV⁻²."""
    m, f = mediator.m, mediator.fermion
    if product_mass >= m:
        return 0.0
    exchanged = mediator.m_chi if name == "singlet_to_fermions" else f.mass
    propagator = 1 / (product_mass**2 - m * m - exchanged**2)
    squared = mediator.squared(name, y=propagator) * (1 if name == "singlet_to_fermions" else propagator**4)
    return factor * squared * math.sqrt(m * m - product_mass**2) / (32 * math.pi * m**3 * mediator.states**2)


def bound_decays(
    mediator: Mediator, theory: Theory, yukawa: float, averages: list[Average], alpha_s: float
) -> list[BoundDecays]:
    """The decays of each total spin. `averages` were made with this α_s; a bound state takes it at m."""
    m, f, particle = mediator.m, mediator.fermion, theory.particle
    alpha = float(theory.force.hard(np.array(m)))
    unit = math.pi * alpha**2 * particle.multiplet.channels[0].to_bosons / m**2
    factors, at_rest = factors_of(theory, m, m), {}
    for average in (each for each in averages if each.pair == PAIR and each.channel == "1"):
        gain = gain_of(average, factors)
        at_rest[average.name] = (average.at_rest + (gain and gain * average.gauge_part.at_rest)) / unit
    if f.colours == 3:
        at_rest[f"{PAIR} → g g"] *= (alpha / alpha_s) ** 2
    to_partners = at_rest.pop(TO_PARTNERS)
    total = sum(at_rest.values())
    if mediator.spin == "scalar":
        return [BoundDecays(1.0, total, to_partners)]

    singlet = sum(at_rest.get(name, 0.0) for name in TWO_VECTORS)
    singlet += yukawa**4 * _spin_singlet(mediator, "singlet_to_fermions", f.mass, 1.0) / unit
    name, colours = (
        f"singlet_to_{mediator.partner_kind}_partners",
        f.colours / (1 + mediator.has_real_partner),
    )
    singlet_to_partners = yukawa**4 * _spin_singlet(mediator, name, mediator.m_chi, colours) / unit
    # At a splitting of a millionth, a vector's amplitude has lost its digits, but it is a part of the whole.
    singlet_to_partners = min(max(singlet_to_partners, 0.0), to_partners)
    three_bosons = float(three_boson_ratios(particle, alpha, m) @ factors[:, 1, 0])
    triplet = max(total - singlet, 0.0) / 0.75 + 2 * three_bosons
    return [
        BoundDecays(0.25, singlet / 0.25, singlet_to_partners / 0.25),
        BoundDecays(0.75, triplet, (to_partners - singlet_to_partners) / 0.75),
    ]
