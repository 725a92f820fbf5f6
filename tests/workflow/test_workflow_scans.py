"""The config's scans."""

import json
import sys

import numpy as np
import pandas as pd
import pytest
from support import ROOT, assert_close, ignoring_validity, run
from workflow_support import plan

from bsffast import relic
from bsffast.workflow.pipeline.config import ConfigError
from bsffast.workflow.pipeline.yaml_traps import check_config_text

SCANS = {
    "plane": {
        "model": "QCD-SU",
        "grid": {"splitting": [10, 20, 30, 600], "m": {"min": "5e2", "max": 2000, "count": 5}},
        "points_per_job": 12,
    },
    "full": {"model": "S3M_bR", "grid": {"m": [515, 490], "m_chi": 500, "yukawa": 3e-7}, "summary": True},
    "narrow": {"model": "dQED-S", "grid": {"m": [10000.001, 10000.002], "alpha": 0.01}},
    "strip": {"model": {"colours": 3, "charge": "1/3"}, "grid": {"m_chi": [600, 900]}, "solve": "splitting"},
}


@ignoring_validity
def test_a_scan_gives_its_table_and_plot_and_resumes(tmp_path):
    (config := tmp_path / "scans.json").write_text(json.dumps({"scans": SCANS}))
    command = (
        sys.executable,
        "-m",
        "snakemake",
        "scans",
        "-c1",
        "-s",
        ROOT / "Snakefile",
        "-d",
        tmp_path,
        "--configfile",
        config,
    )
    said = run(*command).stderr
    assert "Scan plane: 1 of 20 points have no answer" in said and "Scan strip" not in said
    plane, full, narrow, strip = (pd.read_csv(tmp_path / f"results/scans/{name}.csv") for name in SCANS)
    assert (
        list(plane) == ["splitting", "m", "omega_h2", "doubt"]
        and plane["omega_h2"].isna().tolist().count(True) == 1
    )
    assert_close(
        plane["omega_h2"][:5], relic.density("QCD-SU", np.geomspace(500, 2000, 5), splitting=10), 1e-6
    )
    assert narrow["m"].tolist() == [10000.001, 10000.002]
    assert_close(strip["splitting"], relic.solve("splitting", "QCD-SD", m_chi=[600, 900]), 1e-5)
    assert list(strip) == ["m_chi", "splitting", "doubt"] and "Scan full: 1 of 2" in said
    assert list(full)[:6] == ["m", "m_chi", "yukawa", "omega_h2", "doubt", "regime"]
    assert full["regime"][0] == "conversion-driven freeze-out" and "statistics" not in full
    assert full["kinetic_equilibrium"][0] > 0.05
    assert "no answer" in (tmp_path / "results/logs/scan_batch/plane/1.log").read_text()

    # As after a crash in the second batch.
    first = (tmp_path / "results/work/scans/plane/0.csv").stat().st_mtime_ns
    for lost in ("work/scans/plane/1.csv", "scans/plane.csv", "scans/plane.png", "scans/plane.pdf"):
        (tmp_path / "results" / lost).unlink()
    run(*command)
    assert (tmp_path / "results/work/scans/plane/0.csv").stat().st_mtime_ns == first
    assert pd.read_csv(tmp_path / "results/scans/plane.csv").equals(plane)


