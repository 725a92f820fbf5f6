"""The limits of validity of one mass in a table, by the rules that `computeXS` applies to single points."""

import math

import numpy as np

from ..arrays import Array
from ..diagnostics import STRONGEST_BINDING
from ..models import Model
from ..physics.spectrum import Spectrum
from ..physics.truncation import collapse_x
from ..theory.conventions import CONVENTIONS
from .judgement import judge_couplings, parting_x, unitarity_margins
from .model_family import Family
from .request import Request

_BEYOND = 1e3  # limits are looked for up to this factor beyond the table


def _crossing(x: Array, margin: Array) -> float:
    """Where the margin first turns positive."""
    if not (margin > 0).any():
        return math.inf
    first = int((margin > 0).argmax())
    if first == 0:
        return float(x[0]) / 2
    return math.exp(np.interp(0, margin[first - 1 : first + 1], np.log(x[first - 1 : first + 1])))


def limits_at(family: Family, model: Model, levels: Spectrum, values: Array | None) -> list[float]:
    """The manifest's LIMITS, and α_b of the ground state; `values` are m² ⟨σv⟩ at the family's x.

    With both schemes in the family, their tables tell where they part. A frozen coupling's look-up finds all
    but the collapse by itself.
    """
    parting = near_bound = above_bound = binding = math.inf
    force, x = levels.force, np.array(family.x)
    if family.runs and levels.count:
        binding, wide = float(levels.kappa[0]), np.geomspace(x[0], x[-1] * _BEYOND, 300)
        margins = unitarity_margins(model, force, levels.mass, wide)
        near_bound, above_bound = (_crossing(wide, margin) for margin in margins)
        if not force.running:
            plain = judge_couplings(Request("", (model,), None), force, levels.mass, x, binding)
            too_strong = plain.strong_coupling if binding <= STRONGEST_BINDING else -1.0
            parting = _crossing(x, np.maximum(plain.schemes_part, too_strong) + np.zeros(x.size))
        elif len(family.schemes) == 1:
            parting = parting_x(model, levels, x, levels.highest_n, CONVENTIONS[family.conventions], values)
    return [parting, collapse_x(model, levels, family.n_max), near_bound, above_bound, binding]
