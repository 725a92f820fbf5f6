"""The solutions that `solve` finds, against a dense scan that knows nothing of thresholds and resonances.

Each target is close to Ωh² at a hard point, so that the solutions lie where they are hardest to find.
"""

import contextlib
import math
import warnings
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from ...relic.inversion import Inversion
from ...relic.scan import Scan
from ...sectors.levels import omega
from ...validity.categories import LongJobWarning, ValidityWarning
from ..pipeline.job import Job, write_frame
from .draw import Draw
from .hard_points import KINDS, Point

_OVER_THE_RANGE, _AROUND_THE_POINT, _NEARBY = (
    140,
    100,
    0.3,
)  # points of the scan, and that width in the logarithm
_TOUCH = 1e-3  # in ln Ωh²; a scan that passes the target by less has only touched it


def _octet(draw: Draw) -> Point:
    return {"model": "scalar-octet", "m": draw.between(2e3, 5e3), "splitting": draw.between(40, 200)}


def _multiplet(draw: Draw) -> Point:
    return {"model": draw.among("wino", "quintuplet"), "m": draw.between(2.2e3, 8e3), "n_max": 3}


def _dark_force(draw: Draw) -> Point:
    return {
        "model": draw.among("dQED-F", "dQCD-S"),
        "m": draw.between(1e2, 1e4),
        "alpha": draw.between(0.01, 0.2),
    }


_MAKERS = {kind: make for kind, (make, _) in KINDS.items()} | {
    "computed levels": _octet,
    "weak multiplet": _multiplet,
    "dark force": _dark_force,
}
_NARROW = ("computed levels", "weak multiplet", "new level of a massive boson")  # slow, so within a factor 2
SEARCHES = {
    "small splitting": ("m", "yukawa"),
    "threshold of a decay": ("splitting", "yukawa"),
    "threshold of an annihilation": ("m_chi",),
    "pole of the top": ("m", "m_chi"),
    "level at twice m_chi": ("splitting", "m", "m_chi"),
    "width of the user's": ("width", "m"),
    "new level of a massive boson": ("boson_mass", "alpha", "m"),
    "computed levels": ("m",),
    "weak multiplet": ("m",),
    "dark force": ("alpha",),
}


def _crossings(inversion: Inversion, target: float, centre: float) -> list[tuple[float, float]]:
    """The pairs of parameters between which the dense scan passes the target."""
    within = inversion.range
    low, high = within.position(within.low), within.position(within.high)
    nearby = within.position(centre) + np.linspace(-_NEARBY, _NEARBY, _AROUND_THE_POINT)
    excess = {}
    for at in np.unique([*np.linspace(low, high, _OVER_THE_RANGE), *np.clip(nearby, low, high)]):
        with contextlib.suppress(ValueError):  # outside the domain
            value = within.parameter(at)
            excess[value] = math.log(omega(inversion.point(value)) / target)
    clear = [value for value, miss in excess.items() if abs(miss) > _TOUCH]
    return [(left, right) for left, right in pairwise(clear) if excess[left] * excess[right] < 0]


def compared(draw: Draw, kind: str, parameter: str) -> dict[str, Any]:
    """One search: how many solutions the scan has, how many `solve` has, and how many it misses."""
    point = _MAKERS[kind](draw)
    if parameter == "splitting":
        point["splitting"], point["m"] = point["m"] - point["m_chi"], None
    if parameter == "width":
        point["width"] = point["width"] or 1e-16 * point["m"]
    scan = Scan(**point)
    values = scan.values(0)
    centre, target = values[parameter], draw.near(omega(scan.point(values)))
    bounds = (centre / 2, 2 * centre) if kind in _NARROW else None
    inversion = Inversion(scan, values | {parameter: None}, parameter, target, bounds)
    crossings, roots = (
        _crossings(inversion, target, min(max(centre, inversion.range.low), inversion.range.high)),
        [],
    )
    with contextlib.suppress(ValueError):  # there is none, and an end of the range lies outside the domain
        roots = inversion.roots()
    named = [*roots, *inversion.search.jumps]
    missed = sum(not any(left <= root <= right for root in named) for left, right in crossings)
    false = sum(abs(math.log(omega(inversion.point(root)) / target)) > _TOUCH for root in roots)
    counts = {"by_scan": len(crossings), "by_solve": len(roots), "jumps": len(inversion.search.jumps)}
    return {"kind": kind, "parameter": parameter, **counts, "missed": missed, "false": false}


def run(job: Job, part: str) -> None:
    """One part of the sample. It fails if a solution is missed, or false."""
    for category in (ValidityWarning, LongJobWarning):
        warnings.simplefilter("ignore", category)
    sample = pd.DataFrame(
        compared(Draw(f"roots {part} {turn} {kind} {parameter}"), kind, parameter)
        for turn in range(job.settings["rounds"])
        for kind, parameters in SEARCHES.items()
        for parameter in parameters
    )
    if sample[["missed", "false"]].any(axis=None):
        raise SystemExit(f"A search went wrong:\n{sample.to_string()}")
    write_frame(job.outputs[0], sample)
