"""Where Ωh² has dips and peaks that are too narrow for a search to meet by chance."""

import functools
import math
from collections.abc import Callable

import numpy as np

from ..basics.arrays import Array
from ..physics.levels import find_levels
from ..physics.potentials import YukawaPotential
from ..sectors.point import Point
from ..theory.standard_model import FERMIONS, W_MASS
from .root_finding import Feature

PointAt = Callable[[float], Point]  # from the parameter that is sought

_LARGEST_XI = 200.0  # beyond it, a new level moves Ωh² by about a per cent at most
_SLOWEST_FUSION = 0.05  # the λ below which χχ fuse too slowly to make a dip
_ANY_DEPTH = 3.0


@functools.cache
def critical_xi(ell: int) -> Array:
    """The ξ = μλα/M up to `_LARGEST_XI` at which a Yukawa potential binds a further state of this ℓ.

    At zero energy, y = u/√r obeys −y'' + (ℓ + ½)² y = 2ξ r e^{−r} y in t = ln r, with r in units of 1/M.
    """
    from scipy.linalg import eigh_tridiagonal

    step, order = 0.002, ell + 0.5
    r = np.exp(np.arange(-9, math.log(25), step))
    weight, diagonal = 2 * r * np.exp(-r) * step**2, np.full(r.size, 2 * math.cosh(order * step))
    diagonal[[0, -1]] -= math.exp(-order * step)  # y falls off as a power of r at both ends
    beside = -1 / np.sqrt(weight[1:] * weight[:-1])
    return eigh_tridiagonal(diagonal / weight, beside, True, "v", (0, _LARGEST_XI), tol=1e-9)


def _of_a_massive_boson(point: PointAt, first: Point) -> list[Feature]:
    """An s state makes a dip as it binds. One with ℓ > 0 makes it just before, while it is a resonance."""

    def xi(attraction: float, parameter: float) -> float:
        here = point(parameter)
        charge = YukawaPotential(here.theory.force, here.m).scattering_charges(attraction, np.zeros(1))[0]
        return float(charge * here.m / here.theory.boson_mass)

    found, multiplet = [], first.theory.particle.multiplet
    for channel in multiplet.bound:
        coordinate = functools.cache(functools.partial(xi, multiplet.channels[channel].attraction))
        found += [Feature(coordinate, value, 20 / value) for value in critical_xi(0)]
        for ell in range(1, 16) if first.bound_states else ():
            for value in critical_xi(ell):
                found += [Feature(coordinate, value * before, 3 / value) for before in (0.99, 0.999)]
                found.append(Feature(coordinate, value * 1.003, -1 / value))
    return found


def _of_a_t_channel_model(point: PointAt, first: Point) -> list[Feature]:
    """The thresholds of its processes, the pole of the top, and each s state that passes 2m_χ."""
    f, top = first.mediator.fermion, FERMIONS["t"].mass

    @functools.cache
    def masses(parameter: float) -> tuple[float, float]:
        mediator = point(parameter).mediator
        return mediator.m, mediator.m_chi

    def near(of_m: float, of_chi: float, mass: float, *ratios: float) -> list[Feature]:
        def combined(parameter: float) -> float:
            return float(np.dot((of_m, of_chi), masses(parameter)))

        return [Feature(combined, mass * ratio, sign * _ANY_DEPTH) for ratio in ratios for sign in (1, -1)]

    @functools.cache
    def height(n: int, parameter: float) -> float:
        """The height of the level n above 2m_χ, in units of its binding energy."""
        theory, (m, m_chi) = point(parameter).theory, masses(parameter)
        binding = find_levels(theory.force, m, n).binding_energy
        return 2 * (1 - m_chi / m) / binding[-1] - 1 if binding.size == n else math.inf

    found = near(1, -1, f.mass, 0.9, 1, 1.1) + near(0, 1, f.mass, 0.9, 1, 1.1) + near(1, 0, top, 0.9, 1, 1.1)
    if f.name == "t":
        found += near(1, -1, W_MASS + FERMIONS["b"].mass, 1) + near(1, 1, top, 0.8, 0.9, 0.96, 1, 1.05)
    if first.bound_states and (first.yukawa or 0) > _SLOWEST_FUSION:
        for n in (1, 2, 3):
            level = functools.partial(height, n)
            found += [Feature(level, above, 1.5) for above in (0.02, 0.1)] + [Feature(level, -0.005, -1.0)]
    return found


def features(point: PointAt, parameter: float) -> list[Feature]:
    """The features of each species that `point` has at this value of the parameter."""
    found = []
    for place, first in enumerate(point(parameter).members):

        def member(value: float, place: int = place) -> Point:
            return point(value).members[place]

        if first.theory.boson_mass:
            found += _of_a_massive_boson(member, first)
        elif first.yukawa:
            found += _of_a_t_channel_model(member, first)
    return found
