"""From the two masses and λ of a t-channel model to Ωh²."""

import itertools
import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from papers_physics import annihilationXS, relic
from scipy.integrate import quad
from support import assert_close, heard, ignoring_validity, own_rates, point_of, python

import bsffast
from bsffast import Model
from bsffast.boltzmann.sector import SIGMA_XX
from bsffast.cli import main
from bsffast.sectors.bound_states import BoundStates
from bsffast.sectors.build import solved_with
from bsffast.sectors.t_channel.collisions import X_NODES
from bsffast.sectors.t_channel.rates import interpolated
from bsffast.theory.models import PARTNER_STATES
from bsffast.theory.request import theory_of
from bsffast.theory.theory import Summation

pytestmark = ignoring_validity


def test_the_repulsion_of_the_sextet_raises_the_density():
    """By 23% in a separate prototype, at this point."""
    point = point_of("S3M_uR", 2040, m_chi=2000, yukawa=2.0, bound_states=False)
    own, solution = point.rates_at_coupling(), solved_with(point, None)
    (sextet,) = (average for average in own.averages if average.channel == "6")
    repelled = interpolated(-own.enhancements["6"] * sextet.s_wave, solution.x)
    assert_close(1 / (1 + solution.effect_of(solution.nodes.adding(SIGMA_XX, repelled))), 1.23, 0.03)


@pytest.mark.parametrize(
    ("name", "process", "casimirs"),
    [
        ("S3M_eR", "X X → e e", {-1: 1}),
        ("S3M_eR", "X X̄ → γ γ", {1: 1}),
        ("S3M_uR", "X X̄ → γ g", {4 / 3 - 3 / 2: 1}),
        ("S3M_uR", "X X → u u", {4 / 3 - 10 / 3 / 2: 1}),
        ("F3S_uR", "X X → u u", {4 / 3 - 10 / 3 / 2: 2 / 3, 4 / 3 - 4 / 3 / 2: 1 / 3}),
    ],
)
def test_each_channel_feels_its_own_potential(name, process, casimirs):
    """V = −(C_X − C_R/2) α/r for the pair's representation R, with its share; like charges repel."""
    x, (alpha, given) = 4096, (1 / 128.9, None) if name.endswith("eR") else (0.02, lambda _: 0.02)

    def enhanced(u, attraction):
        phase = math.pi * attraction * alpha * math.sqrt(x) / u
        return 4 / math.sqrt(math.pi) * u * u * math.exp(-u * u) * phase / -math.expm1(-phase)

    on, off = (
        relic.rates(name, x, 1100, given, m_chi=1000, yukawa=1, sommerfeld=switch, bound_states=False)
        .set_index("process")
        .loc[process, "rate"]
        for switch in (True, False)
    )
    expected = sum(share * quad(enhanced, 0.02, 7, args=(each,))[0] for each, share in casimirs.items())
    assert_close(on / off, expected, 0.01)


def test_a_feeble_coupling_leaves_the_gauge_force():
    """Beside annihilationXS there are only p waves, which fade, and a little of the photon and Z."""
    for name in ("S3M_dR", "F3C_dR"):
        rates = (
            relic.rates(name, 2000, 3e3, m_chi=2900, yukawa=1e-6, sommerfeld=False)
            .query("term == 'sigma_xx'")
            .set_index("process")["rate"]
        )
        by_gluons = [f"X X̄ → {products}" for products in ("g g", *(f"{q} {q}~" for q in "udsctb"))]
        assert_close(rates[by_gluons].sum(), annihilationXS(name, 2000, 3e3, sommerfeld=False), 0.015)
        model = Model.named(name, triplet_decays=name[0] == "F")
        assert_close(rates["X X̄ → bound state"], bsffast.computeXS(model, 2000, 3e3), 0.015)