@pytest.mark.parametrize(
    ("entry", "key"),
    [
        ("{model: QCD-X, grid: {m: 100}}", "scans.a.model"),
        ("{model: QCD-SU, grid: {mass: 100}}", "scans.a.grid.mass"),
        ("{model: QCD-SU, grid: {m_chi: 100}}", "scans.a.grid.m"),
        ("{model: QCD-SU, grid: {m: -1}}", "scans.a.grid.m"),
        ("{model: QCD-SU, grid: {m: 100}, solve: m}", "scans.a.grid.m"),
        ("{model: QCD-SU, grid: {m: {min: 1, max: 2, count: 1e8}}}", "scans.a.grid"),
        (
            "{model: QCD-SU, grid: {m: {min: 1, max: 2, count: 9e6}}, points_per_job: 1}",
            "scans.a.points_per_job",
        ),
        ("{model: QCD-SU, grid: {m: '400:3000:20'}}", "scans.a.grid.m"),
        ("{model: QCD-SU, grid: {m: 100}, options: {alpha: platau}}", "scans.a.options"),
        ("{model: QCD-SU, grid: {m: 100}, options: {n_max: 5, tolerance: 0.01}}", "scans.a.options"),
        ("{model: QCD-SU, grid: {m: 100}, options: {target: 0.1}}", "scans.a.options"),
        ("{model: QCD-SU, grid: {m: 100}, solve: splitting, options: {bounds: [9, 1]}}", "scans.a.options"),
        ("{model: QCD-SU, grid: {m: 100}, solve: splitting, options: {alpha: platau}}", "scans.a.options"),
        ("{model: QCD-SU, grid: {m: 100, m_chi: 90, yukawa: 1}}", "scans.a"),
        ("{model: QCD-SU, grid: {m: 100}, solve: alpha}", "scans.a"),
    ],
)
def test_a_bad_scan_is_refused_with_its_key(entry, key):
    with pytest.raises(ConfigError, match=f"'{key}'"):
        plan(f"scans: {{a: {entry}}}")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (
            "scans: {a: {model: QCD-SU, grid: {m: 900, splitting: 2:50:15}}}",
            "scans.a.grid.splitting.*base 60",
        ),
        (
            "scans:\n  a: {model: QCD-SU, grid: {m: 900}}\n  a: {model: QCD-SD, grid: {m: 900}}",
            "scans.a'.*line 3",
        ),
        ("scans: {a: {model: QCD-SU, grid: {m: [900, 0700]}}}", "scans.a.grid.m.*octal"),
        ('{\n\t"n_max": 5,\n\t"n_max": 6\n}', "n_max.*twice"),
    ],
)
def test_what_yaml_would_misread_is_refused(tmp_path, text, words):
    (path := tmp_path / "config.yaml").write_text(text)
    with pytest.raises(ConfigError, match=words):
        check_config_text(path.read_text())


def test_the_workflow_looks_for_those_traps_and_passes_anchors(tmp_path):
    (path := tmp_path / "config.yaml").write_text(
        "n_max: 5\nn_max: 5\nscans:\n"
        "  a: &one {model: QCD-SU, grid: {m: 900}}\n  b: {<<: *one, model: QCD-SD}\n"
    )
    check_config_text(path.read_text())
    path.write_text("scans: {a: {model: QCD-SU, grid: {m: 900, splitting: 2:50:15}}}")
    command = (
        sys.executable,
        "-m",
        "snakemake",
        "-n",
        "-s",
        ROOT / "Snakefile",
        "-d",
        tmp_path,
        "--configfile",
        path,
    )
    done = run(*command, check=False)
    assert done.returncode and "base 60" in done.stdout + done.stderr


def test_a_stored_config_still_means_the_same():
    stored = plan((ROOT / "tests/stored/format1-massive/config.yaml").read_text())
    assert (
        set(stored.family_of) == {"photon_plateau", "five_plateau"}
        and stored.scans["strip"].quantity == "splitting"
    )
    assert stored.scans["plane"].points(0)["m"].tolist() == [500, 500, 750, 750]


@ignoring_validity
@pytest.mark.parametrize(
    "model", ["QCD-SU+QCD-SD", [{"model": {"colours": 3, "charge": "2/3"}, "m": "1.02e3"}, "QCD-SD"]]
)
def test_a_scan_takes_several_species_and_their_own_axes(model):
    entry = {"model": model, "grid": {"m": 1020, "m_chi": 1000, "m_2": [1030, "1.1e3"]}}
    scan = plan(json.dumps({"scans": {"two": entry}})).scans["two"]
    species = [relic.Species("QCD-SU", 1020), relic.Species("QCD-SD", [1030, 1100])]
    assert_close(scan.run(scan.points(0))["omega_h2"], relic.density(species, m_chi=1000), 1e-9)
    with pytest.raises(ConfigError, match="m_3 needs 3 species"):
        plan(json.dumps({"scans": {"two": entry | {"grid": {"m": 1020, "m_chi": 1000, "m_3": 1030}}}}))
