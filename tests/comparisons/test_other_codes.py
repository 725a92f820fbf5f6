"""Comparisons with numbers from other implementations."""

import math

import numpy as np
import pandas as pd
import pytest
from oracles import ALPHA, BOLTZMANN, ELECTRON_MASS, HBAR_C, LIGHT_SPEED
from papers_physics import relic
from support import (
    assert_close,
    capture_into,
    frozen_levels,
    heard,
    ignoring_validity,
    our_reference,
    reference_data,
)

from bsffast import Model, computeXS, load_tables
from bsffast.lookup.tablefile import read_table
from bsffast.physics.numerical_sommerfeld import sommerfeld_factors_at
from bsffast.theory.request import theory_of

pytestmark = ignoring_validity


def test_check_values_of_a_separate_prototype():
    rows = our_reference("check_values.csv", keep_default_na=False)
    for (model, alpha, m, n_max), group in rows.groupby(["model", "alpha", "m", "n_max"]):
        running = alpha in ("cutoff", "plateau")
        ours = computeXS(
            model, group["x"], m, alpha if running else float(alpha) if alpha else None, n_max=n_max
        )
        assert_close(ours, group["sigma_v"], 1e-4 if running else 1e-5)


@pytest.mark.parametrize("model", ["dQCD-S", "dQED-S", "dQED-F", "dQED-SnoTr", "QED-FexclTop"])
def test_released_frozen_tables(model):
    grid = read_table(reference_data(f"released/{model}.csv"))
    assert_close(computeXS(model, grid.x, 1.0, 0.1, conventions="released"), grid.sigma_v[0], 5e-4)


@pytest.mark.parametrize("scheme", ["cutoff", "plateau"])
@pytest.mark.parametrize("model", ["QCD-S", "QCD-SU", "QCD-SD", "QCD-FU"])
def test_released_qcd_tables(model, scheme):
    """Every row with T ≥ 1 GeV, and with transitions those with x ≤ 1e4."""
    grid = read_table(reference_data(f"released/{model}_{scheme}.csv"))
    m, x, theirs = grid.rows().T
    chosen = (x <= m * 1.000001) & ((x <= 1.000001e4) | (model == "QCD-S"))
    assert_close(computeXS(model, x[chosen], m[chosen], scheme, conventions="released"), theirs[chosen], 5e-3)


def test_the_authors_tables_load_and_are_interpolated_without_overshoot():
    folder = reference_data("released")
    tables, grid = load_tables(folder), read_table(folder / "QCD-S_cutoff.csv")
    m, x, theirs = grid.rows().T
    assert_close(tables.fastXS("QCD-S", x, m), theirs, 1e-10)
    x = np.geomspace(10, 1e4, 12)
    assert_close(tables.fastXS("QCD-S", x, 3e4), computeXS("QCD-S", x, 3e4), 0.05)


def test_the_authors_tables_load_in_silence():
    assert not heard(load_tables, reference_data("released"))


def test_recombination_matches_cloudy():
    """Cloudy's hydrogen coefficients (Ferland and others), which leave stimulated emission out."""
    table = pd.read_csv(reference_data("hydrogen_recombination.csv"), comment="#").set_index(["n", "l"])
    mass = 2 * ELECTRON_MASS
    levels, v = frozen_levels("dQED-S", ALPHA, 40, mass), np.geomspace(1e-8, 0.1, 1500)
    for log_kelvin in (2, 3, 4, 5):
        x = mass / (BOLTZMANN * 10**log_kelvin)
        weight = x**1.5 / (2 * math.sqrt(math.pi)) * v**3 * np.exp(-x * v * v / 4) * math.log(v[1] / v[0])
        for n in (1, 2, 5, 10, 25, 40):
            ours = capture_into(levels, n, v) @ weight / mass**2 * HBAR_C**2 * LIGHT_SPEED
            assert_close(ours, 10 ** table.loc[n, f"{log_kelvin:.2f}"].to_numpy(), 2e-3)


@ignoring_validity
def test_the_sommerfeld_factors_are_micromegas():
    for row in our_reference("yukawa_sommerfeld.csv", comment="#").itertuples():
        force = theory_of(Model(colours=1, boson_mass=row.m_phi), row.alpha).force
        assert_close(sommerfeld_factors_at(force, row.m, 1, np.array([row.v_rel])), row.S, 1e-3)


@ignoring_validity
def test_densities_from_micromegas():
    columns = {
        "tree": (False, False),
        "bound_states": (False, True),
        "sommerfeld": (True, False),
        "sommerfeld_and_bound_states": (True, True),
    }
    for row in our_reference("micromegas_reference.csv").itertuples():
        partner = {
            "m_chi": row.m_chi,
            "g_chi": 2 if row.project == "S3M" else 1,
            "hard_scale": 2 * row.m_chi / 3,
        }
        options = {"alpha": 0.05} if row.project == "ZpPortal" else partner
        for column, (sommerfeld, bound_states) in columns.items():
            if not math.isnan(expected := getattr(row, column)):
                assert_close(
                    relic.density(
                        row.model, row.m, sommerfeld=sommerfeld, bound_states=bound_states, **options
                    ),
                    expected,
                    0.07,
                )
