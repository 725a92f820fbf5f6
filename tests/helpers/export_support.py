"""The points at which the languages are compared, and what Python says there."""

import os
import re
import warnings

import numpy as np
from support import SHIPPED, program, run

import bsffast
from bsffast.cli import main
from bsffast.lookup.table_sets import TableFolder

# Inside the grid, on its edges and corners, and outside on every side.
_RUNNING = [
    (1234.5, 77.7),
    (1234.5, 3e5),
    (100, 1),
    (1e7, 1e7),
    (100, 1e7),
    (100, 321),
    (1234.5, 1e7),
    (1e7, 1),
]
_RUNNING += [(30, 50), (30, 0.2), (30, 1e9), (3e8, 500), (3e8, 1e9), (1234.5, 0.3), (1234.5, 5e7)]
_FROZEN = [
    (500, 200, None),
    (150, 1e6, 0.1),
    (2, 1e-3, 0.1),
    (1e9, 1e9, 0.2),
    (1e-3, 3, 1e-4),
    (174, 40, 0.6),
]


def comparison_points(folder):
    """(model, m, x, alpha) for every model and scheme in the folder."""
    files = TableFolder(folder)
    for name in bsffast.load_tables(folder).models:
        entry = files.entries[name]
        if entry.kind == "running":
            schemes = [stem.rpartition("_")[2] for stem in entry.tables if stem in files.files]
            yield from ((name, m, x, scheme) for scheme in schemes for m, x in _RUNNING)
            yield from ((name, 1234.5, 77.7, alpha) for alpha in (None, 0.1))
        else:
            yield from ((name, m, x, None if entry.kind == "fixed" else alpha) for m, x, alpha in _FROZEN)


def python_answers(folder, points):
    """The value, and the bits of the caveats, at each point."""
    tables = bsffast.load_tables(folder)
    with warnings.catch_warnings(action="ignore", category=bsffast.ValidityWarning):
        values = [tables.fastXS(name, x, m, alpha) for name, m, x, alpha in points]
    return np.array(values), [int(tables.caveats(name, x, m, alpha)) for name, m, x, alpha in points]


def evaluated(folder, expressions, tables=SHIPPED, damage=None):
    """Each expression's value under Mathics3 as text, and everything that was printed."""
    mathics = program(os.environ.get("BSFFAST_MATHICS", "mathics3"))
    assert main(["export", "mathematica", str(folder / "package"), "--tables", str(tables)]) == 0
    if damage:
        damage(folder / "package/BSFfast.dat")
    lines = [f'Print["value ", ToString[{expression}, InputForm]];' for expression in expressions]
    (folder / "test.wl").write_text(
        "\n".join(['Get["package/BSFfast.m"];', 'SetDirectory["/"];', *lines]) + "\n"
    )
    done = run(mathics, "-q", "-f", "test.wl", cwd=folder, timeout=900)
    values = re.findall(r"^value (.*)$", done.stdout, re.MULTILINE)
    assert len(values) == len(expressions), done.stdout + done.stderr  # a syntax error still exits with 0
    return values, done.stdout + done.stderr


def number(text):
    return float(re.sub(r"`[\d.]*", "", text).replace("*^", "e"))
