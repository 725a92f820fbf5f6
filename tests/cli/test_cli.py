import io
import json
import shlex
import subprocess
import sys

import pandas as pd
import pytest
from matplotlib.figure import Figure
from support import ROOT, assert_close, ignoring_inclusions, ignoring_validity, run

import bsffast
from bsffast.cli import main
from bsffast.compute import progress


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
        "uncertainty QCD-S --x 10:100:3 --m 1e4 --n-max 20",
        "compute dQED-S --x 10 --m 1 --error",
        "relic QCD-SU --m 1e3 --splitting 20",
        "relic QCD-SU --m 1e3:2e3:9 --splitting 10:30:8",
        "relic QCD-S --m 1e3,2e3 --splitting 20 --uncertainty",
        "relic dQED-F --alpha 0.04,0.05 --solve m",
    ],
)
@ignoring_inclusions
def test_plots(said, tmp_path, line):
    said(f"{line} --plot '{tmp_path}/my plot.png'")
    assert (tmp_path / "my plot.png").read_bytes().startswith(b"\x89PNG")


@ignoring_inclusions
def test_compute_takes_a_model_of_ones_own(said):
    line = "compute --colours 2 --spin 1/2 --charge -1/3 --flavours 1 --alpha 0.1 --scale 1e3 --ir-scale 5"
    (row,) = json.loads(said(f"{line} --scheme plateau --x 300 --m 1e4 --n-max 20 --error --format json").out)
    coupling = bsffast.dark_running(colours=2, flavours=1, alpha=0.1, scale=1e3, ir_scale=5, scheme="plateau")
    model = bsffast.Model(colours=2, spin=0.5, charge=1 / 3)
    expected = bsffast.computeXS(model, 300, 1e4, coupling, n_max=20, return_error=True)
    assert (row["sigma_v"], row["truncation_error"]) == expected


@pytest.mark.parametrize("model", ["dQED-S", "dQCD-S", "QED-F"])
def test_the_progress_bar_runs_to_its_end(said, monkeypatch, model):
    monkeypatch.setattr(progress, "_DELAY", 0)
    line = f"compute {model} --x 10:100 --m 10,20 --n-max 12"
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
        ("xs QCD-S --x 10 --m 1,000", "ambiguous"),
        ("xs QCD-S --x 10 --m 1e3 --alpha flat", "unknown scheme"),
        ("xs QCD-S --x 10 --m 1e3 --plot no/folder/a.png", "does not exist"),
        ("xs QCD-S --x 10 --m 1e3 --tables nowhere", "does not exist"),
        ("compute QCD-S --colours 3 --x 10 --m 1e3", "either"),
        ("compute --colours 2 --flavours 1 --x 10 --m 1e3", "--ir-scale"),
        ("compute dQED-S --x 10 --m 1 --n-max 5000", "1000"),
        ("superwimp dQED-S --m 1e6 --width 1e-15", "not implemented"),
        ("compute QCD-SU --scheme plateau --x 10 --m 1e3", "write --alpha plateau"),
        ("xs dQED-S --x 10 --m 1 --alpha 0.1 --alpha 0.2", "given twice"),
        ("compute --colours 3 --representation 6 --self-conjugate --x 10 --m 1e3", "real representation"),
        ("compute dQED-S --x 1:1e6:200 --m 1 --n-max 1000", "time_limit"),
        ("compute dQED-S --x 10 --m 1 --n-max 50 --tolerance 1e-3", "either"),
        ("xs gluino --x 10 --m 1e3", "tabulate"),
        ("tabulate gluino --m 1e3 --output t", "LOW:HIGH"),
        ("relic QCD-SU --m 1e3 --m-chi 2e3", "exceeds m"),
        ("relic QCD-SU --splitting 5", "--m is needed"),
        ("relic QCD-SU --m 1e3 --target 0.1", "--solve"),
        ("relic QCD-SU --m 1e6 --solve splitting", "no splitting"),
        ("export cobol here", "invalid choice"),
    ],
)
def test_an_error_is_one_line(said, line, words):
    output = said(line, status=2)
    assert not output.out and output.err.count("\n") == 1 and words in output.err


