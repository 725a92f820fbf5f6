"""⟨σv⟩_eff,BSF for models without a table, interpolated between fixed nodes of the store.

The nodes do not depend on what was asked before, so neither does a result. A frozen coupling needs a single
curve, by the rescaling law. A running one is interpolated between the curves of four masses.
"""

import functools
import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...basics.arguments import DEFAULT_N_MAX
from ...basics.arrays import Array, Integers
from ...basics.grids import refinement
from ...basics.interpolation import LogGrid
from ...compute.all_levels import LADDER, LevelTail
from ...compute.cost import announce
from ...compute.curves import checked_for, checked_levels
from ...compute.judgement import judge
from ...compute.store import stored_curve
from ...compute.summation import curve_seconds
from ...theory.constants import REFERENCE_ALPHA, REFERENCE_MASS
from ...theory.theory import Summation, Theory
from ...validity.categories import Caveat
from .abelian import abelian_sums

_X, SHARED_MASSES = LogGrid(8 * refinement("temperature")), LogGrid(6)
_SPARE_NODES = 2  # beyond the range in x, where a spline is least accurate
_NODES_AHEAD = 2  # which a neighbouring point may need; on their own they would cost a whole curve
_FLOOR = 1e-7  # m² ⟨σv⟩/α_b² is lifted by this before its logarithm is taken, so that a collapse cannot ring
_MOST_STATES = 62500  # in the network of a sum to a tolerance, where each channel has n_max²/2
_SMALL_ERROR = 0.01  # a sum that misses its tolerance, but not by this, cannot move Ωh² by 1%
_COLDEST_SCALED_X = 1e10  # x α_b², with α at m
_LIGHTEST_SHARED = 60.0  # in infrared scales: below, the cut takes levels away one by one


def bounded(theory: Theory) -> Theory:
    """With a tolerance, the same with as many levels as make a network of `_MOST_STATES`."""
    if theory.summation.tolerance is None or theory.static:
        return theory
    channels = len(theory.particle.multiplet.bound) * theory.particle.has_transitions
    n_max = max(n for n in LADDER if channels * n * n / 2 <= _MOST_STATES)
    return replace(theory, summation=replace(theory.summation, n_max=n_max))


def _at_nodes(theory: Theory, mass: float, x: Array, ahead: list[float], curves: int) -> tuple[Array, Array]:
    """m² ⟨σv⟩ and its error. Where a tolerance is out of reach, the usual n_max gives the value."""
    curve, within = stored_curve(theory, mass), np.ones(x.size, bool)
    if not theory.summation.tolerance and (new := curve.missing(x.tolist())):
        seconds = curves * curve_seconds(theory, curve.levels, np.array(new))
        announce(seconds, theory.summation.time_limit, f"summing {theory.summation.n_max} levels")
    values, errors = np.zeros(x.size), np.full(x.size, math.inf)
    if theory.summation.tolerance and curve.levels.count and curve.levels.is_degenerate:
        within = LevelTail(curve.levels).first_trusted_rung(x) <= np.searchsorted(
            LADDER, theory.summation.n_max
        )
        plain = replace(theory, summation=Summation(min(theory.summation.n_max, DEFAULT_N_MAX)))
        values[~within] = stored_curve(plain, mass).sums(x[~within].tolist()).value
    values[within], errors[within], _ = curve.sums(x[within].tolist(), ahead=ahead)
    return values, errors


def lattice_masses(theory: Theory, m: float, linear: bool = False) -> tuple[list[float], Array]:
    """The masses whose curves give the one at m, with their weights: a cubic or a line in ln m."""
    coupling = theory.as_tabulated.coupling
    if theory.boson_mass:  # its resonances allow no interpolation
        return [m], np.ones(1)
    if not coupling.runs:
        return [REFERENCE_MASS], np.ones(1)
    masses, weights = SHARED_MASSES.around(m)
    too_light = masses[0] < _LIGHTEST_SHARED * coupling.ir_scale
    steps = any(masses[0] <= quark < masses[-1] for quark in coupling.flavour_masses)
    opens = any(masses[0] / 2 < quark < masses[-1] for quark in theory.thresholds)
    too_strong = theory.particle.binding_factor * coupling.sampled(np.array(masses) / 2).max() > 1
    if too_light or steps or opens or too_strong:
        return [m], np.ones(1)
    return SHARED_MASSES.around(m, 2) if linear else (masses, weights)


@functools.lru_cache(maxsize=32)
def _spline_basis(count: int) -> Array:
    """[power, piece, node]: what the value at each of `count` whole numbers adds to a cubic spline."""
    from scipy.interpolate import CubicSpline  # slow to import, and a table does without it

    return CubicSpline(np.arange(count), np.eye(count)).c


def _spline(nodes: Integers, values: Array, positions: Array) -> Array:
    from scipy.interpolate import PPoly

    return PPoly.construct_fast(_spline_basis(nodes.size) @ values, nodes.astype(float))(positions)


