"""Timing and printing that all benchmarks share."""

import time
from collections.abc import Callable
from typing import NamedTuple


class Row(NamedTuple):
    """One measurement beside its baseline, both in seconds."""

    name: str
    ours: float
    baseline_name: str
    baseline: float


def best_times(*tasks: Callable[[], object], rounds: int = 7) -> list[float]:
    """The shortest time of each task. They take turns, so that a busy spell hits all alike."""
    best = [float("inf")] * len(tasks)
    for _ in range(rounds):
        for index, task in enumerate(tasks):
            started = time.perf_counter()
            task()
            best[index] = min(best[index], time.perf_counter() - started)
    return best


def _duration(seconds: float) -> str:
    unit, size = next(
        (u, s) for u, s in (("s", 1), ("ms", 1e-3), ("µs", 1e-6), ("ns", 1e-9)) if seconds >= s or u == "ns"
    )
    return f"{seconds / size:.3g} {unit}"


def print_row(row: Row) -> None:
    """As a line of a Markdown table."""
    ratio = row.ours / row.baseline
    verdict = (
        f"{float(f'{ratio:.2g}'):g} times it"
        if ratio > 0.3
        else f"{float(f'{1 / ratio:.2g}'):,.10g} times faster"
    )
    cells = (row.name, _duration(row.ours), row.baseline_name, _duration(row.baseline), verdict)
    print("|", " | ".join(cells), "|", flush=True)
