"""A set of tables with what they mean: in memory, or in a folder, where each is read when first needed."""

import functools
import os
from collections.abc import Collection, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from ..basics.arguments import SCHEMES
from ..basics.arrays import Array
from ..basics.textfiles import json_text, refuse_to_replace, write_files
from ..theory.inclusions import checked_include
from ..theory.models import NAMES, model_name
from ..theory.request import theory_of
from ..theory.stored import is_outdated, same_coupling
from ..theory.theory import Theory
from ..validity.categories import EditedTableWarning, MisfitTableWarning, OutdatedTableWarning
from ..validity.filters import warn
from .fit import misfit
from .hermite_nodes import Nodes, prepare
from .interpolants import Curve, Surface
from .manifest import (
    CATALOGUE_ENTRIES,
    IMPROVED_FOLDER,
    MANIFEST,
    SHIPPED_FOLDER,
    Manifest,
    parse_manifest,
    read_manifest,
    shipped_manifest,
    stem_of,
    table_scheme,
    table_stem,
)
from .tablefile import Grid, format_table, read_table


class TableSet:
    """`grids` maps the stem of each table to its numbers. The `suspect` ones do not fit their names."""

    def __init__(
        self, manifest: Manifest, grids: Mapping[str, Grid], origin: str, suspect: Collection[str] = ()
    ) -> None:
        self.manifest, self.origin, self._suspect = manifest, origin, suspect
        self.stems = list(grids)
        own = manifest.custom_models
        # QED-F cannot mix two tables that have been made again as another kind.
        self.entries = {
            name: entry
            for name, entry in CATALOGUE_ENTRIES.items()
            if name in own or all(own.get(stem, entry).kind == entry.kind for stem in entry.tables)
        } | own
        self.names = {alias: name for alias, name in NAMES.items() if name in self.entries}
        self.names |= {name: name for name in own}
        self._grids = dict(grids)
        self._nodes: dict[str, Nodes] = {}

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Pickles of earlier releases have fewer limits, so the nodes are prepared anew."""
        self.__dict__.update(state, _nodes={}, _suspect=())
        if self.manifest.content:
            self.manifest = parse_manifest(self.manifest.content)

    @property
    def models(self) -> tuple[str, ...]:
        """The models that can be looked up here, under at least one scheme."""
        return tuple(
            name
            for name, entry in self.entries.items()
            if (any if entry.kind == "running" else all)(stem in self.stems for stem in entry.tables)
        )

    def theories(self, name: str) -> list[Theory]:
        """What the tables of one model hold, that of its default scheme first."""
        entry = self.entries[name]
        if entry.kind == "running":
            schemes = sorted(SCHEMES, key=lambda scheme: scheme != entry.default_scheme)
            found = [self.manifest.theory(name, s) for s in schemes if table_stem(name, s) in self.stems]
        else:
            found = [self.manifest.theory(stem, None) for stem in entry.tables if stem in self.stems]
        return [theory for theory in found if theory]

    def named_theory(self, model: str, include: Any = None) -> Theory:
        """The theory that a name stands for here. With an `include`, its table must hold just that."""
        name, asked = model_name(model, self.names), checked_include(include)
        if not (held := self.theories(name)):
            raise ValueError(f"{self.origin} holds no table of {name} whose theory is known")
        theory = held[0] if name in self.manifest.custom_models or held[0].coupling.runs else theory_of(name)
        if asked is None:
            return theory
        for correction in theory.without_inclusions.omitted:
            if (is_asked := correction.name in asked) != theory.includes(correction):
                raise ValueError(
                    f"the table of {name} {'lacks' if is_asked else 'has'} {correction.name}; "
                    "computeXS takes any include, and tabulate makes a table with it"
                )
        return theory

    def grid(self, stem: str) -> Grid:
        """One table's numbers."""
        return self._grids[stem]

    def nodes(self, stem: str) -> Nodes:
        """One table, ready to evaluate."""
        if stem not in self._nodes:
            if stem not in self.stems:
                raise ValueError(f"this model needs the table {stem}.csv, which {self.origin} does not hold")
            # The authors' tables have no manifest, but the same physics and n_max, and so the same limits.
            record = self.manifest.tables.get(stem) or shipped_manifest().tables.get(stem)
            nodes = prepare(self.grid(stem), record)
            self._nodes[stem] = replace(nodes, is_suspect=self._is_outdated(stem) | self._is_suspect(stem))
        return self._nodes[stem]

    def is_papers(self, stem: str) -> bool:
        """Whether it holds this one of the paper's tables, as the package ships it."""
        record = self.manifest.tables.get(stem)
        return bool(record and record.values_sha256 == shipped_manifest().tables[stem].values_sha256)

    def _is_outdated(self, stem: str) -> bool:
        """Warn of a table whose physics has been corrected since. It still serves its own values."""
        stored = self.manifest.content.get("tables", {}).get(stem, {}).get("theory")
        if not (stored and is_outdated(stored)):
            return False
        warn(
            f"the table {stem} of {self.origin} has the static potential or the unitarity of release 1.2, "
            "which can be wrong by large factors at low temperatures; make it again",
            OutdatedTableWarning,
        )
        return True

    def _is_suspect(self, stem: str) -> bool:
        return stem in self._suspect

    def save(self, folder: Path, force: bool) -> None:
        """Write the tables and their manifest, beside those that the folder already holds."""
        files = {f"{stem}.csv": format_table(stem, self.grid(stem)) for stem in self.stems}
        if not force:
            held = {stem_of(theory): theory for name in self.models for theory in self.theories(name)}
            changed = (
                stem for stem in self.stems if not _holds(folder / f"{stem}.csv", self.grid(stem).checksum())
            )
            check_replaceable(folder, {stem: held.get(stem) for stem in changed})
        if self.manifest.content:
            files[MANIFEST] = json_text(_merged(read_manifest(folder), self.manifest, folder))
        write_files(folder, files)


