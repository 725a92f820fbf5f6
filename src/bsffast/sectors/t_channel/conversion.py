"""Conversion by scattering off the plasma: X V → χ f and X f̄ → χ V, the crossings of χX → fV.

In a vacuum these rates diverge for a soft boson and for a forward fermion. The plasma has no such quanta: its
bosons and fermions have thermal masses μ_V and μ_f of the order gT. We keep the amplitude of the vacuum,
which is gauge invariant, and damp its two propagators at those scales:

    1/T² → 1/(T² + 4m²μ_V² + μ_V⁴)            1/S² → S²/(S² + w²)²,   w = μ_f².

Where f can be real between X → χf and the fusion of two particles into a heavy third, that is the decay
counted again. There w also has the square of the heavy mass, which cuts the pole out.
"""

import functools
import math

import numpy as np

from ...basics.arrays import Array
from ...theory.force import Force
from ...theory.standard_model import POSITRON_CHARGE
from .coannihilation import Emission, emissions
from .collisions import EXCESS_NODES, X_NODES, X_PER_DOUBLING, Collision, density_factor
from .decays import blurred_threshold
from .mediator import Mediator

# Beyond this x, rounding would outgrow the thermal masses, so the rates are continued.
COLDEST_NODE = int(np.searchsorted(X_NODES, 1e5))
_CONFINEMENT = 0.16  # GeV
_ENERGIES = slice(int(np.searchsorted(EXCESS_NODES, 1e-3 / X_NODES[COLDEST_NODE])), None)


def _occupation(energy: Array, temperature: Array, is_fermion: bool) -> Array:
    """The factor by which quantum statistics change Boltzmann's: 1 + n_B, or 1 − n_F."""
    return 1 / (1 + (1 if is_fermion else -1) * np.exp(np.maximum(-energy / temperature, -50.0)))


def deconfined_share(mediator: Mediator, temperature: Array) -> Array:
    """The share of its collisions that f can have: a cold plasma has no quarks and gluons."""
    return 1 / (1 + (mediator.fermion.colours == 3) * (_CONFINEMENT / temperature) ** 8)


def _continued(rates: Array, barrier: float) -> Array:
    """To all `X_NODES`, as the power of x that they had over the last doubling, times e^{−x barrier}."""
    last, earlier = COLDEST_NODE - 1, COLDEST_NODE - 1 - X_PER_DOUBLING
    x = X_NODES[COLDEST_NODE:] / X_NODES[last]
    growth = np.log(np.maximum(rates[:, [last]], 1e-300) / np.maximum(rates[:, [earlier]], 1e-300))
    power = np.minimum((growth + barrier * X_NODES[last] / 2) / math.log(2), 1.0)
    return np.hstack([rates, rates[:, [last]] * x**power * np.exp(-barrier * X_NODES[last] * (x - 1))])


