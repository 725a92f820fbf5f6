"""Computes the points of one model's table, and refines its grid until it interpolates well."""

import dataclasses
import math
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from ..arguments import DEFAULT_N_MAX, SCHEMES
from ..arrays import Array
from ..diagnostics import Caveat
from ..lookup.manifest import entry_for, parse_manifest
from ..lookup.table_sets import TableSet
from ..lookup.tablefile import rounded_grid
from ..lookup.tables import Tables
from ..theory.couplings import FrozenCoupling
from ..theory.force import Force
from .cross_section import Summation, summed
from .model_family import FROZEN, Family, log_nodes
from .progress import Progress
from .request import Request
from .table_limits import limits_at
from .table_records import manifest_content, records_of

_MOST_HALVINGS = 4
_CHECKED_X = 8  # at the middle of each interval in m
# Where these hold, the model itself steps or collapses, and no grid is held to the tolerance.
_EXCUSED = Caveat.SCHEMES_PART | Caveat.TRUNCATED


class _Check(NamedTuple):
    """The largest error under each scheme, and the most of it that a finer grid could mend."""

    errors: dict[str, float]
    excess: float


def _worst(checks: list[_Check]) -> _Check:
    errors = (
        {scheme: max(check.errors[scheme] for check in checks) for scheme in checks[0].errors}
        if checks
        else {}
    )
    return _Check(errors, max((check.excess for check in checks), default=0.0))


def _middles(nodes: list[float]) -> list[float]:
    return [log_nodes(low, high, 2)[1] for low, high in pairwise(nodes) if high > 1.001 * low]


def _coupling_as_in_a_config(force: Force) -> Any:
    if isinstance(force.alpha, FrozenCoupling):
        return force.alpha.alpha
    if force.running and force.running.is_qcd:
        return "SM"
    return (
        dict(force.running.arguments) if force.running and force.running.arguments else {"function": "given"}
    )


