"""What decides a relic density: its regime, and its leading processes."""

import math

import numpy as np

from ..arrays import Array
from .sector import CONVERSION, SIGMA_CHI_CHI, SIGMA_CHI_X, SIGMA_XX, Term
from .solution import Solution

CONVERSION_DRIVEN = "conversion-driven freeze-out"
MADE_BY_MEDIATORS = ("freeze-in", "superWIMP", "relativistic decoupling")
REGIMES = ("freeze-out", "coannihilation", CONVERSION_DRIVEN, *MADE_BY_MEDIATORS)
_SMALLEST_SHARE = 0.02
_OUT_OF_EQUILIBRIUM = 0.1  # the change of Ωh² from which a finite rate of conversion names the regime


def _losses(solution: Solution) -> dict[Term, Array]:
    """For each term of annihilation, what a unit ⟨σv⟩ adds to 1/(Y + Z) at each reported node."""
    (y, z), rates, reported = solution.yields.values, solution.yields.rates, solution.yields.reported
    y_eq, z_eq = rates.equilibrium[reported], rates.partner_equilibrium[reported]
    scale = solution.nodes.encounters[reported] / (y + z) ** 2
    # Near equilibrium the differences are rounding, and add nothing that lasts.
    scale *= (y > 1.1 * y_eq) | (z > 1.1 * z_eq)
    return {
        SIGMA_XX: scale * np.maximum(y * y - y_eq**2, 0) / solution.sector.mediator.pairings,
        SIGMA_CHI_X: scale * 2 * np.maximum(y * z - y_eq * z_eq, 0),
        SIGMA_CHI_CHI: scale * np.maximum(z * z - z_eq**2, 0),
    }


def regime(solution: Solution) -> str:
    """One of the `REGIMES`."""
    if not solution.sector.partner_mass:
        return "freeze-out"
    (y, z), rates, reported = solution.yields.values, solution.yields.rates, solution.yields.reported
    if solution.sector.converts_slowly:
        if (y + z)[-1] > z.max() / 2:
            if z[-1] > rates.partner_equilibrium[0] / 4:
                return "relativistic decoupling"
            before_freeze_out = z[np.argmax(y > 2 * rates.equilibrium[reported])]
            return "freeze-in" if before_freeze_out > (y + z)[-1] / 2 else "superWIMP"
        if abs(solution.effect_of({CONVERSION: np.full(solution.x.size, math.inf)})) > _OUT_OF_EQUILIBRIUM:
            return CONVERSION_DRIVEN
    totals = solution.nodes.totals
    *with_mediators, alone = (loss @ totals[term][reported] for term, loss in _losses(solution).items())
    return "freeze-out" if alone > sum(with_mediators) else "coannihilation"


def _leading(weights: dict[str, float]) -> list[tuple[str, float]]:
    total = sum(weights.values())
    ranked = sorted(weights.items(), key=lambda item: -item[1])
    return [(name, weight / total) for name, weight in ranked if weight > _SMALLEST_SHARE * total]


def leading_processes(solution: Solution, regime: str) -> tuple[tuple[str, float], ...]:
    """Annihilation counts by what it adds to 1/(Y + Z), and conversion by the net number that it turns."""
    (y, z), reported = solution.yields.values, solution.yields.reported
    rates = solution.sector.by_process(solution.x[reported], solution.captured[reported])
    losses = _losses(solution).items()
    annihilation = _leading(
        {name: float(loss @ rate) for term, loss in losses for name, rate in rates[term].items()}
    )
    if regime not in (CONVERSION_DRIVEN, *MADE_BY_MEDIATORS):
        return tuple(annihilation)
    total, turned = np.maximum(sum(rates[CONVERSION].values()), 1e-300), np.abs(np.gradient(z))
    if regime == CONVERSION_DRIVEN:  # what counts is how χ is drained, once it has left equilibrium
        turned *= (z > 2 * solution.yields.rates.partner_equilibrium[reported]) / (y + z)
    conversion = _leading({name: float(turned @ (rate / total)) for name, rate in rates[CONVERSION].items()})
    return tuple(
        conversion if regime in ("freeze-in", "relativistic decoupling") else annihilation + conversion
    )
