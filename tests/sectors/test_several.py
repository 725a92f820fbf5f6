"""Several species beside one partner."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from papers_physics import annihilationXS, relic
from scipy.integrate import solve_ivp
from support import assert_close, doubts_of, heard, ignoring_validity, own_rates, point_of

from bsffast import alpha_s
from bsffast.boltzmann import several
from bsffast.boltzmann.sector import CONVERSION, SCATTERING
from bsffast.cli import main
from bsffast.relic import Species
from bsffast.sectors.levels import solved
from bsffast.sectors.mixed_pairs import pair_omissions
from bsffast.sectors.t_channel.collisions import X_NODES
from bsffast.sectors.t_channel.flavours import mixed_averages, mixed_reaction

STOP_AND_SBOTTOM = [Species("QCD-SU", 1020), Species("QCD-SD", 1030)]


@ignoring_validity
@pytest.mark.parametrize(
    ("m_chi", "species", "omega"),
    [
        (1000, STOP_AND_SBOTTOM, 0.08360),
        (1500, [Species("QCD-SU", 1510), Species("QCD-FD", 1560), Species("QCD-SD", 1505)], 0.05601),
        (1000, [Species("QCD-SU", 1020, width=3e-14), Species("QCD-SD", 1035, width=1e-13)], 0.08662),
        (10, [Species("QCD-SU", 1e6, width=1e-15), Species("QCD-SD", 2e6, width=1e-13)], 2.279),
    ],
)
def test_the_values_of_a_separate_solver(m_chi, species, omega):
    assert_close(relic.density(species, None, "plateau", m_chi=m_chi, final_temperature=0.1), omega, 2e-3)


@ignoring_validity
@settings(max_examples=15)
@given(st.integers(2, 4), st.floats(2.7, 3.7), st.floats(-3, -1), st.none() | st.floats(-17, -12))
def test_equal_species_scale_as_they_must(count, log_m, log_splitting, log_width):
    point = {"m": 10**log_m, "splitting": 10 ** (log_m + log_splitting), "width": log_width and 10**log_width}
    alone = relic.density("QCD-SU", **point, g_chi=2 / count)
    assert_close(relic.density(["QCD-SU"] * count, **point), count * alone, 5e-4)


@ignoring_validity
@settings(max_examples=15)
@given(st.floats(2.7, 3.5), st.floats(0.7, 4), st.none() | st.floats(-12, -11), st.booleans())
def test_a_very_heavy_species_drops_out(log_m, log_ratio, log_width, comes_first):
    """These widths bring χ into equilibrium. Otherwise the heavy species would, and that would last."""
    light = Species("QCD-SU", 1.02 * 10**log_m, width=log_width and 10**log_width)
    both = [light, Species("QCD-FD", 10 ** (log_m + log_ratio))][:: -1 if comes_first else 1]
    alone = relic.density([light], m_chi=10**log_m)
    assert_close(relic.density(both, m_chi=10**log_m), alone, 1e-3)


@ignoring_validity
def test_the_steps_are_those_of_a_library_solver():
    species = [Species("QCD-SU", 1020, width=3e-15), Species("QCD-FD", 1060, width=2e-14, sigma_chi_x=1e-9)]
    options = {"m_chi": 1000, "sigma_mixed": 2e-8, "sigma_chi_chi": 1e-10, "final_temperature": 1}
    whole = solved(point_of(species, None, **options)).whole
    x, first = whole.yields.x, int(np.searchsorted(whole.yields.x, 12))
    logarithms = np.log(np.maximum(whole.yields.problem.rows, 1e-300))

    def slopes(t, log_yields):
        *rows, mixed, there, back = (math.exp(np.interp(t, np.log(x), row)) for row in logarithms)
        (*ys, z), found = np.exp(log_yields), np.zeros(3)
        both = mixed * (ys[0] * ys[1] - rows[5] * rows[12])
        for i, (a, b, c, g, r, y_eq, z_eq) in enumerate(np.reshape(rows, (2, 7))):
            joint, turned = b * (ys[i] * z - y_eq * z_eq), g * (ys[i] - r * z)
            found[i] = -a * (ys[i] ** 2 - y_eq**2) - joint - turned - both
            found[2] += turned - joint - c * (z * z - z_eq**2)
        found[:2] += np.array([-1, 1]) * (there * ys[0] ** 2 - back * ys[1] ** 2)
        return found / np.exp(log_yields)

    start, last = np.log(whole.yields.values[:, first]), int(np.searchsorted(x, 200))
    ends = solve_ivp(slopes, np.log(x[[first, last]]), start, "LSODA", rtol=1e-7, atol=1e-7).y[:, -1]
    assert_close(whole.yields.values[:, last], np.exp(ends), 0.01)


@ignoring_validity
def test_merging_species_in_equilibrium_changes_nothing(monkeypatch):
    point = {"model": "S3M_uR+cR+eR", "m": 1050, "m_chi": 1000, "yukawa": 0.7}
    merged = relic.density(**point)
    monkeypatch.setattr(several, "_FAST", math.inf)
    assert_close(relic.density(**point), merged, 3e-4)


@pytest.mark.parametrize("family", ["S3M", "S3D", "F3S", "F3C", "F3V", "F3W"])
def test_two_flavours_exchange_chi_as_one_flavour_does(family):
    """At so large a λ, that exchange is all of X X̄ → f f̄. The two like channels' interference cancels."""
    first, second = (own_rates(f"{family}_{name}", 1100, 800, 1e4) for name in ("uR", "dR"))
    mixed = {each.channel: each.sigma_v[20:80] for each in mixed_averages(first, second)}
    own = {
        each.channel: each.sigma_v[20:80] for each in first.averages if each.channel and " u u" in each.name
    }
    assert mixed.keys() == own.keys()
    assert_close(2 * mixed["8"], own["8"], 1e-3)
    if "6" in own:
        assert_close(2 * mixed["6"] / 6, (own["6"] / 6 + own["3̄"] / 3) / 2, 1e-3)


