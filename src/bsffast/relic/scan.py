"""The points of a relic call, and how they are solved one by one without losing any."""

import math
from collections.abc import Callable, Sequence
from dataclasses import fields
from typing import Any, NamedTuple, TypeVar

import numpy as np

from ..arguments import DEFAULT_TIME_LIMIT, choice, is_numeric, real_array, true_or_false
from ..arrays import Array
from ..compute.cost import LONG_JOB, announce
from ..compute.progress import UNSEEN, Progress, progress_bar
from ..compute.workers import spread, start_workers, worker_count
from ..lookup.tables import Tables
from ..models import Model, t_channel_name
from ..physics.spectra import check_boson_mass
from ..points import Points, spread_indices
from ..theory.theory import Summation, Theory
from ..validity.categories import LateDecayWarning, RelicWarning
from ..validity.collector import Collector, Finding
from ..validity.rules import Margins
from .boltzmann import expect_evolutions
from .history import History
from .problem import Problem
from .scenario import NoAnswerError, Scenario

Result = TypeVar("Result")
ERRORS_HINT = ". errors='nan' gives NaN for such a point, and this exception holds the others as .solved"
TABLES_WITH_YUKAWA = "tables lack the decays of bound states that yukawa opens; leave them out"
_OF_A_POINT = ({field.name for field in fields(Scenario)} | {"splitting", "boson_mass"}) - {
    "t_channel",
    "regulator",
}
_SAMPLED_POINTS = 200  # for the estimate of the time
_BATCHES_PER_WORKER, _LARGEST_BATCH = 40, 100
_MUCH_WORSE = 10.0  # a loop over single points hears of a doubt again if it grows by this factor


class _Batch(NamedTuple):
    """Some solved points: their numbers as [column, point], their findings, and those that had no answer."""

    numbers: Array
    findings: Collector
    failed: int
    first_failure: Exception | None


