"""The whole graph on the tiny config, run once from a path with spaces into another."""

import contextlib
import hashlib
import json
import shutil
import sys

import pandas as pd
import pytest
from support import ROOT, assert_close, ignoring_validity, program, run
from workflow_support import Project

import bsffast
from bsffast import computeXS
from bsffast.lookup.tablefile import read_table
from bsffast.workflow.pipeline.shipping import stale_tables

pytestmark = pytest.mark.xdist_group("workflow")
PHYSICS = {"rates", "thermal_averages", "network"}
FIGURES = [*(f"figure{number}" for number in range(1, 7)), "convergence"]


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    base = tmp_path_factory.mktemp("workflow")
    project = Project(base / "my checkout", base / "scratch space")
    # As in a fresh clone, committed results are there before the first run, and look recent.
    for name in ("results/tiny/checks/unitarity_fit.json", "paper_figures/tiny/figure5.png"):
        (project.directory / name).parent.mkdir(parents=True)
        (project.directory / name).write_text("committed")
    project.first_run = project.run()
    return project


@contextlib.contextmanager
def edited(project, name, text):
    original = (project.folder / name).read_bytes()
    project.append(name, text)
    yield
    (project.folder / name).write_bytes(original)


@ignoring_validity
def test_the_tables_hold_what_computexs_gives(project):
    for stem, model, alpha in (("QCD-SD_plateau", "QCD-SD", "plateau"), ("dQED-S", "dQED-S", 0.1)):
        m, x, sigma_v = read_table(project.results / f"tables/{stem}.csv").rows().T
        assert_close(sigma_v, computeXS(model, x, m, alpha, n_max=8), 2e-9)


def test_every_figure_and_report_is_built(project):
    for name in FIGURES:
        assert (project.directory / f"paper_figures/tiny/{name}.pdf").read_bytes().startswith(b"%PDF")
        assert (project.directory / f"paper_figures/tiny/{name}.png").read_bytes().startswith(b"\x89PNG")
    claims = {claim["key"]: claim["verdict"] for claim in project.json("claims.json")["claims"]}
    assert (claims["states"], claims["fit-ratio"], claims["rescaling-exact"]) == (
        "not reproduced",
        "reproduced in part",
        "reproduced",
    )
    assert (project.results / "claims.md").read_text().count("reproduced") > len(claims)
    assert project.json("checks/unitarity_fit.json")["n_max"] == 300
    assert "released tables was not run" in project.first_run.text
    assert not (project.folder / "results").exists()


def test_provenance_is_recorded(project):
    record = project.json("provenance.json")
    name = "results/tiny/tables/dQED-S.csv"
    assert record["sha256"][name] == hashlib.sha256((project.directory / name).read_bytes()).hexdigest()
    assert record["config"]["n_max"] == 8 and "numba" in record["packages"] and "commit" in record
    assert record["rules"]["network"]["jobs"] == 6 and record["rules"]["network"]["peak_mb"] > 20


def test_figure_6_takes_other_masses_and_the_claims_stay(project):
    claims = project.json("claims.json")
    try:
        project.run(figure6_masses=["1e4", 3e5, 2e6])
        assert set(pd.read_csv(project.results / "figure_data/superwimp.csv")["m"]) == {1e4, 3e5, 2e6}
        assert project.json("claims.json") == claims
    finally:
        project.run()


def test_a_second_run_does_nothing(project):
    assert "Nothing to be done" in project.run().text


def test_a_change_of_style_reruns_no_physics(project):
    with edited(project, "src/bsffast/plots/paper.mplstyle", "font.size: 12\n"):
        assert project.planned() == {"figure", "all"}


def test_a_change_of_physics_source_reruns_what_depends_on_it(project):
    with edited(project, "src/bsffast/physics/quadrature.py", "# edited\n"):
        assert project.planned() >= PHYSICS | {"table", "figure", "claims"}
    with edited(project, "src/bsffast/boltzmann/cosmology.py", "# edited\n"):
        assert project.planned() == {"superwimp", "claims", "figure", "all"}


@pytest.mark.parametrize(
    "change",
    [
        {"n_max": 9},
        {"grids": {"frozen": {"x": {"per_decade": 6}}}},
        {"alpha_s": {"alpha_mz": 0.118}},
        {"conventions": "released"},
    ],
    ids=lambda change: next(iter(change)),
)
def test_a_change_of_config_reruns_the_physics(project, change):
    assert project.planned(**change) >= PHYSICS | {"table", "figure"}


def test_one_figure_is_rebuilt_by_name_with_the_same_bytes(project):
    paths = [project.directory / f"paper_figures/tiny/figure3.{ending}" for ending in ("pdf", "png")]
    before = [path.read_bytes() for path in paths]
    paths[0].unlink()
    assert "1 of 1 steps" in project.run("paper_figures/tiny/figure3.pdf").text
    assert [path.read_bytes() for path in paths] == before


def test_the_report_holds_every_figure_and_caption(project):
    project.run("--report", project.directory / "report.html")
    page = (project.directory / "report.html").read_text()
    assert all(f"Figure {number}." in page for number in range(1, 7)) and "Convergence." in page
    assert all(f"{name}.png" in page for name in FIGURES)


def test_a_broken_accuracy_check_fails_the_workflow(project):
    done = project.run("accuracy", checks={"interpolation_tolerance": 1e-9}, check=False)
    assert done.returncode and "beyond checks.interpolation_tolerance" in done.text


