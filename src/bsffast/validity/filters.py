"""Python's own filters of warnings, applied to each line of a warning that has several.

Python offers no call that asks its filters. `catch_warnings` could, but would disturb other threads.
"""

import contextlib
import re
import sys
import warnings
from types import FrameType
from typing import Any

from ..basics.streams import despite_a_lost_stream, is_alive


def caller() -> tuple[FrameType, int]:
    """The frame that called into this package, and how many levels lie below it."""
    frame, depth = sys._getframe(), 0
    while frame.f_back and str(frame.f_globals.get("__name__")).partition(".")[0].lower() == "bsffast":
        frame, depth = frame.f_back, depth + 1
    return frame, depth


def _matches(pattern: Any, text: str) -> bool:
    return pattern is None or bool(pattern == text if isinstance(pattern, str) else re.match(pattern, text))


def action_for(kind: str, text: str, category: type[Warning]) -> str:
    """What the filters would do with this as a warning of its own. Its whole `kind` matches like its text."""
    frame, _ = caller()
    for action, message, filtered, module, line in warnings.filters:
        is_named = _matches(message, text) or (isinstance(message, re.Pattern) and message.fullmatch(kind))
        is_here = _matches(module, frame.f_globals.get("__name__", "")) and line in (0, frame.f_lineno)
        if is_named and is_here and issubclass(category, filtered):
            return action
    return "default"


def warn(message: str | Warning, category: type[Warning] = UserWarning) -> None:
    """Warn at the line that called into this package."""
    with contextlib.nullcontext() if is_alive(sys.stderr) else despite_a_lost_stream:
        warnings.warn(message, category, stacklevel=caller()[1])
