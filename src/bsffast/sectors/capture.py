"""What the bound states may lack: higher levels, unitarity, a sound table, and spin triplets' decays."""

import math
from dataclasses import replace

import numpy as np

from ..basics.arguments import DEFAULT_N_MAX
from ..basics.arrays import Array, Mask
from ..boltzmann.omissions import SMALLEST_DOUBT, Change, Omission, omission
from ..boltzmann.sector import ANNIHILATION, CAPTURE
from ..boltzmann.solution import Solution
from ..compute.boson_rules import RESONANT_SHARE
from ..compute.judgement import depleted_share, unitarity_margins
from ..physics.depletion import depletion
from ..physics.spectra import find_spectrum
from ..theory.inclusions import TRIPLET_DECAYS, UNITARITY, how_to_include
from ..theory.theory import Summation
from ..theory.triplets import triplet_width_ratio
from ..validity.categories import CAVEATS, Caveat
from ..validity.rules import UNITARITY_FIT
from .annihilation import annihilation_at
from .bound_states import BoundStates, capture_ratio
from .missing_levels import effect_of_all_levels
from .point import Point

# A quick test comes first. Only an effect above this is then measured, which may need a computation.
MAY_MATTER = SMALLEST_DOUBT / 30
_FEWEST_REFERENCE_LEVELS = 30
_RESONANT_LEVELS = 6
_SLOPE_ERROR = 0.05  # of the power law in x beyond a table


def capture_omissions(source: BoundStates, sums_all_levels: bool) -> list[Omission]:
    """Those that any bound states can have."""
    return [
        _truncation(source, sums_all_levels),
        *(omitted(source, caveat) for caveat, omitted in _OF_CAVEATS.items()),
    ]


def marked_by(solution: Solution, caveat: Caveat) -> Mask:
    """The nodes at which the bound states have this caveat."""
    return solution.nodes.caveats & int(caveat) > 0


def where(solution: Solution, marked: Mask) -> str:
    """Those nodes, in words."""
    temperatures = solution.sector.mediator.mass / solution.nodes.bath_x[marked]
    return f"between T = {temperatures[0]:.3g} and {temperatures[-1]:.3g} GeV"


def _continued(solution: Solution, sigma_v: Array, marked: Mask) -> Array:
    """The cross section, but at least the power law that it followed before the marked stretch."""
    if not (marked.any() and sigma_v.any()):
        return sigma_v
    x, binding = solution.x, solution.nodes.binding
    earlier, first = np.maximum(np.searchsorted(x, x[marked.argmax()] / [20, 2]), binding.start)
    slope = (
        math.log(sigma_v[first] / sigma_v[earlier]) / math.log(x[first] / x[earlier])
        if earlier < first
        else 1.0
    )
    power_law = sigma_v[first] * (np.minimum(x, x[binding.stop - 1]) / x[first]) ** min(max(slope, 0.5), 2.0)
    return np.where(x > x[first], np.maximum(sigma_v, power_law), sigma_v)


def capture_may_matter(solution: Solution, marked: Mask) -> bool:
    """Whether it does to drop the bound states where they are marked, or to continue them."""
    if not marked.any():
        return False
    changed = (np.where(marked, 0.0, solution.captured), _continued(solution, solution.captured, marked))
    return not all(abs(solution.effect_of_capture(sigma_v)) < MAY_MATTER for sigma_v in changed)


def has_converged(source: BoundStates) -> bool:
    """Whether fewer levels than its n_max were found to be enough."""
    return source.highest_n < source.theory.summation.n_max


def _with_reference_levels(source: BoundStates) -> BoundStates:
    """Enough of them to judge by."""
    if (n_max := source.highest_n) >= _FEWEST_REFERENCE_LEVELS or source.theory.summation.n_max > n_max:
        return source
    more = Summation(min(max(3 * n_max, _FEWEST_REFERENCE_LEVELS), DEFAULT_N_MAX))
    return source._replace(theory=replace(source.theory, summation=more), tables=None, ranges=())


@omission("truncated")
def _truncation(solution: Solution, source: BoundStates, sums_all_levels: bool) -> Change | None:
    """Few levels are replaced by more. Beyond those, the paper's sums go on as their power law in x.

    The static potential has no such law, so it goes by what halving the levels does, as the default does.
    """
    marked, summation = marked_by(solution, Caveat.TRUNCATED), source.theory.summation
    cause = "bound states above the highest computed level are left out"
    advice = "raise n_max, or give a tolerance"
    if summation.tolerance or sums_all_levels:
        advice = "no affordable n_max reaches them"
    if (sums_all_levels or source.theory.static) and not summation.tolerance:
        if has_converged(source):
            return None
        return Change(cause, advice, effect_of_all_levels(solution, _with_reference_levels(source)))
    if not capture_may_matter(solution, marked):
        return None
    sigma_v, bits = solution.captured, solution.nodes.caveats
    if (more := _with_reference_levels(source)) is not source:
        sigma_v, bits = solution.nodes.at_every_node(more)
    continued = _continued(solution, sigma_v, bits & int(Caveat.TRUNCATED) > 0)
    return Change(
        f"{cause}, and dominate {where(solution, marked)}", advice, solution.effect_of_capture(continued)
    )


