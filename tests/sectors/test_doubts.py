"""Everything that enters Ωh² is judged, and a doubt has the size of what it warns of."""

import math
import re
import warnings
from dataclasses import replace

import numpy as np
import pytest
from papers_physics import relic
from support import ROOT, assert_close, categories, doubts_of, heard, ignoring_inclusions, ignoring_validity

import bsffast
from bsffast import Model
from bsffast.boltzmann.solution import Solution
from bsffast.theory.inclusions import INCLUSIONS
from bsffast.workflow.checks.doubts import CASES, compared

SEXTET = Model(colours=3, representation=6, charge=4 / 3)


def change(point, **remedy):
    with warnings.catch_warnings(action="ignore"):
        return relic.density(**point | remedy) / relic.density(**point) - 1


@pytest.mark.parametrize(
    ("arguments", "options"),
    [
        (("QCD-SU", 1020), {"m_chi": 1000}),  # the schemes part only after the partner is gone
        (("QCD-SD", 1020), {"m_chi": 1000, "width": 1e-12}),
        (("QCD-SU", 5e6), {"m_chi": 3, "width": 1e-15}),
        (("dQED-F", 2e3, 0.05), {}),
        (("dQCD-F", 100, 0.005), {}),  # it never stops falling, but by 0.4% in four decades
        (("dQED-FnoTr", 2e3, 0.05), {"tolerance": 1e-7}),  # the tolerance is missed, but narrowly
        (("QCD-SU", 1020), {"m_chi": 1000, "sigma_xx": 1e-7, "sigma_chi_x": 1e-7, "sigma_chi_chi": 1e-7}),
        (("S3M_uR", 1020), {"m_chi": 1000, "sigma_chi_x": 1e-9}),
        (
            ("dQED-F", 2e3, 0.05),
            {"m_chi": 2, "width": 1e-22, "conversion": 0},
        ),  # it decays before nucleosynthesis
        (("dQED-F", 1e4, 0.05), {}),  # it leaves the table, too late to matter
    ],
)
@ignoring_inclusions
def test_a_caveat_that_does_not_affect_the_density_is_not_raised(arguments, options):
    kinds = {doubt.kind for doubt in relic.evolve(*arguments, **options).doubts}
    assert kinds <= {*INCLUSIONS, "kinetic_decoupling"}  # which are no caveats


@ignoring_validity
@pytest.mark.parametrize("kind", [kind for kind in CASES if kind != "truncated"])
def test_a_doubt_matches_the_change_when_its_cause_is_removed(kind):
    assert set(compared(kind, 4)["verdict"]) - {"quiet"} == {"right"}


@pytest.mark.parametrize(
    ("point", "many", "accuracy"),
    [
        ({"model": SEXTET, "m": 2020, "alpha": "plateau", "splitting": 20, "n_max": 1}, 30, 0.01),
        ({"model": "dQED-F", "m": 1e4, "alpha": 0.1, "n_max": 2}, 100, 0.1),
        # Here the power law stands in for the missing levels.
        ({"model": "dQCD-S", "m": 1e3, "alpha": 0.05, "n_max": 30, "final_temperature": 1e-7}, 1000, 0.3),
    ],
)
def test_truncation_has_the_size_of_the_missing_levels(point, many, accuracy):
    assert_close(doubts_of(**point)["truncated"], change(point, n_max=many), accuracy)


@pytest.mark.parametrize(
    "options", [{}, {"bound_states": False}, {"sommerfeld": False}, {"alpha": "plateau"}]
)
def test_the_infrared_has_the_size_of_the_other_scheme(options):
    point = {
        "model": "QCD-SU",
        "m": 200 if options.get("bound_states") is False else 3e3,
        "splitting": 0.01,
    } | options
    other = "cutoff" if "alpha" in options else "plateau"
    assert_close(doubts_of(**point)["schemes_part"], change(point, alpha=other), 0.01)


