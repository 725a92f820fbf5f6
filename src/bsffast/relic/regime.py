"""What decides a relic density: its regime, and its leading processes."""

import math

import numpy as np

from ..arrays import Array
from .equations import SolvedScenario
from .process_rates import by_process

CONVERSION_DRIVEN = "conversion-driven freeze-out"
_MADE_BY_MEDIATORS = ("freeze-in", "superWIMP", "relativistic decoupling")
_SMALLEST_SHARE = 0.02
_OUT_OF_EQUILIBRIUM = 0.1  # the change of Ωh² from which a finite rate of conversion names the regime


def _losses(solved: SolvedScenario) -> dict[str, Array]:
    """For each term of annihilation, what a unit ⟨σv⟩ adds to 1/(Y + Z) at each reported node."""
    solution, nodes = solved.solution, solved.solution.reported
    (y, z), y_eq, z_eq = (
        solution.yields,
        solution.rates.equilibrium[nodes],
        solution.rates.partner_equilibrium[nodes],
    )
    scale = solved.encounters[nodes] / (y + z) ** 2
    # Near equilibrium the differences are rounding, and add nothing that lasts.
    scale *= (y > 1.1 * y_eq) | (z > 1.1 * z_eq)
    return {
        "sigma_xx": scale * np.maximum(y * y - y_eq**2, 0) / solved.theory.particle.pairings,
        "sigma_chi_x": scale * 2 * np.maximum(y * z - y_eq * z_eq, 0),
        "sigma_chi_chi": scale * np.maximum(z * z - z_eq**2, 0),
    }


def regime(solved: SolvedScenario) -> str:
    """One of the names that `History` lists."""
    scenario, solution, nodes = solved.scenario, solved.solution, solved.solution.reported
    if not scenario.m_chi:
        return "freeze-out"
    (y, z), rates = solution.yields, solution.rates
    if scenario.converts_slowly and (y + z)[-1] > z.max() / 2:
        if z[-1] > rates.partner_equilibrium[0] / 4:
            return "relativistic decoupling"
        before_freeze_out = z[np.argmax(y > 2 * rates.equilibrium[nodes])]
        return "freeze-in" if before_freeze_out > (y + z)[-1] / 2 else "superWIMP"
    if (
        scenario.converts_slowly
        and abs(solved.effect_of(conversion=np.full(solution.x.size, math.inf))) > _OUT_OF_EQUILIBRIUM
    ):
        return CONVERSION_DRIVEN
    losses = _losses(solved)
    per_encounter = (rates.pair * solved.theory.particle.pairings, rates.mixed, rates.partner)
    *with_mediators, alone = (
        loss @ (rate / solved.encounters)[nodes]
        for loss, rate in zip(losses.values(), per_encounter, strict=True)
    )
    return "freeze-out" if alone > sum(with_mediators) else "coannihilation"


def _leading(weights: dict[str, float]) -> list[tuple[str, float]]:
    total = sum(weights.values())
    ranked = sorted(weights.items(), key=lambda item: -item[1])
    return [(name, weight / total) for name, weight in ranked if weight > _SMALLEST_SHARE * total]


def leading_processes(solved: SolvedScenario) -> tuple[tuple[str, float], ...]:
    """Annihilation counts by what it adds to 1/(Y + Z), and conversion by the net number that it turns."""
    solution, nodes, name = solved.solution, solved.solution.reported, regime(solved)
    captured = solved.bound_states[nodes] if solved.bound_states.any() else None
    rates = by_process(solved.theory, solved.scenario, solution.x[nodes], captured)
    annihilation = _leading(
        {
            process: float(loss @ rate)
            for term, loss in _losses(solved).items()
            for process, rate in rates[term].items()
        }
    )
    if name not in (CONVERSION_DRIVEN, *_MADE_BY_MEDIATORS):
        return tuple(annihilation)
    y, z = solution.yields
    total = np.maximum(sum(rates["conversion"].values()), 1e-300)
    turned = np.abs(np.gradient(z))
    if name == CONVERSION_DRIVEN:  # what counts is how χ is drained, once it has left equilibrium
        turned *= (z > 2 * solution.rates.partner_equilibrium[nodes]) / (y + z)
    conversion = _leading(
        {process: float(turned @ (rate / total)) for process, rate in rates["conversion"].items()}
    )
    return tuple(
        conversion if name in ("freeze-in", "relativistic decoupling") else annihilation + conversion
    )