def test_a_warning_is_one_line_beside_the_result():
    done = run(sys.executable, "-m", "bsffast", "xs", "QCD-S", "--x", "0.5", "--m", "1e3")
    assert float(done.stdout) > 0 and done.stderr.startswith("bsffast: warning: QCD-S at x = 0.5")
    assert done.stderr.count("\n") == 1


@ignoring_validity
@pytest.mark.parametrize("command", ["xs", "compute"])
def test_caveats_are_added_on_request_only(said, command):
    line = f"{command} QCD-SU --x 0.5,100,1e5 --m 1e3 --format "
    assert said(line + "csv").out.startswith("m,x,sigma_v\n")
    assert pd.read_csv(io.StringIO(said(line + "csv --caveats").out))["caveats"].tolist() == [1, 0, 2]
    rows = json.loads(said(line + "json --caveats").out)
    assert [row["caveat_names"] for row in rows] == [["extrapolated"], [], ["schemes_part"]]


@ignoring_validity
def test_a_plot_follows_the_longer_axis_and_shows_doubts_and_errors(said, monkeypatch):
    figures = []
    monkeypatch.setattr(Figure, "savefig", lambda figure, *_, **__: figures.append(figure.axes[0]))
    said("xs QCD-SU --x 20,50 --m 1e2:1e9:36 --plot a.png")
    said("compute dQED-S --x 10:1e5:5 --m 1 --n-max 20 --error --plot a.png")
    assert [len(line.get_xdata()) for line in figures[0].lines] == [36, 10, 36, 10]
    assert not figures[0].collections and figures[1].collections


def test_a_plot_is_written_though_the_reader_stops(tmp_path):
    command = [
        sys.executable,
        "-m",
        "bsffast",
        *["xs", "QCD-SU", "--x", "10:1e3:5000", "--m", "1e4", "--plot", "q.png"],
    ]
    with subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.PIPE) as process:
        process.stdout.readline()
        process.stdout.close()
    assert process.returncode == 0 and (tmp_path / "q.png").exists()


def test_a_repeated_flag_adds_its_values(said):
    assert [row["m"] for row in json.loads(said("xs QCD-S --x 10 --m 1000 --m 2000 --format json").out)] == [
        1e3,
        2e3,
    ]


def test_a_multiplet_from_the_flags_through_a_table_to_its_density(said, tmp_path):
    flags = "--colours 2 --representation 3 --spin 1/2 --self-conjugate --flavours 6 --alpha 0.03"
    wino = bsffast.Model(
        colours=2, representation=3, spin=0.5, self_conjugate=True, flavours=6, coupling=0.03
    )
    (row,) = json.loads(
        said(f"compute {flags} --x 300 --m 3e3 --tolerance 1e-3 --annihilation --format json").out
    )
    assert row["sigma_v"] == bsffast.computeXS(wino, 300, 3e3, tolerance=1e-3)
    assert row["annihilation"] == bsffast.annihilationXS(wino, 300, 3e3, include="none")
    said(f"tabulate {flags} --name wino --x 1:1e5 --n-max 30 --output '{tmp_path}'")
    assert_close(float(said(f"xs wino --tables '{tmp_path}' --x 300 --m 3e3").out), row["sigma_v"], 3e-3)
    (row,) = json.loads(
        said(f"relic wino --tables '{tmp_path}' --m 3e3 --splitting 100 --include none --format json").out
    )
    assert_close(
        row["omega_h2"], bsffast.relic.density(wino, 3e3, splitting=100, n_max=30, include="none"), 1e-3
    )
    assert "gluino" in said("models --all").out


@ignoring_inclusions
def test_relic_solves_and_prints_the_history(said):
    (row,) = json.loads(said("relic QCD-SU --m-chi 1e3 --solve splitting --target 0.1 --format json").out)
    assert row["splitting"] == bsffast.relic.solve("splitting", "QCD-SU", m_chi=1e3, target=0.1)
    rows = json.loads(said("relic dQED-F --m 2e3 --alpha 0.05 --no-sommerfeld --evolution --format json").out)
    assert (
        rows[-1]["mediator_yield"]
        == bsffast.relic.evolve("dQED-F", 2e3, 0.05, sommerfeld=False).mediator_yield[-1]
    )
