"""The margins of rules.py for points that are computed from first principles."""

import math
from collections.abc import Callable

import numpy as np

from ..basics.arguments import DEFAULT_N_MAX
from ..basics.arrays import Array, spread_indices
from ..lookup.serving import shipped_record
from ..physics.depletion import depletion
from ..physics.spectra import find_spectrum
from ..physics.spectrum import Spectrum
from ..physics.truncation import FEWEST_LEVELS, collapse_x
from ..theory.couplings import infrared_cut
from ..theory.models import CATALOGUE
from ..theory.theory import Theory
from ..theory.unitarity import UNITARITY, unitarity_scale
from ..validity.categories import STRONGEST_BINDING, BosonMassWarning, ValidityWarning
from ..validity.collector import Collector
from ..validity.findings import Advice, Finding, Place
from ..validity.rules import (
    EDGE_ROUNDING,
    SAFE,
    SCHEMES_PART_AT,
    UNITARITY_SLOPE,
    Margins,
    unitarity_thresholds,
)
from .all_levels import CurveSum
from .boson_rules import broken_phase_margin, plasma_capture_margin, share_as_margin, slow_pair_margin
from .sums import cross_sections, rows_needed, sums_by_model

# In units of the infrared scale: the schemes are compared between these temperatures. They are taken to agree
# above, unless the cut leaves few levels, and to have parted below.
_COLDEST_COMPARED, _HOTTEST_COMPARED, _HOTTEST_WITH_GAUGE_TRANSITIONS = 0.05, 3.0, 30.0
_FEW_LEVELS = 20
_DEEPER = 10.0  # the static potential binds the levels that reach the infrared by this much more
_MOST_COMPARED = 32
_COARSE = 0.5  # of the usual quadrature, which still gives five digits


def judge(
    theory: Theory, levels: Spectrum, x: Array, result: CurveSum | None = None, compare_schemes: bool = True
) -> Margins:
    """The margins at rising x. Passing the sums there saves work if the schemes must be compared."""
    summation, log_x = theory.summation, np.log(x)
    margins = judge_couplings(theory, levels.mass, x, float(levels.kappa[0]) if levels.count else 1e-300)
    if summation.ceiling or not levels.count:
        return margins
    if theory.boson_mass:
        margins = margins._replace(
            plasma_capture=plasma_capture_margin(theory, levels, x),
            slow_pair=slow_pair_margin(theory, levels, x),
        )
    near_bound, above_bound = unitarity_margins(theory, levels.mass, x)
    margins = margins._replace(unitarity_10=near_bound, unitarity_100=above_bound)
    if summation.tolerance is None:  # a tolerance takes the place of the rule on the collapse
        n_max, values = summation.n_max, result.value if result and len(theory.parts) == 1 else None
        margins = margins._replace(truncated=log_x - math.log(collapse_x(theory.particle, levels, n_max)))
    else:
        n_max = int(np.clip(result.n_max.max(), FEWEST_LEVELS, DEFAULT_N_MAX)) if result else DEFAULT_N_MAX
        values = None
    if compare_schemes and feels_infrared(theory):
        limit = _shipped_parting_x(theory, levels.mass) or parting_x(
            theory, levels.lowest(n_max), x, n_max, values
        )
        margins = margins._replace(schemes_part=log_x - math.log(limit))
    return margins


def feels_infrared(theory: Theory) -> bool:
    """Whether the coupling has infrared schemes, and no boson mass keeps the pair away from them."""
    return bool(theory.coupling.scheme) and theory.boson_mass < 2 * theory.coupling.ir_scale


