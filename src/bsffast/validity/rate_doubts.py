"""The doubts of a relic density that come from its cross sections: ours, a table's, or the user's."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..arguments import DEFAULT_N_MAX
from ..arrays import Array, Mask
from ..physics.spectra import find_spectrum
from ..relic.bound_states import BoundStates
from ..relic.equations import SolvedScenario, annihilation_at
from ..theory.beta_functions import beta_coefficients
from ..theory.couplings import FunctionCoupling
from ..theory.theory import Summation, Theory
from ..theory.triplets import triplet_width_ratio
from .boson_rules import RESONANT_SHARE
from .categories import CAVEATS, STRONGEST_BINDING, Caveat
from .doubts import SMALLEST_DOUBT, Doubt, doubt
from .judgement import NO_FLAVOURS, SAY_FLAVOURS, judge_couplings, unitarity_margins
from .rules import UNITARITY_FIT

# A rough test comes first. Only an effect above this is then measured, which may need a computation.
_MAY_MATTER = SMALLEST_DOUBT / 30
_FEWEST_REFERENCE_LEVELS = 30
_TRIPLET_LEVELS = 12  # with transitions, these give the share of the spin triplets
_RESONANT_LEVELS = 6
_SLOPE_ERROR = 0.05  # of the power law in x beyond a table


def rate_doubts(solved: SolvedScenario, source: BoundStates | None) -> Iterator[Doubt]:
    """Those of any size; `source` gave the bound states."""
    yield from _infrared(solved, source)
    yield from _strong_coupling(solved)
    yield from _annihilation_unitarity(solved)
    yield from _closed_channel(solved)
    yield from _missing_flavours(solved)
    if source:
        yield from _truncation(solved, source)
        yield from _capture_unitarity(solved)
        yield from _table(solved, source)
        yield from _spin_triplets(solved, source)


def _marked(solved: SolvedScenario, caveat: Caveat) -> Mask:
    return solved.caveats & int(caveat) > 0


def _where(solved: SolvedScenario, marked: Mask) -> str:
    temperatures = solved.scenario.m / solved.solution.x[marked]
    return f"between T = {temperatures[0]:.3g} and {temperatures[-1]:.3g} GeV"


def _effect(
    solved: SolvedScenario, annihilation: Array | None = None, bound_states: Array | None = None
) -> float:
    return solved.effect_of(pair=solved.pair_rate(annihilation, bound_states))


def _continued(solved: SolvedScenario, sigma_v: Array, marked: Mask) -> Array:
    """The cross section, but at least the power law that it followed before the marked stretch."""
    if not (marked.any() and sigma_v.any()):
        return sigma_v
    x = solved.solution.x
    earlier, first = np.maximum(np.searchsorted(x, x[marked.argmax()] / [20, 2]), solved.binding.start)
    slope = (
        math.log(sigma_v[first] / sigma_v[earlier]) / math.log(x[first] / x[earlier])
        if earlier < first
        else 1.0
    )
    power_law = sigma_v[first] * (np.minimum(x, x[solved.binding.stop - 1]) / x[first]) ** min(
        max(slope, 0.5), 2.0
    )
    return np.where(x > x[first], np.maximum(sigma_v, power_law), sigma_v)


def _rough_effect(solved: SolvedScenario, marked: Mask) -> float:
    """The larger effect of dropping the bound states where they are marked, and of continuing them."""
    if not marked.any():
        return 0.0
    changed = (np.where(marked, 0.0, solved.bound_states), _continued(solved, solved.bound_states, marked))
    return max((_effect(solved, bound_states=sigma_v) for sigma_v in changed), key=abs)


def _truncation(solved: SolvedScenario, source: BoundStates) -> Iterator[Doubt]:
    """Few levels are replaced by more. Beyond the reach of those, the power law goes on."""
    marked, summation = _marked(solved, Caveat.TRUNCATED), solved.theory.summation
    if abs(_rough_effect(solved, marked)) < _MAY_MATTER:
        return
    sigma_v, bits = solved.bound_states, solved.caveats
    if summation.n_max < _FEWEST_REFERENCE_LEVELS:
        more = replace(
            solved.theory,
            summation=Summation(min(max(3 * summation.n_max, _FEWEST_REFERENCE_LEVELS), DEFAULT_N_MAX)),
        )
        sigma_v, bits = solved.at_every_node(source._replace(theory=more, tables=None, rungs=()).at)
    effect = _effect(solved, bound_states=_continued(solved, sigma_v, bits & int(Caveat.TRUNCATED) > 0))
    cause = (
        f"bound states above the highest computed level are left out, and dominate {_where(solved, marked)}"
    )
    advice = "no affordable n_max reaches them" if summation.tolerance else "raise n_max, or give a tolerance"
    yield doubt("truncated", effect, cause, advice)


def _other_infrared(theory: Theory, m: float, coldest: float) -> tuple[Theory, float, str] | None:
    """The theory with another coupling at low energies, the scale in GeV where it departs, and its name."""
    coupling = theory.coupling
    if theory.boson_mass > 2 * coupling.ir_scale > 0:
        return None
    if other := theory.other_scheme:
        return other, coupling.ir_scale, f"alpha={other.coupling.scheme!r}"
    if isinstance(coupling, FunctionCoupling):
        steps = coupling.sampled.breaks(coldest, m)
        if cut := steps[coupling(steps * (1 - 1e-6)) == 0].max(initial=0.0):
            held = replace(coupling, function=lambda mu: coupling.function(max(mu, cut * (1 + 1e-6))))
            return replace(theory, coupling=held), cut, f"holding alpha constant below {cut:.3g} GeV"
    return None


def _infrared(solved: SolvedScenario, source: BoundStates | None) -> Iterator[Doubt]:
    """Annihilation and bound states are both taken under the other scheme."""
    scenario, x, marked = solved.scenario, solved.solution.x, _marked(solved, Caveat.SCHEMES_PART)
    if not (found := _other_infrared(solved.theory, scenario.m, scenario.final_temperature)):
        return
    other, ir_scale, its_name = found
    # The Sommerfeld factors feel the force at the momentum m/√x.
    slow = scenario.sommerfeld & (scenario.m**2 < (3 * ir_scale) ** 2 * x)
    slow[solved.binding.stop :] = False
    rough = _effect(solved, np.where(slow, 10.0, 1.0) * solved.annihilation) if slow.any() else 0.0
    if max(abs(rough), abs(_rough_effect(solved, marked))) < _MAY_MATTER:
        return
    captured = None
    if source:
        try:
            captured, _ = solved.at_every_node(source._replace(theory=other, judged=False).at)
        except ValueError:  # the user's tables lack that scheme
            captured, _ = solved.at_every_node(source._replace(theory=other, tables=None, judged=False).at)
    yield doubt(
        "schemes_part",
        _effect(solved, annihilation_at(other, scenario, x), captured),
        f"{_where(solved, marked | slow)} the force is no longer perturbative, so its coupling is a guess",
        f"{its_name} gives that, and the truth is not known any better",
    )


def _strong_coupling(solved: SolvedScenario) -> Iterator[Doubt]:
    """Relativistic corrections are of the relative order α_b², where α_b is the ground state's velocity."""
    theory, m = solved.theory, solved.scenario.m
    # The table of a plain function marks a strong coupling at low temperatures like parted schemes.
    marked = _marked(
        solved, Caveat.STRONG_COUPLING | Caveat(Caveat.SCHEMES_PART * (not theory.coupling.scheme))
    )
    binding = theory.particle.binding_factor * float(theory.force.alpha(np.array(m)))
    if binding <= STRONGEST_BINDING and not marked.any():
        return
    margin = judge_couplings(theory, m, solved.solution.x, binding).strong_coupling
    velocity = (
        STRONGEST_BINDING
        * np.exp(np.maximum(margin, 0))
        * (_marked(solved, Caveat.STRONG_COUPLING) | (margin > 0))
    )
    lowered = 1 / (1 + velocity**2)
    yield doubt(
        "strong_coupling",
        _effect(solved, lowered * solved.annihilation, lowered * solved.bound_states),
        f"the coupling is so large (alpha_b = {velocity.max():.2g}) that our leading-order rates fail",
        "take the result as an estimate",
    )


