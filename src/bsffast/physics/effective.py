"""From levels and thermal capture to ⟨σv⟩_eff,BSF, sharing all that models have in common."""

import math
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import numpy as np

from ..arrays import Array
from ..kernels.dipoles import bound_bound
from ..models import ALPHA_EM, Model
from ..theory.conventions import Conventions
from ..theory.couplings import Coupling
from .capture import ionisation_rate, thermal_capture
from .levels import Force, Levels
from .network import SStates, fold_network, radiation_factors

# Temperatures are taken in groups whose n_max × n_max arrays hold at most this many numbers each.
_GROUP_NUMBERS = 2**23
_CACHED_NUMBERS = 2**18  # a smaller group, which the network can keep in the processor's cache

Advance = Callable[[float], object]


class SpinSector(NamedTuple):
    """Bound states of one total spin, which no dipole connects to any other."""

    total_spin: int
    share: float  # of a scalar pair's capture cross section
    decay: Array  # Γ_dec/m of the s states
    ionisation_factor: float  # on every state but 1s


def force_of(model: Model, alpha: Coupling) -> Force:
    """The force that binds the model."""
    return Force(model.colours, model.binding_factor, alpha)


def spin_sectors(model: Model, levels: Levels, conventions: Conventions) -> list[SpinSector]:
    """The singlets, and the triplets if they decay."""
    share = 1 / (2 * model.spin + 1) ** 2
    decay = levels.decay_rate(model.spin) * (conventions.abelian_decay_factor if model.colours == 1 else 1)
    sectors = [SpinSector(0, share, decay, 1.0)]
    if ratio := model.triplet_decay_ratio:
        sectors.append(SpinSector(1, 3 * share, ratio * decay, conventions.excited_triplet_ionisation_factor))
    return sectors


def sector_ionisation(sector: SpinSector, levels: Levels, x: Array, capture: Array) -> Array:
    """Γ_ion/m as [x, ℓ, n − 1]."""
    rate = ionisation_rate(levels, x, capture)
    rate[:, :, 1:] *= sector.ionisation_factor
    return rate


def photon_coupling(model: Model, levels: Levels) -> float | Array:
    """Q²α of a transition: the force's own at the photon's energy under U(1), and Q²α_em under SU(N)."""
    if model.colours > 1:
        return model.charge_squared * ALPHA_EM
    omega = np.where(levels.gaps == 0, levels.binding_energy[0], np.abs(levels.gaps))
    return model.charge_squared * levels.force.alpha(levels.mass * omega)


def rows_needed(models: Iterable[Model], levels: Levels) -> int:
    """How many ℓ need a thermal average: without transitions only the s states count."""
    return levels.count if any(model.has_transitions for model in models) else 1


def solve_networks(
    models: Sequence[Model],
    levels: Levels,
    x: Array,
    capture: Array,
    conventions: Conventions,
    dipoles: Sequence[Array] | None = None,
    advance: Advance = lambda _: None,
) -> Array:
    """m² ⟨σv⟩_eff,BSF as [model, x], for models bound by the same force.

    `capture` is from `thermal_capture`, and may reach above `levels`. `dipoles` are the stored blocks of
    `bound_bound`; by default they are streamed.
    """
    result = np.zeros((len(models), x.size))
    if not levels.count:
        return result
    capture = capture[:, : levels.count, : levels.count]
    size = max(4, _CACHED_NUMBERS // levels.count**2)
    if dipoles is None and x.size > size and levels.count**3 <= _GROUP_NUMBERS and capture.shape[1] > 1:
        dipoles = list(bound_bound(levels.kappa))
    all_steps = max(1, sum(k**3 for k in range(levels.count)))

    for start in range(0, x.size, size):
        group = slice(start, start + size)
        folded: dict[tuple[float, float], SStates] = {}
        step_share = x[group].size / x.size / all_steps
        for row, model in enumerate(models):
            for sector in spin_sectors(model, levels, conventions):
                if not model.has_transitions:
                    s_wave = capture[group, :1]
                    loss = sector_ionisation(sector, levels, x[group], s_wave)[:, 0]
                    result[row, group] += sector.share * (s_wave[:, 0] / (1 + loss / sector.decay)).sum(
                        axis=1
                    )
                    continue
                key = (model.charge_squared, sector.ionisation_factor)
                if key not in folded:
                    folded[key] = fold_network(
                        bound_bound(levels.kappa) if dipoles is None else dipoles,
                        radiation_factors(levels, x[group], photon_coupling(model, levels)),
                        sector_ionisation(sector, levels, x[group], capture[group]),
                        capture[group],
                        conventions.excitation_counts_degeneracy,
                        lambda rows, share=step_share * (not folded): advance(share * len(rows) ** 3),  # type: ignore[misc]
                    )
                result[row, group] += sector.share * folded[key].cross_section(sector.decay)
    return result


def cross_sections(
    models: Sequence[Model],
    levels: Levels,
    x: Array,
    conventions: Conventions,
    truncations: Sequence[int] = (),
    advance: Advance = lambda _: None,
) -> Array:
    """m² ⟨σv⟩_eff,BSF as [truncation, model, x]: with all levels first, then with n ≤ each truncation."""
    result = np.zeros((1 + len(truncations), len(models), x.size))
    rows = rows_needed(models, levels)
    size = min(512, max(1, _GROUP_NUMBERS // max(1, rows * levels.count)))
    averaging = 0.2 if rows > 1 else 1.0  # its rough share of the time
    for start in range(0, x.size if levels.count else 0, size):
        group = slice(start, start + size)
        part = x[group].size / x.size

        def scaled(share: float) -> Advance:
            return lambda done: advance(share * done)

        capture = thermal_capture(
            levels, x[group], rows, conventions.highest_velocity, advance=scaled(part * averaging)
        )
        result[0, :, group] = solve_networks(
            models, levels, x[group], capture, conventions, advance=scaled(part * (1 - averaging))
        )
        for index, count in enumerate(truncations, start=1):
            result[index, :, group] = solve_networks(
                models, levels.lowest(count), x[group], capture, conventions
            )
    return result


def ionisation_equilibrium(model: Model, levels: Levels, x: Array, conventions: Conventions) -> Array:
    """The ceiling m² ⟨σv⟩ = (4πx)^{3/2} Σ g_B/g_X² e^{|E|/T} Γ_dec/m; infinite where it overflows."""
    decay = sum(sector.share * sector.decay for sector in spin_sectors(model, levels, conventions))
    with np.errstate(over="ignore"):
        bound = np.exp(np.outer(x, levels.binding_energy)) @ decay
        return (4 * math.pi * x) ** 1.5 / model.colours**2 * bound
