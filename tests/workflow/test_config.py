import re
import shutil

import pandas as pd
import pytest
from support import ROOT, SHIPPED
from workflow_support import plan

from bsffast.workflow.checks.accuracy import broken_checks
from bsffast.workflow.pipeline.config import ConfigError
from bsffast.workflow.pipeline.resources import Cost
from bsffast.workflow.pipeline.shipping import ship_tables, stale_tables


def test_the_default_config_covers_the_catalogue():
    default = plan("{}")
    assert len(default.family_of) == 20 and not default.missing_for_figures
    assert [default.families["QCD"].masses[i] for i in (0, 12, -1)] == [1e2, 1e3, 1e7]
    assert default.families["U1"].x[0] < (1 / 128.9 / 0.1) ** 2


def test_spellings_are_normalised():
    typed = plan(
        "{n_max: 5e1, conventions: RELEASED, models: 's3m_ur, qed-f', grids: {running: {m: {max: 1e4}}}}"
    )
    assert typed.config["n_max"] == 50 and typed.results.name == "released"
    assert sorted(typed.family_of) == ["QCD-SU_cutoff", "QCD-SU_plateau", "QED-FexclTop", "QED-FinclTop"]
    assert "QCD-SD" in typed.missing_for_figures


@pytest.mark.parametrize(
    ("text", "key"),
    [
        ("grids: {running: {mass: {}}}", "grids.running.mass"),
        ("models: [QCD-SX]", "models"),
        ("models: []", "models"),
        ("n_max: 1001", "n_max"),
        ("n_max: many", "n_max"),
        ("n_max: 2.5", "n_max"),
        ("conventions: theirs", "conventions"),
        ("grids: {running: {x: {min: 1e7, max: 1}}}", "grids.running.x"),
        ("grids: {running: {m: {min: 1e3, max: 1e3}}}", "grids.running.m"),
        ("grids: {frozen: {x: {per_decade: 900}}}", "grids.frozen.x"),
        ("grids: {frozen: {x: {max: .nan}}}", "grids.frozen.x.max"),
        ("{n_max: 1000, grids: {running: {x: {per_decade: 40}}}}", "grids.running.x"),
        ("grids: {running: null}", "grids.running"),
        ("alpha_s: {m_charm: 0.5}", "alpha_s"),
        ("alpha_s: {alpha_mz: 0.2}", "alpha_s"),
        ("released_tables: no/such/folder", "released_tables"),
        ("custom_models: {qcd-su: {colours: 3, coupling: SM}}", "custom_models.qcd-su"),
        ("custom_models: {'a;b': {colours: 3, coupling: SM}}", "custom_models.a;b"),
        ("custom_models: {a: {colours: 3, representation: 10, coupling: SM}}", "custom_models.a"),
        ("custom_models: {a: {colours: 3, self_conjugate: true, coupling: SM}}", "custom_models.a"),
        (
            "{conventions: released, custom_models: {a: {colours: 3, representation: 8, coupling: SM}}}",
            "custom_models.a",
        ),
        (
            "custom_models: {a: {colours: 2, coupling: {file: a.py, function: f, ir_scale: 1, reads: no}}}",
            "custom_models.a.coupling.reads",
        ),
        ("custom_models: {a: {colours: 3}}", "custom_models.a"),
        ("custom_models: {a: {colours: 2, coupling: SM}}", "custom_models.a.coupling"),
        ("custom_models: {a: {colours: 2, coupling: 3}}", "custom_models.a"),
        ("custom_models: {a: {colours: 1, charge: 0, coupling: 0.1}}", "custom_models.a"),
        ("custom_models: {a: {colours: 2, coupling: 0.1, schemes: [cutoff]}}", "custom_models.a"),
        ("custom_models: {a: {colours: 2, coupling: {alpha: 0.1}}}", "custom_models.a.coupling.flavours"),
        (
            "custom_models: {a: {colours: 5, coupling: {alpha: 0.1, flavours: 0, scale: 100, ir_scale: 1}}}",
            "custom_models.a",
        ),
        (
            "custom_models: {a: {colours: 2, coupling: {file: no.py, function: f, ir_scale: 1}}}",
            "custom_models.a.coupling.file",
        ),
    ],
)
def test_a_bad_config_names_its_key(text, key):
    with pytest.raises(ConfigError, match=f"^config key '{re.escape(key)}'"):
        plan(text)


@pytest.mark.parametrize("word", ["null", "'null'", "None", "''"])
def test_no_released_tables_however_that_is_spelled(word):
    assert plan(f"released_tables: {word}").released_files == {}


def test_a_broken_released_table_is_refused_with_the_config(tmp_path):
    (tmp_path / "dQED-S.csv").write_text("1,10,1e-3\n1,20,-1\n")
    with pytest.raises(ConfigError, match=r"'released_tables'.*dQED-S\.csv, line 2"):
        plan(f"released_tables: '{tmp_path}'")


def test_resources_grow_with_the_work_and_on_a_retry():
    small, deep, dense = Cost(100, 16, 141), Cost(300, 16, 141), Cost(100, 16, 1410)
    assert small.mem_mb(1) < 2000
    for larger in (deep, dense):
        assert larger.mem_mb(1) > small.mem_mb(1) and larger.minutes(1) > small.minutes(1)
    assert small.mem_mb(2) > small.mem_mb(1) and small.minutes(2) > small.minutes(1)


def test_shipping_finds_and_mends_a_stale_table_but_takes_no_damaged_one(tmp_path):
    source, package = (shutil.copytree(SHIPPED, tmp_path / name) for name in ("source", "package"))
    damaged = (SHIPPED / "dQED-S.csv").read_text().replace("e+02", "e+03")
    assert stale_tables(source, package) == []
    (source / "dQED-S.csv").write_text(damaged)
    assert stale_tables(source, package) == ["dQED-S: differs by up to 9.0e-01"]
    with pytest.raises(ValueError, match="dQED-S"):
        ship_tables(source, package)
    assert stale_tables(SHIPPED, package) == []
    (package / "dQED-S.csv").write_text(damaged)
    ship_tables(SHIPPED, package)
    assert stale_tables(SHIPPED, package) == [] and len(list(package.glob("*.*"))) == 21


@pytest.mark.parametrize(
    ("check", "column", "value"), [(0, "max", float("nan")), (1, "half", -0.01), (2, "deviation", 1e-6)]
)
def test_each_accuracy_check_can_fail(check, column, value):
    data = [
        pd.read_csv(ROOT / f"results/checks/{name}.csv", dtype={column: float})
        for name in ("interpolation", "convergence", "rescaling_exact")
    ]
    assert broken_checks(*data, tolerance=2e-3) == []
    data[check].loc[0, column] = value
    assert len(broken_checks(*data, tolerance=2e-3)) == 1
