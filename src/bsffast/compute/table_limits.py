"""The limits of validity of one mass in a table, by the rules that `computeXS` applies to single points."""

import math

import numpy as np

from ..basics.arrays import Array
from ..physics.spectrum import Spectrum
from ..physics.truncation import collapse_x
from ..theory.theory import Theory
from ..validity.categories import STRONGEST_BINDING
from .boson_rules import broken_phase_margin, plasma_capture_margin, slow_pair_margin
from .judgement import feels_infrared, judge_couplings, parting_x, unitarity_margins

_BEYOND = 1e3  # limits are looked for up to this factor beyond the table


def _crossing(x: Array, margin: Array) -> float:
    """Where the margin first turns positive."""
    if not (margin > 0).any():
        return math.inf
    first = int((margin > 0).argmax())
    if first == 0:
        return float(x[0]) / 2
    return math.exp(np.interp(0, margin[first - 1 : first + 1], np.log(x[first - 1 : first + 1])))


def limits_at(
    theory: Theory, levels: Spectrum, x: Array, values: Array | None, both_schemes: bool
) -> list[float]:
    """The manifest's LIMITS, and α_b of the ground state; `values` are m² ⟨σv⟩ at x.

    If both schemes are tabulated, their tables tell where they part. A frozen coupling's look-up finds all
    but the collapse by itself.
    """
    parting = boson = near_bound = above_bound = binding = math.inf
    if theory.coupling.runs and levels.count:
        binding, wide = float(levels.kappa[0]), np.geomspace(x[0], x[-1] * _BEYOND, 300)
        if theory.force.is_numerical:
            wide = x  # where the capture is known
        if theory.boson_mass:
            causes = (
                broken_phase_margin(theory, levels.mass, x),
                plasma_capture_margin(theory, levels, x),
                slow_pair_margin(theory, levels, x),
            )
            boson = min(_crossing(x, margin + np.zeros(x.size)) for margin in causes)
        margins = unitarity_margins(theory, levels.mass, wide)
        near_bound, above_bound = (_crossing(wide, margin) for margin in margins)
        if not theory.coupling.scheme:
            plain = judge_couplings(theory, levels.mass, x, binding)
            too_strong = plain.strong_coupling if binding <= STRONGEST_BINDING else -1.0
            parting = _crossing(x, np.maximum(plain.schemes_part, too_strong) + np.zeros(x.size))
        elif not both_schemes and feels_infrared(theory):
            parting = parting_x(theory, levels, x, levels.highest_n, values)
    return [
        parting,
        collapse_x(theory.particle, levels, theory.summation.n_max),
        near_bound,
        above_bound,
        boson,
        binding,
    ]
