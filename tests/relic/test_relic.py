import math
from dataclasses import replace

import numpy as np
import pytest
from papers_physics import annihilationXS, relic, superwimp
from support import ROOT, assert_close, heard, ignoring_inclusions, ignoring_validity

import bsffast
from bsffast import Model
from bsffast.compute import store
from bsffast.theory.models import CATALOGUE, UNTABULATED

WINO = Model(colours=2, representation=3, spin=0.5, self_conjugate=True, flavours=6)


@ignoring_validity
@pytest.mark.parametrize(
    ("options", "band", "tolerance"),
    [
        ({"sommerfeld": False, "bound_states": False}, (1290, 1360), 0.03),
        ({"bound_states": False}, (1820, 1910), 0.05),
        ({"n_max": 1}, (3160, 3310), 0.03),
    ],
)
def test_the_masses_of_harz_and_petraki(options, band, tolerance):
    """Figure 7 of arXiv:1805.01200 at zero splitting, as digitised by others."""
    mass = relic.solve(
        "m", "QCD-S", alpha="plateau", splitting=0, hard_scale=lambda m: m, final_temperature=1, **options
    )
    assert_close(mass, np.mean(band), tolerance)


@pytest.mark.parametrize(
    ("model", "m", "splitting"), [("QCD-SD", 1020, 20), ("QED-F", 200, 2), ("gluino", 4e3, 100)]
)
@ignoring_inclusions
def test_a_large_width_is_coannihilation(model, m, splitting):
    options = {"splitting": splitting, "n_max": 10 if model == "gluino" else None}
    assert_close(
        relic.density(model, m, width=[1e-8, 1.0], **options), relic.density(model, m, **options), 1e-3
    )


@ignoring_validity
@pytest.mark.parametrize(("model", "width"), [("QCD-SU", 1e-12), ("QCD-SD", 1e-16), (None, 1e-14)])
def test_a_light_partner_with_a_small_width_is_the_superwimp(model, width):
    m_chi = superwimp.dark_matter_mass(model, 5e6, width)
    options = {"m_chi": m_chi, "width": width, "bound_states": bool(model), "final_temperature": 1}
    assert_close(relic.density(model or "QCD-S", 5e6, **options), 0.12, 1e-3)


def test_a_self_conjugate_particle_counts_once():
    """Half the states at twice the cross section obey the equation of half the yield."""
    options = {"m": 2e3, "alpha": 0.03, "bound_states": False}
    assert_close(
        2 * relic.density(WINO, **options),
        relic.density(replace(WINO, self_conjugate=False), **options),
        1e-6,
    )


@ignoring_validity
@pytest.mark.parametrize("name", [*CATALOGUE, *UNTABULATED])
def test_bound_states_lower_the_density_of_every_named_model(name):
    options = {"splitting": 10, "n_max": 8 if name in UNTABULATED else None}
    m = {"wino": 5e3, "higgsino": 2e4}.get(name, 1e3)  # a lighter one has no level
    assert 0 < relic.density(name, m, **options) < relic.density(name, m, bound_states=False, **options)


@ignoring_validity
@pytest.mark.parametrize(
    ("model", "alpha", "options"),
    [
        ("QCD-SU", None, {"splitting": 15}),
        ("dQCD-F", 0.07, {}),
        ("QED-F", None, {"splitting": 0.5}),
        ("QCD-S", "plateau", {"m_chi": 1, "width": 1e-16}),
    ],
)
def test_what_is_computed_on_demand_matches_the_tables(model, alpha, options):
    assert_close(
        relic.density(model, 1234, alpha, n_max=101, **options),
        relic.density(model, 1234, alpha, **options),
        1e-3,
    )


