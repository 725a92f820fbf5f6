"""`bound_states`: what each state contributes to the effective cross section."""

from __future__ import annotations  # so that `help` shows the types by their names

from dataclasses import replace

import numpy as np
import pandas as pd

from ..basics.arguments import DEFAULT_N_MAX, DEFAULT_TIME_LIMIT, is_numeric, positive_number
from ..basics.arrays import Array
from ..basics.signatures import OneCoupling, underflowing_quietly
from ..lookup import settings
from ..physics.annihilation import SpinSector, spin_sectors
from ..physics.depletion import ThermalDepletion
from ..physics.elimination import all_efficiencies
from ..physics.network import Network, connections_of
from ..physics.spectrum import Spectrum
from ..theory.inclusions import Include
from ..theory.models import Model
from ..theory.particle import Particle
from ..theory.request import theory_of
from ..theory.theory import Summation
from ..validity.collector import Collector
from ..validity.findings import place_of
from .all_levels import CurveSum
from .cost import announce, seconds_for
from .curves import checked_levels
from .judgement import add_likely_mistakes, judge
from .omitted import add_omitted_capture
from .progress import progress_bar

_COLUMNS = (
    "n",
    "l",
    "S",
    "binding_energy",
    "capture",
    "gamma_ion",
    "gamma_dec",
    "gamma_trans",
    "R",
    "contribution",
    "channel",
)


@underflowing_quietly
def bound_states(
    model: str | Model,
    x: float,
    m: float,
    alpha: OneCoupling = None,
    *,
    boson_mass: float | None = None,
    include: Include = None,
    n_max: int = DEFAULT_N_MAX,
    conventions: str = "paper",
    progress: bool = True,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
) -> pd.DataFrame:
    """One row for each bound state at one point; the arguments and warnings are those of `computeXS`.

    Only total spins that can decay are listed, and for a self-conjugate particle only the states that its
    statistics allow. `attrs["caveats"]` has the point's `Caveat` bits. A massive boson may bind
    nothing, which gives no rows.

    Columns:
        n, l, S: The principal, orbital and total spin quantum numbers.
        binding_energy: |E| in GeV.
        capture: The thermally averaged capture cross section in GeV⁻², less what unitarity takes.
        gamma_ion, gamma_dec, gamma_trans: Ionisation, decay and all transitions out of the state, in GeV.
        R: The probability that the state ends in a decay.
        contribution: R × capture in GeV⁻². The column sums to `computeXS`.
        channel: The pair's representation, such as "1" or "8A".
    """
    alpha = positive_number("alpha", alpha) if is_numeric(alpha) else alpha
    theory = theory_of(model, alpha, Summation.checked(n_max, None, time_limit), conventions)
    theory = theory.with_boson_mass(boson_mass).including(include)
    theory.check_unmixed()
    particle, x, m = theory.particle, positive_number("x", x), positive_number("m", m)
    at, point = np.array([x]), place_of(theory.name, x, m)
    levels = checked_levels(theory, m, at)
    announce(
        1.5 * seconds_for(particle, levels.highest_n or 1, 1, may_sweep=False),
        theory.summation.time_limit,
        "bound_states",
    )

    if not levels.count:
        return pd.DataFrame(columns=_COLUMNS)
    with progress_bar(progress):
        capture = levels.capture(at, levels.highest_n, theory.conventions.highest_velocity)
        degeneracy = theory.conventions.excitation_counts_degeneracy
        sectors = spin_sectors(particle, levels, theory.conventions)
        states = pd.concat(
            [_sector_states(particle, levels, s, x, capture, degeneracy) for s in sectors], ignore_index=True
        )
    total = np.array([states["contribution"].sum()]) * m * m
    if not np.isfinite(total[0]):
        raise ValueError(f"{point}: the result is beyond the range of a float")

    margins, collector = (
        judge(theory, levels, at, CurveSum(total, np.zeros(1), np.array([n_max]))),
        Collector.for_call(theory.name, ()),
    )
    states.attrs.update(model=theory.name, x=x, m=m, caveats=int(margins.bits(1)[0]))
    collector.add_margins(margins, lambda _: point, settings.muted())
    add_likely_mistakes(collector, theory, m)
    add_omitted_capture(collector, theory, m, at)
    collector.warn()
    return states


def _left_by_unitarity(levels: Spectrum, x: float, capture: Array, efficiency: Array) -> Array:
    """The share left of each state's capture, as [level, ℓ, 1]. Together they leave what the sum has."""
    lasting = efficiency * capture
    waves = ThermalDepletion(levels, np.array([x]), efficiency, lasting.sum(axis=(0, 1)))
    left = waves.left_by_state()
    return left * waves.left * lasting.sum() / max((left * lasting).sum(), 1e-300)


def _sector_states(
    model: Particle, levels: Spectrum, sector: SpinSector, x: float, capture: Array, degeneracy: bool
) -> pd.DataFrame:
    connections, m = connections_of(model, levels, sector, degeneracy), levels.mass
    (efficiency,) = all_efficiencies(Network(levels, connections), np.array([x]), capture, [sector.decay])
    left = _left_by_unitarity(levels, x, capture, efficiency) if levels.force.unitarised else 1.0
    efficiency = efficiency[:, :, 0]
    # Rounding can take a probability just past 1; nothing larger is touched.
    efficiency[(efficiency > 1) & (efficiency < 1 + 1e-10)] = 1.0
    every = frozenset(model.multiplet.bound)
    whole = Network(
        levels, replace(connections, channels=(every, every if model.has_transitions else frozenset()))
    )

    level, ell = np.nonzero(np.arange(levels.highest_n) < levels.ell_counts[:, None])
    if model.self_conjugate:
        parity = np.array(model.multiplet.exchange_parity)[levels.channel[level]]
        allowed = (parity + ell + sector.total_spin) % 2 == 0
        level, ell = level[allowed], ell[allowed]
    ionisation = whole.ionisation(np.array([x]), capture[level, ell], level, ell)[:, 0] / whole.weights(
        ell, level
    )
    with np.errstate(over="ignore"):
        captured = sector.share * (left * capture)[level, ell, 0] / m / m
    return pd.DataFrame(
        {
            "n": levels.n[level],
            "l": ell,
            "S": sector.total_spin,
            "binding_energy": m * levels.binding_of(level, ell),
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