class Scan:
    """The arguments of `density`. Those that describe a point may be arrays, which broadcast."""

    def __init__(
        self,
        model: str | Model,
        alpha: Any,
        *,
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
        if unknown := sorted(set(point) - _OF_A_POINT):
            raise TypeError(f"got an unexpected keyword argument {unknown[0]!r}")
        if tables is not None and (n_max is not None or tolerance is not None):
            raise ValueError("tables have their own n_max; give either tables, or n_max or tolerance")
        if tables is not None and point.get("yukawa") is not None:
            raise ValueError(TABLES_WITH_YUKAWA)
        if tables is not None and point.get("boson_mass") is not None:
            raise ValueError("tables hold their own boson_mass; give it in the Model that they hold")
        self.problem = Problem(
            model,
            alpha,
            Summation.checked(n_max, tolerance, time_limit),
            bound_states,
            tables,
            adapts=n_max is None,
        )
        self._progress, self._raises = progress, choice("errors", errors, ("raise", "nan")) == "raise"
        self._workers = worker_count(workers)
        given = point | {"alpha": alpha}
        self.arrays = {name: real_array(name, value) for name, value in given.items() if is_numeric(value)}
        self.points = Points(**self.arrays)
        self._fixed = given | {
            "sommerfeld": true_or_false("sommerfeld", sommerfeld),
            "t_channel": t_channel_name(model),
        }
        self.collector = Collector.for_call(self.problem.theory.name, self.points.shape)
        if self.problem.theory.alpha_ignored:
            self.collector.add_margins(Margins(alpha_ignored=1.0), lambda _: self.problem.theory.name)

    def values(self, index: int) -> dict[str, Any]:
        """The arguments at one point."""
        return self._fixed | self.points.at(index)

    def point(self, values: dict[str, Any]) -> tuple[Theory, Scenario]:
        """Check them."""
        theory, alpha = self.problem.theory, values["alpha"]
        scenario = Scenario.checked(
            **{name: value for name, value in values.items() if name not in ("alpha", "boson_mass")}
        )
        theory = theory.with_boson_mass(values.get("boson_mass"))
        if theory.boson_mass:
            if scenario.yukawa:
                raise ValueError(
                    "yukawa belongs to the Standard Model's gluon or photon; leave boson_mass out"
                )
            try:
                check_boson_mass(theory.force, scenario.m)
            except ValueError as error:
                raise NoAnswerError(str(error)) from None
        if scenario.yukawa and alpha is not None and theory.particle.colours == 1:
            raise ValueError(
                "with yukawa, a lepton's mediator has the Standard Model's alpha; leave alpha out"
            )
        return theory.at_alpha(alpha) if is_numeric(alpha) else theory, scenario

    def check(self, what: str, extra_seconds: float = 0.0) -> None:
        """Refuse bad arguments, and announce the time, before the first point is solved.

        A point that is known to have no answer refuses a long scan now, when nothing is lost by that.
        """
        size, failures = self.points.size, []

        def checked(indices: Sequence[int]) -> list[tuple[Theory, Scenario]]:
            sound = []
            for index in indices:
                try:
                    sound.append(self.point(self.values(index)))
                except NoAnswerError as error:
                    failures.append(error)
            return sound

        sample = checked(spread_indices(size, _SAMPLED_POINTS))
        seconds = (
            (self.problem.seconds(sample, size) + extra_seconds) / min(self._workers, size) if sample else 0.0
        )
        announce(seconds, self.problem.theory.summation.time_limit, what)
        if size > _SAMPLED_POINTS:
            start_workers(self._workers)
            for start in range(0, size, _SAMPLED_POINTS):
                checked(range(start, min(start + _SAMPLED_POINTS, size)))
        if failures and self._raises and seconds > LONG_JOB:
            raise ValueError(f"{failures[0]}. errors='nan' gives NaN for such a point")

    @property
    def progress(self) -> bool:
        """Whether a bar is wanted."""
        return self._progress

    def history(self, theory: Theory, scenario: Scenario, explained: bool = False) -> History:
        """One evolution, whose doubts the call will warn of."""
        history, point = self.problem.history(theory, scenario, explained), scenario.describe(theory.name)
        point += f", boson_mass = {theory.particle.boson_mass:g} GeV" * bool(theory.particle.boson_mass)
        for doubt in history.doubts:
            text = f"{point}: {doubt.reason}"
            self.collector.add(Finding(doubt.kind, doubt.size, RelicWarning, text, _MUCH_WORSE * doubt.size))
        if history.late_decay:
            self.collector.add(Finding("late_decay", 1.0, LateDecayWarning, f"{point}: {history.late_decay}"))
        return history

    def run(
        self, columns: int, row_at: Callable[[int], Sequence[float]], packed: Callable[[Array], Result]
    ) -> Result:
        """The result that is `packed` from the numbers [column, point], where `row_at` solves one point.

        Whatever ends the scan, even an interrupt, holds the result so far as its attribute `solved`.
        """
        size = self.points.size
        numbers = np.full((columns, size), math.nan)
        batches: dict[int, _Batch] = {}
        try:
            with progress_bar(self._progress) as bar:
                if self._workers == 1 or size == 1:
                    batches[0] = self._solved(row_at, range(size), numbers, bar.part(1 / max(size, 1)))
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
                        bar.advance(len(indices) / size)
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
        per_point: Progress = UNSEEN,
    ) -> _Batch:
        """Fill `numbers` with these points. Their findings are kept apart, for another process to send."""
        expect_evolutions(len(indices))
        whole, self.collector = self.collector, Collector()
        failed, first_failure = 0, None
        try:
            for column, index in enumerate(indices):
                try:
                    numbers[:, column] = row_at(index)
                except (ValueError, RuntimeError) as error:
                    failed, first_failure = failed + 1, first_failure or error
                per_point.advance()
            return _Batch(numbers, self.collector, failed, first_failure)
        finally:
            self.collector = whole

    def _report(self, batches: list[_Batch]) -> None:
        """Warn of what was found, and raise if a point had no answer."""
        size, failed = self.points.size, sum(batch.failed for batch in batches)
        first_failure = next((batch.first_failure for batch in batches if batch.failed), None)
        for batch in batches:
            self.collector.merge(batch.findings)
        summary = f"{failed} of {size} points have no answer. The first: " * (size > 1) + str(first_failure)
        if failed and not self._raises:
            self.collector.add(Finding("no_answer", math.inf, RelicWarning, summary))
        if not failed or not self._raises or failed < size:
            self.collector.warn(size)
        if failed and self._raises:
            kind = ValueError if isinstance(first_failure, ValueError) else RuntimeError
            raise kind(summary + ERRORS_HINT) from (
                None if isinstance(first_failure, NoAnswerError) else first_failure
            )

    def with_doubts(self, row_at: Callable[[int], tuple[float, float]], return_error: bool) -> Any:
        """Run a scan whose points each give a value and its largest doubt."""
        shaped = self.points.shaped
        return self.run(2, row_at, lambda rows: tuple(map(shaped, rows)) if return_error else shaped(rows[0]))
