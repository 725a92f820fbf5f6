"""The decays that the paper leaves out: those of spin triplets, and of states with ℓ > 0."""

import math
import pickle

import numpy as np
import pytest
from colour_oracle import generators
from papers_physics import relic
from support import assert_close, heard, ignoring_validity

import bsffast
from bsffast import Model, computeXS
from bsffast.cli import main
from bsffast.theory.constants import ALPHA_EM
from bsffast.theory.standard_model import TAN_WEAK
from bsffast.theory.triplets import standard_model_pairs, triplet_width_ratios

DARK_QED, QUARK = Model.named("dQED-F", triplet_decays=True), Model.named("QCD-FU", triplet_decays=True)


def test_orthopositronium_lives_138_7_ns():
    """Ore and Powell's lowest order."""
    states = bsffast.bound_states(DARK_QED, 1e3, 0.51099895e-3, 1 / 137.036, n_max=1)
    assert_close(6.582120e-25 / states.query("S == 1")["gamma_dec"].item(), 138.7e-9, 5e-4)


def test_the_widths_of_quarkonium():
    """Kwong et al., Phys. Rev. D 37 (1988) 3210, at a mass where the Z is absent."""
    alpha, mass, charge = 0.2, 0.06, 2 / 3  # only electrons and light quarks are open
    three_gluons = triplet_width_ratios(Model.named("QCD-F"), alpha, mass).sum()
    assert_close(three_gluons, 5 * (math.pi**2 - 9) * alpha / (27 * math.pi), 1e-12)
    assert_close(standard_model_pairs(mass), 1 + 4 / 3 + 1 / 3, 1e-4)
    # Γ(e⁺e⁻) = Q²α_em² |R(0)|²/m², and Γ(gg) = 2α_s² |R(0)|²/3m².
    pairs = standard_model_pairs(mass) * 1.5 * (charge * ALPHA_EM / alpha) ** 2
    with_photon = three_gluons * 36 * charge**2 * ALPHA_EM / (5 * alpha)
    assert_close(triplet_width_ratios(QUARK, alpha, mass).sum(), three_gluons + with_photon + pairs, 1e-12)


def test_far_above_the_z_hypercharge_takes_the_place_of_the_photon():
    assert_close([standard_model_pairs(m) for m in (1e5, math.inf)], 41 / 8 * (1 + TAN_WEAK**2) ** 2, 1e-5)


@pytest.mark.parametrize(
    ("colours", "representation"),
    [
        (3, "fundamental"),
        (3, "symmetric"),
        (3, "adjoint"),
        (4, "antisymmetric"),
        (5, "antisymmetric"),
        (5, "symmetric"),
        (2, 4),
    ],
)
def test_three_bosons_follow_the_symmetrised_trace_of_the_generators(colours, representation):
    """Three photons over two is k Q²α. With colours, the traces take the place of the powers of Q."""
    model = Model(colours=colours, representation=representation, spin=0.5)
    t = generators(colours, representation)
    three = np.einsum("aij,bjk,cki->abc", t, t, t, optimize=True)
    colour = (
        (abs(three + three.transpose(1, 0, 2)) ** 2).sum()
        / 4
        / (abs(np.einsum("aij,bji->ab", t, t)) ** 2).sum()
    )
    expected = 4 * (math.pi**2 - 9) / (9 * math.pi) * 0.1 * colour
    assert triplet_width_ratios(model, 0.1, 1e3).sum() == pytest.approx(expected, rel=1e-10, abs=1e-14)


@ignoring_validity
def test_the_thermal_mass_at_the_unitarity_limit():
    """Von Harling and Petraki, arXiv:1407.7874, quote 139 TeV, with the ground state alone."""
    assert_close(relic.solve("m", DARK_QED, alpha=0.54, n_max=1), 139e3, 0.03)


@ignoring_validity
def test_dark_qed_loses_a_third_of_its_density():
    """The values of a separate prototype."""
    masses = np.array([1e3, 1e4, 3e4])
    alpha = relic.solve("alpha", "dQED-F", m=masses)
    assert_close(relic.density(DARK_QED, masses, alpha), [0.114, 0.076, 0.058], 0.04)


