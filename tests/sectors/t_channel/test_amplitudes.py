"""The processes of the t-channel models, against CalcHEP, explicit spinors and their symmetries."""

import math
import sys

import dirac_oracle
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad
from scipy.special import kn, kve
from support import ROOT, assert_close, program, run

from bsffast import alpha_s
from bsffast.sectors.t_channel.annihilation import (
    MIXED,
    initial_states,
    processes,
)
from bsffast.sectors.t_channel.averages import tree_level
from bsffast.sectors.t_channel.coannihilation import emissions
from bsffast.sectors.t_channel.collisions import X_NODES, Collision
from bsffast.sectors.t_channel.conversion import scattering_rates
from bsffast.sectors.t_channel.decays import many_body_width, width
from bsffast.sectors.t_channel.mediator import Mediator
from bsffast.theory.request import theory_of
from bsffast.theory.standard_model import W_MASS, W_WIDTH, WEAK_COUPLING

FAMILIES = ("S3M", "S3D", "F3S", "F3C", "F3V", "F3W")


def test_the_generated_code_is_current():
    program("form")
    assert not run(sys.executable, ROOT / "algebra/generate.py", "--check").stderr


def test_the_decay_through_a_virtual_top_is_two_textbook_widths_in_a_row():
    """The right-handed top must flip its chirality, which costs m_t²/s. The W's width is good for 5%."""
    m, m_chi = 650, 500

    def spectrum(virtual):
        s, ratio = virtual**2, (W_MASS / virtual) ** 2
        first = (
            (m * m - m_chi**2 - s)
            * math.sqrt((m * m - m_chi**2 - s) ** 2 - 4 * m_chi**2 * s)
            / (16 * math.pi * m**3)
        )
        second = WEAK_COUPLING**2 * virtual / (64 * math.pi * ratio) * (1 - ratio) ** 2 * (1 + 2 * ratio)
        return 2 / math.pi * 172**2 * first * second / (s - 172**2) ** 2

    branching = 9 * WEAK_COUPLING**2 * W_MASS / (48 * math.pi * W_WIDTH)
    expected = branching * quad(spectrum, W_MASS, m - m_chi)[0]
    assert_close(many_body_width(Mediator("S3M", "tR", m, m_chi)), expected, 0.05)


@pytest.mark.parametrize(("flavour", "threshold"), [("tR", 172), ("tR", W_MASS + 4.7), ("taR", 1.777)])
def test_the_width_has_no_step(flavour, threshold):
    below, above = (
        width(Mediator("S3M", flavour, 500 + threshold * factor, 500)) for factor in (1 - 1e-9, 1 + 1e-9)
    )
    far = width(Mediator("S3M", flavour, 500 + 1.1 * threshold, 500))
    assert below > 0 and abs(above - below) < 1e-3 * far


kinematics = {
    "m_chi": st.floats(50, 2000),
    "gap": st.floats(1.01, 3),
    "energy": st.floats(1.01, 5),
    "cosine": st.floats(-0.95, 0.95),
}


@given(**kinematics)
def test_gauge_invariance_and_crossing(m_chi, gap, energy, cosine):
    """One function gives all three processes, and the boson's momentum decouples from each."""
    m, m_f = gap * m_chi, 172.0
    photon = next(e for e in emissions(Mediator("F3S", "tR", m, m_chi), 0.1) if e.boson == "γ")
    for order, signs in (
        ((0, 1, 2, 3), (1, 1, 1, 1)),
        ((1, 3, 0, 2), (-1, 1, 1, -1)),
        ((1, 2, 0, 3), (-1, 1, -1, 1)),
    ):
        masses = np.array([m_chi, m, m_f, 0.0])[list(order)]
        momenta = dirac_oracle.scattering(energy * max(masses[:2].sum(), masses[2:].sum()), masses, cosine)
        chi, mediator, fermion, boson = (sign * momenta[order.index(i)] for i, sign in enumerate(signs))
        explicit = dirac_oracle.squared(mediator, fermion, boson, m, m_f, dirac_oracle.transverse(boson))
        assert dirac_oracle.squared(mediator, fermion, boson, m, m_f, [boson / boson[0]]) < 1e-16 * explicit
        S, T = (
            dirac_oracle.dot(chi + mediator, chi + mediator) - m_f**2,
            -2 * dirac_oracle.dot(mediator, boson),
        )
        ours = signs[2] * photon.numerator(S, T) / (S * T) ** 2
        assert_close(ours, 3 * photon.symbols["gR"] ** 2 * explicit, 1e-7)


@given(
    family=st.sampled_from(FAMILIES),
    m_chi=st.floats(200, 2000),
    splitting=st.floats(5, 120),
    node=st.integers(34, 48),
)
def test_detailed_balance(family, m_chi, splitting, node):
    """X W → χ b, counted from its products with adaptive quadrature, has as many events as we give it."""
    mediator = Mediator(family, "tR", m := m_chi + splitting, m_chi)
    temperature, (emission,) = m / X_NODES[node], (e for e in emissions(mediator, 0.1) if e.boson == "W")
    cosines, weights = np.polynomial.legendre.leggauss(24)

    def events(sqrt_s):
        chi, _, x, _ = dirac_oracle.scattering(sqrt_s, (m_chi, 4.7, m, W_MASS), 1)
        transfer = m_chi**2 + m * m - 2 * (chi[0] * x[0] - chi[3] * x[3] * cosines) - 172**2
        squared = weights / 2 @ (emission.numerator(transfer, sqrt_s**2 - m * m) / transfer**2)
        sigma = mediator.partner_crossing * squared * x[3] / (16 * math.pi * sqrt_s**2 * chi[3])
        return temperature / (4 * math.pi**4) * sqrt_s**2 * chi[3] ** 2 * sigma * kn(1, sqrt_s / temperature)

    reverse = quad(events, m + W_MASS, m + W_MASS + 40 * temperature, epsabs=0, epsrel=1e-6)[0]
    density = mediator.states * m * m * temperature * kn(2, m / temperature) / (2 * math.pi**2)
    rate = scattering_rates(mediator, theory_of("QCD-SU").force, regulator=1e-3)["X W → χ b"][0, node]
    assert_close(rate * density, reverse, 2e-3)


