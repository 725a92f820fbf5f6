"""Rows on standard output, as text, CSV or JSON, and the file of a plot."""

import csv
import json
import math
import sys
from argparse import Namespace
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from ..basics.textfiles import refuse_to_replace

_CREATOR = "bsffast --plot"  # in a plot's metadata, by which it is known as ours


def check_plot(arguments: Namespace) -> None:
    """Refuse a file that cannot be written, or is not a plot of ours, before the work is done."""
    if arguments.plot is None:
        return
    if (path := Path(arguments.plot)).suffix.lower() not in (".pdf", ".png", ".svg"):
        raise ValueError(f"--plot must end in .pdf, .png or .svg, got {arguments.plot!r}")
    if not path.parent.is_dir():
        raise ValueError(f"--plot: the folder {path.parent} does not exist")
    if path.is_file() and not arguments.force and _CREATOR.encode() not in path.read_bytes():
        refuse_to_replace([path], "it is not one of our plots")


def save_plot(figure: Any, path: str) -> None:
    """Write a matplotlib figure."""
    figure.savefig(path, metadata={"Creator": _CREATOR})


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
