"""The points of a relic call, and how they are solved one by one without losing any."""

from __future__ import annotations  # so that `help` shows the types by their names

import math
from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

import numpy as np

from ..basics.arguments import DEFAULT_TIME_LIMIT, choice, is_numeric, real_array, true_or_false
from ..basics.arrays import Array, Points, spread_indices
from ..basics.parameter import NoAnswerError
from ..boltzmann.solution import Solution
from ..boltzmann.solver import expect_evolutions
from ..compute.pace import Pace
from ..compute.progress import progress_bar
from ..compute.workers import spread, start_workers, worker_count
from ..lookup.tables import Tables
from ..sectors.dark_plasma import ATOMS, may_form_atoms
from ..sectors.levels import solved
from ..sectors.mistaken_units import OTHER_UNITS, in_other_units
from ..sectors.parameters import PARAMETERS
from ..sectors.point import Point
from ..theory.inclusions import Include
from ..theory.theory import Summation
from ..validity.categories import LateDecayWarning, RelicWarning
from ..validity.collector import Collector
from ..validity.findings import (
    FAILURES,
    SMALLEST_WARNING,
    Finding,
    Place,
    size_of,
)
from ..validity.kinds import KINDS
from ..validity.rules import Margins
from .cosmologies import HiddenSector, Reheating, as_parameters
from .history import History, history_of
from .setting import Setting, takes_alpha, takes_boson_mass
from .species import Models, own_arguments, plain_name, species_of, together, values_of_each

if TYPE_CHECKING:
    from .inversion import Inversion

Result = TypeVar("Result")
_ERRORS_HINT = "errors='nan' gives NaN for such a point, and this exception holds the others as .solved"
_MANY_POINTS = 200  # from which workers can start while the points are checked
_MOST_CHECKED = 100_000  # points, which take a few seconds; the others are checked as they are solved
_BATCHES_PER_WORKER, _LARGEST_BATCH = 40, 100
_MUCH_WORSE = 10.0  # a loop over single points hears of a doubt again if it grows by this factor


ShiftOf = Callable[[Finding], tuple[str, float]]


class Answer(NamedTuple):
    """Ωh² or the parameter that was sought, its evolution, and the most by which a doubt moves it.

    `inversion` is the search that has found it, if any.
    """

    value: float
    history: History
    shift: float
    point: Point
    solution: Solution
    inversion: Inversion | None = None


class _Batch(NamedTuple):
    """Some solved points: their numbers as [column, point], their findings, and those that had no answer."""

    numbers: Array
    findings: Collector
    failed: int
    first_failure: Exception | None


