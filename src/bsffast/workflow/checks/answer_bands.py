"""The band of an answer, beside solving again under each variation, with all the levels that matter.

Each variation's answer and both ends must agree to a tenth of the band's width. An end is solved for with
every variation computed anew there. Adding the single answers in quadrature gives the same ends only where
ln Ωh² is straight in the parameter's logarithm; `miss_in_quadrature` tells how far that holds.
"""

import functools
import math
import warnings
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import pandas as pd
from scipy.optimize import brentq

from ...relic.band import uncertainty
from ...relic.scan import Scan
from ...sectors.band import PLASMAS, REGULATORS, TRUNCATION, varied_theories
from ...sectors.levels import omega, omega_with_all_levels, solved
from ...sectors.point import Point
from ...theory.variations import band_edges
from ...validity.categories import LongJobWarning, ValidityWarning
from ..pipeline.job import Job, write_frame
from .draw import Draw

_CLOSE = 0.1


def _search(draw: Draw, kind: int) -> tuple[str, float, dict[str, Any]]:
    """A parameter, the value at which the target is set, and the other arguments."""
    m, triplet = draw.between(500, 3e3), draw.among("QCD-SU", "QCD-SD", "QCD-FU", "QCD-F")
    dark, splitting = draw.among("dQED-S", "dQED-F", "dQCD-S", "dQCD-F"), m * draw.between(0.01, 0.05)
    searches: list[tuple[str, float, dict[str, Any]]] = [
        ("splitting", splitting, {"model": triplet, "m_chi": m}),
        ("m", m, {"model": triplet, "splitting": m * draw.between(0.003, 0.01)}),
        ("splitting", splitting, {"model": draw.among("gluino", "scalar-sextet"), "m_chi": m}),
        ("alpha", draw.between(0.02, 0.08), {"model": dark, "m": m}),
        ("m", m, {"model": dark, "alpha": draw.between(0.02, 0.08)}),
        ("yukawa", draw.between(1, 2), {"model": draw.among("S3M_uR", "F3S_dR"), "m": 1.1 * m, "m_chi": m}),
        ("yukawa", draw.between(2e-7, 6e-7), {"model": "S3M_bR", "m_chi": m / 2, "splitting": 12}),
        ("m_chi", 1e-3, {"model": "QCD-SU", "m": 300 * m, "width": draw.between(1e-16, 1e-14)}),
        ("splitting", splitting / 5, {"model": draw.among("QED-S", "QED-F"), "m_chi": m / 4}),
        ("m", 2.5e3, {"model": "wino"}) if m < 1200 else ("m", m, {"model": triplet, "m_chi": 0.97 * m}),
    ]
    return searches[kind]


def _density_under(column: str, point: Point) -> float:
    """With nothing taken from the central solution."""
    if column == TRUNCATION:
        return omega_with_all_levels(point, solved(point))
    if column in PLASMAS:
        return omega(point.in_cosmology(replace(point.cosmology, dof=PLASMAS[column])))
    if column in REGULATORS:
        return omega(replace(point, regulator=REGULATORS[column]))
    theory = varied_theories(point.theory, bool(point.yukawa)).get(column, point.theory)
    return omega(replace(point, theory=theory))


def compared(parameter: str, value: float, given: dict[str, Any]) -> dict[str, Any]:
    """Both pairs of ends, over the value of the parameter."""
    arguments: dict[str, Any] = given | {parameter: value}
    scan = Scan(sought=parameter, **arguments)

    def point(at: float) -> Point:
        return scan.point(scan.values(0) | {parameter: value * math.exp(at)})

    target, reach = omega(point(0.0)), 1e-3 if "m_chi" in given and parameter == "m" else 0.02
    bounds = value / (1 + reach), value * (1 + reach)
    table = uncertainty(parameter, **given, target=target, bounds=bounds, progress=False)
    low, high = (math.log(table[end][0] / value) for end in ("low", "high"))
    columns, width = table.attrs["variations"], high - low

    def root(density: Callable[[Point], float]) -> float:
        def excess(at: float) -> float:
            return math.log(density(point(at)) / target)

        return float(brentq(excess, 1.3 * low, 1.3 * high, xtol=3e-3 * width))

    def end_again(at: float) -> float:
        central = omega(point(at))
        edges = band_edges(central, {column: _density_under(column, point(at)) for column in columns})
        edge = float(edges[int(central < target)])
        return root(lambda there: omega(there) * edge / central)

    def miss(*pairs: tuple[float, float]) -> float:
        return round(max(abs(ours - again) for ours, again in pairs) / width, 3)

    singly = {column: root(functools.partial(_density_under, column)) for column in columns}
    low_again, high_again = end_again(low), end_again(high)
    added = band_edges(1.0, {column: math.exp(at) for column, at in singly.items()})
    ends = {"low": low, "high": high, "low_again": low_again, "high_again": high_again}
    return {
        "model": scan.name,
        "parameter": parameter,
        "value": value,
        **{name: math.exp(end) for name, end in ends.items()},
        "miss_of_columns": miss(*((math.log(table[name][0] / value), at) for name, at in singly.items())),
        "miss_of_ends": miss((low, low_again), (high, high_again)),
        "miss_in_quadrature": miss((low, math.log(added[0])), (high, math.log(added[1]))),
    }


def run(job: Job, part: str) -> None:
    """One search of each kind."""
    for category in (ValidityWarning, LongJobWarning):
        warnings.simplefilter("ignore", category)
    draw = Draw(f"answer bands {part}")
    sample = pd.DataFrame(compared(*_search(draw, kind)) for kind in range(10))
    if not (sample[["miss_of_columns", "miss_of_ends"]] <= _CLOSE).all(axis=None):
        raise SystemExit(f"The band of an answer is not that of solving again:\n{sample.to_string()}")
    write_frame(job.outputs[0], sample, digits=4)