def _unitarity(solution: Solution, source: BoundStates, caveat: Caveat) -> Change | None:
    """Capture at ρ times the bound depletes the incoming wave, which leaves (1 − e^{−ρ})/ρ."""
    if not (marked := marked_by(solution, caveat)).any():
        return None
    theory, left = source.theory, np.ones(marked.size)
    if theory.boson_mass:  # whose capture must be computed, for which the deepest levels do
        theory = replace(theory, summation=Summation(min(theory.summation.n_max, _RESONANT_LEVELS)))
    if theory.static:
        left[marked] = 1 - depleted_share(theory, source.m, solution.x[marked])
    elif theory.boson_mass and not find_spectrum(theory.force, source.m, 1).is_degenerate:
        left[marked] = 1 - RESONANT_SHARE * np.exp(unitarity_margins(theory, source.m, solution.x[marked])[1])
    else:
        _, margin = unitarity_margins(theory, source.m, solution.x[marked])
        left[marked] = depletion(np.exp(margin / UNITARITY_FIT[2]))
    cause = f"{where(solution, marked)} {CAVEATS[caveat][1]}, which our rates do not respect"
    return Change(cause, how_to_include(UNITARITY), solution.effect_of_capture(left * solution.captured))


def _table(solution: Solution, source: BoundStates, caveat: Caveat) -> Change | None:
    """A doubtful table is replaced by what we get without it.

    The shipped tables end where the levels run out, so beyond their cold end only the slope is varied.
    """
    x, sigma_v, binding = solution.x, solution.captured, solution.nodes.binding

    def may_matter(marked: Mask) -> bool:
        return (
            bool(marked.any()) and abs(solution.effect_of_capture((1.0 + marked) * sigma_v)) > 5 * MAY_MATTER
        )

    if not may_matter(marked := marked_by(solution, caveat)):
        return None
    sound = x[binding][~marked[binding]]
    cold_end = sound[-1] if sound.size and not source.tables else math.inf
    better = sigma_v * np.maximum(x / cold_end, 1) ** _SLOPE_ERROR
    if may_matter(replaced := marked & (x < cold_end)):
        without = source._replace(tables=None, judged=False, at_own_mass=not source.tables)
        better = np.where(replaced, solution.nodes.at_every_node(without)[0], better)
    advice = "leave tables out" if source.tables else "give a tolerance, and it is computed"
    cause = f"{where(solution, marked)} the bound states come from a table, but {CAVEATS[caveat][1]}"
    return Change(cause, advice, solution.effect_of_capture(better))


def leaves_its_table(solution: Solution, source: BoundStates) -> bool:
    """Whether Ωh² depends on how a table is continued beyond its range."""
    change = _table(solution, source, Caveat.EXTRAPOLATED)
    return bool(change and isinstance(change.effect, float) and abs(change.effect) > SMALLEST_DOUBT)


_OF_CAVEATS = {
    Caveat.UNITARITY_100: omission("unitarity_100")(_unitarity),
    Caveat.UNITARITY_10: omission("unitarity_10")(_unitarity),
    Caveat.SUSPECT_TABLE: omission("suspect_table")(_table),
    Caveat.EXTRAPOLATED: omission("extrapolated")(_table),
}


@omission(TRIPLET_DECAYS)
def spin_triplets(solution: Solution, point: Point) -> Change | None:
    """Their share is found with few levels, and with a rounded width that many points have in common."""
    theory, m = point.theory, point.m
    if not theory.particle.lacks_triplet_decays or not solution.captured.any():
        return None
    ratio = triplet_width_ratio(theory.particle, float(theory.force.hard(np.array(m))), m)
    own = theory.parts[0].particle.triplet_decay_ratio
    if ratio < SMALLEST_DOUBT * own or not ratio or theory.annihilates_through_z:
        return None
    plain = theory.parts[0]
    rounded = own + 2 ** (round(4 * math.log2(ratio)) / 4)
    decaying = replace(plain, particle=replace(plain.particle, triplet_decay_ratio=rounded))
    rates = {CAPTURE: solution.captured * capture_ratio(solution, plain, decaying)}
    if not own:
        rates[ANNIHILATION] = annihilation_at(replace(point, theory=decaying), solution.x)
    return Change(
        "bound states of total spin 1 also decay, which the paper and its models leave out",
        how_to_include(TRIPLET_DECAYS),
        solution.nodes.replacing(rates),
    )
