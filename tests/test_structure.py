"""The rules of docs/architecture.md that imports can show."""

import ast
from graphlib import TopologicalSorter
from importlib.util import resolve_name

from support import ROOT

from bsffast.workflow.pipeline.stamps import _imported_by

SOURCE = ROOT / "src"
MODULES = {".".join(path.relative_to(SOURCE).with_suffix("").parts): path for path in SOURCE.rglob("*.py")}


def imports_of(module):
    """The package's modules that it imports when it runs, at its top or inside a function."""
    tree, found = ast.parse(MODULES[module].read_text()), set()
    tree.body = [node for node in tree.body if not ast.unparse(node).startswith("if TYPE_CHECKING")]
    for node in ast.walk(tree):
        if isinstance(node, ast.ImportFrom):
            base = resolve_name("." * node.level + (node.module or ""), module.rpartition(".")[0])
            found |= {base, *(f"{base}.{alias.name}" for alias in node.names)}
    return found & set(MODULES)


IMPORTS = {module: imports_of(module) for module in MODULES}


def importers_of(prefix):
    return {module for module, found in IMPORTS.items() if any(name.startswith(prefix) for name in found)}


def test_the_imports_have_no_cycle():
    assert len(list(TopologicalSorter(IMPORTS).static_order())) == len(MODULES)


def test_the_library_never_imports_the_workflow():
    assert {module.split(".")[1] for module in importers_of("bsffast.workflow")} == {"workflow"}


def test_the_theory_knows_neither_the_catalogue_nor_any_computation():
    below = ("bsffast.theory", "bsffast.arguments", "bsffast.arrays", "bsffast.units")
    used = set().union(*(IMPORTS[module] for module in MODULES if module.startswith("bsffast.theory")))
    assert [module for module in used if not module.startswith(below)] == []


def test_a_stamp_sees_every_import_that_python_does():
    for module, imported in IMPORTS.items():
        if module.startswith("bsffast."):
            assert {MODULES[name] for name in imported} <= _imported_by(MODULES[module]), module
