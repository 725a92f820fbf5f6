"""Adds bound states to a folder that MadDM has generated."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from ..basics.arguments import positive_number, scheme_name, typed_number
from ..basics.textfiles import read_text, write_export
from ..lookup.table_sets import TableSet
from ..theory.models import model_name
from ..theory.particle import Particle
from . import fortran
from .template import exact, filled

KEPT = ".before-bsffast"  # the ending of each changed file's copy
# MadDM's own makefile goes on after a failure, and would then run the program from before our export.
_RULES = """
bsffast_maddm.o: bsffast_module.o $(incdir)/maddm.inc
bsffast_module.o: bsffast_module.f90
\trm -f maddm.x ../maddm.x
\t$(fort) -c -fPIC $<
BSFfast.o: BSFfast.c BSFfast.h
\trm -f maddm.x ../maddm.x
\t$(CC) -c -O1 -fPIC -std=c99 $<
"""
# For each file, the lines that we look for, and what they become. The evolution goes on to 1 MeV.
_CHANGES = {
    "src/relic_canon.f": {
        r"^ +taacs_value *= *taacs_canon\(x_i\) *$": "\\g<0>\n      call bsffast_add(x_i, Y_i, taacs_value)",
        r"^ +x_2 *= *x_end *$": "      x_2 = max(x_end, 1d5, mdm(1)/1d-3)",
    },
    "src/relic_density.f": {
        r"^ +relic_density *= *relic_coupled\(\) *$": "            call bsffast_refuse()\n\\g<0>"
    },
    "src/makefile": {r"^objs_all *=.*$": "\\g<0> bsffast_module.o bsffast_maddm.o BSFfast.o", r"\Z": _RULES},
}
# By the states of spin, the colour and three times the charge.
_USUAL_TABLES = {
    (states, colour, charge): stem.format(letter)
    for states, letter in ((1, "S"), (2, "F"))
    for colour, charge, stem in ((3, 2, "QCD-{}U"), (3, 1, "QCD-{}D"), (3, 0, "QCD-{}"), (1, 3, "QED-{}"))
}


class _OddParticle(NamedTuple):
    """`place` counts from 1, `states` are those of spin, and `charge` is 3|Q|."""

    place: int
    name: str
    antiname: str
    states: int
    colour: int
    charge: int

    def fits(self, model: Particle | None) -> bool:
        """Whether a table's particle has this spin and conjugation, and this colour."""
        return bool(
            model
            and (round(2 * model.spin + 1), model.self_conjugate) == (self.states, self.name == self.antiname)
            and model.multiplet.dimension == self.colour
        )


def _not_recognised(folder: Path, reason: str) -> ValueError:
    return ValueError(
        f"{folder} is not a folder of MadDM 3 for the relic density: {reason}; nothing was changed"
    )


def _text(folder: Path, name: str) -> str:
    if not (folder / name).is_file():
        raise _not_recognised(folder, f"it has no {name}")
    return read_text(folder / name).replace("\r\n", "\n").replace("\r", "\n")


def _odd_particles(folder: Path) -> list[_OddParticle]:
    """Each one's name or mass leads to its code in the parameter card, and so to its charges."""
    listed, card, found = _text(folder, "include/dm_info.inc"), _text(folder, "Cards/param_card.dat"), []
    entry = r"MDM\( *(\d+) *\) *= *ABS\( *(?:MDL_)?(\w+) *\).*?DM_NAMES.*?'(\S+)'.*?DM_ANTINAMES.*?'(\S+)'"
    for place, mass, name, antiname in re.findall(entry, listed, re.I | re.S):
        by_name = re.search(rf"^ *block +qnumbers +(\d+) *# *{re.escape(name)}\s", card, re.I | re.M)
        code = by_name or re.search(rf"^\s*(\d+)\s+\S+\s*#\s*{mass}\s", card, re.I | re.M)
        lines = r"".join(rf".*\n\s*{number}\s+(-?\d+)" for number in (1, 2, 3))
        if not (
            code and (numbers := re.search(rf"^ *block +qnumbers +{code[1]}\b{lines}", card, re.I | re.M))
        ):
            raise _not_recognised(folder, f"its param_card.dat has no QNUMBERS for {name}")
        charge, states, colour = (abs(int(each)) for each in numbers.groups())
        found.append(_OddParticle(int(place), name, antiname, states, colour, charge))
    if not found:
        raise _not_recognised(folder, "its dm_info.inc lists no particle")
    return found


