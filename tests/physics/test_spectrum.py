"""The network under a spectrum that is not Coulomb's: its energies depend on ℓ, and some ℓ are unbound."""

import numpy as np
import pytest
from support import assert_close, frozen_levels

from bsffast import Model
from bsffast.compute.sums import cross_sections
from bsffast.physics.coulomb import CoulombSpectrum
from bsffast.theory.conventions import CONVENTIONS

N_MAX, ALPHA = 7, 0.1


def strength(n, ell, other_n):
    return 1e3 * ell * (n + 2 * other_n)


class Screened(CoulombSpectrum):
    """Made-up states, since only the network is under test."""

    is_degenerate = False

    @property
    def ell_counts(self):
        return np.minimum(self.n, 9 - self.n)

    def binding_of(self, level, ell):
        return self.binding_energy[level] / (1 + 0.3 * ell)

    def line_strengths(self, odd):
        for ell in range(self.ell_counts.max() - 1, 0, -1):
            yield strength(self.n[self.ell_counts > ell, None], ell, self.n[self.ell_counts >= ell])


@pytest.mark.parametrize("x", [30.0, 3e3, 1e5])
def test_the_network_takes_its_states_and_rates_from_the_spectrum(x):
    spectrum = Screened(**vars(frozen_levels("dQED-S", ALPHA, N_MAX)))
    level, ell = np.nonzero(np.arange(N_MAX) < spectrum.ell_counts[:, None])
    n, binding, weight = level + 1, spectrum.binding_of(level, ell), 2 * ell + 1
    capture = spectrum.capture(np.array([x]), N_MAX)[level, ell, 0]
    rates = np.zeros((n.size, n.size))
    for i, j in zip(*np.nonzero(ell[:, None] == ell + 1), strict=True):
        omega = binding[j] - binding[i]
        line = strength(n[i], ell[i], n[j]) * 16 / 3 * ALPHA * omega**3
        rates[i, j], rates[j, i] = (
            line / -np.expm1(-omega * x) / weight[i],
            line / np.expm1(omega * x) / weight[j],
        )
    ionisation = capture * (4 * np.pi * x) ** -1.5 * np.exp(-binding * x) / weight
    decay = (ell == 0) * ALPHA**5 / (4 * n**3)
    efficiency = np.linalg.solve(np.diag(rates.sum(axis=1) + ionisation + decay) - rates, decay)
    ours = cross_sections([Model(colours=1)], spectrum, np.array([x]), CONVENTIONS["paper"])
    assert_close(ours[0, 0, 0], efficiency @ capture, 1e-9)