@ignoring_validity
def test_computed_curves_are_reused_and_leave_no_trace_in_a_result(monkeypatch):
    calls, summed = [], store.curve_sum
    monkeypatch.setattr(
        store, "curve_sum", lambda *given, **more: calls.append(given[1].mass) or summed(*given, **more)
    )
    store._stored_curve.cache_clear()
    alone = relic.density("gluino", 2500, splitting=60, n_max=10)
    store._stored_curve.cache_clear()
    calls.clear()
    scan = relic.density("gluino", np.arange(3000, 2200, -20), splitting=60, n_max=10)
    assert len(set(calls)) == 4 and len(calls) < 16
    assert_close(scan[25], alone, 1e-8)
    calls.clear()
    relic.density(WINO, [[1e3], [3e3]], [0.02, 0.03], n_max=10)
    relic.density("QCD-SU", 1e3, splitting=20)
    relic.density(Model(colours=1, spin=0.5), 1e3, 0.05)
    assert set(calls) == {1.0}


@ignoring_inclusions
def test_a_users_function_is_never_remembered():
    strength = [0.03]

    def alpha(mu):
        return strength[0]

    before = relic.density("dQED-F", 2e3, alpha, n_max=30, final_temperature=0.1, splitting=40)
    strength[0] = 0.05
    assert relic.density("dQED-F", 2e3, alpha, n_max=30, final_temperature=0.1, splitting=40) < before / 2


@ignoring_validity
def test_a_tolerance_adds_the_higher_levels():
    few, many, whole = (
        relic.density("dQED-F", 2e3, 0.05, **o) for o in ({"n_max": 20}, {"n_max": 200}, {"tolerance": 1e-3})
    )
    assert whole < many < few and many / whole < 1.001 < few / whole


@ignoring_validity
def test_a_users_own_tables_are_used():
    stored = bsffast.load_tables(ROOT / "tests/stored/format1-channels/tables")
    quintuplet = replace(WINO, representation=5, flavours=6.25)
    expected = relic.density(quintuplet, 1e4, 0.03, n_max=6, final_temperature=1)
    for model, alpha in (("quintuplet", None), (quintuplet, 0.03)):
        assert_close(relic.density(model, 1e4, alpha, tables=stored, final_temperature=1), expected, 1e-3)
    assert_close(
        *(relic.density("gluino", 3e3, splitting=80, **o) for o in ({"tables": stored}, {"n_max": 6})), 5e-3
    )
    older = bsffast.load_tables(ROOT / "tests/stored/format1/tables")
    assert relic.density("running-su2", 1e4, splitting=100, tables=older) > 0
    with pytest.raises(ValueError, match="none of these tables holds"):
        relic.density(WINO, 1e3, 0.03, tables=stored)


@ignoring_inclusions
def test_users_rates_may_be_numbers_or_any_function():
    spellings = (1e-8, lambda t: 1e-8, lambda t: np.full_like(t, 1e-8), lambda t: 1e-8 if t > 0 else math.nan)
    values = [
        relic.density("QCD-SU", 1e3, splitting=30, sigma_xx=rate, sigma_chi_chi=rate) for rate in spellings
    ]
    assert len(set(values)) == 1 and values[0] < relic.density("QCD-SU", 1e3, splitting=30) / 2
    assert_close(
        relic.density("QCD-SU", 1e3, splitting=30, conversion=1.0),
        relic.density("QCD-SU", 1e3, splitting=30),
        1e-3,
    )


@ignoring_validity
@pytest.mark.parametrize(
    ("parameter", "given"),
    [
        ("m", {"model": "dQED-F", "alpha": 0.05}),
        ("m", {"model": "QCD-SU", "splitting": 10}),
        ("m", {"model": "QCD-SU", "m_chi": 1e3}),
        ("splitting", {"model": "QCD-FD", "m": 1e3}),
        ("alpha", {"model": WINO, "m": 3e3, "n_max": 10}),
        ("width", {"model": "QCD-SD", "m": 1020, "m_chi": 1e3}),
        ("m_chi", {"model": "QCD-SU", "m": 5e6, "width": 1e-15}),
    ],
)
def test_solve_finds_the_target(parameter, given):
    value = relic.solve(parameter, target=0.1, **given)
    assert_close(relic.density(**given, **{parameter: value}), 0.1, 1e-4)


