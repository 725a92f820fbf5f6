"""Progress, reported in shares of the whole job."""

import contextlib
import threading
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from tqdm import tqdm  # not tqdm.auto, which warns in a notebook without widgets

_DELAY = 2.0  # seconds before the bar appears


class _Bar(tqdm):
    """Without tqdm's monitor thread and its process lock, which would fix multiprocessing's start method."""

    monitor_interval = 0
    _lock = threading.RLock()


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


@contextlib.contextmanager
def progress_bar(shown: bool) -> Iterator[Progress]:
    """The whole job, with a bar on standard error once it has taken two seconds."""
    if not shown:
        yield UNSEEN
        return
    with _Bar(total=1.0, delay=_DELAY, bar_format="{percentage:3.0f}%|{bar}| {elapsed}<{remaining}") as bar:
        yield Progress(lambda share: bar.update(min(share, 1.0 - bar.n)))
        bar.update(1.0 - bar.n)
