"""Twice as many levels as a default relic call takes must move Ωh² by under 2%, or no more than its doubt."""

import math
import warnings
from dataclasses import replace
from typing import Any

import pandas as pd

from ...basics.arguments import N_MAX_LIMIT
from ...boltzmann.omissions import doubts
from ...relic.scan import Scan
from ...sectors.build import omissions_of, solved_with, sources_of
from ...sectors.levels import solved
from ...sectors.sources.more_levels import LevelRange
from ...theory.theory import Summation
from ...validity.categories import LongJobWarning, ValidityWarning
from ..pipeline.job import Job, write_frame
from .draw import Draw
from .rising_sums import COLOURED

_CLOSE = 0.02
# The masses in GeV at which the strips reach a splitting of 1 GeV.
_STRIP_ENDS = (("QCD-SU", 6.8e3), ("QCD-FU", 1.2e4), ("gluino", 2.6e5))


def _relic_point(draw: Draw) -> dict[str, Any]:
    m, scheme = draw.between(500, 2e4), draw.among("cutoff", "cutoff", "plateau")
    return draw.among(
        {"model": draw.among(*COLOURED), "m": m, "splitting": draw.between(0.5, 50), "alpha": scheme},
        {"model": draw.among(*COLOURED), "m": m / 4},
        {"model": draw.among(*COLOURED[:5]), "m": 500 * m, "m_chi": 1, "width": draw.between(1e-18, 1e-14)},
        {
            "model": draw.among("dQED-S", "dQED-F", "dQCD-S", "dQCD-F"),
            "m": m,
            "alpha": draw.between(0.02, 0.3),
        },
        {"model": draw.among("QED-S", "QED-F"), "m": m / 10, "splitting": draw.between(0.01, 5)},
    )


def _with_twice_the_levels(given: dict[str, Any]) -> tuple[str, float, int, float, float, float]:
    """The model, its mass, the default's highest n and Ωh², the change with twice that n, and the doubt."""
    scan = Scan(**given)
    solution = solved(point := scan.point(scan.values(0)))
    found = doubts(solution, (each for each in omissions_of(point, solution) if each.kind == "truncated"))
    (source,) = sources_of(solution)
    assert source
    usual = source.within_n_max().ranges or (LevelRange(source.theory.summation, 0.0, math.inf),)
    twice = Summation(min(2 * source.highest_n, N_MAX_LIMIT), time_limit=math.inf)
    more = source._replace(
        theory=replace(source.theory, summation=replace(source.theory.summation, time_limit=math.inf)),
        ranges=(*usual, LevelRange(twice, 10.0, math.inf)),
        judged=False,
        at_own_mass=bool(source.ranges),  # one dear curve in place of two
    )
    change = solved_with(point.in_cosmology(solution.nodes.cosmology), more).omega_h2 / solution.omega_h2 - 1
    doubt = sum(each.effect for each in found)
    return point.name, point.m, source.highest_n, solution.omega_h2, round(change, 4), round(doubt, 4)


def densities(part: int, count: int) -> pd.DataFrame:
    """The first parts begin with the end of a strip."""
    draw = Draw(f"twice the levels {part}")
    ends = [{"model": model, "m": m, "splitting": 1.0} for model, m in _STRIP_ENDS[part : part + 1]]
    points = [*ends, *(_relic_point(draw) for _ in range(count - len(ends)))]
    columns = ["model", "m", "highest_n", "omega_h2", "change", "doubt"]
    return pd.DataFrame(map(_with_twice_the_levels, points), columns=columns)


def run(job: Job, part: str) -> None:
    """One part of the sample."""
    for category in (ValidityWarning, LongJobWarning):
        warnings.simplefilter("ignore", category)
    sample = densities(int(part), job.settings["points"])
    is_covered = (sample["doubt"] <= sample["change"]) & (sample["change"] < 0)
    if not ((sample["change"].abs() < _CLOSE) | is_covered).all():
        raise SystemExit(f"Twice the levels move a density by more than its doubt:\n{sample.to_string()}")
    write_frame(job.outputs[0], sample, digits=4)
