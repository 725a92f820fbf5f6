"""A coupling from a user's Python file, and the other files on which it depends."""

import contextlib
import functools
import hashlib
import os
import runpy
import site
import sys
import sysconfig
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

_watchers: list[set[str]] = []


def load_function(file: str, name: str) -> Callable[[float], float]:
    """Run the file, which can import the modules beside it."""
    if (folder := str(Path(file).resolve().parent)) not in sys.path:
        sys.path.insert(1, folder)  # for good, since the function may import when it is called
    # Python would miss an edit that keeps a module's size within the second of its cached bytecode.
    writes_bytecode, sys.dont_write_bytecode = sys.dont_write_bytecode, True
    try:
        function = runpy.run_path(file).get(name)
    except Exception as error:
        raise ValueError(f"{file} failed with {error!r}") from error
    finally:
        sys.dont_write_bytecode = writes_bytecode
    if not callable(function):
        raise ValueError(f"{file} defines no function {name!r}")
    return function


@functools.cache
def _watch_opened_files() -> None:
    def note(event: str, arguments: tuple[Any, ...]) -> None:
        if not (_watchers and event == "open" and isinstance(arguments[0], str | os.PathLike)):
            return
        if not arguments[2] & (os.O_WRONLY | os.O_RDWR):
            _watchers[-1].add(os.path.abspath(arguments[0]))

    sys.addaudithook(note)


def _is_the_users(path: Path) -> bool:
    installed = {*sysconfig.get_paths().values(), site.getusersitepackages(), str(Path(__file__).parents[1])}
    installed -= {sysconfig.get_path("data")}
    system = ("/proc", "/sys", "/dev", "/etc", "/usr/share", "/usr/lib")
    return (
        path.is_file() and path.suffix != ".pyc" and not any(map(path.is_relative_to, (*installed, *system)))
    )


def fingerprint(file: str, name: str, scales: Iterable[float], declared: Iterable[str]) -> str:
    """A hash of the file, the `declared` ones, and all that Python opens to evaluate it at `scales`."""
    files = {Path(path).resolve(strict=True) for path in (file, *declared)}
    modules_before, opened = set(sys.modules), set[str]()
    _watch_opened_files()
    _watchers.append(opened)
    try:
        function = load_function(file, name)
        for scale in scales:
            with contextlib.suppress(Exception):  # the check of the coupling itself names the scale
                function(scale)
    finally:
        _watchers.pop()
    for module in set(sys.modules) - modules_before:
        source = getattr(sys.modules[module], "__file__", None)
        if source and _is_the_users(Path(source).resolve()):
            opened.add(source)
            del sys.modules[module]  # so that the next coupling that imports it is seen to do so
    files |= {path for name in opened if _is_the_users(path := Path(name).resolve())}
    # By name and content, so that a moved folder keeps its hash.
    parts = sorted(path.name.encode() + hashlib.sha256(path.read_bytes()).digest() for path in files)
    return hashlib.sha256(b"".join(parts)).hexdigest()
