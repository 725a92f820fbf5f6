from dataclasses import replace
from unittest import mock

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from support import assert_close, ignoring_validity

from bsffast import Model, computeXS
from bsffast.compute.sums import sums_by_model
from bsffast.physics import reach, sweeps
from bsffast.physics.annihilation import spin_sectors
from bsffast.physics.capture import thermal_capture
from bsffast.physics.elimination import all_efficiencies, eliminate
from bsffast.physics.network import Network, connections_of
from bsffast.physics.spectra import find_spectrum
from bsffast.theory.conventions import CONVENTIONS
from bsffast.theory.couplings import strong_coupling
from bsffast.theory.force import Force

pytestmark = ignoring_validity


def photon_problem(charge, scheme, conventions, m, x, n_max):
    """The network, temperatures, capture and decays of a scalar and a fermion."""
    models, chosen = (
        [Model(colours=3, charge=charge, spin=spin) for spin in (0, 0.5)],
        CONVENTIONS[conventions],
    )
    levels = find_spectrum(Force(models[0].multiplet, strong_coupling(scheme)), m, n_max)
    sectors = [spin_sectors(model, levels, chosen)[0] for model in models]
    network = Network(
        levels, connections_of(models[0], levels, sectors[0], chosen.excitation_counts_degeneracy)
    )
    return network, x, thermal_capture(levels, x, n_max), [sector.decay for sector in sectors]


def both_solvers(*setting):
    """By sweeps that never give up, on a network that was laid out for another charge, and by elimination."""
    network, x, capture, decays = photon_problem(*setting)
    laid_out = sweeps.PhotonNetwork(
        Network(network.spectrum, replace(network.connections, photon_coupling=0.01))
    )
    laid_out.heat(x, capture)
    laid_out.solve(decays, 1e-4)  # which must leave no trace
    swept, _ = laid_out.solve(decays, network.connections.photon_coupling, patience=100)
    return swept, eliminate(network, x, capture, decays)


any_network = given(
    charge=st.sampled_from([1 / 3, 2 / 3, 2]),
    scheme=st.sampled_from(["cutoff", "plateau"]),
    conventions=st.sampled_from(list(CONVENTIONS)),
    log_m=st.floats(2, 7),
    log_x=st.lists(st.floats(0, 6.5), min_size=1, max_size=16),
    n_max=st.integers(2, 45),
)


@any_network
def test_sweeps_agree_with_elimination(charge, scheme, conventions, log_m, log_x, n_max):
    swept, exact = both_solvers(charge, scheme, conventions, 10**log_m, 10 ** np.array(log_x), n_max)
    settled = ~np.isnan(swept)
    assert settled[:, np.array(log_x) < log_m].all()
    assert_close(swept[settled], exact[settled], 1e-8)


@any_network
def test_the_ells_left_out_change_nothing(charge, scheme, conventions, log_m, log_x, n_max):
    problem = photon_problem(charge, scheme, conventions, 10**log_m, 10 ** np.array(log_x), n_max)
    assume(problem[0].highest_ell)
    assert_close(eliminate(*problem, highest_ells=reach.highest_ells(*problem)), eliminate(*problem), 1e-11)


@pytest.mark.parametrize("x", [10, 1e3, 1e4, 1e5, 1e6])
def test_the_rule_for_leaving_ells_out_is_a_close_bound(x):
    """Against the R of every state, from back substitution."""
    network, at, capture, (decay, _) = photon_problem(2 / 3, "plateau", "paper", 1e4, np.array([x]), 60)
    (highest,) = reach.highest_ells(network, at, capture, [decay])
    efficiency = all_efficiencies(network, at, capture, [decay])[0, :, :, 0]
    largest_change = efficiency.max(axis=0) * capture.sum() / (efficiency * capture[:, :, 0]).sum()
    assert largest_change[highest] < 1e-12 < largest_change[highest - 4]


def test_hot_points_need_few_ells_and_cold_ones_many():
    problem = photon_problem(2 / 3, "plateau", "paper", 1e3, np.array([10, 1e3, 1e7]), 60)
    hot, warm, cold = reach.highest_ells(*problem)
    assert hot <= warm < 10
    assert cold == 59


def test_relaxing_the_chains_saves_half_of_the_cold_sweeps(monkeypatch):
    network, x, capture, decays = photon_problem(2 / 3, "plateau", "paper", 1e6, np.array([1e7]), 100)
    sweep = mock.Mock(wraps=sweeps.sweep)
    monkeypatch.setattr(sweeps, "sweep", sweep)
    counts = []
    for links in (1, 0):
        laid_out = sweeps.PhotonNetwork(network)
        laid_out._links *= links
        sweep.reset_mock()
        laid_out.heat(x, capture)
        laid_out.solve(decays, network.connections.photon_coupling, patience=100)
        counts.append(sweep.call_count)
    assert counts[0] < counts[1] / 2


def test_the_stopping_rule_is_a_bound(monkeypatch):
    """With a loose tolerance the error shows, and must stay below it."""
    monkeypatch.setattr(sweeps, "TOLERANCE", 1e-3)
    swept, exact = both_solvers(2 / 3, "plateau", "paper", 1e4, np.geomspace(10, 1e6, 16), 60)
    assert 1e-6 < np.abs(swept / exact - 1).max() < 1e-3


@given(
    model=st.sampled_from(["QCD-SU", "QCD-FD", "dQED-S", "gluino"]),
    log_m=st.floats(2, 7),
    seed=st.integers(0, 99),
)
def test_a_point_does_not_depend_on_the_others_in_its_call(model, log_m, seed):
    x = 10 ** np.random.default_rng(seed).uniform(0, 6, 24)
    together = computeXS(model, x, 10**log_m, n_max=24)
    assert_close([computeXS(model, at, 10**log_m, n_max=24) for at in x[:2]], together[:2], 1e-7)


def test_models_of_several_charges_share_one_layout_and_keep_their_numbers(monkeypatch):
    models = [Model(colours=3, charge=charge, spin=spin) for charge in (1 / 3, 2, 0) for spin in (0, 0.5)]
    levels = find_spectrum(Force(models[0].multiplet, strong_coupling("cutoff")), 1e4, 40)
    x = np.geomspace(10, 1e7, 20)
    problem = levels, x, thermal_capture(levels, x, 40), CONVENTIONS["paper"]
    alone = [sums_by_model([model], *problem)[0] for model in models]
    monkeypatch.setattr(sweeps, "PhotonNetwork", laid_out := mock.Mock(wraps=sweeps.PhotonNetwork))
    assert_close(sums_by_model(models, *problem), alone, 2e-9)
    assert laid_out.call_count == 1


def test_each_solver_is_used_where_it_is_faster(monkeypatch):
    eliminated = []

    def spy(network, x, *rest):
        eliminated.extend(x)
        return eliminate(network, x, *rest)

    monkeypatch.setattr("bsffast.physics.elimination.eliminate", spy)
    x = np.geomspace(10, 1e5, 20)
    computeXS("QCD-SU", x, 1e6, n_max=50)
    assert not eliminated
    computeXS("dQED-S", x, 1, n_max=50)
    assert len(eliminated) == 20
    computeXS("QCD-SU", np.geomspace(10, 1e6, 20), 1e3, "plateau", n_max=50)
    assert 20 < len(eliminated) < 32