def _holds(path: Path, values_sha256: str) -> bool:
    try:
        return read_table(path).checksum() == values_sha256
    except (OSError, ValueError):
        return False


def _is_same_model(old: Theory, new: Theory, heaviest: float) -> bool:
    """Whether two tables differ at most in their grid and their levels."""
    old, new = old.standard_form, new.standard_form
    is_alike = replace(old, coupling=new.coupling, summation=new.summation) == new
    return is_alike and same_coupling(new.coupling, old.coupling, heaviest)


def check_replaceable(folder: Path, theories: Mapping[str, Theory | None]) -> None:
    """Refuse to write tables of these stems over any file but our own table of the same model, unedited."""
    manifest, foreign = read_manifest(folder), []
    present = {path.name.lower(): path for path in folder.glob("*")}
    for stem, theory in theories.items():
        if not (path := present.get(f"{stem}.csv".lower())):
            continue
        record = manifest.tables.get(stem)
        old = manifest.theory(theory.name, table_scheme(theory.coupling)) if theory and record else None
        is_same = theory and old and record and _is_same_model(old, theory, record.masses[-1])
        if not (is_same and record and _holds(path, record.values_sha256)):
            foreign.append(path)
    refuse_to_replace(foreign, f"it was edited, or {MANIFEST} does not record it as a table of this model")


def _merged(old: Manifest, new: Manifest, folder: Path) -> dict[str, Any]:
    """The content of a manifest for both sets; a model in both is the new one."""
    taken = {name.lower() for name in new.custom_models}
    replaced = {name: entry for name, entry in old.custom_models.items() if name.lower() in taken}
    dropped = {stem for entry in replaced.values() for stem in entry.tables} | set(new.tables)
    kept = {stem: record for stem, record in old.content.get("tables", {}).items() if stem not in dropped}
    if left := sorted(dropped & set(old.tables) - set(new.tables)):
        raise ValueError(
            f"{folder} holds {left[0]}.csv of an older model with this name; choose another folder"
        )
    if not kept:
        return new.content
    for key in ("n_max", "conventions", "tolerance"):
        if old.settings.get(key) != new.settings.get(key):
            raise ValueError(
                f"{folder} holds other tables with {key} = {old.settings.get(key)}; choose another folder"
            )
    described = {
        name: entry
        for name, entry in (old.settings.get("custom_models") or {}).items()
        if name not in replaced
    }
    described |= new.settings.get("custom_models") or {}
    return old.content | {
        "settings": old.settings | {"custom_models": described},
        "custom_models": old.content["custom_models"] | new.content["custom_models"],
        "tables": kept | new.content["tables"],
    }


