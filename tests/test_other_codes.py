"""Comparisons with numbers from other implementations."""

import numpy as np
import pytest
from support import assert_close, ignoring_validity, our_reference, reference_data

from bsffast import computeXS, load_tables
from bsffast.lookup.tablefile import read_table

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
