"""The decays of spin triplets that the paper leaves out.

These are widths of the gauge singlet's ³S₁ states, over that of ¹S₀ into two gauge bosons. With
k = 4(π² − 9)/9π, and a representation of dimension d, index T and anomaly coefficient A:

    three gauge bosons        k Q²α under U(1), and k α A² (N² − 4)/(16 N T²) under SU(N)
    two, and a photon or Z    3k Q² α_em
    SM pairs                  ⅓ Q² α_em² (Σ N_c Q_f²) d²/(α² T² (N² − 1)), with the Z beside the photon.

An electric charge under SU(N) is taken to be that of a singlet of the weak force.
"""

import math
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from ..basics.arrays import Array
from .constants import ALPHA_EM
from .correction import Correction
from .particle import Particle, open_share
from .representations import irrep_named
from .standard_model import FERMIONS, POSITRON_CHARGE, TAN_WEAK, W_MASS, Z_MASS, Z_WIDTH

if TYPE_CHECKING:
    from .force import Force
    from .theory import Theory

_THREE_PHOTONS = 4 * (math.pi**2 - 9) / (9 * math.pi)


def _anomaly(particle: Particle) -> int:
    """A: 1 for the fundamental, N ± 4 for the symmetric and the antisymmetric, and 0 for the adjoint."""
    irrep, colours = irrep_named(particle.colours, particle.representation), particle.colours
    return 0 if irrep.antiboxes else {(1,): 1, (2,): colours + 4, (1, 1): colours - 4}.get(irrep.boxes, 0)


def standard_model_pairs(mass: float) -> float:
    """Σ N_c Q_f² as a pair of this mass in GeV sees it through γ and Z; far above the Z, 41/(8 c_W⁴).

    The Higgs doublet, as W⁺W⁻ and Zh, counts like two scalars of the W's mass.
    """
    return fermion_pairs(mass) + (1 + TAN_WEAK**2) ** 2 / 8 * max(1 - (W_MASS / mass) ** 2, 0) ** 1.5


def fermion_pairs(mass: float) -> float:
    """The fermions' part of that."""
    ratio, total = (Z_MASS / (2 * mass)) ** 2, 0.0
    z_propagator = 1 / complex(1 - ratio, ratio * Z_WIDTH / Z_MASS)  # over the photon's
    for f in FERMIONS.values():
        chiral = (f.charge - TAN_WEAK * z / POSITRON_CHARGE * z_propagator for z in (f.z_left, f.z_right))
        phase_space = float(open_share(f.mass, mass))
        total += f.colours * phase_space * sum(abs(coupling) ** 2 for coupling in chiral) / 2
    return total


def _index(particle: Particle) -> float:
    return particle.multiplet.dimension * particle.binding_factor / (particle.colours**2 - 1)


def weak_scale(force: "Force", mass: float) -> float:
    """The mass in GeV that γ and Z see. A frozen SU(N) serves every mass, so its pair is far above the Z."""
    return mass if force.coupling.runs or force.multiplet.is_abelian else math.inf


def three_boson_ratios(particle: Particle, alpha: float, mass: float) -> Array:
    """The first two at the coupling α, by the power of α in their width. `mass` is in GeV, or infinite."""
    if particle.multiplet.is_abelian:
        return np.array([0.0, 0.0, 0.0, _THREE_PHOTONS * particle.charge_squared * alpha])
    colours = particle.colours
    three_bosons = alpha * _anomaly(particle) ** 2 * (colours**2 - 4) / (16 * colours * _index(particle) ** 2)
    with_photon = 3 * particle.photon_coupling * (1 + TAN_WEAK**2 * max(1 - (Z_MASS / (2 * mass)) ** 2, 0))
    return _THREE_PHOTONS * np.array([0.0, 0.0, with_photon, three_bosons])


def triplet_width_ratios(particle: Particle, alpha: float, mass: float) -> Array:
    """All three, likewise."""
    ratios = three_boson_ratios(particle, alpha, mass)
    if particle.photon_coupling:
        colour = (particle.multiplet.dimension / _index(particle)) ** 2 / (particle.colours**2 - 1)
        ratios[0] = particle.photon_coupling * ALPHA_EM / (3 * alpha**2) * standard_model_pairs(mass) * colour
    return ratios


def _applies(theory: "Theory") -> bool:
    return theory.particle.lacks_triplet_decays


def _with_triplet_decays(particle: Particle) -> Particle:
    return replace(particle, triplet_decays=True)


TRIPLET_DECAYS = Correction(
    "triplet_decays",
    adds="the decays of a fermion's bound states of spin 1",
    cause="bound states of total spin 1 also decay, which the paper and its models leave out",
    applies=_applies,
    particle=_with_triplet_decays,
    is_in_band=True,
)