class Scan:
    """The arguments of `density`. Those that describe a point may be arrays, which broadcast.

    A search names the parameter that is `sought`. Its `target` may be among the arrays too.
    """

    def __init__(
        self,
        model: Models,
        m: Any = None,
        alpha: Any = None,
        sought: str | None = None,
        *,
        cosmology: HiddenSector | Reheating | None = None,
        include: Include = None,
        bound_states: bool = True,
        n_max: int | None = None,
        tolerance: float | None = None,
        tables: Tables | None = None,
        time_limit: float | None = DEFAULT_TIME_LIMIT,
        sommerfeld: bool = True,
        progress: bool = True,
        errors: str = "raise",
        workers: int = 1,
        **point: Any,
    ) -> None:
        point = {"m": m} | point | as_parameters(cosmology, point, sought)
        if unknown := sorted(point.keys() - PARAMETERS - ({"target"} if sought else set())):
            raise TypeError(f"got an unexpected keyword argument {unknown[0]!r}")
        if tables is not None and (n_max is not None or tolerance is not None):
            raise ValueError("tables have their own n_max; give either tables, or n_max or tolerance")
        self.species = species_of(model, tables.models if isinstance(tables, Tables) else ())
        point |= own_arguments(self.species)
        self.has_yukawa = any(plain_name(name) == "yukawa" and point[name] is not None for name in point)
        if tables is not None and (self.has_yukawa or sought == "yukawa"):
            raise ValueError("tables lack the decays of bound states that yukawa opens; leave them out")
        if tables is not None and point.get("boson_mass") is not None:
            raise ValueError("tables hold their own boson_mass; give it in the Model that they hold")
        self.progress, self._raises = progress, choice("errors", errors, ("raise", "nan")) == "raise"
        self._workers, self._objection = worker_count(workers), ""
        given = point | {"alpha": alpha}
        self.arrays = {
            name: real_array(plain_name(name), value)
            for name, value in given.items()
            if is_numeric(value) and not isinstance(value, Mapping)
        }
        self.points = Points(**self.arrays)
        if "alpha" in self.arrays and not self._raises:  # each point judges its own
            alpha = np.where(
                np.isfinite(self.arrays["alpha"]) & (self.arrays["alpha"] > 0), self.arrays["alpha"], 1
            )
        self._fixed, self.sought = given, sought
        summation = Summation.checked(n_max, tolerance, time_limit)
        options = {
            "sommerfeld": true_or_false("sommerfeld", sommerfeld),
            "bound_states": true_or_false("bound_states", bound_states),
            "chooses_levels": n_max is None,
        }
        has_alpha = takes_alpha(self.species, alpha)
        self.settings = [
            Setting(each.model, alpha if applies else None, include, summation, tables, **options)
            for each, applies in zip(self.species, has_alpha, strict=True)
        ]
        has_boson_mass = takes_boson_mass(self.settings, point.get("boson_mass"))
        self._withheld = [
            {name: None for name, applies in zip(("alpha", "boson_mass"), each, strict=True) if not applies}
            for each in zip(has_alpha, has_boson_mass, strict=True)
        ]
        self.theory, self.name = self.settings[0].theory, "+".join(each.name for each in self.settings)
        self.alpha_ignored = all(each.theory.alpha_ignored for each in self.settings)
        names = "+".join(each.theory.name for each in self.settings)
        self.collector = Collector.for_call(names, self.points.shape)
        if self.alpha_ignored:
            self.collector.add_margins(Margins(alpha_ignored=1.0), lambda _: Place(self.theory.name))

    @property
    def names_given(self) -> list[set[str]]:
        """For each species, the parameters that it or the call gives, or that are sought."""
        given = [name for name, value in self._fixed.items() if value is not None] + [self.sought or ""]
        return [
            {name.removesuffix(f"_{number}") for name in given} for number in range(1, len(self.species) + 1)
        ]

    def values(self, index: int) -> dict[str, Any]:
        """The arguments at one point."""
        return self._fixed | self.points.at(index)

    def point(self, values: dict[str, Any]) -> Point:
        """One point's arguments, checked."""
        try:
            each = zip(self.settings, values_of_each(values, self.species), self._withheld, strict=True)
            members = [setting.point(own | withheld) for setting, own, withheld in each]
            return together(members, values.get("sigma_mixed"))
        except ValueError as error:
            if self.excuses(values):
                raise NoAnswerError(str(error)) from None
            raise

    def excuses(self, values: dict[str, Any]) -> bool:
        """Whether errors="nan" covers a number here that is out of bounds: one of an array, or a NaN."""
        return not self._raises and any(
            not PARAMETERS[plain_name(name)].admits(values[name]) and (array.ndim or math.isnan(values[name]))
            for name, array in self.arrays.items()
            if name != "target"
        )

    def check(self) -> None:
        """Refuse bad arguments before the first point is solved, and note a point that has no answer."""
        if self.points.size > _MANY_POINTS:
            start_workers(self._workers)
        for index in spread_indices(self.points.size, _MOST_CHECKED):
            try:
                self.point(self.values(index))
            except NoAnswerError as error:
                if self._raises and not self._objection:
                    self._objection = f"{error}. errors='nan' gives NaN for such a point"

    def _note_doubts(self, point: Point, doubts: Sequence[Finding], shift_of: ShiftOf | None) -> float:
        """Note those that the call will warn of, and give the most by which one moves its answer."""
        largest = 0.0
        for found in doubts:
            if found.doubt.is_within_band or (point.include == () and KINDS[str(found.kind)].correction):
                continue
            shift = shift_of(found) if shift_of else None
            moved = shift[1] if shift else found.effect
            largest = max(largest, abs(moved))
            if abs(moved) >= SMALLEST_WARNING:
                size = size_of(moved)
                self.collector.add(
                    found._replace(place=point.place, size=size, repeat_above=_MUCH_WORSE * size, shift=shift)
                )
        return largest

    def _note_remarks(self, point: Point, history: History) -> None:
        def note(kind: str, cause: str, category: type[Warning] = RelicWarning) -> None:
            self.collector.add(Finding.remark(kind, 1.0, point.place, cause, category))

        if history.late_decay:
            note("late_decay", history.late_decay, LateDecayWarning)
        if (least := history.lyman_alpha_mass) and (history.m_chi or 0) < least:
            note("lyman_alpha", f"χ is too warm for the Lyman-α forest, which needs {least:.2g} GeV")
        for name in in_other_units(point):
            note("units", f"{name} {OTHER_UNITS}")
        if may_form_atoms(point):
            note("atoms", ATOMS)

    def answer(
        self, point: Point, with_regime: bool, with_processes: bool = False, shift_of: ShiftOf | None = None
    ) -> Answer:
        """Ωh² at one point, with its findings noted. In a search, `shift_of` tells what a doubt moves."""
        solution = solved(point)
        history, doubts = history_of(point, solution, with_regime, with_processes)
        shift = self._note_doubts(point, doubts, shift_of)
        self._note_remarks(point, history)
        return Answer(history.omega_h2, history, shift, point, solution)

    def density_at(self, index: int, with_regime: bool = False, with_processes: bool = False) -> Answer:
        """The `answer` at one of its points."""
        return self.answer(self.point(self.values(index)), with_regime, with_processes)

    def run(
        self,
        what: str,
        columns: int,
        row_at: Callable[[int], Sequence[float]],
        packed: Callable[[Array], Result],
    ) -> Result:
        """The result that is `packed` from the numbers [column, point], where `row_at` solves one point.

        Whatever ends the scan, even an interrupt, holds the result so far as its attribute `solved`.
        """
        size = self.points.size
        numbers = np.full((columns, size), math.nan)
        batches: dict[int, _Batch] = {}
        try:
            with progress_bar(self.progress) as bar:
                pace = Pace(what, size, self.theory.summation.time_limit, self._objection)

                def advance(count: int = 1) -> None:
                    bar.advance(count / size)
                    pace.advance(count)

                if self._workers == 1 or size == 1:
                    batches[0] = self._solved(row_at, range(size), numbers, advance)
                else:
                    step = min(math.ceil(size / (_BATCHES_PER_WORKER * self._workers)), _LARGEST_BATCH)
                    ranges = [range(start, min(start + step, size)) for start in range(0, size, step)]

                    def solve_batch(indices: range) -> _Batch:
                        return self._solved(row_at, indices, np.full((columns, len(indices)), math.nan))

                    for indices, batch in spread(solve_batch, ranges, self._workers):
                        numbers[:, indices], batches[indices.start] = (
                            batch.numbers,
                            batch._replace(numbers=np.empty(0)),
                        )
                        advance(len(indices))
            self._report([batches[start] for start in sorted(batches)])
        except BaseException as error:
            error.solved = packed(numbers)  # type: ignore[attr-defined]
            raise
        return packed(numbers)

    def _solved(
        self,
        row_at: Callable[[int], Sequence[float]],
        indices: range,
        numbers: Array,
        advance: Callable[[], None] = lambda: None,
    ) -> _Batch:
        """Fill `numbers` with these points. Their findings are kept apart, for another process to send."""
        expect_evolutions(len(indices))
        whole, self.collector = self.collector, Collector()
        failed, first_failure = 0, None
        try:
            for column, index in enumerate(indices):
                try:
                    numbers[:, column] = row_at(index)
                except FAILURES as error:
                    failed, first_failure = failed + 1, first_failure or error
                advance()
            return _Batch(numbers, self.collector, failed, first_failure)
        finally:
            self.collector = whole

    def _report(self, batches: list[_Batch]) -> None:
        """Warn of what was found, and raise if a point had no answer."""
        size, failed = self.points.size, sum(batch.failed for batch in batches)
        first_failure = next((batch.first_failure for batch in batches if batch.failed), None)
        for batch in batches:
            self.collector.merge(batch.findings)
        summary = str(first_failure)
        if size > 1:
            summary = f"{failed} of {size} points have no answer. The first: {summary}"
        if failed and not self._raises:
            self.collector.add(Finding.remark("no_answer", math.inf, Place(self.name), summary))
        if not failed or not self._raises or failed < size:
            self.collector.warn(size)
        if failed and self._raises:
            kinds = (ValueError, ZeroDivisionError, OverflowError, FloatingPointError)
            kind = next((each for each in kinds if isinstance(first_failure, each)), RuntimeError)
            failure = kind(summary)
            failure.add_note(_ERRORS_HINT)
            raise failure from (None if isinstance(first_failure, NoAnswerError) else first_failure)

    def with_doubts(self, what: str, answer_at: Callable[[int], Answer], return_error: bool) -> Any:
        """Run a scan for each point's value, and its largest doubt."""

        def row_at(index: int) -> tuple[float, float]:
            answer = answer_at(index)
            return answer.value, answer.history.doubt

        shaped = self.points.shaped
        return self.run(
            what, 2, row_at, lambda rows: tuple(map(shaped, rows)) if return_error else shaped(rows[0])
        )