def _rate(
    emission: Emission, boson_enters: bool, boson_mass: Array, fermion_mass: Array, regulator: float
) -> Array:
    """The rate of one crossing for one X, over λ², in GeV, with the thermal masses at each temperature."""
    mediator, heavy = emission.mediator, (emission.mass, emission.fermion.mass)
    m, f, temperature = mediator.m, mediator.fermion, mediator.m / X_NODES[:COLDEST_NODE]
    enters, leaves = heavy if boson_enters else heavy[::-1]
    window = (regulator * leaves) ** 2 if leaves > enters + f.mass else 0.0
    masses, excess = (m, enters, mediator.m_chi, leaves), m * EXCESS_NODES
    exchanged = (f.mass, m if emission.by_mediator and not boson_enters else None)
    blur = (
        window + 1e-3 * (regulator * excess) ** 2
    )  # below the thermal mass at the T that such energies have
    k = Collision(masses, excess, exchanged, blur, order=10)  # a light fermion's pole is very sharp

    S = k.t - f.mass**2
    T = k.w + enters * (2 * m + enters) if boson_enters else k.u - m**2
    sign = mediator.partner_crossing * (1 if boson_enters else -1)
    numerator = (sign * emission.numerator(S, T) * S * S * k.measure)[_ENERGIES]
    S, T = S[_ENERGIES], T[_ENERGIES]
    # As [x node, energy, angle].
    denominator = S * S + (window + (regulator * fermion_mass[:, None, None]) ** 2) ** 2
    denominator *= denominator
    if emission.by_mediator:
        soft = (regulator * boson_mass[:, None, None]) ** 2
        denominator *= T * T + soft * (4 * m * m + soft)
    damped = np.einsum("ij,xij->xi", numerator, np.reciprocal(denominator, out=denominator))
    bessel, measure = k.thermal_weights(m, m)
    weights = bessel[:COLDEST_NODE, _ENERGIES] * measure[_ENERGIES] * np.maximum(damped, 0)
    # For the quantum statistics, X and χ are taken to be at rest.
    energy, splitting = k.w[_ENERGIES, 0] / (2 * m) + enters * (1 + enters / (2 * m)), m - mediator.m_chi
    thermal, cold = (boson_mass if boson_enters else fermion_mass)[:, None] ** 2, temperature[:, None]
    quantum = weights * _occupation(np.sqrt(energy**2 + thermal), cold, not boson_enters)
    quantum *= _occupation(np.sqrt((energy + splitting) ** 2 + thermal), cold, boson_enters)
    rates = np.sum([weights, quantum], axis=2) / (4 * math.pi**2 * mediator.states * _own_density(m))
    return _continued(rates, k.threshold / m - 1)


@functools.lru_cache(maxsize=2)
def _own_density(m: float) -> Array:
    return density_factor(m, m / X_NODES[:COLDEST_NODE])


@functools.lru_cache(maxsize=64)
def scattering_rates(mediator: Mediator, force: Force, regulator: float = 1.0) -> dict[str, Array]:
    """Each process's rate for one X, over λ², in GeV, at the `X_NODES`.

    Each has two rows: with Boltzmann's statistics, and with an estimate of Bose enhancement and Pauli
    blocking.

    Args:
        force: Gives α_s(μ), which is taken at the typical momentum transfer μ² = (2πT)² + (m − m_χ)².
        regulator: A factor on the thermal masses and on the window around a pole.
    """
    f, temperature = mediator.fermion, mediator.m / X_NODES
    alpha_s, deconfined = np.zeros(temperature.size), deconfined_share(mediator, temperature)
    if f.colours == 3:
        alpha_s = force.emission(np.hypot(2 * math.pi * temperature, mediator.m - mediator.m_chi))
    # The asymptotic masses: μ_g² = g²T², μ_γ² = 4e²T²/3, and μ_f² = (g² C_F + e² Q²) T²/4.
    gluon, photon = (
        np.sqrt(4 * math.pi * alpha_s) * temperature,
        math.sqrt(4 / 3) * POSITRON_CHARGE * temperature,
    )
    fermion = np.sqrt(gluon**2 / 3 + (f.charge * POSITRON_CHARGE * temperature) ** 2 / 4)
    blurred = blurred_threshold(mediator, fermion**2, regulator) / (1 + 1.5 / X_NODES)
    rates = {f"X → χ {f.name}, at its threshold": np.array([deconfined * blurred] * 2)}
    for emission in emissions(mediator, alpha_s=1.0):
        boson, other = emission.boson, emission.fermion.name
        coupling, thermal = (alpha_s, gluon) if boson == "g" else (1.0, photon)
        for boson_enters, name in ((True, f"X {boson} → χ {other}"), (False, f"X {other}~ → χ {boson}")):
            rates[name] = (
                deconfined
                * coupling
                * _rate(emission, boson_enters, thermal[:COLDEST_NODE], fermion[:COLDEST_NODE], regulator)
            )
    return rates


def pauli_blocking(mediator: Mediator, temperature: Array) -> Array:
    """1 − n_F of the fermion from a decay at rest."""
    m, f = mediator.m, mediator.fermion
    return _occupation(
        np.array((m * m - mediator.m_chi**2 + f.mass**2) / (2 * m)), temperature, is_fermion=True
    )
