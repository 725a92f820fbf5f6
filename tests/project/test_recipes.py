"""The recipes of docs/architecture.md: a correction or a cosmology is one file, and a line in a list."""

import json
import os
import shutil

import pytest
from support import ROOT, assert_close, python

CORRECTION = """
from .correction import Correction, always


def _wider(weights, particle, force, mass, scale):
    return 1.3 * weights


TOY = Correction(
    "toy", adds="30% more", cause="the toy is left out", applies=always, annihilation=_wider, is_in_band=True
)
"""
COSMOLOGY = """
from dataclasses import dataclass

from ..basics.parameter import End, Parameter
from .cosmology import Cosmology


@dataclass(frozen=True)
class FastCosmology(Cosmology):
    haste: float = 1.0
    parameters = (Parameter("haste", "a factor on H", "h", search=(End(0.01), End(100))),)

    def bath_at(self, temperature):
        plasma = super().bath_at(temperature)
        return plasma.expanding(self.haste * plasma.hubble_rate, plasma.cooling, plasma.entropy_dof)
"""
USES = """
import contextlib, io, json, warnings
from workflow_support import plan
import bsffast
from bsffast import relic
from bsffast.cli import main

warnings.simplefilter("ignore")
point = {"model": "QCD-S", "m": 1000, "splitting": 40, "bound_states": False, "include": "none"}
flags = "relic QCD-S --m 1000 --splitting 40 --no-bound-states --format json"
found = {"plain": relic.density(**point)}

def shell(words):
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        assert main(words.split()) == 0
    return json.loads(printed.getvalue())[0]

def config(grid, options, **more):
    options = {"m": 1000, "splitting": 40, "bound_states": False} | options
    options = {name: value for name, value in options.items() if name != more.get("solve")}
    entry = {"model": "QCD-S", "grid": grid, "options": options, **more}
    scan = plan(json.dumps({"scans": {"toy": entry}})).scans["toy"]
    return scan.run(scan.points(0))[scan.quantity][0]

toy = point | {"include": "toy"}
found["toy"] = [
    relic.density(**toy),
    shell(flags + " --include toy")["omega_h2"],
    config({"g_chi": 2}, {"include": "toy"}),
    relic.uncertainty(**point)["toy"][0],
]
found["haste"] = [
    relic.density(**point, haste=1 / 1.3),
    shell(flags + " --include none --haste 1/1.3")["omega_h2"],
    config({"haste": 1 / 1.3}, {"include": "none"}),
]
target = found["haste"][0]
found["solved"] = [
    relic.solve("haste", **point, target=target) * 1.3,
    shell(f"{flags} --include none --solve haste --target {target}")["haste"] * 1.3,
    config({"g_chi": 2}, {"include": "none", "target": target}, solve="haste") * 1.3,
    relic.solve("splitting", **toy | {"splitting": None}, target=found["toy"][0]) / 40,
]
binding = point | {"bound_states": True, "n_max": 3}
change = relic.density(**binding | {"include": "toy"}) / relic.density(**binding) - 1
found["doubt"] = [relic.summary(**binding)["toy"][0], change]
found["default"] = relic.evolve(**point | {"include": None}).include
found["help"] = "haste: a factor on H" in relic.density.__doc__
print(json.dumps(found))
"""


def add_line(path, after, line, imported):
    text = path.read_text()
    assert text.count(after) == 1
    path.write_text(text.replace(after, after + line).replace("\nfrom .", f"\n{imported}\nfrom .", 1))


@pytest.fixture(scope="module")
def found(tmp_path_factory):
    source = tmp_path_factory.mktemp("recipes")
    package = shutil.copytree(ROOT / "src/bsffast", source / "bsffast")
    (package / "theory/toy.py").write_text(CORRECTION)
    add_line(package / "theory/inclusions.py", "CORRECTIONS = (\n", "    TOY,\n", "from .toy import TOY")
    (package / "boltzmann/fast.py").write_text(COSMOLOGY)
    imported = "from ..boltzmann.fast import FastCosmology"
    add_line(package / "sectors/parameters.py", "    HiddenCosmology,\n", "    FastCosmology,\n", imported)
    path = os.pathsep.join([str(source), str(ROOT / "tests/helpers")])
    return json.loads(python(USES, env=os.environ | {"PYTHONPATH": path}).stdout)


def test_a_correction_and_a_cosmology_work_in_python_the_shell_a_config_and_the_band(found):
    """Ωh² depends on σv/H alone, so the two toys must agree."""
    assert found["toy"][0] < 0.85 * found["plain"]
    assert_close(found["toy"] + found["haste"], found["toy"][0], 1e-9)


def test_both_work_in_a_search(found):
    assert_close(found["solved"], 1, 1e-4)


def test_the_correction_is_in_the_default_or_else_a_doubt_of_its_true_size(found):
    assert "toy" in found["default"]
    assert_close(*found["doubt"], 0.02)


def test_the_parameter_has_its_help(found):
    assert found["help"]
