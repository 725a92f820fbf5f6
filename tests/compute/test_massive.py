"""A boson's mass in every call, and the weak force."""

import numpy as np
import pytest
from papers_physics import annihilationXS, relic
from support import assert_close, categories, doubts_of, heard, ignoring_inclusions, ignoring_validity

import bsffast
from bsffast import Caveat, Model, caveats, computeXS
from bsffast.cli import main

DARK = Model(colours=1, spin=0.5, coupling=0.1, boson_mass=1.0)


@pytest.mark.filterwarnings("ignore:kinetic_decoupling")
def test_a_boson_that_binds_nothing_is_no_error():
    point = {"x": 30, "m": 1e3, "boson_mass": 70}
    assert (
        computeXS("dQED-F", **point, return_error=True)
        == (0, 0)
        == (computeXS("dQED-F", **point, tolerance=1e-3), caveats("dQED-F", **point))
    )
    assert bsffast.bound_states("dQED-F", **point).empty
    assert relic.density("dQED-F", 1e3, boson_mass=70) == relic.density(
        "dQED-F", 1e3, boson_mass=70, bound_states=False
    )


@ignoring_validity
def test_the_mass_broadcasts_and_overrides_the_models():
    values = computeXS(DARK, [30, 300], 1e3, boson_mass=[[1.0], [3.0], [0.0]])
    assert_close(values[0], computeXS(DARK, [30, 300], 1e3), 1e-12)
    assert (values[2] == computeXS("dQED-F", [30, 300], 1e3)).all() and (values[1] < values[0]).all()
    # At fixed α and M/m, it scales as 1/m².
    assert_close(computeXS(DARK, 300, 2e3, boson_mass=2.0) * 4, values[0, 1], 1e-6)
    assert_close(computeXS(DARK, 300, 1e3, tolerance=1e-3), values[0, 1], 1e-6)


@ignoring_validity
def test_the_states_sum_to_the_cross_section_and_split_by_ell():
    states = bsffast.bound_states("quintuplet", 300, 1.4e4)
    assert_close(states["contribution"].sum(), computeXS("quintuplet", 300, 1.4e4), 1e-8)
    photon = bsffast.bound_states(DARK, 300, 1e3)
    assert (
        photon.query("n == 3")["binding_energy"].is_monotonic_decreasing
        and photon.query("n == 3")["binding_energy"].nunique() == 3
    )
    assert bsffast.plot_bound_states(states).axes


@ignoring_inclusions
def test_annihilation_closes_with_its_phase_space():
    """(1 − r)^{3/2}/(1 − r/2)² with r = M²/m²: Pospelov, Ritz and Voloshin, arXiv:0711.4866."""
    heavy, massless = annihilationXS("dQED-F", 20, 100, boson_mass=[60, 0], sommerfeld=False)
    assert_close(heavy / massless, 0.64**1.5 / 0.82**2, 1e-12)


@pytest.mark.parametrize("call", [computeXS, annihilationXS, bsffast.bound_states, caveats])
@pytest.mark.parametrize(
    ("mass", "words"),
    [(-1, "must not be negative, got -1"), (1e3, "too heavy"), (np.nan, "boson_mass must be")],
)
def test_a_bad_mass_is_refused(call, mass, words):
    with pytest.raises(ValueError, match=words):
        call("dQED-F", 20, 1e3, boson_mass=mass)


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"colours": 3}, "colours=2"),
        ({"representation": 4}, "even representation"),
        ({"boson_mass": 5}, "leave boson_mass out"),
    ],
)
def test_what_the_weak_force_cannot_bind_is_refused(fields, words):
    with pytest.raises(ValueError, match=words):
        Model(**{"colours": 2, "representation": 3, "coupling": "weak"} | fields)


def test_what_the_mass_leaves_out_is_marked():
    assert not heard(computeXS, DARK, [30, 1e4], 1e3, include="none")
    (closed,) = heard(computeXS, DARK, 3e3, 1e3, boson_mass=10, include="none")
    assert "collisions with the plasma" in str(closed.message) and closed.category is bsffast.BosonMassWarning
    assert caveats(DARK, [3, 3e3], 1e3, boson_mass=10).tolist() == [0, Caveat.BOSON_MASS]
    assert any(
        "feels the range" in str(w.message)
        for w in heard(computeXS, DARK, 1e8, 1e3, boson_mass=0.02, n_max=5)
    )
    for x, m in ((20, 1e3), (1e6, 1.4e4)):
        assert "members act differently" in str(heard(annihilationXS, "quintuplet", x, m)[0].message)
    assert not heard(computeXS, "quintuplet", [20, 1e3], 1.4e4)


