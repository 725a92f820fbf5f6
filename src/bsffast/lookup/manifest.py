"""manifest.json: the format version, settings, checksums and validity limits of a folder of tables."""

import json
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ..arguments import SCHEMES, choice, positive_array, positive_number, whole_number
from ..models import CATALOGUE, REFERENCE_ALPHA, Model, tabulated_parts
from .tablefile import read_text

FORMAT_VERSION = 1
MANIFEST = "manifest.json"
# A model's name becomes a file name and a string in C and Mathematica.
MODEL_NAME = re.compile(r"[A-Za-z][A-Za-z0-9_-]{0,39}")
KINDS = ("running", "rescaled", "fixed")


@dataclass(frozen=True)
class Entry:
    """What a look-up must know about a model.

    Attributes:
        kind: "running" has a table in (m, x) for each scheme. "rescaled" has one in x that serves every
            m and α. "fixed" has one in x that serves every m, but only its own α.
        tables: Stems of the table files: one per scheme, or the one or two that are mixed.
        default_alpha: What `alpha=None` means; unused if running.
        binding_factor: α_b/α.
        unitarity: Whether the paper's unitarity fit, made for SU(3), applies.
        default_scheme: What `alpha=None` means if running.
    """

    kind: str
    tables: tuple[str, ...]
    default_alpha: float
    binding_factor: float
    unitarity: bool
    default_scheme: str = SCHEMES[0]

    @property
    def reference_alpha(self) -> float:
        """The α at which a frozen-coupling table is computed."""
        return self.default_alpha if self.kind == "fixed" else REFERENCE_ALPHA


def table_stem(model: str, scheme: str) -> str:
    """The name of a table's file, without its ending."""
    return f"{model}_{scheme}" if scheme in SCHEMES else model


def entry_for(
    model: Model, alpha: float | None, parts: tuple[str, ...], default_scheme: str = SCHEMES[0]
) -> Entry:
    """How a model is tabulated under the given names; `alpha` is its frozen coupling, or None if it runs."""
    if alpha is None:
        stems = tuple(table_stem(parts[0], scheme) for scheme in SCHEMES)
        return Entry("running", stems, REFERENCE_ALPHA, model.binding_factor, False, default_scheme)
    # Photon transitions between SU(N) levels go with α_em, which breaks the rescaling in α.
    kind = "fixed" if model.colours > 1 and model.has_transitions else "rescaled"
    return Entry(kind, parts, alpha, model.binding_factor, model.colours == 3)


CATALOGUE_ENTRIES = {
    name: entry_for(listing.model, listing.model.frozen_alpha, tabulated_parts(name))
    for name, listing in CATALOGUE.items()
}


@dataclass(frozen=True)
class Record:
    """One table in the manifest. The limits hold one x for each mass, or None where there is none."""

    rows: int
    values_sha256: str
    masses: list[float]
    x_schemes_part: list[float | None]
    x_truncated: list[float | None]


@dataclass(frozen=True)
class Manifest:
    """What a look-up uses of the file. A folder without one, such as the authors', has an empty one."""

    settings: dict[str, Any] = field(default_factory=dict)
    custom_models: dict[str, Entry] = field(default_factory=dict)
    tables: dict[str, Record] = field(default_factory=dict)


def read_manifest(folder: Path) -> Manifest:
    """Read and check the folder's manifest, if it has one."""
    path = folder / MANIFEST
    if not path.exists():
        return Manifest()
    try:
        content = json.loads(read_text(path))
        if content["format_version"] != FORMAT_VERSION:
            raise ValueError(f"format version {content['format_version']!r} needs a newer bsffast")
        return Manifest(
            dict(content["settings"]),
            {name: _entry(name, fields) for name, fields in content["custom_models"].items()},
            {stem: _record(fields) for stem, fields in content["tables"].items()},
        )
    except KeyError as error:
        raise ValueError(f"{path}: the key {error} is missing") from None
    except (ValueError, TypeError, AttributeError) as error:
        raise ValueError(f"{path}: {error}") from None


def _entry(name: str, fields: dict[str, Any]) -> Entry:
    if not MODEL_NAME.fullmatch(name):
        raise ValueError(f"{name!r} is not a valid model name")
    kind = choice("kind", fields["kind"], KINDS)
    return Entry(
        kind,
        tuple(table_stem(name, scheme) for scheme in SCHEMES) if kind == "running" else (name,),
        positive_number("default_alpha", fields["default_alpha"]),
        positive_number("binding_factor", fields["binding_factor"]),
        bool(fields["unitarity"]),
        choice("default_scheme", fields["default_scheme"], SCHEMES),
    )


def _record(fields: dict[str, Any]) -> Record:
    masses = positive_array("masses", fields["masses"]).tolist()
    limits = []
    for key in ("x_schemes_part", "x_truncated"):
        if len(fields[key]) != len(masses):
            raise ValueError(f"{key} must have one entry for each mass")
        limits.append([None if x is None else positive_number(key, x) for x in fields[key]])
    return Record(
        whole_number("rows", fields["rows"], 2, 10**9), str(fields["values_sha256"]), masses, *limits
    )
