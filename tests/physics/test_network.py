import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import assert_close, ignoring_validity, ladder_dipoles

from bsffast import Model, bound_states, computeXS
from bsffast.theory.constants import ALPHA_EM

pytestmark = ignoring_validity


def dense_efficiencies(states, x, m, photon_alpha, degeneracy):
    """The paper's R = 1 − M⁻¹ Γ_ion/Γ_tot, with its de-excitation rate and detailed balance."""
    n, ell, energy = (states[column].to_numpy() for column in ("n", "l", "binding_energy"))
    blocks = ladder_dipoles(np.sqrt(4 * np.unique(energy)[::-1] / m))
    rates = np.zeros((n.size, n.size))
    for i, j in zip(*np.nonzero((n[:, None] > n) & (abs(ell[:, None] - ell) == 1)), strict=True):
        high, low = (i, j) if ell[i] > ell[j] else (j, i)
        dipole = blocks[-ell[high]][n[high] - ell[high] - 1, n[low] - ell[high]] / (m / 2) ** 2
        element = ell[high] / ((2 * ell[i] + 1) * (2 * ell[j] + 1)) * dipole
        omega = energy[j] - energy[i]
        rates[i, j] = 4 * photon_alpha / 3 * (2 * ell[j] + 1) * omega**3 * element / -np.expm1(-omega * x / m)
        weight = (2 * ell[i] + 1) / (2 * ell[j] + 1) if degeneracy else 1
        rates[j, i] = rates[i, j] * weight * np.exp(-omega * x / m)
    total = (states["gamma_ion"] + states["gamma_dec"]).to_numpy() + rates.sum(axis=1)
    return 1 - np.linalg.solve(np.eye(n.size) - rates / total[:, None], states["gamma_ion"] / total), rates


@pytest.mark.parametrize("conventions", ["paper", "released"])
@pytest.mark.parametrize(
    ("model", "photon_alpha", "x", "n_max"),
    [
        ("dQED-S", 0.1, 30, 5),
        ("dQED-F", 0.1, 2e4, 36),
        ("QCD-SU", 4 / 9 * ALPHA_EM, 1e5, 20),
        ("dQED-S", 0.1, 1e3, 2),
    ],
)
def test_block_solver_matches_the_dense_formula(model, photon_alpha, x, n_max, conventions):
    options = {"n_max": n_max, "conventions": conventions}
    states = bound_states(model, x, 1e6, **options)
    efficiency, rates = dense_efficiencies(states, x, 1e6, photon_alpha, conventions == "paper")
    np.testing.assert_allclose(states["R"], efficiency, rtol=1e-9, atol=1e-12)
    assert_close(states["gamma_trans"], rates.sum(axis=1), 1e-11)
    assert_close(computeXS(model, x, 1e6, **options), efficiency @ states["capture"], 1e-9)


models = st.sampled_from(["dQED-S", "QED-FinclTop", "dQED-FnoTr", "dQCD-S", "QCD-SU", "QCD-FD"])


@given(model=models, log_x=st.floats(0, 7), log_m=st.floats(2, 7), n_max=st.integers(1, 25))
def test_efficiencies_are_probabilities_and_contributions_add_up(model, log_x, log_m, n_max):
    states = bound_states(model, 10**log_x, 10**log_m, n_max=n_max)
    assert states["R"].between(0, 1).all()
    assert_close(states["contribution"].sum(), computeXS(model, 10**log_x, 10**log_m, n_max=n_max), 1e-9)


@given(model=models, log_x=st.floats(0, 4), n_max=st.integers(1, 25))
def test_result_lies_between_its_two_limits(model, log_x, n_max):
    lower, full, ceiling = (
        computeXS(model, 10**log_x, 1e5, n_max=n_max, limit=limit)
        for limit in ("no-transitions", None, "ionisation-equilibrium")
    )
    assert lower * (1 - 1e-10) <= full <= ceiling * (1 + 1e-10)


def test_the_ceiling_is_reached_when_hot_and_broken_by_the_released_conventions():
    def share(x, conventions):
        options = {"n_max": 30, "conventions": conventions}
        return computeXS("dQED-S", x, 1, **options) / computeXS(
            "dQED-S", x, 1, limit="ionisation-equilibrium", **options
        )

    assert_close(share(0.01, "paper"), 1, 1e-4)
    assert share(10, "paper") < 1 < 1.2 < share(10, "released")


@given(
    model=st.sampled_from(
        ["dQED-S", "dQCD-F", "QED-FexclTop", Model(colours=4), Model(colours=1, charge=-2)]
    ),
    log_x=st.floats(0, 5),
    log_m=st.floats(-3, 9),
    alpha=st.floats(1e-3, 0.2),
)
def test_rescaling_law(model, log_x, log_m, alpha):
    x, m, ratio = 10**log_x, 10**log_m, alpha / 0.1
    rescaled = (ratio / m) ** 2 * computeXS(model, x * ratio**2, 1.0, 0.1, n_max=15)
    assert_close(computeXS(model, x, m, alpha, n_max=15), rescaled, 1e-9)


def test_spin_triplets_add_to_the_singlets():
    """With equal decay rates the three triplet states are copies of the singlet."""
    both = Model(colours=1, spin=0.5, triplet_decay_ratio=1)
    assert_close(computeXS(both, 1e3, 1, 0.1, n_max=10), 4 * computeXS("dQED-F", 1e3, 1, n_max=10), 1e-12)
