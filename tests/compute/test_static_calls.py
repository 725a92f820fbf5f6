"""include="static_potential" and "unitarity" in the public calls, and the tables that ship with them."""

import json
import math
import shutil

import numpy as np
import pytest
from papers_physics import annihilationXS, relic, superwimp
from support import (
    QCD_MODELS,
    ROOT,
    SHIPPED,
    assert_close,
    categories,
    doubts_of,
    ignoring_validity,
    point_of,
)
from workflow_support import plan

import bsffast
from bsffast import Caveat, Model, computeXS, dark_running, fastXS, tabulate
from bsffast.cli import main
from bsffast.compute import store
from bsffast.lookup.table_sets import Overlay, TableFolder, shipped_folder
from bsffast.physics.sommerfeld import sommerfeld_factor
from bsffast.sectors.build import bound_states_of, solved_with
from bsffast.sectors.t_channel.collisions import X_NODES
from bsffast.theory.constants import ALPHA_EM
from bsffast.theory.request import theory_of
from bsffast.workflow.pipeline.shipping import stale_samples

STATIC = "static_potential"


@ignoring_validity
def test_the_superwimp_calls_agree_on_what_it_loses():
    point = {"model": "QCD-SU", "m": 5e6, "m_chi": 1.0, "final_temperature": 1, "width": [1e-14, 1e-16]}
    masses = [superwimp.dark_matter_mass("QCD-SU", 5e6, 1e-16, include=each) for each in ("none", "all")]
    assert_close(
        masses[0] / masses[1], relic.density(**point, include="all")[1] / relic.density(**point)[1], 1e-3
    )


@ignoring_validity
def test_the_photon_joins_the_potential_only_with_other_bosons():
    """With a constant coupling, the ground state has α_b = 4α/3 + Q² α_em."""
    model = Model(colours=3, charge=5 / 3, coupling=lambda _: 0.06)
    for include, photon in (
        ([STATIC], 0),
        (["other_bosons"], 0),
        ([STATIC, "other_bosons"], 25 / 9 * ALPHA_EM),
    ):
        energy = bsffast.bound_states(model, 100, 1e3, n_max=1, include=include)["binding_energy"][0]
        assert_close(energy, 1e3 * (0.08 + photon) ** 2 / 4, 1e-6)


def test_the_photon_repels_two_mediators_of_one_charge():
    point = point_of("S3M_uR", 1100, lambda _: 0.09, m_chi=1000, yukawa=1.0, include="all")
    factors, photon = point.rates_at_coupling().enhancements, 4 / 9 * ALPHA_EM
    node = int(np.searchsorted(X_NODES, 30))
    u = np.linspace(1e-3, 6, 3000)
    for channel, strength in (("1", 0.12 + photon), ("8", photon - 0.015), ("6", -0.03 - photon)):
        exact = sommerfeld_factor(strength * math.sqrt(X_NODES[node]) / (2 * u))
        assert_close(1 + factors[channel][node], np.average(exact, weights=u * u * np.exp(-u * u)), 1e-3)


@ignoring_validity
@pytest.mark.parametrize("scheme", ["cutoff", "plateau"])
def test_a_dark_force_has_it_up_to_its_landau_pole(scheme):
    """The infrared adds a constant to V, of a GeV at most, which is 2% of the lower temperature."""
    running = {"colours": 2, "flavours": 1, "alpha": 0.1, "scale": 1e3, "scheme": scheme}
    model, point = Model(colours=2, representation=3), {"x": [20, 200], "m": 1e4, "n_max": 6}
    papers = computeXS(model, alpha=dark_running(**running, ir_scale=1.0), **point)
    near, far = (
        computeXS(model, alpha=dark_running(**running, ir_scale=scale), **point, include=STATIC)
        for scale in (0.5, 1.0)
    )
    assert (near > far).all() and (near < far * np.exp(np.array(point["x"]) / point["m"])).all()
    assert (far / papers > 0.5).all() and (far / papers < 2).all() and abs(far[0] / papers[0] - 1) > 0.05