def _capture_unitarity(solved: SolvedScenario) -> Iterator[Doubt]:
    """Capture at ρ times the bound depletes the incoming wave, which leaves 1/(1 + ρ/4)², and at most 1/ρ."""
    for caveat in (Caveat.UNITARITY_100, Caveat.UNITARITY_10):
        if (marked := _marked(solved, caveat)).any():
            theory, x = solved.theory, solved.solution.x[marked]
            if theory.boson_mass:  # whose capture must be computed, for which the deepest levels do
                theory = replace(theory, summation=Summation(min(theory.summation.n_max, _RESONANT_LEVELS)))
            _, margin = unitarity_margins(theory, solved.scenario.m, x)
            left = np.ones(marked.size)
            if (
                solved.theory.boson_mass
                and not find_spectrum(theory.force, solved.scenario.m, 1).is_degenerate
            ):
                left[marked] = 1 - RESONANT_SHARE * np.exp(margin)
            else:
                share = np.exp(margin / UNITARITY_FIT[2])
                left[marked] = np.where(share < 4, 1 / (1 + share / 4) ** 2, 1 / share)
            cause = f"{_where(solved, marked)} {CAVEATS[caveat][1]}, which our rates do not respect"
            effect = _effect(solved, bound_states=left * solved.bound_states)
            yield doubt(str(caveat.name).lower(), effect, cause, "count that as an error")