def test_the_decays_that_the_coupling_opens():
    """A separate prototype has ³S₁ → f f̄ at 8% and 140% of two gluons, and S3M's B → χχ at 6.6 times."""
    for family, share in (("F3S", 0.08), ("F3V", 1.4)):
        own = own_rates(f"{family}_uR", 1100, 1000, 1.0, hard_scale=2e3 / 3)
        at_rest = {a.name: a.at_rest for a in own.averages if a.channel == "1"}
        assert_close(at_rest["X X̄ → u u~"] / at_rest["X X̄ → g g"], share, 0.02)
        # A massless f f̄ has no part in the spin singlet, whose width is twice a scalar's.
        singlet, triplet = own.bound_decays
        assert_close(singlet.annihilation, 2, 0.015)
        assert 0.75 * triplet.annihilation > 0.5 * share
    (scalar,) = own_rates("S3M_uR", 1100, 1000, 1.0).bound_decays
    assert_close(scalar.to_partners * (bsffast.alpha_s(1100) / 0.0926) ** 2, 6.6, 0.01)


@pytest.mark.parametrize("width", [0.02, 0.7, 1.02, 1.4, 5.0])
def test_bound_states_between_the_shared_widths(width):
    x, theory = np.geomspace(5, 2e3, 9), theory_of("QCD-FU", "plateau", Summation(15))
    direct = replace(theory, particle=replace(theory.particle, triplet_decay_ratio=width / 2))
    exact, _ = BoundStates(direct, 2e3, at_own_mass=True).at(x)
    assert_close(
        BoundStates(theory, 2e3, at_own_mass=True, widths=((0.25, 2.0), (0.75, width))).at(x)[0], exact, 3e-3
    )


def test_a_fast_break_up_restores_ionisation_equilibrium():
    """At this x the ground state is hardly ionised. With λ = 3, χ X f̄ and χχ refill it all the same."""
    m, m_chi, x = 1030, 1000, 512
    rates = relic.rates("S3M_uR", x, m, m_chi=m_chi, yukawa=3).set_index("process")["rate"]
    ratio = 3 * (m / m_chi) ** 1.5 * math.exp(-(1 - m_chi / m) * x)
    fused = 4 * rates["χ X → bound state"] / ratio + 2 * rates["χ χ → bound state"] / ratio**2
    plain, ceiling = (
        bsffast.computeXS("QCD-SU", x, m, n_max=1, limit=limit) for limit in (None, "ionisation-equilibrium")
    )
    assert plain < ceiling / 2
    assert_close(plain + fused, ceiling, 0.03)


@pytest.mark.parametrize(
    ("point", "regime", "leading"),
    [
        (("S3M_bR", 510, 500, 1e-10), "freeze-in", "X b~ → χ g"),
        (("S3M_bR", 510, 500, 1e-13), "superWIMP", "X X̄ → bound state"),
        (("S3M_bR", 510, 500, 3e-7), "conversion-driven freeze-out", "X X̄ → bound state"),
        (("S3M_bR", 550, 500, 1e-2), "coannihilation", "X X̄ → g g"),
        (("S3D_uR", 900, 500, 1.0), "freeze-out", "χ χ → u u~"),
        (("S3M_uR", 5e3, 1e-3, 1e-3), "relativistic decoupling", "X → χ"),
    ],
)
def test_a_history_names_its_regime(point, regime, leading):
    history = relic.evolve(point[0], point[1], m_chi=point[2], yukawa=point[3])
    assert (history.regime, history.leading_processes[0][0]) == (regime, leading)
    assert_close(history.decay_length, 1.97327e-16 / history.width, 1e-5)
    assert all(words in repr(history) for words in (point[0], regime, leading, "cτ"))
    assert "entropy" not in [doubt.kind for doubt in history.doubts] or regime == "superWIMP"


def test_every_model_runs_from_the_feeblest_coupling_to_the_strongest():
    flavours = ("uR", "cR", "tR", "dR", "sR", "bR", "eR", "muR", "taR")
    for family, flavour in itertools.product(PARTNER_STATES, flavours):
        omega = relic.density(
            f"{family}_{flavour}", 630, m_chi=600, yukawa=[1e-12, 1e-7, 0.03, 3], n_max=2, progress=False
        )
        assert np.isfinite(omega).all() and omega[1] > omega[2] > omega[3] > 0


