import pickle
from dataclasses import replace

import numpy as np
import pytest
from papers_physics import relic
from support import ROOT, SHIPPED, assert_close, ignoring_validity

import bsffast
from bsffast import Caveat, Model, caveats, computeXS, dark_running, load_tables, tabulate
from bsffast.compute import table_builder

QUINTUPLET = Model(colours=2, representation=5, spin=0.5, self_conjugate=True, flavours=6.25)
DARK = bsffast.dark_running(colours=4, flavours=1, alpha=0.1, scale=1e4, ir_scale=500, scheme="plateau")
QUICK = {"n_max": 20, "progress": False}


@ignoring_validity
@pytest.mark.parametrize(
    ("model", "alpha", "m"),
    [
        ("gluino", "plateau", (100, 2e3)),
        ("QCD-SU", None, (1e7, 1e9)),
        (Model(colours=4, charge=1, coupling=DARK), "plateau", (1e5, 1e6)),
        (Model(colours=2), lambda mu: 0.1 * max(mu, 1) ** -0.1, (1e3, 1e4)),
        (QUINTUPLET, 0.03, None),
        (Model(colours=3, representation=6, charge=1), 0.05, None),
    ],
)
def test_a_table_gives_the_values_and_caveats_of_the_computation(model, alpha, m, tmp_path):
    tables = tabulate(model, alpha, name="mine", m=m, x=(10, 3e4), **QUICK)
    tables.save(tmp_path / "new folder")
    random, looked_up_alpha = np.random.default_rng(3), None if callable(alpha) else alpha
    masses = np.exp(random.uniform(*np.log(m or (1, 1e4)), (5, 1)))
    x = np.exp(random.uniform(*np.log([10, 3e4]), (5, 9)))
    values, bits = (
        tables.fastXS("mine", x, masses, looked_up_alpha),
        tables.caveats("mine", x, masses, looked_up_alpha),
    )
    sound = bits & (Caveat.SCHEMES_PART | Caveat.TRUNCATED) == 0
    assert sound.sum() > 10 and 0 < tables.interpolation_error < 2e-3
    assert_close(values[sound], computeXS(model, x, masses, alpha, n_max=20)[sound], 2e-3)
    assert np.count_nonzero(bits != caveats(model, x, masses, alpha, n_max=20)) <= 3
    for copy in (load_tables(tmp_path / "new folder"), pickle.loads(pickle.dumps(tables))):
        assert (copy.fastXS("mine", x, masses) == values).all() and (
            copy.caveats("mine", x, masses) == bits
        ).all()


@ignoring_validity
def test_the_steps_of_a_cutoff_are_in_the_reported_error():
    model, x, m = Model(colours=4, charge=1, coupling=DARK), 10.0, np.geomspace(1e5, 1e6, 6)[:-1] * 10**0.1
    tables = tabulate(model, "cutoff", name="mine", m=(1e5, 1e6), x=(10, 3e4), **QUICK)
    found = np.abs(tables.fastXS("mine", x, m) / computeXS(model, x, m, "cutoff", n_max=20) - 1).max()
    assert found <= tables.interpolation_error


@ignoring_validity
def test_a_step_beside_the_edge_does_not_steer_the_extrapolation():
    tables = load_tables(ROOT / "tests/stored/format1-channels/tables")
    assert_close(
        tables.fastXS("gluino", 20, 80, "plateau"), computeXS("gluino", 20, 80, "plateau", n_max=6), 0.15
    )


def test_a_table_follows_the_top_quarks_threshold():
    tables = tabulate("gluino", "plateau", m=(120, 300), x=(10, 100), **QUICK)
    m = np.array([172.0, 173.05, 173.4, 174.0, 178.0, 190.0, 220.0])
    assert_close(tables.fastXS("gluino", 30, m), computeXS("gluino", 30, m, "plateau", n_max=20), 2e-3)


def test_a_frozen_table_serves_every_mass_and_coupling_and_can_sum_all_levels():
    tables = tabulate("dQED-S", 0.05, x=(10, 1e5), tolerance=1e-3, progress=False)
    assert_close(tables.fastXS("dQED-S", 2e4, 7, 0.1), computeXS("dQED-S", 2e4, 7, 0.1, tolerance=1e-4), 2e-3)
    assert tables.fastXS("dQED-S", 100, 1) == tables.fastXS("dQED-S", 100, 1, 0.05)


