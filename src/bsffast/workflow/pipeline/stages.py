"""The three physics stages, each on one batch of masses: levels, thermal averages, the network.

Numerical wave functions are too large to hand on, so for them the last stage does all the work.
"""

from typing import TYPE_CHECKING, Any

import numpy as np

from ...basics.arrays import Mask
from ...physics.levels import Levels, find_levels
from .family import Family
from .job import Job

# Each stage imports its own kernels, so that none waits for those of the others.
if TYPE_CHECKING:
    from ...physics.spectrum import Spectrum


def _stored_levels(family: Family, scheme: str, mass: float, stored: Any, index: int) -> "Spectrum":
    from ...physics.coulomb import CoulombSpectrum

    arrays = (stored[f"{name}{index}"] for name in ("n", "channel", "kappa"))
    return CoulombSpectrum(family.force(scheme), mass, *arrays)


def _existing_states(family: Family, levels: Levels) -> Mask:
    """[level, ℓ]: the states whose averages are needed."""
    rows = levels.highest_n if any(model.has_transitions for model in family.models) else 1
    return np.arange(min(rows, levels.highest_n)) < levels.n[:, None]


def rates(job: Job, scheme: str, batch: str) -> None:
    """What needs no temperature: the levels, which fix the decay rates and the dipoles."""
    family = Family(**job.settings["family"])
    arrays: dict[str, Any] = {}
    for index, mass in enumerate(family.batches[int(batch)]):
        levels = find_levels(family.force(scheme), mass, family.n_max)
        arrays |= {f"n{index}": levels.n, f"channel{index}": levels.channel, f"kappa{index}": levels.kappa}
    np.savez(job.outputs[0], **arrays)


def thermal_averages(job: Job, scheme: str, batch: str) -> None:
    """Capture into every state, averaged at every x of the grid: one array [state, x] after another."""
    family = Family(**job.settings["family"])
    highest_velocity = family.shared.conventions.highest_velocity
    with np.load(job.inputs[0]) as stored, job.outputs[0].open("wb") as file:
        for index, mass in enumerate([] if family.shared.force.is_numerical else family.batches[int(batch)]):
            levels = _stored_levels(family, scheme, mass, stored, index)
            states = _existing_states(family, levels)
            np.save(file, levels.capture(np.array(family.x), states.shape[1], highest_velocity)[states])


def network(job: Job, scheme: str, batch: str) -> None:
    """⟨σv⟩_eff,BSF in GeV⁻² as [mass, model, x], and the limits of validity as [mass, model, limit]."""
    from ...compute.sums import sums_by_model
    from ...compute.table_limits import limits_at

    family = Family(**job.settings["family"])
    x, conventions = np.array(family.x), family.shared.conventions
    sigma_v, limits = [], []
    with np.load(job.inputs[0]) as stored, job.inputs[1].open("rb") as averages:
        for index, mass in enumerate(family.batches[int(batch)]):
            if family.shared.force.is_numerical:
                levels, scaled = family.levels(scheme, mass), family.compute(scheme, mass, x)[0] * mass**2
            else:
                levels = _stored_levels(family, scheme, mass, stored, index)
                states = _existing_states(family, levels)
                capture = np.zeros((*states.shape, x.size))
                capture[states] = np.load(averages)
                scaled = sums_by_model(family.models, levels, x, capture, conventions)
            sigma_v.append(scaled / mass**2)
            rows = zip(family.theories.values(), scaled, strict=True)
            both = len(family.schemes) > 1
            limits.append(
                [limits_at(theory.with_scheme(scheme), levels, x, row, both) for theory, row in rows]
            )
    np.savez(job.outputs[0], sigma_v=sigma_v, limits=limits)
