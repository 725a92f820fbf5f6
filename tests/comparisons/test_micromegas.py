"""BSFfast_darkOmega inside real micrOMEGAs, whose built folder $BSFFAST_MICROMEGAS names.

It needs the projects ZpPortal, S3M and F3S. The tests work in a copy of each, beside the originals.
"""

import contextlib
import functools
import os
import re
import shutil
import tempfile
from pathlib import Path

import pytest
from papers_physics import relic
from support import ROOT, assert_close, ignoring_validity, our_reference, program, run

from bsffast.cli import main

pytestmark = pytest.mark.xdist_group("micromegas")
SETTINGS = {
    "ZpPortal": "~dm 0.05 Mdm={m} MZp=0.1 gZpDm=0.792665",
    "S3M": "~YS3u1 0 MXm={m_chi} MYS3u1={m} MYS3u2=1e6 MYS3u3=1e6 lamS3u1x1=1e-3 aEWM1=1e9",
    "F3S": "~YF3u1 0 MXs={m_chi} MYF3u1={m} lamF3u=1e-3 aEWM1=1e9",
}
STOP = SETTINGS["S3M"].format(m=1020, m_chi=1000).split(maxsplit=2)[2]


@pytest.fixture(scope="module")
def built():
    """Builds a main program in a copy of a project, as the example's comment says."""
    if not (folder := os.environ.get("BSFFAST_MICROMEGAS")):
        pytest.skip("micrOMEGAs is not ours to ship; build it, and name its folder in BSFFAST_MICROMEGAS")
    with contextlib.ExitStack() as stack:

        @functools.cache
        def project_copy(project, include):
            copy = Path(stack.enter_context(tempfile.TemporaryDirectory(dir=folder)))
            shutil.copytree(Path(folder, project), copy, dirs_exist_ok=True, symlinks=True)
            assert (
                main(["export", "micromegas", str(copy / "lib"), *["--include", include] * bool(include)])
                == 0
            )
            return copy

        @functools.cache
        def build(project, source, include="none"):
            source = Path(shutil.copy(ROOT / source, project_copy(project, include)))
            assert "BSFfast" not in run(program("make"), f"main={source.name}", cwd=source.parent).stderr
            return source.with_suffix("")

        yield build


@pytest.fixture
def example(built):
    def call(project, arguments, check=True, include="none"):
        binary = built(project, "examples/micromegas.c", include)
        done = run(binary, *arguments.split(), cwd=binary.parent, check=check)
        done.omegas = [float(value) for value in re.findall(r"(?:states|factors|alone): (\S+)", done.stdout)]
        return done

    return call


@pytest.fixture
def host(built):
    def call(*arguments):
        binary = built("S3M", "tests/c/micromegas_host.c")
        lines = re.findall(r"RESULT (.*)", run(binary, *arguments, cwd=binary.parent).stdout)
        return [[float(word) for word in line.split()] for line in lines]

    return call


def test_the_reference_densities(example):
    for row in our_reference("micromegas_reference.csv").to_dict("records"):
        done = example(row["project"], f"{row['model']} {SETTINGS[row['project']].format(**row)}")
        assert_close(done.omegas[0], row["bound_states"], 0.01)
        assert_close(done.omegas[1], row["sommerfeld_and_bound_states"], 0.08)
        assert_close(done.omegas[2], row["tree"], 0.01)
        # At 200 GeV the ground state is bound by 0.125 GeV, so a dark photon of 0.1 GeV is not light.
        assert done.stdout.count("caveat") == done.stdout.count("has a mass") * (row["m"] == 200)


@ignoring_validity
@pytest.mark.parametrize(("project", "model", "g_chi"), [("S3M", "QCD-SU", 2), ("F3S", "QCD-FU", 1)])
def test_the_improved_tables_move_it_as_they_move_ours(example, project, model, g_chi):
    """The host has its own photon, so ours is compared with the paper's physics and `other_bosons`."""
    arguments = f"{model} {SETTINGS[project].format(m=1005, m_chi=1000).replace('aEWM1=1e9', '')}"
    papers, improved = (example(project, arguments, include=each).omegas[1] for each in ("none", None))
    point = {"model": model, "m": 1005, "m_chi": 1000, "g_chi": g_chi, "hard_scale": 2e3 / 3}
    ours = relic.density(**point, include="all") / relic.density(**point, include="other_bosons")
    assert abs(ours - 1) > 0.03
    assert_close(improved / papers, ours, 0.025)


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
        ("dQCD-S ~YS3u1 0", -28),
        ("dQCD-S ~YS3u1 0.2", -27),
    ],
)
def test_errors_have_a_status(example, arguments, status):
    done = example("S3M", f"{arguments} {STOP}", check=False)
    assert done.returncode == 1 and f"error {status}:" in done.stderr and not done.omegas


def test_a_process_that_the_host_cannot_compile_is_an_error(built):
    binary = built("S3M", "examples/micromegas.c", "all")
    done = run(binary, *f"QCD-SU ~YS3u1 0 {STOP}".split(), cwd=binary.parent)
    (binary.parent / "work/so_generated/omg_p19a19.so").unlink()
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "gcc").symlink_to(program("false"))
        without_compiler = os.environ | {"PATH": os.pathsep.join([folder, os.environ["PATH"]])}
        done = run(*done.args, cwd=binary.parent, env=without_compiler, check=False)
    assert done.returncode == 1 and "error -27:" in done.stderr


