"""The computation, stage by stage."""

import json
import subprocess
import sys
from collections.abc import Callable, Iterator
from pathlib import Path

import mpmath as mp
import numpy as np
from bsffast.kernels.dipoles import bound_bound, bound_free
from scipy.integrate import quad
from scipy.linalg.blas import dgemm
from scipy.linalg.lapack import dgesv
from timing import Row, best_times

from bsffast import computeXS, superwimp
from bsffast.models import CATALOGUE
from bsffast.physics.capture import capture_cross_section, thermal_capture
from bsffast.physics.effective import force_of, solve_networks
from bsffast.physics.levels import find_levels
from bsffast.theory import running
from bsffast.theory.conventions import CONVENTIONS

sys.path.append(str(Path(__file__).parent.parent / "tests"))
from oracles import bound_bound_integral, bound_free_integral

X, MASS, N_MAX = np.geomspace(10, 1e6, 51), 1e6, 100
MODEL = CATALOGUE["QCD-SU"].model
ACCURACY = 1e-11


def lapack_floor() -> Callable[[], None]:
    """51 sweeps of a bare dgesv (k × k, k + 1 right-hand sides) and a dgemm, for k = 1 … 100."""
    random = np.random.default_rng(0)
    systems = [
        [
            np.asfortranarray(a)
            for a in (
                random.random((k, k)) + k * np.eye(k),
                random.random((k, k + 1)),
                random.random((k + 1, k)),
            )
        ]
        for k in range(1, N_MAX + 1)
    ]

    def sweeps() -> None:
        for _ in X:
            for matrix, right, left in systems:
                dgemm(1.0, left, dgesv(matrix, right)[2])

    return sweeps


def _at_equal_accuracy(formula: Callable[[], mp.mpf]) -> float:
    """Seconds for mpmath at the fewest digits that reach our accuracy."""
    with mp.workdps(400):
        exact = formula()
    for digits in range(15, 400, 5):
        with mp.workdps(digits):
            if abs(formula() / exact - 1) < ACCURACY:
                return best_times(formula, rounds=3)[0]
    raise RuntimeError("mpmath did not converge")


def dipoles() -> Iterator[Row]:
    """Per integral, at n = 100 and averaged over ℓ."""
    k = np.geomspace(0.1, 100, 1024)
    z, kappa = np.full(k.size, -N_MAX / 8), 0.1 / np.arange(1.0, N_MAX + 1)
    free, bound = best_times(
        lambda: bound_free(N_MAX, k, z, N_MAX, 1.0, 1.0), lambda: list(bound_bound(kappa)), rounds=30
    )
    waves = range(5, N_MAX - 20, 10)
    slow = [
        _at_equal_accuracy(lambda w=w: bound_free_integral(N_MAX, w, w + 1, 0.1, -0.0125, 0.003))
        for w in range(5, N_MAX, 10)
    ]
    yield Row(
        "Bound–free dipole", free / (k.size * (2 * N_MAX - 1)), "the paper's formula in mpmath", np.mean(slow)
    )
    slow = [
        _at_equal_accuracy(lambda w=w: bound_bound_integral((100, w + 1, kappa[99]), (80, w, kappa[79])))
        for w in waves
    ]
    yield Row(
        "Bound–bound dipole",
        bound / sum(j * j - j for j in range(1, N_MAX + 1)),
        "wave functions in mpmath",
        np.mean(slow),
    )


def computation() -> Iterator[Row]:
    """QCD-SU at n ≤ 100 and 51 temperatures."""
    levels = find_levels(force_of(MODEL, running.strong_coupling("cutoff").sampled), MASS, N_MAX)
    capture = thermal_capture(levels, X, N_MAX)

    def from_nothing() -> None:
        running.strong_coupling.cache_clear()
        running._five_loop.cache_clear()
        computeXS("QCD-SU", X, MASS)

    def one_average(n: int = 50, x: float = 1e4) -> None:
        def integrand(v: float) -> float:
            bose = -1 / np.expm1(-x * (v * v / 4 + levels.binding_energy[n - 1]))
            return (
                v
                * v
                * np.exp(-x * v * v / 4)
                * bose
                * capture_cross_section(levels, n, np.array([v]), 1)[0, 0]
            )

        quad(integrand, 0, 13 / x**0.5, epsabs=0, epsrel=1e-6, limit=2000)

    floor, whole, averages, adaptive, network, s_only = best_times(
        lapack_floor(),
        from_nothing,
        lambda: thermal_capture(levels, X, N_MAX),
        one_average,
        lambda: solve_networks([MODEL], levels, X, capture, CONVENTIONS["paper"]),
        lambda: computeXS("QCD-S", X, MASS),
    )
    yield Row("One thermal average", averages / (X.size * 5050), "scipy's `quad` on our dipoles", adaptive)
    yield Row("All thermal averages, with their dipoles", averages, "LAPACK floor", floor)
    yield Row("Network, with its dipoles", network, "LAPACK floor", floor)
    yield Row("**QCD-SU from nothing**", whole, "LAPACK floor", floor)
    yield Row("QCD-S, without transitions", s_only, "LAPACK floor", floor)
    yield Row(
        "One superWIMP point",
        best_times(lambda: superwimp.evolve("QCD-SU", 5e6, 1e-17))[0],
        "LAPACK floor",
        floor,
    )


def largest() -> Iterator[Row]:
    """One temperature of dQED-S at n_max = 1000, in a process of its own for its peak memory."""
    code = (
        "import json, resource, time; from bsffast import computeXS; started = time.perf_counter();"
        "computeXS('dQED-S', 1e6, 1, n_max=1000);"
        "usage = resource.getrusage(resource.RUSAGE_SELF);"
        "print(json.dumps([time.perf_counter() - started, usage.ru_maxrss]))"
    )
    seconds, peak = json.loads(subprocess.check_output([sys.executable, "-c", code]))
    megabytes = peak / (1e6 if sys.platform == "darwin" else 1e3)
    yield Row(
        f"dQED-S at n_max = 1000, one x ({megabytes:.0f} MB)",
        seconds,
        "LAPACK floor",
        best_times(lapack_floor())[0],
    )
