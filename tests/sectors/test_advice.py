"""What a doubt advises works when it is followed: the call runs, and that doubt is gone."""

import ast
import re

import pytest
from papers_physics import relic
from support import doubts_of, ignoring_validity

import bsffast
from bsffast import Model
from bsffast.relic import Species

pytestmark = ignoring_validity
DARK = {"model": "dQED-F", "m": 2000, "alpha": 0.05}
T_CHANNEL = {"model": "F3S_uR", "m": 700, "m_chi": 500, "yukawa": 1.5, "n_max": 3}
COLOURED = {"m": 1000, "splitting": 50, "n_max": 3}
WITH_QUARKS = bsffast.dark_running(colours=3, flavours=3, alpha=0.03, scale=1e3, ir_scale=1)


def reason_of(kind, point):
    return {doubt.kind: doubt.reason for doubt in relic.evolve(**point).doubts}[kind]


@pytest.mark.parametrize(
    ("kind", "point"),
    [
        ("still_falling", DARK | {"final_temperature": 1}),
        ("still_falling", DARK | {"kinetic_decoupling": 1, "final_temperature": 1e-3, "include": "all"}),
        ("kinetic_decoupling", DARK | {"alpha": 0.02, "include": "all"}),
        ("kinetic_decoupling", DARK | {"boson_mass": 10, "alpha": 0.1, "n_max": 3}),
        ("triplet_decays", DARK),
        ("dark_radiation", DARK | {"model": "dQCD-S", "n_max": 5}),
        ("unitarity_100", DARK | {"model": "dQCD-S", "alpha": 0.2, "m": 2e4, "n_max": 30}),
        ("other_bosons", {"model": "QED-S", "m": 200, "m_chi": 199}),
        ("static_potential", {"model": "QCD-SU", "m": 3005, "m_chi": 3000}),
        ("bremsstrahlung", T_CHANNEL),
        ("statistics", {"model": "S3M_bR", "m": 515, "m_chi": 500, "yukawa": 3e-7, "n_max": 3}),
    ],
)
def test_advice_that_is_spelled_as_arguments(kind, point):
    advice = reason_of(kind, point).rpartition("; ")[2]
    typed = {name: ast.literal_eval(value) for name, value in re.findall(r"(\w+)=([^\s,]+)", advice)}
    assert typed and kind not in doubts_of(**point | typed)


@pytest.mark.parametrize(
    ("kind", "point", "remedy"),
    [
        ("truncated", DARK | {"n_max": 2}, {"n_max": 100}),
        ("truncated", DARK | {"n_max": 2}, {"n_max": None, "tolerance": 1e-2}),
        ("yukawa", T_CHANNEL | {"yukawa": None}, {"yukawa": 1}),
        ("scattering", {"model": "QCD-SD", "m": 515, "m_chi": 500, "width": 1e-15}, {"conversion": 1e-15}),
        (
            "no_decay",
            DARK | {"m_chi": 100, "conversion": lambda t: 1e-24 / (1 + 2000 / t) ** 3},
            {"width": 1e-20},
        ),
        ("mixed_pairs", COLOURED | {"model": [Species("QCD-SU"), Species("QCD-SD")]}, {"sigma_mixed": 0}),
    ],
)
def test_advice_that_names_an_argument(kind, point, remedy):
    name = [name for name, value in remedy.items() if value is not None][-1]
    assert name in reason_of(kind, point).rpartition("; ")[2]
    assert kind not in doubts_of(**point | remedy)


@pytest.mark.parametrize(
    ("kind", "fields", "point", "remedy"),
    [
        ("closed_channel", {"spin": 0.5, "flavours": 6}, {"m": 100, "splitting": 10}, {"flavours": 5}),
        ("flavours", {"spin": 0.5}, {"alpha": lambda mu: WITH_QUARKS(mu)}, {"flavours": 3}),
    ],
)
def test_advice_about_the_model(kind, fields, point, remedy):
    assert (
        "flavours"
        in reason_of(kind, COLOURED | point | {"model": Model(colours=3, **fields)}).rpartition("; ")[2]
    )
    assert kind not in doubts_of(Model(colours=3, **fields | remedy), **COLOURED | point)


def test_an_end_before_kinetic_decoupling_has_only_its_own_doubt():
    assert set(doubts_of(**DARK, final_temperature=1, include="all")) == {"still_falling"}


def test_advice_beside_tables_says_to_leave_them_out():
    point = DARK | {"tables": bsffast.tabulate("dQED-F", x=(1, 100), n_max=2)}
    for kind in ("extrapolated", "triplet_decays"):
        assert "leave tables out" in reason_of(kind, point)
    assert not {"extrapolated", "triplet_decays"} & set(doubts_of(**DARK, include="triplet_decays"))
