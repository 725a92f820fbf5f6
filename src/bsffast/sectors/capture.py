"""What the bound states may lack: higher levels, unitarity, and a sound table."""

import math
from dataclasses import replace

import numpy as np

from ..basics.arguments import DEFAULT_N_MAX
from ..basics.arrays import Array, Mask
from ..boltzmann.omissions import SMALLEST_DOUBT, Change, Estimate, Omission, omission
from ..boltzmann.solution import Solution
from ..compute.boson_rules import RESONANT_SHARE
from ..compute.judgement import depleted_share, unitarity_margins
from ..physics.depletion import depletion
from ..physics.spectra import find_spectrum
from ..theory.theory import Summation
from ..theory.unitarity import UNITARITY
from ..validity.categories import CAVEATS, Caveat
from ..validity.findings import Advice
from ..validity.kinds import KINDS, Kind, Remedy, Trait, kind_of
from ..validity.rules import UNITARITY_FIT
from .bound_states import BoundStates
from .missing_levels import effect_of_all_levels

# A quick test comes first. Only an effect above this is then measured, which may need a computation.
MAY_MATTER = SMALLEST_DOUBT / 30
_FEWEST_REFERENCE_LEVELS = 30
_RESONANT_LEVELS = 6
_SLOPE_ERROR = 0.05  # of the power law in x beyond a table


def capture_omissions(source: BoundStates, sums_all_levels: bool) -> list[Omission]:
    """The omissions that any bound states can have."""
    return [
        _truncation(source, sums_all_levels),
        *(omitted(source, caveat) for caveat, omitted in _OF_CAVEATS.items()),
    ]


def marked_by(solution: Solution, caveat: Caveat) -> Mask:
    """The nodes at which the bound states have this caveat."""
    return solution.nodes.caveats & int(caveat) > 0


def where(solution: Solution, marked: Mask) -> str:
    """The temperatures of the marked nodes, in words."""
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
    """These bound states with enough levels to judge by."""
    if (n_max := source.highest_n) >= _FEWEST_REFERENCE_LEVELS or source.theory.summation.n_max > n_max:
        return source
    more = Summation(min(max(3 * n_max, _FEWEST_REFERENCE_LEVELS), DEFAULT_N_MAX))
    return source._replace(theory=replace(source.theory, summation=more), tables=None, ranges=())


@omission(
    Kind(
        "truncated",
        "bound states above the highest computed level are left out",
        "the last two doublings of n, continued until the force has no more levels",
        Trait.BINDS,
        Advice("raise n_max, or give a tolerance"),
        remedy=Remedy.DEFAULT,
    )
)
def _truncation(solution: Solution, source: BoundStates, sums_all_levels: bool) -> Estimate:
    """Few levels are replaced by more. Beyond those, the paper's sums go on as their power law in x.

    The static potential has no such law, so it goes by what halving the levels does, as the default does.
    """
    marked, summation = marked_by(solution, Caveat.TRUNCATED), source.theory.summation
    advice = Advice("no affordable n_max reaches them") if summation.tolerance or sums_all_levels else None
    if (sums_all_levels or source.theory.static) and not summation.tolerance:
        if has_converged(source):
            return None
        return Change(effect_of_all_levels(solution, _with_reference_levels(source)), advice=advice)
    if not capture_may_matter(solution, marked):
        return None
    sigma_v, bits = solution.captured, solution.nodes.caveats
    if (more := _with_reference_levels(source)) is not source:
        sigma_v, bits = solution.nodes.at_every_node(more)
    continued = _continued(solution, sigma_v, bits & int(Caveat.TRUNCATED) > 0)
    cause = f"{KINDS['truncated'].cause}, and dominate {where(solution, marked)}"
    return Change(solution.effect_of_capture(continued), cause, advice)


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
    return Change(solution.effect_of_capture(left * solution.captured), cause)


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
    advice = None if source.tables else Advice("give a tolerance, and it is computed")
    cause = f"{where(solution, marked)} the bound states come from a table, but {CAVEATS[caveat][1]}"
    return Change(solution.effect_of_capture(better), cause, advice)


def leaves_its_table(solution: Solution, source: BoundStates) -> bool:
    """Whether Ωh² depends on how a table is continued beyond its range."""
    change = _table(solution, source, Caveat.EXTRAPOLATED)
    return bool(change and isinstance(change.effect, float) and abs(change.effect) > SMALLEST_DOUBT)


def _of_unitarity(caveat: Caveat) -> Kind:
    kind = kind_of(UNITARITY, "capture depleted to respect it", Trait.BINDS)
    return kind._replace(name=str(caveat.name).lower(), cause=CAVEATS[caveat][1])


def _of_a_table(caveat: Caveat, needs: Trait) -> Kind:
    name, advice = str(caveat.name).lower(), Advice("leave tables out")
    return Kind(name, CAVEATS[caveat][1], "a computation without the table", needs, advice, Remedy.DEFAULT)


_OF_CAVEATS = {
    Caveat.UNITARITY_100: omission(_of_unitarity(Caveat.UNITARITY_100))(_unitarity),
    Caveat.UNITARITY_10: omission(_of_unitarity(Caveat.UNITARITY_10))(_unitarity),
    Caveat.SUSPECT_TABLE: omission(_of_a_table(Caveat.SUSPECT_TABLE, Trait.TABLES))(_table),
    Caveat.EXTRAPOLATED: omission(_of_a_table(Caveat.EXTRAPOLATED, Trait.BINDS))(_table),
}
