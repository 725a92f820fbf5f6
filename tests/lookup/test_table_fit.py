"""Headers, and tables that do not fit their names."""

import shutil

import numpy as np
import pandas as pd
import pytest
from support import SHIPPED, assert_close, heard, ignoring_validity

import bsffast
from bsffast import Caveat, fastXS, load_tables
from bsffast.cli import main


def shipped(stem):
    frame = pd.read_csv(SHIPPED / f"{stem}.csv", names=["m", "x", "sigma_v"])
    return frame.query("m <= 1e3 and x <= 1e5")


@pytest.mark.parametrize("stem", ["QCD-SU_cutoff", "dQED-S"])
@pytest.mark.parametrize(
    "save",
    [
        lambda t, path: t[["x", "m", "sigma_v"]].to_csv(path, index=False),
        lambda t, path: t[["sigma_v", "x", "m"]].to_csv(path),
        lambda t, path: t.sort_values(["x", "m"])[["x", "m", "sigma_v"]].to_csv(path, index=False, sep="\t"),
        lambda t, path: t.assign(note="a", error=0.1)[["note", "x", "sigma_v", "error", "m"]].to_csv(path),
        lambda t, path: t[["x", "m", "sigma_v"]].to_csv(
            path, index=False, header=["m/T", "Mass [GeV]", "⟨σv⟩ (GeV⁻²)"]
        ),
        lambda t, path: t[["x", "m", "sigma_v"]].to_csv(
            path, index=False, header=["X", "m_GeV", "my result"], sep=";", decimal=","
        ),
        lambda t, path: np.savetxt(path, t[["x", "m", "sigma_v"]], header="x m sigma_v"),
    ],
)
def test_a_header_decides_the_order_of_the_columns(tmp_path, stem, save):
    save(shipped(stem), tmp_path / f"{stem}.csv")
    model = stem.removesuffix("_cutoff")
    assert_close(load_tables(tmp_path).fastXS(model, 50, 300), fastXS(model, 50, 300), 1e-6)


@pytest.mark.parametrize(
    ("header", "words"),
    [
        ("m [TeV],x,sigma_v", "other units"),
        ("m,x,sigma_v [cm^3/s]", "other units"),
        ("m,T,sigma_v", "must name each"),
        ("m,x,log10 sigma_v", "must name each"),
        ("x,x,sigma_v", "must name each"),
        ("x,a,b", "must name each"),
    ],
)
def test_a_header_that_cannot_be_followed_is_refused(tmp_path, header, words):
    (tmp_path / "dQED-S.csv").write_text(f"{header}\n{(SHIPPED / 'dQED-S.csv').read_text()}")
    with pytest.raises(ValueError, match=f"line 1: .*{words}"):
        load_tables(tmp_path)


@pytest.mark.parametrize(
    ("stem", "change", "cause"),
    [
        ("QCD-SU_cutoff", lambda t: t.sort_values(["x", "m"])[["x", "m", "sigma_v"]], "x,m,sigma_v"),
        ("QCD-SU_cutoff", lambda t: t.assign(sigma_v=t.sigma_v * 1.16733e-17), "cm^3/s"),
        ("QCD-SU_cutoff", lambda t: t.assign(sigma_v=t.sigma_v * t.m**2), "m^2 sigma_v"),
        ("QCD-SU_cutoff", lambda t: t.assign(m=t.m / 1e3), "TeV"),
        ("QCD-SU_cutoff", lambda t: shipped("QCD-FU_cutoff"), "the table QCD-F"),
        ("dQED-S", lambda t: t.assign(sigma_v=t.sigma_v * 3.8937966e8), "pb"),
        ("dQED-S", lambda t: shipped("dQED-F"), "the table dQED-F"),
        ("dQED-S", lambda t: t.assign(x=t.x / 0.81, sigma_v=t.sigma_v * 0.81), "alpha = 0.09"),
        ("dQCD-S", lambda t: t.assign(sigma_v=t.sigma_v * 7), "check its model"),
    ],
)
def test_a_table_that_does_not_fit_its_name_says_why(tmp_path, stem, change, cause):
    change(shipped(stem)).to_csv(tmp_path / f"{stem}.csv", index=False, header=False)
    with pytest.warns(bsffast.MisfitTableWarning, match=cause.replace("^", r"\^")):
        tables = load_tables(tmp_path)
    assert tables.caveats(stem.removesuffix("_cutoff"), 50, 300) & Caveat.SUSPECT_TABLE


@ignoring_validity
def test_a_computed_curve_saved_as_a_table_is_not_taken_for_alpha_0_1(tmp_path, capsys):
    assert (
        main(["compute", "QED-FexclTop", "--x", "1:1e5:41", "--m", "1", "--n-max", "30", "--format", "csv"])
        == 0
    )
    (tmp_path / "QED-FexclTop.csv").write_text(capsys.readouterr().out)
    (warning,) = heard(load_tables, tmp_path)
    assert "computed at alpha = 0.0077" in str(warning.message)


def test_our_tables_load_in_silence_without_their_manifest(tmp_path):
    for path in SHIPPED.glob("*.csv"):
        shutil.copy(path, tmp_path)
    assert not heard(load_tables, tmp_path)