def test_a_grid_that_stays_too_coarse_is_reported(monkeypatch):
    monkeypatch.setattr(table_builder, "_MOST_HALVINGS", 0)
    with pytest.warns(bsffast.InterpolationWarning):
        tabulate("dQCD-S", x=(10, 1e4), interpolation_tolerance=1e-6, **QUICK)


@ignoring_validity
def test_saving_keeps_the_other_tables_of_a_folder(tmp_path):
    for name, alpha in (("first", 0.01), ("second", 0.02), ("first", 0.03)):
        tabulate(QUINTUPLET, alpha, name=name, x=(10, 100), **QUICK).save(tmp_path)
    tables = load_tables(tmp_path)
    assert tables.models == ("first", "second") and tables.fastXS("first", 50, 1) == tables.fastXS(
        "first", 50, 1, 0.03
    )
    with pytest.raises(ValueError, match="n_max = 20"):
        tabulate("dQED-S", x=(10, 100), n_max=5, progress=False).save(tmp_path)
    assert load_tables(tmp_path).models == ("first", "second")


def test_loaded_tables_save_as_they_were(tmp_path):
    load_tables(SHIPPED).save(tmp_path)
    assert all((tmp_path / path.name).read_bytes() == path.read_bytes() for path in SHIPPED.glob("*.*"))


@ignoring_validity
def test_stored_tables_of_other_representations_still_open():
    """These tables were written once, from the config beside them, and must never be regenerated."""
    tables = load_tables(ROOT / "tests/stored/format1-channels/tables")
    assert tables.models == ("gluino", "quintuplet", "sextet")
    six_flavours = Model(colours=3, representation=8, spin=0.5, self_conjugate=True, flavours=6)  # as then
    assert_close(tables.fastXS("gluino", 100, 1e3), computeXS(six_flavours, 100, 1e3, n_max=6), 1e-8)


@ignoring_validity
def test_a_stored_table_that_holds_its_theory_still_serves_it():
    """`tabulate` wrote it once, and it must never be regenerated."""
    tables = load_tables(ROOT / "tests/stored/format1-theory")
    running = dark_running(colours=2, flavours=1, alpha=0.05, scale=1e3, ir_scale=1, scheme="plateau")
    model, point = Model(colours=2, spin=0.5, coupling=running), {"m": 1500, "splitting": 100}
    assert_close(relic.density(model, **point, tables=tables), relic.density(model, **point, n_max=4), 5e-3)


@ignoring_validity
def test_a_stored_table_of_a_massive_boson_still_serves_it():
    """`tabulate` wrote it once, and it must never be regenerated."""
    tables = load_tables(ROOT / "tests/stored/format1-massive/tables")
    model = Model(colours=1, spin=0.5, coupling=0.1, boson_mass=1, triplet_decays=True)
    assert_close(tables.fastXS("photon", 77, 2500), computeXS(model, 77, 2500, n_max=3), 2e-3)
    point = {"m": 2500, "splitting": 200}
    assert_close(relic.density(model, **point, tables=tables), relic.density(model, **point, n_max=3), 5e-3)
    with pytest.raises(ValueError, match="boson_mass = 1"):
        relic.density(replace(model, boson_mass=2), **point, tables=tables)


@pytest.mark.parametrize(
    ("arguments", "options", "message"),
    [
        (("gluino",), {}, "m is needed"),
        (("gluino",), {"m": (1e4, 1e3)}, "low < high"),
        (("gluino",), {"m": 1e3}, "range"),
        ((QUINTUPLET, 0.03), {}, "name is needed"),
        ((QUINTUPLET, 0.03), {"name": "a/b"}, "valid model name"),
        ((QUINTUPLET, 0.03), {"name": "qcd-su"}, "belongs to the catalogue"),
        (("QED-F",), {}, "mixes two"),
        (("QCD-S", "cutoff"), {"m": (20, 30)}, "vanishes at m = 20"),
        (("gluino",), {"m": (1e3, 1e9), "n_max": 900}, "time_limit"),
    ],
)
def test_refusals(arguments, options, message):
    with pytest.raises(ValueError, match=message):
        tabulate(*arguments, **QUICK | options)
