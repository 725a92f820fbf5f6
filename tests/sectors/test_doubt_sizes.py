"""The doubts of t-channel models and massive bosons, against the same physics put in by hand."""

import math
from dataclasses import replace

import numpy as np
import pytest
from papers_physics import annihilationXS, relic
from scipy.integrate import quad
from scipy.special import kn
from support import assert_close, doubts_of, ignoring_validity, own_rates

import bsffast
from bsffast.boltzmann import omissions
from bsffast.compute.boson_rules import resonant_annihilation
from bsffast.physics.numerical_sommerfeld import sommerfeld_factors_at
from bsffast.sectors.t_channel.collisions import X_NODES
from bsffast.sectors.t_channel.decays import many_body_width
from bsffast.theory.request import theory_of

pytestmark = ignoring_validity


def t_channel(name, m, m_chi, yukawa):
    return {"model": name, "m": m, "m_chi": m_chi, "yukawa": yukawa, "n_max": 5}


def change(point, **remedy):
    return relic.density(**point | remedy) / relic.density(**point) - 1


def through(m, x, values):
    """A user's rate from its values at rising x."""
    return lambda t: np.exp(np.interp(np.log(m / t), np.log(x), np.log(np.maximum(values, 1e-200))))


@pytest.mark.parametrize(
    ("name", "m", "factor"),
    [("S3M_uR", 600, 1), ("F3S_uR", 700, 8), ("F3S_muR", 560, 8), ("F3S_uR", 3500, 8)],
)
def test_bremsstrahlung(name, m, factor):
    """The photon's spectrum of Bringmann et al., arXiv:1203.1312; eightfold for a scalar, arXiv:1307.6480."""
    point, mu = t_channel(name, m, 500, 1.5), (m / 500) ** 2

    def spectrum(x):
        ends, middle = (mu + 1) * (mu + 1 - 2 * x), mu + 1 - x
        logarithm = math.log((mu + 1) / (mu + 1 - 2 * x))
        return (1 - x) * (2 * x / ends - x / middle**2 - ends / (2 * middle**3) * logarithm)

    coupling = 3 * (4 / 3 * bsffast.alpha_s(2 * m) + 4 / 9 / 128.9) if "_u" in name else 1 / 128.9
    sigma_v = factor * coupling * 1.5**4 / (32 * math.pi**2 * 500**2) * quad(spectrum, 0, 1)[0]
    assert_close(
        doubts_of(**point)["bremsstrahlung"], change(point, sigma_chi_chi=sigma_v), 0.03 if mu < 30 else 0.1
    )


def test_statistics():
    """Where decays make χ, the lepton from each is blocked by 1 − n_F(m/2)."""
    made, blocked = (
        quad(lambda x, weight=weight: x**3 * kn(1, x) / (1 + weight * math.exp(-x / 2)), 0, 50)[0]
        for weight in (0, 1)
    )
    assert_close(doubts_of(**t_channel("S3M_eR", 1e3, 1, 1e-10))["statistics"], blocked / made - 1, 0.1)


def test_kinetic_equilibrium():
    """It lowers conversion by 3/2x, and χ is drained between x = 15 and 100."""
    point = t_channel("S3M_bR", 510, 500, 3e-7)
    least, most = (change(point, yukawa=3e-7 / math.sqrt(1 + 1.5 / x)) for x in (100, 15))
    assert least < doubts_of(**point)["kinetic_equilibrium"] < most


def test_a_vector_is_made_in_proportion_to_the_highest_temperature():
    point = t_channel("F3W_tR", 1e4, 1, 1e-12)
    hot, later = (
        relic.rates(**point, x=x).query("term in ('conversion', 'sigma_chi_x')")["over_hubble"].sum()
        for x in (0.01, 0.02)
    )
    assert_close(hot / later, 2, 0.05)
    assert_close(1 + doubts_of(**point)["reheating"], 10, 0.05)


@pytest.mark.parametrize(
    "point",
    [
        {"model": "QCD-SU", "m": 1e3, "m_chi": 1, "width": 1e-19, "conversion": lambda t: 1e-31 * t**3},
        {"model": "QCD-SU", "m": 1e3, "m_chi": 1, "width": 1e-19, "conversion": lambda t: 1e-36 * t**4},
    ],
)
def test_reheating_is_a_start_ten_times_hotter(monkeypatch, point):
    doubt, usual = doubts_of(**point)["reheating"], relic.density(**point)
    monkeypatch.setattr(bsffast.boltzmann.solution, "FIRST_X_WITHOUT_CHI", 1e-3)
    assert_close(doubt, relic.density(**point) / usual - 1, 0.05)


def test_virtual_w():
    """A collision with 6T to spend is as fast as the decay at a splitting that much larger."""
    point, x = t_channel("S3M_tR", 220, 200, 1e-5), np.geomspace(1, 1e4, 60)
    mediator = own_rates("S3M_tR", 220, 200, 1e-5).mediator
    widths = [many_body_width(replace(mediator, m_chi=200 - min(6 * 220 / at, 59.8))) for at in x]
    rate = through(220, x, 1e-10 * (np.array(widths) - many_body_width(mediator)))
    ratio = math.log1p(doubts_of(**point)["virtual_w"]) / math.log1p(change(point, conversion=rate))
    assert 0.8 < ratio < 3


def test_strong_yukawa():
    """Here all annihilation goes as λ⁴."""
    point = t_channel("S3D_uR", 6e3, 4e3, 5.0)
    weaker = 5.0 / (1 + 25 / (8 * math.pi**2)) ** 0.25
    assert_close(doubts_of(**point)["strong_yukawa"], change(point, yukawa=weaker), 0.02)


