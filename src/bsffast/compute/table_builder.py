"""Makes one model's table from the store, and refines its grid until it interpolates well."""

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np

from ..basics.arguments import DEFAULT_N_MAX
from ..basics.arrays import Array
from ..lookup.manifest import entry_for, parse_manifest, stem_of, table_scheme
from ..lookup.table_sets import TableSet
from ..lookup.tablefile import rounded_grid
from ..lookup.tables import Tables
from ..theory.theory import Theory
from ..validity.categories import Caveat
from .progress import Progress
from .store import prefetch, stored_curve
from .table_grid import least_value, log_nodes, negligible_value
from .table_limits import limits_at
from .table_records import manifest_content, records_of

_MOST_HALVINGS = 4
_CHECKED_X = 8  # at the middle of each interval in m
# Where these hold, the model itself steps or collapses, and no grid is held to the tolerance.
_EXCUSED = Caveat.SCHEMES_PART | Caveat.TRUNCATED | Caveat.BOSON_MASS


class InterpolationError(NamedTuple):
    """The largest relative error of each table, and the most of it that a finer grid could mend."""

    errors: Array
    excess: float


def _middles(nodes: list[float]) -> list[float]:
    return [log_nodes(low, high, 2)[1] for low, high in pairwise(nodes) if high > 1.001 * low]


class TableBuilder:
    """The tables of one model, with a theory for each infrared scheme, on the grid of `masses` and `x`."""

    def __init__(
        self,
        theories: Sequence[Theory],
        masses: list[float],
        x: list[float],
        goal: float,
        per_point: Progress,
        workers: int,
    ) -> None:
        self._theories, self._masses, self._x, self._goal, self._per_point = (
            theories,
            masses,
            x,
            goal,
            per_point,
        )
        self._workers = workers
        self._limits: dict[tuple[Theory, float], list[float]] = {}
        self.missed_tolerance = False

    def _values(self, theory: Theory, mass: float, x: list[float]) -> Array:
        """⟨σv⟩ in GeV⁻²."""
        values = stored_curve(theory, mass).sums(x, self._per_point).value + least_value(theory)
        if not values.all():
            raise ValueError(
                f"the cross section vanishes at m = {mass:g} GeV, x = {x[values.argmin()]:g} "
                f"({stem_of(theory)}), which no table can hold; "
                "narrow the range, raise n_max, or tabulate alpha='plateau' alone"
            )
        return values / mass**2

    def _limits_at(self, theory: Theory, mass: float) -> list[float]:
        if (theory, mass) not in self._limits:
            curve, x, both = stored_curve(theory, mass), np.array(self._x), len(self._theories) > 1
            (values, errors, _), tolerance = curve.sums(self._x), theory.summation.tolerance
            if tolerance is None:
                limits = limits_at(theory, curve.levels, x, values, both)
            else:
                limits = limits_at(theory, curve.levels.lowest(DEFAULT_N_MAX), x, None, both)
                missed = np.flatnonzero(errors > tolerance * values)
                limits[1] = x[max(missed[0] - 1, 0)] if missed.size else math.inf
                self.missed_tolerance |= bool(missed.size)
            self._limits[theory, mass] = limits
        return self._limits[theory, mass]

    def tables(self, errors: Array | None = None) -> Tables:
        """The tables on the present grid."""
        grids, limits, default = {}, {}, self._theories[0]
        prefetch(
            ((theory, mass, self._x) for theory in self._theories for mass in self._masses),
            self._workers,
            self._per_point,
        )
        for theory in self._theories:
            stem, rows = stem_of(theory), [self._values(theory, mass, self._x) for mass in self._masses]
            grids[stem] = rounded_grid(stem, self._masses, self._x, np.array(rows))
            limits[stem] = np.array([self._limits_at(theory, mass) for mass in self._masses])
        records = records_of(self._theories, grids, limits)
        for record, error in zip(records.values(), () if errors is None else errors, strict=False):
            record["interpolation_error"] = float(f"{error:.2g}")
        settings = {"conventions": default.conventions.name, "n_max": default.summation.n_max}
        if default.summation.tolerance:
            settings["tolerance"] = default.summation.tolerance
        content = manifest_content(settings, {default.name: entry_for(default).as_stored()}, records)
        return Tables(TableSet(parse_manifest(content), grids, "tabulate"))

    def _probes(
        self, tables: Tables, theory: Theory, mass: float, x: list[float], most: int
    ) -> tuple[list[float], Array]:
        """Up to `most` of the sound points among x, and the look-up there."""
        alpha = table_scheme(theory.coupling) or entry_for(theory).reference_alpha
        looked_up, bits = tables._lookup(theory.name).judged(np.array(x), mass, alpha)
        sound = np.flatnonzero(bits & _EXCUSED == 0)
        sound = sound[np.unique(np.linspace(0, sound.size - 1, min(most, sound.size)).round().astype(int))]
        return [x[index] for index in sound], looked_up[sound]

    def _checks(
        self, tables: Tables, masses: Iterable[float], x: list[float], most: int
    ) -> dict[float, InterpolationError]:
        """`_check` at each of these masses."""
        pairs = list(product(self._theories, masses))
        requests = ((theory, mass, self._probes(tables, theory, mass, x, most)[0]) for theory, mass in pairs)
        prefetch(requests, self._workers, self._per_point)
        return {mass: self._check(tables, mass, x, most) for mass in dict.fromkeys(mass for _, mass in pairs)}

    def _check(self, tables: Tables, mass: float, x: list[float], most: int) -> InterpolationError:
        """The look-up against the direct computation."""
        errors, excess = [], 0.0
        for theory in self._theories:
            points, looked_up = self._probes(tables, theory, mass, x, most)
            direct = self._values(theory, mass, points)
            scale = direct + negligible_value(theory, mass) / mass**2
            errors.append(error := float((np.abs(looked_up - direct) / scale).max(initial=0.0)))
            if theory.coupling.scheme == "cutoff" and error > self._goal / 2:
                # The cut makes steps in m, no higher than the schemes are apart, which no grid can follow.
                error -= (
                    2 * np.abs(direct / self._values(theory.with_scheme("plateau"), mass, points) - 1).max()
                )
            excess = max(excess, error)
        return InterpolationError(np.array(errors), excess)

    def _worst(self, checks: Sequence[InterpolationError]) -> InterpolationError:
        errors = np.max([np.zeros(len(self._theories)), *(check.errors for check in checks)], axis=0)
        return InterpolationError(errors, max((check.excess for check in checks), default=0.0))

    def refine(self) -> InterpolationError:
        """Halve the steps in x, and those in m that need it."""
        for halvings in range(_MOST_HALVINGS + 1):
            tables, between_x, ends = self.tables(), _middles(self._x), {self._masses[0], self._masses[-1]}
            in_x = self._worst(list(self._checks(tables, ends, between_x, len(between_x)).values()))
            by_mass = self._checks(tables, _middles(self._masses), self._x, _CHECKED_X)
            in_m = self._worst(list(by_mass.values()))
            # Between the nodes of both axes, the two errors can add.
            total = InterpolationError(in_x.errors + in_m.errors, in_x.excess + in_m.excess)
            if total.excess <= self._goal or halvings == _MOST_HALVINGS:
                break
            self._x = sorted(self._x + (between_x if in_x.excess > self._goal / 2 else []))
            self._masses = sorted(
                self._masses + [m for m, check in by_mass.items() if check.excess > self._goal / 2]
            )
        return total
