"""`Tables`, and `fastXS` on the ones that ship with the package."""

from __future__ import annotations  # so that `help` shows the types by their names

import functools
import os
from collections.abc import Callable, Hashable
from pathlib import Path
from typing import Any, overload

from numpy.typing import ArrayLike

from ..basics.arrays import Array
from ..basics.signatures import Couplings, OneCoupling
from ..theory.inclusions import Include, checked_include
from ..theory.models import model_name
from ..theory.static_potential import STATIC_POTENTIAL
from .base import Lookup
from .frozen import FrozenLookup
from .manifest import Manifest, parse_manifest
from .running import RunningLookup
from .table_sets import TableFolder, TableSet, shipped_folder
from .tablefile import Grid

_held_theory = functools.lru_cache(maxsize=64)(TableSet.named_theory)


class Tables:
    """Look-ups in one set of tables; `load_tables` and `tabulate` make one."""

    def __init__(self, table_set: TableSet, compares: bool = False) -> None:
        self._set, self._compares = table_set, compares
        self._lookups: dict[str, Lookup] = {}

    @property
    def models(self) -> tuple[str, ...]:
        """The models that can be looked up here, under at least one scheme."""
        return self._set.models

    @property
    def interpolation_error(self) -> float | None:
        """The largest relative error that `tabulate` found at sound points off the grid; else None."""
        records = self._set.manifest.content.get("tables", {}).values()
        return max((r["interpolation_error"] for r in records if "interpolation_error" in r), default=None)

    def fastXS(
        self,
        model: str,
        x: Any,
        m: Any,
        alpha: Any = None,
        *,
        c_pot_scale: Any = None,
        include: Include = None,
    ) -> Any:
        """Like `bsffast.fastXS`, from these tables."""
        if include is not None:
            self._check_holds(model, include)
        try:
            lookup = self._lookups[model]
        except (KeyError, TypeError):
            lookup = self._lookup(model)
        return lookup.read(x, m, alpha, c_pot_scale)

    def caveats(
        self,
        model: str,
        x: Any,
        m: Any,
        alpha: Any = None,
        *,
        c_pot_scale: Any = None,
        include: Include = None,
    ) -> Any:
        """Like `bsffast.caveats`, for a look-up in these tables."""
        if include is not None:
            self._check_holds(model, include)
        return self._lookup(model).judged(x, m, alpha, c_pot_scale)[1]

    def save(self, folder: str | os.PathLike[str], *, force: bool = False) -> None:
        """Write the tables where `load_tables` and the exports can read them; other models there are kept.

        Raises:
            FileExistsError: Without `force`, if that would replace anything but our own table of the same
                model, unedited.
        """
        self._set.save(Path(folder).expanduser(), force)

    def _check_holds(self, model: str, include: Include) -> None:
        _held_theory(self._set, model_name(model, self._set.names), checked_include(include))

    def _lookup(self, model: str) -> Lookup:
        if isinstance(model, str) and model in self._lookups:
            return self._lookups[model]
        name = model_name(model, self._set.names)
        entry = self._set.entries[name]
        kind = RunningLookup if entry.kind == "running" else FrozenLookup
        lookup = self._lookups.setdefault(name, kind(name, entry, self._set.nodes, self._compares))
        return self._lookups.setdefault(model, lookup)

    def __reduce__(self) -> tuple[Any, ...]:
        """A pickle holds the manifest and the numbers, as plain data."""
        held = self._set
        grids = {stem: vars(held.grid(stem)) for stem in held.stems}
        suspect = [stem for stem in held.stems if held.nodes(stem).is_suspect]
        return Tables._unpickled, (held.manifest.content, grids, held.origin, suspect)

    @classmethod
    def _unpickled(
        cls, content: dict[str, Any], grids: dict[str, Any], origin: str, suspect: list[str]
    ) -> Tables:
        manifest = parse_manifest(content) if content else Manifest()
        return cls(
            TableSet(manifest, {stem: Grid(**arrays) for stem, arrays in grids.items()}, origin, suspect)
        )

    def __repr__(self) -> str:
        return f"<Tables of {self._set.origin}: {', '.join(self.models)}>"


