"""The manual and the interface leave nothing out, and the worked examples run."""

import inspect
import re
import runpy
import typing

import jupytext
import nbclient
import pytest
from support import ROOT

import bsffast
from bsffast import relic, superwimp
from bsffast.cli import main
from bsffast.relic.keywords import PointKeywords, ScanKeywords
from bsffast.validity.kinds import KINDS

PUBLIC = {
    f"{module.__name__}.{name}": getattr(module, name)
    for module in (bsffast, relic, superwimp)
    for name in module.__all__
}
CALLS = {name: member for name, member in PUBLIC.items() if inspect.isfunction(member)}
# What each notebook must show, so that its text stays true.
EXAMPLES = {
    "strip": r"600\.0 +36\.\d +35\.\d +37\.\d",
    "conversion": r"Ωh² = 0\.12 by conversion-driven freeze-out",
    "flavours": r"\(0\.11\d+, 1\.2\d+\)",
    "planck": r"antiparticle_ratio\n0 +50\.0",
    "dark-photon": r"0\.078\d",
    "quintuplet": r"13000",
    "fit": r"splitting = 3[12]\.\d ± 1\.\d GeV",
    "own-solver": r"0\.094\d here, and 0\.094\d from",
}


def test_the_reference_has_every_public_name():
    listed = re.findall(r"^\.\. auto\w+:: (\S+)", (ROOT / "docs/api.md").read_text(), re.MULTILINE)
    assert set(listed) == {*PUBLIC, "BSFfast.fastXS"}


def test_the_page_of_warnings_has_every_warning_caveat_and_doubt():
    warnings = {name for name in bsffast.__all__ if name.endswith("Warning")}
    named = set(re.findall(r"`(?:bsffast\.)?(\w+)`", (ROOT / "docs/trust.md").read_text()))
    assert len(KINDS) > 20 and {*KINDS, *warnings, *bsffast.Caveat.__members__} <= named


def test_the_generated_tables_are_current():
    made = runpy.run_path(str(ROOT / "docs/tables.py"))
    pages = {page.name: page.read_text() for page in made["PAGES"]}
    assert [name for name, text in pages.items() if made["with_current_tables"](text) != text] == []
    assert all(table in "".join(pages.values()) for table in made["TABLES"].values())


@pytest.mark.parametrize("name", CALLS)
def test_help_shows_every_argument_with_a_type(name):
    for parameter in inspect.signature(CALLS[name]).parameters.values():
        is_scanned_parameter = name.endswith("plot_scan")
        assert parameter.kind != parameter.VAR_KEYWORD or is_scanned_parameter
        assert parameter.annotation not in (parameter.empty, "Any", typing.Any), parameter.name


def test_help_is_short_enough_to_read():
    assert [name for name, call in CALLS.items() if "_SupportsArray" in str(inspect.signature(call))] == []


def keywords(call):
    return {
        name for name, each in inspect.signature(call).parameters.items() if each.kind == each.KEYWORD_ONLY
    }


def test_type_checkers_see_the_same_keywords_as_help():
    assert set(ScanKeywords.__annotations__) == keywords(relic.density) - {"return_error"}
    assert set(PointKeywords.__annotations__) == keywords(relic.evolve) == keywords(relic.rates)


def test_caveats_takes_what_decides_the_value_of_computexs():
    assert keywords(bsffast.computeXS) - keywords(bsffast.caveats) == {"return_error"}


def test_cite_prints_bibtex(capsys):
    assert main(["cite"]) == 0
    text = capsys.readouterr().out
    entries = re.findall(r'^@\w+\{(\w+),\n(?:    \w+ = ".+",\n)*    \w+ = ".+"\n\}$', text, re.MULTILINE)
    assert len(set(entries)) == text.count("\n@") > 1 and text.count("{") == text.count("}")
    assert 'eprint = "2512.23812"' in text


@pytest.mark.parametrize("path", sorted((ROOT / "docs/examples").glob("*.md")), ids=lambda path: path.stem)
def test_a_worked_example_runs_and_draws(path, tmp_path, monkeypatch):
    monkeypatch.delenv("MPLBACKEND", raising=False)
    notebook = nbclient.execute(jupytext.read(path), cwd=tmp_path)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", ())]
    assert any("image/png" in output.get("data", {}) for output in outputs)
    shown = "".join(output.get("text") or output.get("data", {}).get("text/plain", "") for output in outputs)
    assert re.search(EXAMPLES[path.stem], shown)


def test_no_worked_example_silences_a_warning():
    for path in (ROOT / "docs/examples").glob("*.md"):
        assert not re.search(r"simplefilter|filterwarnings|catch_warnings", path.read_text()), path