@ignoring_inclusions
def test_solve_scans_and_says_if_there_is_no_solution_or_several():
    m_chi = np.array([500.0, 1e3])
    splitting = relic.solve("splitting", "QCD-SU", m_chi=m_chi)
    assert_close(relic.density("QCD-SU", m_chi + splitting, m_chi=m_chi), 0.12, 1e-4)
    with pytest.raises(ValueError, match=r"no splitting between .* it ranges from"):
        relic.solve("splitting", "QCD-SU", 1e6)
    bounded = relic.solve(
        "m_chi", "QCD-SU", 5e6, width=1e-15, final_temperature=1, bounds=(1, 10), include="none"
    )
    assert_close(bounded, superwimp.dark_matter_mass("QCD-SU", 5e6, 1e-15), 1e-3)
    # A mediator that lives very long annihilates away too, but that is no rival of the thermal width.
    point = {
        "parameter": "width",
        "model": "QCD-SD",
        "m": 1020,
        "alpha": "plateau",
        "m_chi": 1e3,
        "target": 0.1,
    }
    said = heard(relic.solve, **point, bounds=(1e-25, 1e-8)) + heard(
        relic.solve, **point, bounds=(1e-25, 1e-19)
    )
    assert not any("all give" in str(warning.message) for warning in said)


@ignoring_inclusions
def test_the_history_and_its_plot(tmp_path):
    history = relic.evolve("QCD-SU", 1020, m_chi=1000)
    assert history.omega_h2 == relic.density("QCD-SU", 1020, m_chi=1000)
    assert_close(history.temperature[-1], 1e-3, 1e-12)
    early = history.x < 10
    assert_close(history.mediator_yield[early], history.equilibrium_yield[early], 1e-4)
    assert_close(history.bound_states[60], bsffast.fastXS("QCD-SU", history.x[60], 1020), 1e-10)
    assert_close(history.annihilation[60], annihilationXS("QCD-SU", history.x[60], 1020), 1e-4)
    history.plot().savefig(tmp_path / "history.png")


def test_the_theory_error_reaches_the_density():
    (row,) = relic.uncertainty("QCD-S", 1020, m_chi=1000).to_dict("records")
    # A lower scale means a stronger force, and so less dark matter.
    assert row["bohr_half"] < 0.97 * row["central"] < 0.94 * row["bohr_double"]
    assert row["hard_half"] < 0.9 * row["central"] < 0.81 * row["hard_double"]
    sources = list(row.values())[5:]
    assert row["low"] < min(sources) and max(sources) < row["high"]
    assert_close(row["other_scheme"], relic.density("QCD-S", 1020, "plateau", m_chi=1000), 1e-4)
    (tree,) = relic.uncertainty("QCD-S", 1020, m_chi=1000, bound_states=False).to_dict("records")
    assert_close(
        tree["hard_double"],
        relic.density("QCD-S", 1020, m_chi=1000, bound_states=False, hard_scale=4080),
        1e-9,
    )


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"m_chi": 1001}, "exceeds m"),
        ({"m_chi": [900, 1001]}, "exceeds m"),
        ({"splitting": -1}, "splitting must not be negative"),
        ({"splitting": 1, "m_chi": 999}, "either"),
        ({"width": 1e-14}, "needs a partner"),
        ({"m_chi": 900, "width": -1}, "width must not be negative"),
        ({"m_chi": 900, "g_chi": "two"}, "g_chi"),
        ({"final_temperature": 500}, "final_temperature"),
        ({"sigma_xx": lambda t: -t}, r"sigma_xx\(.* GeV\) returned"),
        ({"sommerfeld": "no"}, "True or False"),
        ({"m_chi": [1, 2], "width": [1, 2, 3]}, "broadcast"),
        ({"hard_scale": 0.5}, "cut off"),
        ({"tables": "folder"}, "load_tables"),
    ],
)
@ignoring_inclusions
def test_refusals(options, message):
    with pytest.raises(ValueError, match=message):
        relic.density("QCD-SU", 1e3, **options)


