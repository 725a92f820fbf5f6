"""Which table serves a `Theory`: only one that holds the same."""

import contextlib
import functools
from collections.abc import Callable
from dataclasses import replace

from ..basics.arrays import Array, Integers
from ..theory.couplings import FrozenCoupling
from ..theory.inclusions import STATIC_POTENTIAL, UNITARITY, Included
from ..theory.models import CATALOGUE
from ..theory.request import theory_of
from ..theory.stored import same_coupling
from ..theory.theory import Summation, Theory
from .manifest import Record, stem_of, table_scheme
from .tables import Tables, improved_tables, shipped_tables

_CHARGED = [name for name in CATALOGUE if theory_of(name).is_electromagnetism]

# ⟨σv⟩ in GeV⁻² and the `Caveat` bits, at an array of x and one mass in GeV.
Reader = Callable[[Array, float], tuple[Array, Integers]]


def _reader(tables: Tables, held: Theory, theory: Theory) -> Reader:
    coupling = theory.coupling
    alpha = (
        coupling.alpha
        if isinstance(coupling, FrozenCoupling) and not held.coupling.runs
        else table_scheme(held.coupling)
    )
    return functools.partial(tables._lookup(held.name).judged, alpha=alpha)


@functools.cache
def _shipped_theories(improved: bool) -> tuple[Tables, dict[Theory, Theory]]:
    tables = improved_tables() if improved else shipped_tables()
    return tables, {held.essentials: held for name in tables.models for held in tables._set.theories(name)}


def shipped_record(theory: Theory, m: float) -> Record | None:
    """The manifest's entry of the shipped table that holds this very theory at this mass."""
    tables, theories = _shipped_theories(theory.static)
    if not (held := theories.get(theory.essentials)):
        return None
    record = tables._set.manifest.tables[stem_of(held)]
    return record if not held.coupling.runs or record.masses[0] <= m <= record.masses[-1] else None


def shipped_reader(theory: Theory, m: float) -> Reader | None:
    """Reads that table, if there is one."""
    if not shipped_record(theory, m):
        return None
    tables, theories = _shipped_theories(theory.static)
    return _reader(tables, theories[theory.essentials], theory)


def compared_stem(theory: Theory, m: float) -> str | None:
    """That under which `best_ratio` has this particle and force, whatever its levels."""
    plain = replace(theory, summation=Summation())
    if theory.is_electromagnetism:  # whose tables are those of a dark force, but not its best physics
        return next((name for name in _CHARGED if theory_of(name) == plain), None)
    if not shipped_record(plain, m):
        return None
    held = _shipped_theories(False)[1][plain.essentials]
    is_same = held.coupling.runs or held.particle == theory.particle
    return stem_of(held) if is_same and held.name not in _CHARGED else None


def _difference(tables: Tables, held: Theory, theory: Theory) -> str:
    """How a table departs from the theory; empty if it does not. Its n_max and conventions are its own."""
    ours, theirs = theory.essentials, held.essentials
    asked, given = ours.particle.quantum_numbers, theirs.particle.quantum_numbers
    if field := next((field for field in asked if asked[field] != given[field]), None):
        return f"{stem_of(held)} has {field} = {given[field]}, not {asked[field]}"
    if (ours.weak_bosons, ours.other_bosons) != (theirs.weak_bosons, theirs.other_bosons):
        return f"{stem_of(held)} emits other bosons"
    for name, attribute in ((STATIC_POTENTIAL, "static"), (UNITARITY, "unitarised")):
        if getattr(ours, attribute) != getattr(theirs, attribute):
            return f"{stem_of(held)} {'lacks' if getattr(ours, attribute) else 'has'} {name}"
    if not same_coupling(ours.coupling, theirs.coupling, float(tables._set.grid(stem_of(held)).masses[-1])):
        return f"{stem_of(held)} was made with another coupling or infrared scheme"
    return ""


@functools.lru_cache(maxsize=64)
def _serving(tables: Tables, theory: Theory, name: str) -> Theory:
    names = [name] if name in tables._set.entries else tables.models
    candidates = {stem_of(held): held for name in names for held in tables._set.theories(name)}
    differences = {stem: _difference(tables, held, theory) for stem, held in candidates.items()}
    found = [candidates[stem] for stem, difference in differences.items() if not difference]
    if len({held.name for held in found}) > 1:
        raise ValueError(
            f"several tables hold this model; name one of {', '.join(held.name for held in found)}"
        )
    if not found:
        # A table of the right particle says most.
        nearest = max(
            differences.values(),
            key=lambda text: "another coupling" in text,
            default="none says what it holds",
        )
        raise ValueError(
            f"none of these tables holds {name} as you ask for it ({nearest}); "
            "leave tables out, and it is computed, or make its table with tabulate"
        )
    return found[0]


def users_reader(tables: Tables, theory: Theory) -> Reader:
    """Reads the table that holds this theory, or refuses."""
    return _reader(tables, _serving(tables, theory.essentials, theory.name), theory)


def held_summation(tables: Tables, theory: Theory) -> Summation:
    """How the table that holds this theory was summed."""
    return _serving(tables, theory.parts[0].essentials, theory.name).summation


def held_include(tables: Tables, theory: Theory) -> Included:
    """The fullest `include` with which the tables hold this theory; None if they do so with none."""
    held = {each.include or () for name in tables.models for each in tables._set.theories(name)}
    for include in sorted(held - {()}, key=lambda names: (-len(names), names)):
        with contextlib.suppress(ValueError):
            held_summation(tables, theory.including(include))
            return include
    return None
