"""Spreads independent tasks over processes. This one works too, so nobody waits while the others start."""

import atexit
import contextlib
import functools
import gc
import os
import pickle
import sys
import tempfile
import warnings
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Future, wait
from pathlib import Path
from typing import Any, TypeVar

from ..basics.arguments import whole_number
from ..basics.streams import is_alive

Task = TypeVar("Task")
Result = TypeVar("Result")
_QUEUED = 3  # tasks for each other process, which can end two while this one ends one
_BEFORE_ITS_QUEUES = 100  # which close at the priority 10
_ONE_THREAD = dict.fromkeys(("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"), "1")


def worker_count(workers: Any) -> int:
    """The argument `workers` as a number of processes; −1 means every core that we may use.

    A worker of the caller's own `multiprocessing.Pool` may start no process, and so works alone.
    """
    if workers == -1 and not isinstance(workers, bool):
        workers = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    count = whole_number("workers", workers, 1, 4096)
    pools = sys.modules.get("multiprocessing")
    return 1 if pools and pools.current_process().daemon else count


@contextlib.contextmanager
def _in_a_file(function: Callable[[Task], Result]) -> Iterator[Path]:
    """A function can hold all the points of a scan, which is too much to send along with each task."""
    from joblib.externals.loky.backend.reduction import dumps

    with tempfile.TemporaryDirectory(prefix="bsffast-") as folder:
        (path := Path(folder, "function")).write_bytes(dumps(function))
        yield path


@functools.lru_cache(maxsize=1)
def _function_in(path: Path) -> Callable[[Any], Any]:
    return pickle.loads(path.read_bytes())


def _with_warnings(path: Path, task: Any) -> tuple[Any, list[Any]]:
    with warnings.catch_warnings(record=True, action="always") as caught:
        return _function_in(path)(task), [warning.message for warning in caught]


def _get_ready() -> None:
    """Load numba, and spare its many objects the garbage collection that loky may run every second."""
    gc.disable()
    from ..kernels import cache  # noqa: F401

    gc.freeze()
    gc.enable()


@functools.lru_cache(maxsize=1)
def _executor(processes: int, parent: int) -> Any:
    """Processes that serve the next call too, and end after an idle minute. A forked `parent` gets its own.

    Loky can send a lambda, and needs no `__main__` guard. Its shared executor belongs to `joblib.Parallel`.
    """
    from multiprocessing import parent_process, util

    from joblib.externals.loky import ProcessPoolExecutor

    executor = ProcessPoolExecutor(processes, timeout=60, initializer=_get_ready, env=_ONE_THREAD)
    if parent_process():  # a child of multiprocessing skips `atexit`, and waits for its own children
        util.Finalize(None, executor.shutdown, exitpriority=_BEFORE_ITS_QUEUES)
    return executor


# An executor that outlives the module multiprocessing prints a traceback as Python ends.
atexit.register(_executor.cache_clear)


@contextlib.contextmanager
def _ended_on_failure(executor: Any) -> Iterator[None]:
    """After an interrupt, or the death of a process, none goes on working and the next call starts afresh."""
    try:
        yield
    except BaseException:
        _executor.cache_clear()
        executor.shutdown(wait=False, kill_workers=True)
        raise


def _can_start_processes() -> bool:
    """Loky flushes both standard streams before it starts one."""
    return is_alive(sys.stdout) and is_alive(sys.stderr)


def start_workers(workers: int) -> None:
    """Let the other processes start now, while this one still has something else to do."""
    if workers > 1 and _can_start_processes():
        with (
            contextlib.suppress(BrokenExecutor),
            _ended_on_failure(executor := _executor(workers - 1, os.getpid())),
        ):
            executor.submit(int)  # loky starts them with the first task


def spread(
    function: Callable[[Task], Result], tasks: Sequence[Task], workers: int
) -> Iterator[tuple[Task, Result]]:
    """Each task with its result, as they finish.

    If a process has died, even while it was idle, new ones take over its tasks. A second death is an error.
    """
    waiting = deque(tasks)
    if min(workers, len(tasks)) > 1 and _can_start_processes():
        try:
            yield from _shared(function, waiting, workers)
        except BrokenExecutor:
            yield from _shared(function, waiting, workers)
    yield from ((task, function(task)) for task in waiting)


def _shared(
    function: Callable[[Task], Result], waiting: deque[Task], workers: int
) -> Iterator[tuple[Task, Result]]:
    """The other processes start from the far end, since neighbouring tasks tend to need the same curves.

    Whatever is not finished is left `waiting`.
    """
    others, executor = min(workers, len(waiting)) - 1, _executor(workers - 1, os.getpid())
    running: dict[Future[tuple[Result, list[Any]]], Task] = {}
    with _in_a_file(function) as path, _ended_on_failure(executor):
        try:
            while waiting or running:
                # Near the end, the queues shorten with what is left, so that all finish together.
                while len(waiting) > 1 and len(running) < others * min(_QUEUED, len(waiting)):
                    running[executor.submit(_with_warnings, path, waiting[-1])] = waiting[-1]
                    waiting.pop()
                if waiting:
                    task = waiting.popleft()
                    yield task, function(task)
                for future in wait(running, 0 if waiting else None, FIRST_COMPLETED).done if running else ():
                    result, messages = future.result()
                    for message in messages:
                        warnings.warn(message, stacklevel=2)
                    yield running.pop(future), result
        finally:
            waiting.extend(running.values())
