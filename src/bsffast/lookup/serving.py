"""Which table serves a `Theory`: only one that holds the same."""

import contextlib
import functools
from dataclasses import replace
from typing import NamedTuple

from ..basics.arrays import Array, Integers
from ..theory.couplings import FrozenCoupling
from ..theory.inclusions import CORRECTIONS, Included
from ..theory.models import CATALOGUE
from ..theory.request import theory_of
from ..theory.stored import same_coupling
from ..theory.theory import Summation, Theory
from .manifest import Record, stem_of, table_scheme
from .tables import Tables, improved_tables, shipped_tables

_CHARGED = [name for name in CATALOGUE if theory_of(name).is_electromagnetism]


class Tabulated(NamedTuple):
    """A source of bound states: the table that holds the theory `held`, read for `theory` at m in GeV."""

    tables: Tables
    held: Theory
    theory: Theory
    m: float

    def at(self, x: Array) -> tuple[Array, Integers]:
        """⟨σv⟩ in GeV⁻² and the `Caveat` bits."""
        asked, held = self.theory.coupling, self.held.coupling
        alpha = asked.alpha if isinstance(asked, FrozenCoupling) and not held.runs else table_scheme(held)
        return self.tables._lookup(self.held.name).judged(x, self.m, alpha)


@functools.cache
def _shipped_theories(improved: bool) -> tuple[Tables, dict[Theory, Theory]]:
    tables = improved_tables() if improved else shipped_tables()
    return tables, {held.standard_form: held for name in tables.models for held in tables._set.theories(name)}


def shipped_record(theory: Theory, m: float) -> Record | None:
    """The manifest's entry of the shipped table that holds this very theory at this mass."""
    tables, theories = _shipped_theories(theory.static)
    if not (held := theories.get(theory.standard_form)):
        return None
    record = tables._set.manifest.tables[stem_of(held)]
    return record if not held.coupling.runs or record.masses[0] <= m <= record.masses[-1] else None


def shipped_source(theory: Theory, m: float) -> Tabulated | None:
    """The shipped table that holds this theory at this mass, if there is one."""
    if not shipped_record(theory, m):
        return None
    tables, theories = _shipped_theories(theory.static)
    return Tabulated(tables, theories[theory.standard_form], theory, m)


def compared_stem(theory: Theory, m: float) -> str | None:
    """The stem under which `best_ratio` has this particle and force, whatever its levels."""
    plain = replace(theory, summation=Summation())
    if theory.is_electromagnetism:  # whose tables are those of a dark force, but not its best physics
        return next((name for name in _CHARGED if theory_of(name) == plain), None)
    if not shipped_record(plain, m):
        return None
    held = _shipped_theories(False)[1][plain.standard_form]
    is_same = held.coupling.runs or held.particle == theory.particle
    return stem_of(held) if is_same and held.name not in _CHARGED else None


def _other_particle(held: Theory, theory: Theory) -> str:
    """How a table departs from the theory but for the coupling. Its n_max and conventions are its own."""
    ours, theirs = theory.standard_form, held.standard_form
    asked, given = ours.particle.quantum_numbers, theirs.particle.quantum_numbers
    if field := next((field for field in asked if asked[field] != given[field]), None):
        return f"{stem_of(held)} has {field} = {given[field]}, not {asked[field]}"
    if ours.weak_bosons != theirs.weak_bosons:
        return f"{stem_of(held)} emits other bosons"
    for each in CORRECTIONS:
        if ours.includes(each) != theirs.includes(each):
            return f"{stem_of(held)} {'lacks' if ours.includes(each) else 'has'} {each.name}"
    return ""


def _has_its_coupling(tables: Tables, held: Theory, theory: Theory) -> bool:
    heaviest = float(tables._set.grid(stem_of(held)).masses[-1])
    return same_coupling(theory.standard_form.coupling, held.standard_form.coupling, heaviest)


@functools.lru_cache(maxsize=64)
def _serving(tables: Tables, theory: Theory, name: str) -> Theory:
    names = [name] if name in tables._set.entries else tables.models
    candidates = list({stem_of(held): held for name in names for held in tables._set.theories(name)}.values())
    alike = [held for held in candidates if not _other_particle(held, theory)]
    found = [held for held in alike if _has_its_coupling(tables, held, theory)]
    if len({held.name for held in found}) > 1:
        raise ValueError(
            f"several tables hold this model; name one of {', '.join(held.name for held in found)}"
        )
    if not found:
        nearest = _other_particle(candidates[0], theory) if candidates else "none says what it holds"
        if alike:
            nearest = f"{stem_of(alike[0])} was made with another coupling or infrared scheme"
        raise ValueError(
            f"none of these tables holds {name} as you ask for it ({nearest}); "
            "leave tables out, and it is computed, or make its table with tabulate"
        )
    return found[0]


def users_source(tables: Tables, theory: Theory, m: float) -> Tabulated:
    """The table that holds this theory, or a refusal."""
    return Tabulated(tables, _serving(tables, theory.standard_form, theory.name), theory, m)


def held_summation(tables: Tables, theory: Theory) -> Summation:
    """How the table that holds this theory was summed."""
    return _serving(tables, theory.parts[0].standard_form, theory.name).summation


def held_include(tables: Tables, theory: Theory) -> Included:
    """The fullest `include` with which the tables hold this theory; None if they do so with none."""
    held = {each.include or () for name in tables.models for each in tables._set.theories(name)}
    for include in sorted(held - {()}, key=lambda names: (-len(names), names)):
        with contextlib.suppress(ValueError):
            held_summation(tables, theory.including(include))
            return include
    return None
