"""The table rules under kills, cold caches, changing configs and SLURM."""

import os
import shutil
import signal
import subprocess
import sys
import time

import pytest
from support import ROOT, assert_close, ignoring_validity, program, run, unavailable
from workflow_support import SMALL, Project

import bsffast
from bsffast.lookup.tablefile import read_table

pytestmark = pytest.mark.xdist_group("faults")


@pytest.fixture(scope="module")
def reference(tmp_path_factory):
    """An undisturbed run on one core."""
    project = Project(tmp_path_factory.mktemp("reference"))
    project.run("tables", cores=1, **SMALL)
    project.clean_tables = project.tables()
    return project


def test_two_cores_on_a_cold_compiler_cache_give_the_same_tables(reference, tmp_path):
    project, cache = Project(tmp_path / "project"), tmp_path / "cache"
    environment = os.environ | {"NUMBA_CACHE_DIR": str(cache)}
    project.run("tables", cores=2, env=environment, **SMALL)
    assert project.tables() == reference.clean_tables
    # One entry for each kernel, and a later process loads them all.
    kernels = len(list(cache.rglob("*.nbi")))
    assert len(list(cache.rglob("*.nbc"))) == kernels > 5
    environment |= {"NUMBA_DEBUG_CACHE": "1", "PYTHONPATH": str(project.folder / "src")}
    said = run(
        sys.executable,
        "-c",
        "import bsffast.physics.capture, bsffast.physics.sweeps, bsffast.physics.elimination, "
        "bsffast.kernels.transitions, bsffast.kernels.bose",
        env=environment,
    ).stdout
    assert said.count("data loaded") == kernels and "data saved" not in said


def test_a_killed_run_resumes(reference, tmp_path):
    project = Project(tmp_path)
    # The second network job stalls after it has begun its output, until the file `stall` is gone.
    (tmp_path / "stall").touch()
    project.append(
        "src/bsffast/workflow/pipeline/stages.py",
        """
from pathlib import Path
_network = network
def network(job, *wildcards):
    if Path("stall").exists() and list(Path("results").rglob("network/*/*/0.npz")):
        job.outputs[0].write_text("half written")
        Path("stalled").touch()
        __import__("time").sleep(600)
    _network(job, *wildcards)
""",
    )
    process = subprocess.Popen(
        project.command("tables", cores=1, **SMALL),
        cwd=tmp_path,
        start_new_session=True,
        stderr=subprocess.DEVNULL,
    )
    try:
        while not (tmp_path / "stalled").exists():
            assert process.poll() is None
            time.sleep(0.05)
    finally:
        os.killpg(process.pid, signal.SIGKILL)
        process.wait()
    (tmp_path / "stall").unlink()
    (finished,) = project.results.glob("work/network/*/*/0.npz")
    written = finished.stat().st_mtime_ns

    project.run("--unlock", **SMALL)
    project.run("tables", **SMALL)
    assert finished.stat().st_mtime_ns == written
    assert project.tables() == reference.clean_tables
    assert not list(project.results.rglob(".partial-*"))


def test_a_failed_run_names_the_point_and_leaves_the_shipped_tables_whole(tmp_path):
    project = Project(tmp_path)
    project.append(
        "src/bsffast/compute/sums.py",
        "\n_solve = sums_by_model\n"
        "def sums_by_model(*a):\n    return np.where(a[2] == 100, np.nan, _solve(*a))\n",
    )
    done = project.run("ship", check=False, models=["dQED-S"])
    assert done.returncode and "table dQED-S has the entry nan at m = 1 GeV, x = 100" in done.text
    assert not (project.results / "tables/dQED-S.csv").exists()
    shipped = {path.name: path.read_bytes() for path in (tmp_path / "src/bsffast/data").glob("*.*")}
    assert shipped == {path.name: path.read_bytes() for path in (ROOT / "src/bsffast/data").glob("*.*")}


@ignoring_validity
def test_no_stale_result_survives_a_change_and_its_undoing(tmp_path):
    project, table = Project(tmp_path), "results/tiny/tables/dQED-S.csv"
    for n_max, per_decade in ((8, 5), (5, 5), (5, 2), (8, 5)):
        shutil.rmtree(tmp_path / ".snakemake", ignore_errors=True)  # even without Snakemake's own records
        project.run(
            table, n_max=n_max, models=["dQED-S"], grids={"frozen": {"x": {"per_decade": per_decade}}}
        )
        grid = read_table(tmp_path / table)
        assert grid.x.size == 9 * per_decade + 1
        assert_close(grid.sigma_v[0], bsffast.computeXS("dQED-S", grid.x, 1, n_max=n_max), 2e-9)


@ignoring_validity
def test_a_typed_config_with_custom_models_just_works(tmp_path):
    project = Project(tmp_path)
    (tmp_path / "my_alpha.py").write_text("def alpha(mu):\n    return 0.2 * mu**-0.1\n")
    stored = (ROOT / "tests/stored/format1/config.yaml").read_text()
    own = "  own:\n    colours: 1\n    schemes: [Plateau]\n"
    own += "    coupling: {file: my_alpha.py, function: alpha, ir_scale: 1e-2}\n"
    typed = stored.replace("[dQCD-S]", "[dqcd-s]").replace("grids:\n", own + "grids:\n")
    (tmp_path / "typed.yaml").write_bytes(("\ufeff" + typed.replace("\n", "\r\n")).encode())
    command = [sys.executable, "-m", "snakemake", "--configfile", "typed.yaml", "--cores", "2"]
    run(*command, "export_c", "export_mathematica", cwd=project.folder)

    for path in (ROOT / "tests/stored/format1/tables").glob("*.csv"):
        assert_close(
            read_table(tmp_path / "results/tables" / path.name).rows(), read_table(path).rows(), 1e-7
        )
    expected = bsffast.computeXS(
        bsffast.Model(colours=1), 1e3, 1e4, lambda mu: 0.2 * max(mu, 0.01) ** -0.1, n_max=6
    )
    assert_close(bsffast.load_tables(tmp_path / "results/tables").fastXS("own", 1e3, 1e4), expected, 1e-7)
    assert '"running-su2"' in (tmp_path / "results/exports/c/BSFfast.c").read_text()


def test_a_bad_config_stops_before_any_job(tmp_path):
    done = Project(tmp_path).run(check=False, nmax=5)
    assert done.returncode and "config key 'nmax': unknown key; the nearest match is 'n_max'" in done.text
    assert "Traceback" not in done.text and not (tmp_path / "results").exists()


def test_slurm_gives_the_same_tables(reference, tmp_path):
    for tool in ("slurmctld", "slurmd", "munged", "ip", "unshare"):
        program(tool)
    if os.geteuid() or run("unshare", "--net", "--mount", "true", check=False).returncode:
        unavailable("a private SLURM needs root, with the right to make network and mount namespaces")
    project = Project(tmp_path)
    # This SLURM has no accounting, so the plugin must ask squeue.
    polling = ["--slurm-status-command", "squeue", "--slurm-init-seconds-before-status-checks", "2"]
    command = project.command(
        "--profile",
        "profiles/slurm",
        *polling,
        "--seconds-between-status-checks",
        "2",
        "--",
        "tables",
        **SMALL,
    )
    done = run(sys.executable, ROOT / "tests/helpers/private_slurm.py", *command, cwd=tmp_path, timeout=900)
    assert (done.stdout + done.stderr).count("has been submitted with SLURM jobid") == 9
    assert project.tables() == reference.clean_tables
