"""Each kind of doubt beside the change that really follows when its cause is removed, at seeded points.

A doubt counts as too small below 0.8 of that change, or with the other sign, and as too large above three
times it; both in ln Ωh². Points where neither passes 1% are not counted. Strong coupling, capture near the
unitarity bound and the thermal start have no better calculation to compare with.
"""

import math
import warnings
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from scipy.integrate import solve_ivp

from ...boltzmann.cosmology import COLDEST_END, STANDARD
from ...boltzmann.omissions import SMALLEST_DOUBT
from ...compute.tabulate import tabulate
from ...lookup.table_sets import TableSet, shipped_folder
from ...lookup.tablefile import Grid
from ...lookup.tables import Tables
from ...relic.calls import density, evolve
from ...theory.couplings import dark_running
from ...theory.models import Model
from ...validity.categories import LongJobWarning, ValidityWarning
from ..pipeline.job import Job, write_frame
from .draw import Draw

_TOO_SMALL, _TOO_LARGE = 0.8, 3.0

# The arguments of `density` with a cause for doubt, and Ωh² without that cause.
Case = tuple[dict[str, Any], float]


def _removed(point: dict[str, Any], **remedy: Any) -> Case:
    return point, density(**point | remedy)


def _truncated(draw: Draw) -> Case:
    m, sextet = draw.between(1e3, 3e3), Model(colours=3, representation=6, charge=4 / 3)
    point, many = draw.among(
        ({"model": "dQED-F", "m": 10 * m, "alpha": draw.between(0.03, 0.3), "final_temperature": 0.1}, 300),
        ({"model": "dQCD-S", "m": m, "alpha": draw.between(0.02, 0.1), "final_temperature": 1e-4}, 1000),
        ({"model": "QCD-SU", "m": 2e3 * m, "m_chi": 1, "width": draw.between(1e-17, 1e-13)}, 150),
        ({"model": sextet, "m": m, "alpha": "plateau", "splitting": draw.between(10, 60)}, 60),
    )
    return _removed(point | {"n_max": draw.among(1, 2, 4, 10, many // 6, many // 4)}, n_max=many)


def _schemes_part(draw: Draw) -> Case:
    point = {"model": draw.among("QCD-SU", "QCD-FD", "QCD-S"), "m": draw.between(200, 1e4)}
    return _removed(
        point | {"splitting": draw.between(0.02, 5), "bound_states": draw.among(True, True, False)},
        alpha="plateau",
    )


def _still_falling(draw: Draw) -> Case:
    m = draw.between(10, 1e4)
    point = {"model": draw.among("dQED-F", "dQED-SnoTr", "dQCD-F"), "m": m, "alpha": draw.between(2e-3, 0.1)}
    return _removed(point | {"final_temperature": m / draw.between(1e2, 1e6)}, final_temperature=COLDEST_END)


def _closed_channel(draw: Draw) -> Case:
    m, fermion = draw.between(20, 170), Model(colours=3, representation=draw.among(3, 8), spin=0.5)
    point = {"m": m, "splitting": m * draw.between(0.03, 0.2), "n_max": 10, "include": "none"}
    if draw.among(True, False):
        return _removed(point | {"model": "QED-FinclTop"}, model="QED-F")
    return _removed(point | {"model": replace(fermion, flavours=6)}, model=fermion)


def _flavours(draw: Draw) -> Case:
    colours = draw.among(2, 3, 4)
    running = dark_running(colours=colours, flavours=draw.among(1, 2, 4), alpha=0.03, scale=1e3, ir_scale=1)
    model = Model(colours=colours, representation=draw.among("fundamental", "adjoint"), spin=0.5)
    point = {"model": model, "m": draw.between(500, 5e3), "splitting": draw.between(20, 200), "n_max": 6}
    return _removed(point | {"alpha": lambda mu: running(mu)}, alpha=running)


def _extrapolated(draw: Draw) -> Case:
    x = (1.0, draw.between(1e2, 1e4))
    if (model := draw.among("dQED-F", "dQCD-S", "QCD-S")) == "QCD-S":
        point = {"model": model, "m": draw.between(3e3, 3e5), "splitting": draw.between(10, 100)}
        tables = tabulate(model, m=(1e3, 1e4), x=x, progress=False)
    else:
        point = {"model": model, "m": 1e3, "alpha": draw.between(0.03, 0.15), "final_temperature": 1e-2}
        tables = tabulate(model, point["alpha"], x=x, progress=False)
    return _removed(point | {"tables": tables, "include": "none"}, tables=None)


def _suspect_table(draw: Draw) -> Case:
    shipped, name = shipped_folder(), draw.among("dQED-F", "dQED-S")
    grid = shipped.grid(name)
    scaled = Grid(grid.masses, grid.x, draw.between(0.1, 10) * grid.sigma_v)
    edited = TableSet(shipped.manifest, {name: scaled}, "", suspect=[name])
    point = {"model": name, "m": 2e3, "alpha": draw.between(0.01, 0.1), "include": "none"}
    return _removed(point | {"tables": Tables(edited)}, tables=None)


def _dark_radiation(draw: Draw) -> Case:
    model = Model(colours=draw.among(1, 2, 3), spin=0.5, flavours=draw.among(0, 1, 3))
    point = {"model": model, "m": draw.between(10, 1e4), "alpha": draw.between(0.01, 0.04), "n_max": 4}
    return _removed(point | {"include": "none", "final_temperature": 1e-4}, include="dark_radiation")


def _annihilation_unitarity(draw: Draw) -> Case:
    m, sigma = draw.between(5e4, 1e6), draw.between(1e-9, 1e-7)
    point = {"model": "dQED-F", "m": m, "alpha": 0.01, "sigma_xx": sigma}
    return _removed(point, sigma_xx=lambda t: np.minimum(sigma, 4 * np.sqrt(math.pi * m / t) / m**2))


def _no_decay(draw: Draw) -> Case:
    m, strength = draw.between(500, 5e3), draw.between(1e-27, 1e-20)
    point = {"model": "dQED-F", "m": m, "alpha": 0.05, "m_chi": m / draw.between(1.05, 100)}
    return _removed(point | {"conversion": lambda t: strength / (1 + m / t) ** 3}, width=0)


def _entropy(draw: Draw) -> Case:
    """The entropy S of the plasma obeys dS = m Γ N dt/T, with X's mass in the expansion rate."""
    m, width = draw.between(1e5, 1e7), draw.between(1e-25, 1e-20)
    point: dict[str, Any] = {
        "model": "dQED-S",
        "m": m,
        "alpha": 0.03,
        "m_chi": 1.0,
        "width": width,
        "bound_states": False,
    }
    history = evolve(**point)
    start = 1e3 * math.sqrt(width * 1e18)  # GeV, well before the decays
    left = float(np.interp(m / start, history.x, history.mediator_yield))
    temperatures = np.geomspace(1e-7, 2 * start, 2000)
    entropies, plasma = STANDARD.at(temperatures).entropy_density, STANDARD.at(start)

    def slopes(log_scale: float, state: Any) -> list[float]:
        entropy, number = np.exp(state)
        per_volume = plasma.entropy_density * math.exp(-3 * log_scale)
        t = math.exp(np.interp(math.log(entropy * per_volume), np.log(entropies), np.log(temperatures)))
        now = STANDARD.at(t)
        hubble = now.hubble_rate * math.sqrt(
            1 + m * number * per_volume / (math.pi**2 / 30 * now.energy_dof * t**4)
        )
        return [m * width * number / (hubble * t * entropy), -width / hubble]

    grown = solve_ivp(slopes, (0, 12), [0, math.log(left)], rtol=1e-6, atol=1e-8).y[0, -1]
    return point, history.omega_h2 / math.exp(grown)


CASES: dict[str, Callable[[Draw], Case]] = {
    case.__name__[1:]: case
    for case in (
        *(_truncated, _schemes_part, _still_falling, _closed_channel, _flavours),
        *(_extrapolated, _suspect_table, _annihilation_unitarity, _no_decay, _entropy, _dark_radiation),
    )
}


def compared(kind: str, count: int) -> pd.DataFrame:
    """The doubt, 0 if none was raised, and the real change at `count` points, with a verdict on each."""
    draw, rows = Draw(kind), []
    for _ in range(count):
        point, without_cause = CASES[kind](draw)
        history = evolve(**point)
        doubt = sum(doubt.effect for doubt in history.doubts if doubt.kind == kind)
        change = without_cause / history.omega_h2 - 1
        ratio = math.log1p(doubt) / (math.log1p(change) or 1e-300)
        verdict = "too small" if ratio < _TOO_SMALL else "too large" if ratio > _TOO_LARGE else "right"
        if max(abs(doubt), abs(change)) <= SMALLEST_DOUBT:
            verdict = "quiet"
        rounded = {"doubt": round(doubt, 4) + 0.0, "change": round(change, 4) + 0.0}
        rows.append({"kind": kind, "model": history.model, "m": history.m, **rounded, "verdict": verdict})
    return pd.DataFrame(rows)


def run(job: Job, kind: str) -> None:
    """One kind."""
    for category in (ValidityWarning, LongJobWarning):
        warnings.simplefilter("ignore", category)
    write_frame(job.outputs[0], compared(kind, job.settings["points"]), digits=4)
