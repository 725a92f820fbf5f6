"""⟨σv⟩_eff,BSF for models without a table: computed at fixed nodes when first needed, and then kept.

The nodes do not depend on what was asked before, so neither does a result. A frozen coupling needs a single
curve, by the rescaling law. A running one is interpolated between the curves of four masses.
"""

import functools
import math
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from scipy.interpolate import CubicSpline

from ..arguments import DEFAULT_N_MAX
from ..arrays import Array, Integers
from ..compute.all_levels import LADDER, LevelTail
from ..compute.cost import seconds_for
from ..compute.cross_section import Summation, judged, summed
from ..compute.judgement import judge
from ..compute.request import Request, checked_levels
from ..diagnostics import Caveat
from ..models import REFERENCE_ALPHA, REFERENCE_MASS, Model
from ..physics.coulomb import find_spectrum
from ..physics.spectrum import Spectrum
from ..theory.couplings import FrozenCoupling
from ..theory.force import Force, Variation
from ..validity import SAFE
from .scenario import Particle

X_PER_DECADE, MASSES_PER_DECADE = 8, 6
_SPARE_NODES = 2  # beyond the range in x, where a spline is least accurate
_FLOOR = 1e-7  # m² ⟨σv⟩/α_b² is lifted by this before its logarithm is taken, so that a collapse cannot ring
_SECONDS_PER_POINT = 1.5  # with a tolerance, no point gets more levels than take this long
_LIGHTEST_SHARED = 60.0  # in infrared scales: below, the cut takes levels away one by one


class _Curve:
    """m² ⟨σv⟩ and its caveats at x = 10^(node/X_PER_DECADE), for one force and mass."""

    def __init__(self, request: Request, force: Force, mass: float, summation: Summation) -> None:
        self._request, self._summation = request, summation
        self.levels = find_spectrum(force, mass, summation.n_max)
        self._known: dict[int, tuple[list[float], int]] = {}

    def at(self, nodes: range) -> tuple[Array, Integers]:
        """The values of each part of the model as [part, node], and the bits."""
        if missing := [node for node in nodes if node not in self._known]:
            values, bits = self._compute(10 ** (np.array(missing) / X_PER_DECADE))
            self._known.update(zip(missing, zip(values.T.tolist(), bits.tolist(), strict=True), strict=True))
        return np.array([self._known[n][0] for n in nodes]).T, np.array([self._known[n][1] for n in nodes])

    def _compute(self, x: Array) -> tuple[Array, Integers]:
        summation, levels = self._summation, self.levels
        values, bits = np.zeros((len(self._request.parts), x.size)), np.zeros(x.size, np.int64)
        if not levels.count:
            return values, bits + Caveat.SCHEMES_PART
        within = np.ones(x.size, bool)
        if summation.tolerance:
            within = LevelTail(levels).first_trusted_rung(x) <= np.searchsorted(LADDER, summation.n_max)
            bits[~within] = Caveat.TRUNCATED
        for row, part in enumerate(self._request.parts):
            request = self._request._replace(parts=(part,))
            if not within.all():  # the best that can be had at a fair price
                plain = Summation(min(summation.n_max, DEFAULT_N_MAX))
                values[row, ~within] = summed(request, levels.lowest(plain.n_max), x[~within], plain).value
            if within.any():
                result = summed(request, levels, x[within], summation)
                values[row, within] = result.value
                bits[within] |= Caveat.TRUNCATED * (result.error > (summation.tolerance or 0) * result.value)
        if not isinstance(levels.force.alpha, FrozenCoupling) and levels.force.variation == Variation():
            bits |= judged(request, levels, x, summation, result if within.all() else None).bits(x.size)
        return values, bits


@functools.lru_cache(maxsize=512)
def _curve(particles: tuple[Model, ...], force: Force, mass: float, summation: Summation) -> _Curve:
    return _Curve(Request("the model", particles, None), force, mass, summation)


def affordable(summation: Summation, model: Model) -> Summation:
    """With a tolerance, the same with a highest n_max that a relic density can pay for."""
    if summation.tolerance is None:
        return summation
    return replace(
        summation, n_max=max(n for n in LADDER if seconds_for(model, n, 1) < _SECONDS_PER_POINT or n < 90)
    )