@pytest.mark.parametrize("include", ["none", "all", None])
def test_a_dark_coupling_is_the_models_own_and_a_wrong_one_is_noticed(example, include):
    """g = 0.3545 is α = 0.01."""
    own, right, small, large = (
        example("ZpPortal", f"dQED-F ~dm {alpha} Mdm=2000 MZp=0.1 gZpDm=0.3545", False, include)
        for alpha in (0, 0.01, 0.005, 0.1)
    )
    assert_close(own.omegas, right.omegas, 1e-3)
    assert_close(own.omegas[1], 4.02, 0.02)
    assert "alpha differs" in small.stdout and "alpha differs" not in own.stdout + right.stdout
    assert "error -27:" in large.stderr


def test_caveats_that_matter_are_reported(example):
    assert "electric charge" in example("S3M", f"QCD-SD ~YS3u1 0 {STOP}").stdout
    degenerate = STOP.replace("1020", "1000.01")
    cutoff, plateau = (example("S3M", f"QCD-SU{scheme} ~YS3u1 0 {degenerate}") for scheme in ("", "_plateau"))
    assert "no longer perturbative" in cutoff.stdout and plateau.omegas[0] < cutoff.omegas[0] / 2


def test_a_scan_keeps_its_memory(host):
    """One list of channels left behind at each call would be 2 kB."""
    (early,), (late,) = host("scan", os.environ.get("BSFFAST_SCAN_POINTS", 300))
    assert late - early < 400


def test_micromegas_is_left_as_it_was_found(host):
    states = host("state")
    assert_close(states[1::2], states[::2], 1e-8)
    assert states[0][1] > states[2][1] and states[2][0] > states[4][0]  # each has another mass cut


@ignoring_validity
@pytest.mark.parametrize("coupling", [1e-13, 1e-10, 1e-9])
def test_beside_a_feeble_partner_the_mediator_annihilates_until_it_decays(host, coupling):
    """relic.density has other degrees of freedom and no p wave. Its freeze-in is taken off."""
    ((omega, status, width),) = host("feeble", coupling)
    point = {"m": 1000, "m_chi": 10, "width": width, "hard_scale": 2e3 / 3}
    frozen_out = relic.density("QCD-SU", **point) - relic.density("QCD-SU", **point, sigma_xx=1e3)
    assert status >= 0
    assert_close(omega * 10 / 1000, frozen_out, 0.08)


def test_a_decay_before_freeze_out_has_a_status(host):
    assert [int(host("feeble", coupling)[0][1]) >> 20 for coupling in (1e-9, 1e-7)] == [0, 1]


@pytest.mark.parametrize(("coupling", "fails"), [(1e-4, False), (1e-6, True), (1e-10, True)])
def test_chemical_equilibrium_is_judged(example, coupling, fails):
    said = example("S3M", f"QCD-SU ~YS3u1 0 {STOP} lamS3u1x1={coupling}").stdout
    assert ("chemical equilibrium" in said) == fails


@pytest.mark.parametrize(("mass", "matters"), [(0.1, False), (30, True), (1500, True)])
def test_a_massive_dark_photon_is_judged(example, mass, matters):
    said = example("ZpPortal", f"dQED-F ~dm 0.05 Mdm=2000 MZp={mass} gZpDm=0.792665").stdout
    assert said.count("has a mass") == 2 * matters


def test_species_far_above_the_cut_at_freeze_out_are_not_compiled(built, example):
    generated = built("S3M", "examples/micromegas.c").parent / "work/so_generated"
    light = example("S3M", f"QCD-SU ~YS3u1 0 {STOP}").omegas
    known = set(generated.glob("omg*"))
    assert_close(example("S3M", f"QCD-SU ~YS3u1 0 {STOP} MYS3u3=6000").omegas, light, 1e-4)
    assert known and set(generated.glob("omg*")) == known


def test_a_freeze_out_that_comes_early_gets_its_heavier_species(example):
    """The mediator alone can annihilate, and lies above the usual cut."""
    bound, _, alone = example("S3M", f"QCD-SU ~YS3u1 0 {STOP} MYS3u1=1700").omegas
    assert_close(bound, alone, 0.1)


def test_a_mediator_that_is_the_lightest_leaves_no_stray_pointer(example):
    """From 6.1.15 on, oneChannel frees a pointer that it never set, and so must not restore the mass cut."""
    bound, _, alone = example("S3M", "QCD-SU ~YS3u1 0 MXm=1100 MYS3u1=1020 MYS3u2=1e6 MYS3u3=1e6").omegas
    assert 0 < bound < alone


def test_each_particle_takes_its_own_table(example):
    both = f"0.1 {STOP} MYS3u2=1030"
    one_table, each, mixed, swapped = (
        example("S3M", f"{tables} {particles} {both}").omegas[0]
        for tables, particles in (
            ("QCD-SU", "~YS3u1,~YS3u2"),
            ("QCD-SU,QCD-SU", "~YS3u1,~YS3u2"),
            ("QCD-SU,dQCD-S", "~YS3u1,~YS3u2"),
            ("dQCD-S,QCD-SU", "~YS3u2,~YS3u1"),
        )
    )
    assert one_table == each != mixed == swapped
    miscounted = example("S3M", f"QCD-SU,QCD-S ~YS3u1 {both}", check=False)
    assert "one for each" in miscounted.stderr


@ignoring_validity
def test_three_degenerate_flavours_get_no_false_caveat(example):
    """The stop cannot decay into a top, but scattering converts it."""
    flavours = " ".join(f"MYS3u{n}=1020 lamS3u{n}x{n}=1" for n in (1, 2, 3))
    done = example("S3M", f"QCD-SU ~YS3u1,~YS3u2,~YS3u3 0 MXm=1000 {flavours}")
    assert "caveat" not in done.stdout
    ours = relic.density("S3M_uR+cR+tR", 1020, m_chi=1000, yukawa=1, hard_scale=2000 / 3, sommerfeld=False)
    assert_close(done.omegas[0], ours, 0.1)
