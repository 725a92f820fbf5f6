"""`annihilationXS`: the direct annihilation to which the bound states add."""

from __future__ import annotations  # so that `help` shows the types by their names

import math
from functools import partial
from typing import overload

import numpy as np
from numpy.typing import ArrayLike

from ..basics.arguments import positive_number, true_or_false
from ..basics.arrays import Array
from ..basics.signatures import Couplings, OneCoupling, underflowing_quietly
from ..physics.annihilation import tree_level
from ..physics.sommerfeld import thermal_sommerfeld
from ..theory.inclusions import Include, best_unless_given
from ..theory.models import Model
from ..theory.request import theory_of
from ..theory.theory import Theory
from ..validity.categories import NonPerturbativeWarning, UnitarityWarning
from ..validity.collector import Collector
from ..validity.findings import Advice, Finding
from ..validity.rules import EDGE_ROUNDING
from .boson_rules import RESONANT_SHARE, resonant_annihilation
from .curves import Curves
from .judgement import add_likely_mistakes, judge_couplings
from .omitted import add_omitted

_CHUNK = 2048  # temperatures at a time


def direct_annihilation(
    theory: Theory, m: float, x: Array, sommerfeld: bool, hard_scale: float | None
) -> Array:
    """⟨σv⟩_ann in GeV⁻² at one mass."""
    by_channel = tree_level(theory, m, hard_scale)
    if not sommerfeld:
        return np.full(x.size, sum(by_channel.values()))
    chunks = np.split(x, range(_CHUNK, x.size, _CHUNK))
    factors = np.hstack([thermal_sommerfeld(theory.force, m, at, list(by_channel)) for at in chunks])
    return list(by_channel.values()) @ factors


@overload
def annihilationXS(
    model: str | Model,
    x: float,
    m: float,
    alpha: OneCoupling = None,
    *,
    boson_mass: float | None = None,
    include: Include = None,
    sommerfeld: bool = True,
    hard_scale: float | None = None,
) -> float: ...
@overload
def annihilationXS(
    model: str | Model,
    x: ArrayLike,
    m: ArrayLike,
    alpha: Couplings = None,
    *,
    boson_mass: ArrayLike | None = None,
    include: Include = None,
    sommerfeld: bool = True,
    hard_scale: float | None = None,
) -> Array: ...
@underflowing_quietly
def annihilationXS(
    model: str | Model,
    x: ArrayLike,
    m: ArrayLike,
    alpha: Couplings = None,
    *,
    boson_mass: ArrayLike | None = None,
    include: Include = None,
    sommerfeld: bool = True,
    hard_scale: float | None = None,
) -> float | Array:
    """The thermally averaged s-wave annihilation ⟨σv⟩_ann in GeV⁻², to which `computeXS` is to be added.

    It counts two gauge bosons and the model's `flavours` as final states. Each colour channel has its own
    Sommerfeld factor.

    Args:
        model, x, m, alpha, boson_mass: As for `computeXS`.
        include: By default "all", so pass that to `computeXS` too. "none" gives the paper's physics.
        sommerfeld: False leaves those factors out, which without "next_order" gives the tree level.
        hard_scale: Where a running α is taken in the tree level, in GeV; by default 2m.
    """
    theory = theory_of(model, alpha, boson_mass=boson_mass, include=best_unless_given(include))
    sommerfeld = true_or_false("sommerfeld", sommerfeld)
    hard_scale = None if hard_scale is None else positive_number("hard_scale", hard_scale)
    curves = Curves(theory, x, m, alpha, boson_mass)
    result, collector = np.empty(curves.points.size), Collector.for_call(theory.name, curves.points.shape)
    for curve in curves:
        theory, mass, at, indices, back = curve
        with np.errstate(over="ignore"):
            result[indices] = direct_annihilation(theory, mass, at, sommerfeld, hard_scale)[back]
        binding = theory.particle.binding_factor * float(theory.force.alpha(np.array(mass)))
        margins = judge_couplings(theory, mass, at if sommerfeld else np.minimum(at, 1), binding or 1e-300)
        if heaviest := theory.heaviest_annihilation_product:
            margins = margins._replace(closed_channel=math.log(heaviest / mass) - EDGE_ROUNDING)
        collector.add_margins(margins, curve.place)
        if (
            sommerfeld
            and theory.boson_mass
            and (share := resonant_annihilation(theory, mass, at)).max() > RESONANT_SHARE
        ):
            cause = (
                f"on this resonance, {share.max():.0%} of the annihilation lies above the unitarity bound, "
                "so the value is too high by about that much"
            )
            collector.add(
                Finding("resonance", share.max(), UnitarityWarning, curve.place(int(share.argmax())), cause)
            )
        add_likely_mistakes(collector, theory, mass, decays_only=False)
        add_omitted(
            collector,
            theory,
            mass,
            at,
            partial(direct_annihilation, sommerfeld=sommerfeld, hard_scale=hard_scale),
        )
        # In the static potential, a slow pair is sped up before it reaches the distances that count.
        is_slow = max(mass / np.sqrt(at[-1]), theory.boson_mass) < 3 * theory.coupling.ir_scale
        if sommerfeld and is_slow and not theory.static:
            cause = "the pair is so slow that it feels the force where that is no longer perturbative"
            advice = Advice("compare {} and {}", ("alpha", "cutoff"), ("alpha", "plateau"))
            slowness = at[-1] / mass**2
            collector.add(
                Finding("sommerfeld", slowness, NonPerturbativeWarning, curve.place(-1), cause, advice)
            )
    if not (np.isfinite(result) & (result > 0)).all():
        raise ValueError(f"{theory.name}: the result is beyond the range of a float")
    collector.warn()
    return curves.points.shaped(result)