def test_a_function_that_is_cut_off_is_doubted_too():
    point = {"model": "QCD-SU", "m": 3e3, "alpha": lambda mu: bsffast.alpha_s(mu), "splitting": 0.1}
    held = change(point, alpha=lambda mu: bsffast.alpha_s(mu, "plateau"))
    assert_close(doubts_of(**point)["schemes_part"], held, 0.01)


@pytest.mark.parametrize("bound_states", [True, False])
def test_a_strong_coupling_has_the_size_of_its_relativistic_corrections(bound_states):
    """Ωh² is nearly inversely proportional to the cross section, which is off by α_b² = 0.36."""
    assert_close(doubts_of("dQED-F", 1e4, 0.6, bound_states=bound_states)["strong_coupling"], 0.36, 0.1)
    assert not heard(relic.density, "dQED-F", 1e4, 0.49, bound_states=False)


def test_capture_beyond_the_unitarity_bound_is_damped():
    """ρ is the paper's fit, log α = −0.166 − 0.251 log(1/v) + 0.25 log ρ, at v² = 6/x."""
    point = {"model": "dQCD-S", "m": 1e3, "alpha": 0.15, "final_temperature": 1e-5}

    def damped(lowest, highest):
        def sigma_v(t):
            x = np.maximum(1e3 / t, 1)
            rho = (0.15 * 10**0.166 * (x / 6) ** 0.1255) ** 4
            left = np.where(rho < 4, (1 + rho / 4) ** -2, 1 / rho)
            return bsffast.fastXS("dQCD-S", x, 1e3, 0.15) * np.where(
                (lowest < rho) & (rho < highest), left, 1
            )

        return change(point, bound_states=False, sigma_xx=sigma_v)

    found = doubts_of(**point)
    assert_close([found["unitarity_10"], found["unitarity_100"]], [damped(0.1, 1), damped(1, math.inf)], 0.02)


@pytest.mark.parametrize(
    ("name", "partner", "bound"),
    [("sigma_xx", None, 1), ("sigma_chi_x", 1e6, 1), ("sigma_chi_chi", 1e6, 2)],
)
def test_the_users_cross_sections_are_held_to_unitarity(name, partner, bound):
    """⟨4π/m²v⟩ = 4√(πx)/m², and twice that for identical particles: Griest and Kamionkowski."""
    point = {"model": "dQED-F", "m": 1e6, "alpha": 0.01, "m_chi": partner, name: 4e-9}
    capped = change(
        point, **{name: lambda t: np.minimum(4e-9, bound * 4 * np.sqrt(math.pi * 1e6 / t) / 1e12)}
    )
    assert_close(doubts_of(**point)["annihilation_unitarity"], capped, 0.01)


def test_our_own_annihilation_is_held_to_unitarity():
    said = heard(relic.solve, "alpha", "dQED-F", m=1e6, bound_states=False, bounds=(0.1, 10))
    (text,) = (str(warning.message) for warning in said)
    assert "unitarity" in text and "so large" in text


def test_a_closed_channel_is_doubted_in_the_annihilation_too():
    point = {"model": "QED-FinclTop", "m": 20, "splitting": 1, "bound_states": False}
    assert_close(doubts_of(**point)["closed_channel"], change(point, model="QED-F"), 0.01)
    six = Model(colours=3, spin=0.5, flavours=6)
    assert categories(bsffast.annihilationXS, six, 20, 150) == {bsffast.ClosedChannelWarning}
    assert not heard(bsffast.annihilationXS, replace(six, flavours=5), 20, 150)


def test_the_other_doubts_of_a_history():
    point = {"model": "dQED-S", "m": 500, "alpha": 0.02, "final_temperature": 0.02}
    assert_close(doubts_of(**point)["still_falling"], change(point, final_temperature=1e-7), 1e-6)
    assert doubts_of("QCD-SD", 1020, m_chi=1000, width=1e-14)["scattering"] < -0.1
    assert doubts_of("dQED-S", 1e3, 1e-8)["thermal_start"] < -0.9
    assert doubts_of("S3M_uR", 510, m_chi=500)["yukawa"] < -0.3


