"""The sum over all n, against n_max = 1000, at a seeded sample of models and points.

The levels above 1000 still add up to 0.2%, so the reference has them too. They are not taken from the fit
under test: the sums up to 700 and 1000 are continued by the density of levels at the origin alone.
"""

import warnings

import numpy as np
import pandas as pd

from ...basics.arguments import N_MAX_LIMIT
from ...compute.all_levels import LevelTail
from ...compute.cross_section import compute
from ...compute.curves import Curves, checked_levels
from ...compute.sums import cross_sections
from ...theory.models import Model
from ...theory.request import theory_of
from ...theory.theory import Summation
from ...validity.categories import Caveat, LongJobWarning, ValidityWarning
from ..pipeline.job import Job, write_frame

_SEED = 20261222
TOLERANCES = (1e-2, 1e-3, 1e-4)
_LOWER_CUTOFF = 700
# Each model, its couplings, and how many points it gets: one with transitions takes from 15 s to 3 minutes.
SAMPLE: dict[str, tuple[str | Model, tuple[str | None, ...], int]] = {
    "dQED-S": ("dQED-S", (None,), 5),
    "QED-FexclTop": ("QED-FexclTop", (None,), 2),
    "dQED-FnoTr": ("dQED-FnoTr", (None,), 30),
    "dQCD-S": ("dQCD-S", (None,), 30),
    "QCD-F": ("QCD-F", ("cutoff", "plateau"), 60),
    "QCD-SU": ("QCD-SU", ("cutoff", "plateau"), 6),
    "QCD-FD": ("QCD-FD", ("plateau", "cutoff"), 4),
    "scalar-octet": ("scalar-octet", ("plateau", "cutoff"), 2),
    "wino": (
        Model(colours=2, representation=3, spin=0.5, self_conjugate=True, flavours=6.25, coupling=0.03),
        (None,),
        2,
    ),
    "gluino-noTr": (
        Model(colours=3, representation=8, spin=0.5, self_conjugate=True, transitions=False),
        ("cutoff", "plateau"),
        20,
    ),
}


def run(job: Job, name: str) -> None:
    """One model. Points are spread in ln x from 10 up to where level 60 is bound by T."""
    for category in (ValidityWarning, LongJobWarning):
        warnings.simplefilter("ignore", category)
    model, alphas, count = SAMPLE[name]
    random, rows = np.random.default_rng([_SEED, *name.encode()]), []
    for index in range(count):
        alpha, mass = alphas[index % len(alphas)], float(f"{10 ** random.uniform(3, 7):.3g}")
        theory = theory_of(model, alpha)
        levels = checked_levels(theory, mass, np.array([10.0]), N_MAX_LIMIT)
        tail = LevelTail(levels)
        coldest = 4 / tail.kappa[59] ** 2
        x = np.array([float(f"{10 * (coldest / 10) ** ((index + random.random()) / count):.3g}")])

        whole, lower = (
            cross_sections(theory.particle.parts, levels, x, theory.conventions, [_LOWER_CUTOFF])[:, 0, 0]
            / mass**2
        )
        above, above_lower = (
            tail.density_above[min(n, tail.kappa.size)] for n in (N_MAX_LIMIT, _LOWER_CUTOFF)
        )
        reference = whole + (whole - lower) * above / (above_lower - above) if above else whole
        row = {
            "model": name,
            "alpha": alpha or "frozen",
            "m": mass,
            "x": x[0],
            "above_1000": round(reference / whole - 1, 7),
        }
        for tolerance in TOLERANCES:
            value, _, bits = compute(
                Curves(theory_of(model, alpha, Summation.checked(None, tolerance)), x, mass, alpha)
            )
            missed = bits[0] & Caveat.TRUNCATED
            row[f"error_at_{tolerance:g}"] = np.nan if missed else round(value[0] / reference - 1, 7) + 0.0
        rows.append(row)
    write_frame(job.outputs[0], pd.DataFrame(rows), digits=3)
