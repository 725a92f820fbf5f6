"""`bound_states`: what each state contributes to the effective cross section."""

from typing import Any

import numpy as np
import pandas as pd

from ..arguments import N_MAX_LIMIT, positive_number, whole_number
from ..kernels.dipoles import bound_bound
from ..models import Model
from ..physics.capture import thermal_capture
from ..physics.effective import photon_coupling, sector_ionisation, spin_sectors
from ..physics.network import all_efficiencies, radiation_factors, transition_totals
from ..theory.conventions import conventions_named
from .request import checked_levels, resolve_coupling, resolve_model


def bound_states(
    model: str | Model, x: float, m: float, alpha: Any = None, *, n_max: int = 100, conventions: str = "paper"
) -> pd.DataFrame:
    """One row for each bound state at one point; the arguments are those of `computeXS`.

    Columns:
        n, l, S: The principal, orbital and total spin quantum numbers.
        binding_energy: |E_n| in GeV.
        capture: The thermally averaged capture cross section in GeV⁻².
        gamma_ion, gamma_dec, gamma_trans: Ionisation, decay and all transitions out of the state, in GeV.
        R: The probability that the state ends in a decay.
        contribution: R × capture in GeV⁻². The column sums to `computeXS`.
    """
    request, chosen = resolve_model(model), conventions_named(conventions)
    x, m = positive_number("x", x), positive_number("m", m)
    n_max = whole_number("n_max", n_max, 1, N_MAX_LIMIT)
    if len(request.parts) > 1:
        raise ValueError(f"model {request.label} mixes two networks; ask for QED-FexclTop or QED-FinclTop")
    (particle,), at = request.parts, np.array([x])
    levels = checked_levels(request, resolve_coupling(request, alpha, x, m), at, m, n_max)
    capture = thermal_capture(levels, at, levels.count, chosen.highest_velocity)
    degeneracy = chosen.excitation_counts_degeneracy

    transitions = np.zeros_like(capture[0])
    if particle.has_transitions:
        radiation = radiation_factors(levels, at, photon_coupling(particle, levels))
        transitions = transition_totals(bound_bound(levels.kappa), radiation[0], degeneracy)

    level, ell = np.tril_indices(levels.count)
    frames = []
    for sector in spin_sectors(particle, levels, chosen):
        ionisation = sector_ionisation(sector, levels, at, capture)
        if particle.has_transitions:
            efficiency = all_efficiencies(
                bound_bound(levels.kappa), radiation, ionisation, sector.decay, degeneracy
            )
        else:
            efficiency = np.zeros_like(transitions)
            efficiency[0] = sector.decay / (sector.decay + ionisation[0, 0])
        columns = {
            "n": level + 1,
            "l": ell,
            "S": sector.total_spin,
            "binding_energy": m * levels.binding_energy[level],
            "capture": sector.share * capture[0, ell, level] / m / m,
            "gamma_ion": m * ionisation[0, ell, level],
            "gamma_dec": m * np.where(ell == 0, sector.decay[level], 0.0),
            "gamma_trans": m * transitions[ell, level],
            "R": _within_unity(efficiency[ell, level]),
        }
        frames.append(pd.DataFrame(columns))
    states = pd.concat(frames, ignore_index=True)
    states["contribution"] = states["R"] * states["capture"]
    states.attrs.update(model=request.label, x=x, m=m)
    return states


def _within_unity(efficiency: Any) -> Any:
    """Remove the rounding by which a probability can pass 1, and nothing larger."""
    return np.where((efficiency > 1) & (efficiency < 1 + 1e-10), 1.0, efficiency)
