"""Timing and printing that all benchmarks share."""

import time
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.linalg.blas import dgemm
from scipy.linalg.lapack import dgesv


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


def lapack_floor() -> Callable[[], None]:
    """51 sweeps of a bare dgesv (k × k, k + 1 right-hand sides) and a dgemm, for k = 1 … 100."""
    random = np.random.default_rng(0)
    systems = []
    for k in range(1, 101):
        system = random.random((k, k)) + k * np.eye(k), random.random((k, k + 1)), random.random((k + 1, k))
        systems.append([np.asfortranarray(part) for part in system])

    def sweeps() -> None:
        for _ in range(51):
            for matrix, right, left in systems:
                dgemm(1.0, left, dgesv(matrix, right)[2])

    return sweeps


def _duration(seconds: float) -> str:
    unit, size = next(
        (u, s) for u, s in (("s", 1), ("ms", 1e-3), ("µs", 1e-6), ("ns", 1e-9)) if seconds >= s or u == "ns"
    )
    return f"{seconds / size:.3g} {unit}"


def print_row(row: Row) -> None:
    """As a line of a Markdown table."""
    ratio = row.ours / row.baseline
    verdict = (
        f"{float(f'{ratio:.3g}'):g} times it"
        if ratio > 0.7 or "floor" in row.baseline_name
        else f"{float(f'{1 / ratio:.2g}'):,.10g} times faster"
    )
    cells = (row.name, _duration(row.ours), row.baseline_name, _duration(row.baseline), verdict)
    print("|", " | ".join(cells), "|", flush=True)
