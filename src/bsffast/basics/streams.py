"""Standard streams that may be absent, closed or dead, which must never cost a result."""

import contextlib
import sys
from typing import TextIO

despite_a_lost_stream = contextlib.suppress(OSError, ValueError)


def is_alive(stream: TextIO | None) -> bool:
    """Whether what it holds can be written."""
    with despite_a_lost_stream:
        if stream:
            stream.flush()
            return True
    return False


def remark(text: str) -> None:
    """Write a line to standard error, if that can be done."""
    with despite_a_lost_stream:
        if sys.stderr:
            print(text, file=sys.stderr, flush=True)
