"""The Mathematica package under Mathics3, which is found on PATH or through $BSFFAST_MATHICS."""

import re

import pytest
from export_support import comparison_points, evaluated, number, python_answers
from support import ROOT, SHIPPED, assert_close, ignoring_validity

from bsffast import fastXS

SPELLED = {"cutoff": '"Cut"', "plateau": '"Plat"'}


def call(name, m, x, alpha):
    option = "" if alpha is None else f", {SPELLED.get(alpha, alpha)}"
    return f'BSFfastSigmavEffBSF["{name}"{option}][{m:.6f}, {x:.6f}]'


@pytest.mark.parametrize(
    "tables",
    [SHIPPED, ROOT / "tests/stored/format1/tables", ROOT / "tests/stored/format1-channels/tables"],
    ids=["shipped", "custom", "channels"],
)
def test_values_agree_with_python(tmp_path, tables):
    points = list(comparison_points(tables))
    values, printed = evaluated(tmp_path, [call(*point) for point in points], tables)
    assert_close(list(map(number, values)), python_answers(tables, points)[0], 1e-10)
    assert set(re.findall(r"(\w+)::\w+", printed)) <= {"BSFfastSigmavEffBSF"}


@ignoring_validity
def test_the_authors_spellings_lists_and_symbols(tmp_path):
    values, _ = evaluated(
        tmp_path,
        [
            'BSFfastSigmavEffBSF["dQED-SnoT", 1/10][1000, 200]',
            'BSFfastSigmavEffBSF["dQED-FnoT", 0.2][10^3, 200]',
            'BSFfastSigmavEffBSF["QED-FnoTop"][1000, 200]',
            'Last[BSFfastSigmavEffBSF["qcd-su", "plateau"][1000, {10, 200}]]',
            'BSFfastSigmavEffBSF["QCD-S", "Cut"][1000, x] /. x -> 200',
        ],
    )
    same = [
        ("dQED-SnoTr", 0.1),
        ("dQED-FnoTr", 0.2),
        ("QED-FexclTop", None),
        ("QCD-SU", "plateau"),
        ("QCD-S", None),
    ]
    assert_close(list(map(number, values)), [fastXS(name, 200, 1000, alpha) for name, alpha in same], 1e-10)


def test_errors_fail_with_a_message_and_caveats_come_once(tmp_path):
    errors = {
        'BSFfastSigmavEffBSF["QCD-X", "Cut"][1000, 10]': "Unknown model",
        'BSFfastSigmavEffBSF["QCD-S", "Flat"][1000, 10]': "Flat is not a scheme",
        'BSFfastSigmavEffBSF["dQED-S", "Cut"][1000, 10]': "Cut is not a scheme",
        'BSFfastSigmavEffBSF["QCD-S"][-1000, 10]': "m must be positive",
        'BSFfastSigmavEffBSF["QCD-S"][1000, Infinity]': "x must be positive",
        'BSFfastSigmavEffBSF["dQED-S", 0][1000, 10]': "alpha must be positive",
    }
    values, printed = evaluated(tmp_path, [*errors, *2 * ['BSFfastSigmavEffBSF["dQCD-S", 0.3][1000, 80000]']])
    assert values[:-2] == ["$Failed"] * len(errors) and number(values[-1]) > 0
    assert all(message in printed.replace('"', "") for message in errors.values())
    assert printed.count("100% of the s-wave") == 1


def test_the_authors_names_and_each_edge(tmp_path):
    edges = [f'BSFfastSigmavEffBSF["QCD-SU"][{point}]' for point in ("1000, 0.9", "1000, 0.8", "10, 10")]
    values, printed = evaluated(
        tmp_path,
        [
            'MemberQ[BSFfastFunctionNames, "QCD-SU"] && Length[BSFfastFunctionNames] == 16',
            'BSFfastSigmavEffBSF["QED-F"] == BSFfastSigmavEffBSF["QED-F", 1/128.9]',
            'BSFfastSigmavEffBSF["QED-FexclTop"][1, 20]',
            *edges,
        ],
    )
    assert values[:2] == ["True", "True"] and "heavier than m" in printed
    assert printed.count("lowest x") == printed.count("below the lowest mass") == 1


def test_a_truncated_data_file_is_refused(tmp_path):
    values, printed = evaluated(
        tmp_path,
        ['BSFfastSigmavEffBSF["QED-S"][1000, 10]'],
        damage=lambda path: path.write_text(path.read_text()[:-9]),
    )
    assert values == ["$Failed"] and "truncated" in printed