def test_the_schemes_agree_while_it_is_hot_and_part_when_it_is_cold():
    hot = [fastXS("QCD-SU", 30, 500, scheme, include="all") for scheme in ("cutoff", "plateau")]
    assert_close(*hot, 0.02)
    for options in ({"include": "all"}, {"include": STATIC, "n_max": 40}):
        flags = bsffast.caveats("QCD-SU", [1e3, 3e5], 1e4, **options) & Caveat.SCHEMES_PART
        assert flags.tolist() == [0, Caveat.SCHEMES_PART]


@pytest.mark.filterwarnings("ignore::bsffast.ValidityWarning")
def test_the_improved_table_follows_its_theory_where_the_levels_run_out():
    point = ("QCD-SD", 7.07e6, 5.11e5)
    assert_close(bsffast.fastXS(*point, include="all"), bsffast.computeXS(*point, include="all"), 0.03)


def test_the_sum_needs_more_levels():
    point = {"model": "QCD-SU", "x": 1e6, "m": 1e7, "n_max": 10}
    assert not bsffast.caveats(**point | {"n_max": 28}) & Caveat.TRUNCATED
    assert bsffast.caveats(**point | {"n_max": 28}, include="all") & Caveat.TRUNCATED
    with pytest.raises(ValueError, match="n_max must be at most 400"):
        computeXS(**point | {"n_max": 401}, include="all")


def test_a_tolerance_is_met_or_warned_of():
    point = {"model": "QCD-S", "x": [20, 1e3, 1e5], "m": 1e6, "alpha": "plateau", "include": STATIC}
    value, error = computeXS(**point | {"x": [20, 1e3]}, tolerance=3e-3, return_error=True)
    assert (np.abs(value - computeXS(**point | {"x": [20, 1e3]}, n_max=200)) < 1.5 * error).all()
    assert bsffast.TruncationWarning in categories(computeXS, **point, tolerance=1e-6)


@pytest.mark.parametrize(
    ("point", "include"),
    [
        ({"model": "dQCD-S", "x": 1e6, "m": 1e3, "alpha": 0.15, "n_max": 30}, []),
        ({"model": "QCD-SU", "x": 1e6, "m": 1e6, "alpha": "plateau", "n_max": 40}, [STATIC]),
    ],
)
def test_unitarity_takes_the_place_of_its_warning(point, include):
    warned = (categories(computeXS, **point, include=[*include, *more]) for more in ([], ["unitarity"]))
    assert [bsffast.UnitarityWarning in each for each in warned] == [True, False]


@ignoring_validity
def test_unitarity_does_what_its_doubt_says():
    point = {"model": "dQCD-S", "m": 3e4, "alpha": 0.25}
    doubted = doubts_of(**point)
    effect = relic.density(**point, include="unitarity") / relic.density(**point) - 1
    assert 0.3 < effect / (doubted.get("unitarity_10", 0) + doubted["unitarity_100"]) < 3
    assert not [kind for kind in doubts_of(**point, include="unitarity") if kind.startswith("unitarity")]


@ignoring_validity
def test_a_weak_u1_loses_nothing_to_unitarity():
    """Below α = 0.04 the name is therefore not applied, and the tables serve."""
    x, point = np.geomspace(1e2, 1e6, 5), {"model": "dQED-S", "m": 1.0, "n_max": 40}
    lost = 1 - computeXS(x=x, alpha=0.0401, include="unitarity", **point) / computeXS(
        x=x, alpha=0.0401, **point
    )
    assert 0 < lost.max() < 1e-4 and not theory_of("dQED-S", 0.0399, include="all").force.unitarised


