"""Weak multiplets with hypercharge."""

import math
import pickle
from dataclasses import replace

import numpy as np
import pytest
from papers_physics import annihilationXS, relic
from support import assert_close, ignoring_validity

import bsffast
from bsffast import Model, bound_states, computeXS
from bsffast.compute.summation import sums_by_cutoff
from bsffast.physics import spectra
from bsffast.physics.numerical_sommerfeld import sommerfeld_factors_at
from bsffast.physics.sommerfeld import sommerfeld_factor
from bsffast.theory.constants import ALPHA_Y_AT_Z
from bsffast.theory.request import theory_of

pytestmark = ignoring_validity


def multiplet(members, hypercharge, spin=0.5):
    return Model(colours=2, representation=members, spin=spin, hypercharge=hypercharge, coupling="weak")


def test_the_higgsino_annihilates_as_is_well_known():
    """(81g⁴ + 12g²g'² + 43g'⁴)/2048πm² for all eight states, recalled from Cirelli, Fornengo and Strumia.

    Arkani-Hamed, Delgado and Giudice have (21g⁴ + 3g²g'² + 11g'⁴)/512πm², which is recalled too.
    """
    g2, gy = 4 * math.pi * 0.0338, 4 * math.pi * ALPHA_Y_AT_Z
    ours = annihilationXS("higgsino", 20, 1e6, sommerfeld=False, hard_scale=91.0) / 2
    assert_close(ours * 512 * math.pi * 1e12, 81 / 4 * g2**2 + 3 * g2 * gy + 43 / 4 * gy**2, 1e-6)
    assert_close(ours * 512 * math.pi * 1e12, 21 * g2**2 + 3 * g2 * gy + 11 * gy**2, 0.04)


@pytest.mark.parametrize(("members", "hypercharge"), [(2, 0.5), (3, 1), (6, 0.5), (13, 2)])
def test_scalars_annihilate_as_the_generators_say(members, hypercharge):
    """σv = π Σ_ab Tr {Qᵃ, Qᵇ}²/2n²m², over the three W and the B with their couplings."""
    isospin = (members - 1) / 2
    third = isospin - np.arange(members)
    raising = np.diag(np.sqrt(isospin * (isospin + 1) - third[1:] * (third[1:] + 1)), 1)
    charges = [
        math.sqrt(0.0338) * t for t in ((raising + raising.T) / 2, (raising - raising.T) / 2j, np.diag(third))
    ]
    charges.append(math.sqrt(ALPHA_Y_AT_Z) * hypercharge * np.eye(members))
    squares = sum(np.trace(np.linalg.matrix_power(a @ b + b @ a, 2)).real for a in charges for b in charges)
    ours = annihilationXS(multiplet(members, hypercharge, 0), 20, 1e6, sommerfeld=False, hard_scale=91.0)
    assert_close(ours * 1e12, math.pi * squares / (2 * members**2), 1e-6)


def test_the_two_potentials_add():
    """Far inside the range of W and Z both are Coulomb's. Far outside, the photon's part of B is left."""
    force = theory_of(multiplet(3, 1), 0.03).force
    assert_close(
        sommerfeld_factors_at(force, 1e7, 2, np.array([0.05])),
        sommerfeld_factor(np.array([(0.06 + ALPHA_Y_AT_Z) / 0.05])),
        1e-3,
    )
    photon = sommerfeld_factor(np.array([(1 - 0.2312) * ALPHA_Y_AT_Z / 0.01]))
    assert_close(sommerfeld_factors_at(force, 1.0, 2, np.array([0.01])), photon, 2e-3)
    ground = bound_states(multiplet(3, 1), 100, 1e7, 0.03, n_max=1)["binding_energy"][0]
    assert_close(ground, 1e7 * (0.06 + ALPHA_Y_AT_Z) ** 2 / 4, 1e-2)


def test_the_b_captures_and_connects_like_a_photon():
    """With a feeble weak force, a doublet's singlet is a quarter of the pairs of a U(1) with Y²α_Y."""
    point, alpha = {"x": 3e5, "m": 1e9, "n_max": 3}, 0.25 * ALPHA_Y_AT_Z
    ours = bound_states(multiplet(2, 0.5, 0), alpha=1e-6, **point)
    abelian = bound_states("dQED-S", alpha=alpha, **point)
    assert_close(4 * ours["capture"], abelian["capture"], 0.01)
    assert_close(ours["gamma_trans"], abelian["gamma_trans"], 0.01)


def test_coulomb_states_stand_in_with_it_too(monkeypatch):
    theory, x = theory_of(multiplet(3, 1), 0.03), np.geomspace(30, 3e3, 3)
    (_, exact), (_, stand_in) = spectra.with_coulomb_limit(spectra.find_spectrum(theory.force, 3.9e6, 5))
    monkeypatch.setattr(spectra, "EXACT_UP_TO", 2e3)
    assert_close(sums_by_cutoff(theory, stand_in, x), sums_by_cutoff(theory, exact, x), 0.01)


@pytest.mark.parametrize(
    ("model", "published"), [("higgsino", 1080), (multiplet(2, 0.5, 0), 580), (multiplet(3, 1, 0), 2100)]
)
def test_the_thermal_masses_are_the_published_ones(model, published):
    """In GeV, from Bottaro et al., arXiv:2205.04486, as others quote them."""
    assert_close(relic.solve("m", model, bounds=(published / 2, published * 2)), published, 0.08)


def test_its_sign_does_not_matter_and_a_small_one_does_nothing():
    point = {"x": 100, "m": 1.4e4, "n_max": 2}
    assert computeXS(multiplet(5, 1), **point) == computeXS(multiplet(5, -1), **point)
    assert_close(computeXS(multiplet(5, 1e-4), **point), computeXS(multiplet(5, 0), **point), 1e-5)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: multiplet(2, 0), "which an even representation must have"),
        (lambda: multiplet(2, 1), "covered up to 0.5"),
        (lambda: multiplet(14, 0.5), "goes up to 13"),
        (lambda: multiplet(3, math.nan), "hypercharge"),
        (lambda: replace(multiplet(3, 1), self_conjugate=True), "not self_conjugate"),
        (lambda: Model(colours=3, hypercharge=0.5), "colours=2"),
        (lambda: computeXS(Model(colours=2, hypercharge=0.5), 20, 1e3, 0.03), "needs the coupling 'weak'"),
        (lambda: computeXS("higgsino", 20, 1e3, boson_mass=10), "masses of W and Z"),
    ],
)
def test_what_cannot_have_it_is_refused(make, message):
    with pytest.raises(ValueError, match=message):
        make()


def test_a_table_records_it(tmp_path):
    model, grid = multiplet(5, 1), {"m": (9e3, 9.5e3), "x": (1, 300), "n_max": 1}
    bsffast.tabulate(model, name="five", **grid).save(tmp_path)
    tables = pickle.loads(pickle.dumps(bsffast.load_tables(tmp_path)))
    assert_close(tables.fastXS("five", 50, 9.2e3), computeXS(model, 50, 9.2e3, n_max=1), 3e-3)
    with pytest.raises(ValueError, match=r"hypercharge = 1\.0, not 2\.0"):
        relic.density(multiplet(5, 2), 9.2e3, tables=tables)