@ignoring_validity
@pytest.mark.parametrize(
    ("m", "ratio", "factors"),
    [
        (2e3, 0.01, [1.03, 2.0, 2.8, 3.9]),
        (2e3, 0.1, [1.32, 2.5, 3.2, 4.0]),
        (1e6, 0.03, [1.09, 1.2, 2.9, 3.9]),
    ],
)
def test_any_width_is_enough_once_ionisation_stops(m, ratio, factors):
    """The values of a separate prototype."""
    x, model = [100, 1e3, 1e4, 1e6], Model.named("QCD-FU", triplet_decay_ratio=ratio)
    assert_close(computeXS(model, x, m, "plateau") / computeXS("QCD-FU", x, m, "plateau"), factors, 0.04)


@ignoring_validity
@pytest.mark.parametrize(
    ("name", "point"),
    [
        ("dQED-F", {"m": 1e4, "alpha": 0.12}),
        ("QCD-FU", {"m": 3003, "m_chi": 3000}),
        ("QCD-F", {"m": 1e6, "m_chi": 1, "width": 1e-17}),
        ("fermion-sextet", {"m": 5e3, "splitting": 10, "n_max": 15}),
    ],
)
def test_the_doubt_has_the_size_of_the_triplets(name, point):
    history = relic.evolve(name, **point)
    (doubt,) = (doubt for doubt in history.doubts if doubt.kind == "triplet_decays")
    whole = relic.evolve(Model.named(name, triplet_decays=True), **point)
    assert_close(doubt.effect, whole.omega_h2 / history.omega_h2 - 1, 0.15)
    assert 'include="triplet_decays"' in doubt.reason and "triplet_decays" not in [
        d.kind for d in whole.doubts
    ]


def test_triplets_that_do_not_matter_are_not_doubted():
    assert not heard(relic.density, "QCD-FD", 2300, m_chi=2000) + heard(
        relic.density, "gluino", 350, m_chi=300, n_max=20
    )


@ignoring_validity
def test_both_bands_have_both_terms():
    band = bsffast.uncertainty("QCD-F", 1e5, 1e6, n_max=40).iloc[0]
    assert_close(
        band["triplet_decays"],
        computeXS(Model.named("QCD-F", triplet_decays=True), 1e5, 1e6, n_max=40),
        1e-12,
    )
    scalar = bsffast.uncertainty("QCD-S", [1e4, 1e5, 1e6], 1e6)
    assert "triplet_decays" not in scalar
    # A separate prototype's gains.
    assert np.allclose(scalar["higher_waves"] / scalar["central"], [1.03, 1.27, 1.38], atol=0.015)
    density = relic.uncertainty("QCD-F", 1e6, m_chi=1, width=1e-17, n_max=30).iloc[0]
    assert density["triplet_decays"] < density["higher_waves"] < 0.99 * density["central"]


def test_a_table_with_triplet_decays_holds_for_its_own_coupling(tmp_path):
    bsffast.tabulate(DARK_QED, 0.2, name="ortho", x=(1, 1e3), n_max=20, progress=False).save(tmp_path)
    tables = bsffast.load_tables(tmp_path)
    assert_close(tables.fastXS("ortho", 300, 50), computeXS(DARK_QED, 300, 50, 0.2, n_max=20), 2e-3)
    with pytest.raises(ValueError, match="alpha"):
        tables.fastXS("ortho", 300, 50, 0.1)
    with pytest.raises(ValueError, match="triplet_decays = True, not False"):
        relic.density(Model.named("dQED-F"), 50, 0.2, tables=tables)


@ignoring_validity
def test_a_named_model_is_that_of_its_name(capsys):
    for name in ("qcd-fu", "QED-S", "QED-F", "gluino", "dQED-F"):
        model = pickle.loads(pickle.dumps(Model.named(name)))
        assert computeXS(model, 50, 200, n_max=3) == computeXS(name, 50, 200, n_max=3)
    assert main(["compute", "QCD-FU", "--triplet-decays", "--x", "1e3", "--m", "1e4", "--n-max", "3"]) == 0
    assert_close(float(capsys.readouterr().out), computeXS(QUARK, 1e3, 1e4, n_max=3), 1e-6)
    for name, changes in (("QCD-S", {"triplet_decays": True}), ("QED-F", {"charge": 2})):
        with pytest.raises(ValueError, match=r"spin 0\.5|mixes two"):
            Model.named(name, **changes)
