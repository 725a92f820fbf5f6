import hashlib
import json
import shutil
import warnings

import numpy as np
import pytest
from support import ROOT, SHIPPED, assert_close, ignoring_validity

import bsffast
from bsffast import load_tables
from bsffast.lookup.tablefile import Grid, format_table

MASSES, X = np.array([100, 150, 1e3, 1e6]), np.geomspace(10, 1e3, 5)
CLEAN = format_table("test", Grid(MASSES, X, 1e-3 * np.outer(MASSES**-2, X**1.5)))
LINES = CLEAN.splitlines(keepends=True)


def loaded(folder, content, name="QCD-SU_cutoff.csv"):
    (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    # The made-up numbers do not fit the name.
    with warnings.catch_warnings(action="ignore", category=bsffast.MisfitTableWarning):
        return load_tables(folder)


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        "\ufeff" + CLEAN,
        CLEAN.encode("utf-16"),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.rstrip(),
        "My table\nm,x,sigma_v\n" + CLEAN,
        "# 1, 2, 3\n" + CLEAN + "# end\n",
        "# Größe\n".encode("cp1252") + CLEAN.encode(),
        "\n" + CLEAN.replace("\n", "\n \n") + ",,\n",
        CLEAN.replace(",", ";"),
        "sep=;\n" + CLEAN.replace(",", ";").replace(".", ","),
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", "  "),
        CLEAN.replace("\n", ",\n"),
        CLEAN.replace("e", "*^"),
        CLEAN.replace("e", "D"),
        CLEAN.replace("e", "q").replace(",", " "),
        CLEAN.replace("e", "`15.9*^"),
        "".join('"' + line.strip().replace(",", '","') + '"\n' for line in LINES),
    ],
    ids=lambda content: hashlib.sha256(repr(content).encode()).hexdigest()[:6],
)
def test_a_table_as_people_save_it(tmp_path, content):
    tables = loaded(tmp_path, content)
    assert tables.models == ("QCD-SU",)
    assert_close(tables.fastXS("QCD-SU", 47, 2e4), 1e-3 * 47**1.5 / 4e8, 1e-8)


def edited(index, line):
    return "".join([*LINES[:index], line, *LINES[index + 1 :]])


@pytest.mark.parametrize(
    ("content", "line", "reason"),
    [
        ("", 1, "no rows"),
        ("".join(LINES[:-2]), 18, "truncated"),
        (CLEAN[:-20], 20, "truncated"),
        (CLEAN[:-2], 20, "truncated"),
        ("".join(LINES[:5]), 5, "several masses"),
        (edited(7, ""), 8, "ragged"),
        (edited(2, LINES[1]), 3, "x must rise"),
        (edited(6, "150,31.6227766\n"), 7, "3 columns"),
        (edited(6, "150,31.6227766,1,1\n"), 7, "3 columns"),
        (edited(6, "150,31.6227766,0\n"), 7, "sigma_v must be positive"),
        (edited(6, "150,31.6227766,-1e-9\n"), 7, "sigma_v must be positive"),
        (edited(6, "150,31.6227766,nan\n"), 7, "sigma_v must be positive"),
        (edited(0, "100,10,Indeterminate\n"), 1, "not a number"),
        (edited(3, "#N/A,316.227766,1\n"), 4, "not a number"),
        ("".join(LINES[5:] + LINES[:5]), 16, "m must rise"),
    ],
    ids=range(15),
)
def test_a_broken_table_names_its_file_and_line(tmp_path, content, line, reason):
    with pytest.raises(ValueError, match=rf"QCD-SU_cutoff.csv, line {line}: .*{reason}"):
        loaded(tmp_path, content)


def test_missing_folders_and_tables_are_named(tmp_path):
    with pytest.raises(FileNotFoundError, match="does not exist"):
        load_tables(tmp_path / "absent")
    with pytest.raises(FileNotFoundError, match="holds no table"):
        load_tables(tmp_path)
    with pytest.raises(ValueError, match=r"QCD-SU_plateau\.csv"):
        loaded(tmp_path, CLEAN).fastXS("QCD-SU", 100, 1e3, "plateau")


@pytest.mark.parametrize("bad", [np.nan, np.inf, 0.0, -1.0])
def test_assembly_refuses_a_bad_entry_and_names_the_point(bad):
    values = np.ones((4, 5))
    values[2, 2] = bad
    with pytest.raises(ValueError, match=r"table T .* m = 1000 GeV, x = 100$"):
        format_table("T", Grid(MASSES, X, values))


def test_the_manifest_tells_resaving_from_editing_and_truncation(tmp_path):
    shutil.copy(SHIPPED / "manifest.json", tmp_path)
    text = (SHIPPED / "dQED-S.csv").read_text()
    resaved = loaded(tmp_path, "\ufeff" + text.replace(",", ";").replace("\n", "\r\n"), "dQED-S.csv")
    assert resaved.fastXS("QED-S", 50, 1e3) == bsffast.fastXS("QED-S", 50, 1e3)
    with pytest.warns(bsffast.EditedTableWarning):
        loaded(tmp_path, text.replace("e+02", "e+03"), "dQED-S.csv")
    with pytest.raises(ValueError, match="line 100: the table is truncated"):
        loaded(tmp_path, "".join(text.splitlines(keepends=True)[:100]), "dQED-S.csv")


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"format_version": 2}, "newer bsffast"),
        ({"custom_models": {'a"b': {}}}, "valid model name"),
        ({"tables": {"a": {}}}, "missing"),
    ],
)
def test_a_manifest_that_cannot_be_read_is_refused(tmp_path, change, message):
    content = json.loads((SHIPPED / "manifest.json").read_text()) | change
    (tmp_path / "manifest.json").write_text(json.dumps(content))
    with pytest.raises(ValueError, match=rf"manifest.json: .*{message}"):
        loaded(tmp_path, CLEAN)


def test_the_shipped_tables_are_whole():
    records = json.loads((SHIPPED / "manifest.json").read_text())["tables"]
    assert len(records) == 20 and len(load_tables(SHIPPED).models) == 16
    for stem, record in records.items():
        assert hashlib.sha256((SHIPPED / f"{stem}.csv").read_bytes()).hexdigest() == record["sha256"]


@ignoring_validity
def test_tables_of_format_1_still_open():
    """tests/stored/format1 was written once, from the config beside it, and must never be regenerated."""
    tables = load_tables(ROOT / "tests/stored/format1/tables")
    assert tables.models == ("dQCD-S", "running-su2", "charged-su4", "doubly")
    stop = bsffast.Model(colours=4, charge=1, spin=0.5)
    assert_close(tables.fastXS("Charged-SU4", 100, 50), bsffast.computeXS(stop, 100, 50, 0.05, n_max=6), 1e-8)
    with pytest.raises(ValueError, match=r"alpha must be 0\.05"):
        tables.fastXS("charged-su4", 100, 50, 0.1)
    assert tables.fastXS("running-su2", 100, 1e4) == tables.fastXS("running-su2", 100, 1e4, "plateau")
