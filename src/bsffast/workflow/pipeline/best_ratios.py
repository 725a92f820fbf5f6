"""Our best cross section over the paper's for each catalogue model, as lookup/superseded.py reads it."""

import warnings
from typing import Any

import numpy as np

from ...basics.arguments import SCHEMES
from ...basics.arrays import Array
from ...basics.textfiles import json_text
from ...compute.cross_section import computeXS
from ...lookup.manifest import IMPROVED_MODELS, MANIFEST, table_stem
from ...lookup.tables import fastXS, load_tables
from ...theory.constants import ALPHA_EM, REFERENCE_ALPHA
from ...theory.inclusions import LEADING_ORDER
from ...theory.models import CATALOGUE
from ...theory.next_order import NEXT_ORDER
from ...theory.request import theory_of
from ...validity.categories import ValidityWarning
from .job import Job, write_text

_RUNNING_MASSES, _RUNNING_X = np.geomspace(1e2, 1e7, 16), np.geomspace(1, 1e7, 43)
_FEW_LEVELS, _COLDEST_WITH_FEW_LEVELS = 40, 1e6
_FROZEN_X = np.geomspace(0.1, 1e8, 28)  # at the reference coupling
_DARK_ALPHAS = np.geomspace(1e-3, 0.4, 14)
_CHARGED_MASSES = np.array([1, 20, 70, 100, 150, 200, 300, 1e3, 1e4])  # around the Z's pole, and the top


def _stored(first: str, nodes: Array, x: Array, ratios: Array) -> dict[str, Any]:
    rows = [" ".join(f"{ratio:.3g}" for ratio in row) for row in ratios]
    axes = {first: nodes, "x": x}
    return {name: [float(f"{node:.6g}") for node in axis] for name, axis in axes.items()} | {"ratios": rows}


def _frozen(name: str) -> dict[str, Any]:
    is_charged = theory_of(name).is_electromagnetism
    m, alpha = (_CHARGED_MASSES[:, None], np.array(ALPHA_EM)) if is_charged else (1.0, _DARK_ALPHAS[:, None])
    point = name, _FROZEN_X * (REFERENCE_ALPHA / alpha) ** 2, m, alpha
    best, papers = (computeXS(*point, include=each, progress=False) for each in ("all", "none"))
    ratios = best / papers
    if is_charged:
        return _stored("m", _CHARGED_MASSES, _FROZEN_X, ratios)
    return _stored("alpha", _DARK_ALPHAS, _FROZEN_X, ratios)


def _of_next_order(name: str) -> dict[str, Any]:
    """A smooth factor, for which few masses and levels do. It is held below T = 1 GeV, and beyond them."""
    masses, x = _RUNNING_MASSES[::3], _RUNNING_X[::2]
    at = np.minimum(x, np.minimum(masses, _COLDEST_WITH_FEW_LEVELS)[:, None])
    best, without = (
        computeXS(name, at, masses[:, None], "plateau", n_max=_FEW_LEVELS, include=each, progress=False)
        for each in ("all", LEADING_ORDER)
    )
    return _stored("m", masses, x, best / without)


def run(job: Job) -> None:
    """The models under SM QCD come from the improved tables, and the others are computed."""
    warnings.simplefilter("ignore", ValidityWarning)
    improved, found = load_tables(job.input(MANIFEST).parent), {}
    for name in CATALOGUE:
        if name not in IMPROVED_MODELS:
            found[name] = _frozen(name)
            continue
        for scheme in SCHEMES:
            point = name, _RUNNING_X, _RUNNING_MASSES[:, None], scheme
            ratios = improved.fastXS(*point) / fastXS(*point, include="none")
            found[table_stem(name, scheme)] = _stored("m", _RUNNING_MASSES, _RUNNING_X, ratios)
    found[NEXT_ORDER.name] = {name: _of_next_order(name) for name in ("QCD-SU", "QCD-SD", "QCD-S")}
    write_text(job.outputs[0], json_text(found))
