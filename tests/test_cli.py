import io
import json
import shlex
import sys

import pandas as pd
import pytest
from support import ROOT, assert_close, run

import bsffast
from bsffast.cli import main
from bsffast.compute import cross_section as compute


@pytest.fixture
def said(capsys):
    def call(line, status=0):
        assert main(shlex.split(line)) == status
        return capsys.readouterr()

    return call


def test_one_point_is_one_number(said):
    assert_close(float(said("xs QCD-SU --x 200 --m 1000").out), bsffast.fastXS("QCD-SU", 200, 1000), 1e-7)


def test_a_range_in_every_format(said):
    line = "xs dqed-s --x 10:1e3:3 --m 5,50 --alpha 1/20 --format "
    frames = [
        pd.read_csv(io.StringIO(said(line + "csv").out)),
        pd.DataFrame(json.loads(said(line + "json").out)),
        pd.read_csv(io.StringIO(said(line + "text").out), sep=r"\s+"),
    ]
    for frame in frames:
        assert_close(frame[["m", "x"]].T, [[5, 5, 5, 50, 50, 50], [10, 100, 1000] * 2], 1e-12)
        assert_close(frame["sigma_v"], bsffast.fastXS("dQED-S", frame["x"], frame["m"], 0.05), 1e-6)


def test_models_lists_the_catalogue_or_a_folder(said):
    listed = json.loads(said("models --format json").out)
    assert len(listed) == 16 and "S3M_uR" in listed[0]["aliases"]
    assert "running-su2" in said(f"models --tables '{ROOT}/tests/stored/format1/tables'").out


@pytest.mark.parametrize(
    "line",
    [
        "xs QCD-S --x 10:100 --m 1e3,1e4",
        "xs QCD-S --x 10 --m 1e3:1e4",
        "superwimp QCD-SU --m 5e6 --width 1e-15",
    ],
)
def test_plots(said, tmp_path, line):
    said(f"{line} --plot '{tmp_path}/my plot.png'")
    assert (tmp_path / "my plot.png").read_bytes().startswith(b"\x89PNG")


def test_compute_takes_a_model_of_ones_own(said):
    line = "compute --colours 2 --spin 1/2 --charge -1/3 --flavours 1 --alpha 0.1 --scale 1e3 --ir-scale 5"
    (row,) = json.loads(said(f"{line} --scheme plateau --x 300 --m 1e4 --n-max 20 --error --format json").out)
    coupling = bsffast.dark_running(colours=2, flavours=1, alpha=0.1, scale=1e3, ir_scale=5, scheme="plateau")
    model = bsffast.Model(colours=2, spin=0.5, charge=1 / 3)
    expected = bsffast.computeXS(model, 300, 1e4, coupling, n_max=20, return_error=True)
    assert (row["sigma_v"], row["truncation_error"]) == expected


@pytest.mark.parametrize("model", ["dQED-S", "dQCD-S", "QED-F"])
def test_the_progress_bar_runs_to_its_end(said, monkeypatch, model):
    bar = compute.tqdm
    monkeypatch.setattr(compute, "tqdm", lambda **options: bar(**options | {"delay": 0}))
    line = f"compute {model} --x 10:100 --m 1,2 --n-max 12"
    assert "100%" in said(line).err and not said(f"{line} --quiet").err


def test_superwimp_gives_the_mass_or_the_evolution(said):
    line = "superwimp none --m 5e6 --width 1e-14 --format json"
    history = bsffast.superwimp.evolve(None, 5e6, 1e-14)
    assert json.loads(said(line).out)[0]["dark_matter_mass"] == history.dark_matter_mass
    assert [row["x"] for row in json.loads(said(f"{line} --evolution").out)] == history.x.tolist()


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("", "required"),
        ("xs QCD-SV --x 1 --m 1e3", "nearest match"),
        ("xs QCD-S --x 1", "--m"),
        ("xs QCD-S --x 1 --m -1e3", "positive"),
        ("xs QCD-S --x 100:10 --m 1e3", "LOW < HIGH"),
        ("xs QCD-S --x 1:10:1e9 --m 1e3", "COUNT"),
        ("xs QCD-S --x ten --m 1e3", "not a number"),
        ("xs QCD-S --x 10 --m 1,000", "positive"),
        ("xs QCD-S --x 10 --m 1e3 --alpha flat", "unknown scheme"),
        ("xs QCD-S --x 10 --m 1e3 --plot no/folder/a.png", "does not exist"),
        ("xs QCD-S --x 10 --m 1e3 --tables nowhere", "does not exist"),
        ("compute QCD-S --colours 3 --x 10 --m 1e3", "either"),
        ("compute --colours 2 --flavours 1 --x 10 --m 1e3", "--ir-scale"),
        ("compute dQED-S --x 10 --m 1 --n-max 5000", "1000"),
        ("superwimp dQED-S --m 1e6 --width 1e-15", "not implemented"),
        ("export fortran here", "invalid choice"),
    ],
)
def test_an_error_is_one_line(said, line, words):
    output = said(line, status=2)
    assert not output.out and output.err.count("\n") == 1 and words in output.err


def test_a_warning_is_one_line_beside_the_result():
    done = run(sys.executable, "-m", "bsffast", "xs", "QCD-S", "--x", "0.5", "--m", "1e3")
    assert float(done.stdout) > 0 and done.stderr.startswith("bsffast: warning: QCD-S at x = 0.5")
    assert done.stderr.count("\n") == 1