def _annihilation_unitarity(solved: SolvedScenario) -> Iterator[Doubt]:
    """An s wave gives at most ⟨σv⟩ = √(2π/μ³T) at the reduced mass μ; identical particles, twice that."""
    scenario, rates, x = solved.scenario, solved.solution.rates, solved.solution.x
    m, m_chi = scenario.m, scenario.m_chi or scenario.m

    def bound(reduced_mass: float) -> Array:
        return np.sqrt(2 * math.pi * x / (m * reduced_mass**3))

    ceiling = bound(m / 2) * 2 / solved.theory.particle.pairings
    capped: dict[str, Array] = {}
    beyond = ["sigma_xx" if scenario.sigma_xx else "the annihilation"] * bool(
        (solved.annihilation + solved.sigma_xx > ceiling).any()
    )
    for name, rate, reduced_mass, copies in (
        ("sigma_chi_x", "mixed", m * m_chi / (m + m_chi), 1),
        ("sigma_chi_chi", "partner", m_chi / 2, 2),
    ):
        if getattr(scenario, name) or scenario.yukawa:
            capped[rate] = np.minimum(getattr(rates, rate), copies * solved.encounters * bound(reduced_mass))
            beyond += [name] * bool((capped[rate] < getattr(rates, rate)).any())
    if beyond:
        capped["pair"] = solved.pair_rate(np.minimum(solved.annihilation, ceiling - solved.sigma_xx))
        cause = f"{' and '.join(beyond)} exceeds what unitarity allows in the s wave"
        advice = "check the couplings, and that cross sections are in GeV^-2"
        yield doubt("annihilation_unitarity", solved.effect_of(None, **capped), cause, advice)


def _with_other_products(solved: SolvedScenario, theory: Theory) -> float:
    """The effect of other final states. While ionisation is fast, bound states follow the annihilation."""
    annihilation = annihilation_at(theory, solved.scenario, solved.solution.x)
    follows = theory.particle.multiplet.is_abelian or theory.particle.decays_into_flavours
    return _effect(
        solved, annihilation, solved.bound_states * (annihilation / solved.annihilation) ** follows
    )


def _closed_channel(solved: SolvedScenario) -> Iterator[Doubt]:
    theory, m = solved.theory, solved.scenario.m
    if m < (heaviest := theory.heaviest_annihilation_product) and not solved.scenario.yukawa:
        advice = (
            "give fewer flavours"
            if theory.coupling.is_qcd
            else "use QED-F, or a Model with a smaller triplet_decay_ratio"
        )
        cause = (
            f"the pair is taken to annihilate into fermions of {heaviest:g} GeV, for which it is too light"
        )
        yield doubt(
            "closed_channel", _with_other_products(solved, theory.without_closed_products(m)), cause, advice
        )


