"""BSFfast_darkOmega inside real micrOMEGAs, whose built folder $BSFFAST_MICROMEGAS names.

It needs the projects ZpPortal, S3M and F3S. The tests work in a copy of each, beside the originals.
"""

import contextlib
import os
import re
import shutil
import tempfile
from pathlib import Path

import pytest
from support import ROOT, assert_close, ignoring_validity, our_reference, program, run

from bsffast import relic
from bsffast.cli import main

pytestmark = pytest.mark.xdist_group("micromegas")
SETTINGS = {
    "ZpPortal": "~dm 0.05 Mdm={m} MZp=0.1 gZpDm=0.792665",
    "S3M": "~YS3u1 0 MXm={m_chi} MYS3u1={m} MYS3u2=1e6 MYS3u3=1e6 lamS3u1x1=1e-6 aEWM1=1e9",
    "F3S": "~YF3u1 0 MXs={m_chi} MYF3u1={m} lamF3u=1e-6 aEWM1=1e9",
}
STOP = SETTINGS["S3M"].format(m=1020, m_chi=1000).split(maxsplit=2)[2]


@pytest.fixture(scope="module")
def example():
    """Runs examples/micromegas.c, built as its comment says."""
    if not (folder := os.environ.get("BSFFAST_MICROMEGAS")):
        pytest.skip("micrOMEGAs is not ours to ship; build it, and name its folder in BSFFAST_MICROMEGAS")
    projects = {}
    with contextlib.ExitStack() as stack:

        def call(project, arguments, check=True):
            if project not in projects:
                copy = projects[project] = Path(stack.enter_context(tempfile.TemporaryDirectory(dir=folder)))
                shutil.copytree(Path(folder, project), copy, dirs_exist_ok=True, symlinks=True)
                assert main(["export", "micromegas", str(copy / "lib")]) == 0
                shutil.copy(ROOT / "examples/micromegas.c", copy)
                assert "BSFfast" not in run(program("make"), "main=micromegas.c", cwd=copy).stderr
            done = run("./micromegas", *arguments.split(), cwd=projects[project], check=check)
            done.omegas = [
                float(value) for value in re.findall(r"(?:states|factors|alone): (\S+)", done.stdout)
            ]
            return done

        yield call


def test_the_reference_densities(example):
    for row in our_reference("micromegas_reference.csv").to_dict("records"):
        done = example(row["project"], f"{row['model']} {SETTINGS[row['project']].format(**row)}")
        assert_close(done.omegas[0], row["bound_states"], 0.01)
        assert_close(done.omegas[1], row["sommerfeld_and_bound_states"], 0.08)
        assert_close(done.omegas[2], row["tree"], 0.01)
        assert "caveat" not in done.stdout


def test_without_a_force_it_is_micromegas_own_result(example):
    bound, enhanced, alone = example("ZpPortal", "dQED-F ~Dm 1e-9 Mdm=2000 MZp=0.1 gZpDm=0.792665").omegas
    assert_close([bound, enhanced], alone, 2e-3)


@ignoring_validity
def test_two_mediators_each_bind_with_their_own_share(example):
    """Two alike, beside a χ, have twice the yield of one beside half a χ."""
    settings = STOP.replace("MYS3u2=1e6", "MYS3u2=1020")
    one, both = (
        example("S3M", f"S3M_uR {names} 0 {settings}").omegas for names in ("~YS3u1", "~YS3u1,~YS3u2~,~YS3u1")
    )
    single = example("S3M", f"QCD-SU ~YS3u1 0 {STOP}").omegas
    assert both[0] < one[0] < one[2]
    options = {"m_chi": 1000, "hard_scale": 2e3 / 3}
    doubled = 2 * relic.density("QCD-SU", 1020, g_chi=1, **options) / relic.density("QCD-SU", 1020, **options)
    assert_close(both[1] / single[1], doubled, 0.02)


@pytest.mark.parametrize(
    ("arguments", "status"),
    [
        ("QCD-SU ~nothing 0", -20),
        ("QCD-SU t 0", -20),
        ("QCD-SU , 0", -20),
        ("QCD-FU ~YS3u1 0", -21),
        ("QED-S ~YS3u1 0", -21),
        ("dQED-F ~Xm 0.1", -21),
        ("QCD-X ~YS3u1 0", -1),
        ("dQCD-S_plateau ~YS3u1 0", -2),
        ("dQCD-S ~YS3u1 -1", -3),
    ],
)
def test_errors_have_a_status(example, arguments, status):
    done = example("S3M", f"{arguments} {STOP}", check=False)
    assert done.returncode == 1 and f"error {status}:" in done.stderr and not done.omegas


def test_caveats_that_matter_are_reported(example):
    assert "electric charge" in example("S3M", f"QCD-SD ~YS3u1 0 {STOP}").stdout
    degenerate = STOP.replace("1020", "1000.01")
    cutoff, plateau = (example("S3M", f"QCD-SU{scheme} ~YS3u1 0 {degenerate}") for scheme in ("", "_plateau"))
    assert "no longer perturbative" in cutoff.stdout and plateau.omegas[0] < cutoff.omegas[0] / 2
