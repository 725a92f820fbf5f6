"""One `Theory` says what is computed, and a table serves only the theory that it holds."""

import functools
import io
import json
import pickle
from dataclasses import replace

import numpy as np
import pytest
from papers_physics import annihilationXS, relic
from support import ROOT, SHIPPED, assert_close, heard, ignoring_validity, python

import bsffast
from bsffast import Model, computeXS, dark_running, load_tables, tabulate
from bsffast.compute import store
from bsffast.theory.request import theory_of
from bsffast.theory.stored import as_stored, from_stored
from bsffast.theory.theory import Summation

pytestmark = ignoring_validity
STORED = ROOT / "tests/stored"
SMALL = {"name": "mine", "m": (3e3, 1e4), "x": (1, 3e3), "n_max": 4, "progress": False}
POINT = {"m": 5e3, "splitting": 200}


def dark(colours=2, **changes):
    return dark_running(
        colours=colours, **{"flavours": 1, "alpha": 0.1, "scale": 1e3, "ir_scale": 10} | changes
    )


def power_law(mu):
    return 0.1 * max(mu, 1) ** -0.1


@pytest.mark.parametrize(
    ("model", "alpha"),
    [("gluino", "plateau"), ("dQED-F", 0.03), (Model(colours=2, spin=0.5, charge=-1), dark())],
)
def test_a_theory_survives_json_and_pickle(model, alpha):
    theory = theory_of(model, alpha, Summation.checked(None, 1e-3))
    for copy in (
        from_stored(json.loads(json.dumps(as_stored(theory))), ""),
        pickle.loads(pickle.dumps(theory)),
    ):
        assert copy == theory and hash(copy) == hash(theory)


def test_theories_share_their_essentials_only_if_they_share_their_cross_sections():
    stop = theory_of("QCD-SU").standard_form
    assert (
        theory_of(
            Model(colours=3, representation=3, charge=-2 / 3, flavours=4), bsffast.alpha_s
        ).standard_form
        == stop
    )
    assert theory_of("QED-S").standard_form == theory_of("dQED-S", 0.3).standard_form
    others = [("QCD-SU", "plateau"), ("QCD-SD", None), ("QCD-FU", None), ("QCD-SU", dark(3))]
    assert stop not in [theory_of(*other).standard_form for other in others]
    with_photons = Model(colours=3, charge=1)
    assert theory_of(with_photons, 0.1).standard_form != theory_of(with_photons, 0.2).standard_form


def test_the_shipped_tables_do_not_serve_a_dark_force():
    model = Model(colours=3, charge=2 / 3, coupling=dark(3, flavours=0, alpha=0.03, ir_scale=1e-3))
    with pytest.raises(ValueError, match="QCD-SU_cutoff was made with another coupling"):
        relic.density(model, 1e3, splitting=5, tables=load_tables(SHIPPED))
    assert_close(relic.density(model, 1e3, splitting=5, n_max=30), 0.608, 2e-3)


@pytest.mark.parametrize(
    ("made_with", "same", "others"),
    [
        (dark(), dark(), [dark(alpha=0.11), dark(scheme="plateau"), dark(ir_scale=20), 0.1, power_law]),
        (dark(), lambda mu: dark()(mu), [lambda mu: 1.01 * dark()(mu)]),
        (power_law, lambda mu: power_law(mu), [lambda mu: power_law(mu) * (mu > 3), dark(), 0.1]),
    ],
)
def test_a_table_of_ones_own_serves_its_own_coupling_alone(made_with, same, others, tmp_path):
    model = Model(colours=2)
    tabulate(model, made_with, **SMALL).save(tmp_path)
    tables = load_tables(tmp_path)
    for asked in (model, "mine"):
        ours = relic.density(asked, alpha=same, tables=tables, **POINT)
        assert_close(ours, relic.density(model, alpha=made_with, n_max=4, **POINT), 2e-3)
        for other in others:
            with pytest.raises(ValueError, match="none of these tables holds"):
                relic.density(asked, alpha=other, tables=tables, **POINT)
    with pytest.raises(ValueError, match=r"has spin = 0\.0, not 0\.5"):
        relic.density(replace(model, spin=0.5), alpha=same, tables=tables, **POINT)


def test_an_older_table_of_a_function_is_matched_on_its_binding_energies():
    """Written by commit ea83abf, whose manifest holds no theory."""
    tables = load_tables(STORED / "format1-channels/function-tables")
    assert relic.density("function", alpha=power_law, tables=tables, **POINT) > 0
    with pytest.raises(ValueError, match="another coupling"):
        relic.density("function", alpha=lambda mu: 1.01 * power_law(mu), tables=tables, **POINT)
    with pytest.raises(ValueError, match="pass it as alpha"):
        relic.density("function", tables=tables, **POINT)


def test_opening_a_table_never_runs_a_file(tmp_path):
    tabulate(Model(colours=2), dark(), **SMALL).save(tmp_path)
    manifest = tmp_path / "manifest.json"
    manifest.write_text(manifest.read_text().replace('"kind": "dark"', '"kind": "file"'))
    with pytest.raises(ValueError, match="unknown kind of coupling 'file'"):
        load_tables(tmp_path)


