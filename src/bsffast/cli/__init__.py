"""The `bsffast` command."""

import atexit
import contextlib
import gc
import os
import signal
import sys
import threading
import warnings
from collections.abc import Iterator, Sequence
from typing import Any, TextIO

from ..basics.streams import is_alive, remark
from .parser import build_parser

# As it ends, Python would search every module for garbage, which takes as long as a relic density.
atexit.register(gc.freeze)


def _discard(stream: TextIO) -> None:
    """Send a stream that nobody reads any more to nowhere, with what it still holds."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def _show_warning(message: Warning | str, *_: Any, **__: Any) -> None:
    """With each argument that it advises spelled as a flag."""
    remark(f"bsffast: warning: {getattr(message, 'for_the_shell', message)}")


class _Terminated(KeyboardInterrupt):
    """SIGTERM, as a cluster sends it at the end of a job's time."""


@contextlib.contextmanager
def _interrupted_by_sigterm() -> Iterator[None]:
    """So that a scan still prints the rows that it has."""

    def interrupt(*_: Any) -> None:
        raise _Terminated

    with contextlib.ExitStack() as stack:
        if threading.current_thread() is threading.main_thread():
            stack.callback(signal.signal, signal.SIGTERM, signal.signal(signal.SIGTERM, interrupt))
        yield


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command. An error is one line on standard error, and exit status 2."""
    if sys.stderr is None:  # it is closed, and the workers need one
        sys.stderr = open(os.devnull, "w", encoding="utf-8")  # noqa: SIM115  (it lasts as long as the process)
        os.set_inheritable(sys.stderr.fileno(), True)  # for the workers
    try:
        with warnings.catch_warnings(), _interrupted_by_sigterm():
            warnings.showwarning = _show_warning
            words = sys.argv[1:] if argv is None else argv
            arguments = build_parser(words).parse_args(words)
            arguments.run(arguments)
            print(end="", flush=True)
    except BrokenPipeError:  # a reader such as `head` has seen enough
        _discard(sys.stdout)
    except (ValueError, OSError, RuntimeError, ArithmeticError, MemoryError, Warning) as error:
        remark(f"bsffast: error: {' '.join(str(error).split())}")
        return 2
    except KeyboardInterrupt as interrupt:
        return 128 + (signal.SIGTERM if isinstance(interrupt, _Terminated) else signal.SIGINT)
    finally:
        if not is_alive(sys.stderr):  # what it still holds would change the exit status
            _discard(sys.stderr)
    return 0