def judge_couplings(theory: Theory, mass: float, x: Array, binding: float) -> Margins:
    """The margins that do not depend on the sum over levels; `binding` is α_b of the ground state."""
    force, threshold, strongest, cut_off = (
        theory.force,
        theory.heaviest_product,
        np.full(x.size, binding),
        SAFE,
    )
    if theory.coupling.runs and not theory.coupling.scheme:
        # A plain function has no schemes to compare, so we look at the coupling of thermal radiation.
        thermal = theory.particle.binding_factor * force.alpha(mass * np.minimum(2 / x, 1))
        strongest = np.maximum(strongest, thermal)
        if not thermal.all():
            cut = max(infrared_cut(force.alpha, 2 * mass / x.max(), mass), 2 * mass / x[thermal == 0].min())
            cut_off = np.where(thermal == 0, np.log(x * cut / (2 * mass)).clip(min=EDGE_ROUNDING), SAFE)  # type: ignore[assignment]
    return Margins(
        schemes_part=cut_off,
        strong_coupling=np.log(strongest / STRONGEST_BINDING),
        closed_channel=math.log(threshold / mass) - EDGE_ROUNDING if threshold else SAFE,
        relativistic=-EDGE_ROUNDING - np.log(x),
        broken_phase=broken_phase_margin(theory, mass, x),
        alpha_ignored=1.0 if theory.alpha_ignored else SAFE,
    )


def depleted_share(theory: Theory, mass: float, x: Array) -> Array:
    """What unitarity would take from ⟨σv⟩_eff,BSF."""
    n_max, particle = min(theory.summation.n_max, DEFAULT_N_MAX), theory.particle.parts[0]
    whole, left = (
        cross_sections([particle], find_spectrum(each.force, mass, n_max), x, theory.conventions)[0, 0]
        for each in (theory, theory.including(UNITARITY.name))
    )
    return 1 - np.divide(left, whole, out=np.ones(x.size), where=whole > 0)


def unitarity_margins(theory: Theory, mass: float, x: Array) -> tuple[Array, Array]:
    """The margins for 10% and 100% of the s-wave bound, with a running α taken at √(2mT).

    Triplets under SM QCD are the paper's own case: it accepts what they reach while QCD is perturbative, and
    beyond that the schemes have parted. They are marked only if they pass the bound itself before. Exact
    Yukawa states are marked where 1% of their capture comes from above the bound of its partial wave.
    The static potential has no fit: it is marked where its result loses as much as a wave does at these two.
    """
    coupling, multiplet = theory.coupling, theory.particle.multiplet
    if theory.force.unitarised:
        return np.full(x.size, SAFE), np.full(x.size, SAFE)
    if theory.static:
        lost = np.maximum(depleted_share(theory, mass, x), 1e-30)
        near, above = (np.log(lost / (1 - depletion(np.array(ratio)))) for ratio in (0.1, 1.0))
        return near, above
    if theory.boson_mass:
        levels = find_spectrum(theory.force, mass, theory.summation.n_max)
        if not levels.is_degenerate:
            rows = rows_needed([theory.particle], levels)
            share = levels.resonant_share(x, rows, theory.conventions.highest_velocity)
            return np.full(x.size, SAFE), share_as_margin(share)
        x = np.minimum(x, mass / theory.boson_mass)  # no shallower level can be reached
    below_cut = mass * math.sqrt(2 / x.max()) < coupling.ir_scale
    alpha = coupling.with_scheme("plateau").sampled if below_cut else coupling.sampled

    def strength(x: Array) -> Array:
        return np.log(np.maximum(alpha(mass * np.sqrt(2 / x)), 1e-300)) + UNITARITY_SLOPE * np.log(x)

    tenth, whole = unitarity_thresholds(unitarity_scale(multiplet))
    if coupling.is_qcd and multiplet == CATALOGUE["QCD-S"].model.multiplet:
        return np.full(x.size, SAFE), strength(np.minimum(x, mass / coupling.ir_scale)) - whole
    return (at := strength(x)) - tenth, at - whole


def _shipped_parting_x(theory: Theory, mass: float) -> float | None:
    """The look-up's own limit, if the shipped tables cover this particle and coupling."""
    plain = Theory(theory.particle, theory.coupling, include=theory.include if theory.static else None)
    if not (record := shipped_record(plain, mass)):
        return None
    log_limits = np.log(np.array(record.limits[0], float))
    return math.exp(np.interp(math.log(mass), np.log(record.masses), log_limits))


