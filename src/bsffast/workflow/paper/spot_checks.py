"""The single numbers that the claims report needs and no other check supplies."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from ...compute.cross_section import compute, computeXS
from ...compute.curves import Curves
from ...compute.states import bound_states
from ...compute.sums import cross_sections
from ...lookup.tables import Tables
from ...physics.unitarity import thermal_s_wave_bound
from ...theory.variations import variations
from ...validity.rules import SCHEMES_PART_AT
from ..pipeline.analysis import (
    EXAMPLE_MASS,
    PAPER_MASSES,
    PAPER_X,
    above_ir_scale,
    computed_tables,
    log_spaced,
)
from ..pipeline.family import Family
from ..pipeline.job import Job, write_json

_BEYOND_TABLE = 1e7


def _states(family: Family) -> dict[str, float]:
    """Which states carry the cross sections of Figure 1 at the coldest x of the paper."""
    x, alpha_s = PAPER_X[1], family.force("cutoff").coupling
    numbers = {}
    for name in ("QCD-S", "QCD-SU"):
        states = bound_states(
            name, x, EXAMPLE_MASS, alpha_s, n_max=family.n_max, conventions=family.shared.conventions.name
        )
        median = states["contribution"].cumsum().searchsorted(states["contribution"].sum() / 2)
        numbers[f"median_binding_over_T_{name}"] = states["binding_energy"][median] * x / EXAMPLE_MASS
    return numbers | {
        "states": len(states),
        "smallest_R": states["R"].min(),
        "largest_R": states["R"].max(),
        "m_over_ground_binding": EXAMPLE_MASS / states["binding_energy"][0],
    }


def _velocity_range(family: Family) -> dict[str, float]:
    """What the paper's upper limit of integration leaves out, at the ends of its range in x."""
    levels, x = family.levels("cutoff", EXAMPLE_MASS), np.array(PAPER_X)

    def up_to(velocity: float) -> Any:
        conventions = replace(family.shared.conventions, highest_velocity=velocity)
        return cross_sections(family.models, levels, x, conventions)[0]

    return {"share_above_v_max": np.abs(1 - up_to(10**0.3) / up_to(math.inf)).max()}


def _across_the_tables(tables: Tables) -> dict[str, float]:
    """Unitarity and perturbativity over the paper's whole range of m and x."""
    m, x = np.meshgrid(log_spaced(PAPER_MASSES[0], PAPER_MASSES[-1], 10), log_spaced(*PAPER_X, 10))
    cutoff, plateau = (tables.fastXS("QCD-SU", x, m, scheme) for scheme in ("cutoff", "plateau"))
    share_of_bound = np.maximum(cutoff, plateau) * m**2 / thermal_s_wave_bound(x)
    apart = np.abs(cutoff / plateau - 1) > SCHEMES_PART_AT
    return {
        "share_of_bound_perturbative": share_of_bound[above_ir_scale(m, x)].max(),
        "share_of_bound_anywhere": share_of_bound.max(),
        "share_of_grid_with_schemes_apart": apart.mean(),
        "heaviest_mass_with_schemes_apart": m[apart].max(initial=0.0),
    }


def _power_law(family: Family, tables: Tables, reference_n_max: int) -> dict[str, float]:
    """The extrapolation a decade beyond the table, against a sum with more levels."""
    deviations = {}
    for name in ("dQCD-S", "dQED-S"):
        direct = computeXS(
            name, _BEYOND_TABLE, 1.0, n_max=reference_n_max, conventions=family.shared.conventions.name
        )
        deviations[f"power_law_{name}"] = tables.fastXS(name, _BEYOND_TABLE, 1.0) / direct - 1
    return deviations


def _neglected_decays(family: Family) -> dict[str, float]:
    """What spin triplets and states with ℓ > 0 add, at the mass of Figure 1 over the paper's range of x."""
    x, theories = log_spaced(*PAPER_X, 1), family.theories
    scalar = theories["QCD-S"]
    fermions = {
        name: replace(scalar, particle=replace(theories[own].particle, spin=0.5))
        for name, own in (("QCD-FU", "QCD-SU"), ("QCD-F", "QCD-S"))
    }
    varied = {f"triplets_{name}": (theory, "triplet_decays") for name, theory in fermions.items()}
    numbers: dict[str, float] = {}
    for key, (theory, variation) in (varied | {"higher_waves_QCD-S": (scalar, "higher_waves")}).items():
        plain, added = (
            compute(Curves(each, x, EXAMPLE_MASS, None)).value
            for each in (theory, variations(theory)[variation])
        )
        numbers |= {f"{key}_at_{at:g}": gain for at, gain in zip(x, added / plain - 1, strict=True)}
    return numbers


def run(job: Job) -> None:
    """Write them as one flat JSON object."""
    family, tables = Family(**job.settings["family"]), computed_tables(job)
    alpha_s = family.force("cutoff").coupling
    numbers = (
        {"alpha_s_1GeV": alpha_s(1.0), "alpha_s_1e7GeV": alpha_s(1e7)}
        | _states(family)
        | _velocity_range(family)
        | _neglected_decays(family)
        | _across_the_tables(tables)
        | _power_law(family, tables, job.settings["reference_n_max"])
    )
    write_json(job.outputs[0], {name: float(f"{value:.4g}") for name, value in numbers.items()})
