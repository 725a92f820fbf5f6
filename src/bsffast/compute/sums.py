"""Σ R ⟨σv⟩ for several models and many temperatures: what they share, which solver, and in what batches."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from ..arrays import Array
from ..physics.annihilation import SpinSector, spin_sectors
from ..physics.effective import without_transitions
from ..physics.network import Network, Wiring, wiring_of
from ..physics.spectrum import Spectrum
from ..theory.conventions import Conventions
from ..theory.particle import Particle
from .cost import SWEPT_LEVELS
from .progress import UNSEEN, Progress

_HELD_AVERAGES = 2**23  # at most this many thermal averages are held at a time
_CACHED_NUMBERS = 2**18  # the temperatures of one elimination should fit the processor's cache
_MOST_TEMPERATURES = 512
_ESTIMATED_WAVES = 4  # each further ℓ decays more slowly by |E|/m
_AVERAGING_SHARE = 0.2  # of the time, roughly


def _batches(count: int, size: int) -> Iterator[slice]:
    return (slice(start, start + size) for start in range(0, count, size))


def rows_needed(models: Iterable[Particle], levels: Spectrum) -> int:
    """How many ℓ need a thermal average: without transitions only the s states count."""
    if any(model.has_transitions for model in models):
        return levels.highest_n
    return _ESTIMATED_WAVES if levels.force.variation.higher_waves else 1


def solve_network(
    network: Network, x: Array, capture: Array, decays: Sequence[Array], progress: Progress = UNSEEN
) -> Array:
    """Σ R ⟨σv⟩ as [decay, x]: by sweeps where they converge fast, and by elimination elsewhere."""
    if not network.highest_ell:
        progress.advance()
        return without_transitions(network, x, capture, decays)

    # These load their kernels, for which nobody who only reads tables should wait.
    from ..kernels.lanes import WIDTH
    from ..physics import sweeps
    from ..physics.elimination import eliminate
    from ..physics.reach import highest_ells

    result = np.full((len(decays), x.size), np.nan)
    # Transitions by the force itself are as fast as ionisation, and would need hundreds of sweeps.
    channel = network.even.channel[0]
    by_photons_alone = network.is_one_ladder and not network.spectrum.force.multiplet.dipole[channel][channel]
    is_long_ladder = by_photons_alone and network.even.count >= sweeps.FEWEST_LEVELS
    is_swept = is_long_ladder and x.size >= sweeps.FEWEST_TEMPERATURES and network.even.count <= SWEPT_LEVELS
    highest = np.full(x.size, network.highest_ell)
    if is_swept:
        ladder = sweeps.Ladder(network)
        # From the cold end, so that the temperatures which need many sweeps share them.
        for end in range(x.size, 0, -WIDTH):
            batch = slice(max(end - WIDTH, 0), end)
            result[:, batch], highest[batch] = ladder.solve(x[batch], capture[:, :, batch], decays)
            progress.advance(np.isfinite(result[:, batch]).all(axis=0).sum() / x.size)
        del ladder

    left = np.flatnonzero(np.isnan(result).any(axis=0))
    all_steps = (
        sum(network.members(ell).size ** 3 for ell in range(1, network.highest_ell + 1)) if left.size else 1
    )
    for batch in _batches(left.size, max(4, _CACHED_NUMBERS // network.spectrum.count**2)):
        at = left[batch]
        step = progress.part(at.size / x.size / max(all_steps, 1))
        problem = network, x[at], capture[:, :, at], decays
        result[:, at] = eliminate(
            *problem,
            lambda chances, step=step: step.advance(len(chances) ** 3),  # type: ignore[misc]
            highest_ells(*problem) if is_long_ladder and not is_swept else highest[at],
        )
    return result


def solve_networks(
    models: Sequence[Particle],
    levels: Spectrum,
    x: Array,
    capture: Array,
    conventions: Conventions,
    progress: Progress = UNSEEN,
) -> Array:
    """m² ⟨σv⟩_eff,BSF as [model, x], for models that one force binds. `capture` may reach above `levels`."""
    sharing: dict[Wiring, list[tuple[int, SpinSector]]] = {}
    for row, model in enumerate(models):
        for sector in spin_sectors(model, levels, conventions):
            wiring = wiring_of(model, levels, sector, conventions.excitation_counts_degeneracy)
            sharing.setdefault(wiring, []).append((row, sector))

    result, capture = np.zeros((len(models), x.size)), capture[: levels.count, : levels.highest_n]
    for wiring, users in sharing.items():
        decays = [sector.decay for _, sector in users]
        solved = solve_network(Network(levels, wiring), x, capture, decays, progress.part(1 / len(sharing)))
        for (row, sector), sigma_v in zip(users, solved, strict=True):
            result[row] += sector.share * sigma_v
    return result


def cross_sections(
    models: Sequence[Particle],
    levels: Spectrum,
    x: Array,
    conventions: Conventions,
    truncations: Sequence[int] = (),
    progress: Progress = UNSEEN,
) -> Array:
    """m² ⟨σv⟩_eff,BSF as [truncation, model, x]: with all levels first, then with n ≤ each truncation."""
    result = np.zeros((1 + len(truncations), len(models), x.size))
    if not levels.count:
        return result
    rows = rows_needed(models, levels)
    spectra = [levels, *map(levels.lowest, truncations)]
    work = np.array([spectrum.count for spectrum in spectra], float) ** 4
    shares = (1 - _AVERAGING_SHARE) * work / work.sum()
    for batch in _batches(x.size, min(_MOST_TEMPERATURES, max(1, _HELD_AVERAGES // (rows * levels.count)))):
        part = progress.part(x[batch].size / x.size)
        capture = levels.capture(x[batch], rows, conventions.highest_velocity)
        part.advance(_AVERAGING_SHARE)
        for index, (spectrum, share) in enumerate(zip(spectra, shares, strict=True)):
            result[index, :, batch] = solve_networks(
                models, spectrum, x[batch], capture, conventions, part.part(share)
            )
    return result
