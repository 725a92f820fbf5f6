"""`include`: each name adds its physics, in every call, and is then not doubted again."""

import math
import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from papers_physics import annihilationXS, relic, superwimp
from support import ROOT, assert_close, doubts_of, heard, ignoring_validity, own_rates

import bsffast
from bsffast import Model, computeXS, fastXS
from bsffast.physics.annihilation import weights_at
from bsffast.theory.constants import ALPHA_EM
from bsffast.theory.inclusions import INCLUSIONS, checked_include
from bsffast.theory.request import theory_of
from bsffast.theory.standard_model import ALPHA_AT_Z, SIN2_WEAK

POINTS = [
    ("triplet_decays", {"model": "QCD-FU", "m": 1000, "m_chi": 980}),
    ("other_bosons", {"model": "QED-S", "m": 200, "m_chi": 199}),
    ("other_bosons", {"model": "S3M_eR", "m": 1000, "m_chi": 100, "width": 1e-24}),
    ("other_bosons", {"model": "QED-F", "m": 300, "m_chi": 299}),
    ("other_bosons", {"model": "QCD-SU", "m": 1000, "m_chi": 980}),
    ("other_bosons", {"model": Model(colours=3, charge=5 / 3), "m": 2000, "m_chi": 1980}),
    ("other_bosons", {"model": Model(colours=3, representation=6, charge=4 / 3), "m": 2e3, "m_chi": 1980}),
    ("bremsstrahlung", {"model": "F3S_uR", "m": 1200, "m_chi": 1000, "yukawa": 2}),
    ("statistics", {"model": "S3M_bR", "m": 515, "m_chi": 500, "yukawa": 3e-7}),
]


@ignoring_validity
@pytest.mark.parametrize(("name", "point"), POINTS)
def test_a_name_does_what_its_doubt_says_and_is_not_doubted_again(name, point):
    without, included = relic.evolve(**point), relic.evolve(**point, include=name)
    assert_close(doubts_of(**point)[name], included.omega_h2 / without.omega_h2 - 1, 0.1)
    assert name not in doubts_of(**point, include=name)
    assert (without.include, included.include) == ((), (name,))
    assert not set(INCLUSIONS) & set(doubts_of(**point, include="all"))
    assert relic.density(**point, include="none") == without.omega_h2


@pytest.mark.parametrize("flavour", ["eR", "uR", "dR"])
@pytest.mark.parametrize("family", ["S3M", "F3S"])
@pytest.mark.parametrize("m", [70, 120, 2000])
def test_other_bosons_are_the_t_channel_amplitudes_at_rest(family, flavour, m):
    """Those come from FORM, and take α = 1/127.9."""
    own = own_rates(name := f"{family}_{flavour}", m, m / 2, 1e-8)
    plain, fuller = (
        annihilationXS(name, 20, m, sommerfeld=False, include=include) for include in ("none", "other_bosons")
    )
    photon = ALPHA_EM / ALPHA_AT_Z

    def at_rest(*products):
        return sum(each.at_rest for each in own.averages if each.name.partition(" → ")[2] in products)

    if flavour == "eR":
        expected = photon**2 * sum(each.at_rest for each in own.averages if each.channel == "1")
        assert_close(fuller, expected, 3e-3)
    else:
        expected = photon * at_rest("γ g", "g Z") + photon**2 * at_rest("γ γ", "γ Z", "Z Z")
        assert_close(fuller - plain, expected, 1e-3)


def test_far_above_the_z_a_slepton_annihilates_through_hypercharge():
    """σv = 2πα_Y²/m², with α_Y = α/cos²θ_W."""
    found = annihilationXS("QED-S", 20, 1e5, sommerfeld=False, include="all")
    assert_close(found, 2 * math.pi * (ALPHA_EM / (1 - SIN2_WEAK) / 1e5) ** 2, 1e-6)


@ignoring_validity
@pytest.mark.parametrize(
    ("name", "m"), [("QED-S", 70), ("QED-S", 500), ("QED-F", 150), ("QED-F", 2e3), ("QCD-SU", 900)]
)
def test_relic_has_the_bound_states_of_computexs(name, m):
    history = relic.evolve(name, m, include="all", n_max=100 if name == "QCD-SU" else 20)
    nodes = np.searchsorted(history.x, [30, 300, 1e4 if "QED" in name else 500])
    direct = computeXS(name, history.x[nodes], m, include="all", n_max=100 if name == "QCD-SU" else 20)
    assert_close(history.bound_states[nodes], direct, 3e-3)


