"""`annihilationXS`: the direct annihilation to which the bound states add."""

from typing import Any

import numpy as np

from ..arguments import positive_number, true_or_false
from ..arrays import Array
from ..diagnostics import NonPerturbativeWarning, warn
from ..models import Model
from ..physics.annihilation import thermal_annihilation
from ..theory.force import Force
from ..validity import Worst
from .cross_section import voice_ignored_coupling
from .judgement import judge_couplings
from .request import Points, Request, describer, resolve_model

_CHUNK = 2048  # temperatures at a time


def direct_annihilation(
    request: Request, force: Force, m: float, x: Array, sommerfeld: bool, hard_scale: float | None
) -> Array:
    """⟨σv⟩_ann in GeV⁻² at one mass."""
    scale = 2 * m if hard_scale is None else hard_scale
    if not force.hard(np.array(scale)):
        raise ValueError(f"the coupling is cut off at the hard scale, {scale:g} GeV")
    by_part = [
        np.concatenate(
            [
                thermal_annihilation(part, force, m, x[i : i + _CHUNK], scale, sommerfeld)
                for i in range(0, x.size, _CHUNK)
            ]
        )
        for part in request.parts
    ]
    return request.mixed(by_part, m) / m / m


def annihilationXS(
    model: str | Model,
    x: Any,
    m: Any,
    alpha: Any = None,
    *,
    sommerfeld: bool = True,
    hard_scale: float | None = None,
) -> Any:
    """The thermally averaged s-wave annihilation ⟨σv⟩_ann in GeV⁻², to which `computeXS` is to be added.

    It counts two gauge bosons and the model's `flavours` as final states. Each colour channel has its own
    Sommerfeld factor, with α taken at mv/2.

    Args:
        model, x, m, alpha: As for `computeXS`.
        sommerfeld: False gives the tree level.
        hard_scale: Where a running α is taken in the tree level, in GeV; by default 2m.
    """
    request, sommerfeld = resolve_model(model), true_or_false("sommerfeld", sommerfeld)
    hard_scale = None if hard_scale is None else positive_number("hard_scale", hard_scale)
    points, worst = Points(request, x, m, alpha), Worst()
    result, below_cut = np.empty(points.size), ""
    for force, mass, at, indices, back in points:
        with np.errstate(over="ignore"):
            result[indices] = direct_annihilation(request, force, mass, at, sommerfeld, hard_scale)[back]
        describe = describer(request, at, mass)
        binding = request.parts[0].binding_factor * float(force.alpha(np.array(mass)))
        worst.add(
            judge_couplings(request, force, mass, at if sommerfeld else np.minimum(at, 1), binding or 1e-300),
            describe,
        )
        if sommerfeld and force.running and mass / np.sqrt(at[-1]) < 3 * force.running.ir_scale:
            below_cut = describe(-1)
    if not (np.isfinite(result) & (result > 0)).all():
        raise ValueError(f"{request.label}: the result is beyond the range of a float")
    worst.voice_all()
    if below_cut:
        warn(
            f"{below_cut}: the Sommerfeld factors probe the coupling below its infrared scale",
            NonPerturbativeWarning,
        )
    if request.ignores(alpha) and points.size:
        voice_ignored_coupling(request, points)
    return points.shaped(result)
