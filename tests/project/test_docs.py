"""Every example in the README and docs/ runs."""

import os
import re
import shlex
import sys
from pathlib import Path

import pytest
from export_support import evaluated, number
from support import ROOT, ignoring_validity, program, run
from workflow_support import Project, plan

from bsffast.cli import main

PAGES = [
    ROOT / "README.md",
    *sorted((ROOT / "docs").glob("*.md")),
    *sorted((ROOT / "docs/examples").glob("*.md")),
]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.MULTILINE | re.DOTALL)


def pages_with(language):
    return pytest.mark.parametrize("page", [p for p in PAGES if blocks(p, language)], ids=lambda p: p.name)


def commands(page, name):
    lines = "".join(blocks(page, "sh")).replace("\\\n", " ").splitlines()
    return [words[1:] for line in lines if (words := shlex.split(line, comments=True)) and words[0] == name]


@ignoring_validity
@pages_with("python")
def test_python(page, tmp_path, monkeypatch):
    """A line that ends in `# ≈ NUMBER` must evaluate to that, to the digits shown."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "results").mkdir()
    (tmp_path / "results/tables").symlink_to(ROOT / "src/bsffast/data")
    names = {}
    for block in blocks(page, "python"):
        exec(block, names)
        for expression, shown in re.findall(r"^(\S.*?)  # ≈ (\S+)", block, re.MULTILINE):
            digits = len(re.sub(r"\D", "", shown.partition("e")[0]).lstrip("0"))
            assert float(f"{eval(expression, names):.{digits}g}") == float(shown), expression


@pytest.mark.parametrize("page", [p for p in PAGES if commands(p, "bsffast")], ids=lambda p: p.name)
def test_command_line(page, tmp_path):
    environment = os.environ | {
        "PATH": os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    }
    for arguments in commands(page, "bsffast"):
        assert run("bsffast", *arguments, cwd=tmp_path, env=environment).stdout


@pytest.mark.parametrize("page", [p for p in PAGES if commands(p, "snakemake")], ids=lambda p: p.name)
def test_workflow_commands_plan_their_jobs(page, tmp_path):
    """Dry runs; the workflow's own tests and CI execute the rules."""
    folder = Project(tmp_path / "project").folder
    (tmp_path / "BSFfast-tables").symlink_to(ROOT / "src/bsffast/data")
    listed = commands(page, "snakemake")
    # Those that only name a target share one run.
    plain = [words for words in listed if len(words) == 3 and words[0] == "--cores"]
    targets = [["--cores", "2", *(words[2] for words in plain)]] if plain else []
    for arguments in [words for words in listed if words not in plain] + targets:
        if "--report" not in arguments:  # needs a finished run, which test_workflow.py has
            done = run(sys.executable, "-m", "snakemake", "--dry-run", *arguments, cwd=folder)
            assert re.search("Job stats|Unlock", done.stdout + done.stderr)


@pages_with("yaml")
def test_configs(page):
    assert all(plan(block).family_of for block in blocks(page, "yaml"))


@pages_with("c")
def test_c(page, tmp_path):
    assert main(["export", "c", str(tmp_path / "bsf")]) == 0
    for block in blocks(page, "c"):
        (tmp_path / "main.c").write_text(block)
        (arguments,) = commands(page, "cc")
        run(program("cc"), *arguments, cwd=tmp_path)
        assert all(float(word) > 0 for word in run(tmp_path / "main").stdout.split())


@pages_with("wolfram")
def test_mathematica(page, tmp_path):
    lines = "".join(blocks(page, "wolfram")).replace("bsf/", f"{tmp_path}/package/").splitlines()
    _, *values = evaluated(tmp_path, lines)[0]
    assert values and all(number(value) > 0 for value in values)


@pytest.mark.parametrize("page", PAGES, ids=lambda p: p.name)
def test_links_lead_somewhere(page):
    links = re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text())
    assert [link for link in links if not (page.parent / link).exists()] == []
