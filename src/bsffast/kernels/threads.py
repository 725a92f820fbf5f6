"""Keeps NumPy's BLAS on one thread while we compute, and gives the process its setting back afterwards."""

import contextlib
import functools
import os
import threading
from collections.abc import Callable, Iterator

from threadpoolctl import ThreadpoolController


@functools.cache
def _thread_pools() -> ThreadpoolController:
    return ThreadpoolController()


def _hand_over() -> None:
    """threadpoolctl ignores all threads but the one that last set a limit, until that one leaves a `with`."""
    with _thread_pools().limit(limits=None):
        pass


class _SharedLimit:
    """The setting belongs to the process, so the first caller sets it and the last one restores it."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._callers = 0
        self._restore: Callable[[], object] = lambda: None

    @contextlib.contextmanager
    def held(self) -> Iterator[None]:
        with self._lock:
            if not self._callers:
                self._restore = _thread_pools().limit(limits=1, user_api="blas").restore_original_limits
                _hand_over()
            self._callers += 1
        try:
            yield
        finally:
            with self._lock:
                self._callers -= 1
                if not self._callers:
                    self._restore()
                    _hand_over()

    def renew_lock(self) -> None:
        """A forked child has no thread that could release its parent's lock."""
        self._lock = threading.Lock()


_limit = _SharedLimit()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_limit.renew_lock)


def one_blas_thread() -> contextlib.AbstractContextManager[None]:
    """Our matrices are too small to gain from threads, and results then do not depend on the core count."""
    return _limit.held()