def test_stale_or_unfit_tables_are_not_shipped(project):
    assert "improved tables are stale" in project.run("check_shipped", check=False).text
    assert stale_tables(project.results / "tables", ROOT / "src/bsffast/data")
    assert "ships all catalogue models" in project.run("ship", check=False).text
    for path in (ROOT / "src/bsffast/data").glob("*.*"):
        assert (project.folder / "src/bsffast/data" / path.name).read_bytes() == path.read_bytes()


@ignoring_validity
def test_the_comparison_runs_on_a_folder_with_some_tables(project):
    theirs = project.directory / "their tables"
    theirs.mkdir()
    for name in ("dQED-S.csv", "QCD-SU_cutoff.csv", "QCD-SU_plateau.csv"):
        shutil.copy(project.results / "tables" / name, theirs)
    project.run(
        "paper_figures/tiny/released.png",
        "paper_figures/tiny/released_causes.png",
        released_tables=str(theirs),
    )
    summary = pd.read_csv(project.results / "checks/released_summary.csv").set_index(["conventions", "model"])
    assert_close(summary.loc["paper", ["lowest", "highest"]], 1, 1e-6)
    assert_close(
        pd.read_csv(project.results / "released_comparison/drift.csv").query("x <= 100")["theirs"], 1, 0.01
    )
    grid = read_table(theirs / "dQED-S.csv")
    ratio = computeXS("dQED-S", grid.x, 1, n_max=8, conventions="released") / grid.sigma_v[0]
    assert_close(
        summary.loc["released"].loc["dQED-S", "lowest"], ratio.min(), 1e-4
    )  # five digits are written


@ignoring_validity
def test_released_conventions_get_their_own_folders(project):
    before = project.tables()
    project.run(
        "paper_figures/tiny/released/figure5.png",
        "results/tiny/released/tables/dQED-S.csv",
        conventions="Released",
    )
    assert project.tables() == before
    grid = read_table(project.results / "released/tables/dQED-S.csv")
    assert_close(grid.sigma_v[0], computeXS("dQED-S", grid.x, 1, n_max=8, conventions="released"), 2e-9)


@ignoring_validity
def test_a_massive_boson_goes_from_the_config_to_the_exports(tmp_path):
    def grid(lightest, heaviest):
        return {
            "m": {"min": lightest, "max": heaviest, "per_decade": 20},
            "x": {"min": 10, "max": 1e5, "per_decade": 8},
        }

    five = {"colours": 2, "representation": 5, "spin": 0.5, "self_conjugate": True, "coupling": "weak"}
    photon = {"colours": 1, "coupling": 0.1, "boson_mass": 1}
    models = {"photon": photon | {"grid": grid(5e3, 1e4)}, "five": five | {"grid": grid(1.4e4, 2e4)}}
    checks = {"interpolation_tolerance": 0.15, "interpolation_samples": 3, "reference_n_max": 5}
    config = tmp_path / "massive.json"
    config.write_text(json.dumps({"n_max": 3, "models": [], "custom_models": models, "checks": checks}))
    run(
        sys.executable,
        "-m",
        "snakemake",
        "--cores",
        "1",
        "-s",
        ROOT / "Snakefile",
        "-d",
        tmp_path,
        "--configfile",
        config,
    )
    tables = bsffast.load_tables(tmp_path / "results/tables")
    assert_close(
        tables.fastXS("five", 300, 1.6e4), bsffast.computeXS("quintuplet", 300, 1.6e4, n_max=3), 0.01
    )
    (tmp_path / "main.c").write_text(
        '#include <stdio.h>\n#include "BSFfast.h"\nint main(void) { double v; '
        'int status = BSFfast_sigveff("five", 0, 0, 1.6e4, 9e4, &v);'
        'printf("%d %.12g", status, v); return 0; }'
    )
    exported = tmp_path / "results/exports/c"
    run(
        program("cc"),
        "-I",
        exported,
        tmp_path / "main.c",
        exported / "BSFfast.c",
        "-lm",
        "-o",
        tmp_path / "main",
    )
    status, value = map(float, run(tmp_path / "main").stdout.split())
    assert int(status) == tables.caveats("five", 9e4, 1.6e4) and int(status) & bsffast.Caveat.BOSON_MASS
    assert_close(value, tables.fastXS("five", 9e4, 1.6e4), 1e-9)


@ignoring_validity
def test_the_config_includes_physics_in_its_tables_and_scans(tmp_path):
    project, models = Project(tmp_path), ["QCD-S", "QCD-FU", "QED-S", "dQED-F"]
    custom = {"plain": {"colours": 1, "spin": 0.5, "coupling": 0.1, "include": "none"}}
    scans = {"stau": {"model": "QED-S", "grid": {"m": [200, 300], "splitting": 1}}}
    project.run("tables", "scans", include="all", models=models, custom_models=custom, scans=scans, n_max=4)
    tables = bsffast.load_tables(project.results / "with-all/tables")
    for name in models:
        direct = bsffast.computeXS(name, 100, 1e3, n_max=4, include="all")
        assert_close(tables.fastXS(name, 100, 1e3, include="all"), direct, 0.01)
    assert_close(
        tables.fastXS("plain", 100, 1e3, include="none"), bsffast.computeXS("dQED-F", 100, 1e3, n_max=4), 0.01
    )
    scanned = pd.read_csv(project.results / "with-all/scans/stau.csv")["omega_h2"]
    assert_close(scanned, bsffast.relic.density("QED-S", [200, 300], splitting=1, include="all"), 1e-6)
