"""What decides a relic density: its regime, and its leading processes."""

import math
from collections.abc import Sequence

import numpy as np

from ..basics.arrays import Array, Mask
from .sector import CONVERSION, SIGMA_CHI_CHI, SIGMA_CHI_X, SIGMA_XX, Term
from .several import Member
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
    scale = solution.nodes.exposure[reported] / (solution.mediator_yield + z) ** 2
    # Near equilibrium the differences are rounding, and add nothing that lasts.
    scale *= (y > 1.1 * y_eq) | (z > 1.1 * z_eq)
    return {
        SIGMA_XX: scale * np.maximum(y * y - y_eq**2, 0) / solution.sector.mediator.pairings,
        SIGMA_CHI_X: scale * 2 * np.maximum(y * z - y_eq * z_eq, 0),
        SIGMA_CHI_CHI: scale * np.maximum(z * z - z_eq**2, 0),
    }


def _annihilation(solution: Solution, labels: Sequence[str]) -> dict[str, float]:
    """What each process adds to 1/(Y + Z). Its name begins with the label of its species."""
    found, reported = dict[str, float](), solution.yields.reported
    for member, label in zip(solution.members, labels, strict=True):
        rates = member.sector.by_process(member.x[reported], member.captured[reported])
        for term, loss in _losses(member).items():
            found |= {label + name: float(loss @ rate) for name, rate in rates[term].items()}
    for (i, j), reactions in (
        solution.whole.nodes.ensemble.mixed.items() if isinstance(solution, Member) else ()
    ):
        first, second = solution.members[i], solution.members[j]
        lost = (first.yields.values[0] * second.yields.values[0]).clip(min=0)
        in_equilibrium = (first.yields.rates.equilibrium * second.yields.rates.equilibrium)[reported]
        loss = 2 * (lost - in_equilibrium) * (lost > 1.2 * in_equilibrium) * first.nodes.exposure[reported]
        loss /= (solution.mediator_yield + first.yields.values[1]) ** 2
        for reaction in reactions:
            rates_of_pair = reaction.by_process(first.x[reported])
            found |= {name: float(loss @ rate) for name, rate in rates_of_pair.items()}
    return found


def _handed_over(member: Solution, is_apart: Mask) -> float:
    """The share of the last yield that this species gives χ at these reported nodes, or still holds."""
    y, z = member.yields.values
    # No more than χ gains, and no more than this species loses.
    given = np.minimum(np.diff(z), -np.diff(y))[is_apart[:-1]].clip(min=0).sum() + y[-1] * is_apart[-1]
    return float(given / (member.mediator_yield + z)[-1])


def _made_after_freeze_out(member: Solution) -> float:
    is_apart = member.yields.values[0] > 2 * member.yields.rates.equilibrium[member.yields.reported]
    return _handed_over(member, np.maximum.accumulate(is_apart))


def _made_out_of_balance(member: Solution) -> float:
    y, z = member.yields.values
    return _handed_over(member, y > 10 * member.yields.rates.ratio[member.yields.reported] * z)


def made_by_mediators(solution: Solution) -> str | None:
    """The regime, if it is one of `MADE_BY_MEDIATORS`."""
    z, in_equilibrium = solution.yields.values[1], solution.yields.rates.partner_equilibrium
    if not (solution.sector.partner_mass and any(each.sector.converts_slowly for each in solution.members)):
        return None
    if (solution.mediator_yield + z)[-1] > z.max() / 2:
        if (
            z[-1]
            > (in_equilibrium.max() if solution.nodes.cosmology.makes_entropy else in_equilibrium[0]) / 4
        ):
            return "relativistic decoupling"
        return "superWIMP" if sum(map(_made_after_freeze_out, solution.members)) > 0.5 else "freeze-in"
    # One species may refill a χ that has frozen out with another.
    is_refilled = len(solution.members) > 1 and sum(map(_made_out_of_balance, solution.members)) > 0.5
    return "superWIMP" if is_refilled else None


def regime(solution: Solution) -> str:
    """One of the `REGIMES`."""
    if not solution.sector.partner_mass:
        return "freeze-out"
    if name := made_by_mediators(solution):
        return name
    reported, members = solution.yields.reported, solution.members
    if slow := [place for place, member in enumerate(members) if member.sector.converts_slowly]:
        at_once = {CONVERSION: np.full(solution.x.size, math.inf)}
        if abs(solution.effect_of_each(dict.fromkeys(slow, at_once))) > _OUT_OF_EQUILIBRIUM:
            return CONVERSION_DRIVEN
    *with_mediators, alone = np.sum(
        [
            [loss @ member.nodes.totals[term][reported] for term, loss in _losses(member).items()]
            for member in members
        ],
        axis=0,
    )
    return "freeze-out" if alone > sum(with_mediators) else "coannihilation"


def _leading(weights: dict[str, float]) -> list[tuple[str, float]]:
    total = sum(weights.values())
    ranked = sorted(weights.items(), key=lambda item: -item[1])
    return [(name, weight / total) for name, weight in ranked if weight > _SMALLEST_SHARE * total]


def _conversion(solution: Solution, regime: str, labels: Sequence[str]) -> dict[str, float]:
    """The net number that each process turns, where the species share that as their rates G Y do."""
    z, reported = solution.yields.values[1], solution.yields.reported
    rates = {
        label + name: rate * (member.yields.values[0] + 1e-200)
        for member, label in zip(solution.members, labels, strict=True)
        for name, rate in member.sector.by_process(member.x[reported], None)[CONVERSION].items()
    }
    total, turned = np.maximum(sum(rates.values()), 1e-300), np.abs(np.gradient(z))
    if regime == CONVERSION_DRIVEN:  # what counts is how χ is drained, once it has left equilibrium
        turned *= (z > 2 * solution.yields.rates.partner_equilibrium[reported]) / (
            solution.mediator_yield + z
        )
    return {name: float(turned @ (rate / total)) for name, rate in rates.items()}


def leading_processes(
    solution: Solution, regime: str, labels: Sequence[str]
) -> tuple[tuple[str, float], ...]:
    """The largest shares of annihilation, and then of conversion, as far as the regime has each."""
    is_made_early = regime in ("freeze-in", "relativistic decoupling")
    found = [] if is_made_early else _leading(_annihilation(solution, labels))
    if regime in (CONVERSION_DRIVEN, *MADE_BY_MEDIATORS):
        found += _leading(_conversion(solution, regime, labels))
    return tuple(found)
