"""BSFfast.c and BSFfast.h."""

import functools
from collections.abc import Iterator

import numpy as np

from ..lookup.hermite_nodes import Nodes
from ..lookup.table_sets import TableSet
from ..theory.constants import REFERENCE_ALPHA
from ..theory.models import CATALOGUE
from ..validity.categories import CAVEATS
from ..validity.rules import RULES
from .template import entry_numbers, exact, exact_list, filled, node_list


def _named_functions() -> Iterator[tuple[str, str]]:
    """The authors' functions: each prototype, and the arguments that it passes on."""
    for index, (name, listing) in enumerate(CATALOGUE.items()):
        stem = "double BSFfast_sigveff_" + name.replace("-", "_").replace("noTr", "_noTr")
        if listing.model.frozen_alpha is None:
            yield f"{stem}_cut(double m, double x)", f"{index}, CUTOFF, NULL"
            yield f"{stem}_plat(double m, double x)", f"{index}, PLATEAU, NULL"
        elif listing.model.frozen_alpha == REFERENCE_ALPHA:
            # The authors' header says _S_noTr where their library says _SnT.
            for spelling in dict.fromkeys([stem, stem.replace("_noTr", "nT")]):
                yield f"{spelling}_const(double alpha, double m, double x)", f"{index}, NO_SCHEME, &alpha"
        else:
            yield f"{stem}_const(double m, double x)", f"{index}, NO_SCHEME, NULL"


def _table(symbol: str, stem: str, nodes: Nodes) -> str:
    axes = {
        "log_m": nodes.log_m,
        "log_x": nodes.log_x,
        "limits": np.vstack([nodes.limits, nodes.strong_coupling]).T.ravel(),
    }
    arrays = {name: exact_list(values) for name, values in axes.items()}
    arrays["data"] = "\n" + ",\n".join(map(node_list, nodes.data.reshape(-1, 4))) + "\n"
    densities = [(a.size - 5) / (a[-3] - a[2]) if a.size > 1 else 0.0 for a in (nodes.log_m, nodes.log_x)]
    counts = (nodes.log_m.size, nodes.log_x.size, int(nodes.is_suspect))
    members = ", ".join([*map(str, counts), *map(exact, densities), *(f"{symbol}_{name}" for name in arrays)])
    return (
        f"/* {stem} */\n"
        + "".join(f"static const double {symbol}_{name}[] = {{{text}}};\n" for name, text in arrays.items())
        + f"static const Table {symbol} = {{{members}}};\n"
    )


def _name_slots(folder: TableSet) -> list[str]:
    """The hash table that `find_model` searches, less than half full."""
    position = {name: index for index, name in enumerate(folder.entries)}
    slots: list[str | None] = [None] * 2 ** (len(folder.names).bit_length() + 1)
    for alias, name in folder.names.items():
        slot = functools.reduce(lambda total, letter: 31 * total + (ord(letter) | 32), alias, 0)
        while slots[slot % len(slots)]:
            slot += 1
        slots[slot % len(slots)] = f'    {{"{alias.lower()}", {position[name]}}},'
    return [slot or "    {NULL, 0}," for slot in slots]


def render(folder: TableSet) -> dict[str, str]:
    """The text of both files."""
    symbols = {stem: f"table{index}" for index, stem in enumerate(folder.stems)}
    models = []
    for name, entry in folder.entries.items():
        tables = ", ".join(
            f"&{symbols[stem]}" if stem in symbols else "NULL" for stem in (*entry.tables, "")[:2]
        )
        numbers = entry_numbers(entry)
        options = f"{len(entry.tables)}, {entry.default_scheme.upper()}"
        models.append(f'    {{"{name}", {{{tables}}}, {numbers}, {entry.kind.upper()}, {options}}},')

    source = filled(
        "BSFfast.c",
        folder,
        tables="\n".join(_table(symbol, stem, folder.nodes(stem)) for stem, symbol in symbols.items()),
        models="\n".join(models),
        rule_names=", ".join(name.upper() for name in RULES._fields),
        rules="\n".join(
            f'    {{BSFFAST_{rule.caveat.name}, {exact(rule.step)}, "{rule.exported.format("%.3g")}"}},'
            for rule in RULES
        ),
        names="\n".join(_name_slots(folder)),
        caveat_messages="\n".join(
            f'    if (status & BSFFAST_{c.name}) return "{text}";' for c, (_, text) in CAVEATS.items()
        ),
        functions="\n".join(
            f"{head} {{ return reporting({passed}, m, x); }}" for head, passed in _named_functions()
        ),
    )
    header = filled(
        "BSFfast.h",
        folder,
        caveats=",\n".join(f"    BSFFAST_{caveat.name} = {int(caveat)}" for caveat in CAVEATS),
        prototypes="\n".join(f"{head};" for head, _ in _named_functions()),
    )
    return {"BSFfast.c": source, "BSFfast.h": header}
