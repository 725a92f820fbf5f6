"""The error band, of Ωh² and of what a search finds."""

import json
import math
import os
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from support import ROOT, assert_close, ignoring_validity, point_of
from workflow_support import plan

from bsffast import relic
from bsffast.boltzmann.dof import DegreesOfFreedom
from bsffast.cli import main
from bsffast.sectors.band import varied_theories
from bsffast.sectors.levels import omega
from bsffast.theory.variations import band_edges
from bsffast.workflow.checks.answer_bands import compared

pytestmark = ignoring_validity
QUICK = {"model": "QCD-S", "bound_states": False}


def test_each_source_counts_once_each_way_and_they_add_in_quadrature():
    moves = {"hard_half": -0.03, "hard_double": -0.01, "a_up": 0.05, "a_down": -0.04, "alone": 0.12}
    low, high = band_edges(2.0, {name: 2 * math.exp(move) for name, move in moves.items()})
    assert_close([low, high], 2 * np.exp([-0.05, 0.13]), 1e-12)


def test_a_band_has_no_nan_at_zero_or_infinity():
    low, high = band_edges(np.array([0.0, 1, 1, 0]), {"a": np.array([0, 0, np.inf, 3])})
    assert (low.tolist(), high.tolist()) == ([0, 0, 1, 0], [0, 1, np.inf, 3])


@pytest.mark.parametrize(
    ("point", "columns"),
    [
        ({"model": "QCD-SU", "m": 1020, "m_chi": 1000}, ["potential_double", "order_after_up"]),
        ({"model": "QCD-S", "m": 3e6, "m_chi": 1, "width": 1e-16, "n_max": 20}, ["other_resummation"]),
        ({"model": "S3M_uR", "m": 1020, "m_chi": 1000, "yukawa": 0.8, "n_max": 3}, ["hard_half"]),
        ({"model": "dQCD-S", "m": 2e3, "alpha": 0.05}, ["next_order_emission", "higher_waves"]),
    ],
)
def test_a_column_is_what_a_whole_computation_under_its_variation_gives(point, columns):
    band, own = relic.uncertainty(**point).iloc[0], point_of(**point, include="all")
    varied = varied_theories(own.theory, bool(own.yukawa))
    for name in columns:
        move = omega(replace(own, theory=varied[name])) / band["central"] - 1
        assert abs(move) > 0.005
        assert_close(band[name] / band["central"] - 1, move, 0.15)


def test_a_frozen_coupling_has_the_band_of_what_applies_to_it():
    pure, coloured = (relic.uncertainty(name, 2e3, 0.03, n_max=4).iloc[0] for name in ("dQED-S", "dQCD-S"))
    assert "hard_half" not in pure and "screening" not in pure and "screening" in coloured
    assert pure["unknown_constant_up"] == pytest.approx(pure["central"], rel=1e-4)  # it has none
    # Ωh² goes nearly as one over the cross section.
    assert_close(coloured["central"] / coloured["unknown_constant_up"] - 1, 6 * 0.03 / math.pi, 0.25)


def test_the_spread_of_the_degrees_of_freedom_holds_the_published_tables():
    folder = Path(os.environ.get("BSFFAST_MICROMEGAS", "absent")) / "Data/hgEff"
    if not folder.is_dir():
        pytest.skip("these tables come with micrOMEGAs; set BSFFAST_MICROMEGAS")
    temperature = np.geomspace(0.5, 1e4, 40)
    low, high = (DegreesOfFreedom(side).at(temperature)[1] for side in (-1, 1))
    for name in ("DHS", "LM", "HP_B", "HP_C"):
        rows = np.loadtxt(folder / f"{name}.thg")
        published = np.interp(temperature, *rows[rows[:, 0].argsort(), :2].T)
        assert (low / 1.01 < published).all() and (published < high * 1.01).all()


def test_more_degrees_of_freedom_leave_less_dark_matter_by_their_root():
    band = relic.uncertainty("dQED-S", 3e4, 0.01, bound_states=False, sommerfeld=False, extra_dof=0).iloc[0]
    assert_close(math.log(band["dof_up"] / band["central"]), -0.025 / 2, 0.25)


@pytest.mark.parametrize(
    "search",
    [
        ("splitting", 30.0, {"model": "QCD-FU", "m_chi": 1500, "bound_states": False}),
        ("alpha", 0.03, {"model": "dQED-S", "m": 1500, "n_max": 2}),
        ("m", 900.0, {"model": "QCD-S", "splitting": 8, "n_max": 1, "include": "none"}),
    ],
)
def test_the_band_of_an_answer_is_that_of_solving_again(search):
    found = compared(*search)
    assert found["low"] < 0.995 < 1.002 < found["high"]
    assert max(found[f"miss_{kind}"] for kind in ("of_columns", "of_ends", "in_quadrature")) < 0.1


def test_the_committed_sample_of_answers_agrees_to_a_tenth_of_the_width():
    sample = pd.read_csv(ROOT / "results/checks/answer_bands.csv")
    assert len(sample) == 40 and sample[["miss_of_columns", "miss_of_ends"]].max(axis=None) <= 0.1


