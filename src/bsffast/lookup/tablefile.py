"""The table format: headerless `m,x,sigma_v` rows, ordered by m and then x, on a rectangular grid."""

import contextlib
import hashlib
import math
import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ..basics.arrays import Array
from ..basics.textfiles import read_text
from .header import column_order, names_every_column

_SAME_NODE = 1e-5  # the relative rounding by which a grid value may differ between rows
_COMMENT = re.compile(r"""["']?(#|%|//|\(\*|sep=)""")
_SPREADSHEET_ERROR = re.compile(
    r"#(N/A|NAME\?|(VALUE|NUM|REF|NULL|DIV/0)!)"
)  # no comments, though they look it
_FORTRAN_EXPONENT = re.compile(r"(?<=[\d.])([dDqQ](?=[-+]?\d+$)|(?=[-+]\d{3}$))")  # as in 1.0D+01 and 1.0-100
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


def rounded_grid(name: str, masses: list[float], x: list[float], sigma_v: Array) -> Grid:
    """A table with the digits that its file would have."""
    grid = Grid(np.array(masses), np.array(x), sigma_v)
    written = [float(line.rpartition(",")[2]) for line in format_table(name, grid).splitlines()]
    return Grid(grid.masses, grid.x, np.reshape(written, sigma_v.shape))


def read_table(path: Path, expected_rows: int | None = None) -> Grid:
    """Read a table as people save it. Every error names the file and the line."""
    text = read_text(path)
    parser = _RowParser()
    numbers: list[list[float]] = []
    lines = []
    for number, line in enumerate(re.split(r"\r\n|\r|\n", text), start=1):
        try:
            row = parser.parse(line, first=not numbers)
        except ValueError as error:
            raise ValueError(f"{path}, line {number}: {error}") from None
        if row:
            numbers.append(row)
            lines.append(number)
    if not numbers:
        raise ValueError(f"{path}, line 1: the file holds no rows of m,x,sigma_v")
    rows = np.array(numbers)
    ends_inside_a_row = not text.rstrip(" \t").endswith(("\n", "\r"))
    if parser.order:  # the header has named the columns, so their order cannot mislead
        by_mass = np.lexsort((rows[:, 1], rows[:, 0]))
        is_valid = np.isfinite(rows).all() and (rows > 0).all()
        if is_valid and _grid_problem(rows) and not _grid_problem(rows[by_mass]):
            rows, lines = rows[by_mass], [lines[index] for index in by_mass]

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
    if ends_inside_a_row and width > 2 and _ends_with_a_jump(rows[-3:]):
        raise refuse(-1, f"the file seems truncated inside its last number, {rows[-1, 2]:g}")
    return Grid(rows[::width, 0], rows[:width, 1], rows[:, 2].reshape(-1, width))


class _RowParser:
    """Reads lines in turn; `order` is where a header has put m, x and sigma_v."""

    def __init__(self) -> None:
        self.order: list[int] | None = None
        self._width = 3

    def parse(self, line: str, first: bool) -> list[float]:
        """(m, x, sigma_v), or nothing for a blank line, a comment, or a header above the `first` row."""
        if not self.order:
            with contextlib.suppress(ValueError):
                m, x, value = line.split(",")
                return [float(m), float(x), float(value)]
        if error := _SPREADSHEET_ERROR.search(line):
            raise ValueError(f"{error[0]!r} is not a number")
        if comment := _COMMENT.match(line.strip()):
            if first:
                self._read_header(_fields(line.strip()[comment.end() :].strip("#%*) ")), in_comment=True)
            return []
        fields = _fields(line.partition("#")[0])
        if not any(fields):
            return []
        if first and all(_number(field) is None for field in fields):
            self._read_header(fields, in_comment=False)
            return []
        if self.order and self._width == 3 and len(fields) == 4 and fields[0].isdecimal():
            fields = fields[1:]  # a row number under an empty heading
        if len(fields) != self._width:
            names = "" if self.order else " m,x,sigma_v"
            raise ValueError(
                f"expected the {self._width} columns{names} but found {len(fields)}: truncated or ragged?"
            )
        fields = [fields[column] for column in self.order or range(3)]
        numbers = [number for number in map(_number, fields) if number is not None]
        if len(numbers) < 3:
            raise ValueError(f"{next(field for field in fields if _number(field) is None)!r} is not a number")
        return numbers

    def _read_header(self, fields: list[str], in_comment: bool) -> None:
        """A comment counts as a header only if it is nothing but one."""
        if in_comment and not (len(fields) == 3 and names_every_column(fields)):
            return
        if order := column_order(fields):
            self.order, self._width = order, len(fields)


def _fields(line: str) -> list[str]:
    """Split at whichever separator the line has."""
    line = _PRECISION_MARK.sub("", line).replace("*^", "e").replace("−", "-").strip()
    separator = next((mark for mark in ";\t|," if mark in line), None)
    if separator == "\t" and re.search(r",\s", line):
        separator = ","
    if separator is None:
        line = re.sub(r"\s+(?=[\[(])", "", line)  # keeps a unit with its heading
    fields = [field.strip().strip("\"'") for field in line.rstrip(separator).split(separator)]
    if len(fields) == 4 and not fields[0]:
        fields = fields[1:]
    if separator != "," and "." not in line:
        return [field.replace(",", ".") for field in fields]  # decimal commas
    return fields


def _number(field: str) -> float | None:
    try:
        return float(_FORTRAN_EXPONENT.sub("e", field))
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
        return (
            0,
            "each mass needs at least two values of x; are the columns m,x,sigma_v, and ordered by m? "
            "A header can name another order",
        )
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
