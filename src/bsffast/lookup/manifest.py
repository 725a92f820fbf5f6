"""manifest.json: the format version, settings, checksums and validity limits of a folder of tables."""

import functools
import json
import re
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from ..arguments import N_MAX_LIMIT, SCHEMES, choice, positive_array, positive_number, whole_number
from ..models import CATALOGUE, PARTICLE_FIELDS, REFERENCE_ALPHA, Model, decay_threshold, tabulated_parts
from ..textfiles import read_text
from ..theory.unitarity import unitarity_scale

FORMAT_VERSION = 1
MANIFEST = "manifest.json"
# A model's name becomes a file name and a string in C and Mathematica.
_MODEL_NAME = re.compile(r"[A-Za-z][A-Za-z0-9_-]{0,39}")
KINDS = ("running", "rescaled", "fixed")
# Each has one x for each mass. Manifests may lack the last two.
LIMITS = ("x_schemes_part", "x_truncated", "x_unitarity_10", "x_unitarity_100")


@dataclass(frozen=True)
class Entry:
    """What a look-up must know about a model.

    Attributes:
        kind: "running" has a table in (m, x) for each scheme. "rescaled" has one in x that serves every
            m and α. "fixed" has one in x that serves every m, but only its own α.
        tables: Stems of the table files: one per scheme, or the one or two that are mixed.
        default_alpha: What `alpha=None` means; unused if running.
        binding_factor: α_b/α.
        unitarity: ρ = σ/σ_uni over that of the paper's fit; unused if running.
        default_scheme: What `alpha=None` means if running.
        threshold: The mass in GeV below which a decay channel of the table is closed.
        model: Its particle, unless the manifest does not say.
    """

    kind: str
    tables: tuple[str, ...]
    default_alpha: float
    binding_factor: float
    unitarity: float
    default_scheme: str = SCHEMES[0]
    threshold: float = 0.0
    model: Model | None = None

    @property
    def reference_alpha(self) -> float:
        """The α at which a frozen-coupling table is computed."""
        return self.default_alpha if self.kind == "fixed" else REFERENCE_ALPHA

    def as_stored(self) -> dict[str, Any]:
        """The fields that a manifest holds; the others follow from its settings."""
        names = ("kind", "tables", "default_alpha", "binding_factor", "unitarity", "default_scheme")
        return {name: getattr(self, name) for name in names} | {"unitarity": self.unitarity == 1}


def check_model_name(name: Any) -> None:
    """Refuse what cannot name a table."""
    if not (isinstance(name, str) and _MODEL_NAME.fullmatch(name)):
        rule = "it starts with a letter and has up to 40 letters, digits, - and _"
        raise ValueError(f"{name!r} is not a valid model name: {rule}")
    if name.lower().endswith(tuple(f"_{scheme}" for scheme in SCHEMES)):
        raise ValueError(f"{name!r} is not a valid model name: it ends like the table of a scheme")


def table_stem(model: str, scheme: str) -> str:
    """The name of a table's file, without its ending."""
    return f"{model}_{scheme}" if scheme in SCHEMES else model


def entry_for(
    model: Model, alpha: float | None, parts: tuple[str, ...], default_scheme: str = SCHEMES[0]
) -> Entry:
    """How a model is tabulated under the given names; `alpha` is its frozen coupling, or None if it runs."""
    if alpha is None:
        stems = tuple(table_stem(parts[0], scheme) for scheme in SCHEMES)
        return Entry(
            "running", stems, REFERENCE_ALPHA, model.binding_factor, 0.0, default_scheme, model=model
        )
    # Photon transitions between SU(N) levels go with α_em, which breaks the rescaling in α.
    kind = "fixed" if model.transitions and model.photon_coupling else "rescaled"
    return Entry(kind, parts, alpha, model.binding_factor, unitarity_scale(model.multiplet), model=model)


