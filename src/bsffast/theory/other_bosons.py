"""The photon and the Z beside the force's own boson, for a charged singlet of the weak force.

The Z couples to it like the photon, times t = tan θ_W. In units of πα²/m², a pair of scalars gains

    γγ, γZ and ZZ       2 Q⁴ (α_em/α)² (1 + 2t² + t⁴)/d      in the singlet
    gγ and gZ           4 Q² C_R (α_em/α) (1 + t²)/d         in the adjoint,

with each power of t weighted by `two_bosons`. Fermions of total spin 0 gain half of that.
"""

import math
from typing import TYPE_CHECKING

import numpy as np

from ..basics.arrays import Array
from .correction import POWERS, Correction
from .particle import WITH_TOP, WITHOUT_TOP, Particle
from .standard_model import HIGGS_MASS, TAN_WEAK, W_MASS, Z_MASS
from .triplets import fermion_pairs, weak_scale

if TYPE_CHECKING:
    from .force import Force
    from .theory import Theory

NEAR_Z_POLE = (30.0, 65.0)  # GeV; within, the pole makes a thermal pair differ too much from one at rest


def two_bosons(spin: float, first: float, second: float) -> float:
    """σv at rest into two vectors, over that into massless ones. `first` and `second` are their M²/m²."""
    if math.sqrt(first) + math.sqrt(second) >= 2:
        return 0.0
    propagator = 1 - (first + second) / 4
    momentum = math.sqrt(max(propagator**2 - first * second / 4, 0))
    return momentum * (1 + (-2 if spin else 1) * first * second / (8 * propagator**2))


def _boson_pairs(mass: float) -> float:
    """W⁺W⁻ and Zh, counted like `fermion_pairs`. A lepton needs them to better than a coloured pair does."""
    if mass <= W_MASS:
        return 0.0
    w, z, h = ((boson / (2 * mass)) ** 2 for boson in (W_MASS, Z_MASS, HIGGS_MASS))
    momentum_squared = (1 - z - h) ** 2 - 4 * z * h if 2 * mass > Z_MASS + HIGGS_MASS else 0.0
    to_ww = (1 - 4 * w) ** 1.5 * (1 + 20 * w + 12 * w * w)
    to_zh = math.sqrt(momentum_squared) * (momentum_squared + 12 * z)
    return (1 + TAN_WEAK**2) ** 2 / 16 * (to_ww + to_zh) / (1 - z) ** 2


def reaches_standard_model_pairs(particle: Particle) -> bool:
    """Whether γ and Z decide the decays of its spin triplets under electromagnetism, and not the user."""
    is_standard = particle.triplet_decay_ratio in (0, WITHOUT_TOP, WITH_TOP) and not particle.flavours
    return bool(particle.spin) and particle.multiplet.is_abelian and is_standard


def added_weights(particle: Particle, alpha: float, mass: float, boson_mass: float) -> Array:
    """What they add to σv, as [power of α, total spin, channel], at the force's α. Masses are in GeV."""
    multiplet, spin = particle.multiplet, particle.spin
    z, own, t2 = (Z_MASS / mass) ** 2, (boson_mass / mass) ** 2, TAN_WEAK**2
    with_z = 2 * t2 * two_bosons(spin, 0, z) + t2**2 * two_bosons(spin, z, z)
    added = np.zeros((POWERS.size, 1 + bool(spin), len(multiplet.channels)))
    if multiplet.is_abelian:
        added[2, 0, 0] = 2 * particle.charge_squared**2 * with_z
    else:
        photon = particle.photon_coupling / alpha
        adjoint = next(index for index, channel in enumerate(multiplet.channels) if channel.to_fermions)
        added[0, 0, 0] = 2 * photon**2 * (1 + with_z) / multiplet.dimension
        with_own = two_bosons(spin, own, 0) + t2 * two_bosons(spin, own, z)
        added[1, 0, adjoint] = 4 * photon * particle.binding_factor * with_own / multiplet.dimension
    if reaches_standard_model_pairs(particle):  # which take the place of those of the photon alone
        counted = 3 * particle.triplet_decay_ratio * particle.charge_squared
        added[2, 1, 0] = particle.charge_squared * (fermion_pairs(mass) + _boson_pairs(mass) - counted)
    added[:, 0] /= 1 + bool(spin)
    return added


def _with_other_bosons(
    weights: Array, particle: Particle, force: "Force", mass: float, scale: float
) -> Array:
    if not force.hard(np.array(mass)):  # the coupling is cut off
        return weights
    alpha = float(force.hard(np.array(scale)))
    return weights + added_weights(particle, alpha, weak_scale(force, mass), force.boson_mass)


def _has_electric_charge(theory: "Theory") -> bool:
    return bool(theory.particle.photon_coupling) or (theory.is_electromagnetism and not theory.boson_mass)


def _joins_the_potential(theory: "Theory") -> bool:
    return theory.static


def _unmixed(particle: Particle) -> Particle:
    """The Z comes with the top's phase space, so QED-F needs no mixture."""
    return particle.parts[0]


OTHER_BOSONS = Correction(
    "other_bosons",
    adds="the photon and the Z in the annihilation and decays of an electrically charged pair",
    cause="the pair also annihilates into the photon and the Z, which the paper and its models leave out",
    applies=_has_electric_charge,
    changes_force=_joins_the_potential,
    particle=_unmixed,
    annihilation=_with_other_bosons,
)
