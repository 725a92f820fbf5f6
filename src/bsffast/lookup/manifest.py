"""manifest.json: the format version, settings, checksums and validity limits of a folder of tables."""

import functools
import json
import re
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from ..basics.arguments import (
    DEFAULT_N_MAX,
    N_MAX_LIMIT,
    SCHEMES,
    choice,
    positive_array,
    positive_number,
    whole_number,
)
from ..basics.textfiles import read_text
from ..theory.constants import REFERENCE_ALPHA
from ..theory.conventions import conventions_named
from ..theory.couplings import Coupling, FrozenCoupling
from ..theory.models import CATALOGUE, listed_particle, tabulated_parts
from ..theory.particle import Particle
from ..theory.request import coupling_in_config, particle_in_config, theory_of
from ..theory.stored import RecordedFunction, from_stored
from ..theory.theory import Summation, Theory
from ..theory.unitarity import unitarity_scale

FORMAT_VERSION = 1
MANIFEST = "manifest.json"
# A model's name becomes a file name and a string in C and Mathematica.
_MODEL_NAME = re.compile(r"[A-Za-z][A-Za-z0-9_-]{0,39}")
KINDS = ("running", "rescaled", "fixed")
# Each has one x for each mass. Manifests may lack the last three.
LIMITS = ("x_schemes_part", "x_truncated", "x_unitarity_10", "x_unitarity_100", "x_boson_mass")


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
    model: Particle | None = None

    @property
    def reference_alpha(self) -> float:
        """The α at which a frozen-coupling table is computed."""
        return self.default_alpha if self.kind == "fixed" else REFERENCE_ALPHA

    def as_stored(self) -> dict[str, Any]:
        """The fields that a manifest holds; the others follow from the table's theory."""
        names = ("kind", "tables", "default_alpha", "binding_factor", "unitarity", "default_scheme")
        return {name: getattr(self, name) for name in names} | {"unitarity": self.unitarity == 1}


def check_model_name(name: Any) -> None:
    """Refuse what cannot name a table."""
    if not (isinstance(name, str) and _MODEL_NAME.fullmatch(name)):
        rule = "it starts with a letter and has up to 40 letters, digits, - and _"
        raise ValueError(f"{name!r} is not a valid model name: {rule}")
    if name.lower().endswith(tuple(f"_{scheme}" for scheme in SCHEMES)):
        raise ValueError(f"{name!r} is not a valid model name: it ends like the table of a scheme")


def table_stem(model: str, scheme: str | None) -> str:
    """The name of a table's file, without its ending."""
    return f"{model}_{scheme}" if scheme in SCHEMES else model


def table_scheme(coupling: Coupling) -> str | None:
    """The scheme under which a coupling's table is filed. A plain function is followed like a plateau."""
    return coupling.scheme or (SCHEMES[1] if coupling.runs else None)


def stem_of(theory: Theory) -> str:
    """The stem of a theory's own table."""
    return table_stem(theory.name, table_scheme(theory.coupling))


def entry_for(theory: Theory, parts: tuple[str, ...] = ()) -> Entry:
    """How a theory is tabulated: under its own name, or by the tables of these other models."""
    particle, coupling = theory.particle, theory.coupling
    if isinstance(coupling, FrozenCoupling) and not coupling.runs:
        kind, stems = "rescaled" if theory.obeys_rescaling else "fixed", parts or (theory.name,)
        alpha, unitarity = coupling.alpha, unitarity_scale(particle.multiplet)
    else:
        kind, stems = "running", tuple(table_stem(theory.name, scheme) for scheme in SCHEMES)
        alpha, unitarity = REFERENCE_ALPHA, 0.0
    scheme = table_scheme(coupling) or SCHEMES[0]
    return Entry(
        kind, stems, alpha, particle.binding_factor, unitarity, scheme, theory.heaviest_product, particle
    )


CATALOGUE_ENTRIES = {name: entry_for(theory_of(name), tabulated_parts(name)) for name in CATALOGUE}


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

    def theory(self, name: str, scheme: str | None) -> Theory | None:
        """What one table holds. An older manifest says it in its settings; with none, the name does."""
        record, settings = self.content.get("tables", {}).get(table_stem(name, scheme), {}), self.settings
        if "theory" in record:
            return from_stored(record["theory"], name)
        if described := (settings.get("custom_models") or {}).get(name):
            particle, given = particle_in_config(described), described["coupling"]
        elif name in CATALOGUE:
            particle, given = listed_particle(name), CATALOGUE[name].model.frozen_alpha or "SM"
        else:
            return None
        if isinstance(given, dict) and "function" in given:
            # Such a manifest knows the function only where it binds the ground state: α_b = λ α(m α_b/2).
            binding = zip(record.get("masses", ()), record.get("alpha_b", ()), strict=False)
            samples = tuple(
                (m * alpha_b / 2, alpha_b / particle.binding_factor) for m, alpha_b in binding if alpha_b
            )
            coupling: Coupling = RecordedFunction(samples, scheme)
        else:
            coupling = coupling_in_config(given, particle.colours, settings.get("alpha_s", {}))
        summation = Summation(settings.get("n_max", DEFAULT_N_MAX), settings.get("tolerance"))
        conventions = conventions_named(settings.get("conventions", "paper"))
        return Theory(particle, coupling.with_scheme(scheme or ""), conventions, summation, name=name)


def parse_manifest(content: dict[str, Any]) -> Manifest:
    """Check a manifest's content."""
    if content["format_version"] != FORMAT_VERSION:
        raise ValueError(f"format version {content['format_version']!r} needs a newer bsffast")
    whole_number("n_max", content["settings"]["n_max"], 1, N_MAX_LIMIT)
    return Manifest(
        content,
        {name: _entry(name, fields, Manifest(content)) for name, fields in content["custom_models"].items()},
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
    except (ValueError, TypeError, AttributeError, RecursionError) as error:
        raise ValueError(f"{path}: {error}") from None


SHIPPED_FOLDER = Path(__file__).parent.parent / "data"
IMPROVED_FOLDER = SHIPPED_FOLDER / "improved"  # the models under SM QCD, with include="all"
RATIOS = "ratios.json"  # there: our best cross sections over the paper's
ABELIAN_SUMS = "abelian_sums.npy"  # and those of a frozen U(1)
IMPROVED_OCTET = "gluino"  # which has a table there too
IMPROVED_MODELS = tuple(name for name, entry in CATALOGUE_ENTRIES.items() if entry.kind == "running")


@functools.cache
def shipped_manifest() -> Manifest:
    """The manifest of the tables inside the package."""
    return read_manifest(SHIPPED_FOLDER)


def _entry(name: str, fields: dict[str, Any], manifest: Manifest) -> Entry:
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
    if not (theory := manifest.theory(name, entry.default_scheme if kind == "running" else None)):
        return entry
    unitarity = unitarity_scale(theory.particle.multiplet)
    return replace(entry, unitarity=unitarity, threshold=theory.heaviest_product, model=theory.particle)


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
