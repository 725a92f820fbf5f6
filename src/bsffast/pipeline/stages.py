"""The three physics stages, each on one batch of masses: rates, thermal averages, the network."""

import zipfile
from pathlib import Path
from typing import Any

import numpy as np

from ..arrays import Array
from ..compute.model_family import Family
from ..kernels.dipoles import bound_bound
from ..physics.capture import thermal_capture
from ..physics.effective import rows_needed, solve_networks
from ..physics.levels import Levels
from ..physics.truncation import collapse_x
from ..theory.conventions import CONVENTIONS
from .job import Job

# Stored dipoles grow as n_max³; above this the network stage streams them instead.
_MOST_STORED_LEVELS = 300


class _Archive(zipfile.ZipFile):
    """An .npz file written array by array, so that only one mass is in memory at a time."""

    def __init__(self, path: Path) -> None:
        super().__init__(path, "w")

    def add(self, name: str, array: Array) -> None:
        with self.open(f"{name}.npy", "w", force_zip64=True) as member:
            np.save(member, array)


def _stored_levels(family: Family, scheme: str, mass: float, rates: Any, index: int) -> Levels:
    return Levels(family.force(scheme), mass, rates[f"kappa{index}"])


def rates(job: Job, scheme: str, batch: str) -> None:
    """What needs no temperature: the levels, which fix the decay rates, and the transition dipoles."""
    family = Family(**job.settings["family"])
    with _Archive(job.outputs[0]) as archive:
        for index, mass in enumerate(family.batches[int(batch)]):
            levels = family.levels(scheme, mass)
            archive.add(f"kappa{index}", levels.kappa)
            if 1 < rows_needed(family.models, levels) <= _MOST_STORED_LEVELS:
                archive.add(f"dipoles{index}", np.concatenate([b.ravel() for b in bound_bound(levels.kappa)]))


def thermal_averages(job: Job, scheme: str, batch: str) -> None:
    """Capture into every state, averaged at every x of the grid."""
    family = Family(**job.settings["family"])
    highest_velocity = CONVENTIONS[family.conventions].highest_velocity
    with np.load(job.inputs[0]) as stored, _Archive(job.outputs[0]) as archive:
        for index, mass in enumerate(family.batches[int(batch)]):
            levels = _stored_levels(family, scheme, mass, stored, index)
            rows = rows_needed(family.models, levels)
            archive.add(
                f"capture{index}", thermal_capture(levels, np.array(family.x), rows, highest_velocity)
            )


def network(job: Job, scheme: str, batch: str) -> None:
    """⟨σv⟩_eff,BSF in GeV⁻² as [mass, model, x], and the x at which each mass's truncated sum collapses."""
    family = Family(**job.settings["family"])
    x, conventions = np.array(family.x), CONVENTIONS[family.conventions]
    sigma_v, collapse = [], []
    with np.load(job.inputs[0]) as stored, np.load(job.inputs[1]) as averages:
        for index, mass in enumerate(family.batches[int(batch)]):
            levels, dipoles = _stored_levels(family, scheme, mass, stored, index), None
            if f"dipoles{index}" in stored:
                sizes = np.arange(1, levels.count)
                pieces = np.split(stored[f"dipoles{index}"], np.cumsum(sizes * (sizes + 1))[:-1])
                dipoles = [piece.reshape(k, k + 1) for k, piece in zip(sizes, pieces, strict=True)]
            scaled = solve_networks(
                family.models, levels, x, averages[f"capture{index}"], conventions, dipoles
            )
            sigma_v.append(scaled / mass**2)
            collapse.append(collapse_x(levels, family.n_max))
    np.savez(job.outputs[0], sigma_v=sigma_v, collapse_x=collapse)
