"""How kernels are compiled and cached. A cache in any state costs at most a compile."""

import contextlib
import hashlib
import logging
import threading
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numba
import numpy as np
from filelock import FileLock, Timeout
from numba.core.caching import FunctionCache
from numba.core.runtime import rtsys

from ..basics.streams import remark

# Division by zero must not raise, or loops would not vectorise. Infinities keep their meaning.
OPTIONS: dict[str, Any] = {
    "error_model": "numpy",
    "fastmath": {"contract"},
    "nogil": True,
    "no_cfunc_wrapper": True,
}

_LOCK_PATIENCE = 8.0  # seconds; several times what one kernel takes to compile
# Numba notices a change only to the file that defines a kernel, and kernels inline these.
_INLINED_SOURCE = b"".join(
    Path(__file__).with_name(name).read_bytes() for name in ("lanes.py", "products.py", "numerov.py")
)
_SILENT_SECONDS = 2.0
# On a line of its own, since a progress bar may be showing.
_COMPILING = "\nbsffast is compiling its kernels. That takes some ten seconds, once for each installation."
_compile_seconds: list[float] = []
_given_up = threading.Event()


def helper(function: Callable[..., Any]) -> Any:
    """Compile a function that only kernels call."""
    return numba.njit(no_cpython_wrapper=True, **OPTIONS)(function)


def summing_helper(function: Callable[..., Any]) -> Any:
    """The same for a plain sum, whose terms the compiler may then add in vector registers."""
    return numba.njit(no_cpython_wrapper=True, **OPTIONS | {"fastmath": {"contract", "reassoc"}})(function)


def kernel(signature: str) -> Callable[[Callable[..., Any]], Any]:
    """Compile a function for one signature, or load it from the cache."""

    def compile_(function: Callable[..., Any]) -> Any:
        if numba.config.DISABLE_JIT:
            return np.errstate(all="ignore")(function)
        with _said_if_slow():
            return compiled(function)

    def compiled(function: Callable[..., Any]) -> Any:
        dispatcher = None if _given_up.is_set() else _through_cache(function, signature)
        if dispatcher is None or not dispatcher.signatures:
            return numba.njit(signature, **OPTIONS)(function)
        dispatcher.disable_compile()
        return dispatcher

    return compile_


@contextlib.contextmanager
def _said_if_slow() -> Iterator[None]:
    """Say once that compiling is what takes the time, when all of it together has passed two seconds."""
    started = time.perf_counter()
    timer = threading.Timer(_SILENT_SECONDS - sum(_compile_seconds), remark, [_COMPILING])
    if sum(_compile_seconds) < _SILENT_SECONDS:
        timer.start()
    try:
        yield
    finally:
        timer.cancel()
        _compile_seconds.append(time.perf_counter() - started)


class _LeanCache(FunctionCache):
    """Numba readies its whole compiler before it reads its cache. Machine code needs only its runtime."""

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        rtsys.initialize(target_context)
        return self._load_overload(sig, target_context)


def _through_cache(function: Callable[..., Any], signature: str) -> Any:
    """The kernel's dispatcher. If the cache fails, that is None or has not been compiled."""
    dispatcher = None
    try:
        dispatcher = numba.njit(**OPTIONS)(function)
        dispatcher._cache = _LeanCache(function)
        folder = Path(dispatcher.stats.cache_path)
        stem = f"{function.__module__.rpartition('.')[2]}.{function.__name__}"
        with _locked(folder / f"{stem}.lock"), _verified(folder, stem):
            dispatcher.compile(signature)
    except (RuntimeError, OSError) as error:
        _given_up.set()
        # Logged, since a warning could be turned into an error.
        logging.getLogger("bsffast").warning(
            "bsffast compiles its kernels anew, because their cache cannot be used (%s); "
            "set NUMBA_CACHE_DIR to a writable folder",
            error,
        )
    return dispatcher


@contextlib.contextmanager
def _locked(path: Path) -> Iterator[None]:
    """Numba writes an index and a data file in turn, so jobs that start together must take turns."""
    with contextlib.ExitStack() as held:
        try:
            held.enter_context(FileLock(path, timeout=_LOCK_PATIENCE))
        except Timeout:
            raise
        except (OSError, NotImplementedError):  # a file system without locks
            pass
        yield


@contextlib.contextmanager
def _verified(folder: Path, stem: str) -> Iterator[None]:
    """Discard a kernel's files unless they match their checksum: damaged machine code would crash."""

    def files() -> list[Path]:
        return sorted(folder.glob(f"{stem}-*.nb[ic]"))

    def checksum() -> bytes:
        content = b"".join([_INLINED_SOURCE, *(path.read_bytes() for path in files())])
        return hashlib.sha256(content).hexdigest().encode()

    record = folder / f"{stem}.sha256"
    recorded = record.read_bytes() if record.exists() else b""
    if recorded != checksum():
        for path in files():
            path.unlink()
    yield
    if (current := checksum()) != recorded:
        record.write_bytes(current)
