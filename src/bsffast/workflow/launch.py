"""Starts Snakemake for bootstrap.py, with configs that it can read and with a number of cores."""

import hashlib
import os
import sys
from pathlib import Path

from ..basics.textfiles import read_text, write_files
from .pipeline.yaml_traps import check_config_text

_COPIES = Path(".snakemake/configs")


def _readable(config: str) -> str:
    """The config's path, or that of a copy in UTF-8: Snakemake's reader knows no other encoding."""
    if not (path := Path(config)).is_file():
        return config
    check_config_text(text := read_text(path))
    if text.encode() == path.read_bytes():
        return config
    name = f"{hashlib.sha256(text.encode()).hexdigest()[:16]}-{path.name}"
    write_files(_COPIES, {name: text})
    return str(_COPIES / name)


def snakemake_arguments(arguments: list[str]) -> list[str]:
    """The user's arguments, with readable configs and a number of cores."""
    end = arguments.index("--") if "--" in arguments else len(arguments)
    options, names_configs = [], False
    for word in arguments[:end]:
        if word.startswith("-"):
            flag, equals, value = word.partition("=")
            names_configs = flag in ("--configfile", "--configfiles")
            options.append(f"{flag}={_readable(value)}" if names_configs and equals else word)
        else:
            options.append(_readable(word) if names_configs else word)
    if not any(word.startswith(("--cores", "-c", "--jobs", "-j", "--profile")) for word in options):
        options += ["--cores", "all"]
    return [*options, *arguments[end:]]


if __name__ == "__main__":
    try:
        os.execv(sys.executable, [sys.executable, "-m", "snakemake", *snakemake_arguments(sys.argv[1:])])
    except ValueError as error:
        sys.exit(str(error))
