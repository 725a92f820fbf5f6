"""The next order in α of annihilation and decay. physics/emission.py has that of emission.

A process of the order α^p, whose leading order has α at μ, gains

    δ = (α(μ)/π) [k + (p/2) β₀ ln(μ/2m)].

The Coulomb term stays in the Sommerfeld factor or in |ψ(0)|², and X is decoupled from α. Where k is not
known, it is 0, and the band has its error. docs/coverage.md has the source of each constant.
"""

import math
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from ..basics.arrays import Array
from .beta_functions import beta_coefficients
from .correction import POWERS, Correction
from .couplings import FrozenCoupling
from .particle import Particle

if TYPE_CHECKING:
    from .force import Force
    from .theory import Theory

_PI2 = math.pi**2
_ORTHO_POSITRONIUM = -10.2866
# How far the band moves a k that is unknown, a constant that is recalled, and the order after this one.
_UNKNOWN, _RECALLED, _ORDER_AFTER = 6.0, 0.1, 3.0


@dataclass(frozen=True)
class HardChoices:
    """Departures from the central δ.

    Attributes:
        unknown: The k of each process that has none.
        recalled: A factor on the constants that are only recalled.
        quartic: Whether a scalar has the quartic coupling that supersymmetry gives it.
        by_channel: Whether two bosons from a charged channel have a constant of their own.
        order_after: This times α_b² is a further δ of each attractive channel.
        is_lacking: Whether the central theory has no next order, so that every k is unknown.
    """

    unknown: float = 0.0
    recalled: float = 1.0
    quartic: bool = False
    by_channel: bool = True
    order_after: float = 0.0
    is_lacking: bool = False


def _two_bosons(particle: Particle, flavours: float, choices: HardChoices) -> Array:
    """k of each channel, for scalars or ¹S₀. A U(1) has the terms of the Casimir C_R = Q² alone."""
    casimir, multiplet = particle.binding_factor, particle.multiplet
    gluons = 0.0 if multiplet.is_abelian else particle.colours * (199 / 18 - 13 * _PI2 / 24)
    if particle.spin:
        singlet = casimir * (_PI2 / 4 - 5) + choices.recalled * gluons
    else:
        singlet = casimir * (-7 / 2 - _PI2 / 8 + choices.quartic * (1 / 2 - _PI2 / 8)) + gluons
    of_channels = np.array([2 * (casimir - channel.attraction) for channel in multiplet.channels])
    return singlet - 8 * flavours / 9 + choices.by_channel * of_channels * (9 / 4 - _PI2 / 6)


def _constants(particle: Particle, force: "Force", flavours: float | None) -> Array:
    """k as [power of α, total spin, channel], with so many flavours; None if the coupling does not run."""
    choices, multiplet, colours = force.variation.hard_order, particle.multiplet, particle.colours
    casimir, shape = particle.binding_factor, (POWERS.size, 1 + bool(particle.spin), len(multiplet.channels))
    if multiplet.is_abelian:
        found = np.full(shape, choices.unknown * casimir)
        if not (choices.is_lacking or flavours or has_light_fermions(particle)):
            found[2, 0] = _two_bosons(particle, 0.0, choices)
            found[3, 1:] = _ORTHO_POSITRONIUM * casimir
        return found

    found = np.full(shape, choices.unknown)
    if flavours is None:
        return found
    found[2, 0] = _two_bosons(particle, flavours, choices)
    if particle.spin and multiplet.dimension == colours and not force.weak_bosons:
        gluons = colours * (133 / 18 + 2 / 3 * math.log(2) - _PI2 / 4)
        found[2, 1, 1] = choices.recalled * (gluons - 13 / 4 * casimir - 5 * flavours / 9)  # ³S₁ → q q̄
        if colours == 3:  # ³S₁ → ggg, which at μ = m has −3.7 for three flavours and −4.9 for four
            at_mass = choices.recalled * (-3.7 - 1.2 * (flavours - 3))
            found[3, 1, 0] = at_mass + 3 / 2 * beta_coefficients(colours, flavours)[0] * math.log(2)
    return found


def _resummed(delta: Array) -> Array:
    """1 + δ, or 1/(1 − δ) where δ < 0, which stays positive."""
    return (1 + np.abs(delta)) ** np.sign(delta)


def _bohr_couplings(force: "Force", mass: float) -> Array:
    """α_b = λ α(mα_b/2) of each channel's ground state; 0 without one."""
    attractions = np.array([max(channel.attraction, 0.0) for channel in force.multiplet.channels])
    alpha, binding = force.coupling.with_scheme("plateau").sampled, np.ones(attractions.size)
    for _ in range(6):
        binding = attractions * alpha(mass * binding.clip(1e-6, 1) / 2)
    return binding


