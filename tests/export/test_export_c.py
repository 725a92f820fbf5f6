import math
import subprocess

import pytest
from export_support import comparison_points, python_answers
from support import ROOT, SHIPPED, assert_close, ignoring_validity, program, run

from bsffast import fastXS
from bsffast.cli import main

pytestmark = pytest.mark.xdist_group("c")
STRICT = ["-Wall", "-Wextra", "-Werror", "-pedantic", "-O1"]
SANITIZERS = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all"]
CUSTOM = ROOT / "tests/stored/format1/tables"
CHANNELS = ROOT / "tests/stored/format1-channels/tables"


def exported(directory, tables, sanitizers=SANITIZERS):
    """Export and compile the library; returns a function that builds a program against it."""
    assert main(["export", "c", str(directory), "--tables", str(tables)]) == 0
    run(program("cc"), "-std=c99", *STRICT, *sanitizers, "-c", "BSFfast.c", cwd=directory)

    def build(source, *flags):
        compiler = [program("c++")] if source.suffix == ".cpp" else ["cc", "-std=c99"]
        binary = directory / source.stem
        run(
            *compiler,
            *STRICT,
            *sanitizers,
            *flags,
            "-I",
            directory,
            source,
            directory / "BSFfast.o",
            "-lm",
            "-o",
            binary,
        )
        return binary

    return build


@pytest.fixture(scope="module")
def build(tmp_path_factory):
    return exported(tmp_path_factory.mktemp("c") / "new folder", SHIPPED)


def answers(binary, lines):
    done = subprocess.run(
        [binary], input="\n".join(lines), capture_output=True, text=True, check=True, cwd="/"
    )
    assert not done.stderr
    rows = [line.split(maxsplit=2) for line in done.stdout.splitlines()]
    return [float(row[1]) for row in rows], [int(row[0]) for row in rows]


def scheme_and_alpha(alpha):
    return f"{alpha.title()} -" if isinstance(alpha, str) else f"- {alpha or '-'}"


def assert_agrees_with_python(binary, folder):
    points = list(comparison_points(folder))
    lines = [f"{name.swapcase()} {scheme_and_alpha(alpha)} {m} {x}" for name, m, x, alpha in points]
    (values, statuses), (expected, caveats) = answers(binary, lines), python_answers(folder, points)
    assert_close(values, expected, 1e-10)
    assert statuses == caveats


def test_values_and_caveats_agree_with_python(build):
    assert_agrees_with_python(build(ROOT / "tests/c/evaluate.c"), SHIPPED)


def test_the_improved_tables(tmp_path):
    improved = SHIPPED / "improved"
    assert_agrees_with_python(exported(tmp_path, improved, [])(ROOT / "tests/c/evaluate.c"), improved)


def test_tables_of_other_representations(tmp_path):
    assert_agrees_with_python(exported(tmp_path, CHANNELS)(ROOT / "tests/c/evaluate.c"), CHANNELS)


def test_custom_and_partial_tables(tmp_path):
    binary = exported(tmp_path, CUSTOM)(ROOT / "tests/c/evaluate.c")
    assert_agrees_with_python(binary, CUSTOM)
    assert answers(binary, ["QCD-SU - - 1 1", "QED-F - - 1 1", "charged-su4 - 0.1 1 1"])[1] == [-6, -6, -3]


def test_errors_have_a_status_and_no_value(build):
    cases = {
        "QCD-X - - 1e3 10": -1,
        "QCD-S flat - 1e3 10": -2,
        "dQED-S cutoff - 1e3 10": -2,
        "dQED-S - -0.1 1e3 10": -3,
        "QCD-S - - -1e3 10": -4,
        "QCD-S - - 1e3 nan": -5,
        "dQED-S - - 1e3 inf": -5,
        "QCD-S - - 1e-300 1e300": -7,
        "dQED-S - 1e300 1e-300 1e300": -7,
    }
    values, statuses = answers(build(ROOT / "tests/c/evaluate.c"), cases)
    assert statuses == list(cases.values()) and all(map(math.isnan, values))


@ignoring_validity
def test_the_authors_functions_from_cpp(build, tmp_path):
    calls = {
        f"QCD_{n}_{s}(2e3, 5e3)": (f"QCD-{n}", a)
        for n in ("SU", "SD", "S", "FU", "FD", "F")
        for s, a in (("cut", "cutoff"), ("plat", "plateau"))
    }
    for spin in "SF":
        calls[f"QED_{spin}_const(2e3, 5e3)"] = (f"QED-{spin}", None)
        calls[f"dQED_{spin}_noTr_const(0.07, 2e3, 5e3)"] = (f"dQED-{spin}noTr", 0.07)
        calls[f"dQED_{spin}nT_const(0.07, 2e3, 5e3)"] = (f"dQED-{spin}noTr", 0.07)
        calls |= {
            f"{force}_{spin}_const(0.07, 2e3, 5e3)": (f"{force}-{spin}", 0.07) for force in ("dQED", "dQCD")
        }
    body = "".join(
        f'std::printf("%.17g\\n", BSFfast_sigveff_{call});' for call in [*calls, "QCD_S_cut(-1, 5)"]
    )
    (tmp_path / "named.cpp").write_text(f'#include "BSFfast.h"\n#include <cstdio>\nint main() {{ {body} }}\n')
    done = run(build(tmp_path / "named.cpp"))
    *values, refused = map(float, done.stdout.split())
    assert_close(values, [fastXS(name, 5e3, 2e3, alpha) for name, alpha in calls.values()], 1e-10)
    assert math.isnan(refused) and "error: QCD-S at x = 5, m = -1 GeV: m must be positive" in done.stderr


def test_threads_race_on_nothing_and_warn_once(tmp_path):
    binary = exported(tmp_path, CUSTOM, ["-fsanitize=thread"])(ROOT / "tests/c/threads.c", "-pthread")
    # Older thread sanitizers cannot start under a widely randomised address space.
    done = run(program("setarch"), "--addr-no-randomize", binary)
    assert done.stderr.count("extrapolated") == 1


def test_a_mild_warning_does_not_use_up_a_serious_one(build, tmp_path):
    calls = ["1e3, 0.9", "1e3, 0.8", "10, 10", "1e12, 1e3", "1e3, 0.001"]
    body = "".join(f"BSFfast_sigveff_QCD_SU_cut({call});" for call in calls)
    (tmp_path / "edges.c").write_text(
        f'#include "BSFfast.h"\nint main(void) {{ init_library(); {body} return EXIT_SUCCESS; }}\n'
    )
    said = run(build(tmp_path / "edges.c")).stderr.splitlines()
    expected = [
        "1.11 below the table's lowest x",
        "10 below the lowest mass",
        "1e+05 above the highest mass",
        "1e+03 below",
    ]
    assert len(said) == 4 and all(words in line for words, line in zip(expected, said, strict=True))