@pytest.mark.parametrize(("other", "attraction"), [("muR", 1), ("uR", -2 / 3)])
def test_a_mixed_pair_has_the_sommerfeld_factor_of_its_reduced_mass(other, attraction):
    """A fast pair has S = 1 + πα⟨1/v⟩, with ⟨1/v⟩ = √(2μ/πT)."""
    (rates,), (plain,) = (
        (
            mixed_reaction(
                *(own_rates(f"F3C_{f}", m, 500, 1, sommerfeld=on) for f, m in (("eR", 600), (other, 1800)))
            ),
        )
        for on in (True, False)
    )
    x = X_NODES[[60]]
    expected = math.pi * attraction / 128.9 * np.sqrt(2 * 0.75 * x / math.pi)
    assert_close(rates.rate(x) / plain.rate(x) - 1, expected, 0.15)


@ignoring_validity
def test_the_order_and_the_spelling_do_not_matter(capsys):
    point = {"m": 1100, "m_chi": 1000, "yukawa": 1}
    omega = relic.density("F3S_uR+tR+eR", **point)
    assert_close(relic.density(["F3S_eR", "f3s_tr + uR"], m=1100, splitting=100, yukawa=1), omega, 1e-5)
    flags = ["--m", "1100", "--m-chi", "1000", "--yukawa", "1", "--include", "none"]
    assert main(["relic", "F3S_uR+tR+eR", *flags, "--format", "csv"]) == 0
    assert_close(float(capsys.readouterr().out.splitlines()[1].split(",")[3]), omega, 1e-5)


def test_missing_mixed_rates_are_told_once_and_only_where_they_matter():
    (said,) = heard(relic.density, [Species("QCD-SU", [1020, 1021]), Species("QCD-SD", 1030)], m_chi=1000)
    assert str(said.message).count("mixed_pairs") == 1
    assert not heard(relic.density, STOP_AND_SBOTTOM, m_chi=1000, sigma_mixed=0)
    assert "mixed_pairs" not in doubts_of([Species("QCD-SU", 1020), Species("QCD-SD", 1500)], m_chi=1000)
    assert "mixed_pairs" not in doubts_of("S3M_uR+cR", 1020, m_chi=1000, yukawa=1)