def test_in_ionisation_equilibrium_the_bound_states_gain_what_the_singlet_does():
    point = {"model": "QED-S", "x": 100, "m": 300, "limit": "ionisation-equilibrium", "n_max": 5}
    fuller, plain = theory_of("QED-S", include="all"), theory_of("QED-S")
    wider = weights_at(fuller.particle, fuller.force, 300) / weights_at(plain.particle, plain.force, 300)
    assert_close(computeXS(**point, include="all") / computeXS(**point), wider.item(), 1e-9)
    assert wider > 1.6


@pytest.mark.parametrize(("name", "m"), [("QED-F", 44), ("QED-S", 55)])
def test_a_lepton_near_the_pole_of_the_z_is_refused(name, m):
    with pytest.raises(ValueError, match="pole of the Z"):
        relic.density(name, m, include="all")
    assert doubts_of(name, m)["other_bosons"] == math.inf


@ignoring_validity
@pytest.mark.parametrize(
    "point",
    [
        {"model": "gluino", "m": 3e3, "m_chi": 2.9e3, "n_max": 3, "boson_mass": 10.0},
        {"model": "dQED-S", "m": 1e3, "alpha": ALPHA_EM},
        {"model": Model(colours=1), "m": 1e3, "alpha": 0.02},
        {"model": "QED-S", "m": 1e3, "boson_mass": 1.0},
        {"model": "S3D_eR", "m": 1100, "m_chi": 1000, "yukawa": 1},
        {"model": "F3C_eR", "m": 1100, "m_chi": 1000, "yukawa": 1, "n_max": 3},
    ],
)
def test_a_name_that_does_not_apply_does_nothing(point):
    applying = {"unitarity"} if "boson_mass" in point else set()
    if point["model"] == "gluino" or "alpha" in point:  # a running SU(N), or a pure U(1)
        applying.add("next_order")
    others = sorted(set(INCLUSIONS) - applying)
    point = point | {"extra_dof": 0, "final_temperature": 1e-2}
    assert relic.density(**point, include=others) == relic.density(**point)


@ignoring_validity
def test_an_included_process_follows_the_scan_and_shows_in_the_rates():
    point = {"model": "F3S_uR", "m": 1200, "m_chi": 1000, "n_max": 3}
    for yukawa, omega in zip((1, 2), relic.density(**point, yukawa=[1, 2], include="all"), strict=True):
        rates = relic.rates(**point, x=25, yukawa=yukawa, include="all").set_index("process")["rate"]
        others = [name for name in INCLUSIONS if name != "bremsstrahlung"]
        by_hand = relic.density(
            **point, yukawa=yukawa, include=others, sigma_chi_chi=rates["χ χ → u u~ and g or γ"]
        )
        assert_close(omega, by_hand, 1e-9)
    rates = relic.rates("QCD-FU", 25, 1000, include="all", bound_states=False)
    assert len(rates) == 3 and (rates["rate"] > 0).all()
    assert_close(rates["rate"].sum(), annihilationXS("QCD-FU", 25, 1000, include="all"), 1e-4)


@ignoring_validity
def test_every_call_that_computes_takes_it():
    point = {"model": "QCD-FU", "x": 300, "m": 1e3, "n_max": 20, "include": "all"}
    value = computeXS(**point)
    assert value > 1.2 * computeXS(**point | {"include": None})
    assert_close(bsffast.bound_states(**point)["contribution"].sum(), value, 1e-8)
    band = bsffast.uncertainty(**point)
    assert band["central"][0] == value and "triplet_decays" not in band
    assert bsffast.caveats("QCD-FU", 300, 1e3, include="all") == 0
    stau = {"model": "QED-S", "m_chi": 199, "include": "all"}
    assert_close(relic.density(m=relic.solve("m", **stau, target=0.2), **stau), 0.2, 1e-4)
    stop = {"model": "QCD-SU", "m": 1000, "m_chi": 980, "n_max": 3, "include": "all"}
    assert relic.uncertainty(**stop)["central"][0] == relic.density(**stop)
    lighter, heavier = (
        superwimp.dark_matter_mass("QCD-SU", 1e6, 1e-14, include=each) for each in ("none", "all")
    )
    assert lighter < heavier < 2 * lighter


@given(st.lists(st.sampled_from(INCLUSIONS), min_size=1), st.booleans())
def test_names_count_in_any_order_case_and_number(names, as_text):
    spelled = ", ".join(names).upper() if as_text else names
    assert checked_include(spelled) == tuple(name for name in INCLUSIONS if name in names)