def load_tables(folder: str | os.PathLike[str]) -> Tables:
    """Read a folder with some or all tables, from our workflow, `tabulate` or the authors' repository.

    Every table is checked now. A broken one raises ValueError with its file and line, and one that does not
    fit its name or its manifest gives a warning.
    """
    files = TableFolder(folder)
    for stem in files.stems:
        files.nodes(stem)
    return Tables(files)


@functools.cache
def shipped_tables() -> Tables:
    """The paper's tables inside the package."""
    return Tables(shipped_folder())


@functools.cache
def _comparing_tables() -> Tables:
    """The paper's tables, for a caller who has not said which physics it wants."""
    return Tables(shipped_folder(), compares=True)


@functools.cache
def improved_tables() -> Tables:
    """The tables inside the package that have include="all"."""
    return Tables(shipped_folder(improved=True))


def shipped_with(model: str, include: Include) -> Tables:
    """The shipped tables that hold this model with just that `include`, or else a refusal."""
    if (names := checked_include(include)) is None:
        return _comparing_tables()
    is_improved = STATIC_POTENTIAL.name in names and model_name(model) in improved_tables().models
    tables = improved_tables() if is_improved else shipped_tables()
    tables._check_holds(model, include)
    return tables


class ShippedReads(dict[Hashable, Callable[..., Any]]):
    """Each model's look-up by the caller's spelling: two calls fewer than through `shipped_tables`."""

    def __init__(self, default: Include = None) -> None:
        self._default = default

    def add(self, model: str, include: Include = None) -> Callable[..., Any]:
        """Find a spelling that is not yet known."""
        read = shipped_with(model, self._default if include is None else include)._lookup(model).read
        if include is None or isinstance(include, str):
            self[model if include is None else (model, include)] = read
        return read


shipped_reads = ShippedReads()


@overload
def fastXS(
    model: str,
    x: float,
    m: float,
    alpha: OneCoupling = None,
    *,
    c_pot_scale: float | None = None,
    include: Include = None,
) -> float: ...
@overload
def fastXS(
    model: str,
    x: ArrayLike,
    m: ArrayLike,
    alpha: Couplings = None,
    *,
    c_pot_scale: ArrayLike | None = None,
    include: Include = None,
) -> Array: ...
def fastXS(
    model: str,
    x: ArrayLike,
    m: ArrayLike,
    alpha: Couplings = None,
    *,
    c_pot_scale: ArrayLike | None = None,
    include: Include = None,
) -> float | Array:
    """Look up ⟨σv⟩_eff,BSF in GeV⁻².

    Args:
        model: A name or alias from `bsffast models`, in any letter case.
        x: m/T.
        m: The mass in GeV.
        alpha: For SM QCD, "cutoff" (the default) or "plateau": α_s is zero or constant below 1 GeV.
            For the other models, a number (by default 0.1, or 1/128.9 for QED) or a callable α(q/GeV).
            A callable is evaluated at q = m √(C/x) alone, where `computeXS` follows it at every scale.
            For QCD that is within 20% of `computeXS` at x ≥ 100, and up to 52% low at x = 10.
        c_pot_scale: That C for this call; by default `BSFfast.C_POT_SCALE`, which is 2.
        include: As for `computeXS`, and so by default the paper's physics. The models under SM QCD also have
            tables with "all". A look-up is refused unless a table holds just what is asked for.

    Returns:
        A float for scalar arguments; arrays of x, m and alpha broadcast.

    Raises:
        ValueError: For an unknown model or scheme, or an x, m or coupling that is not positive and finite.
    """
    try:
        read = shipped_reads[model if include is None else (model, include)]
    except (KeyError, TypeError):
        read = shipped_reads.add(model, include)
    return read(x, m, alpha, c_pot_scale)
