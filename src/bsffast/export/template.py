"""What the exporters share: the templates, the constants, and how numbers are spelled."""

import os
from collections.abc import Mapping
from pathlib import Path
from string import Template

import numpy as np

from ..arrays import Array
from ..diagnostics import STRONGEST_BINDING
from ..lookup import model_lookups
from ..lookup.interpolants import EDGE_ROUNDING
from ..lookup.tables import TableFolder
from ..models import TOP_MASS

CONSTANTS = {
    "edge_rounding": EDGE_ROUNDING,
    "largest_log": model_lookups.LARGEST_LOG,
    "strongest_binding": STRONGEST_BINDING,
    "top_mass": TOP_MASS,
    "unitarity_slope": model_lookups.UNITARITY_SLOPE,
    "unitarity_near": model_lookups.UNITARITY_10,
    "unitarity_above": model_lookups.UNITARITY_100,
}


class _Template(Template):
    delimiter = "@@"  # both languages have their own uses for $


def exact(value: float) -> str:
    """A float in full and without an exponent, which C and Mathematica read alike."""
    return np.format_float_positional(value, trim="0")


def exact_list(values: Array) -> str:
    """Comma-separated, in full."""
    return ",".join(map(exact, values))


def node_list(values: Array) -> str:
    """Comma-separated logarithms or slopes; twelve decimals keep the languages within 1e-10."""
    return ",".join(f"{value:.12f}".rstrip("0") for value in values.ravel().tolist())


def filled(name: str, folder: TableFolder, **fields: str) -> str:
    """A template with its fields, the constants and the origin of the tables filled in."""
    settings = folder.manifest.settings
    origin = "tables without a manifest"
    if settings:
        conventions = "paper" if settings.get("conventions") == "paper" else "released"
        origin = f"n <= {int(settings['n_max'])}, {conventions} conventions"
    text = (Path(__file__).parent / "templates" / name).read_text(encoding="utf-8")
    return _Template(text).substitute(
        {key: exact(value) for key, value in CONSTANTS.items()}, origin=origin, **fields
    )


def write_files(directory: Path, files: Mapping[str, str]) -> None:
    """Write every file in full before any takes the place of an older one."""
    directory.mkdir(parents=True, exist_ok=True)
    try:
        for name, text in files.items():
            (directory / f".partial-{name}").write_text(text, encoding="utf-8", newline="\n")
        for name in files:
            os.replace(directory / f".partial-{name}", directory / name)
    finally:
        for name in files:
            (directory / f".partial-{name}").unlink(missing_ok=True)