@pytest.mark.parametrize("include", ["everything", "", ["all", "brems"], True, 1, {"all": True}, [None]])
def test_an_unknown_name_gets_the_known_ones(include):
    for call in (
        lambda **given: relic.density("QCD-S", 1e3, **given),
        lambda **given: fastXS("QCD-S", 20, 1e3, **given),
    ):
        with pytest.raises(ValueError, match=", ".join(INCLUSIONS)):
            call(include=include)


def test_none_goes_with_no_other_name():
    with pytest.raises(ValueError, match="no other name"):
        relic.density("QCD-S", 1e3, include=["none", "statistics"])


def test_a_look_up_serves_only_what_its_table_holds():
    assert fastXS("QCD-S", 100, 1e3, include="other_bosons") == fastXS("QCD-S", 100, 1e3, include="none")
    refused = [("QED-S", "all"), ("dQED-F", "all"), ("S3M_uR", "other_bosons"), ("QCD-F", "static_potential")]
    for name, include in refused:
        with pytest.raises(ValueError, match=r"(lacks|has) .* computeXS .* tabulate"):
            fastXS(name, 100, 1e3, include=include)


@ignoring_validity
@pytest.mark.parametrize("name", ["QED-S", "QED-F", "dQED-F", "QCD-FU"])
def test_a_table_records_it(name, tmp_path):
    alpha, own = "plateau" if "QCD" in name else None, {"n_max": 3, "include": "all"}
    bsffast.tabulate(name, alpha, m=(400, 600), x=(1, 1e6), **own).save(tmp_path)
    tables = pickle.loads(pickle.dumps(bsffast.load_tables(tmp_path)))
    assert_close(tables.fastXS(name, 200, 500, include="all"), computeXS(name, 200, 500, alpha, **own), 3e-3)
    with pytest.raises(ValueError, match=f"table of {name} has "):
        tables.fastXS(name, 200, 500, include="none")
    history = bsffast.relic.evolve(name, 500, alpha, splitting=5, tables=tables)
    assert history.include == INCLUSIONS
    assert_close(history.omega_h2, relic.density(name, 500, alpha, splitting=5, **own), 2e-3)


def test_a_table_without_it_does_not_serve_a_density_with_it():
    tables = bsffast.tabulate("QCD-SU", "plateau", m=(400, 600), x=(1, 100), n_max=2)
    for model in ("QCD-SU", Model.named("QCD-SU")):
        with pytest.raises(ValueError, match=r"other.bosons"):
            relic.density(model, 500, "plateau", tables=tables, include="other_bosons")


def test_two_tables_of_another_kind_are_not_mixed_into_qed_f(tmp_path):
    for name in ("QED-FexclTop", "QED-FinclTop"):
        bsffast.tabulate(name, x=(10, 100), n_max=2, include="triplet_decays").save(tmp_path)
    assert bsffast.load_tables(tmp_path).models == ("QED-FexclTop", "QED-FinclTop")


def test_a_stored_table_with_inclusions_still_opens():
    tables = bsffast.load_tables(ROOT / "tests/stored/format1-include")
    direct = computeXS("QED-S", 200, 500, n_max=3, include="other_bosons")
    assert_close(tables.fastXS("QED-S", 200, 500, include="other_bosons"), direct, 3e-3)


def test_a_model_beyond_the_paper_says_what_it_lacks():
    point = {"model": "dQED-F", "x": 3e6, "m": 5000, "alpha": 0.1, "boson_mass": 1}
    (said,) = heard(computeXS, **point, include="unitarity")
    assert 'a factor 4; include="triplet_decays"' in str(said.message)
    assert_close(computeXS(**point, include="all"), 4 * computeXS(**point, include="none"), 0.02)
    (said,) = heard(annihilationXS, "QED-S", 20, 200, include="unitarity")
    assert '+66.2%; include="other_bosons"' in str(said.message)


def test_the_papers_own_models_stay_quiet():
    assert not heard(computeXS, "dQED-F", 1e4, 5000, 0.1, n_max=20)
    assert not heard(computeXS, Model(colours=3, spin=0.5, charge=2 / 3), 300, 1e3, n_max=20)


@ignoring_validity
def test_a_boson_mass_in_the_call_leaves_qed_f_its_top_quark():
    point = {"model": "QED-F", "m": 1e3, "boson_mass": 1.0, "bound_states": False}
    assert relic.density(**point, include="other_bosons") == relic.density(**point)