def hard_terms(particle: Particle, force: "Force", mass: float) -> tuple[Array, Array]:
    """k and (p/2) β₀ as [power of α, total spin, channel], with the flavours at twice this mass in GeV."""
    loops = force.loop_flavours(mass)
    flavours = float(loops.felt(2 * mass)) if loops else None
    beta_0 = 0.0 if flavours is None else beta_coefficients(particle.colours, flavours)[0]
    return _constants(particle, force, flavours), POWERS[:, None, None] / 2 * beta_0


def hard_factors(particle: Particle, force: "Force", mass: float, scale: float) -> Array:
    """The factor on each process, likewise. μ is `scale`, in GeV."""
    variation, (constant, slope) = force.variation, hard_terms(particle, force, mass)
    logarithm = math.log(variation.hard * scale / (2 * mass))
    factors = _resummed(float(force.hard(np.array(scale))) / math.pi * (constant + slope * logarithm))
    if order_after := variation.hard_order.order_after:
        factors *= _resummed(order_after * _bohr_couplings(force, mass) ** 2)
    return factors


def _with_hard_factors(
    weights: Array, particle: Particle, force: "Force", mass: float, scale: float
) -> Array:
    return weights * hard_factors(particle, force, mass, scale)


def has_light_fermions(particle: Particle) -> bool:
    """Whether the model says that its pair decays into any."""
    return bool(particle.flavours or particle.triplet_decay_ratio)


def _is_known(theory: "Theory") -> bool:
    """A frozen α does not say at which scale it stands, unless it is that of a U(1) which cannot run."""
    particle = theory.particle
    if theory.is_electromagnetism:
        return False
    return _emits(theory) or (particle.colours == 1 and (_runs(theory) or not has_light_fermions(particle)))


def _runs(theory: "Theory") -> bool:
    return not isinstance(theory.coupling, FrozenCoupling)


def _emits(theory: "Theory") -> bool:
    """Whether it is a running SU(N), whose emission has a next order too."""
    return theory.particle.colours > 1 and _runs(theory)


def _applies(theory: "Theory") -> bool:
    return _is_known(theory) or theory.variation.hard_order.is_lacking


def _up_and_down(theory: "Theory", source: str, field: str, step: float) -> dict[str, "Theory"]:
    central = HardChoices(is_lacking=not _is_known(theory))
    return {
        f"{source}_{way}": theory.varied(
            hard_order=replace(central, **{field: getattr(central, field) + move})
        )
        for way, move in (("up", step), ("down", -step))
    }


def _unknown_orders(theory: "Theory") -> dict[str, "Theory"]:
    unknown = _up_and_down(theory, "unknown_constant", "unknown", _UNKNOWN)
    return unknown | _up_and_down(theory, "order_after", "order_after", _ORDER_AFTER)


def _variations(theory: "Theory") -> dict[str, "Theory"]:
    varied = _unknown_orders(theory)
    if not theory.particle.spin:
        varied["quartic_coupling"] = theory.varied(hard_order=HardChoices(quartic=True))
    if not _emits(theory):
        return varied
    if theory.particle.spin:
        varied |= _up_and_down(theory, "recalled_hard", "recalled", _RECALLED)
    return varied | {
        "no_channel_constant": theory.varied(hard_order=HardChoices(by_channel=False)),
        "recalled_emission_up": theory.varied(recalled_emission=1 + _RECALLED),
        "recalled_emission_down": theory.varied(recalled_emission=1 - _RECALLED),
        "other_resummation": theory.varied(exponentiated_emission=True),
    }


def lacking_variations(theory: "Theory") -> dict[str, "Theory"]:
    """The columns of the band of a theory whose next order is not known; none for any other."""
    if _is_known(theory):
        return {}
    theory = theory.including(NEXT_ORDER.name)
    varied = _unknown_orders(theory)
    if theory.particle.colours > 1:
        varied["next_order_emission"] = theory.varied(supposed_emission=True)
    return varied


NEXT_ORDER = Correction(
    "next_order",
    adds="the next order in α of emission, annihilation and decay, for a running coupling or a pure U(1)",
    cause="emission, annihilation and decay are of leading order in α",
    applies=_applies,
    changes_force=_emits,
    annihilation=_with_hard_factors,
    variations=_variations,
    is_in_band=True,
)