@pytest.mark.parametrize(
    ("name", "scan"),
    [
        ("S3M_bR", {"m": 520, "m_chi": 500, "yukawa": np.geomspace(1e-12, 3, 260)}),
        ("S3M_tR", {"m": np.linspace(660, 684, 25), "m_chi": 500, "yukawa": 1.0}),  # X → χt opens
        ("F3S_tR", {"m": 260, "m_chi": np.linspace(150, 195, 46), "yukawa": 1.0}),  # χχ → t t̄
        ("F3C_uR", {"m": np.linspace(160, 185, 26), "splitting": 20, "yukawa": 0.01}),  # X X̄ → t t̄
        ("S3M_bR", {"m": np.linspace(503, 507, 41), "m_chi": 500, "yukawa": 5e-7}),  # X → χb
    ],
)
def test_the_density_has_no_step(name, scan):
    """A step in ln Ωh² gives a third difference of twice its size, with no such first differences nearby."""
    log_omega = np.log(relic.density(name, **scan, n_max=3, progress=False))
    first, third = np.abs(np.diff(log_omega)), np.abs(np.diff(log_omega, 3))
    assert (third < 0.004 + 0.5 * np.maximum(first[:-2], first[2:])).all()


@ignoring_validity
def test_solve_finds_the_feeble_coupling_too():
    point = {"parameter": "yukawa", "model": "S3M_bR", "m": 510, "m_chi": 500}
    roots = [relic.solve(**point, bounds=(1e-12, 1e-10)), relic.solve(**point)]
    assert roots[0] < 1e-11 and 2e-7 < roots[1] < 4e-7
    assert_close(relic.density("S3M_bR", 510, m_chi=500, yukawa=roots), 0.12, 3e-3)


def test_the_band_varies_the_regulator():
    band = relic.uncertainty("S3M_bR", 510, m_chi=500, yukawa=[3e-7, 0.1], n_max=5)
    slow, fast = (band.iloc[row] for row in (0, 1))
    assert slow["regulator_half"] < 0.9 * slow["central"] < 0.8 * slow["regulator_double"]
    assert_close(fast[["regulator_half", "regulator_double"]], fast["central"], 1e-6)
    lepton = relic.uncertainty("F3S_muR", 152, m_chi=150, yukawa=3e-7, n_max=5).iloc[0]
    assert lepton["low"] < lepton["regulator_half"] < lepton["central"]


def test_a_name_without_its_coupling_is_doubted_by_what_that_would_add():
    for point, yukawa, kind in (
        ({}, 1.0, "yukawa"),
        ({"width": 5e-15}, math.sqrt(5e-15 / 0.01529747649), "scattering"),
    ):
        bare = relic.evolve("S3M_uR", 510, m_chi=500, **point)
        (doubt,) = (doubt for doubt in bare.doubts if doubt.kind == kind)
        assert_close(
            1 + doubt.effect, relic.density("S3M_uR", 510, m_chi=500, yukawa=yukawa) / bare.omega_h2, 0.1
        )


def test_an_ordinary_point_has_no_doubt():
    for name in ("S3M_uR", "S3D_tR", "F3C_muR"):
        assert not heard(relic.density, name, 1050, m_chi=1000, yukawa=0.3)


@pytest.mark.parametrize(
    ("name", "options", "words"),
    [
        ("QCD-SU", {}, "name of a t-channel model"),
        ("S3M_uR", {"width": 1e-3}, "either yukawa or width"),
        ("S3M_uR", {"g_chi": 4}, "g_chi is that of S3M"),
        ("S3M_uR", {"m_chi": None}, "needs a partner"),
        ("S3M_uR", {"yukawa": -1}, "yukawa must be"),
        ("S3M_eR", {"alpha": 0.1}, "leave alpha out"),
        ("S3M_eR", {"m": 45, "m_chi": 40}, "at least 50 GeV"),
        ("S3M_uR", {"tables": bsffast.load_tables(bsffast.__path__[0] + "/data")}, "leave them out"),
    ],
)
def test_refusals(name, options, words):
    with pytest.raises(ValueError, match=words):
        relic.density(name, **{"m": 510, "m_chi": 500, "yukawa": 1} | options)