def test_like_pairs():
    """A third of F3S's XX → ff is the antitriplet, with ⅛ of the singlet's density at the origin."""
    point, own = t_channel("F3S_uR", 1e4, 9990, 1.0), own_rates("F3S_uR", 1e4, 9990, 1.0)
    like = sum(a.at_rest for a in own.averages if a.name == "X X → u u")
    singlet = sum(a.at_rest for a in own.averages if a.channel == "1" and "χ" not in a.name)
    history = relic.evolve(**point)
    added = through(1e4, history.x, like / 3 / singlet / 8 * history.bound_states)
    assert_close(doubts_of(**point)["like_pairs"], change(point, sigma_xx=added), 0.03)


def test_p_wave_sommerfeld():
    point, own = t_channel("S3M_uR", 510, 500, 3.0), own_rates("S3M_uR", 510, 500, 3.0)
    mediators = [a for a in own.averages if a.channel and "χ" not in a.name]
    added = sum(own.enhancements[a.channel] * (a.sigma_v - a.s_wave) for a in mediators)
    expected = change(point, sigma_xx=through(510, X_NODES, added))
    assert_close(doubts_of(**point)["p_wave_sommerfeld"], expected, 0.03)


def test_plasma_capture():
    """Collisions ionise the ground state at 4α²T³⟨r²⟩ e^{−|E|/T}, less what the boson's mass screens."""
    point, x = {"model": "dQED-S", "m": 1e3, "alpha": 0.15, "boson_mass": 8.0}, np.geomspace(1, 1e5, 40)
    added = []
    for at in x:
        ground, t = bsffast.bound_states(x=at, **point, n_max=1).iloc[0], 1e3 / at
        radius_squared, binding, decay = (
            3 / (1e3 * ground["binding_energy"]),
            ground["binding_energy"],
            ground["gamma_dec"],
        )
        collisions = 4 * 0.15**2 * t**3 * radius_squared / (1 + (8 / (3 * t)) ** 4)
        slow, fast = (decay + ground["gamma_ion"] + each for each in (0, collisions * math.exp(-binding / t)))
        added.append((4 * math.pi / (1e3 * t)) ** 1.5 * collisions * decay**2 / (slow * fast))
    assert_close(
        doubts_of(**point)["plasma_capture"], change(point, sigma_xx=through(1e3, x, np.array(added))), 0.1
    )


def test_slow_pair(monkeypatch):
    """Half the capture, from where the thermal momentum is seven times the boson's mass."""
    point = {
        "model": "dQED-S",
        "m": 1e4,
        "alpha": 0.8,
        "boson_mass": 2.0,
        "n_max": 12,
        "final_temperature": 1e-5,
    }
    monkeypatch.setattr(omissions, "SMALLEST_DOUBT", 0.0)
    history = relic.evolve(**point)
    whole, halved = (
        relic.density(
            **point, bound_states=False, sigma_xx=through(1e4, history.x, history.bound_states * left)
        )
        for left in (1, np.where(history.x * (2 / 1e4) ** 2 > 0.02, 0.5, 1))
    )
    assert_close(doubts_of(**point)["slow_pair"], halved / whole - 1, 0.05)


def test_kinetic_equilibrium_is_doubted_once_most_partners_turn_back():
    for yukawa in np.geomspace(1e-8, 1e-7, 25):
        history = relic.evolve(**t_channel("S3M_bR", 510, 500, yukawa))
        left = history.dark_matter_yield[-1] / history.dark_matter_yield.max()
        assert ("kinetic_equilibrium" in [doubt.kind for doubt in history.doubts]) == (left < 0.5)


@pytest.mark.parametrize(("name", "share"), [("dQED-S", 1), ("dQED-F", 1 / 4)])
def test_the_share_of_a_resonance_above_unitarity(name, share):
    """An s wave gives at most σv = 4π/m²v, for the share of the pairs that has no spin."""
    theory, x = theory_of(name, 0.1, boson_mass=50 / 0.8399), np.array([1e8])
    v = np.geomspace(1e-8, 2e-3, 2000)
    tree = annihilationXS(name, 1e8, 1e3, 0.1, boson_mass=50 / 0.8399, sommerfeld=False) * 1e6
    sigma_v, weights = tree * sommerfeld_factors_at(theory.force, 1e3, 1.0, v), v**3 * np.exp(-x * v * v / 4)
    expected = weights @ np.maximum(sigma_v - share * 4 * math.pi / v, 0) / (weights @ sigma_v)
    assert_close(resonant_annihilation(theory, 1e3, x), expected, 0.01)


def test_debye_mass(monkeypatch):
    """In the plasma M² = m_W² (1 − T²/T_c²) + 11g²T²/6, with T_c = 160 GeV."""
    point, x = {"model": "quintuplet", "m": 9e3, "bound_states": False}, np.geomspace(10, 1e5, 25)
    t = 9e3 / x
    monkeypatch.setattr(omissions, "SMALLEST_DOUBT", 0.0)
    masses = np.sqrt(80.377**2 * np.maximum(1 - (t / 160) ** 2, 0) + 11 / 6 * 4 * math.pi * 0.0338 * t**2)
    alpha = theory_of("wino").coupling
    tree = annihilationXS("quintuplet", 20, 9e3, sommerfeld=False)
    whole, screened = (
        relic.density(**point, sommerfeld=False, sigma_xx=through(9e3, x, sigma_v - tree))
        for sigma_v in (
            annihilationXS("quintuplet", x, 9e3, lambda mu: float(alpha(mu)), boson_mass=mass)
            for mass in (80.377, masses)
        )
    )
    # The doubt takes five temperatures, so it is held to the margins of check_doubts.
    assert 0.8 < doubts_of(**point)["debye_mass"] / (screened / whole - 1) < 3