@ignoring_validity
@pytest.mark.parametrize("name", QCD_MODELS)
def test_the_improved_tables_are_what_is_computed(name):
    x, m = np.geomspace(7, 130, 4), 730.0
    assert_close(fastXS(name, x, m, include="all"), computeXS(name, x, m, include="all"), 2e-3)
    history = relic.evolve(name, m, splitting=20, include="all")
    nodes = np.searchsorted(history.x, x)
    assert_close(history.bound_states[nodes], fastXS(name, history.x[nodes], m, include="all"), 1e-9)
    direct = annihilationXS(name, history.x[nodes], m, include="all")
    # Slow waves are reflected where the infrared begins, which makes ripples of 1e-3 in m.
    assert_close(history.annihilation[nodes], direct, 3e-3)


@ignoring_validity
@pytest.mark.parametrize(
    ("model", "m", "options"),
    [
        ("scalar-octet", 1800, {"splitting": 60}),
        ("gluino", 2300, {"splitting": 40}),
        ("S3M_uR", 1020, {"m_chi": 1000, "yukawa": 0.3}),
        ("F3S_uR", 620, {"m_chi": 600, "yukawa": 0.3}),
    ],
)
def test_shared_curves_give_the_density_of_all_levels_at_the_mass_itself(model, m, options):
    point = point_of(model, m, include="all", **options)
    direct = solved_with(point, bound_states_of(point, judged=False)._replace(at_own_mass=True))
    assert_close(relic.density(model, m, include="all", **options), direct.omega_h2, 2e-3)


@ignoring_validity
def test_the_gluino_has_a_table_of_our_best_physics_only(monkeypatch):
    x = np.geomspace(10, 300, 5)
    assert_close(fastXS("gluino", x, 3300, include="all"), computeXS("gluino", x, 3300, include="all"), 1e-3)
    with pytest.raises(ValueError, match="the gluino has one with include='all'"):
        fastXS("gluino", 20, 3300)
    monkeypatch.setattr(store, "curve_sum", None)
    assert 100 < bsffast.relic.solve("splitting", "gluino", m_chi=2000) < 250


@ignoring_validity
def test_a_search_sums_no_level_above_a_table_far_from_its_target(monkeypatch):
    summed, highest = store.curve_sum, [0]

    def recorded(theory, *given, **more):
        highest.append(theory.summation.n_max)
        return summed(theory, *given, **more)

    monkeypatch.setattr(store, "curve_sum", recorded)
    assert 3e3 < bsffast.relic.solve("m", "gluino", splitting=100) < 1e4
    assert max(highest) < 25


def test_a_host_gets_the_gluinos_table_unless_the_user_has_her_own():
    improved = shipped_folder(improved=True)
    assert "gluino" in Overlay(TableFolder(ROOT / "tests/stored/format1/tables"), improved).models
    own = tabulate("gluino", "plateau", name="Gluino", m=(1e3, 1.1e3), x=(10, 20), n_max=1)._set
    assert [name for name in Overlay(own, improved).models if name.lower() == "gluino"] == ["Gluino"]


def test_a_stale_improved_table_is_found(tmp_path):
    family = plan("{}").improved_families["improved-QCD"]
    assert stale_samples(family, SHIPPED / "improved") == []
    shutil.copytree(SHIPPED, tmp_path, dirs_exist_ok=True)
    manifest, improved = (
        json.loads((tmp_path / part / "manifest.json").read_text()) for part in ("", "improved")
    )
    for stem, record in manifest["tables"].items():  # the paper's numbers, under the improved theories
        record["theory"] = improved["tables"].get(stem, record)["theory"]
    (tmp_path / "manifest.json").write_text(json.dumps(manifest))
    assert [problem.split()[1] for problem in stale_samples(family, tmp_path)] == ["differs"] * 4


def test_the_command_line_serves_them(tmp_path, capsys):
    assert main(["xs", "S3M_tR", "--x", "200", "--m", "1000", "--include", "all"]) == 0
    assert_close(
        float(capsys.readouterr().out.split(",")[-1]), fastXS("QCD-SU", 200, 1e3, include="all"), 1e-6
    )
    assert main(["export", "c", str(tmp_path), "--include", "all"]) == 0
    assert "including" in (tmp_path / "BSFfast.h").read_text()
    assert main(["export", "c", str(tmp_path), "--include", STATIC]) != 0
