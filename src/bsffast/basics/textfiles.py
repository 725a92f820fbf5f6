"""Reading text as people save it, and writing files so that none is lost or seen half done."""

import hashlib
import json
import math
import os
import tempfile
from collections.abc import Collection, Iterable, Mapping
from pathlib import Path
from typing import Any

import charset_normalizer

LEDGER = ".bsffast-written.json"  # beside exported files: what each is for, and its SHA-256
_ENCODINGS = ["utf_8", "utf_16", "utf_32", "cp1252", "latin_1"]


def read_text(path: Path) -> str:
    """A user's file as text, whichever of these encodings it has."""
    return str(charset_normalizer.from_path(path, threshold=math.inf, cp_isolation=_ENCODINGS).best() or "")


def json_text(content: Any) -> str:
    """JSON that is the same on every run and platform."""
    return json.dumps(content, indent=1, ensure_ascii=False, allow_nan=False) + "\n"


def write_files(directory: Path, files: Mapping[str, str]) -> None:
    """Write every file in full before any takes the place of an older one."""
    directory.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=directory, prefix=".partial-") as staging:
        for name, text in files.items():
            Path(staging, name).write_text(text, encoding="utf-8", newline="\n")
        for name in files:
            os.replace(Path(staging, name), directory / name)


def refuse_to_replace(paths: Iterable[Path], reason: str) -> None:
    """Raise if there are any such files."""
    if names := [str(path) for path in paths]:
        raise FileExistsError(
            f"{' and '.join(names[:3])} would be replaced, but {reason}; nothing was changed. "
            "Choose another place, or pass --force (in Python, force=True)"
        )


def _sha256(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def write_export(
    directory: Path, files: Mapping[str, str], purpose: str, force: bool, edited: Collection[str] = ()
) -> None:
    """`write_files`, which unless forced replaces only what we wrote for this purpose, unchanged since.

    The `edited` files are the user's, and are meant to change.
    """
    try:
        ledger = dict(json.loads(read_text(directory / LEDGER)))
    except (FileNotFoundError, ValueError, TypeError):
        ledger = {}
    new = {name: [purpose, _sha256(text.encode())] for name, text in files.items() if name not in edited}
    present = {name: _sha256((directory / name).read_bytes()) for name in new if (directory / name).is_file()}
    foreign = (name for name, old in present.items() if [purpose, old] not in (new[name], ledger.get(name)))
    if not force:
        reason = f"it was edited, or is not recorded as our export for {purpose}"
        refuse_to_replace((directory / name for name in foreign), reason)
    write_files(directory, {**files, LEDGER: json_text(ledger | new)})