def _missing_flavours(solved: SolvedScenario) -> Iterator[Doubt]:
    """How fast the function runs tells how many flavours it may stand for. We take at least one."""
    theory, m = solved.theory, solved.scenario.m
    if not theory.lacks_flavours(m):
        return
    lower, upper = np.maximum(theory.coupling([m / 2, m]), 1e-300)
    beta, colours = 4 * math.pi * (1 / upper - 1 / lower) / math.log(4), theory.particle.colours
    without, with_one = (np.dot(beta_coefficients(colours, n), [1, upper / (4 * math.pi)]) for n in (0, 1))
    flavours = int(
        np.clip(round(-0.75 * beta if colours == 1 else (beta - without) / (with_one - without)), 1, 100)
    )
    effect = _with_other_products(
        solved, replace(theory, particle=replace(theory.particle, flavours=flavours))
    )
    yield doubt("flavours", effect, f"{NO_FLAVOURS}, where its running suggests {flavours}", SAY_FLAVOURS)


def _spin_triplets(solved: SolvedScenario, source: BoundStates) -> Iterator[Doubt]:
    """Their share is found with few levels, and with a rounded width that many points have in common."""
    theory, m = solved.theory, solved.scenario.m
    if not theory.particle.lacks_triplet_decays or solved.scenario.yukawa or not solved.bound_states.any():
        return
    ratio = triplet_width_ratio(theory.particle, float(theory.force.hard(np.array(m))), m)
    own = theory.parts[0].particle.triplet_decay_ratio
    if ratio < SMALLEST_DOUBT * own or not ratio:
        return
    n_max = _TRIPLET_LEVELS if theory.particle.has_transitions else DEFAULT_N_MAX
    plain = replace(theory.parts[0], summation=Summation(min(n_max, theory.summation.n_max)))
    rounded = own + 2 ** (round(4 * math.log2(ratio)) / 4)
    decaying = replace(plain, particle=replace(plain.particle, triplet_decay_ratio=rounded))
    with_triplets, without = (
        solved.at_every_node(BoundStates(each, m, judged=False).at)[0] for each in (decaying, plain)
    )
    annihilation = annihilation_at(decaying, solved.scenario, solved.solution.x)
    yield doubt(
        "triplet_decays",
        _effect(solved, None if own else annihilation, solved.bound_states * with_triplets / without),
        "bound states of total spin 1 also decay, which the paper and its models leave out",
        "give the model triplet_decays=True, as in Model.named(name, triplet_decays=True), or "
        "--triplet-decays",
    )


def _table(solved: SolvedScenario, source: BoundStates) -> Iterator[Doubt]:
    """A doubtful table is replaced by what we get without it.

    The shipped tables end where the levels run out, so beyond their cold end only the slope is varied.
    """
    x, sigma_v = solved.solution.x, solved.bound_states

    def may_matter(marked: Mask) -> bool:
        return (
            bool(marked.any())
            and abs(_effect(solved, bound_states=(1.0 + marked) * sigma_v)) > 5 * _MAY_MATTER
        )

    for caveat in (Caveat.SUSPECT_TABLE, Caveat.EXTRAPOLATED):
        if not may_matter(marked := _marked(solved, caveat)):
            continue
        sound = x[solved.binding][~marked[solved.binding]]
        cold_end = sound[-1] if sound.size and not source.tables else math.inf
        better = sigma_v * np.maximum(x / cold_end, 1) ** _SLOPE_ERROR
        if may_matter(replaced := marked & (x < cold_end)):
            without = source._replace(tables=None, judged=False, at_own_mass=not source.tables)
            better = np.where(replaced, solved.at_every_node(without.at)[0], better)
        advice = "leave tables out" if source.tables else "give a tolerance, and it is computed"
        cause = f"{_where(solved, marked)} the bound states come from a table, but {CAVEATS[caveat][1]}"
        yield doubt(str(caveat.name).lower(), _effect(solved, bound_states=better), cause, advice)
