"""The two places where the authors' QCD tables part from ours, laid out for a figure."""

import warnings

import numpy as np
import pandas as pd

from ...compute.uncertainty import uncertainty
from ...lookup.tablefile import read_table
from ...validity.categories import ValidityWarning
from ..pipeline.analysis import log_spaced
from ..pipeline.family import Family
from ..pipeline.job import Job, write_frame

_DRIFT_MASSES = (1e5, 1e7)
_DIP_MASSES = (4e2, 1e4)


def run(job: Job) -> None:
    """From their QCD-SU under plateau, and then their cutoff tables: the drift in x, and the dip in m."""
    warnings.simplefilter("ignore", ValidityWarning)  # the dip lies where QCD is not perturbative
    family, (plateau, *cutoffs) = Family(**job.settings["family"]), job.inputs
    theirs, frames = read_table(plateau), []
    for row in np.unique([np.abs(np.log(theirs.masses / mass)).argmin() for mass in _DRIFT_MASSES]):
        mass = theirs.masses[row]
        band = uncertainty(
            "QCD-SU", theirs.x, mass, family.force("plateau").coupling, n_max=max(family.n_max, 20)
        )
        # The authors' tables have the paper's potential and rates, so only the choices within those count.
        choices = band.loc[:, "central":"frozen_dipoles"].drop(columns=["low", "high"])
        band = band.assign(low=choices.min(axis=1), high=choices.max(axis=1))
        ratios = (
            band[["low", "high", "frozen_dipoles"]]
            .assign(theirs=theirs.sigma_v[row])
            .div(band["central"], axis=0)
        )
        frames.append(pd.concat([band[["m", "x"]], ratios], axis=1))
    write_frame(job.outputs[0], pd.concat(frames), digits=4)

    grids = {
        name: read_table(path)
        for path in cutoffs
        for name in family.theories
        if path.stem.lower() == f"{name}_cutoff".lower()
    }
    first = next(iter(grids.values()))
    x, nodes = first.x[-1:], first.masses[(first.masses >= _DIP_MASSES[0]) & (first.masses <= _DIP_MASSES[1])]
    masses = np.unique(np.concatenate([log_spaced(*_DIP_MASSES, 150), nodes]).round(6))
    ours = np.array([family.compute("cutoff", mass, x)[0, :, 0] * mass**2 for mass in masses])
    frames = []
    for name, grid in grids.items():
        scaled = pd.Series(grid.sigma_v[:, -1] * grid.masses**2, grid.masses.round(6)).reindex(masses)
        column = ours[:, list(family.theories).index(name)]
        frames.append(
            pd.DataFrame({"model": name, "x": x[0], "m": masses, "ours": column, "theirs": scaled.to_numpy()})
        )
    write_frame(job.outputs[1], pd.concat(frames), digits=4)
