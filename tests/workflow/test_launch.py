"""What bootstrap.py hands to Snakemake."""

import pytest
import yaml

from bsffast.workflow.launch import snakemake_arguments


def test_the_cores_come_before_the_targets():
    given = ["--configfile", "mine.yaml", "--", "tables"]
    assert snakemake_arguments(given) == ["--configfile", "mine.yaml", "--cores", "all", "--", "tables"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32", "cp1252"])
def test_a_config_is_read_as_windows_saves_it(tmp_path, monkeypatch, encoding):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "mine.yaml").write_bytes("n_max: 7\r\nresults_dir: Größe\r\n".encode(encoding))
    copy = snakemake_arguments(["--configfile=mine.yaml"])[0].partition("=")[2]
    with open(copy, encoding="utf-8") as file:
        assert yaml.safe_load(file) == {"n_max": 7, "results_dir": "Größe"}


def test_a_config_that_is_nested_without_end_is_refused(tmp_path):
    (tmp_path / "deep.yaml").write_text("models: " + "[" * 5000 + "]" * 5000)
    with pytest.raises(ValueError, match="nested too deeply"):
        snakemake_arguments(["--configfile", str(tmp_path / "deep.yaml")])
