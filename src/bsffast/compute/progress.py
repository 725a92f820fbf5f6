"""Progress, reported in shares of the whole job."""

import contextlib
import sys
import threading
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from ..basics.streams import despite_a_lost_stream, is_alive

_DELAY, _REFRESH = 2.0, 0.5  # seconds before the bar appears, and between its updates
_REFRESH_IN_A_LOG = 10.0
_SHOWN = threading.local()  # a job within a job gets no bar of its own


@dataclass(frozen=True)
class Progress:
    """A piece of work that makes up `share` of the whole."""

    report: Callable[[float], object] = float
    share: float = 1.0

    def part(self, fraction: float) -> "Progress":
        """A piece of this piece."""
        return Progress(self.report, self.share * fraction)

    def advance(self, fraction: float = 1.0) -> None:
        """That fraction of this piece is done."""
        self.report(self.share * fraction)


UNSEEN = Progress()


def _draw(started: float, shares: list[float], finished: threading.Event, label: str) -> None:
    """Wait for the delay, and then keep a bar moving, even while the job itself reports nothing."""
    if finished.wait(_DELAY) and time.time() - started < _DELAY:
        return
    from tqdm import tqdm  # not tqdm.auto, which warns in a notebook without widgets

    class Bar(tqdm):
        """Without tqdm's monitor thread and process lock, which would fix multiprocessing's start method."""

        monitor_interval = 0
        _lock = threading.RLock()

    with (
        despite_a_lost_stream,
        Bar(
            total=1.0,
            desc=label,
            bar_format="{desc} {percentage:3.0f}%|{bar}| {elapsed}<{remaining}",
            smoothing=0,
        ) as bar,
    ):
        bar.start_t = started
        while not finished.is_set():
            bar.n = min(shares[0], 1.0)
            bar.refresh()
            finished.wait(
                _REFRESH if sys.stderr.isatty() or "ipykernel" in sys.modules else _REFRESH_IN_A_LOG
            )
        bar.n = min(shares[0], 1.0)


@contextlib.contextmanager
def progress_bar(shown: bool, label: str = "") -> Iterator[Progress]:
    """The whole job, with a bar on standard error once it has taken two seconds."""
    if not shown or not is_alive(sys.stderr) or getattr(_SHOWN, "already", False):
        yield UNSEEN
        return
    shares, finished = [0.0], threading.Event()

    def report(share: float) -> None:
        shares[0] += share

    drawing = threading.Thread(target=_draw, args=(time.time(), shares, finished, label), daemon=True)
    drawing.start()
    _SHOWN.already = True
    try:
        yield Progress(report)
        shares[0] = 1.0
    finally:
        _SHOWN.already = False
        finished.set()
        drawing.join()