def parting_x(theory: Theory, levels: Spectrum, x: Array, n_max: int, values: Array | None) -> float:
    """A limit that the rising x pass where the two infrared schemes first differ by SCHEMES_PART_AT."""
    model, coupling, conventions, mass = theory.particle, theory.coupling, theory.conventions, levels.mass
    assert theory.other_scheme
    x_at_cut = mass / coupling.ir_scale
    coldest = x_at_cut / _COLDEST_COMPARED
    by_gauge_bosons = model.transitions and any(model.multiplet.dipole[0][c] for c in model.multiplet.bound)
    hottest = x_at_cut / (_HOTTEST_WITH_GAUGE_TRANSITIONS if by_gauge_bosons else _HOTTEST_COMPARED)
    at_cut = float(coupling(coupling.ir_scale))
    levels_above_cut = x_at_cut * model.binding_factor * at_cut / 2
    if theory.static:  # a level reaches the infrared when 1/r does, which is n times less than its momentum
        hottest, levels_above_cut = hottest / _DEEPER, math.sqrt(levels_above_cut)
    few_levels = levels_above_cut < min(_FEW_LEVELS, n_max)
    suspects = np.flatnonzero(((x > hottest) | few_levels) & (x <= coldest))
    if not suspects.size:
        return coldest
    probes = suspects[spread_indices(suspects.size, _MOST_COMPARED)]

    def evaluator(levels: Spectrum) -> Callable[[int], float]:
        if not levels.count:
            return lambda _: 0.0
        if theory.static:  # where one temperature takes nearly as long as all
            at_once = cross_sections([model], levels, x[probes], conventions)[0, 0]
            return lambda i: float(at_once[i])
        rows = rows_needed([model], levels)
        capture = levels.capture(x[probes], rows, conventions.highest_velocity, _COARSE)
        return lambda i: sums_by_model([model], levels, x[probes[[i]]], capture[:, :, [i]], conventions)[0, 0]

    own = evaluator(levels) if values is None else lambda i: float(values[probes[i]])
    other = evaluator(find_spectrum(theory.other_scheme.force, mass, n_max))

    def apart(i: int) -> bool:
        cutoff, plateau = (own(i), other(i)) if coupling.scheme == "cutoff" else (other(i), own(i))
        return not abs(cutoff - plateau) <= SCHEMES_PART_AT * plateau

    # Bisection between the last probe known to agree and the first known to differ.
    agrees, differs = -1, 0 if few_levels and apart(0) else probes.size
    while differs - agrees > 1:
        middle = (agrees + differs) // 2
        agrees, differs = (agrees, middle) if apart(middle) else (middle, differs)
    if differs == probes.size:
        return coldest
    first_unsure = probes[agrees] + 1 if agrees >= 0 else probes[0]
    return float(x[first_unsure]) / 1.01 if agrees < 0 else math.sqrt(x[first_unsure - 1] * x[first_unsure])


NO_FLAVOURS = (
    "alpha is a plain function, which does not say how many light fermions feel the force, "
    "so the pair cannot annihilate into any"
)
SAY_FLAVOURS = Advice("give their number as Model(flavours=...), where 0 means none")
MASSLESS_W = "this SU(2) has the 6.25 flavours of the Standard Model, but massless bosons"
SAY_WEAK = Advice(
    "if this is the weak force, give the model coupling='weak', and any hypercharge that it has"
)


def add_likely_mistakes(collector: Collector, theory: Theory, mass: float, decays_only: bool = True) -> None:
    """Say so if W and Z lack their mass, or a fermion's decays, or else its annihilation, their flavours."""
    if theory.resembles_weak_force:
        cause = f"{MASSLESS_W}, which can make the value far too high"
        collector.add(Finding("weak", 1.0, BosonMassWarning, Place(theory.name), cause, SAY_WEAK))
    if theory.lacks_flavours(mass) and (theory.particle.decays_into_flavours or not decays_only):
        cause = f"{NO_FLAVOURS}, and the value can be several times too low"
        collector.add(Finding("flavours", 1.0, ValidityWarning, Place(theory.name), cause, SAY_FLAVOURS))
