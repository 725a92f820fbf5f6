"""Reading text as people save it, and writing files so that none is ever seen half done."""

import codecs
import json
import os
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any


def marked_encoding(data: bytes) -> str:
    """The encoding that a byte-order mark declares, or else UTF-8."""
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    return "utf-16" if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) else "utf-8-sig"


def read_text(path: Path) -> str:
    """Decode a file of numbers. Bytes of another encoding can only matter in its comments."""
    data = path.read_bytes()
    return data.decode(marked_encoding(data), errors="replace")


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
