"""The table format: headerless `m,x,sigma_v` rows, ordered by m and then x, on a rectangular grid."""

import codecs
import hashlib
import math
import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ..arrays import Array

_SAME_NODE = 1e-5  # the relative rounding by which a grid value may differ between rows
_COMMENT = re.compile(r"""["']?(#|%|//|\(\*|sep=)""")
_SPREADSHEET_ERROR = re.compile(
    r"#(N/A|NAME\?|(VALUE|NUM|REF|NULL|DIV/0)!)"
)  # no comments, though they look it
_PRECISION_MARK = re.compile(r"`+[\d.]*")


@dataclass(frozen=True)
class Grid:
    """⟨σv⟩ in GeV⁻² as sigma_v[mass, x]."""

    masses: Array
    x: Array
    sigma_v: Array

    def rows(self) -> Array:
        """The table as [row, (m, x, sigma_v)]."""
        m, x = np.meshgrid(self.masses, self.x, indexing="ij")
        return np.column_stack([m.ravel(), x.ravel(), self.sigma_v.ravel()])

    def checksum(self) -> str:
        """SHA-256 of the numbers, which does not change with the way a file spells them."""
        return hashlib.sha256(self.rows().astype("<f8").tobytes()).hexdigest()


def format_table(name: str, grid: Grid) -> str:
    """The file's text, with ten significant digits. Refuses an entry that is not positive and finite."""
    rows = grid.rows().tolist()
    for m, x, value in rows:
        if not 0 < value < math.inf:
            raise ValueError(f"table {name} has the entry {value} at m = {m:g} GeV, x = {x:g}")
    return "".join(f"{m:.10g},{x:.10g},{value:.9e}\n" for m, x, value in rows)


def read_text(path: Path) -> str:
    """Decode a text file by its byte-order mark, or as UTF-8. Other bytes can only matter in comments."""
    data = path.read_bytes()
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return data.decode("utf-32", errors="replace")
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16", errors="replace")
    return data.decode("utf-8-sig", errors="replace")


def read_table(path: Path, expected_rows: int | None = None) -> Grid:
    """Read a table as people save it. Every error names the file and the line."""
    text = read_text(path)
    numbers: list[list[float]] = []
    lines = []
    for number, line in enumerate(re.split(r"\r\n|\r|\n", text), start=1):
        try:
            row = _parse_row(line, first=not numbers)
        except ValueError as error:
            raise ValueError(f"{path}, line {number}: {error}") from None
        if row:
            numbers.append(row)
            lines.append(number)
    if not numbers:
        raise ValueError(f"{path}, line 1: the file holds no rows of m,x,sigma_v")
    rows = np.array(numbers)

    def refuse(index: int, reason: str) -> ValueError:
        return ValueError(f"{path}, line {lines[index]}: {reason}")

    invalid = np.argwhere(~((rows > 0) & np.isfinite(rows)))
    if invalid.size:
        index, column = invalid[0]
        raise refuse(
            index, f"{('m', 'x', 'sigma_v')[column]} must be positive and finite, got {rows[index, column]}"
        )
    if problem := _grid_problem(rows):
        raise refuse(*problem)
    if expected_rows is not None and len(rows) < expected_rows:
        raise refuse(
            -1, f"the table is truncated: it has {len(rows)} of the {expected_rows} rows in its manifest"
        )
    width = _block_length(rows)
    if not text.rstrip(" \t").endswith(("\n", "\r")) and width > 2 and _ends_with_a_jump(rows[-3:]):
        raise refuse(-1, f"the file seems truncated inside its last number, {rows[-1, 2]:g}")
    return Grid(rows[::width, 0], rows[:width, 1], rows[:, 2].reshape(-1, width))


def _parse_row(line: str, first: bool) -> list[float]:
    """Three numbers, or none for a blank line, a comment, or a header above the `first` row."""
    try:
        m, x, value = line.split(",")
        return [float(m), float(x), float(value)]
    except ValueError:
        pass
    if error := _SPREADSHEET_ERROR.search(line):
        raise ValueError(f"{error[0]!r} is not a number")
    if _COMMENT.match(line.strip()):
        return []
    line = _PRECISION_MARK.sub("", line.partition("#")[0]).replace("*^", "e").replace("−", "-").strip()
    separator = next((mark for mark in ";\t|," if mark in line), None)
    if separator == "\t" and re.search(r",\s", line):
        separator = ","
    fields = [field.strip().strip("\"'") for field in line.strip(separator).split(separator)]
    if separator != "," and "." not in line:
        fields = [field.replace(",", ".") for field in fields]  # decimal commas
    parsed = [_number(field) for field in fields]
    if not any(fields) or (first and all(value is None for value in parsed)):
        return []
    if len(fields) != 3:
        raise ValueError(f"expected the 3 columns m,x,sigma_v but found {len(fields)}: truncated or ragged?")
    if None in parsed:
        raise ValueError(f"{fields[parsed.index(None)]!r} is not a number")
    return [value for value in parsed if value is not None]


def _number(field: str) -> float | None:
    try:
        return float(field)
    except ValueError:
        return None


def _block_length(rows: Array) -> int:
    """How many rows the first mass has."""
    other_mass = np.abs(rows[:, 0] / rows[0, 0] - 1) > _SAME_NODE
    return int(other_mass.argmax()) if other_mass.any() else len(rows)


def _grid_problem(rows: Array) -> tuple[int, str] | None:
    """The first row that breaks the rectangular, rising grid, and how."""
    width = _block_length(rows)
    if width < 2:
        return 0, "each mass needs at least two values of x; are the rows ordered by m and then x?"
    falling = np.flatnonzero(np.diff(np.log(rows[:width, 1])) <= _SAME_NODE)
    if falling.size:
        return int(falling[0]) + 1, "x must rise from row to row within one mass"
    index = np.arange(len(rows))
    expected = np.column_stack([rows[index - index % width, 0], rows[index % width, 1]])
    astray = np.flatnonzero((np.abs(rows[:, :2] / expected - 1) > _SAME_NODE).any(axis=1))
    if astray.size:
        (m, x), (found_m, found_x) = expected[astray[0]], rows[astray[0], :2]
        found = f"expected m = {m:g}, x = {x:g} but found m = {found_m:g}, x = {found_x:g}"
        return int(astray[0]), f"the table is ragged: every mass needs the x of the first; {found}"
    falling = np.flatnonzero(np.diff(np.log(rows[::width, 0])) <= _SAME_NODE)
    if falling.size:
        return (int(falling[0]) + 1) * width, "m must rise from one block of rows to the next"
    if len(rows) % width:
        return -1, f"the table is truncated: the last mass has {len(rows) % width} of {width} rows"
    return None


def _ends_with_a_jump(rows: Array) -> bool:
    """Whether the last of three rows leaves the power law of the other two by more than a factor of 3."""
    log_x, log_value = np.log(rows[:, 1]), np.log(rows[:, 2])
    slope = (log_value[1] - log_value[0]) / (log_x[1] - log_x[0])
    return bool(abs(log_value[2] - log_value[1] - slope * (log_x[2] - log_x[1])) > math.log(3))
