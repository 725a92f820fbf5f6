"""How kernels are compiled and cached, and how many threads BLAS may use."""

import contextlib
import functools
import warnings
from collections.abc import Callable
from contextlib import AbstractContextManager
from pathlib import Path
from typing import Any

import numba
import scipy.linalg  # noqa: F401  (loads SciPy's BLAS, so that the thread limit reaches it)
from filelock import FileLock
from threadpoolctl import ThreadpoolController

# Division by zero must not raise, or loops would not vectorise. Infinities keep their meaning.
OPTIONS: dict[str, Any] = {"error_model": "numpy", "fastmath": {"contract"}, "nogil": True}


def kernel(signature: str) -> Callable[[Callable[..., Any]], Any]:
    """Compile a function for one signature, or load it from numba's cache.

    Numba keys its cache on the file that defines a kernel, so a kernel calls only into its own file.
    """

    def compile_(function: Callable[..., Any]) -> Any:
        try:
            dispatcher = numba.njit(cache=True, **OPTIONS)(function)
        except RuntimeError:
            warnings.warn(
                "no folder for compiled kernels is writable, so every process compiles them again; "
                "set NUMBA_CACHE_DIR to a writable folder",
                RuntimeWarning,
                stacklevel=1,
            )
            return numba.njit(signature, **OPTIONS)(function)
        # Numba writes an index and a data file in turn; jobs that start together must not interleave.
        with contextlib.ExitStack() as held:
            with contextlib.suppress(OSError, NotImplementedError):  # a file system without locks
                held.enter_context(FileLock(Path(dispatcher.stats.cache_path) / "kernels.lock"))
            dispatcher.compile(signature)
        dispatcher.disable_compile()
        return dispatcher

    return compile_


@functools.cache
def _thread_pools() -> ThreadpoolController:
    return ThreadpoolController()


def one_blas_thread() -> AbstractContextManager[Any]:
    """Our matrices are too small to gain from threads, and results then do not depend on the core count."""
    return _thread_pools().limit(limits=1, user_api="blas")
