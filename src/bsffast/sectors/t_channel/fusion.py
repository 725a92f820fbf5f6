"""Bound states that χ X f̄ and χχ make, by the inverse of a constituent's decay and of the decay into χχ.

Those break a bound state up like ionisation. Beside ionisation at Γ_i and annihilation at Γ_a, a break-up at
Γ_b adds to the ⟨σv⟩ of X X̄

    ⟨σv⟩_ns (Γ_a/Γ_i) Γ_a Γ_b/[(Γ_i + Γ_a)(Γ_i + Γ_a + Γ_b)].

We give that to the pair that fuses, so that it also holds out of chemical equilibrium. Each of the lowest s
states counts on its own.

An s state reaches χχ in a p wave only, so Γ_b closes as the cube of their momentum. Where the level lies near
2m_χ, it also has its Breit–Wigner shape, with that Γ_b at each energy.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...basics.arrays import Array
from ...physics.spectra import find_spectrum
from ...theory.theory import Theory
from .bound_decays import BoundDecays
from .collisions import X_NODES, density_factor, energy_nodes, unit_gauss
from .decays import two_body_width
from .mediator import Mediator

_LEVELS = 3  # the next would add 1.3% of these
_SLOW = X_NODES >= 1  # nothing fuses before
# Annihilation has a width of about α⁵m/4, a constituent's decay λ² (1 − m_χ/m)² m, and that into χχ λ⁴α³m.
# Below this share of the first, the others are left out.
_FEEBLE = 1e-4


class Level(NamedTuple):
    """An s state. Its energies and widths are in units of m.

    Attributes:
        height: Its mass above 2m_χ, which may be negative.
        unit: Its width as a pair of scalars into two gauge bosons.
        capture: m² ⟨σv⟩ into it, at the `X_NODES` from 1 on.
    """

    n: int
    binding: float
    height: float
    unit: float
    capture: Array

    @property
    def nearness(self) -> float:
        """1 at 2m_χ, and 0 a few binding energies away, where the tail of a pole would mean nothing."""
        return math.exp(-((self.height / self.binding) ** 2)) * (abs(self.height) < 4 * self.binding)


def fusing_levels(mediator: Mediator, scalar: Theory, yukawa: float) -> list[Level]:
    """The levels that χ can fill. `scalar` is the theory of X without its spin."""
    m, splitting = mediator.m, 1 - mediator.m_chi / mediator.m
    alpha = float(scalar.force.hard(np.array(m)))
    if max((yukawa * splitting) ** 2, yukawa**4 * alpha**3) < _FEEBLE * alpha**5:
        return []
    if not (levels := find_spectrum(scalar.force, m, _LEVELS)).count:
        return []
    to_bosons = scalar.particle.multiplet.channels[0].to_bosons * (mediator.fermion.colours * alpha) ** 2
    captures = levels.capture(X_NODES[_SLOW], 1, refinement=0.5)[:, 0]
    return [
        Level(n, binding, 2 * splitting - binding, to_bosons * density, capture)
        for n, binding, density, capture in zip(
            levels.n.tolist(), levels.binding_energy.tolist(), levels.density_at_origin, captures, strict=True
        )
    ]


def overlap(n: int, kappa: float, momentum: Array, exchanged: float) -> Array:
    """The amplitude of ns → χχ over ψ(0), for the Bohr momentum κ and the exchange of a fermion of mass m_f:

        I = ∫ dr [R(r)/R(0)] (1 + m_f r) e^{−m_f r} j₁(pr),

    which is p/(p² + m_f²) for a free pair. With the Laplace transform G(s) of R(r)/R(0), that is the
    integral of c Im[G − m_f G'] at s = m_f − ipc, over c from 0 to 1.
    """
    nodes, weights = unit_gauss(24)
    scale = (kappa + exchanged) / momentum[:, None]
    span = np.arcsinh(1 / scale)
    cosine, measure = scale * np.sinh(span * nodes), scale * np.cosh(span * nodes) * span * weights
    s = exchanged - 1j * momentum[:, None] * cosine
    turn = (s - kappa) / (s + kappa)
    transform, slope = (1 - turn**n) / (2 * kappa * n), -(turn ** (n - 1)) / (s + kappa) ** 2
    return (measure * cosine * (transform - exchanged * slope).imag).sum(axis=1)


def partner_momentum(mediator: Mediator, energy: Array) -> Array:
    """p/m of each χ, where the two have the kinetic energy E/m."""
    return np.sqrt(energy * (mediator.m_chi / mediator.m + energy / 4))


def open_to_partners(mediator: Mediator, level: Level, energy: Array) -> Array:
    """Γ(B → χχ) at that energy, over ψ(0)² times the σv of a free pair at rest."""
    free, exchanged = math.sqrt(1 - (mediator.m_chi / mediator.m) ** 2), mediator.fermion.mass / mediator.m
    momentum = partner_momentum(mediator, energy)
    bound = overlap(level.n, math.sqrt(level.binding), momentum, exchanged)
    return momentum / free * (bound * (free**2 + exchanged**2) / free) ** 2


def fused(
    mediator: Mediator, level: Level, decay: float, constituents: float, to_partners: Callable[[Array], Array]
) -> Array:
    """⟨σv⟩ in GeV⁻² as [χX or χχ, x node], through one state with Γ_a and the two Γ_b."""
    x, m, m_chi = X_NODES[_SLOW], mediator.m, mediator.m_chi
    phase_space = mediator.fermion.colours**2 * (4 * math.pi * x) ** -1.5
    ionisation = phase_space * np.exp(-level.binding * x) * level.capture
    # Of X to χ in equilibrium, without the Boltzmann factor of their splitting.
    ratio = (
        2
        * mediator.states
        / mediator.partner_states
        * density_factor(m, m / x)
        / density_factor(m_chi, m / x)
    )

    # The line is one node at its centre. Near 2m_χ, that gives its weight to nodes which follow its shape.
    energy = np.array([max(level.height, 1e-30)])
    route, weights = to_partners(energy), np.array([1 - level.nearness])
    if level.nearness:
        pole = complex(level.height, (decay + constituents + route[0]) / 2)
        nodes, measure = energy_nodes(pole if level.height > 0 else None)
        nodes, measure = nodes[nodes < 1], measure[nodes < 1]
        energy, route = np.append(energy, nodes), np.append(route, to_partners(nodes))
        width = decay + constituents + route[1:]
        shape = width / (2 * math.pi) / ((nodes - level.height) ** 2 + width**2 / 4)
        weights = np.append(weights, level.nearness * measure * shape)

    chance = 1 / np.add.outer(ionisation, decay + constituents + route)
    exponent = np.outer(x, energy)
    boltzmann = np.exp(-np.minimum(exponent, 500)) * (exponent < 500)  # subnormal numbers are slow
    found = np.zeros((2, X_NODES.size))
    if constituents:
        found[0, _SLOW] = (
            ratio / 4 * np.exp((level.binding - 1 + m_chi / m) * x) * constituents * chance[:, 0]
        )
    found[1, _SLOW] = ratio**2 / 2 * ((boltzmann * chance) @ (weights * route))
    found[:, _SLOW] *= decay**2 / ((ionisation + decay) * phase_space * m * m)
    return found


def fusion_rates(mediator: Mediator, levels: list[Level], yukawa: float, decays: list[BoundDecays]) -> Array:
    """⟨σv⟩ in GeV⁻² as [χX or χχ, x node], through all these levels."""
    found, m = np.zeros((2, X_NODES.size)), mediator.m
    for level in levels if m > mediator.m_chi else ():
        constituents = 2 * yukawa**2 * two_body_width(replace(mediator, m=m * (1 - level.binding))) / m
        for share, annihilation, to_partners in decays:

            def route(energy: Array, level: Level = level, free: float = to_partners) -> Array:
                return free * level.unit * open_to_partners(mediator, level, energy)

            found += share * fused(mediator, level, annihilation * level.unit, constituents, route)
    return found
