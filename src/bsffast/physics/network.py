"""The transition network (Γ_tot − Γ_trans) R = Γ_dec, and σ_eff = Σ R ⟨σv⟩.

This is the paper's R = 1 − M⁻¹ Γ_ion/Γ_tot without its cancellation at R ≪ 1. Dipoles change ℓ by one,
so the matrix is block tridiagonal. Eliminating from the highest ℓ down leaves a problem in the s states
alone, which are the only ones that decay: every spin shares the work up to there.
"""

import tempfile
from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np
from scipy.linalg import solve_triangular

from ..arrays import Array
from ..kernels.cache import one_blas_thread
from ..kernels.elimination import fold_into_lower_ell
from .levels import Levels

_NO_THERMAL_PHOTONS = 300.0  # ω/T; beyond it f_B only breeds slow subnormal numbers
_SPOOL_BYTES = 2**27


def radiation_factors(levels: Levels, x: Array, emission: float | Array) -> Array:
    """(16/3) α (ω/m)³ times 1 + f_B for emission or f_B for absorption, as [x, n − 1, n' − 1].

    The rate n → n' in units of m is this times max(ℓ,ℓ') D²/(2ℓ + 1). `emission` is the α of the photon.
    """
    omega = np.abs(levels.gaps)
    factors = np.multiply.outer(x, omega)
    absent = (factors > _NO_THERMAL_PHOTONS) | (omega == 0)
    factors[absent] = 1.0
    np.reciprocal(np.expm1(factors, out=factors), out=factors)
    factors[absent] = 0.0
    factors += levels.gaps > 0
    factors *= 16 / 3 * emission * omega**3
    return factors


@dataclass(frozen=True)
class SStates:
    """The network as the s states see it: rates[x] without decay, and the capture that reaches them."""

    rates: Array
    capture: Array

    def efficiency(self, decay: Array) -> Array:
        """R of the s states, as [x, n − 1]."""
        # The transpose is dominant by columns, so LAPACK does not pivot and tiny R keep their digits.
        matrices = (self.rates + np.diag(decay)).transpose(0, 2, 1)
        with one_blas_thread():
            return decay @ np.linalg.inv(matrices)

    def cross_section(self, decay: Array) -> Array:
        """Σ R ⟨σv⟩ over all states, for each x."""
        matrices = (self.rates + np.diag(decay)).transpose(0, 2, 1)
        with one_blas_thread():
            return np.linalg.solve(matrices, self.capture[:, :, None])[:, :, 0] @ decay


def fold_network(
    dipoles: Iterable[Array],
    radiation: Array,
    ionisation: Array,
    capture: Array,
    degeneracy: bool,
    after_step: Callable[[Array], object] = lambda _: None,
) -> SStates:
    """Eliminate every ℓ > 0.

    `dipoles` are the blocks of `bound_bound`; `ionisation` and `capture` are [x, ℓ, n − 1].
    `after_step` sees each step's [U | V] (see `fold_into_lower_ell`).
    """
    temperatures, count = radiation.shape[:2]
    folded = np.empty((temperatures, count + 1, count))
    folded[:, 0, 0], folded[:, 1, 0] = ionisation[:, -1, -1], capture[:, -1, -1]
    work = np.empty((2 * count, 2 * count))
    with one_blas_thread():
        for block in dipoles:
            k = len(block)
            ell = count - k - 1
            fold_into_lower_ell(
                block, radiation, ionisation[:, ell], capture[:, ell], degeneracy, folded, work
            )
            after_step(work[:k, : 2 * k + 1])
    return SStates(folded[:, :count], folded[:, count])


def all_efficiencies(
    dipoles: Iterable[Array], radiation: Array, ionisation: Array, decay: Array, degeneracy: bool
) -> Array:
    """R of every state at one temperature, as [ℓ, n − 1].

    Back substitution needs each step's factors, O(n_max³) numbers, so a large set waits on disk.
    """
    count = decay.size
    efficiency = np.zeros((count, count))
    with tempfile.SpooledTemporaryFile(_SPOOL_BYTES) as spool:
        s_states = fold_network(
            dipoles, radiation, ionisation, ionisation, degeneracy, lambda rows: spool.write(rows.tobytes())
        )
        efficiency[0] = s_states.efficiency(decay)[0]
        position = spool.tell()
        for ell in range(1, count):
            k = count - ell
            size = 8 * k * (2 * k + 1)
            position = spool.seek(position - size)
            rows = np.frombuffer(spool.read(size)).reshape(k, 2 * k + 1)
            feeding = -rows[:, k:] @ efficiency[ell - 1, ell - 1 :]
            efficiency[ell, ell:] = solve_triangular(rows[:, :k], feeding, unit_diagonal=True)
    return efficiency


def transition_totals(dipoles: Iterable[Array], radiation: Array, degeneracy: bool) -> Array:
    """Σ Γ_trans/m out of every state, as [ℓ, n − 1], from one temperature's `radiation`."""
    count = len(radiation)
    totals = np.zeros((count, count))
    for block in dipoles:
        ell = count - len(block)
        upper_lies_higher = np.tri(*block.shape) > 0
        higher_state_weight = ell / np.where(upper_lies_higher, 2 * ell + 1, 2 * ell - 1)
        from_upper = ell / (2 * ell + 1) if degeneracy else higher_state_weight
        from_lower = ell / (2 * ell - 1) if degeneracy else higher_state_weight
        totals[ell, ell:] += (from_upper * block * radiation[ell:, ell - 1 :]).sum(axis=1)
        totals[ell - 1, ell - 1 :] += (from_lower * block * radiation[ell - 1 :, ell:].T).sum(axis=0)
    return totals
