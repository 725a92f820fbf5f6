"""Bound states that χ X f̄ and χχ make, by the inverse of a constituent's decay and of the decay into χχ.

Those break a bound state up like ionisation. Beside ionisation at Γ_i and annihilation at Γ_a, a break-up at
Γ_b adds to the ⟨σv⟩ of X X̄

    ⟨σv⟩_ns (Γ_a/Γ_i) Γ_a Γ_b/[(Γ_i + Γ_a)(Γ_i + Γ_a + Γ_b)].

We give that to the pair that fuses, so that it also holds out of chemical equilibrium. Each of the lowest s
states counts on its own.
"""

import math
from dataclasses import replace

import numpy as np

from ..arrays import Array
from ..physics.spectra import find_spectrum
from ..theory.theory import Theory
from .bound_decays import BoundDecays
from .collisions import X_NODES, density_factor
from .decays import two_body_width
from .mediator import Mediator

_LEVELS = 3  # the next would add 1.3% of these
_SLOW = X_NODES >= 1
# Where λ² (1 − m_χ/m)² lies below this times α⁵,
# no break-up can compete with annihilation, whose width is about α⁵m/4.
_FEEBLE = 1e-4


def fusion_rates(mediator: Mediator, scalar: Theory, yukawa: float, decays: list[BoundDecays]) -> Array:
    """⟨σv⟩ in GeV⁻² as [χX or χχ, x node]. `scalar` is the theory of X without its spin."""
    found, x = np.zeros((2, X_NODES.size)), X_NODES[_SLOW]
    m, m_chi, colours = mediator.m, mediator.m_chi, mediator.fermion.colours
    alpha = float(scalar.force.hard(np.array(m)))
    if yukawa**2 * (1 - m_chi / m) ** 2 < _FEEBLE * alpha**5:
        return found
    if not (levels := find_spectrum(scalar.force, m, _LEVELS)).count:
        return found

    # All widths are in units of m.
    units = (
        scalar.particle.multiplet.channels[0].to_bosons * (colours * alpha) ** 2 * levels.density_at_origin
    )
    phase_space = colours**2 * (4 * math.pi * x) ** -1.5
    ratio = (
        2
        * mediator.states
        * density_factor(m, m / x)
        / (mediator.partner_states * density_factor(m_chi, m / x))
    )
    log_ratio = np.log(ratio) - (1 - m_chi / m) * x  # of X to χ in equilibrium
    captures = levels.capture(x, 1, refinement=0.5)[:, 0]
    for binding, unit, capture in zip(levels.binding_energy.tolist(), units, captures, strict=True):
        if m * (1 - binding / 2) <= m_chi:  # this level is too light for either route
            continue
        constituents = 2 * yukawa**2 * two_body_width(replace(mediator, m=m * (1 - binding))) / m
        open_to_partners = math.sqrt(((m * (1 - binding / 2)) ** 2 - m_chi**2) / (m * m - m_chi**2))
        ionisation = phase_space * np.exp(-binding * x) * capture
        for share, annihilation, to_partners in decays:
            decay, routes = annihilation * unit, (constituents, to_partners * unit * open_to_partners)
            chance = decay / ((ionisation + decay) * (ionisation + decay + sum(routes)))
            for partners, route in enumerate(routes, start=1):
                if route:
                    of_mediators = share * decay * route * chance / (phase_space * m * m)
                    found[partners - 1, _SLOW] += (
                        of_mediators * np.exp(binding * x + partners * log_ratio) * partners / 4
                    )
    return found