def test_at_each_end_of_an_answers_band_that_of_the_density_just_holds_the_target():
    band = relic.uncertainty("splitting", **QUICK, m_chi=800, target=0.1, bounds=(22, 26)).iloc[0]
    assert band["central"] == relic.solve("splitting", **QUICK, m_chi=800, target=0.1, bounds=(22, 26))
    ends = relic.uncertainty(**QUICK, m_chi=800, splitting=[band["low"], band["high"]])
    assert_close([ends["high"][0], ends["low"][1]], 0.1, 2e-3)


def test_a_band_that_reaches_the_end_of_a_strip_is_open():
    end = relic.solve("m", **QUICK, splitting=0.5) - 0.5
    band = relic.uncertainty("splitting", **QUICK, m_chi=end, target=0.12, bounds=(0.4, 0.6)).iloc[0]
    assert band["low"] == 0 and 0.5 < band["high"] < 10


def test_the_decay_length_has_the_band_of_the_coupling():
    point = {"model": "S3M_bR", "m": 515, "m_chi": 500, "bound_states": False}
    band = relic.uncertainty("yukawa", **point, bounds=(1e-7, 1e-5)).iloc[0]
    assert band["decay_length"] == relic.evolve(**point, yukawa=band["central"]).decay_length
    expected = band["decay_length"] * (band["central"] / band[["high", "low"]]) ** 2
    assert_close(band[["decay_length_low", "decay_length_high"]], expected, 1e-9)
    assert "decay_length" not in relic.uncertainty("splitting", **QUICK, m_chi=800)


def test_targets_broadcast():
    masses, targets = np.array([[600.0], [800]]), [0.1, 0.12, 0.2]
    found = relic.solve("splitting", **QUICK, m_chi=masses, target=targets)
    assert_close(relic.density(**QUICK, m_chi=masses, splitting=found), [targets, targets], 1e-4)
    assert relic.summary("splitting", **QUICK, m_chi=600, target=targets)["target"].tolist() == targets
    with pytest.raises(ValueError, match="target"):
        relic.solve("splitting", **QUICK, m_chi=600, target=[0.1, 0])
    with pytest.raises(TypeError, match="target"):
        relic.density(**QUICK, m=600, target=0.1)


def test_the_shell_and_a_config_give_the_same_band(capsys, tmp_path):
    expected = relic.uncertainty("splitting", **QUICK, m_chi=800, target=[0.1, 0.12])
    flags = "relic QCD-S --no-bound-states --m-chi 800 --solve splitting --target 0.1,0.12 --uncertainty"
    assert main([*flags.split(), "--format", "json", "--plot", str(tmp_path / "band.png")]) == 0
    printed = pd.DataFrame(json.loads(capsys.readouterr().out))
    entry = {"model": "QCD-S", "grid": {"m_chi": 800, "target": [0.1, 0.12]}, "solve": "splitting"}
    entry |= {"options": {"bound_states": False}, "uncertainty": True}
    scan = plan(json.dumps({"scans": {"s": entry}})).scans["s"]
    for columns in (printed, scan.run(scan.points(0))):
        for name in ("central", "low", "high", "hard_half"):
            assert_close(columns[name], expected[name], 1e-12)
    with pytest.raises(ValueError, match="either summary or uncertainty"):
        plan(json.dumps({"scans": {"s": entry | {"summary": True}}}))


def test_a_strip_is_drawn_with_its_band():
    band = relic.uncertainty("splitting", **QUICK, m_chi=[500, 700, 900])
    (axes,) = relic.plot_scan(band).axes
    outline = axes.collections[0].get_paths()[0].vertices
    assert set(outline[:, 1]) == {*band["low"], *band["high"]}


def test_a_plane_has_decay_lengths_and_no_contour_within_the_jump():
    m_chi, splitting = (each.ravel() for each in np.meshgrid([300, 400, 500, 600], [10, 15, 20, 40, 45]))
    is_thermal = splitting > 30
    table = pd.DataFrame({"m_chi": m_chi, "splitting": splitting, "shift": 0.0})
    table["yukawa"] = np.where(is_thermal, 1e-2, 1e-8) * splitting
    in_equilibrium = is_thermal | (splitting == 20) & (m_chi > 400)  # as it can be just below the jump
    table["regime"] = np.where(in_equilibrium, "coannihilation", "conversion-driven freeze-out")
    table["decay_length"] = 2e-13 / table["yukawa"] ** 2
    table.attrs.update(model="S3M_bR", quantity="yukawa", given=["m_chi", "splitting"])
    axes = relic.plot_scan(table).axes[0]
    for colours in (each for each in axes.collections if each.filled and len(each.levels) > 2):
        drawn = [level for level, path in zip(colours.levels, colours.get_paths(), strict=False) if len(path)]
        assert np.ptp(drawn) < 1
    assert [text.get_text() for text in axes.texts] == ["10 m"] * len(axes.texts) and axes.texts
