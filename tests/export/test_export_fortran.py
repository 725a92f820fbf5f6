"""The Fortran module, and the export to MadDM on a stand-in for its folder, which we wrote."""

import math

import pytest
from support import ROOT, assert_close, ignoring_validity, program, run

from bsffast import fastXS
from bsffast.cli import main

pytestmark = pytest.mark.xdist_group("fortran")
LOOK_UP = """
program look_up
  use bsffast
  implicit none
  integer :: status
  print *, bsffast_sigveff("QCD-SU", 1d3, 200d0), bsffast_sigveff("dQED-F  ", 1d3, 200d0, alpha=0.05d0)
  print *, bsffast_sigveff("S3M_uR", 1d3, 1d5, status, scheme="plateau")
  print *, merge(1, 0, iand(status, BSFFAST_SCHEMES_PART) /= 0)
  if (bsffast_sigveff("QCD-SU", 1d3, 1d5) + bsffast_sigveff("QCD-SU", 1d3, 2d5) > 0) continue
  if (bsffast_sigveff("squark", 1d3, 200d0) > 0) continue
end program
"""
# χ, a stop and a Majorana octet. The evolution prints what bound states add to an average of zero.
FOLDER = {
    "include/maddm.inc": """\
      integer maxdms, ndmparticles
      parameter (maxdms=3, ndmparticles=2)
      double precision mdm(3), dof_dm(3), dof_total(3), pi, mpl
      double precision g_star, g_star_S, get_Y_eq
      parameter (pi=3.14d0, mpl=1.2d19, g_star=90d0, g_star_S=90d0)
      parameter (mdm=(/1000d0, 1020d0, 0d0/), dof_dm=(/2d0, 3d0, 0d0/))
      parameter (dof_total=(/2d0, 6d0, 0d0/))
""",
    "include/dm_info.inc": "".join(
        f"      MDM( {i} ) = ABS( MDL_M{name} )\n      DM_NAMES( {i} ) ='{name}'\n"
        f"      DM_ANTINAMES( {i} ) = '{anti}'\n"
        for i, (name, anti) in enumerate([("xm", "xm"), ("ur", "ur~"), ("go", "go")], 1)
    ),
    "Cards/param_card.dat": "".join(
        f"Block QNUMBERS {code}  # {name}\n  1 {charge} # a\n  2 {states} # b\n  3 {colour} # c\n"
        for code, name, charge, states, colour in [
            (52, "xm", 0, 2, 1),
            (7, "ur", 2, 1, 3),
            (9, "go", 0, 2, 8),
        ]
    ),
    "src/relic_canon.f": """\
      implicit none
      include 'maddm.inc'
      double precision x_i, Y_i, x_2, x_end, taacs_value, taacs_canon
      taacs_canon(x_i) = 0d0
      x_i = 100d0
      Y_i = 1d-13
      x_end = 1d3
      x_2 = x_end
      taacs_value = taacs_canon(x_i)
      print *, taacs_value, x_2
      end
      double precision function get_Y_eq(m, T, states, g)
      get_Y_eq = 0d0
      end
""",
    "src/relic_density.f": "      subroutine other\n      relic_density =  relic_coupled()\n      end\n",
    "src/makefile": """\
fort = gfortran
incdir = ../include
objs_all=relic_canon.o
all: $(objs_all)
\t$(fort) $(objs_all) -o all
.f.o:
\t$(fort) -c -w -ffixed-line-length-132 -I$(incdir) $*.f
""",
}


@ignoring_validity
def test_the_module_gives_what_python_does(tmp_path):
    assert main(["export", "fortran", str(tmp_path)]) == 0
    (tmp_path / "look_up.f90").write_text(LOOK_UP)
    run(program("cc"), "-c", "BSFfast.c", cwd=tmp_path)
    sources = ("bsffast_module.f90", "look_up.f90", "BSFfast.o")
    run(program("gfortran"), "-std=f2003", "-Wall", "-Werror", "-fcheck=all", *sources, cwd=tmp_path)
    done = run(tmp_path / "a.out", check=False)
    expected = [
        fastXS("QCD-SU", 200, 1e3),
        fastXS("dQED-F", 200, 1e3, 0.05),
        fastXS("QCD-SU", 1e5, 1e3, "plateau"),
    ]
    assert_close([float(word) for word in done.stdout.split()], [*expected, 1], 1e-9)
    assert done.returncode == 1 and "BSFfast error: squark" in done.stderr
    assert done.stderr.count("no longer perturbative") == 1


@pytest.fixture
def folder(tmp_path):
    for name, text in FOLDER.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text)
    return tmp_path


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_maddm_gains_half_of_the_weighted_cross_section_and_can_be_exported_to_twice(folder):
    command = ["export", "maddm", str(folder), "--bind", "go=none"]
    assert main(command) == 0
    once = contents(folder)
    assert main(command) == 0 and contents(folder) == once
    assert (folder / "src/relic_canon.f.before-bsffast").read_text() == FOLDER["src/relic_canon.f"]

    program("gfortran")
    run(program("make"), cwd=folder / "src")
    said, numbers = run(folder / "src/all").stdout.splitlines()
    average, last_x = map(float, numbers.split())
    assert said == "BSFfast: bound states are on"
    ratio = 3 * 1.02**1.5 * math.exp(-2)
    assert_close(average, (ratio / (1 + ratio)) ** 2 * fastXS("QCD-SU", 102, 1020, include="all") / 4, 1e-3)
    assert last_x == 1e6


def test_maddm_cannot_run_its_old_program_if_ours_does_not_compile(folder):
    assert main(["export", "maddm", str(folder), "--bind", "go=none"]) == 0
    (folder / "maddm.x").write_text("from before the export")
    program("gfortran")
    assert run(program("make"), "CC=false", cwd=folder / "src", check=False).returncode
    assert not (folder / "maddm.x").exists()


@pytest.mark.parametrize(
    ("flags", "damage", "words"),
    [
        ([], None, "go is no triplet"),
        (["--bind", "go=QCD-F"], None, "not that of the table"),
        (["--bind", "stop=QCD-SU"], None, "any of xm, ur, go"),
        (["--bind", "go=none", "--bind", "ur~=none"], None, "no particle of this folder binds"),
        (["--bind", "go=none", "--bind", "ur=QCD-SU:') ! "], None, "scheme"),
        *((["--bind", "go=none"], name, "not a folder of MadDM") for name in list(FOLDER)[1:]),
    ],
)
def test_what_is_not_understood_changes_nothing(folder, flags, damage, words, capsys):
    if damage:
        (folder / damage).write_text("something else\n")
    before = contents(folder)
    assert main(["export", "maddm", str(folder), *flags]) == 2
    assert words in capsys.readouterr().err and contents(folder) == before


@pytest.mark.parametrize("host", ["maddm", "micromegas"])
def test_own_tables_keep_the_shipped_ones(folder, host):
    own = ROOT / "tests/stored/format1-channels/tables"
    assert (
        main(["export", host, str(folder), "--tables", str(own), *["--bind", "go=none"] * (host == "maddm")])
        == 0
    )
    source = next(folder.rglob("BSFfast.c")).read_text()
    assert all(
        f"/* {stem} */" in source for stem in ["QCD-SU_cutoff", *(path.stem for path in own.glob("*.csv"))]
    )
