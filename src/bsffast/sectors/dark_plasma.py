"""The bath of a dark force: its boson's abundance, and when X leaves it."""

import math
from dataclasses import replace

import numpy as np

from ..basics.arrays import Array
from ..boltzmann.cosmology import COLDEST_END, DENSITY_PER_YIELD, USUAL_END
from ..boltzmann.hidden_sector import HiddenCosmology
from ..boltzmann.omissions import Change, Estimate, omission
from ..boltzmann.sector import SIGMA_XX
from ..boltzmann.solution import Solution
from ..validity.findings import Advice
from ..validity.kinds import Kind, Remedy, Trait
from .dark_radiation import boson_states
from .point import Point

ATOMS = (
    "under an unbroken U(1), something light must carry the opposite of the asymmetry's charge, and may bind "
    "the particle into atoms; Ωh² leaves that out"
)
_BOSONS_PER_ENTROPY = 0.278  # 45ζ(3)/2π⁴
_LATEST_DECAY = 5e-3  # GeV, before nucleosynthesis
_COMPTON_DRAG = 64 * math.pi**3 / 135
_STEP = 0.2  # in ln T
_BATH_IS_GONE = 0.1  # T/M
# In GeV. A weak multiplet's neutral member scatters into the charged one, Δ = 166 MeV above it. That drags it
# at about 10 G_F² T² Δ⁴ e^{−Δ/T}/m, which meets H here, with only a logarithm of the mass.
_WEAK_DECOUPLING = 0.03


def may_form_atoms(point: Point) -> bool:
    """Whether `ATOMS` applies."""
    return bool(
        point.asymmetry and point.theory.particle.multiplet.is_abelian and not point.theory.boson_mass
    )


@omission(
    Kind(
        "boson_abundance",
        "the hidden boson is taken to stay massless, but it outlives the rest and must decay into our plasma",
        "a decay at T = 5 MeV, which is the latest",
        Trait.HIDDEN | Trait.MASSIVE,
        is_of_all_species=True,
    )
)
def boson_abundance(solution: Solution, point: Point) -> Estimate:
    """A hidden boson that decays into our plasma at T adds about M Y/T to its entropy."""
    cosmology, mass = point.cosmology, point.theory.boson_mass
    if not (isinstance(cosmology, HiddenCosmology) and mass):
        return None
    share = min(boson_states(point.theory) / cosmology.extra_dof, 1)
    energy = mass * _BOSONS_PER_ENTROPY * cosmology.entropy_ratio * share
    advice = Advice(f"that is for a decay at 5 MeV, and a stable one adds {DENSITY_PER_YIELD * energy:.2g}")
    return Change(1 / (1 + energy / _LATEST_DECAY) - 1, advice=advice)


def _continued_capture(solution: Solution, x: Array) -> Array:
    """Beyond the solution it goes on as the power of x that it ends with, between 0 and 1."""
    known, logarithms = np.log(solution.x), np.log(solution.captured + 1e-200)
    power = np.clip(logarithms[-1] - np.interp(known[-1] - 1, known, logarithms), 0, 1)
    return np.exp(np.interp(np.log(x), known, logarithms) + power * np.maximum(np.log(x) - known[-1], 0))


def _further_depletion(solution: Solution, decoupling: float) -> float:
    """What ∫ A d ln x gains if X decouples at this temperature in GeV, and is followed to the coldest end."""
    mediator, cosmology = solution.sector.mediator, solution.nodes.cosmology
    hottest = math.log(max(decoupling, cosmology.final_temperature))
    temperature = np.exp(np.arange(hottest - _STEP / 2, math.log(COLDEST_END), -_STEP))
    x = mediator.mass / replace(cosmology, kinetic_decoupling=decoupling).pair_temperature(temperature)
    cooled = sum((each.rate(x) for each in solution.sector.reactions), _continued_capture(solution, x))
    counted = np.interp(mediator.mass / temperature, solution.x, solution.nodes.totals[SIGMA_XX], right=0.0)
    plasma = cosmology.at(temperature)
    return (
        _STEP * float((plasma.cooling_time * plasma.entropy_density) @ (cooled - counted)) / mediator.pairings
    )


def _decoupling_temperature(point: Point) -> float:
    """In GeV: where Compton's drag falls below H, or where a massive boson's bath is gone.

    The drag is 4σ_T ρ_γ/3m = (32π³/135) α² T⁴/m³ on the momentum, and twice that on the temperature.
    """
    theory, m = point.theory, point.m
    if theory.weak_bosons:
        return _WEAK_DECOUPLING
    gone = _BATH_IS_GONE * theory.boson_mass
    if not theory.particle.multiplet.is_abelian:  # whose bosons scatter X far longer
        return gone
    alpha, temperature = theory.particle.binding_factor * float(theory.force.alpha(np.array(m))), m / 1e6
    for _ in range(2):
        temperature = math.sqrt(float(point.cosmology.at(temperature).hubble_rate) * m**3 / _COMPTON_DRAG) / (
            alpha * temperature
        )
    return max(gone, temperature)


@omission(
    Kind(
        "kinetic_decoupling",
        "the particle keeps the plasma's temperature here, but cools faster once the plasma lets go of it",
        "an estimated temperature of decoupling",
        Trait.DECOUPLES,
        Advice("give kinetic_decoupling"),
        remedy=Remedy.INPUT,
    )
)
def kinetic_decoupling(solution: Solution, point: Point) -> Estimate:
    """A stable X cools by itself if no light fermions hold it, or if it is a neutral member of SU(2)."""
    theory, cosmology = point.theory, point.cosmology
    has_fermions = theory.particle.flavours or theory.coupling.light_flavours(point.m)
    is_held = has_fermions or theory.particle.photon_coupling or not theory.is_dark
    if point.m_chi is not None or cosmology.kinetic_decoupling or (is_held and not theory.weak_bosons):
        return None
    if (temperature := float(f"{min(_decoupling_temperature(point), point.m / 30):.2g}")) < 2 * COLDEST_END:
        return None
    if cosmology.final_temperature > max(temperature, USUAL_END):  # so early an end is `still_falling`
        return None
    # dY/d ln x = −A (Y² − η²) has a closed solution.
    left, excess = float(solution.yields.values[0, -1]), point.asymmetry
    depletion = max(_further_depletion(solution, temperature), -0.9 / left)
    depletion = math.tanh(excess * depletion) / excess if excess else depletion
    effect = (1 + excess**2 * depletion / left) / (1 + left * depletion) - 1
    supposed = ("kinetic_decoupling", temperature), ("final_temperature", COLDEST_END)
    return Change(effect, advice=Advice("that is for {} and {}", *supposed))
