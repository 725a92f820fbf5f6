"""Stamps: the files through which settings and source code decide what reruns.

Each rule's first input holds its settings and a hash of all the source that it imports, and is named
after that content. A change therefore makes a new, younger input. A fresh clone has no stamps at all, so
committed results never count as up to date.
"""

import functools
import hashlib
import json
import os
import re
from pathlib import Path
from typing import Any

PACKAGE = Path(__file__).parents[2]
# The dots, the module and the names. Parsing the whole source would add half a second to every run.
_RELATIVE_IMPORT = re.compile(r"^ *from (\.+)([\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)


@functools.cache
def _imported_by(path: Path) -> frozenset[Path]:
    """The package's modules that this one imports, at its top or inside a function."""
    found = set()
    for dots, module, names in _RELATIVE_IMPORT.findall(path.read_text(encoding="utf-8")):
        base = path.parents[len(dots) - 1].joinpath(*module.split("."))
        if base.is_dir():
            found |= {base / f"{name}.py" for name in re.findall(r"\w+", re.sub("#.*", "", names))}
            if base != PACKAGE:  # the package's own __init__ only lists the public names
                found.add(base / "__init__.py")
        else:
            found.add(base.with_suffix(".py"))
    return frozenset(path for path in found if path.is_file())


def source_files(module: str) -> list[Path]:
    """Every file on which a step's module depends, with the styles and templates beside them."""
    seen: set[Path] = set()
    waiting = [PACKAGE.joinpath("workflow", *module.split(".")).with_suffix(".py")]
    while waiting:
        if (path := waiting.pop()) not in seen:
            seen.add(path)
            waiting += _imported_by(path)
    for folder in {path.parent for path in seen}:
        seen |= {*folder.glob("*.mplstyle"), *folder.glob("templates/[!.]*")}
    return sorted(seen)


@functools.cache
def source_hash(module: str) -> str:
    """One hash over all of those files."""
    return hashlib.sha256(b"\0".join(path.read_bytes() for path in source_files(module))).hexdigest()


class Stamps:
    """The stamps of one run."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self.current: set[str] = set()

    def for_module(self, module: str, settings: dict[str, Any]) -> str:
        """The path of the stamp for a step of this module, written if it is not there yet."""
        content = json.dumps(
            {"module": module, "source": source_hash(module), "settings": settings}, indent=1
        )
        path = self._folder / f"{module}-{hashlib.sha256(content.encode()).hexdigest()[:16]}.json"
        if not path.exists():
            self._folder.mkdir(parents=True, exist_ok=True)
            partial = path.with_suffix(f".{os.getpid()}")
            partial.write_text(content, encoding="utf-8")
            os.replace(partial, path)
        self.current.add(path.name)
        return str(path)

    def forget_others(self) -> None:
        """Delete outdated stamps, so that going back to an earlier config also counts as a change."""
        for path in self._folder.glob("*.json"):
            if path.name not in self.current:
                path.unlink()