class TableFolder(TableSet):
    """`files` maps the stem of each table to its file."""

    def __init__(self, folder: str | os.PathLike[str]) -> None:
        self.path = Path(folder).expanduser()
        if not self.path.is_dir():
            raise FileNotFoundError(f"the table folder {self.path} does not exist or is not a folder")
        super().__init__(read_manifest(self.path), {}, str(self.path))
        self._runs = {stem: e.kind == "running" for e in self.entries.values() for stem in e.tables}
        found = {path.name.lower(): path for path in sorted(self.path.iterdir())}
        self.files = {stem: path for stem in self._runs if (path := found.get(f"{stem}.csv".lower()))}
        self.stems = list(self.files)
        if not self.files:
            raise FileNotFoundError(f"{self.path} holds no table; they have names such as QCD-SU_cutoff.csv")

    def grid(self, stem: str) -> Grid:
        """One table's numbers, read from its file."""
        if stem not in self._grids:
            path, record = self.files[stem], self.manifest.tables.get(stem)
            grid = read_table(path, record.rows if record else None)
            if self._runs[stem] != (grid.masses.size > 1):
                line, needs = (
                    (grid.x.size, "several masses") if self._runs[stem] else (grid.x.size + 1, "one mass")
                )
                raise ValueError(
                    f"{path}, line {line}: this model's table must hold {needs}; truncated or misnamed?"
                )
            self._grids[stem] = grid
        return self._grids[stem]

    def _is_suspect(self, stem: str) -> bool:
        """Warn of a table that its manifest does not record, or that does not fit its name."""
        path, grid, record = self.files[stem], self.grid(stem), self.manifest.tables.get(stem)
        if record and record.values_sha256 == grid.checksum():
            return False
        cause = None
        if stem in shipped_manifest().tables and self.path != SHIPPED_FOLDER:
            siblings = [other for other in shipped_manifest().tables if self._runs[other] == self._runs[stem]]
            cause = misfit(stem, grid, _shipped_log_values, siblings)
        if self.manifest.tables:
            edited = f"{path} is edited or left from another run: {MANIFEST} records other numbers"
            warn(f"{edited}; {cause}" if cause else edited, EditedTableWarning)
        elif cause:
            warn(f"{path} does not fit its name: {cause}", MisfitTableWarning)
        return bool(self.manifest.tables or cause)


class Overlay(TableSet):
    """A user's tables, and those of another set for every model that they lack."""

    def __init__(self, own: TableSet, below: TableSet) -> None:
        super().__init__(own.manifest, {}, f"{own.origin} with the shipped tables")
        self._own, self._below = own, below
        spelled = {name.lower() for name in self.entries}
        further = [name for name in below.manifest.custom_models if name.lower() not in spelled]
        self.entries |= {name: below.entries[name] for name in further}
        self.names |= {name: name for name in further}
        taken = {stem for name in own.models for stem in own.entries[name].tables}
        wanted = {stem for entry in self.entries.values() for stem in entry.tables} - taken
        self.stems = [*own.stems, *(stem for stem in below.stems if stem in wanted and stem not in own.stems)]

    def theories(self, name: str) -> list[Theory]:
        return (name in self._own.entries and self._own.theories(name)) or self._below.theories(name)

    def is_papers(self, stem: str) -> bool:
        return stem in self.stems and (self._own if stem in self._own.stems else self._below).is_papers(stem)

    def nodes(self, stem: str) -> Nodes:
        return (self._own if stem in self._own.stems else self._below).nodes(stem)


@functools.cache
def shipped_folder(improved: bool = False) -> TableFolder:
    """The tables inside the package: the paper's, or those with all that we can include."""
    return TableFolder(IMPROVED_FOLDER if improved else SHIPPED_FOLDER)


@functools.cache
def _shipped_interpolant(stem: str) -> Curve | Surface:
    nodes = shipped_folder().nodes(stem)
    return Surface(nodes) if nodes.log_m.size > 1 else Curve(nodes)


def _shipped_log_values(stem: str, m: Array, x: Array) -> Array:
    table = _shipped_interpolant(stem)
    if isinstance(table, Surface):
        return table.over(np.log(m), np.log(x))[0]
    return table.over(np.log(x)) - 2 * np.log(m)