def test_tabulate_and_relic_share_one_store():
    store._stored_curve.cache_clear()
    model = Model(colours=4)
    tabulate(model, 0.1, name="mine", x=(1, 100), n_max=4, progress=False)
    relic.density(model, 1e3, 0.05, n_max=4, splitting=200)
    assert store._stored_curve.cache_info().currsize == 1


def test_objects_pickled_by_release_1_1_still_work():
    """Each was stored by commit ea83abf, the models and tables beside their own results."""
    stored = pickle.loads((STORED / "format1-channels/objects.pickle").read_bytes())
    for model, expected in stored["models"]:
        assert_close(computeXS(pickle.loads(pickle.dumps(model)), 100, 1e4, n_max=10), expected, 1e-9)
    tables, expected = stored["tables"]
    assert tables.fastXS("dark", 100, 5e3) == expected
    assert relic.density(stored["models"][0][0], tables=tables, **POINT) > 0
    history = stored["history"]
    assert (
        history.doubts[0].kind == "still_falling" and np.isclose(history.temperature[-1], 5) and repr(history)
    )
    assert stored["caveat"] is bsffast.Caveat.TRUNCATED


@ignoring_validity
def test_objects_pickled_by_release_2_0_still_work():
    """Each was stored by commit 9abf257, beside its own result."""
    stored = pickle.loads((STORED / "format1-best/objects.pickle").read_bytes())
    for model, expected in stored["models"]:
        assert_close(computeXS(model, 100, 1e4, n_max=3, include="none"), expected, 1e-9)
    tables, expected = stored["tables"]
    assert tables.fastXS("best", 30, 1e3) == expected
    history, shown = stored["history"]
    assert repr(history) == shown and "final_temperature" in history.doubts[0].reason
    species, hidden, reheating = stored["arguments"]
    assert (species.m, hidden.dof, reheating.temperature) == (1e3, 4, 10)
    assert stored["caveat"] is bsffast.Caveat.TRUNCATED and type(stored["warning"]) is bsffast.RelicWarning


@pytest.mark.parametrize(
    "wrapped", [lambda mu: bsffast.alpha_s(mu), functools.partial(bsffast.alpha_s, scheme="cutoff")]
)
def test_a_named_model_keeps_its_quarks_under_a_plain_function(wrapped):
    for call, point in (
        (computeXS, {"x": 30, "n_max": 4}),
        (annihilationXS, {"x": 30}),
        (relic.density, {"splitting": 200, "n_max": 4}),
    ):
        assert_close(call("gluino", m=3e3, alpha=wrapped, **point), call("gluino", m=3e3, **point), 1e-5)
    tables = pickle.loads(pickle.dumps(tabulate("gluino", wrapped, **SMALL)))
    assert_close(
        relic.density("mine", alpha=wrapped, tables=tables, **POINT),
        relic.density("gluino", n_max=4, **POINT),
        2e-3,
    )


def test_any_other_fermion_is_told_that_a_plain_function_brings_no_flavours():
    def told(call, model, *arguments, **options):
        return any("flavours=" in str(said.message) for said in heard(call, model, *arguments, **options))

    running, adjoint = dark(), Model(colours=2, representation=3, spin=0.5)

    def wrapped(mu):
        return running(mu)

    for call, options in (
        (computeXS, {"n_max": 3}),
        (bsffast.bound_states, {"n_max": 3}),
        (annihilationXS, {}),
    ):
        assert told(call, adjoint, 30, 1e4, wrapped, **options)
        assert not told(call, adjoint, 30, 1e4, running, **options)
        assert not told(call, adjoint, 30, 1e4, lambda mu: 0.1, **options)
        assert not told(call, replace(adjoint, flavours=0), 30, 1e4, wrapped, **options)
        assert not told(call, replace(adjoint, spin=0), 30, 1e4, wrapped, **options)
    assert told(tabulate, adjoint, wrapped, **SMALL)
    # A triplet's bound states do not decay into flavours, but it annihilates into them.
    assert not told(computeXS, "dQCD-F", 30, 1e4, power_law, n_max=3)
    assert told(annihilationXS, "dQCD-F", 30, 1e4, power_law)


@ignoring_validity
def test_a_new_pickle_names_public_addresses_only():
    class Listing(pickle.Unpickler):
        def find_class(self, module, name):
            modules.add(module)
            return super().find_class(module, name)

    stored, modules = pickle.loads((STORED / "format1-best/objects.pickle").read_bytes()), set()
    stored["folder"] = bsffast.load_tables(STORED / "format1/tables")
    again = Listing(io.BytesIO(pickle.dumps(stored))).load()
    assert {name for name in modules if name.startswith("bsffast")} == {"bsffast", "bsffast.relic"}
    assert again["models"] == stored["models"]
    assert again["folder"].fastXS("dQCD-S", 100, 1) == stored["folder"].fastXS("dQCD-S", 100, 1)


def test_an_old_pickle_opens_before_anything_is_imported():
    python(f"import pickle; pickle.load(open({str(STORED / 'format1/models.pickle')!r}, 'rb'))")
