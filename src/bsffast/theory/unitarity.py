"""How fast capture approaches the s-wave unitarity bound, in any representation.

A slow pair on a radial orbit in channel c' can drop into a more attractive channel c at any r, by radiating
ω = Δα/r with Δ = λ_c − λ_c'. Adding the dipole rate (4/3) α (K_cc'/d_c') ω³r² along the orbit gives

    ρ = σ/σ_uni = (α⁴/v) (16/3) Σ_c (K_cc'/d_c') Δ³ ln[(√Δ + √λ_c)/√|λ_c'|].

Averaged over the colours of an SU(3) triplet that is 4.70 α⁴/v, where the paper's fit has 4.6.
"""

import math
from typing import TYPE_CHECKING

from .channels import Multiplet, gauge_multiplet
from .correction import Correction, always
from .couplings import FrozenCoupling
from .representations import Irrep

if TYPE_CHECKING:
    from .theory import Theory

# Without a potential the logarithm ends at the wavelength, where |λ| ≈ v/α. This is a typical value.
_WEAKEST_POTENTIAL = 0.02
_UNDEPLETED = 0.04  # the α_b of a massless U(1) below which unitarity takes less than 1e-4 of any capture


def slow_capture_coefficient(multiplet: Multiplet) -> float:
    """ρ v/α⁴ of the scattering channel that comes nearest to its bound; 0 for U(1)."""
    coefficients = []
    for scattering, dipoles in zip(multiplet.channels, multiplet.dipole, strict=True):
        total = 0.0
        for bound, dipole in zip(multiplet.channels, dipoles, strict=True):
            drop = bound.attraction - scattering.attraction
            if drop > 0 and bound.attraction > 0:
                reach = (math.sqrt(drop) + math.sqrt(bound.attraction)) ** 2
                total += (
                    dipole * drop**3 * math.log(reach / (abs(scattering.attraction) or _WEAKEST_POTENTIAL))
                )
        coefficients.append(8 / 3 * total / scattering.dimension)
    return max(coefficients)


def unitarity_scale(multiplet: Multiplet) -> float:
    """ρ over that of an SU(3) triplet at the same α and v."""
    return slow_capture_coefficient(multiplet) / slow_capture_coefficient(gauge_multiplet(Irrep(3, (1,))))


def _can_be_depleted(theory: "Theory") -> bool:
    particle, coupling = theory.particle, theory.coupling
    if particle.colours > 1 or theory.boson_mass or not isinstance(coupling, FrozenCoupling):
        return True
    return particle.binding_factor * coupling.alpha >= _UNDEPLETED


def _variations(theory: "Theory") -> dict[str, "Theory"]:
    return {"other_depletion": theory.varied(gentle_depletion=True)}


# physics/depletion.py has its formulas.
UNITARITY = Correction(
    "unitarity",
    adds="the depletion of each partial wave by capture that lasts",
    cause="capture nears or passes the unitarity bound, which our rates do not respect",
    applies=_can_be_depleted,
    changes_force=always,
    variations=_variations,
    revision=2,
)
