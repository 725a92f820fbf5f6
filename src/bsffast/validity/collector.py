"""The one way to a warning: a call collects its findings, and warns of the worst of each kind."""

import math
import warnings
import weakref
from collections import Counter
from collections.abc import Callable, Hashable
from typing import Any, NamedTuple

import numpy as np

from .categories import CAVEATS, both
from .filters import action_for, caller, warn
from .findings import Finding, Place, Spelling, as_flag, as_keyword
from .rules import NEVER, RULES, SAFE, Margins

# Of two rules that say the same, the milder one gives way.
_MILDER = {"unitarity_100": "unitarity_10", "too_hot": "relativistic"}


class Reported(dict[Hashable, float]):
    """For each kind of finding, the size up to which it has been reported. A rule's kind is its index."""

    def __init__(self) -> None:
        self.forget()
        _ALL_REPORTED[id(self)] = self

    def forget(self) -> None:
        """Start afresh."""
        self.update(dict.fromkeys([*range(len(RULES)), *self], 0.0))


_ALL_REPORTED: "weakref.WeakValueDictionary[int, Reported]" = weakref.WeakValueDictionary()


class _Site(NamedTuple):
    """A line of the user's that has been warned. Its code is held, so that no other gets the same id."""

    code: Any
    filters: Any
    filters_then: list[Any]
    reported: Reported


_SITES: dict[Hashable, _Site] = {}
_MOST_SITES = 1000


def _reported_to_caller(subject: str) -> Reported:
    """What the calling line has been told about this model.

    As with Python's own warnings, other filters start afresh, so `catch_warnings` around a call sees all.
    """
    frame, _ = caller()
    site = _SITES.get(key := (subject, id(frame.f_code), frame.f_lineno))
    if not (site and site.filters is warnings.filters and site.filters_then == warnings.filters):
        if len(_SITES) >= _MOST_SITES:
            _SITES.clear()
        site = _SITES[key] = _Site(frame.f_code, warnings.filters, list(warnings.filters), Reported())
    return site.reported


def reset_warnings() -> None:
    """Let every warning that has been given appear again."""
    for reported in list(_ALL_REPORTED.values()):
        reported.forget()


class Collector:
    """The findings of one call. With `reported`, it leaves out what earlier calls have warned of."""

    def __init__(self, reported: Reported | None = None) -> None:
        self._reported = reported
        self._worst: dict[Hashable, Finding] = {}
        self._counts: Counter[Hashable] = Counter()

    @classmethod
    def for_call(cls, subject: str, shape: tuple[int, ...]) -> "Collector":
        """For a computation at points of this shape. A loop over single points hears each kind once."""
        return cls(None if shape else _reported_to_caller(subject))

    @classmethod
    def warn_of(cls, finding: Finding, reported: Reported | None = None) -> None:
        """Give the warning of one finding now."""
        collector = cls(reported)
        collector.add(finding)
        collector.warn()

    def add(self, finding: Finding) -> None:
        """Take in one finding."""
        self._counts[finding.kind] += 1
        if finding.kind not in self._worst or finding.size > self._worst[finding.kind].size:
            self._worst[finding.kind] = finding

    def wants(self, kind: Hashable) -> bool:
        """Whether a finding that is said once would still be news."""
        return kind not in self._worst and not (self._reported and self._reported.get(kind) == math.inf)

    def merge(self, other: "Collector") -> None:
        """Take in all that another has found."""
        for kind, finding in other._worst.items():
            self.add(finding)
            self._counts[kind] += other._counts[kind] - 1

    def add_margins(self, margins: Margins, place_at: Callable[[int], Place], muted: int = 0) -> None:
        """Take in the rules that some points break, but for the bits `muted`; `place_at` names a point."""
        for serious, mild in _MILDER.items():
            covered = getattr(margins, serious) >= (getattr(margins, mild) if mild == "relativistic" else 0)
            if np.any(covered):
                margins = margins._replace(**{mild: np.where(covered, SAFE, getattr(margins, mild))})
        for index, (rule, margin) in enumerate(zip(RULES, margins, strict=True)):
            at = int(margin.argmax()) if isinstance(margin, np.ndarray) and margin.ndim else 0
            largest = float(margin[at] if at else np.ravel(margin)[0])
            if largest > 0 and not rule.caveat & muted:
                category, cause = CAVEATS[rule.caveat]
                cause += rule.detail.format(_factor(largest))
                repeat_above = rule.next_margin(largest) if rule.step < NEVER else math.inf
                self.add(Finding(index, largest, category, place_at(at), cause, rule.advice, repeat_above))

    def warn(self, points: int = 1) -> None:
        """Give the warnings, the most serious first. One that a filter makes an error stays unreported."""
        reported = Reported() if self._reported is None else self._reported
        ranked = sorted(self._worst.values(), key=_seriousness)
        if lines := [each for each in ranked if each.is_line and each.size > reported.get(each.kind, 0.0)]:
            self._give(lines, points, reported)
        for finding in ranked:
            if not finding.is_line and finding.size > reported.get(finding.kind, 0.0):
                self._give([finding], points, reported)

    def _give(self, findings: list[Finding], points: int, reported: Reported) -> None:
        """One warning, of those findings that no filter silences."""
        actions = [action_for(str(each.kind), each.text(), each.category) for each in findings]
        if heard := [each for each, action in zip(findings, actions, strict=True) if action != "ignore"]:
            warning: Any = both(*(each.category for each in heard))(self._message(heard, points, as_keyword))
            warning.for_the_shell = self._message(heard, points, as_flag)
            if "error" in actions:
                raise warning
            warn(warning)
        for kind, repeat_above in ((each.kind, each.repeat_above) for each in findings):
            reported[kind] = repeat_above
            if isinstance(kind, int) and (mild := _MILDER.get(RULES._fields[kind])):
                index = RULES._fields.index(mild)
                reported[index] = max(reported[index], repeat_above)

    def _among(self, finding: Finding, points: int) -> str:
        """How many points of a scan have it."""
        if points == 1 or isinstance(finding.kind, int) or finding.kind == "no_answer":
            return ""
        count = self._counts[finding.kind]
        which = f"the worst of {count} such points" if count > 1 else "one point"
        at = f", at {finding.place.at}" if finding.place.at else ""
        return f" ({which} among {points}{at})"

    def _message(self, findings: list[Finding], points: int, spelling: Spelling) -> str:
        first, once = findings[0], ""
        if self._reported is not None:
            repeats = any(each.repeat_above < math.inf for each in findings)
            once = " (repeated only if it gets much worse)" if repeats else " (said once)"
        if not first.is_line:
            return first.text(spelling) + self._among(first, points) + once
        subject = max((str(each.place) for each in findings), key=len) if points == 1 else first.place.model
        lines = (each.line(spelling) + self._among(each, points) for each in findings)
        return "\n  ".join([f"{subject}{once}:", *lines])


def _seriousness(finding: Finding) -> tuple[float, float]:
    return finding.kind if isinstance(finding.kind, int) else -1, -finding.size


def _factor(margin: float) -> str:
    """e^margin, with enough digits to differ from 1."""
    return f"{math.exp(min(margin, 700)):.{max(3, min(12, 2 - math.floor(math.log10(margin))))}g}"
