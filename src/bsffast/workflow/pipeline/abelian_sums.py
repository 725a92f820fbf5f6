"""Computes the sums that lookup/abelian_sums.py reads."""

import numpy as np

from ...basics.arrays import Array
from ...compute.progress import UNSEEN
from ...compute.solvers import batches, network_sums
from ...lookup.abelian_sums import CONVENTION, DEPLETING, N_MAX, SCALED_X, WIDTHS
from ...physics.annihilation import spin_sectors
from ...physics.network import connections_of
from ...physics.spectra import find_spectrum
from ...theory.constants import REFERENCE_ALPHA
from ...theory.request import theory_of
from ...theory.unitarity import UNITARITY
from .job import Job

_HELD_EFFICIENCIES = 2**23


def logarithms(n_max: int, depleting: float, widths: Array, scaled_x: Array) -> Array:
    """ln F as [width, x], at α_b³ = `depleting`."""
    alpha = depleting ** (1 / 3) or REFERENCE_ALPHA
    theory = theory_of("dQED-S").at_alpha(alpha).including(UNITARITY.name if depleting else None)
    levels = find_spectrum(theory.force, 1.0, n_max)
    (sector,) = spin_sectors(theory.particle, levels, CONVENTION)
    connections = connections_of(theory.particle, levels, sector, CONVENTION.excitation_counts_degeneracy)
    decays = {connections: [sector.decay / sector.decay[0] * width * alpha**5 for width in widths]}

    sums = np.empty((widths.size, scaled_x.size))
    for batch in batches(scaled_x.size, max(_HELD_EFFICIENCIES // (widths.size * n_max**2), 1)):
        x = scaled_x[batch] / alpha**2
        capture, every_ell = levels.capture(x, n_max), np.full(x.size, n_max)
        sums[:, batch] = network_sums(levels, decays, x, capture, every_ell, UNSEEN)[connections]
    return np.log(sums / alpha**2)


def _save(job: Job, values: Array) -> None:
    with job.outputs[0].open("wb") as file:
        np.save(file, values.astype(np.float32))


def run(job: Job, coupling: str) -> None:
    """Every n_max, at the coupling with this index."""
    _save(job, np.array([logarithms(n_max, DEPLETING[int(coupling)], WIDTHS, SCALED_X) for n_max in N_MAX]))


def gather(job: Job) -> None:
    """The shipped file."""
    _save(job, np.stack([np.load(path) for path in job.inputs], axis=1))
