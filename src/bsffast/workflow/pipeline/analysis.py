"""What the steps that analyse the tables have in common: ranges, look-ups and Markdown."""

import warnings
from collections.abc import Iterable, Sequence
from decimal import Decimal

import numpy as np
from numpy.typing import NDArray

from ...basics.arrays import Array
from ...lookup.manifest import MANIFEST
from ...lookup.table_sets import TableFolder
from ...lookup.tables import Tables
from ...validity.categories import ValidityWarning
from .job import Job

# The range that the paper tabulates, and the mass of its Figures 1 and 4.
PAPER_X = (10.0, 1e6)
PAPER_MASSES = (1e2, 1e3, 1e4, 1e5, 1e6, 1e7)
EXAMPLE_MASS = 1e6


def computed_tables(job: Job) -> Tables:
    """This run's tables. Checks probe them where users would be warned, so those warnings are turned off."""
    warnings.simplefilter("ignore", ValidityWarning)
    return Tables(TableFolder(job.input(MANIFEST).parent))


def log_spaced(low: float, high: float, per_decade: float) -> Array:
    """Points from low to high, evenly spaced in the logarithm."""
    return np.geomspace(low, high, max(2, round(per_decade * np.log10(high / low)) + 1))


def above_ir_scale(m: float | Array, x: Array, ir_scale: float = 1.0) -> NDArray[np.bool_]:
    """Whether T = m/x is at or above the infrared scale, allowing for rounding."""
    return m / x >= ir_scale * (1 - 1e-6)


def percent(fraction: float, sign: str = "") -> str:
    """A fraction with two significant digits, as a percentage."""
    if not np.isfinite(fraction):
        return "unbounded" if np.isinf(fraction) else "–"
    if abs(fraction) >= 10:
        return f"{fraction:{sign}.2g} times"
    return f"{Decimal(f'{100 * fraction:.2g}'):{sign}f}%"


def markdown_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """A Markdown table, with any | in a cell kept as text."""
    lines = [header, ["---"] * len(header), *rows]
    return "".join(
        "| " + " | ".join(str(cell).replace("|", r"\|") for cell in line) + " |\n" for line in lines
    )