def test_a_resonance_above_the_unitarity_bound_is_marked():
    on, off = (categories(annihilationXS, "dQED-F", 1e8, 1e3, boson_mass=50 / xi) for xi in (0.8399, 1.5))
    assert (on, off) == ({bsffast.UnitarityWarning}, set())
    assert doubts_of("dQED-F", 1e4, 0.3, boson_mass=1500 / 0.8399, final_temperature=1e-5)["resonance"] > 0.01
    # 2p, just after it has bound
    on, off = (
        caveats("dQED-S", 1e6, 1.0, 0.8, boson_mass=0.4 * ratio) & Caveat.UNITARITY_100
        for ratio in (0.22, 0.18)
    )
    assert on and not off


@ignoring_validity
def test_the_density_has_no_step_where_a_resonance_becomes_a_level():
    """The quintuplet's 2p, in the singlet."""
    below, above = relic.density("quintuplet", [3630.118, 3630.120])
    assert_close(below, above, 1e-3)


@ignoring_validity
def test_a_scan_shows_the_dip_of_a_resonance_and_solve_finds_both_of_its_sides():
    point = {"model": "dQED-S", "m": 1e3, "alpha": 0.05, "bound_states": False}
    far, dip, other = relic.density(**point, boson_mass=25 / np.array([0.7, 0.8399, 1.0]))
    assert dip < 0.95 * min(far, other)
    (said,) = (
        w
        for w in heard(relic.solve, "boson_mass", **point, target=1.02 * dip, bounds=(10, 100))
        if "all give" in str(w.message)
    )
    assert str(said.message).count(",") >= 2


@ignoring_validity
@pytest.mark.parametrize(
    ("name", "published", "options"),
    [
        ("wino", 2860, {}),
        ("quintuplet", 13.6e3, {}),
        ("septuplet", 48.8e3, {"n_max": 2}),
        ("quintuplet", 9.33e3, {"bound_states": False}),
        ("septuplet", 22.2e3, {"bound_states": False}),
    ],
)
def test_the_thermal_masses(name, published, options):
    """Bottaro et al., arXiv:2107.09688."""
    assert_close(relic.solve("m", name, bounds=(published / 1.5, published * 1.5), **options), published, 0.1)


def test_a_massless_su2_with_the_standard_models_doublets_is_told_of_the_weak_force():
    model = Model(colours=2, representation=3, spin=0.5, self_conjugate=True, flavours=6.25)
    assert "coupling='weak'" in str(heard(computeXS, model, 20, 500, 0.033, n_max=3)[0].message)
    assert doubts_of(model, 500, 0.033, n_max=3)["weak"] > 0.1


@ignoring_validity
def test_the_doubts_and_the_band_of_the_weak_force():
    found = doubts_of("quintuplet", 13.6e3)
    assert 0.01 < found["debye_mass"] < 0.1  # a separate prototype has 3%
    assert doubts_of("wino", 1e3)["broken_phase"] > 0.05
    band = relic.uncertainty("quintuplet", 13.6e3).iloc[0]
    assert band["low"] < band["central"] < band["high"] and band["z_mass"] != band["central"]
    assert bsffast.uncertainty("quintuplet", 100, 13.6e3)["z_mass"][0] < computeXS("quintuplet", 100, 13.6e3)


@ignoring_validity
def test_a_table_has_an_axis_of_masses_and_keeps_its_limits(tmp_path):
    bsffast.tabulate(DARK, name="dark", m=(150, 1e3), x=(1, 1e4), n_max=3, progress=False).save(tmp_path)
    tables = bsffast.load_tables(tmp_path)
    assert_close(tables.fastXS("dark", 300, 700), computeXS(DARK, 300, 700, n_max=3), 3e-3)
    assert (tables.caveats("dark", [3, 5e3], 200) & Caveat.BOSON_MASS).tolist() == [0, Caveat.BOSON_MASS]
    point = {"m": 700, "final_temperature": 0.1}
    assert_close(relic.density(DARK, **point, tables=tables), relic.density(DARK, **point, n_max=3), 2e-3)
    for other, alpha in ((Model.named("dQED-F", boson_mass=2), None), (DARK, 0.2)):
        with pytest.raises(ValueError, match="none of these tables"):
            relic.density(other, 700, alpha, tables=tables)


@ignoring_validity
def test_the_command_line(capsys):
    assert main(["compute", "dQED-F", "--boson-mass", "1", "--x", "300", "--m", "1e3"]) == 0
    assert_close(float(capsys.readouterr().out), computeXS(DARK, 300, 1e3), 1e-6)
    assert (
        main(["relic", "dQED-S", "--m", "1e3", "--boson-mass", "1,30", "--n-max", "3", "--format", "csv"])
        == 0
    )
    assert capsys.readouterr().out.startswith("m,boson_mass,omega_h2")
    flags = "--colours 2 --representation 5 --spin 1/2 --self-conjugate --alpha weak --x 100 --m 1.4e4"
    assert main(["compute", *flags.split()]) == 0
    assert_close(float(capsys.readouterr().out), computeXS("quintuplet", 100, 1.4e4), 1e-6)
