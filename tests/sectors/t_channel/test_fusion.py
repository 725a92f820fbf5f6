"""Bound states that χχ make: their coupling, their line, and what they do to Ωh²."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from papers_physics import relic
from scipy.integrate import quad
from scipy.optimize import brentq
from scipy.special import eval_genlaguerre, spherical_jn
from support import assert_close, doubts_of, ignoring_validity, own_rates

from bsffast.boltzmann.cosmology import DENSITY_PER_YIELD, STANDARD
from bsffast.sectors.t_channel.annihilation import TO_PARTNERS
from bsffast.sectors.t_channel.averages import tree_level
from bsffast.sectors.t_channel.collisions import X_NODES
from bsffast.sectors.t_channel.fusion import fused, open_to_partners, overlap
from bsffast.sectors.t_channel.mediator import Mediator

pytestmark = ignoring_validity


def threshold(name, m_chi, n=1):
    """The mass of X at which its level n lies at 2m_χ."""
    return brentq(
        lambda m: own_rates(name, m, m_chi, 1.0).fusing_levels[n - 1].height, 1.0001 * m_chi, 1.02 * m_chi
    )


@given(n=st.integers(1, 3), momentum=st.floats(0.01, 8), exchanged=st.floats(0, 3))
def test_the_overlap_is_its_integral_over_the_radius(n, momentum, exchanged):
    def integrand(r):
        wave = math.exp(-r) * eval_genlaguerre(n - 1, 1, 2 * r) / n
        return wave * (1 + exchanged * r) * math.exp(-exchanged * r) * spherical_jn(1, momentum * r)

    expected = quad(integrand, 0, 40, limit=400, epsabs=1e-10)[0]
    assert overlap(n, 1.0, np.array([momentum]), exchanged)[0] == pytest.approx(expected, rel=1e-5, abs=1e-8)


@pytest.mark.parametrize("family", ["S3M", "S3D", "F3C", "F3V", "F3W"])
def test_a_pair_at_rest_reaches_its_partners_in_a_p_wave(family):
    """Through a heavy fermion, the tree level closes as p³. So must a bound state, whatever it exchanges."""
    rates = [
        next(
            a.at_rest for a in tree_level(Mediator(family, "tR", m, 1000), 0.1, 1.0) if a.name == TO_PARTNERS
        )
        for m in (1000.01, 1000.04)
    ]
    assert_close(rates[1] / rates[0], 8, 0.01)
    own = own_rates(f"{family}_uR", 1004, 1000, 1.0)
    slow, fast = open_to_partners(own.mediator, own.fusing_levels[0], np.array([1e-7, 4e-7]))
    assert_close(fast / slow, 8, 1e-3)


@pytest.mark.parametrize("flavour", ["uR", "tR"])
def test_a_barely_bound_pair_decays_like_a_free_one(flavour):
    own = own_rates(f"S3M_{flavour}", 1100, 1000, 1.0)
    level = own.fusing_levels[0]._replace(binding=1e-10)
    assert_close(open_to_partners(own.mediator, level, np.array([2 / 11])), 1, 2e-4)


@pytest.mark.parametrize(("above", "yukawa"), [(0.05, 0.7), (0.004, 3), (0.0, 3), (-0.01, 3)])
def test_cold_partners_see_a_breit_wigner(above, yukawa):
    """σ = 2 (4π/p²) (1/g²) (Γ_a Γ_b/4)/[(E − E_R)² + Γ²/4] for identical fermions (PDG, Resonances)."""
    m = threshold("S3M_uR", 1000) + above
    own, x = own_rates("S3M_uR", m, 1000, yukawa), 2.0**15
    level, ((_, annihilation, to_partners),) = own.fusing_levels[0], own.bound_decays
    decay = annihilation * level.unit

    def weighted(energy):
        route = to_partners * level.unit * open_to_partners(own.mediator, level, np.array([energy]))[0]
        line = decay * route / 4 / ((energy - level.height) ** 2 + (decay + route) ** 2 / 4)
        sigma_v = 2 * math.pi / (energy * m * 1000) * line * 2 * math.sqrt(energy * m / 1000)
        return sigma_v * 2 * math.sqrt(energy * x**3 / math.pi) * math.exp(-energy * x)

    expected = quad(weighted, 0, 40 / x, points=[max(level.height, 1e-9)], epsabs=0, limit=300)[0]
    rates = relic.rates("S3M_uR", x, m, m_chi=1000, yukawa=yukawa, n_max=3).set_index("process")["rate"]
    assert_close(rates["χ χ → bound state"], expected, 0.01)


def test_the_density_dips_by_what_fuses_after_freeze_out():
    """1/Y gains ∫ d ln x s ⟨σv⟩ c/H, times the square of χ's share of the relics."""
    point, edge = {"m_chi": 1000, "yukawa": 3, "n_max": 3}, threshold("S3M_uR", 1000)
    x, gains = np.geomspace(30, 1e6, 200), []
    for m in (edge - 0.03, edge + 0.03):
        rates = relic.rates("S3M_uR", x, m, **point).query("process == 'χ χ → bound state'")["rate"]
        plasma = STANDARD.at(m / x)
        share = 1 / (1 + 3 * np.exp(-(1 - 1000 / m) * x))
        gains.append(np.trapezoid(plasma.entropy_density * plasma.cooling_time * rates * share**2, np.log(x)))
    below, above = DENSITY_PER_YIELD * 1000 / relic.density("S3M_uR", edge + np.array([-0.03, 0.03]), **point)
    assert above > 1.4 * below
    assert_close(above - below, gains[1] - gains[0], 0.08)


