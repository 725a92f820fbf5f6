"""Builds the manual from the Markdown pages beside this file. Nothing is fetched from the network."""

import os
import re
from typing import Any

import bsffast

project, author, release = "bsffast", "The bsffast developers", bsffast.__version__
extensions = [
    "myst_nb",
    "sphinx.ext.autodoc",
    "sphinx.ext.napoleon",
    "sphinxarg.ext",
    "sphinx-mathjax-offline",
]
exclude_patterns = ["_build"]
html_theme, html_title, html_show_copyright = "furo", "bsffast", False
html_static_path, html_css_files = ["_static"], ["manual.css"]
myst_enable_extensions, myst_heading_anchors = ["dollarmath"], 3
nb_execution_mode, nb_execution_timeout, nb_execution_raise_on_error = "cache", 180, True
nb_merge_streams = True
os.environ["TQDM_DISABLE"] = "1"  # a page would show every frame of a notebook's progress bars
autodoc_typehints, autodoc_member_order = "none", "bysource"
napoleon_use_ivar, napoleon_use_param = True, False
napoleon_custom_sections = [("Columns", "params_style")]
default_role, smartquotes = "code", False


def _links_to_reports(_: Any, name: str, source: list[str]) -> None:
    """The workflow's reports lie outside this folder. Each has a page in reports/ that includes it."""
    source[0] = re.sub(r"\]\(\.\./results/(?:checks/)?(\w+\.md)", r"](/reports/\1", source[0])


def _plain_docstrings(_: Any, what: str, name: str, member: Any, options: Any, lines: list[str]) -> None:
    """In a docstring, |E| is an absolute value and not a substitution."""
    lines[:] = [line.replace("|", r"\|") for line in lines]


def _public_signature(
    _: Any, what: str, name: str, member: Any, options: Any, signature: str, __: str
) -> Any:
    """Arguments that begin with an underscore are not for users."""
    return signature and (re.sub(r", _\w+=\w+", "", signature), None)


def setup(app: Any) -> None:
    """Sphinx calls this."""
    app.connect("source-read", _links_to_reports)
    app.connect("autodoc-process-signature", _public_signature)
    app.connect("autodoc-process-docstring", _plain_docstrings)
