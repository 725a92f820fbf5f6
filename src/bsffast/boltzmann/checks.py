"""The omissions of any sector: its start, its end, unitarity, and what its decays do to the plasma."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ..validity.findings import FAILURES, Advice
from ..validity.kinds import Kind, Remedy, Trait
from .cosmology import COLDEST_END, SECOND
from .omissions import SMALLEST_DOUBT, Change, Estimate, Omission, omission
from .sector import SIGMA_CHI_CHI, SIGMA_CHI_X, SIGMA_XX
from .solution import Solution
from .solver import NODES_PER_EFOLD

_RELATIVISTIC_X, _FROZEN_OUT_X = 3.0, 20.0
# Powers of x. A depletion that fades as fast as the first goes on so. Any other may grow like the
# second, which is that of a cross section in ionisation equilibrium.
_STEADY_FADING, _FASTEST_GROWTH = 0.35, 0.5
_NUCLEOSYNTHESIS = 1e-3  # GeV, at an age of about a second
_HARMLESS_ENERGY = 1e-14  # GeV for each unit of entropy; the light elements limit nothing below this
# The yields from which a charged or coloured X is remarked on in any case: if it lives long enough to bind
# to nuclei and catalyse lithium, and if it is still there, where 1e-14 of it for each baryon would be seen.
_CATALYSING_YIELD, _CATALYSING_SECONDS, _VISIBLE_YIELD = 1e-16, 1e3, 1e-24


Density = Callable[[Solution], float]  # Ωh²


def general_omissions(width: float, converged_density: Density) -> list[Omission]:
    """The omissions of any X with this width in GeV. `converged_density` adds the higher levels."""
    at_the_end = [_still_falling(converged_density), _no_decay(), _entropy(width)]
    return [_thermal_start(), _reheating(), _unitarity(), *at_the_end]


@omission(
    Kind(
        "thermal_start",
        "the force is too weak to hold the particle in equilibrium until it is slow, "
        "so the result depends on how it was made",
        "no X at the start, or twice the relativistic rate",
        advice=Advice("this needs a calculation of freeze-in"),
        is_of_all_species=True,
    )
)
def _thermal_start(solution: Solution) -> Estimate:
    """The rates are non-relativistic, and X is taken to start in equilibrium."""
    x, rates = solution.x, solution.yields.rates
    node = int(np.searchsorted(x, _RELATIVISTIC_X))
    total = rates.equilibrium[node] + rates.partner_equilibrium[node]
    if rates.pair[node] * rates.equilibrium[node] ** 2 / total > 1e3:
        return None
    doubled = {SIGMA_XX: solution.nodes.totals[SIGMA_XX] * np.where(x < _RELATIVISTIC_X, 2.0, 1.0)}
    return max(solution.effect_of(doubled), solution.effect_of({}, start=(0.0, 0.0)), key=abs)


@omission(
    Kind(
        "reheating",
        "χ is made mostly at the highest temperatures, here up to 100 m, so the result depends on reheating",
        "a start ten times hotter",
        Trait.CONVERTS,
        Advice("that is for a start ten times hotter"),
    )
)
def _reheating(solution: Solution) -> Estimate:
    """If χ is made ever faster in a hotter plasma, as T^p, we follow that power for a decade more."""
    yields, rates = solution.yields, solution.yields.rates
    if not solution.sector.converts_slowly:
        return None
    made = (rates.mixed * rates.partner_equilibrium + rates.conversion) * rates.equilibrium
    first, later = made[yields.reported][[0, NODES_PER_EFOLD]]  # in each e-fold of x
    if first <= later:
        return None
    power, (mediator, guessed) = min(math.log(first / max(later, 1e-300)), 30), yields.problem.start
    partner = min(guessed + (10**power - 1) * (first / power + guessed), rates.partner_equilibrium[0])
    return solution.effect_of({}, (mediator, partner))


def _summed_power(power: float, efolds: float) -> float:
    """∫ x^power d ln x, from 1 over so many e-folds."""
    return math.expm1(power * efolds) / power if power else efolds


def _last_depletion(solution: Solution) -> tuple[float, float, float]:
    """The share of Ωh² that an e-fold of x takes at the end, the power of x with which that fades, and the
    e-folds that are left until `COLDEST_END`.
    """
    yields, sector, cosmology = solution.yields, solution.sector, solution.nodes.cosmology
    y, z = yields.values[:, -1 - min(NODES_PER_EFOLD, yields.values.shape[1] - 1) :]
    pair, mixed, partner = (row[yields.reported][-y.size :] for row in yields.rates[:3])
    masses = np.array(sector.masses_today)
    loss = masses[0] * (pair * y + mixed * z) * y + masses[1] * (partner * z + mixed * y) * z
    loss = np.maximum(loss - masses[0] * pair * sector.mediator.asymmetry**2, 0)
    share = np.maximum(loss / (masses @ (y, z)), 1e-300)
    efolds = math.log(cosmology.final_temperature / COLDEST_END) * (2 if cosmology.kinetic_decoupling else 1)
    return float(share[-1]), math.log(share[0] / share[-1]), efolds


def _most_depletion(solution: Solution, slowest_fading: float = math.inf) -> float:
    """The largest share of Ωh² that annihilation could take after the end."""
    share, fading, efolds = _last_depletion(solution)
    power = -min(fading, slowest_fading) if fading > _STEADY_FADING else _FASTEST_GROWTH
    return share * _summed_power(power, efolds)


def goes_on(solution: Solution) -> bool:
    """Whether annihilation after the end could still take a thousandth of Ωh²."""
    return any(_most_depletion(member) > 1e-3 for member in solution.members)


@omission(
    Kind(
        "still_falling",
        "annihilation goes on when the evolution ends",
        "an end at 100 eV, with the levels that it needs",
        advice=Advice("give {}", ("final_temperature", COLDEST_END)),
        remedy=Remedy.DEFAULT,
        is_of_all_species=True,
    )
)
def _still_falling(solution: Solution, converged_density: Density) -> Estimate:
    """If the depletion at the end could still add up to something, the evolution is followed further."""
    if _most_depletion(solution, _STEADY_FADING) < SMALLEST_DOUBT:
        return None
    cosmology = solution.nodes.cosmology
    try:
        longer = solution.in_cosmology(replace(cosmology, final_temperature=COLDEST_END))
        effect = converged_density(longer) / converged_density(solution) - 1
    except FAILURES:  # a user's rate may not reach so far
        share, fading, efolds = _last_depletion(solution)
        effect = 1 / (1 + share * _summed_power(-max(fading, 0.0), efolds)) - 1
    cause = (
        f"the evolution ends at T = {cosmology.final_temperature:.3g} GeV, while annihilation still goes on"
    )
    return Change(effect, cause)


@omission(
    Kind(
        "annihilation_unitarity",
        "annihilation exceeds what unitarity allows in the s wave",
        "that bound",
        advice=Advice("check the couplings, and that cross sections are in GeV^-2"),
    )
)
def _unitarity(solution: Solution) -> Estimate:
    """An s wave gives at most ⟨σv⟩ = √(2π/μ³T) at the reduced mass μ; identical particles, twice that."""
    sector, m = solution.sector, solution.sector.mediator.mass
    m_chi, root_x, capped = sector.partner_mass or m, np.sqrt(solution.x), {}
    for term, reduced_mass, copies, apart in (
        (SIGMA_XX, m / 2, 2 / sector.mediator.pairings, solution.captured),
        (SIGMA_CHI_X, m * m_chi / (m + m_chi), 1, 0.0),
        (SIGMA_CHI_CHI, m_chi / 2, 2, 0.0),
    ):
        if not solution.nodes.totals[term].any():
            continue
        ceiling = copies * math.sqrt(2 * math.pi / (m * reduced_mass**3)) * root_x + apart
        if (solution.nodes.totals[term] > ceiling).any():
            capped[term] = np.minimum(solution.nodes.totals[term], ceiling)
    if not capped:
        return None
    names = " with ".join(reaction.name for reaction in sector.reactions if reaction.term in capped)
    return Change(capped, f"{names} exceeds what unitarity allows in the s wave")


@omission(
    Kind(
        "no_decay",
        "some X has not converted by the end, and may be stable",
        "counting it at its own mass",
        Trait.CONVERTS,
        Advice("give their width"),
        remedy=Remedy.INPUT,
    )
)
def _no_decay(solution: Solution) -> Estimate:
    """With no width, each X that is left counts as a χ, though the conversion may never get to it."""
    sector, (y, z) = solution.sector, solution.yields.values[:, -1]
    if not (sector.converts_slowly and sector.partner_mass) or sector.mediator.lifetime:
        return None
    cause = f"{y / (y + z):.0%} of the relics have not converted by the end, and may be stable"
    return Change((sector.mediator.mass / sector.partner_mass - 1) * y / (y + z), cause)


@omission(
    Kind(
        "entropy",
        "the decays come so late that they heat the plasma and dilute the dark matter, which is left out",
        "Ωh² diluted by that entropy",
        Trait.CONVERTS,
        Advice("multiply by that, as a first correction"),
    )
)
def _entropy(solution: Solution, width: float) -> Estimate:
    """Each decay after freeze-out heats the plasma, and adds (m − m_χ)/T to its entropy."""
    sector, cosmology, (y, z) = solution.sector, solution.nodes.cosmology, solution.yields.values
    if not sector.converts_slowly or cosmology.is_hidden:
        return None
    m, x = sector.mediator.mass, solution.x[solution.yields.reported][1:]
    decayed = np.minimum(np.diff(z), -np.diff(y)).clip(min=0) * (x > _FROZEN_OUT_X)
    per_temperature = float(decayed @ x) / m
    if width and y[-1] > 1e-20:
        # Later decays come at t = 1/2H, where 1/T averages to Γ(3/2) over that at t = 1/Γ.
        end = cosmology.final_temperature
        at_decay = end * math.sqrt(min(width / (2 * float(cosmology.at(end).hubble_rate)), 1))
        per_temperature += math.gamma(1.5) * y[-1] / at_decay * (at_decay > COLDEST_END)
    return 1 / (1 + (m - sector.partner_mass) * per_temperature) - 1


def late_decay(solution: Solution, is_charged: bool) -> str | None:
    """A remark on a decay that comes after a second. It changes no number, but may rule the point out."""
    mediator, m_chi, yields = solution.sector.mediator, solution.sector.partner_mass, solution.yields
    if not m_chi or (seconds := mediator.lifetime / SECOND) < 1:
        return None
    present = np.interp(mediator.mass / _NUCLEOSYNTHESIS, solution.x[yields.reported], yields.values[0])
    catalyses = seconds > _CATALYSING_SECONDS and present > _CATALYSING_YIELD
    is_seen = is_charged and (catalyses or present * mediator.survival > _VISIBLE_YIELD)
    if (energy := (mediator.mass - m_chi) * present) < _HARMLESS_ENERGY and not is_seen:
        return None
    if math.isinf(seconds):
        return (
            "the particle cannot decay at this splitting, so Ωh² counts what is left of it; check the "
            "limits on such relics"
        )
    if mediator.survival > SMALLEST_DOUBT:
        return (
            f"the particle lives {seconds:.2g} s, so {mediator.survival:.0%} of it is still there today, "
            "and Ωh² counts that at its own mass; check the width"
        )
    return (
        f"the particle lives {seconds:.2g} s, and releases {energy:.2g} GeV for each unit of entropy after "
        "nucleosynthesis has begun; check the limits from the light elements and the microwave background"
    )