def test_the_command_line(capsys):
    assert (
        main(["relic", "S3M_uR", "--m", "510", "--m-chi", "500", "--yukawa", "0.3", "--format", "csv"]) == 0
    )
    header, row = capsys.readouterr().out.splitlines()
    assert header == "m,m_chi,yukawa,omega_h2,doubt"
    assert float(row.split(",")[3]) == relic.density("S3M_uR", 510, m_chi=500, yukawa=0.3, include="all")


@pytest.mark.parametrize(("m_chi", "splitting"), [(500, 35.429), (1400, 26.9439)])
def test_the_boundary_is_that_of_garny_and_heisig(m_chi, splitting):
    """Two points of arXiv:2112.01499, Figure 9, at their hard scale."""
    ours = relic.solve("splitting", "S3M_bR", m_chi=m_chi, yukawa=1e-4, hard_scale=float, bounds=(5, 100))
    assert_close(ours, splitting, 0.08)


def test_a_rate_that_has_died_out_stays_zero():
    rates = relic.rates("F3S_cR", [1e6, 1e8], 1000, splitting=10, yukawa=1e-10).query("term == 'conversion'")
    decay = rates[rates["process"] == "X → χ"]["rate"].min()
    assert rates[rates["process"] != "X → χ"]["rate"].max() < 1e-15 * decay
    assert (rates[rates["process"] == "X → χ c, at its threshold"]["rate"] == 0).all()


def test_a_nan_does_not_pass_for_a_zero():
    assert np.isnan(interpolated(np.full(X_NODES.size, math.nan), np.array([20.0]))).all()


def test_a_mediator_that_cannot_decay_is_left_over():
    history = relic.evolve("F3V_tR", 1004, m_chi=1000, yukawa=0.3, n_max=4)
    assert history.width == 0 and "cannot decay" in history.late_decay
    assert history.mediator_yield[-1] > 1e-3 * history.mediator_yield[history.x.searchsorted(1e4)]


@given(st.lists(st.sampled_from([0.0, 1e-250, 1e-30, 1.0]), min_size=6, max_size=9))
def test_no_noise_is_continued_faster_than_a_resonance(values):
    found = interpolated(np.array(values), X_NODES[len(values) - 1] * np.array([1.0, 1e4]))
    assert found[1] <= 1.001e6 * found[0] and (found[0] == 0) == (0 in values[-6:])


def test_halving_the_temperatures_moves_nothing_where_one_process_takes_over_from_another():
    """The top's pole fades against its tail, a closed channel against an open one, and gluons confine."""
    code = """
from bsffast import relic
for name, m, m_chi, yukawa in (
    ("F3W_tR", 64.44, 47.56, 2.87e-4), ("F3S_tR", 87.97, 84.56, 2.59), ("S3D_sR", 4190.0913, 4190, 7.69e-7)
):
    print(relic.density(name, m, m_chi=m_chi, yukawa=yukawa, n_max=4))
"""
    plain, halved = (
        np.array(python(first + code).stdout.split(), float)
        for first in ("", "from bsffast.basics import grids; grids.halve('temperature')")
    )
    assert (plain != halved).all()
    assert_close(plain, halved, 2e-3)


@pytest.mark.parametrize("power", [-3, 0.5, 1.4])
def test_a_power_law_is_continued_as_it_is(power):
    x = np.array([1.3, 1e9])
    assert_close(interpolated(X_NODES**power, x), x**power, 1e-9)


def test_a_heavy_mediator_still_sees_confinement_and_a_closed_channel():
    """Both come after the last temperature at which scattering is integrated, T = m/1e5."""

    def rate(name, process, temperatures, splitting):
        rates = relic.rates(
            name, 1e5 / np.array(temperatures), 1e5, splitting=splitting, yukawa=1e-6, n_max=1
        )
        return rates[rates["process"] == process]["rate"].to_numpy()

    warm, cold = rate("S3M_uR", "X g → χ u", [0.5, 0.05], 10)
    assert cold < 1e-4 * warm
    warm, cold = rate("S3M_taR", "X γ → χ ta", [0.5, 0.05], 0.777)
    assert 1e-3 < cold / warm / math.exp(1 / 0.5 - 1 / 0.05) < 1