@pytest.mark.parametrize(("name", "yukawa"), [("S3M_uR", 1), ("F3V_dR", 3)])
def test_the_density_has_no_step_where_a_level_passes_twice_m_chi(name, yukawa):
    m = threshold(name, 1000) + np.linspace(-1e-3, 1e-3, 21)
    assert np.abs(np.diff(np.log(relic.density(name, m, m_chi=1000, yukawa=yukawa, n_max=3)))).max() < 3e-3


def test_a_partner_that_cools_by_itself_is_doubted():
    """Beside a top, χ stops scattering early. A light quark keeps it warm for longer."""
    m = threshold("S3M_tR", 1000) + 0.09
    assert -0.04 < doubts_of("S3M_tR", m, m_chi=1000, yukawa=2, n_max=3)["resonance_cooling"] < -0.01
    assert "resonance_cooling" not in doubts_of("S3M_uR", m, m_chi=1000, yukawa=2, n_max=3)


def test_a_p_level_is_doubted_where_it_can_fuse():
    """Two Majorana fermions in an s wave have no spin, and cannot make the J = 1 of a scalars' p state."""
    point = {"m": threshold("S3D_uR", 1000, n=2) + 0.003, "m_chi": 1000, "yukawa": 1, "n_max": 3}
    assert -0.35 < doubts_of("S3D_uR", **point)["p_level_fusion"] < -0.15
    assert "p_level_fusion" not in doubts_of("S3M_uR", **point)
    assert "p_level_fusion" not in doubts_of("S3D_uR", **point | {"m": point["m"] - 0.1})


def test_a_constituents_decay_takes_its_share_of_a_narrow_line():
    own = own_rates("S3M_uR", 1010, 1000, 1.0)
    level, node = own.fusing_levels[0]._replace(height=3e-5), np.searchsorted(X_NODES, 3e4)
    alone, beside = (
        fused(own.mediator, level, 1e-8, constituents, lambda energy: 0 * energy + 1e-8)[1, node]
        for constituents in (0.0, 6e-8)
    )
    assert_close(beside / alone, 1 / 4, 0.01)


@given(family=st.sampled_from(["F3V", "F3W"]), exponent=st.floats(-7, -5))
def test_rounding_at_a_tiny_splitting_makes_no_width_negative(family, exponent):
    own = own_rates(f"{family}_muR", 612, 612 * (1 - 10**exponent), 2.5)
    assert min(each.to_partners for each in own.bound_decays) >= 0
    assert all(np.isfinite(rate).all() for rate in own.fusion.values())