@ignoring_validity
def test_a_mixed_rate_counts_for_whole_densities():
    """Two equal species whose every pair annihilates alike are one with twice the states."""
    point = {"m": 1020, "m_chi": 1000, "bound_states": False, "annihilation": 4e-8}
    both = relic.density("QCD-SU+QCD-SD", **point, sigma_mixed={(1, 0): lambda T: 2e-8})
    assert_close(both, relic.density("QCD-FU", **point), 1e-5)


@ignoring_validity
def test_the_partners_own_annihilation_counts_once():
    point = {"m": 3000, "m_chi": 1000, "sigma_chi_chi": 2e-9}
    assert_close(relic.density("QCD-SU+QCD-SD", **point), relic.density("QCD-SU", **point), 1e-3)


def test_the_photon_repels_two_leptons_mediators():
    enhanced, plain = (
        mixed_reaction(
            *(own_rates(f"S3M_{f}", 600, 500, 1, sommerfeld=on) for f in ("eR", "muR"))
        ).by_process(X_NODES[[60]])
        for on in (True, False)
    )
    assert enhanced["X X′ → e mu"] < 0.95 * plain["X X′ → e mu"]


def test_what_two_flavours_lack_has_a_size():
    assert -0.05 < doubts_of("F3C_uR+cR", 3005, m_chi=3000, yukawa=0.6, n_max=3)["mixed_bound_states"] < -0.01
    point = point_of([Species("S3M_uR", 510, yukawa=1), Species("S3M_bR", 515, yukawa=1e-7)], None, m_chi=500)
    slow = solved(point).members[1]
    changes = [each.estimate(slow) for each in pair_omissions(point) if each.species == 1]
    scattering, hot = slow.nodes.rates[SCATTERING], slow.x < 10
    added = changes[0][CONVERSION] - slow.nodes.totals[CONVERSION]
    assert_close(added[hot], scattering[hot] / (4 * math.pi * 4 / 3 * alpha_s(515)), 1e-3)


@ignoring_validity
def test_an_own_average_replaces_ours():
    point = {"model": "QCD-S", "m": 1020, "m_chi": 1000}
    same = relic.density(**point, annihilation=lambda T, m: annihilationXS("QCD-S", m / T, m))
    assert_close(same, relic.density(**point), 1e-3)
    assert relic.density(**point, annihilation=0) > 1.2 * same
    listed = relic.rates("S3M_uR", 25, 1020, m_chi=1000, yukawa=1, annihilation=1e-8)
    assert listed.query("term == 'sigma_xx'")["process"].tolist().count("your annihilation") == 1
    assert "X X̄ → g g" not in set(listed["process"])


@ignoring_validity
def test_a_doubt_is_that_of_all_species_together():
    point = {"model": "QCD-SU+QCD-SU", "m": 1020, "m_chi": 1000, "sigma_mixed": 0}
    effect = relic.density(**point, include="other_bosons") / relic.density(**point) - 1
    assert_close(doubts_of(**point)["other_bosons"], effect, 0.1)


@ignoring_validity
def test_the_levels_that_matter_are_found_for_each_species():
    point = {"model": [Species("QCD-SU", 3030), Species("scalar-sextet", 3020)], "m_chi": 3000}
    assert_close(relic.density(**point), relic.density(**point, n_max=60), 2e-3)
    assert relic.density(**point, n_max=1) > 1.02 * relic.density(**point)


