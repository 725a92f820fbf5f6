"""Σ R ⟨σv⟩ for several models and many temperatures: what they share, and in what batches."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from ..basics.arrays import Array, Integers
from ..physics.annihilation import SpinSector, spin_sectors
from ..physics.high_ells import ells_that_matter
from ..physics.network import Connections, connections_of
from ..physics.spectrum import Spectrum
from ..theory.conventions import Conventions
from ..theory.particle import Particle
from ..theory.plasma import collision_gain
from ..theory.theory import Summation
from .progress import UNSEEN, Progress
from .solvers import batches, network_sums

_HELD_AVERAGES = 2**23  # at most this many thermal averages are held at a time
_MOST_TEMPERATURES = 512
_FEW_LEVELS = 20
_ESTIMATED_WAVES = 4  # each further ℓ decays more slowly by |E|/m
_AVERAGING_SHARE = 0.2  # of the time, roughly


def rows_needed(models: Iterable[Particle], levels: Spectrum) -> int:
    """How many ℓ need a thermal average: without transitions only the s states count."""
    if any(model.has_transitions for model in models):
        return min(levels.highest_n, levels.ell_max + 1)
    return _ESTIMATED_WAVES if levels.force.variation.higher_waves else 1


def _summed_ells(levels: Spectrum, x: Array, summation: Summation) -> Integers:
    """The highest ℓ that is summed at each x.

    A few levels, a tolerance, and the paper's own networks, which have faster solvers, take every ℓ.
    """
    force, highest = levels.force, np.full(x.size, min(summation.ell_max, levels.highest_n - 1))
    is_dear = force.static or (len(force.multiplet.bound) > 1 and not force.boson_mass)
    if not is_dear or force.multiplet.is_abelian or summation.tolerance or levels.highest_n <= _FEW_LEVELS:
        return highest
    singlets = levels.binding_energy[levels.channel == 0]
    return np.minimum(highest, ells_that_matter(force.multiplet, singlets, x))


def _capture_in_plasma(levels: Spectrum, x: Array, rows: int, highest_velocity: float) -> Array:
    """`Spectrum.capture`, with what a variation adds of screening or collisions."""
    force = levels.force
    if force.variation.screened:  # the pairs of each scattering channel gain e^{−Δ/T}
        attractions = np.array([channel.attraction for channel in force.multiplet.channels])
        raised, found = force.raised_by_screening(levels.mass, x), []
        for attraction in np.unique(attractions):
            own = levels.captured_from(np.flatnonzero(attractions == attraction).tolist())
            found.append(np.exp(-attraction * raised) * own.capture(x, rows, highest_velocity))
        return np.sum(found, axis=0)
    capture = levels.capture(x, rows, highest_velocity)
    if force.variation.collisions:  # the pairs that are captured have up to about |E| or T of their own
        binding = np.outer(levels.binding_energy, x)
        return (
            capture
            * collision_gain(force.variation.collisions, binding + np.minimum(binding, 1) / 2)[:, None]
        )
    return capture


def sums_by_model(
    models: Sequence[Particle],
    levels: Spectrum,
    x: Array,
    capture: Array,
    conventions: Conventions,
    progress: Progress = UNSEEN,
    highest: Integers | None = None,
) -> Array:
    """m² ⟨σv⟩_eff,BSF as [model, x], for models that one force binds, with ℓ up to the `highest` at each x.

    `capture` may reach above `levels`.
    """
    sharing: dict[Connections, list[tuple[int, SpinSector]]] = {}
    for row, model in enumerate(models):
        for sector in spin_sectors(model, levels, conventions):
            connections = connections_of(model, levels, sector, conventions.excitation_counts_degeneracy)
            sharing.setdefault(connections, []).append((row, sector))

    result, capture = np.zeros((len(models), x.size)), capture[: levels.count, : levels.highest_n]
    decays = {connections: [sector.decay for _, sector in users] for connections, users in sharing.items()}
    highest = np.full(x.size, levels.highest_n) if highest is None else highest
    for connections, solved in network_sums(levels, decays, x, capture, highest, progress).items():
        for (row, sector), sigma_v in zip(sharing[connections], solved, strict=True):
            result[row] += sector.share * sigma_v
    return result


def cross_sections(
    models: Sequence[Particle],
    levels: Spectrum,
    x: Array,
    conventions: Conventions,
    truncations: Sequence[int] = (),
    progress: Progress = UNSEEN,
    summation: Summation = Summation(),
) -> Array:
    """m² ⟨σv⟩_eff,BSF as [truncation, model, x]: with all levels first, then with n ≤ each truncation."""
    result = np.zeros((1 + len(truncations), len(models), x.size))
    if not levels.count:
        return result
    highest = _summed_ells(levels, x, summation)
    levels = replace(levels, ell_max=int(highest.max(initial=0)))
    rows = rows_needed(models, levels)
    spectra = [levels, *map(levels.lowest, truncations)]
    work = np.array([spectrum.count for spectrum in spectra], float) ** 4
    shares = (1 - _AVERAGING_SHARE) * work / work.sum()
    for batch in batches(x.size, min(_MOST_TEMPERATURES, max(1, _HELD_AVERAGES // (rows * levels.count)))):
        part = progress.part(x[batch].size / x.size)
        capture = _capture_in_plasma(levels, x[batch], rows, conventions.highest_velocity)
        part.advance(_AVERAGING_SHARE)
        for index, (spectrum, share) in enumerate(zip(spectra, shares, strict=True)):
            result[index, :, batch] = sums_by_model(
                models, spectrum, x[batch], capture, conventions, part.part(share), highest[batch]
            )
    return result
