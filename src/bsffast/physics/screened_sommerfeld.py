"""The Sommerfeld factor S = |ψ_k(0)|² of the s wave in a Yukawa potential, and the strength of that
potential.
"""

import math

import numpy as np

from ..arrays import Array
from ..grids import refinement
from ..theory.force import Force
from .radial import STEP, FreeWaves

_LEVELS_SQUARED_PER_XI = 1.3  # a potential with ξ = μλα/M holds about √(1.3ξ) levels
# Above this ξ, the resonances lie closer than any mass is known, and Hulthén's potential stands in.
_LARGEST_XI = 3e4
_THERMAL_STEP = 0.15 / refinement("energy")  # in ln v


def scattering_charges(force: Force, mass: float, attraction: float, k: Array) -> Array:
    """Z = λα/2 at the momenta k/m.

    A massless boson has α at the momentum itself. With a mass, even the slowest pair speeds up inside the
    potential, to the Bohr momentum of a level that is just bound. We add the squares of the two.
    """
    inside_squared = abs(attraction) * mass / 2 * force.screening_mass / _LEVELS_SQUARED_PER_XI
    alpha = float(force.scattering(np.array(mass)))
    for _ in range(3):
        alpha = float(force.scattering(np.array(math.sqrt(inside_squared * alpha) or mass))) or alpha
    return attraction / 2 * force.scattering(np.sqrt((mass * k) ** 2 + inside_squared * alpha))


def _hulthen(k: Array, charges: Array, screening: float) -> Array:
    """Cassel's closed form (arXiv:0903.5307), for the range 6/π²M, with its exponentials taken apart."""
    scaled, strength = k / (math.pi**2 / 6 * screening), 2 * charges / (math.pi**2 / 6 * screening)
    phase, outer = np.maximum(2 * math.pi * np.abs(charges) / k, 1e-300), 2 * math.pi * scaled
    inner = 2 * math.pi * np.sqrt(scaled**2 - strength + 0j)
    gap = 4 * math.pi**2 * strength / (outer + inner)  # outer − inner
    repelled = np.where(charges > 0, 1.0, np.exp(np.minimum(gap.real, 0)))
    denominator = np.abs(np.expm1(-np.where(charges > 0, gap, -gap)) * np.expm1(-outer - inner))
    return phase * repelled * -np.expm1(-2 * outer) / np.maximum(denominator, 1e-300)


def screened_factors(force: Force, mass: float, attraction: float, v: Array) -> Array:
    """S at the relative velocities v, for a particle of this mass in GeV."""
    screening, k = force.screening_mass / mass, v / 2
    charges = scattering_charges(force, mass, attraction, k)
    if not (xi := np.abs(charges).max() / screening):
        return np.ones(v.size)
    if xi > _LARGEST_XI:
        return _hulthen(k, charges, screening)
    # A repulsion of this ξ would let the solution grow by more than a float holds.
    open_enough = np.minimum(-math.pi * charges / k, math.sqrt(4 * math.pi * xi)) < 300
    factors = np.zeros(v.size)
    if open_enough.any():
        waves = FreeWaves(k[open_enough], charges[open_enough], screening, 0, min(STEP, 0.1 / math.sqrt(xi)))
        factors[open_enough] = np.exp(2 * waves.at_origin(0)[0]) / k[open_enough] ** 2
    return factors


def thermal_velocities(x: Array) -> tuple[Array, Array]:
    """Velocities, and the weights [x, v] that give a thermal average. On a resonance, S grows as 1/v²."""
    lowest, highest = (
        math.log(each) / _THERMAL_STEP for each in (1e-4 / math.sqrt(x.max()), 13 / math.sqrt(x.min()))
    )
    v = np.exp(_THERMAL_STEP * np.arange(math.floor(lowest), math.ceil(highest) + 1))
    u = np.outer(np.sqrt(x), v / 2)
    return v, 4 / math.sqrt(math.pi) * _THERMAL_STEP * u**3 * np.exp(-np.minimum(u * u, 600))