CATALOGUE_ENTRIES = {
    name: replace(
        entry_for(listing.model, listing.model.frozen_alpha, tabulated_parts(name)),
        threshold=listing.heaviest_product,
    )
    for name, listing in CATALOGUE.items()
}


@dataclass(frozen=True)
class Record:
    """One table in the manifest. `limits` has the LIMITS, with None for no limit; `binding` has α_b(1)."""

    rows: int
    values_sha256: str
    masses: list[float]
    limits: list[list[float | None]]
    binding: list[float | None]


@dataclass(frozen=True)
class Manifest:
    """What a look-up uses of the file's `content`. A folder without one, such as the authors', has none."""

    content: dict[str, Any] = field(default_factory=dict)
    custom_models: dict[str, Entry] = field(default_factory=dict)
    tables: dict[str, Record] = field(default_factory=dict)

    @property
    def settings(self) -> dict[str, Any]:
        """The keys of the config that made the tables."""
        return dict(self.content.get("settings", {}))


def parse_manifest(content: dict[str, Any]) -> Manifest:
    """Check a manifest's content."""
    if content["format_version"] != FORMAT_VERSION:
        raise ValueError(f"format version {content['format_version']!r} needs a newer bsffast")
    whole_number("n_max", content["settings"]["n_max"], 1, N_MAX_LIMIT)
    described = content["settings"].get("custom_models") or {}
    return Manifest(
        content,
        {
            name: _entry(name, fields, described.get(name))
            for name, fields in content["custom_models"].items()
        },
        {stem: _record(fields) for stem, fields in content["tables"].items()},
    )


def read_manifest(folder: Path) -> Manifest:
    """Read and check the folder's manifest, if it has one."""
    path = folder / MANIFEST
    if not path.exists():
        return Manifest()
    try:
        return parse_manifest(json.loads(read_text(path)))
    except KeyError as error:
        raise ValueError(f"{path}: the key {error} is missing") from None
    except (ValueError, TypeError, AttributeError) as error:
        raise ValueError(f"{path}: {error}") from None


SHIPPED_FOLDER = Path(__file__).parent.parent / "data"


@functools.cache
def shipped_manifest() -> Manifest:
    """The manifest of the tables inside the package."""
    return read_manifest(SHIPPED_FOLDER)


def particle_of(description: dict[str, Any]) -> Model:
    """The particle of an entry of the config's `custom_models`."""
    return Model(**{name: description[name] for name in PARTICLE_FIELDS if name in description})


def _entry(name: str, fields: dict[str, Any], description: dict[str, Any] | None) -> Entry:
    check_model_name(name)
    kind = choice("kind", fields["kind"], KINDS)
    entry = Entry(
        kind,
        tuple(table_stem(name, scheme) for scheme in SCHEMES) if kind == "running" else (name,),
        positive_number("default_alpha", fields["default_alpha"]),
        positive_number("binding_factor", fields["binding_factor"]),
        float(bool(fields["unitarity"])),
        choice("default_scheme", fields["default_scheme"], SCHEMES),
    )
    if description is None:
        return entry
    model = particle_of(description)
    threshold = decay_threshold(
        model, with_quarks=kind == "running" and isinstance(description["coupling"], str)
    )
    return replace(entry, unitarity=unitarity_scale(model.multiplet), threshold=threshold, model=model)


def _record(fields: dict[str, Any]) -> Record:
    masses = positive_array("masses", fields["masses"]).tolist()

    def per_mass(key: str) -> list[float | None]:
        values = fields[key] if key in LIMITS[:2] else fields.get(key, [None] * len(masses))
        if len(values) != len(masses):
            raise ValueError(f"{key} must have one entry for each mass")
        return [None if value is None else positive_number(key, value) for value in values]

    rows = whole_number("rows", fields["rows"], 2, 10**9)
    return Record(
        rows, str(fields["values_sha256"]), masses, list(map(per_mass, LIMITS)), per_mass("alpha_b")
    )
