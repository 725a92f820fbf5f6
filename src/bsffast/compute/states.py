"""`bound_states`: what each state contributes to the effective cross section."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from ..arguments import DEFAULT_N_MAX, N_MAX_LIMIT, positive_number, whole_number
from ..arrays import Array
from ..diagnostics import describe_point
from ..lookup import settings
from ..models import Model
from ..physics.annihilation import SpinSector, spin_sectors
from ..physics.elimination import all_efficiencies
from ..physics.network import Network, wiring_of
from ..physics.spectrum import Spectrum
from ..validity import Worst
from .cost import DEFAULT_TIME_LIMIT, announce, checked_time_limit, seconds_for
from .cross_section import voice_ignored_coupling
from .judgement import judge
from .request import Points, checked_levels, describer, resolve_force, resolve_model


def bound_states(
    model: str | Model,
    x: float,
    m: float,
    alpha: Any = None,
    *,
    n_max: int = DEFAULT_N_MAX,
    conventions: str = "paper",
    time_limit: float | None = DEFAULT_TIME_LIMIT,
) -> pd.DataFrame:
    """One row for each bound state at one point; the arguments and warnings are those of `computeXS`.

    Only total spins that can decay are listed, and for a self-conjugate particle only the states that its
    statistics allow. `attrs["caveats"]` has the point's `Caveat` bits.

    Columns:
        n, l, S: The principal, orbital and total spin quantum numbers.
        binding_energy: |E_n| in GeV.
        capture: The thermally averaged capture cross section in GeV⁻².
        gamma_ion, gamma_dec, gamma_trans: Ionisation, decay and all transitions out of the state, in GeV.
        R: The probability that the state ends in a decay.
        contribution: R × capture in GeV⁻². The column sums to `computeXS`.
        channel: The pair's representation, such as "1" or "8A".
    """
    request = resolve_model(model, conventions)
    particle, x, m = request.single_part(), positive_number("x", x), positive_number("m", m)
    n_max, at = whole_number("n_max", n_max, 1, N_MAX_LIMIT), np.array([x])
    levels = checked_levels(request, resolve_force(request, alpha), at, m, n_max)
    as_if_unswept = (
        Model(colours=1) if particle.has_transitions and len(particle.multiplet.bound) == 1 else particle
    )
    announce(
        1.5 * seconds_for(as_if_unswept, levels.highest_n, 1), checked_time_limit(time_limit), "bound_states"
    )

    capture = levels.capture(at, levels.highest_n, request.conventions.highest_velocity)
    degeneracy = request.conventions.excitation_counts_degeneracy
    sectors = spin_sectors(particle, levels, request.conventions)
    states = pd.concat(
        [_sector_states(particle, levels, s, x, capture, degeneracy) for s in sectors], ignore_index=True
    )
    total = np.array([states["contribution"].sum()]) * m * m
    if not np.isfinite(total[0]):
        raise ValueError(
            f"{describe_point(request.label, x, m, None)}: the result is beyond the range of a float"
        )

    margins, worst = judge(request, levels, at, n_max, total), Worst()
    states.attrs.update(model=request.label, x=x, m=m, caveats=int(margins.bits(1)[0]))
    worst.add(margins, describer(request, at, m))
    worst.voice_all(settings.muted())
    if request.ignores(alpha):
        voice_ignored_coupling(request, Points(request, x, m, alpha))
    return states


def _sector_states(
    model: Model, levels: Spectrum, sector: SpinSector, x: float, capture: Array, degeneracy: bool
) -> pd.DataFrame:
    wiring, m = wiring_of(model, levels, sector, degeneracy), levels.mass
    efficiency = all_efficiencies(Network(levels, wiring), x, capture, sector.decay)
    # Rounding can take a probability just past 1; nothing larger is touched.
    efficiency[(efficiency > 1) & (efficiency < 1 + 1e-10)] = 1.0
    every = frozenset(model.multiplet.bound)
    whole = Network(
        levels, replace(wiring, channels=(every, every if model.has_transitions else frozenset()))
    )

    level, ell = np.nonzero(np.arange(levels.highest_n) < levels.n[:, None])
    if model.self_conjugate:
        parity = np.array(model.multiplet.exchange_parity)[levels.channel[level]]
        allowed = (parity + ell + sector.total_spin) % 2 == 0
        level, ell = level[allowed], ell[allowed]
    ionisation = whole.ionisation(np.array([x]), capture[level, ell], level, ell)[:, 0] / whole.weights(
        ell, level
    )
    with np.errstate(over="ignore"):
        captured = sector.share * capture[level, ell, 0] / m / m
    return pd.DataFrame(
        {
            "n": levels.n[level],
            "l": ell,
            "S": sector.total_spin,
            "binding_energy": m * levels.binding_energy[level],
            "capture": captured,
            "gamma_ion": m * np.where(ionisation > 1e-280, ionisation, 0.0),
            "gamma_dec": m * np.where(ell == 0, sector.decay[level], 0.0),
            "gamma_trans": m * whole.transition_totals(x)[level, ell],
            "R": efficiency[level, ell],
            "contribution": efficiency[level, ell] * captured,
            "channel": np.array([channel.name for channel in model.multiplet.channels])[
                levels.channel[level]
            ],
        }
    )