@ignoring_validity
@pytest.mark.parametrize(("model", "n_max"), [("QCD-FU", None), ("gluino", 5), ("QED-F", None)])
def test_the_top_quarks_threshold_opens_smoothly(model, n_max):
    below, above = relic.density(model, [172.99, 173.01], splitting=15, n_max=n_max)
    assert_close(above, below, 3e-3)


def test_a_quark_counts_by_the_phase_space_of_a_vector():
    """σ(e⁺e⁻ → μ⁺μ⁻) ∝ β (1 + 2m_μ²/s): Peskin and Schroeder, (5.13). At m = 5 m_t/3, β = 0.8."""
    m, triplet = 173 * 5 / 3, Model(colours=3, spin=0.5)
    expected = annihilationXS(replace(triplet, flavours=5 + 0.8 * 1.18), 20, m)
    assert_close(annihilationXS(triplet, 20, m), expected, 1e-7)


@ignoring_validity
def test_the_band_sums_the_levels_that_n_max_leaves_out_and_tells_its_rows_apart():
    point = {"model": "QCD-S", "m": 3e3, "alpha": "plateau", "splitting": 10}
    band = relic.uncertainty(**point, g_chi=[1, 2], n_max=1, return_error=True)
    assert band["g_chi"].tolist() == [1, 2] and band["m_chi"].tolist() == [2990, 2990]
    assert_close(band["truncation"], relic.density(**point, g_chi=[1, 2]), 5e-3)
    assert (band["truncation"] < 0.95 * band["central"]).all()
    assert_close(band["doubt"], relic.density(**point, g_chi=[1, 2], n_max=1, return_error=True)[1], 1e-12)


def test_more_degrees_of_freedom_dilute_as_the_textbook_says():
    """Ωh² ∝ x_f/√g, where x_f falls by ½ ln g: Kolb and Turner, section 5.2. Here g ≈ 104 and x_f ≈ 27."""
    options = {"sommerfeld": False, "bound_states": False}
    usual, doubled = relic.density("dQED-F", 2e4, 0.4, extra_dof=[0, 104], **options)
    assert_close(doubled / usual, (1 - math.log(2) / 2 / 27) / math.sqrt(2), 0.015)


@ignoring_validity
@pytest.mark.parametrize(
    ("name", "states"), {"S3M": 2, "S3D": 4, "F3S": 1, "F3C": 2, "F3V": 3, "F3W": 6}.items()
)
def test_a_t_channel_name_fixes_the_states_of_its_partner(name, states):
    plain = "QCD-SU" if name[0] == "S" else "QCD-FU"
    assert relic.density(f"{name}_ur", 510, m_chi=500) == relic.density(plain, 510, m_chi=500, g_chi=states)
    assert relic.density(f"{name}_uR", 510, m_chi=500, g_chi=5) == relic.density(
        plain, 510, m_chi=500, g_chi=5
    )


def test_the_end_follows_a_light_mass():
    assert_close(
        relic.density("dQED-F", 0.03, 1.02e-6),
        relic.density("dQED-F", 0.03, 1.02e-6, final_temperature=1e-7),
        1e-3,
    )
    light_partner = {"model": "dQED-F", "m": 1e3, "alpha": 0.3, "m_chi": 0.03, "sigma_chi_chi": 2e-9}
    assert_close(relic.density(**light_partner), relic.density(**light_partner, final_temperature=1e-7), 1e-3)
    assert relic.evolve("dQED-F", 200, 0.01).temperature[-1] == pytest.approx(1e-3)