def _chosen_tables(particles: list[_OddParticle], bind: Sequence[str]) -> dict[_OddParticle, str]:
    """What the user says, and otherwise the table of the Standard Model's charges."""
    chosen: dict[_OddParticle, str] = {}
    for entry in bind:
        name, _, table = (part.strip() for part in entry.partition("="))
        particle = next(
            (each for each in particles if name.lower() in (each.name.lower(), each.antiname.lower())), None
        )
        if not (particle and table) or particle in chosen:
            known = ", ".join(each.name for each in particles)
            raise ValueError(f"--bind takes PARTICLE=TABLE once for any of {known}; got {entry!r}")
        chosen[particle] = table
    for particle in (each for each in particles if each not in chosen and (each.colour > 1 or each.charge)):
        if not (usual := _USUAL_TABLES.get(particle[3:])):
            raise ValueError(
                f"{particle.name} is no triplet or lepton's partner, so give --bind {particle.name}=TABLE: "
                "gluino, none, or one that `bsffast tabulate` has made, with its folder as --tables"
            )
        chosen[particle] = usual
    if not (binding := {each: table for each, table in chosen.items() if table.lower() != "none"}):
        raise ValueError(
            "no particle of this folder binds; for a dark force, give --bind PARTICLE=TABLE:ALPHA"
        )
    return binding


def _call(particle: _OddParticle, choice: str, tables: TableSet) -> str:
    """The line of Fortran for TABLE, TABLE:SCHEME or TABLE:ALPHA."""
    table, _, option = choice.partition(":")
    entry, scheme, alpha = tables.entries[name := model_name(table, tables.names)], "", 0.0
    if name not in tables.models:
        raise ValueError(f"{tables.origin} holds no table of {name}")
    if not particle.fits(entry.model):
        raise ValueError(
            f"the spin, colour or self-conjugacy of {particle.name} is not that of the table {name}"
        )
    if option and entry.kind == "running":
        scheme = scheme_name(option)
    elif option:
        alpha = positive_number("alpha", typed_number(option))
    arguments = [str(particle.place), f"'{name}'", f"'{scheme}', {exact(alpha)}d0, x, Y, average"]
    return "      call bsffast_add_one(" + ",\n     &  ".join(arguments) + ")"


def add_to(folder: Path, tables: TableSet, bind: Sequence[str], force: bool) -> list[str]:
    """Write and change the files, and say what was done. A file that has our change is left alone."""
    files = {}
    for name, changes in _CHANGES.items():
        text = _text(folder, name)
        if "bsffast" in text:
            continue
        files[name + KEPT] = text
        for line, replacement in changes.items():
            text, count = re.subn(line, replacement, text, flags=re.M)
            if count != 1:
                raise _not_recognised(folder, f"{name} is not as we know it")
        files[name] = text
    chosen = _chosen_tables(_odd_particles(folder), bind)
    calls = "\n".join(_call(particle, choice, tables) for particle, choice in chosen.items())
    ours = fortran.render(tables) | {"bsffast_maddm.f": filled("bsffast_maddm.f", tables, particles=calls)}
    files = ours | {Path(name).name: text for name, text in files.items()}
    write_export(folder / "src", files, "maddm", force, edited=[Path(name).name for name in _CHANGES])
    return [
        *(str(folder / "src" / name) for name in files),
        *(f"{particle.name} binds as {choice}" for particle, choice in chosen.items()),
        "MadDM still has no Sommerfeld factors; `bsffast relic --no-sommerfeld` shows their size",
        "A run that has the bound states prints 'BSFfast: bound states are on'; sigmav(xf) leaves them out",
    ]
