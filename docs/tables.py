"""Writes the manual's tables of parameters, corrections and doubts from their declarations.

Run it after changing one. Each table stands in its page between two comments that name it.
"""

import re
from collections.abc import Iterable, Sequence
from pathlib import Path

import bsffast.relic  # noqa: F401  (which declares the kinds of doubt)
from bsffast.basics.parameter import Parameter
from bsffast.sectors.parameters import PARAMETERS
from bsffast.theory.inclusions import CORRECTIONS
from bsffast.validity.kinds import KINDS, Remedy

PAGES = sorted(Path(__file__).parent.glob("*.md"))


def _table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    return "".join(f"| {' | '.join(row)} |\n" for row in (header, ["---"] * len(header), *rows))


def _meaning(parameter: Parameter) -> str:
    zero = ", or 0" if parameter.may_vanish else ""
    function = ", or a function" if parameter.may_be_function else ""
    return f"{parameter.unit or 'a number'}{zero}{function}"


def _parameters() -> str:
    rows = (
        (f"`{name}`", each.help, _meaning(each), " to ".join(map(str, each.search or ())))
        for name, each in PARAMETERS.items()
    )
    return _table(("Parameter", "What it is", "Values", "`solve` searches"), rows)


def _doubts(remedy: Remedy) -> str:
    rows = [
        (f"`{name}`", kind.cause, kind.size_from, kind.advice.spelled().replace('"', "'"))
        for name, kind in sorted(KINDS.items())
        if kind.remedy is remedy
    ]
    columns = 3 if remedy is Remedy.NONE else 4
    header = ("Kind", "What it means", "Its size comes from", "What to do")
    return _table(header[:columns], (row[:columns] for row in rows))


TABLES = {
    "parameters": _parameters(),
    "corrections": _table(("`include`", "Adds"), ((f'`"{each.name}"`', each.adds) for each in CORRECTIONS)),
    "doubts that the default removes": _doubts(Remedy.DEFAULT),
    "doubts that need input": _doubts(Remedy.INPUT),
    "doubts that remain": _doubts(Remedy.NONE),
}


def with_current_tables(text: str) -> str:
    """A page, with each of its generated tables made anew."""
    between = re.compile(r"(<!-- generated: (.*?) -->\n).*?(<!-- end -->)", re.DOTALL)
    return between.sub(lambda found: f"{found[1]}\n{TABLES[found[2]]}\n{found[3]}", text)


if __name__ == "__main__":
    for page in PAGES:
        page.write_text(with_current_tables(page.read_text(encoding="utf-8")), encoding="utf-8")