@ignoring_validity
def test_every_call_takes_them():
    species = [Species("QCD-SU"), Species("QCD-SD", splitting=[40, 60], width=1e-12)]
    table = relic.summary("splitting", species, m_chi=1000)
    assert_close(relic.density(species, m_chi=1000, splitting=table["splitting"]), 0.12, 1e-4)
    assert list(table["m_2"]) == [1040, 1060] and (table["decay_length_2"] < table["decay_length_1"]).all()
    assert "m_{2}" in relic.plot_scan(table).axes[0].get_xlabel()
    assert_close(relic.solve("m_chi", STOP_AND_SBOTTOM, target=0.0836, bounds=(900, 1020)), 1000, 1e-4)

    band = relic.uncertainty(STOP_AND_SBOTTOM, m_chi=1000, n_max=10).iloc[0]
    assert band["low"] < 0.95 * band["central"] and band["hard_double"] > band["central"]

    history = relic.evolve(STOP_AND_SBOTTOM, m_chi=1000)
    stop, sbottom = history.species
    assert_close(stop.mediator_yield + sbottom.mediator_yield, history.mediator_yield, 1e-12)
    assert_close(stop.temperature, sbottom.temperature, 1e-12)
    assert "QCD-SD" in history.plot().axes[0].get_legend().get_texts()[1].get_text()

    listed = relic.rates("S3M_uR+cR", 25, 1100, m_chi=1000, yukawa=1)
    assert set(listed.query("species == '1+2'")["process"]) == {"X X̄′ → u c~", "X X′ → u c"}


@ignoring_validity
def test_a_late_decay_beside_a_thermal_partner_is_a_superwimp():
    species = [Species("S3M_uR", 1020, yukawa=1), Species("S3M_eR", 3000, yukawa=1e-11)]
    assert relic.evolve(species, m_chi=1000).regime == "superWIMP"
    assert relic.evolve("S3M_uR+cR", 2010, m_chi=2000, yukawa=0.5).regime == "coannihilation"


@pytest.mark.parametrize(
    ("model", "options", "words"),
    [
        ([], {}, "list of species is empty"),
        ("S3M_uR+F3S_cR", {}, "F3S and S3M cannot share one χ"),
        (["QCD-SU", Species("QCD-SD", 900)], {}, "must be the lighter one"),
        ("S3M_uR+uR", {"yukawa": 1}, "can be given once"),
        ("S3M_uR+dL", {}, "unknown model"),
        ("QCD-SU+QCD-SD", {"m_chi": None}, "need their common partner"),
        ("QCD-SU+QCD-SD", {"sigma_mixed": {(0, 2): 1e-9}}, "counted from 0"),
        ("QCD-SU", {"sigma_mixed": 1e-9}, "needs several species"),
        (["QCD-SU", Species("QCD-SD", 1100, splitting=5)], {}, "species 2 has m - splitting = 1095"),
    ],
)
def test_what_makes_no_sense_is_refused(model, options, words):
    with pytest.raises(ValueError, match=words):
        relic.density(model, 1020, **{"m_chi": 1000} | options)


def test_solve_needs_a_species_that_takes_its_parameter():
    with pytest.raises(ValueError, match="every species has its own"):
        relic.solve("splitting", STOP_AND_SBOTTOM, m_chi=1000)


@ignoring_validity
def test_two_flavours_bind_in_the_antitriplet_with_an_eighth_of_the_density():
    """|ψ(0)|² goes as λ³, with λ = 2/3 there and 4/3 in the singlet. The pair counts by its width."""
    point = {"model": "F3S_uR+cR", "m": 3005, "m_chi": 3000, "yukawa": 0.6, "n_max": 3}
    first, second = (own_rates(name, 3005, 3000, 0.6) for name in ("F3S_uR", "F3S_cR"))
    at_origin = {"1": 1.0, "3̄": ((2 / 3) / (4 / 3)) ** 3}
    mixed = sum(each.at_rest * at_origin.get(each.channel, 0) for each in mixed_averages(first, second))
    own = sum(each.at_rest for each in first.averages if each.channel == "1" and "χ" not in each.name)
    history = relic.evolve(**point)
    captured = history.species[0].bound_states * mixed / own

    def by_hand(temperature):
        return np.interp(3005 / temperature, history.x, captured)

    change = relic.density(**point, sigma_mixed=by_hand) / history.omega_h2 - 1
    assert_close(doubts_of(**point)["mixed_bound_states"], change, 0.02)
