"""Cross sections and densities from separate prototypes."""

import numpy as np
import pandas as pd
from papers_physics import relic
from support import (
    assert_close,
    force_of,
    ignoring_validity,
    our_reference,
    scaled_sum,
)

from bsffast import Model, annihilationXS, computeXS
from bsffast.physics.annihilation import tree_level
from bsffast.physics.sommerfeld import thermal_sommerfeld
from bsffast.theory.request import theory_of


@ignoring_validity
def test_the_check_values_of_a_massive_boson():
    for row in our_reference("check_values_massive.csv").itertuples():
        fields = {
            name: getattr(row, name)
            for name in ("colours", "representation", "spin", "self_conjugate", "flavours")
        }
        ours = computeXS(Model(**fields), row.x, row.m, row.alpha, boson_mass=row.boson_mass, n_max=row.n_max)
        assert_close(ours, row.sigma_v, 1e-3)


def test_the_check_values_of_the_static_potential():
    for row in our_reference("check_values_static.csv").itertuples():
        point = row.model, "plateau", row.m * (1 + 1e-12), row.x, row.n_max
        assert_close(scaled_sum(*point) / row.m**2, row.static_potential, 0.015)
        assert_close(
            scaled_sum(*point, include="static_potential,unitarity") / row.m**2, row.and_unitarity, 0.015
        )
        tree = tree_level(theory_of(row.model, "plateau"), row.m, None)
        factors = thermal_sommerfeld(force_of(row.model, "plateau"), row.m, np.array([row.x]), list(tree))
        assert_close(list(tree.values()) @ factors, row.annihilation, 0.015)


@ignoring_validity
def test_the_check_values_of_the_next_order():
    include = "static_potential,unitarity,next_order"
    for row in our_reference("check_values_static.csv").itertuples():
        point = row.model, row.x, row.m, "plateau"
        assert_close(computeXS(*point, n_max=row.n_max, include=include), row.and_next_order, 0.015)
        assert_close(annihilationXS(*point, include=include), row.annihilation_next_order, 0.015)


@ignoring_validity
def test_check_values_of_a_separate_solver():
    for row in our_reference("check_values_relic.csv").to_dict("records"):
        expected, alpha = row.pop("omega_h2"), row.pop("alpha")
        given = {name: value for name, value in row.items() if not pd.isna(value)}
        assert_close(
            relic.density(alpha=alpha if alpha == "plateau" else float(alpha), **given), expected, 1e-3
        )


@ignoring_validity
def test_check_values_of_a_separate_prototype():
    rows = our_reference("check_values_representations.csv").to_dict("records")
    for row in rows:
        alpha, m, n_max, x, expected = (row.pop(name) for name in ("alpha", "m", "n_max", "x", "sigma_v"))
        model = Model(**row)
        ours = computeXS(model, x, m, alpha if alpha == "plateau" else float(alpha), n_max=n_max)
        assert_close(ours, expected, 1e-4 if alpha == "plateau" else 1e-5)