class TableBuilder:
    """Computes the points of one model, each once, and makes tables of them."""

    def __init__(
        self, request: Request, force: Force, summation: Summation, goal: float, per_curve: Progress
    ) -> None:
        self._request, self._force, self._summation, self._per_curve = request, force, summation, per_curve
        self._known: dict[tuple[str, float], dict[float, tuple[float, float]]] = {}
        self._limits: dict[tuple[str, float], list[float]] = {}
        self._goal = goal
        self.missed_tolerance = False

    def _values(self, family: Family, scheme: str, mass: float, x: list[float]) -> tuple[Array, Array]:
        """⟨σv⟩ in GeV⁻², and its relative error."""
        known = self._known.setdefault((scheme, mass), {})
        if new := [at for at in x if at not in known]:
            part = self._per_curve.part(len(new) / len(family.x))
            value, error, _ = summed(
                self._request, family.levels(scheme, mass), np.array(new), self._summation, part
            )
            if not value.all():
                raise ValueError(
                    f"the cross section vanishes at m = {mass:g} GeV, x = {new[value.argmin()]:g} "
                    f"({scheme}), which no table can hold; "
                    "narrow the range, raise n_max, or tabulate alpha='plateau' alone"
                )
            known.update(zip(new, zip(value / mass**2, error / value, strict=True), strict=True))
        values, errors = np.array([known[at] for at in x]).T
        return values, errors

    def _limits_at(self, family: Family, scheme: str, mass: float) -> list[float]:
        if (scheme, mass) not in self._limits:
            values, errors = self._values(family, scheme, mass, family.x)
            tolerance, model = self._summation.tolerance, family.models[0]
            if tolerance is None:
                limits = limits_at(family, model, family.levels(scheme, mass), values * mass**2)
            else:
                limits = limits_at(family, model, family.levels(scheme, mass, DEFAULT_N_MAX), None)
                missed = np.flatnonzero(errors > tolerance)
                limits[1] = family.x[max(missed[0] - 1, 0)] if missed.size else math.inf
                self.missed_tolerance |= bool(missed.size)
            self._limits[scheme, mass] = limits
        return self._limits[scheme, mass]

    def tables(self, family: Family, errors: dict[str, float] | None = None) -> Tables:
        """The tables on this family's grid."""
        (name,), model = family.particles, family.models[0]
        grids, limits = {}, {}
        for stem, (_, scheme) in family.tables.items():
            rows = [self._values(family, scheme, mass, family.x)[0] for mass in family.masses]
            grids[stem] = rounded_grid(stem, family.masses, family.x, np.array(rows))
            limits[stem] = np.array([self._limits_at(family, scheme, mass) for mass in family.masses])
        records = records_of(family, grids, limits)
        for stem, (_, scheme) in family.tables.items() if errors else ():
            records[stem]["interpolation_error"] = float(f"{errors[scheme]:.2g}")  # type: ignore[index]

        described = model.particle | {"coupling": _coupling_as_in_a_config(self._force)}
        alpha, default_scheme = (
            (None, family.schemes[0]) if family.runs else (described["coupling"], SCHEMES[0])
        )
        settings = {
            "conventions": family.conventions,
            "n_max": family.n_max,
            "custom_models": {name: described},
        }
        if self._summation.tolerance:
            settings["tolerance"] = self._summation.tolerance
        entries = {name: entry_for(model, alpha, (name,), default_scheme).as_stored()}
        return Tables(
            TableSet(parse_manifest(manifest_content(settings, entries, records)), grids, "tabulate")
        )

    def _check(self, family: Family, tables: Tables, mass: float, x: list[float], most: int) -> _Check:
        """The look-up against the direct computation, at up to `most` of the sound points among x."""
        (name,), errors, excess = family.particles, {}, 0.0
        for scheme in family.schemes:
            alpha = scheme if family.runs else family.coupling[FROZEN]
            looked_up, bits = tables._lookup(name).judged(np.array(x), mass, alpha)
            sound = np.flatnonzero(bits & _EXCUSED == 0)
            sound = sound[
                np.unique(np.linspace(0, sound.size - 1, min(most, sound.size)).round().astype(int))
            ]
            points = [x[index] for index in sound]
            direct = self._values(family, scheme, mass, points)[0] if points else np.empty(0)
            errors[scheme] = error = float(np.abs(looked_up[sound] / direct - 1).max(initial=0.0))
            if scheme == "cutoff" and points and family.runs and error > self._goal / 2:
                # The cut makes steps in m, no higher than the schemes are apart, which no grid can follow.
                both = dataclasses.replace(family, schemes=list(SCHEMES))
                error -= 2 * np.abs(direct / self._values(both, "plateau", mass, points)[0] - 1).max()
            excess = max(excess, error)
        return _Check(errors, excess)

    def refined(self, family: Family) -> tuple[Family, _Check]:
        """Halve the steps in x, and those in m that need it."""
        for halvings in range(_MOST_HALVINGS + 1):
            tables, between_x = self.tables(family), _middles(family.x)
            ends = {family.masses[0], family.masses[-1]}
            in_x = _worst([self._check(family, tables, mass, between_x, len(between_x)) for mass in ends])
            in_m = {
                mass: self._check(family, tables, mass, family.x, _CHECKED_X)
                for mass in _middles(family.masses)
            }
            # Between the nodes of both axes, the two errors can add.
            worst_m = _worst(list(in_m.values()))
            errors = {
                scheme: error + worst_m.errors.get(scheme, 0.0) for scheme, error in in_x.errors.items()
            }
            total = _Check(errors, in_x.excess + worst_m.excess)
            if total.excess <= self._goal or halvings == _MOST_HALVINGS:
                break
            x = family.x + (between_x if in_x.excess > self._goal / 2 else [])
            masses = family.masses + [mass for mass, check in in_m.items() if check.excess > self._goal / 2]
            family = dataclasses.replace(family, x=sorted(x), masses=sorted(masses))
        return family, total
