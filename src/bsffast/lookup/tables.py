"""A folder of tables, and `fastXS` on the one that ships with the package."""

import functools
import os
from collections.abc import Callable
from pathlib import Path
from typing import Any

from ..arguments import choice
from ..diagnostics import EditedTableWarning, warn
from ..models import NAMES
from .hermite_nodes import Nodes, prepare
from .manifest import CATALOGUE_ENTRIES, MANIFEST, read_manifest
from .model_lookups import FrozenReader, RunningReader
from .tablefile import read_table

SHIPPED_FOLDER = Path(__file__).parent.parent / "data"


class TableFolder:
    """The files of a folder and what they mean. Each table is read when it is first needed."""

    def __init__(self, folder: str | os.PathLike[str]) -> None:
        self.path = Path(folder).expanduser()
        if not self.path.is_dir():
            raise FileNotFoundError(f"the table folder {self.path} does not exist or is not a folder")
        self.manifest = read_manifest(self.path)
        self.entries = {**CATALOGUE_ENTRIES, **self.manifest.custom_models}
        self.names = {**NAMES, **{name: name for name in self.manifest.custom_models}}
        self._running = {stem: e.kind == "running" for e in self.entries.values() for stem in e.tables}
        found = {path.name.lower(): path for path in sorted(self.path.iterdir())}
        self.files = {stem: path for stem in self._running if (path := found.get(f"{stem}.csv".lower()))}
        if not self.files:
            raise FileNotFoundError(f"{self.path} holds no table; they have names such as QCD-SU_cutoff.csv")
        self._nodes: dict[str, Nodes] = {}

    def nodes(self, stem: str) -> Nodes:
        """One table, ready to evaluate."""
        if stem not in self._nodes:
            self._nodes[stem] = self._read(stem)
        return self._nodes[stem]

    def _read(self, stem: str) -> Nodes:
        if stem not in self.files:
            raise ValueError(f"this model needs the table {stem}.csv, which {self.path} does not hold")
        path, record = self.files[stem], self.manifest.tables.get(stem)
        grid = read_table(path, record.rows if record else None)
        if self._running[stem] != (grid.masses.size > 1):
            line, needs = (
                (grid.x.size, "several masses") if self._running[stem] else (grid.x.size + 1, "one mass")
            )
            raise ValueError(
                f"{path}, line {line}: this model's table must hold {needs}; truncated or misnamed?"
            )
        if self.manifest.tables and not (record and record.values_sha256 == grid.checksum()):
            warn(
                f"{path} is edited or left from another run: {MANIFEST} records other numbers",
                EditedTableWarning,
            )
        # The authors' tables have no manifest, but the same physics and n_max, and so the same limits.
        return prepare(grid, record or read_manifest(SHIPPED_FOLDER).tables.get(stem))


class Tables:
    """Look-ups in one folder of tables; `load_tables` makes one."""

    def __init__(self, folder: TableFolder) -> None:
        self._folder = folder
        self._readers: dict[str, RunningReader | FrozenReader] = {}

    @property
    def models(self) -> tuple[str, ...]:
        """The models that can be looked up here, under at least one scheme."""
        return tuple(
            name
            for name, entry in self._folder.entries.items()
            if (any if entry.kind == "running" else all)(stem in self._folder.files for stem in entry.tables)
        )

    def fastXS(self, model: str, x: Any, m: Any, alpha: Any = None) -> Any:
        """Like `bsffast.fastXS`, from this folder."""
        try:
            reader = self._readers[model]
        except (KeyError, TypeError):
            reader = self._reader(model)
        return reader.read(x, m, alpha)

    def _reader(self, model: str) -> RunningReader | FrozenReader:
        name = self._folder.names[choice("model", model, self._folder.names)]
        if name not in self._readers:
            entry = self._folder.entries[name]
            kind = RunningReader if entry.kind == "running" else FrozenReader
            self._readers[name] = kind(name, entry, self._folder.nodes)
        return self._readers.setdefault(model, self._readers[name])

    def __repr__(self) -> str:
        return f"load_tables({str(self._folder.path)!r})"


def load_tables(folder: str | os.PathLike[str]) -> Tables:
    """Read a folder with some or all tables, from our workflow or the authors' repository.

    Every table is checked now; a broken one raises ValueError with its file and line.
    """
    files = TableFolder(folder)
    for stem in files.files:
        files.nodes(stem)
    return Tables(files)


@functools.cache
def shipped_tables() -> Tables:
    """The tables inside the package."""
    return Tables(TableFolder(SHIPPED_FOLDER))


# By the caller's spelling: two calls fewer than going through `shipped_tables` each time.
_shipped_reads: dict[str, Callable[[Any, Any, Any], Any]] = {}


def fastXS(model: str, x: Any, m: Any, alpha: Any = None) -> Any:
    """Look up ⟨σv⟩_eff,BSF in GeV⁻².

    Args:
        model: A name or alias from `bsffast models`, in any letter case.
        x: m/T.
        m: The mass in GeV.
        alpha: For SM QCD, "cutoff" (the default) or "plateau". For the other models, a number (by
            default 0.1, or 1/128.9 for QED) or a callable α(q/GeV), evaluated at q = m √(C/x).

    Returns:
        A float for scalar arguments; arrays of x, m and alpha broadcast.

    Raises:
        ValueError: For an unknown model or scheme, or an x, m or coupling that is not positive and finite.
    """
    try:
        read = _shipped_reads[model]
    except (KeyError, TypeError):
        read = _shipped_reads[model] = shipped_tables()._reader(model).read
    return read(x, m, alpha)
