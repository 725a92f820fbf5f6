"""The rules of docs/architecture.md that imports can show."""

import ast
import subprocess
import sys
from graphlib import TopologicalSorter
from importlib.util import resolve_name
from pathlib import Path

from support import ROOT, python

from bsffast.workflow.pipeline.stamps import source_files

SOURCE = ROOT / "src"
MODULES = {".".join(path.relative_to(SOURCE).with_suffix("").parts): path for path in SOURCE.rglob("*.py")}


def imports_of(module):
    """The package's modules that it imports when it runs, at its top or inside a function."""
    tree, found = ast.parse(MODULES[module].read_text()), set()
    tree.body = [node for node in tree.body if not ast.unparse(node).startswith("if TYPE_CHECKING")]
    for node in ast.walk(tree):
        if isinstance(node, ast.ImportFrom):
            base = resolve_name("." * node.level + (node.module or ""), module.rpartition(".")[0])
            for name in (f"{base}.{alias.name}" for alias in node.names):
                choices = (name, f"{name}.__init__", base, f"{base}.__init__")
                found.add(next((choice for choice in choices if choice in MODULES), ""))
    return found & set(MODULES)


IMPORTS = {module: imports_of(module) for module in MODULES}


def test_the_imports_have_no_cycle():
    assert len(list(TopologicalSorter(IMPORTS).static_order())) == len(MODULES)


LAYERS = [
    "workflow",
    "__main__",
    "cli",
    "__init__",
    "superwimp",
    "relic",
    "plots",
    "export",
    "sectors",
    "compute",
    "boltzmann",
    "lookup",
    "validity",
    "physics",
    "kernels",
    "theory",
    "basics",
    "pickles",
]  # from the top


def layer(module):
    return LAYERS.index(module.split(".")[1])


def test_no_folder_imports_from_one_above_it():
    upward = [
        (module, name)
        for module, found in IMPORTS.items()
        for name in found
        if "." in module and layer(name) < layer(module)
    ]
    assert upward == []


def test_the_solver_knows_no_model():
    used = set().union(*(IMPORTS[module] for module in MODULES if module.startswith("bsffast.boltzmann")))
    assert not {"lookup", "theory"} & {module.split(".")[1] for module in used}


def reached_from(module):
    """Every module that it can import, directly or not. A `History` plots itself only when it is asked to."""
    seen, waiting = set(), [module]
    while waiting:
        if (name := waiting.pop()) not in seen:
            seen.add(name)
            is_relic = name.startswith("bsffast.relic")
            waiting += (each for each in IMPORTS[name] if not (is_relic and each.startswith("bsffast.plots")))
    return seen


STEPS = [name for name in MODULES if name.startswith("bsffast.workflow.") and not name.endswith("__")]
for of_the_snakefile in ("launch", "pipeline.plan", "pipeline.scan_schema"):
    STEPS.remove(f"bsffast.workflow.{of_the_snakefile}")


def test_a_stamp_holds_all_the_source_that_its_step_can_reach():
    for step in STEPS:
        stamped = set(source_files(step.removeprefix("bsffast.workflow.")))
        assert {MODULES[name] for name in reached_from(step)} <= stamped, step


def test_a_scan_loads_nothing_that_its_stamp_lacks():
    """Here Python itself says what is imported. The look-up, which every import loads, is part of it."""
    code = "import sys; from bsffast.workflow.pipeline.scans import GridScan as G; "
    code += "s = G('F3S_uR', {'m': 600, 'm_chi': 500, 'yukawa': 1}, {'n_max': 2}); s.run(s.points(0)); "
    code += "print(*(m.__file__ for n, m in sys.modules.items() if n[:7] == 'bsffast' and m.__spec__))"
    loaded = set(map(Path, python(code).stdout.split())) - {MODULES["bsffast.compute.caveats"]}
    assert MODULES["bsffast.boltzmann.solution"] in loaded and loaded <= set(source_files("pipeline.scans"))


def test_a_figure_is_not_stamped_with_the_solver():
    assert MODULES["bsffast.boltzmann.solution"] not in source_files("figures.figure1")
    assert MODULES["bsffast.plots.style"] not in source_files("pipeline.stages")


def test_the_benchmarks_find_all_that_they_import():
    script = ROOT / "benchmarks/run.py"
    assert "relic_calls" in subprocess.check_output([sys.executable, script, "--help"], text=True)
