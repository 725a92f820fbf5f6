"""However a model is spelled, it is the same model."""

from dataclasses import replace

import pytest
from papers_physics import relic
from support import assert_close, ignoring_validity

import bsffast
from bsffast import Model, computeXS
from bsffast.theory.weak import WeakCoupling

pytestmark = ignoring_validity


@pytest.mark.parametrize(("name", "g_chi"), [("F3W_uR", 6), ("F3S_eR", 1), ("S3D_bR", 4)])
def test_a_t_channel_model_keeps_its_partner(name, g_chi):
    point, model = {"m": 3010, "m_chi": 3000, "n_max": 2}, Model.named(name, transitions=False)
    assert relic.density(model, **point) == relic.density(model, **point, g_chi=g_chi)
    assert relic.evolve(replace(model, transitions=True), **point).model == name


def test_it_is_no_t_channel_model_once_its_quantum_numbers_change():
    assert relic.evolve(Model.named("S3D_uR", charge=1), 3010, m_chi=3000, n_max=2).model != "S3D_uR"


def test_a_coupling_goes_with_the_model_as_it_is_named():
    point = {"m": 1100, "m_chi": 1000, "yukawa": 1, "n_max": 2}
    assert relic.density(Model.named("F3S_uR", triplet_decays=True), **point) == relic.density(
        "F3S_uR", **point
    )
    with pytest.raises(ValueError, match="F3S_uR as it is"):
        relic.density(Model.named("F3S_uR", flavours=2), **point)


def test_another_coupling_leaves_the_weak_force_its_bosons(tmp_path):
    """At 3 TeV only the photon is light enough to be emitted."""
    own = WeakCoupling()
    assert_close(computeXS("wino", 300, 3000, lambda mu: float(own(mu))), computeXS("wino", 300, 3000), 1e-4)
    bsffast.tabulate("wino", 0.0338, name="held", m=(3000, 3010), x=(200, 400), n_max=2).save(tmp_path)
    held = bsffast.load_tables(tmp_path)._set.theories("held")[0]
    assert held.force.bosons == bsffast.theory.request.theory_of("wino").force.bosons


def test_a_boson_mass_has_one_band_wherever_it_is_given():
    point = {"m": 4220, "m_chi": 4200, "n_max": 2}
    both = relic.uncertainty("gluino", **point, boson_mass=[0, 5])
    assert both["frozen_dipoles"][1] == both["central"][1]  # which only a massless boson varies
    for row, model in enumerate(["gluino", Model.named("gluino", boson_mass=5)]):
        alone = relic.uncertainty(model, **point)
        assert_close(both.loc[row, list(alone)], alone.loc[0], 1e-9)


@pytest.mark.parametrize(("word", "name"), [("stop", "QCD-SU"), ("Sbottom", "QCD-SD"), ("stau", "QED-S")])
def test_a_sparticle_is_taken_for_its_model(word, name):
    assert bsffast.fastXS(word, 100, 1e3) == bsffast.fastXS(name, 100, 1e3)
    assert relic.density(word, 505, m_chi=500) == relic.density(name, 505, m_chi=500)
