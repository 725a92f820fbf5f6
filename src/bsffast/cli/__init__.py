"""The `bsffast` command."""

import atexit
import gc
import os
import sys
import warnings
from collections.abc import Sequence
from typing import Any

from .parser import build_parser

# As it ends, Python would search every module for garbage, which takes as long as a relic density.
atexit.register(gc.freeze)


def _one_line(kind: str, message: object) -> None:
    print(f"bsffast: {kind}: {' '.join(str(message).split())}", file=sys.stderr)


def _show_warning(message: Warning | str, *_: Any, **__: Any) -> None:
    _one_line("warning", message)


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command. An error is one line on standard error, and exit status 2."""
    try:
        with warnings.catch_warnings():
            warnings.showwarning = _show_warning
            arguments = build_parser().parse_args(argv)
            arguments.run(arguments)
            sys.stdout.flush()
    except BrokenPipeError:  # a reader such as `head` has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except (ValueError, OSError, RuntimeError, MemoryError, Warning) as error:
        _one_line("error", error)
        return 2
    except KeyboardInterrupt:
        return 130
    return 0