def _coldest_x(theory: Theory, m: float) -> float:
    """The last at which anything is computed: far colder than the highest level, within `checked_levels`."""
    binding = theory.particle.binding_factor * float(
        theory.coupling.with_scheme("plateau").sampled(np.array(m))
    )
    return _COLDEST_SCALED_X / max(binding, 1e-30) ** 2


class Computed(NamedTuple):
    """A source that computes, at the mass m in GeV.

    Attributes:
        judged: False spares it the caveats.
        at_own_mass: Whether it computes at m itself, and not at the masses that many points share.
        compares_schemes: False spares it the slowest of the caveats.
        is_linear: Whether two of the shared masses will do, in place of four.
    """

    theory: Theory
    m: float
    judged: bool = True
    at_own_mass: bool = False
    compares_schemes: bool = True
    is_linear: bool = False

    def at(self, x: Array) -> tuple[Array, Integers]:
        """⟨σv⟩ in GeV⁻² and the `Caveat` bits, at rising x. Neither may be changed."""
        return _remembered(self, x.tobytes(), self.theory.summation.time_limit)


@functools.lru_cache(maxsize=256)  # a point asks again with each doubling of its levels, and with its doubts
def _remembered(source: Computed, nodes_in_x: bytes, _: float) -> tuple[Array, Integers]:
    """Beyond `_coldest_x`, capture goes as 1/v at most."""
    x, coldest = np.frombuffer(nodes_in_x), _coldest_x(source.theory, source.m)
    found_at = _from_abelian_sums if abelian_sums(source.theory, source.m) else _interpolated
    if x[-1] <= coldest:
        return found_at(source, x)
    within = np.append(x[x <= coldest], coldest)
    sigma_v, bits = found_at(source, within)
    last = np.minimum(np.arange(x.size), within.size - 1)
    return sigma_v[last] * np.sqrt(x / within[last]), bits[last]


def _from_abelian_sums(source: Computed, x: Array) -> tuple[Array, Integers]:
    theory, m = source.theory, source.m
    sums = abelian_sums(theory, m)
    assert sums
    if not source.judged:
        return sums.at(x) / m**2, np.zeros(x.size, np.int64)
    return sums.at(x) / m**2, judge(theory, checked_levels(theory, m, x), x).bits(x.size)


def _interpolated(source: Computed, x: Array) -> tuple[Array, Integers]:
    theory, m, judged, at_own_mass, compare_schemes, linear = source
    theory, runs = bounded(theory), theory.as_tabulated.coupling.runs
    masses, weights = ([m], np.ones(1)) if at_own_mass and runs else lattice_masses(theory, m, linear)
    stretch = float(theory.force.alpha(np.array(m)) / REFERENCE_ALPHA) ** 2 if theory.obeys_rescaling else 1.0
    # This refuses what `computeXS` would refuse. A variation of the band may leave no level.
    if at_own_mass and not judged:
        own_levels = None
    elif len(masses) > 1:  # a neighbour's levels do for that
        own_levels = checked_for(theory, stored_curve(theory, masses[1]).levels, x)
    else:
        own_levels = checked_levels(theory, m, x, 1 if runs and not theory.boson_mass else None)

    position = _X.position(x * stretch)
    nodes = np.arange(math.floor(position[0]) - _SPARE_NODES, math.ceil(position[-1]) + _SPARE_NODES + 1)
    node_x = _X.value(nodes)
    is_shared = len(masses) > 1 and not theory.summation.tolerance
    ahead = _X.value(nodes[-1] + 1 + np.arange(_NODES_AHEAD)).tolist() if is_shared else []
    values, errors = np.array(
        [_at_nodes(theory, mass, node_x, ahead, len(masses)) for mass in masses]
    ).swapaxes(0, 1)
    if theory.boson_mass and not values.any():
        return np.zeros(x.size), np.zeros(x.size, np.int64)
    binding = stored_curve(theory, masses[0]).levels.kappa[:1].max(initial=0.0) ** 2 or 1.0
    floor = _FLOOR * binding * np.minimum(node_x * binding, 1) ** 3
    sigma_v = np.exp(_spline(nodes, weights @ np.log(values + floor), position)) * stretch / m**2
    if not (judged and own_levels):
        return sigma_v, np.zeros(x.size, np.int64)

    # The caveats of the next colder node, at the masses on either side.
    nearest = slice(1, 3) if len(masses) > 2 else slice(None)
    bits = Caveat.TRUNCATED * (errors > max(theory.summation.tolerance or 0, _SMALL_ERROR) * values)[
        nearest
    ].any(axis=0)
    for mass in masses[nearest] if runs else ():
        bits |= stored_curve(theory, mass).caveats(node_x.tolist(), compare_schemes) & ~int(
            Caveat.EXTRAPOLATED
        )
    found = bits[np.ceil(position).astype(int) - nodes[0]]
    return sigma_v, found if runs else found | judge(theory, own_levels, x).bits(x.size)
