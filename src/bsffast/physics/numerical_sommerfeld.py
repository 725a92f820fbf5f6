"""The Sommerfeld factor S = |ψ_k(0)|² of the s wave in any `Potential`."""

import math

import numpy as np

from ..basics.arrays import Array
from ..basics.grids import refinement
from ..theory.force import Force
from .potentials import potential_of
from .radial import FreeWaves

# Above this ξ, the resonances lie closer than any mass is known, and Hulthén's potential stands in.
_LARGEST_XI = 3e4
_THERMAL_STEP = 0.15 / refinement("energy")  # in ln v


def _hulthen(k: Array, charges: Array, screening: float) -> Array:
    """Cassel's closed form (arXiv:0903.5307), for the range 6/π²M, with its exponentials taken apart."""
    scaled, strength = k / (math.pi**2 / 6 * screening), 2 * charges / (math.pi**2 / 6 * screening)
    phase, outer = np.maximum(2 * math.pi * np.abs(charges) / k, 1e-300), 2 * math.pi * scaled
    inner = 2 * math.pi * np.sqrt(scaled**2 - strength + 0j)
    gap = 4 * math.pi**2 * strength / (outer + inner)  # outer − inner
    repelled = np.where(charges > 0, 1.0, np.exp(np.minimum(gap.real, 0)))
    denominator = np.abs(np.expm1(-np.where(charges > 0, gap, -gap)) * np.expm1(-outer - inner))
    return phase * repelled * -np.expm1(-2 * outer) / np.maximum(denominator, 1e-300)


def sommerfeld_factors_at(force: Force, mass: float, attraction: float, v: Array) -> Array:
    """S at the relative velocities v, for a particle of this mass in GeV."""
    potential, k = potential_of(force, mass), v / 2
    step, charges = potential.step(1), potential.scattering_charges(attraction, k)
    if screening := force.screening_mass / mass:
        charges = charges + force.hypercharge_coupling / 2
        if not (xi := np.abs(charges).max() / screening):
            return np.ones(v.size)
        if xi > _LARGEST_XI:
            return _hulthen(k, charges, screening)
        step = min(step, 0.1 / math.sqrt(xi))
    return np.exp(2 * FreeWaves(potential, attraction, k, step).at_origin(0)[0]) / k**2


def thermal_velocities(x: Array) -> tuple[Array, Array]:
    """Velocities, and the weights [x, v] that give a thermal average. On a resonance, S grows as 1/v²."""
    lowest, highest = (
        math.log(each) / _THERMAL_STEP for each in (1e-4 / math.sqrt(x.max()), 13 / math.sqrt(x.min()))
    )
    v = np.exp(_THERMAL_STEP * np.arange(math.floor(lowest), math.ceil(highest) + 1))
    u = np.outer(np.sqrt(x), v / 2)
    return v, 4 / math.sqrt(math.pi) * _THERMAL_STEP * u**3 * np.exp(-np.minimum(u * u, 600))