def lattice_masses(particle: Particle, m: float) -> tuple[list[float], Array]:
    """The masses whose curves give the one at m, and their weights: a cubic in ln m, if nothing steps."""
    position = MASSES_PER_DECADE * math.log10(m)
    nodes = math.floor(position) + np.arange(-1, 3)
    masses, force = (10 ** (nodes / MASSES_PER_DECADE)).tolist(), particle.force
    too_light = force.running and masses[0] < _LIGHTEST_SHARED * force.running.ir_scale
    steps = force.light_flavours(masses[0]) != force.light_flavours(masses[-1])
    too_strong = particle.request.parts[0].binding_factor * force.alpha(np.array(masses) / 2).max() > 1
    if too_light or steps or too_strong:
        return [m], np.ones(1)
    weights = [
        math.prod((position - other) / (node - other) for other in nodes if other != node) for node in nodes
    ]
    return masses, np.array(weights)


class ComputedBoundStates(NamedTuple):
    """The bound states of one particle at the mass m in GeV; `at_own_mass` does without the lattice."""

    particle: Particle
    m: float
    summation: Summation
    at_own_mass: bool = False

    def at(self, x: Array) -> tuple[Array, Integers]:
        """⟨σv⟩ in GeV⁻² and the `Caveat` bits, at rising x."""
        (request, force), model = self.particle, self.particle.request.parts[0]
        summation = affordable(self.summation, model)
        masses, weights, stretch = [REFERENCE_MASS], np.ones(1), 1.0
        if not isinstance(force.alpha, FrozenCoupling):
            masses, weights = (
                ([self.m], weights) if self.at_own_mass else lattice_masses(self.particle, self.m)
            )
        elif not (model.transitions and model.photon_coupling):
            stretch = (force.alpha.alpha / REFERENCE_ALPHA) ** 2
            force = replace(force, alpha=FrozenCoupling(REFERENCE_ALPHA))

        position = X_PER_DECADE * np.log10(x * stretch)
        nodes = range(math.floor(position[0]) - _SPARE_NODES, math.ceil(position[-1]) + _SPARE_NODES + 1)
        particles: Any = tuple(replace(part, coupling=None) for part in request.parts)
        curves = [_curve(particles, force, mass, summation) for mass in masses]
        own_levels = self._own_levels(x, summation)
        values, bits = zip(*(curve.at(nodes) for curve in curves), strict=True)

        floor = _FLOOR * (curves[0].levels.kappa[0] ** 2 if curves[0].levels.count else 1.0)
        floor = floor * np.minimum(10 ** (np.array(nodes) / X_PER_DECADE) * floor / _FLOOR, 1) ** 3
        logs = np.tensordot(weights, np.log(np.array(values) + floor), 1)
        by_part = np.exp(CubicSpline(nodes, logs, axis=1)(position))
        sigma_v = request.mixed(by_part, self.m) * stretch / self.m**2

        # The caveats of the next colder node, at the masses on either side.
        nearest = np.bitwise_or.reduce(bits[1:3] if len(bits) > 1 else bits)
        found = nearest[np.ceil(position).astype(int) - nodes.start] & ~int(Caveat.EXTRAPOLATED)
        if own_levels is not None and isinstance(force.alpha, FrozenCoupling):
            margins = judge(request, own_levels, x, summation.n_max)
            found |= (margins._replace(truncated=SAFE) if summation.tolerance else margins).bits(x.size)
        return sigma_v, found

    def _own_levels(self, x: Array, summation: Summation) -> Spectrum | None:
        """Refuses what `computeXS` would refuse; a variation may leave no level."""
        request, force = self.particle
        if force.variation != Variation():
            return None
        return checked_levels(
            request, force, x, self.m, summation.n_max if isinstance(force.alpha, FrozenCoupling) else 1
        )

    def other_scheme(self) -> "ComputedBoundStates | None":
        """The same under the other infrared scheme, if there is one."""
        request, force = self.particle
        if not force.running:
            return None
        swapped = replace(force.varied(Variation(other_scheme=True)), variation=Variation())
        return self._replace(particle=Particle(request, swapped))
