"""`relic.summary`, and the plots that mark what it warns of."""

import json

import numpy as np
import pytest
from papers_physics import WITH_WARNINGS, relic
from support import assert_close, heard, ignoring_validity

import bsffast
from bsffast import Model
from bsffast.cli import main

pytestmark = ignoring_validity
STRIP = {"model": "S3M_bR", "m": [510, 515, 520], "m_chi": 500, "include": "all"}


def test_each_row_is_the_history_of_its_point():
    table = relic.summary("S3M_bR", np.array([[515], [900]]), m_chi=500, yukawa=[1e-12, 3e-7, 1])
    assert list(table)[:6] == ["m", "m_chi", "yukawa", "omega_h2", "regime", "decay_length"]
    assert len(table) == 6 and "like_pairs" in table.attrs["doubts"] and table["regime"].nunique() > 2
    for _, row in table.iterrows():
        history = relic.evolve("S3M_bR", row["m"], m_chi=500, yukawa=row["yukawa"])
        for column in ("omega_h2", "regime", "decay_length", "doubt"):
            assert row[column] == getattr(history, column)
        doubts = {kind: row[kind] for kind in table.attrs["doubts"] if row[kind]}
        assert doubts == {doubt.kind: doubt.effect for doubt in history.doubts}


def test_a_search_has_its_answer_the_masses_that_follow_and_the_warnings_of_solve():
    arguments, options = ("splitting", "S3M_uR"), {"m_chi": [500, 900], "target": 0.1}
    table, (found, doubts) = (
        relic.summary(*arguments, **options),
        relic.solve(*arguments, **options, return_error=True),
    )
    assert table["splitting"].tolist() == found.tolist() and table["doubt"].tolist() == doubts.tolist()
    assert_close(table["m"], found + np.array([500, 900]), 1e-12)
    assert_close(table["omega_h2"], 0.1, 1e-4)
    assert (table["missing_yukawa"] < 0).all()
    said = [
        [str(each.message) for each in heard(call, *arguments, **options)]
        for call in (relic.summary, relic.solve)
    ]
    assert said[0] == said[1] != []


def test_one_point_of_any_model_and_spelling_is_one_row():
    by_position = relic.summary(Model(colours=1), 1e3, 0.05, return_error=True)
    assert len(by_position) == 1 and "m_chi" not in by_position and by_position["alpha"][0] == 0.05
    assert relic.summary(parameter="M", model="dQED-S", alpha=0.05)["m"][0] == relic.solve(
        "m", "dQED-S", alpha=0.05
    )
    with pytest.raises(TypeError, match="splitt"):
        relic.summary("QCD-S", 1e3, splitt=3)


def test_a_point_with_no_answer_keeps_its_parameters():
    table = relic.summary("QCD-S", [1020, 990], m_chi=1000, errors="nan", workers=2)
    assert table["m"].tolist() == [1020, 990] and table.iloc[1, 2:].isna().all()
    with pytest.raises(ValueError, match="1 of 2") as raised:
        relic.summary("QCD-S", [1020, 990], m_chi=1000)
    assert raised.value.solved.equals(table)


def crosses(figure):
    return sum(len(line.get_xdata()) for line in figure.axes[0].lines if line.get_marker() == "x")


def test_a_plot_crosses_what_moves_the_answer():
    table = relic.summary("yukawa", **STRIP)
    assert (table["doubt"] > 0.05).all() and (table["shift"] < 0.05).all()
    assert crosses(relic.plot_scan(table)) == 0
    assert crosses(relic.plot_scan(relic.summary("yukawa", **STRIP | {"include": WITH_WARNINGS}))) == 3
    assert crosses(relic.plot_scan([1, 2, 3], doubt=[0, 0.03, 0.06], m=[1, 2, 3])) == 1


def test_a_plot_needs_a_grid():
    table = relic.summary("QCD-S", [1020, 1030, 1040], splitting=[[20], [30]])
    assert len(relic.plot_scan(table.iloc[::-1]).axes[0].get_legend_handles_labels()[0]) >= 2
    with pytest.raises(ValueError, match="fill a grid"):
        relic.plot_scan(table[:5])


def test_the_command_line_adds_the_columns_to_its_own(capsys):
    command = ["relic", "S3M_bR", "--m", "515", "--m-chi", "500", "--solve", "yukawa", "--format", "json"]
    rows = []
    for flags in ([], ["--summary"]):
        assert main([*command, "--include", "all", *flags]) == 0
        rows += json.loads(capsys.readouterr().out)
    plain, full = rows
    assert list(plain) == ["m", "m_chi", "yukawa", "doubt"] and list(full.items())[:4] == list(plain.items())
    assert full["regime"] == "conversion-driven freeze-out" and 0.01 < full["decay_length"] < 1
    assert full["kinetic_equilibrium"] == full["doubt"] and "statistics" not in full


def test_it_leaves_out_the_doubts_that_cannot_arise():
    doubts = set(bsffast.relic.summary("QCD-SU", 1020, m_chi=1000).attrs["doubts"])
    assert "truncated" in doubts and len(doubts) < 10
    assert doubts.isdisjoint({"bremsstrahlung", "slow_pair", "static_potential", "missing_yukawa"})
