"""What the exporters share: the templates, the constants, and how numbers are spelled."""

import math
from pathlib import Path
from string import Template

import numpy as np

from ..basics.arrays import Array
from ..lookup.base import LARGEST_LOG
from ..lookup.manifest import Entry
from ..lookup.table_sets import TableSet
from ..theory.constants import TOP_MASS
from ..validity.categories import STRONGEST_BINDING
from ..validity.rules import EDGE_ROUNDING, SAFE, UNITARITY_SLOPE, unitarity_thresholds

CONSTANTS = {
    "edge_rounding": EDGE_ROUNDING,
    "largest_log": LARGEST_LOG,
    "strongest_binding": STRONGEST_BINDING,
    "top_mass": TOP_MASS,
    "unitarity_slope": UNITARITY_SLOPE,
    "safe": SAFE,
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
    """Comma-separated logarithms or slopes; thirteen decimals keep the languages within 1e-10."""
    return ",".join(f"{value:.13f}".rstrip("0") for value in values.ravel().tolist())


def entry_numbers(entry: Entry) -> str:
    """Default and reference α, α_b/α, ln of the decay threshold, and the two thresholds of unitarity."""
    log_threshold = math.log(entry.threshold) if entry.threshold else SAFE
    couplings = (entry.default_alpha, entry.reference_alpha, entry.binding_factor)
    return ", ".join(map(exact, (*couplings, log_threshold, *unitarity_thresholds(entry.unitarity))))


def filled(name: str, folder: TableSet, **fields: str) -> str:
    """A template with its fields, the constants and the origin of the tables filled in."""
    settings = folder.manifest.settings
    origin = "tables without a manifest"
    if settings:
        conventions = "paper" if settings.get("conventions") == "paper" else "released"
        levels = "all n" if settings.get("tolerance") else f"n <= {int(settings['n_max'])}"
        origin = f"{levels}, {conventions} conventions"
        held = (theory for model in folder.models for theory in folder.theories(model))
        if included := sorted({name for theory in held for name in theory.include or ()}):
            origin += f", including {', '.join(included)}"
    text = (Path(__file__).parent / "templates" / name).read_text(encoding="utf-8")
    return _Template(text).substitute(
        {key: exact(value) for key, value in CONSTANTS.items()}, origin=origin, **fields
    )