def test_a_rate_that_ends_with_the_evolution_still_gets_its_doubt():
    def ending(t):
        return np.where(t > 0.0199, 0.0, math.nan)

    point = {"model": "dQED-S", "m": 500, "alpha": 0.02, "final_temperature": 0.02}
    assert_close(
        doubts_of(**point, sigma_xx=ending)["still_falling"], change(point, final_temperature=1e-7), 0.7
    )


@pytest.mark.parametrize(("lifetimes", "left"), [(1e-9, 1.0), (1, 1 / math.e), (1e9, 0.0)])
@ignoring_inclusions
def test_what_has_not_decayed_by_today_counts_at_its_own_mass(lifetimes, left):
    """ħ over 13.8 billion years is 1.511e-42 GeV."""
    with pytest.warns(bsffast.LateDecayWarning, match="still there today" if left else "nucleosynthesis"):
        omega = relic.density("dQED-F", 2000, 0.05, m_chi=1, width=lifetimes * 1.511e-42)
    assert_close(omega, relic.density("dQED-F", 2000, 0.05) * (left + (1 - left) / 2000), 2e-3)


@ignoring_inclusions
def test_a_partner_that_is_never_reached_is_not_the_dark_matter():
    with pytest.warns(bsffast.LateDecayWarning):
        assert_close(relic.density("dQED-F", 2000, 0.05, m_chi=1, conversion=0), 0.0815, 1e-3)


def test_a_message_names_the_model_the_cause_the_size_and_the_remedy():
    (said,) = heard(relic.density, SEXTET, 2020, "plateau", splitting=20, n_max=1, include="none")
    for words in (
        "SU(3) 6-plet scalar of charge 1.33 at m = 2020 GeV",
        "are left out",
        "by -31.7%",
        "raise n_max",
    ):
        assert words in str(said.message)
    assert said.filename.endswith("support.py")
    assert "by a factor 47)" in str(heard(relic.density, "dQED-F", 1e6, 0.01, sigma_xx=4e-9)[0].message)


def test_a_scan_warns_once_of_its_worst_point_and_marks_each():
    with pytest.warns(
        bsffast.RelicWarning, match="worst of 2 such points among 3, at .*width = 1e-14 GeV"
    ) as caught:
        values, errors = relic.density(
            "QCD-S", 1020, m_chi=1000, width=[1e-14, 3e-14, 1e-9], return_error=True
        )
    assert len(caught) == 1 and errors[0] > errors[1] > errors[2] and values.shape == (3,)


def test_a_loop_over_single_points_hears_each_kind_once():
    def loop(masses):
        return [relic.density("dQCD-S", m, 0.05) for m in masses]

    assert len(heard(loop, np.geomspace(100, 1e4, 50))) == 1
    assert len(heard(lambda: [bsffast.computeXS("dQED-S", 20, m, 0.6, n_max=3) for m in range(1, 51)])) == 1
    # Whoever catches the warnings of each point, or asks from another line, hears of them all.
    assert all(heard(loop, [m]) for m in (100, 101))
    with warnings.catch_warnings(record=True, action="always") as said:
        loop([100])
        loop([100])
        relic.density("dQCD-S", 100, 0.05)
        bsffast.reset_warnings()
        loop([100])
    assert len(said) == 3


def test_a_loop_hears_again_of_a_doubt_that_is_much_worse():
    said = heard(lambda: [relic.density("QCD-SD", 1020, m_chi=1000, width=w) for w in (5e-14, 4e-14, 1e-16)])
    assert ["1e-16" in str(warning.message) for warning in said] == [False, True]


