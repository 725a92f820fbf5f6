"""Stamps: the files through which settings and source code decide what reruns.

Each rule's first input holds its settings and a hash of the folders of source that it uses, and is named
after that content. A change therefore makes a new, younger input. A fresh clone has no stamps at all, so
committed results never count as up to date.
"""

import functools
import hashlib
import json
import os
from pathlib import Path
from typing import Any

PACKAGE = Path(__file__).parents[2]
_EVERY_STEP = ("basics", "theory", "kernels", "physics", "validity", "lookup", "compute", "workflow/pipeline")
_RELIC = ("boltzmann", "sectors", "relic")
_RELIC_CHECKS = (
    "answer_bands",
    "chosen_levels",
    "doubts",
    "hard_points",
    "ordinary_calls",
    "roots",
    "solver",
    "twice_the_levels",
)
# The further folders of a step, or else of every step in its folder. test_structure.py checks them.
_FURTHER = {
    "figures": ("plots",),
    "showcase": _RELIC,
    "showcase.both_potentials": (*_RELIC, "superwimp", "workflow/paper"),
    "figures.improved": ("plots", "workflow/paper"),
    "pipeline.exports": ("export",),
    "pipeline.scans": (*_RELIC, "plots"),
    "paper.superwimp_scan": ("boltzmann", "sectors", "superwimp"),
    "checks.garny_heisig": (*_RELIC, "workflow/showcase"),
    **{f"checks.{name}": _RELIC for name in _RELIC_CHECKS},
}


def source_files(module: str) -> list[Path]:
    """Every file on which a step's module may depend, with the styles and templates beside them."""
    own = module.partition(".")[0]
    names = (*_EVERY_STEP, f"workflow/{own}", *_FURTHER.get(module, _FURTHER.get(own, ())))
    folders = [PACKAGE / name for name in names]
    kinds = ("*.py", "*.mplstyle", "templates/[!.]*")
    within = (path for folder in folders for kind in kinds for path in folder.rglob(kind) if path.is_file())
    return sorted({*PACKAGE.glob("*.py"), PACKAGE / "workflow/__init__.py", *within})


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
