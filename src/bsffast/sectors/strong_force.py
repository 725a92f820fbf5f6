"""Where the force is too strong for perturbation theory: in the infrared, or in the ground state."""

from dataclasses import replace

import numpy as np

from ..basics.arrays import Array, Mask
from ..boltzmann.omissions import Change, Estimate, omission
from ..boltzmann.sector import ANNIHILATION, CAPTURE
from ..boltzmann.solution import Solution
from ..compute.judgement import judge_couplings
from ..theory.couplings import FunctionCoupling, infrared_cut
from ..theory.theory import Theory
from ..validity.categories import STRONGEST_BINDING, Caveat
from ..validity.findings import Advice
from ..validity.kinds import AS_ESTIMATE, Kind, Trait
from .annihilation import annihilation_at
from .bound_states import BoundStates
from .capture import MAY_MATTER, capture_may_matter, marked_by, where
from .point import Point

_FELT_FROM = 3.0  # T over the infrared scale
_NO_BETTER = " gives that, and the truth is not known any better"


def _other_infrared(theory: Theory, m: float, coldest: float) -> tuple[Theory, float, Advice] | None:
    """The theory with another coupling at low energies, the scale in GeV where it departs, and its advice."""
    coupling = theory.coupling
    if theory.boson_mass > 2 * coupling.ir_scale > 0:
        return None
    if other := theory.other_scheme:
        return other, coupling.ir_scale, Advice("{}" + _NO_BETTER, ("alpha", other.coupling.scheme))
    if isinstance(coupling, FunctionCoupling) and (cut := infrared_cut(coupling.sampled, coldest, m)):
        held = replace(coupling, function=lambda mu: coupling.function(max(mu, cut * (1 + 1e-6))))
        advice = Advice(f"holding alpha constant below {cut:.3g} GeV" + _NO_BETTER)
        return replace(theory, coupling=held), cut, advice
    return None


def _in_the_infrared(solution: Solution, point: Point, ir_scale: float) -> Mask:
    """The nodes at which the bound states may depend on the coupling below this scale in GeV."""
    marked = marked_by(solution, Caveat.SCHEMES_PART)
    if point.theory.static:  # the first few levels, which the caveat compares, do not reach the infrared
        marked |= (point.m < _FELT_FROM * ir_scale * solution.x) & solution.captured.any()
    return marked


def capture_feels_infrared(solution: Solution, point: Point) -> bool:
    """Whether the infrared scheme of the bound states can move Ωh²."""
    return capture_may_matter(solution, _in_the_infrared(solution, point, point.theory.coupling.ir_scale))


def _capture_under(other: Theory, solution: Solution, source: BoundStates) -> Array:
    """Levels above n_max are taken to add the same share under both schemes."""
    usual, at_every_node = source.within_n_max(), solution.nodes.at_every_node
    try:
        changed, _ = at_every_node(usual.under(other))
    except ValueError:  # the user's tables lack that scheme
        changed, _ = at_every_node(usual.under(other)._replace(tables=None))
    return changed if usual.ranges == source.ranges else changed * solution.captured / at_every_node(usual)[0]


@omission(
    Kind(
        "schemes_part",
        "the force is not perturbative, or for QCD T is below 3 GeV, while annihilation goes on",
        "the other infrared scheme",
        Trait.RUNS,
    )
)
def infrared(solution: Solution, point: Point, source: BoundStates | None) -> Estimate:
    """Annihilation and bound states are both taken under the other scheme."""
    nodes = solution.nodes
    if not (found := _other_infrared(point.theory, point.m, nodes.cosmology.final_temperature)):
        return None
    other, ir_scale, advice = found
    marked = _in_the_infrared(solution, point, ir_scale)
    # The Sommerfeld factors feel the force at the momentum m/√x.
    slow = point.sommerfeld & (point.m**2 < (3 * ir_scale) ** 2 * nodes.x)
    slow[nodes.binding.stop :] = False
    tenfold = {ANNIHILATION: np.where(slow, 10.0, 1.0) * nodes.rates[ANNIHILATION]}
    slow_pairs_matter = slow.any() and not abs(solution.effect_of(nodes.replacing(tenfold))) < MAY_MATTER
    if not (slow_pairs_matter or capture_may_matter(solution, marked)):
        return None
    rates = {ANNIHILATION: annihilation_at(replace(point, theory=other), nodes.x)}
    if source:
        rates[CAPTURE] = _capture_under(other, solution, source)
    cause = (
        f"{where(solution, marked | slow)} the force is no longer perturbative, so its coupling is a guess"
    )
    return Change(nodes.replacing(rates), cause, advice)


@omission(
    Kind(
        "strong_coupling",
        "the ground state's velocity α_b exceeds 0.5",
        "cross sections divided by 1 + α_b²",
        advice=AS_ESTIMATE,
    )
)
def strong_coupling(solution: Solution, theory: Theory) -> Estimate:
    """Relativistic corrections are of the relative order α_b², where α_b is the ground state's velocity."""
    m, nodes, marked = (
        solution.sector.mediator.mass,
        solution.nodes,
        marked_by(solution, Caveat.STRONG_COUPLING),
    )
    # The table of a plain function marks a strong coupling at low temperatures like parted schemes.
    in_infrared = not theory.coupling.scheme and marked_by(solution, Caveat.SCHEMES_PART).any()
    binding = theory.particle.binding_factor * float(theory.force.alpha(np.array(m)))
    if binding <= STRONGEST_BINDING and not (marked.any() or in_infrared):
        return None
    margin = judge_couplings(theory, m, nodes.x, binding).strong_coupling
    velocity = STRONGEST_BINDING * np.exp(np.maximum(margin, 0)) * (marked | (margin > 0))
    lowered = {name: nodes.rates[name] / (1 + velocity**2) for name in (ANNIHILATION, CAPTURE)}
    cause = f"the coupling is so large (alpha_b = {velocity.max():.2g}) that our leading-order rates fail"
    return Change(nodes.replacing(lowered), cause)