def test_no_argument_is_blamed_or_ignored_wrongly():
    with pytest.raises(ValueError, match=r"^estimating what the levels above n_max add"):
        bsffast.uncertainty("QCD-SU", 30, 1e5, n_max=10)
    with pytest.warns(UserWarning, match=r"holds its \.doubt"):
        relic.evolve("QCD-S", 1020, m_chi=1000, return_error=True)
    with pytest.warns(bsffast.IgnoredCouplingWarning):
        relic.density("QCD-S", 1020, 0.3, m_chi=1000)
    with pytest.raises(TypeError, match="splitt"):
        relic.evolve("QCD-SU", 1020, splitt=20)


def test_a_slow_depletion_that_never_fades_adds_up():
    """σ ∝ 1/T takes 0.13% in each of the nine e-folds that are left."""
    point = {"model": "dQED-S", "m": 500, "alpha": 0.02, "bound_states": False, "sommerfeld": False}
    point["sigma_xx"] = lambda t: 1e-9 / t
    assert 0.01 < -doubts_of(**point)["still_falling"] < 0.05


def test_only_the_mass_that_is_lost_heats_the_plasma():
    point = {"model": "dQED-S", "m": 1e6, "alpha": 0.03, "width": 1e-23, "bound_states": False}
    whole, half = (1 / (1 + doubts_of(**point, m_chi=m_chi)["entropy"]) - 1 for m_chi in (1, 5e5))
    assert_close(half, whole / 2, 1e-3)


def test_the_running_of_a_u1_tells_its_flavours():
    """At one loop, d(1/α)/d ln μ = −2n_f/3π."""

    def running(mu):
        return 1 / (20 - 2 * 3 / (3 * math.pi) * math.log(max(mu, 1e-3) / 1e3))

    said = heard(relic.density, Model(colours=1, spin=0.5), 1e3, running, bound_states=False)
    assert any("its running suggests 3" in str(warning.message) for warning in said)


@pytest.mark.parametrize(
    "point",
    [
        {"model": "S3M_bR", "m": 510, "m_chi": 500, "yukawa": 3e-7},
        {"model": "F3S_uR", "m": 510, "m_chi": 500, "width": 1e-14, "n_max": 2},
        {"model": "quintuplet", "m": 3e3, "n_max": 2},
    ],
)
@pytest.mark.parametrize("failure", [lambda *_, **__: math.nan, lambda *_, **__: 1 / 0], ids=["nan", "error"])
def test_a_doubt_that_cannot_be_measured_says_so_and_costs_nothing(monkeypatch, point, failure):
    with warnings.catch_warnings(action="ignore"):
        sound = relic.evolve(**point)
    monkeypatch.setattr(Solution, "effect_of", failure)
    with pytest.warns(bsffast.RelicWarning) as said:
        history = relic.evolve(**point)
    assert history.omega_h2 == sound.omega_h2 and history.doubt == math.inf
    assert "could not be measured" in str(said[0].message) and "an unknown amount" in repr(history)


@ignoring_validity
def test_the_likelihood_of_the_manual_counts_a_doubt_by_its_sign():
    """At the first point Ωh² is 3.9, and its doubts would raise it further."""
    (cell,) = re.findall(r"def misfit.*?\n\n\n", (ROOT / "docs/examples/fit.md").read_text(), re.DOTALL)
    exec(cell, names := {"np": np, "scale_error": 0.1})
    too_high = relic.summary("S3M_bR", 515, m_chi=500, yukawa=2.21e-7)
    assert too_high["doubt"][0] > 1 and names["misfit"](too_high) > 100
    halving = too_high.assign(**dict.fromkeys(too_high.attrs["doubts"], 0.0) | {"entropy": -0.5})
    assert_close(names["misfit"](halving.assign(omega_h2=0.24)), 0.98, 0.01)
    assert names["misfit"](halving.assign(omega_h2=0.06)) > 40
