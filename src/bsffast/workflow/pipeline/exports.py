"""The workflow's export steps."""

from collections.abc import Callable

from ...export import c as c_export
from ...export import mathematica as mathematica_export
from ...lookup.manifest import MANIFEST
from ...lookup.table_sets import TableFolder
from .job import Job, write_text


def _export(job: Job, render: Callable[[TableFolder], dict[str, str]]) -> None:
    folder = TableFolder(job.input(MANIFEST).parent)
    # Tables left over from another config are not this run's.
    folder.stems = [stem for stem in folder.stems if stem in folder.manifest.tables]
    for path, text in zip(job.outputs, render(folder).values(), strict=True):
        write_text(path, text)


def c(job: Job) -> None:
    """BSFfast.c and BSFfast.h."""
    _export(job, c_export.render)


def mathematica(job: Job) -> None:
    """BSFfast.m and BSFfast.dat."""
    _export(job, mathematica_export.render)
