"""Rows on standard output, as text, CSV or JSON, and the file of a plot."""

import csv
import json
import math
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any


def check_plot(path: str | None) -> None:
    """Refuse a file that cannot be written, before the work is done."""
    if path is not None and Path(path).suffix.lower() not in (".pdf", ".png", ".svg"):
        raise ValueError(f"--plot must end in .pdf, .png or .svg, got {path!r}")
    if path is not None and not Path(path).parent.is_dir():
        raise ValueError(f"--plot: the folder {Path(path).parent} does not exist")


def _cell(value: Any) -> str:
    if isinstance(value, float):
        return f"{value:.7g}"
    return " ".join(value) if isinstance(value, list) else str(value)


def print_columns(columns: Mapping[str, Sequence[Any]], layout: str) -> None:
    """Print equally long columns. CSV and JSON keep every digit; JSON has null for infinity and NaN."""
    if sys.stdout is None:
        raise OSError("standard output is closed, so the result cannot be printed")
    rows = list(zip(*columns.values(), strict=True))
    if layout == "json":
        finite = (
            [None if isinstance(value, float) and not math.isfinite(value) else value for value in row]
            for row in rows
        )
        print(json.dumps([dict(zip(columns, row, strict=True)) for row in finite], indent=1, allow_nan=False))
    elif layout == "csv":
        cells = ([value if isinstance(value, float) else _cell(value) for value in row] for row in rows)
        csv.writer(sys.stdout, lineterminator="\n").writerows([list(columns), *cells])
    else:
        lines = [list(columns), *([_cell(value) for value in row] for row in rows)]
        widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
        for line in lines:
            print("  ".join(cell.ljust(width) for cell, width in zip(line, widths, strict=True)).rstrip())
