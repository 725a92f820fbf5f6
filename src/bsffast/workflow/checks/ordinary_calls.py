"""How often an ordinary relic call warns: at seeded points near the observed density."""

import contextlib
import warnings
from collections.abc import Callable
from typing import Any

import pandas as pd

from ...relic.calls import density
from ...relic.solving import solve
from ...theory.models import PARTNER_STATES, Model
from ...validity.categories import ValidityWarning
from ..pipeline.job import Job, write_frame
from .draw import Draw

_NEAR_OBSERVED = (0.012, 1.2)
_LARGEST_SHARE = 0.25
_QUIETLY: dict[str, Any] = {"progress": False}
Drawn = tuple[str, dict[str, Any]]  # what a search would look for, and the arguments of `density`


def _coannihilating(
    draw: Draw, models: tuple[str, ...], masses: tuple[float, float], gaps: tuple[float, float]
) -> Drawn:
    m_chi = draw.between(*masses)
    return "splitting", {
        "model": draw.among(*models),
        "m_chi": m_chi,
        "splitting": m_chi * draw.between(*gaps),
    }


def _t_channel(
    draw: Draw, flavours: tuple[str, ...], gaps: tuple[float, float], yukawas: tuple[float, float]
) -> Drawn:
    names = tuple(f"{family}_{flavour}" for family in PARTNER_STATES for flavour in flavours)
    return "yukawa", _coannihilating(draw, names, (200, 2000), gaps)[1] | {"yukawa": draw.between(*yukawas)}


def _stable(draw: Draw, *models: str | Model, **more: float) -> Drawn:
    return "alpha", {
        "model": draw.among(*models),
        "m": draw.between(300, 2e4),
        "alpha": draw.between(3e-3, 0.2),
        **more,
    }


_ANY_FERMION = ("uR", "dR", "bR", "tR", "eR", "taR")
KINDS: dict[str, Callable[[Draw], Drawn]] = {
    "dark_qed": lambda draw: _stable(draw, "dQED-S", "dQED-F"),
    "dark_qcd": lambda draw: _stable(draw, "dQCD-S", "dQCD-F"),
    "dark_photon": lambda draw: _stable(draw, "dQED-S", "dQED-F", boson_mass=draw.between(1, 100)),
    "weak_multiplet": lambda draw: (
        "m",
        {"model": draw.among("wino", "quintuplet"), "m": draw.between(2e3, 2e4)},
    ),
    "colour_triplet": lambda draw: _coannihilating(
        draw, ("QCD-SU", "QCD-SD", "QCD-FU", "QCD-FD"), (300, 4e3), (3e-3, 0.1)
    ),
    "octet_or_sextet": lambda draw: _coannihilating(
        draw, ("gluino", "scalar-octet", "scalar-sextet"), (1e3, 8e3), (5e-3, 0.1)
    ),
    "charged": lambda draw: _coannihilating(draw, ("QED-S", "QED-F"), (100, 600), (3e-3, 0.05)),
    "t_channel": lambda draw: _t_channel(draw, _ANY_FERMION, (0.01, 1), (0.05, 3)),
    "conversion_driven": lambda draw: _t_channel(draw, ("uR", "dR", "bR"), (5e-3, 0.05), (1e-7, 3e-6)),
    "freeze_in": lambda draw: _t_channel(draw, _ANY_FERMION, (0.3, 10), (2e-12, 1e-10)),
}


def _near_observed(draw: Draw, kind: str) -> tuple[str, dict[str, Any], float]:
    while True:
        parameter, point = KINDS[kind](draw)
        with warnings.catch_warnings(action="ignore"), contextlib.suppress(ValueError):
            if _NEAR_OBSERVED[0] < (omega := density(**point, **_QUIETLY)) < _NEAR_OBSERVED[1]:
                return parameter, point, omega


def sample(kind: str, count: int) -> pd.DataFrame:
    """Every other call is a search, for the parameter that gives its point's own density."""
    draw, rows = Draw(f"ordinary {kind}"), []
    for number in range(count):
        parameter, point, omega = _near_observed(draw, kind)
        with warnings.catch_warnings(record=True, action="always", category=ValidityWarning) as said:
            if number % 2:
                del point[parameter]
                solve(parameter, **point, target=omega, **_QUIETLY)
            else:
                density(**point, **_QUIETLY)
        lines = (line for each in said for line in str(each.message).splitlines()[1:])
        warned = " ".join(line.split()[0].rstrip(":") for line in lines)
        rows.append((kind, point["model"], "solve" if number % 2 else "density", omega, warned))
    return pd.DataFrame(rows, columns=["kind", "model", "call", "omega_h2", "warned_of"])


def run(job: Job, kind: str) -> None:
    """The calls of one kind of model."""
    write_frame(job.outputs[0], sample(kind, job.settings["calls"]), digits=3)


def judge(job: Job) -> None:
    """All kinds together. The check fails if more than a quarter of the calls warn."""
    calls = pd.concat(pd.read_csv(path) for path in job.inputs)
    if (share := calls["warned_of"].notna().mean()) > _LARGEST_SHARE:
        raise SystemExit(f"{share:.0%} of the ordinary calls warn:\n{calls['warned_of'].value_counts()}")
    write_frame(job.outputs[0], calls, digits=3)
