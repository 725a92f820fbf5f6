"""We replace only what we wrote for the same thing, unedited. The rest needs --force."""

import pytest
from support import ignoring_validity

import bsffast
from bsffast.cli import main

pytestmark = ignoring_validity
SMALL = ["--x", "10:1e2", "--n-max", "2"]


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def assert_needs_force(command, folder, capsys):
    before = contents(folder)
    assert main(command) == 2 and contents(folder) == before
    assert "--force" in capsys.readouterr().err
    assert main([*command, "--force"]) == 0 and contents(folder) != before


@pytest.mark.parametrize("name", ["dQED-S.csv", "dqed-s.CSV"])
def test_a_table_does_not_replace_someones_file(name, tmp_path, capsys):
    (tmp_path / name).write_text("1, 10, 1e-3\n")
    assert_needs_force(["tabulate", "dQED-S", *SMALL, "--output", str(tmp_path)], tmp_path, capsys)
    assert capsys.readouterr().out.startswith("dQED-S is in")


def test_a_table_replaces_its_own_older_self_but_no_other_model_and_no_edit(tmp_path, capsys):
    def command(*flags):
        return ["tabulate", "--alpha", "0.1", "--name", "mine", *SMALL[:2], "--output", str(tmp_path), *flags]

    assert main(command("--colours", "2", "--n-max", "2")) == 0
    assert main(command("--colours", "2", "--n-max", "3")) == 0
    assert_needs_force(command("--colours", "4", "--n-max", "2"), tmp_path, capsys)
    (table,) = tmp_path.glob("*.csv")
    table.write_text("".join(table.read_text().splitlines(keepends=True)[:-1]))
    assert_needs_force(command("--colours", "4", "--n-max", "2"), tmp_path, capsys)


def test_saving_from_python_is_as_careful(tmp_path):
    tables = bsffast.tabulate("dQED-S", x=(10, 100), n_max=2)
    (foreign := tmp_path / "dQED-S.csv").write_text("mine")
    with pytest.raises(FileExistsError, match="force=True"):
        tables.save(tmp_path)
    assert contents(tmp_path) == {foreign.name: b"mine"}
    tables.save(tmp_path, force=True)
    tables.save(tmp_path)
    assert bsffast.load_tables(tmp_path).fastXS("dQED-S", 30, 1) == tables.fastXS("dQED-S", 30, 1)


@pytest.mark.parametrize("language", ["c", "fortran", "mathematica", "micromegas"])
def test_an_export_replaces_only_its_unedited_self(language, tmp_path, capsys):
    command = ["export", language, str(tmp_path), "--include"]
    assert main([*command, "all"]) == 0 and main([*command, "none"]) == 0
    for written in sorted(tmp_path.glob("[!.]*"))[:2]:
        written.write_text("someone's own")
        assert_needs_force([*command, "none"], tmp_path, capsys)


def test_the_authors_c_file_is_left_alone(tmp_path, capsys):
    (tmp_path / "BSFfast.c").write_text("/* theirs */")
    assert_needs_force(["export", "c", str(tmp_path)], tmp_path, capsys)


@pytest.mark.parametrize("suffix", ["pdf", "png", "svg"])
def test_a_plot_replaces_only_a_plot_of_ours(suffix, tmp_path, capsys):
    (plot := tmp_path / f"figure.{suffix}").write_text("the figure of a thesis")
    command = ["xs", "QCD-SU", "--m", "1e3", "--x", "10:100:3", "--plot", str(plot)]
    assert_needs_force(command, tmp_path, capsys)
    assert main(command) == 0
