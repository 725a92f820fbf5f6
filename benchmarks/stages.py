"""The computation, stage by stage."""

import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from unittest import mock

import mpmath as mp
import numpy as np
from timing import Row, best_times, lapack_floor

from bsffast import computeXS
from bsffast.compute import cross_section
from bsffast.compute.sums import sums_by_model
from bsffast.kernels.capture import add_dipole_strengths
from bsffast.physics.capture import thermal_capture
from bsffast.physics.dipoles import ScatteringStarts, bound_bound
from bsffast.physics.spectra import find_spectrum
from bsffast.theory.conventions import CONVENTIONS
from bsffast.theory.couplings import strong_coupling
from bsffast.theory.force import Force
from bsffast.theory.models import CATALOGUE
from bsffast.validity.rules import Margins

sys.path.append(str(Path(__file__).parent.parent / "tests/helpers"))
from oracles import bound_bound_integral, bound_free_integral

X, MASS, N_MAX = np.geomspace(10, 1e6, 51), 1e6, 100
MODEL = CATALOGUE["QCD-SU"].model
ACCURACY = 1e-11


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
    z, n = np.full(k.size, -N_MAX / 8), np.arange(1, N_MAX + 1)
    kappa, strengths = 0.1 / n, np.zeros((2, N_MAX, k.size))
    free, bound = best_times(
        lambda: add_dipole_strengths(N_MAX, k, z, ScatteringStarts(N_MAX, k).logarithm(z), *strengths),
        lambda: list(bound_bound(n, kappa, n[1:], kappa[1:])),
        rounds=30,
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
    """The two large stages of QCD-SU at n ≤ 100 and 51 temperatures."""
    levels = find_spectrum(Force(MODEL.multiplet, strong_coupling("cutoff")), MASS, N_MAX)
    capture = thermal_capture(levels, X, N_MAX)
    floor, averages, network = best_times(
        lapack_floor(),
        lambda: thermal_capture(levels, X, N_MAX),
        lambda: sums_by_model([MODEL], levels, X, capture, CONVENTIONS["paper"]),
    )
    yield Row("QCD-SU: thermal averages, with their dipoles", averages, "LAPACK floor", floor)
    yield Row("QCD-SU: network, with its dipoles", network, "LAPACK floor", floor)


def validity() -> Iterator[Row]:
    """What it costs `computeXS` to judge its points."""
    for name, x, alpha in (
        ("QCD-SU", X, None),
        ("dQED-S", X, 0.1),
        ("gluino", X, None),
        ("gluino", 1e3, None),
        ("gluino", 1e5, None),
    ):

        def judged(name: str = name, x: object = x, alpha: float | None = alpha) -> None:
            computeXS(name, x, MASS, alpha)

        def without_caveats() -> None:
            with mock.patch.object(cross_section, "judge", lambda *_: Margins()):
                judged()

        ours, bare = best_times(judged, without_caveats)
        points = f"x = {x:g}" if np.isscalar(x) else "51 temperatures"
        yield Row(f"{name}, {points}", ours, "the same, not judged", bare)