@given(
    family=st.sampled_from(FAMILIES),
    total=st.floats(100, 180),
    share=st.floats(0.5, 0.95),
    node=st.integers(30, 64),
)
def test_the_thermal_average_follows_the_pole_of_the_top(family, total, share, node):
    """χX → t → bW, against adaptive quadrature of Gondolo and Gelmini's integral."""
    mediator = Mediator(family, "tR", m := share * total, m_chi := total - share * total)
    (process,) = (p for p in processes(mediator, 0.1) if p.name == "χ X → b W")
    temperature = m / X_NODES[node]

    def events(excess):
        k = Collision(process.masses, np.array([excess]))
        squared = (process.squared(k)["", 1] * k.measure).sum()
        bessel = kve(1, (total + excess) / temperature) * math.exp(-excess / temperature)
        return (k.p_in * k.p_out).item() * squared * bessel / (8 * math.pi)

    peak = [at for at in (171 - total, 172 - total, 173 - total) if 0 < at < 60 * temperature]
    integral = quad(events, 0, 60 * temperature, points=peak, epsabs=0, epsrel=1e-7, limit=200)[0]
    densities = math.prod(mass**2 * kve(2, mass / temperature) for mass in (m, m_chi))
    (average,) = (a for a in tree_level(mediator, 0.1, 1.0) if a.name == process.name)
    expected = integral / (2 * temperature * densities * initial_states(mediator, MIXED))
    assert_close(average.sigma_v[node], expected, 1e-4)


@pytest.mark.parametrize(("flavour", "mass"), [("taR", 1.777), ("muR", 0.10566), ("cR", 1.27)])
def test_the_width_rises_towards_a_narrow_fermions_threshold(flavour, mass):
    """∫ dv √(Δ − v)/(m_f − v)² grows as 1/√(m_f − Δ), times the numerator on the shell."""
    far, near = (
        many_body_width(Mediator("S3M", flavour, 500 + mass * (1 - gap), 500)) for gap in (1e-7, 1e-9)
    )
    assert_close(near / far, 10, 0.01)


@pytest.mark.parametrize("boson", ["g", "γ"])
@pytest.mark.parametrize("boson_enters", [True, False])
def test_conversion_on_a_massless_boson_is_that_of_explicit_spinors(boson, boson_enters):
    """Damped at the asymptotic masses μ_g² = g²T², μ_γ² = 4e²T²/3 and μ_f² = (4g²/3 + e²Q²) T²/4."""
    m, m_chi, m_f, node, e_squared = 510.0, 500.0, 4.7, 46, 4 * math.pi / 127.9
    temperature = m / X_NODES[node]
    g_squared = 4 * math.pi * alpha_s(math.hypot(2 * math.pi * temperature, m - m_chi))
    coupling, soft = (4 * g_squared, g_squared) if boson == "g" else (3 * e_squared / 9, 4 * e_squared / 3)
    soft, forward = soft * temperature**2, (4 * g_squared / 3 + e_squared / 9) * temperature**2 / 4
    order, signs = ((1, 3, 0, 2), (-1, 1, 1, -1)) if boson_enters else ((1, 2, 0, 3), (-1, 1, -1, 1))
    masses = np.array([m_chi, m, m_f, 0.0])[list(order)]
    nodes, weights = np.polynomial.legendre.leggauss(20)
    nodes, weights = (nodes + 1) / 2, weights / 2

    def events(sqrt_s):
        total = 0.0
        for node, weight in zip(nodes, weights, strict=True):
            momenta = dirac_oracle.scattering(sqrt_s, masses, 1 - 2 * node**2)
            chi, x, fermion, vector = (sign * momenta[order.index(i)] for i, sign in enumerate(signs))
            S, T = dirac_oracle.dot(chi + x, chi + x) - m_f**2, -2 * dirac_oracle.dot(x, vector)
            damping = T * T / (T * T + 4 * m * m * soft + soft**2) * (S * S / (S * S + forward**2)) ** 2
            squared = dirac_oracle.squared(x, fermion, vector, m, m_f, dirac_oracle.transverse(vector))
            total += 2 * node * weight * coupling * squared * damping
        before, after = (np.linalg.norm(momenta[i][1:]) for i in (0, 2))
        return temperature / (64 * math.pi**5) * before * after * total * kn(1, sqrt_s / temperature)

    excess = 25 * temperature * nodes**2
    whole = 50 * temperature * nodes * weights @ [events(masses[:2].sum() + each) for each in excess]
    density = 6 * m * m * temperature * kn(2, m / temperature) / (2 * math.pi**2)
    rates = scattering_rates(Mediator("F3S", "bR", m, m_chi), theory_of("QCD-FD").force)
    assert_close(
        rates[f"X {boson} → χ b" if boson_enters else f"X b~ → χ {boson}"][0, node] * density, whole, 5e-3
    )


def test_the_width_rises_steadily_through_the_threshold_of_the_top():
    widths = [width(Mediator("S3M", "tR", 672 + above, 500)) for above in np.linspace(-3, 6, 61)]
    assert widths[0] > 0 and (np.diff(widths) > 0).all()
