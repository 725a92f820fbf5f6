"""The Boltzmann equations of a decaying mediator (with its antiparticle) and of its dark daughter χ.

    dY/d ln x   = −(c/H) [ ½ s ⟨σv⟩ (Y² − Y_eq²) + Γ (K₁/K₂) Y ]
    dY_χ/d ln x = +(c/H) Γ (K₁/K₂) Y

They are solved for ln Y and ln Y_χ, which span tens of decades.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.integrate import solve_ivp
from scipy.interpolate import CubicSpline
from scipy.special import kve

from ..arrays import Array
from . import cosmology

MEDIATOR_STATES = 6
FINAL_TEMPERATURE = 1.0  # GeV
_NODES_PER_EFOLD = 20
_LOG_EXHAUSTED = math.log(1e-12)  # of Y/Y_χ; what is left below it cannot matter


class Yields(NamedTuple):
    """Number densities over the entropy density, against x = m/T."""

    x: Array
    mediator: Array
    equilibrium: Array
    dark_matter: Array


def solve_yields(
    m: float,
    width: float,
    sigma_v: Callable[[Array], Array],
    *,
    first_x: float = 0.01,
    tolerance: float = 1e-4,
) -> Yields:
    """Evolve from equilibrium at `first_x` to T = 1 GeV; m and width in GeV, sigma_v(x) in GeV⁻².

    `tolerance` bounds the error estimate of each step in ln Y; the result is about ten times better.

    Raises:
        RuntimeError: If the solver does not reach the end.
    """
    span = math.log(first_x), math.log(m / FINAL_TEMPERATURE)
    log_x = np.linspace(*span, math.ceil(_NODES_PER_EFOLD * (span[1] - span[0])))
    x = np.exp(log_x)
    temperature = m / x
    duration = cosmology.cooling_factor(temperature) / cosmology.hubble_rate(temperature)
    entropy = cosmology.entropy_density(temperature)
    annihilation = duration * entropy * sigma_v(x) / 2
    decay = duration * width * kve(1, x) / kve(2, x)
    # Y_eq without its e^−x, which a spline could not follow.
    prefactor = MEDIATOR_STATES * m**2 * temperature * kve(2, x) / (2 * math.pi**2 * entropy)
    smooth = np.log(np.column_stack([np.maximum(annihilation, 1e-300), decay, prefactor]))
    if not np.isfinite(smooth).all():
        raise RuntimeError(f"the rates are not finite for m = {m:g} GeV and width = {width:g} GeV")
    coefficients = CubicSpline(log_x, smooth)

    def terms(t: float, state: Array) -> tuple[float, float, float, float]:
        """Annihilation, pair creation and decay per mediator, and production per χ."""
        log_annihilation, log_decay, log_prefactor = coefficients(t).tolist()
        log_y, log_chi = state.tolist()
        log_creation = log_annihilation + 2 * (log_prefactor - math.exp(t)) - log_y
        logs = (log_annihilation + log_y, log_creation, log_decay, log_decay + log_y - log_chi)
        lost, made, decayed, produced = (math.exp(min(value, 300.0)) for value in logs)
        return lost, made, decayed, produced

    def slope(t: float, state: Array) -> list[float]:
        lost, made, decayed, produced = terms(t, state)
        return [made - lost - decayed, produced]

    def jacobian(t: float, state: Array) -> list[list[float]]:
        lost, made, _, produced = terms(t, state)
        return [[-made - lost, 0.0], [produced, -produced]]

    def exhausted(_: float, state: Array) -> float:
        return state[0] - state[1] - _LOG_EXHAUSTED

    exhausted.terminal = True  # type: ignore[attr-defined]
    log_equilibrium = smooth[:, 2] - x
    # Before the start, Y_χ has grown as x³.
    start = [log_equilibrium[0], log_equilibrium[0] + math.log(decay[0] / 3)]
    # Radau, because LSODA fails at the start, where annihilation outruns the expansion by up to 1e17.
    solution = solve_ivp(
        slope, span, start, "Radau", log_x, events=exhausted, jac=jacobian, rtol=1e-12, atol=tolerance
    )
    if not (solution.success and np.isfinite(solution.y).all()):
        raise RuntimeError(
            f"the solver failed for m = {m:g} GeV and width = {width:g} GeV: {solution.message}"
        )

    reached = np.exp(solution.y)
    final_chi = math.exp(solution.y_events[0][0, 1]) if solution.status else reached[1, -1]
    rest = (0, x.size - reached.shape[1])
    return Yields(
        x,
        np.pad(reached[0], rest),
        np.exp(log_equilibrium),
        np.pad(reached[1], rest, constant_values=final_chi),
    )
