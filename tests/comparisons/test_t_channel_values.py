"""The t-channel models against CalcHEP and micrOMEGAs."""

import math

import numpy as np
import pytest
from papers_physics import relic
from scipy.interpolate import CubicSpline
from support import (
    assert_close,
    ignoring_validity,
    our_reference,
)

from bsffast.relic import Species
from bsffast.sectors.t_channel.annihilation import (
    LIKE_PAIR,
    MIXED,
    PAIR,
    PARTNERS,
    TO_PARTNERS,
    initial_states,
    processes,
)
from bsffast.sectors.t_channel.averages import tree_level
from bsffast.sectors.t_channel.collisions import X_NODES, Collision
from bsffast.sectors.t_channel.decays import width
from bsffast.sectors.t_channel.mediator import Mediator
from bsffast.sectors.t_channel.rates import YukawaRates

_CALCHEP_NAMES = {"a": "γ", "H": "h", "ve": "nu_e", "vm": "nu_mu", "vt": "nu_ta"}
TREE_LEVEL = {"sommerfeld": False, "bound_states": False}


def our_name(particle):
    return _CALCHEP_NAMES.get(bare := particle.rstrip("~+-"), bare)


def mediator_of(row):
    return Mediator(*row.model.split("_"), row.m, row.m_chi)


def test_every_cross_section_is_calcheps():
    for row in our_reference("t-channel/cross_sections.csv").itertuples():
        mediator, products = mediator_of(row), [our_name(row.c), our_name(row.d)]
        pair = (
            PARTNERS if "chi" in row.b else MIXED if "chi" in row.a else PAIR if row.b == "X~" else LIKE_PAIR
        )
        (process,) = (
            p
            for p in processes(mediator, row.alpha_s)
            if p.pair == pair and sorted(map(our_name, p.products.split())) == sorted(products)
        )
        threshold = max(sum(process.masses[:2]), sum(process.masses[2:]))
        k = Collision(process.masses, np.array([row.sqrt_s - threshold]), process.exchanged)
        # CalcHEP takes one of a complex χ and its antiparticle, where we average over both.
        states = initial_states(mediator, pair) / (1 if mediator.has_real_partner or "χ" not in pair else 2)
        squared = (sum(process.squared(k).values()) * k.measure).sum() / states
        assert_close(squared * k.p_out / (16 * math.pi * k.s * k.p_in), row.sigma, 1e-5)
        # Its complex bosons are our antiparticles.
        turned = products[0] != process.products.split()[0] or (
            pair == PARTNERS and row.model[:3] in ("F3C", "F3W")
        )
        k.turn_to(-0.3 if turned else 0.3)
        assert_close(sum(process.squared(k).values()) / states, row.msq_cos03, 1e-5)


def test_every_thermal_average_is_micromegas():
    for row in our_reference("t-channel/thermal_averages.csv").itertuples():
        averages = [a for a in tree_level(mediator_of(row), row.alpha_s, row.yukawa) if a.name != TO_PARTNERS]
        expected = row.sigma_chichi, row.sigma_chiX, row.sigma_XXbar, row.sigma_XX
        for pair, sigma_v in zip((PARTNERS, MIXED, PAIR, LIKE_PAIR), expected, strict=True):
            total = sum((a.sigma_v for a in averages if a.pair == pair), np.full(X_NODES.size, 1e-60))
            ours = np.exp(CubicSpline(np.log(X_NODES), np.log(total))(math.log(row.x)))
            assert ours == pytest.approx(sigma_v, rel=5e-3, abs=1e-59)


def test_the_s_wave_of_each_colour_channel():
    products = {"uu": "u u", "chichi": "χ χ", "gg": "g g", "uubar": "u u~"}
    for row in our_reference("t-channel/colour_channels.csv", dtype={"channel": str}).itertuples():
        before, after = row.process.split("->")
        name = f"{LIKE_PAIR if before == 'XX' else PAIR} → {products[after]}"
        averages = tree_level(Mediator(*row.model.split("_"), 1100, 1000), 0.09255556726, 1.0)
        (found,) = (
            a for a in averages if (a.name, a.channel) == (name, row.channel.replace("bar", "\u0304"))
        )
        assert_close(found.at_rest, row.sigma_v, 5e-3)


def test_the_widths_are_micromegas():
    for row in our_reference("t-channel/relic_densities.csv").query("width > 0").itertuples():
        assert_close(row.yukawa**2 * width(mediator_of(row)), row.width, 1e-4)


@ignoring_validity
def test_every_density_in_chemical_equilibrium_is_micromegas():
    for row in our_reference("t-channel/relic_densities.csv").itertuples():
        point = {"m_chi": row.m_chi, "yukawa": row.yukawa, "hard_scale": 2 * row.m_chi / 3, "conversion": 1.0}
        alpha = None if "muR" in row.model else lambda _, alpha=row.alpha_s: alpha
        assert_close(relic.density(row.model, row.m, alpha, **point, **TREE_LEVEL), row.omega_h2, 5e-3)


@ignoring_validity
def test_conversion_by_decays_alone_is_micromegas(monkeypatch):
    """Theirs starts from equilibrium at T = m, and takes α_s at √s/3."""
    monkeypatch.setattr(YukawaRates, "conversion", lambda _, x, quantum=False: 1e-3 * np.exp(-30 * x))
    for row in our_reference("t-channel/decays_only.csv").itertuples():
        point = {"m_chi": row.m_chi, "yukawa": row.yukawa, "hard_scale": 2 * row.m / 3}
        history = relic.evolve(row.model, row.m, **point, **TREE_LEVEL)
        assert_close(history.omega_h2, row.omega_h2, 0.03)
        assert_close(history.width, row.width, 1e-4)


@ignoring_validity
def test_several_flavours_are_micromegas():
    for row in our_reference("t-channel/several_mediators.csv").to_dict("records"):
        species = [
            Species(f"S3M_{name}", row[f"m_{name[0]}"], yukawa=row[f"yukawa_{name[0]}"])
            for name in row["mediators"].split("+")
        ]
        point = {"m_chi": row["m_chi"], "hard_scale": 2 * row["m_chi"] / 3, "conversion": 1.0}
        ours = relic.density(species, None, lambda _, alpha=row["alpha_s"]: alpha, **point, **TREE_LEVEL)
        assert_close(ours, row["omega_h2"], 0.01)
