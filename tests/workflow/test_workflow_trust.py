"""The workflow trusts only what it made, and reruns only for a reason."""

import os
import shutil
import sys
import time

import pytest
import yaml
from support import ROOT, program, run
from workflow_support import Project

from bsffast import load_tables

pytestmark = pytest.mark.xdist_group("trust")
sys.path.append(str(ROOT))

ONE_MODEL = {
    "n_max": 6,
    "models": ["dQED-S"],
    "checks": {"reference_n_max": 12, "interpolation_tolerance": 2e-3},
}
TOO_COARSE = ONE_MODEL | {"grids": {"frozen": {"x": {"per_decade": 1}}}}


@pytest.fixture(scope="module")
def committed(tmp_path_factory):
    """A checkout whose results of a passing run are committed."""
    project = Project(tmp_path_factory.mktemp("trust") / "checkout")
    project.run("accuracy", **ONE_MODEL)
    git(project, "init")
    git(project, "add", "results/tiny/checks")
    git(project, "commit", "-m", "Results")
    return project


@pytest.fixture
def moved(committed, tmp_path):
    project = Project(tmp_path / "unused")
    project.folder = project.directory = shutil.copytree(committed.folder, tmp_path / "moved")
    project.results = project.folder / "results/tiny"
    return project


def git(project, *arguments):
    identity = ["-c", "user.name=test", "-c", "user.email=test@example.org", "-c", "commit.gpgsign=false"]
    return run(program("git"), *identity, *arguments, cwd=project.folder)


def test_a_failed_check_still_fails_after_git_restores_its_report(moved):
    for target in ("accuracy", "accuracy", "ship"):
        done = moved.run(target, check=False, **TOO_COARSE)
        assert done.returncode and "beyond checks.interpolation_tolerance" in done.text
        git(moved, "restore", ".")
        assert (moved.results / "checks/accuracy.md").exists()
    moved.run("table1", **TOO_COARSE)
    recorded = moved.json("provenance.json")["sha256"]
    assert "results/tiny/tables/dQED-S.csv" in recorded and not any("accuracy" in name for name in recorded)


@pytest.mark.parametrize(
    ("name", "seconds_ahead"),
    [("checks/interpolation.csv", 0), ("checks/accuracy.md", 600), ("tables/dQED-S.csv", 0)],
)
def test_a_result_that_someone_else_wrote_is_made_again(moved, name, seconds_ahead):
    """A file server's clock may run ahead of ours."""
    own = (moved.results / name).read_bytes()
    (moved.results / name).write_bytes(own + b"\n")
    os.utime(moved.results / name, (time.time() + seconds_ahead,) * 2)
    moved.run("accuracy", **ONE_MODEL)
    assert (moved.results / name).read_bytes() == own


def test_a_moved_checkout_another_interpreter_name_and_a_dry_run_rerun_nothing(moved):
    assert moved.planned("accuracy", **TOO_COARSE)
    assert "Nothing to be done" in moved.run("accuracy", **ONE_MODEL).text
    other_name = os.path.join(os.path.dirname(sys.executable), ".", "python3")
    done = run(other_name, *moved.command("accuracy", **ONE_MODEL)[1:], cwd=moved.folder)
    assert "Nothing to be done" in done.stdout + done.stderr


def test_a_custom_coupling_reruns_when_what_it_reads_or_imports_changes(tmp_path):
    project, own = Project(tmp_path), tmp_path / "my model"
    own.mkdir()
    (own / "my.py").write_text("import helper\ndef alpha(mu):\n    return helper.STRENGTH * helper.read()\n")
    (own / "helper.py").write_text(
        "STRENGTH = 0.05\ndef read():\n    return float(open('my model/factor.txt').read())\n"
    )
    for name in ("factor.txt", "opened_by_a_library.h5"):
        (own / name).write_text("1")
    coupling = {
        "file": "my model/my.py",
        "function": "alpha",
        "ir_scale": 1,
        "reads": "my model/opened_by_a_library.h5",
    }
    grid = {"m": {"min": 1e3, "max": 1e4, "per_decade": 1}, "x": {"min": 10, "max": 100, "per_decade": 2}}
    config = {
        "models": [],
        "custom_models": {"own": {"colours": 1, "coupling": coupling, "schemes": ["plateau"], "grid": grid}},
    }

    def value():
        project.run("tables", **config)
        return load_tables(project.results / "tables").fastXS("own", 10, 1e3)

    first = value()
    assert not project.planned("tables", **config)
    (own / "helper.py").write_text((own / "helper.py").read_text().replace("0.05", "0.06"))
    assert value() > 2 * first
    for name in ("factor.txt", "opened_by_a_library.h5"):
        (own / name).write_text("2")
        assert "network" in project.planned("tables", **config)
        (own / name).write_text("1")


def test_use_conda_is_refused(moved):
    done = moved.run("--use-conda", "--dry-run", check=False)
    assert done.returncode and "--use-conda is not offered" in done.text and "Traceback" not in done.text


def test_the_conda_environment_takes_every_package_from_the_pins():
    """A version that conda-forge has not built yet would make the environment unsolvable."""
    *conda, pip = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"]
    assert {entry.partition("=")[0] for entry in conda} == {"python", "pip"}
    assert pip["pip"] == ["--constraint constraints.txt", "--editable .[workflow]"]
