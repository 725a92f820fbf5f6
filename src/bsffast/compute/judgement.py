"""The margins of validity.py for points that are computed from first principles."""

import math
from collections.abc import Callable

import numpy as np

from ..arrays import Array
from ..diagnostics import STRONGEST_BINDING
from ..lookup.manifest import shipped_manifest, table_stem
from ..models import CATALOGUE, Model, tabulated_twin
from ..physics.coulomb import find_spectrum
from ..physics.spectrum import Spectrum
from ..physics.truncation import collapse_x
from ..theory.conventions import Conventions
from ..theory.couplings import FrozenCoupling
from ..theory.force import Force, Variation
from ..theory.running import strong_coupling
from ..theory.unitarity import unitarity_scale
from ..validity import EDGE_ROUNDING, SAFE, SCHEMES_PART_AT, UNITARITY_SLOPE, Margins, unitarity_thresholds
from .request import Request
from .sums import rows_needed, solve_networks

# In units of the infrared scale: the schemes are compared between these temperatures. They are taken to agree
# above, unless the cut leaves few levels, and to have parted below.
_COLDEST_COMPARED, _HOTTEST_COMPARED, _HOTTEST_WITH_GAUGE_TRANSITIONS = 0.05, 3.0, 30.0
_FEW_LEVELS = 20
_MOST_COMPARED = 32
_COARSE = 0.5  # of the usual quadrature, which still gives five digits


def judge(request: Request, levels: Spectrum, x: Array, n_max: int, values: Array | None = None) -> Margins:
    """The margins at rising x. Passing the m² ⟨σv⟩ there saves work if the schemes must be compared."""
    model, force, log_x = request.parts[0], levels.force, np.log(x)
    near_bound, above_bound = unitarity_margins(model, force, levels.mass, x)
    margins = judge_couplings(request, force, levels.mass, x, float(levels.kappa[0]))._replace(
        truncated=log_x - math.log(collapse_x(model, levels, n_max)),
        unitarity_10=near_bound,
        unitarity_100=above_bound,
    )
    if force.running:
        limit = _shipped_parting_x(model, levels)
        if limit is None:
            limit = parting_x(
                model, levels, x, n_max, request.conventions, values if len(request.parts) == 1 else None
            )
        margins = margins._replace(schemes_part=log_x - math.log(limit))
    return margins


def judge_couplings(request: Request, force: Force, mass: float, x: Array, binding: float) -> Margins:
    """The margins that do not depend on the sum over levels; `binding` is α_b of the ground state."""
    threshold, strongest, cut_off = request.threshold(force), np.full(x.size, binding), SAFE
    if not (force.running or isinstance(force.alpha, FrozenCoupling)):
        # A plain function has no schemes to compare, so we look at the coupling of thermal radiation.
        thermal = request.parts[0].binding_factor * force.alpha(mass * np.minimum(2 / x, 1))
        strongest = np.maximum(strongest, thermal)
        if not thermal.all():
            cut = force.alpha.breaks(2 * mass / x.max(), mass)
            cut = cut[force.alpha(cut * (1 - 1e-6)) == 0].max(initial=2 * mass / x[thermal == 0].min())
            cut_off = np.where(thermal == 0, np.log(x * cut / (2 * mass)).clip(min=EDGE_ROUNDING), SAFE)  # type: ignore[assignment]
    return Margins(
        schemes_part=cut_off,
        strong_coupling=np.log(strongest / STRONGEST_BINDING),
        closed_channel=math.log(threshold / mass) - EDGE_ROUNDING if threshold else SAFE,
        relativistic=-EDGE_ROUNDING - np.log(x),
    )


def unitarity_margins(model: Model, force: Force, mass: float, x: Array) -> tuple[Array, Array]:
    """The margins for 10% and 100% of the s-wave bound, with a running α taken at √(2mT).

    Triplets under SM QCD are the paper's own case: it accepts what they reach while QCD is perturbative, and
    beyond that the schemes have parted. They are marked only if they pass the bound itself before.
    """
    alpha = force.running.with_scheme("plateau") if force.running else None
    coupling = alpha.sampled if alpha and mass * math.sqrt(2 / x.max()) < alpha.ir_scale else force.alpha

    def strength(x: Array) -> Array:
        return np.log(np.maximum(coupling(mass * np.sqrt(2 / x)), 1e-300)) + UNITARITY_SLOPE * np.log(x)

    near, above = unitarity_thresholds(unitarity_scale(model.multiplet))
    if alpha and alpha.is_qcd and model.multiplet == CATALOGUE["QCD-S"].model.multiplet:
        return np.full(x.size, SAFE), strength(np.minimum(x, mass / alpha.ir_scale)) - above
    return (at := strength(x)) - near, at - above


def _has_shipped_coupling(force: Force) -> bool:
    return force.running is not None and force.running.above is strong_coupling("cutoff").above


def _shipped_parting_x(model: Model, levels: Spectrum) -> float | None:
    """The look-up's own limit, if the shipped tables cover this physics."""
    if not _has_shipped_coupling(levels.force):
        return None
    twin = tabulated_twin(Model(**model.particle))
    record = shipped_manifest().tables.get(table_stem(twin or "", "cutoff"))
    if not (record and record.masses[0] <= levels.mass <= record.masses[-1]):
        return None
    log_limits = np.log(np.array(record.limits[0], float))
    return math.exp(np.interp(math.log(levels.mass), np.log(record.masses), log_limits))


def parting_x(
    model: Model, levels: Spectrum, x: Array, n_max: int, conventions: Conventions, values: Array | None
) -> float:
    """A limit that the rising x pass where the two infrared schemes first differ by SCHEMES_PART_AT."""
    force, mass = levels.force, levels.mass
    assert force.running
    x_at_cut = mass / force.running.ir_scale
    coldest = x_at_cut / _COLDEST_COMPARED
    by_gauge_bosons = model.transitions and any(model.multiplet.dipole[0][c] for c in model.multiplet.bound)
    hottest = x_at_cut / (_HOTTEST_WITH_GAUGE_TRANSITIONS if by_gauge_bosons else _HOTTEST_COMPARED)
    levels_above_cut = x_at_cut * model.binding_factor * force.running(force.running.ir_scale) / 2
    few_levels = levels_above_cut < min(_FEW_LEVELS, n_max)
    suspects = np.flatnonzero(((x > hottest) | few_levels) & (x <= coldest))
    if not suspects.size:
        return coldest
    probes = suspects[
        np.unique(np.linspace(0, suspects.size - 1, min(suspects.size, _MOST_COMPARED)).astype(int))
    ]

    def evaluator(levels: Spectrum) -> Callable[[int], float]:
        rows = rows_needed([model], levels)
        capture = levels.capture(x[probes], rows, conventions.highest_velocity, _COARSE)
        return lambda i: solve_networks([model], levels, x[probes[[i]]], capture[:, :, [i]], conventions)[
            0, 0
        ]

    own = evaluator(levels) if values is None else lambda i: values[probes[i]]
    other = evaluator(find_spectrum(force.varied(Variation(other_scheme=True)), mass, n_max))

    def apart(i: int) -> bool:
        cutoff, plateau = (own(i), other(i))[
            :: 1 if force.running and force.running.scheme == "cutoff" else -1
        ]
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
