"""`solve`: the parameter that gives a chosen relic density."""

from __future__ import annotations  # so that `help` shows the types by their names

import contextlib
from collections.abc import Callable
from functools import partial
from typing import Any, Literal, Unpack, overload

from numpy.typing import ArrayLike

from ..basics.arguments import choice, is_numeric, positive_array, positive_range
from ..basics.arrays import Array
from ..basics.parameter import NoAnswerError
from ..basics.signatures import Couplings, OneCoupling, underflowing_quietly, with_keywords_of
from ..basics.units import in_our_units
from ..boltzmann.cosmology import OBSERVED_DENSITY
from ..sectors.parameters import PARAMETERS, SOLVABLE
from ..validity.findings import Finding, Place
from .calls import density
from .inversion import Inversion
from .keywords import ScanKeywords
from .root_finding import Search
from .scan import Answer, Scan
from .species import Models, own_arguments, takes_from_call

_ANY_COUPLING = 0.1  # which makes the theory a frozen one until the search begins


def _scan_to_solve(parameter: str, model: Models, given: dict[str, Any]) -> Scan:
    """The points of the other arguments, if this parameter can be sought beside them."""
    if given.get(parameter) is not None:
        raise ValueError(f"{parameter} is what solve looks for, so it must not be given")
    if parameter == "alpha":
        given = given | {"alpha": _ANY_COUPLING}
    scan = Scan(model, sought=parameter, **given)
    if not takes_from_call(own_arguments(scan.species), len(scan.species), parameter):
        raise ValueError(
            f"every species has its own value in place of {parameter}, so solve has none to find"
        )
    if parameter == "alpha" and scan.alpha_ignored:
        raise ValueError(f"the coupling of {scan.name} is the Standard Model's, and is given")
    return scan


def _listed(values: list[float]) -> str:
    """With enough digits to tell them apart."""
    digits = next((n for n in range(4, 12) if len({f"{value:.{n}g}" for value in values}) == len(values)), 12)
    return ", ".join(f"{value:.{digits}g}" for value in values)


def _remarks(search: Search, roots: list[float], parameter: str, target: float) -> dict[str, str]:
    """By kind, all that the largest root alone does not tell."""
    remarks = {}
    if len(roots) > 1:
        remarks["solutions"] = (
            f"{parameter} = {_listed(roots)} all give Ωh² = {target:g}; choose one with bounds"
        )
    if search.jumps:
        remarks["jump"] = (
            f"Ωh² jumps over {target:g} at {parameter} = {_listed(search.jumps)}, without taking that value"
        )
    if search.unseen:
        where, reason = max(search.unseen)
        remarks["unseen"] = f"a solution may have been missed near {parameter} = {where:.4g}, since {reason}"
    return remarks


def searches(
    parameter: str,
    model: Models,
    given: dict[str, Any],
    target: ArrayLike = OBSERVED_DENSITY,
    bounds: tuple[float, float] | None = None,
) -> tuple[Scan, Callable[..., Answer]]:
    """The points of the arguments of `solve`, checked, and the function that searches at one of them."""
    parameter, targets = choice("parameter", parameter, SOLVABLE), positive_array("target", target)
    bounds = None if bounds is None else positive_range("bounds", in_our_units(parameter, bounds))
    scan = _scan_to_solve(parameter, model, given | {"target": targets} if targets.ndim else given)

    def inversion_at(values: dict[str, Any]) -> Inversion:
        return Inversion(
            scan, values, parameter, values["target"] if targets.ndim else targets.item(), bounds
        )

    def solution_at(index: int, with_regime: bool = False) -> Answer:
        inversion = inversion_at(values := scan.values(index))
        within, search, target = inversion.range, inversion.search, inversion.target
        others = [
            f"{n} = {values[n]:g}"
            for n in SOLVABLE
            if n != parameter and is_numeric(values.get(n)) and values[n]
        ]
        where = Place(scan.name, ", ".join(others))
        roots = inversion.roots()
        remarks = _remarks(search, inversion.worth_listing(roots), parameter, target)
        if not roots:
            lowest, highest = search.extremes
            between = f"between {within.low:.3g} and {within.high:.3g}"
            raise NoAnswerError(
                f"{where}: no {parameter} {between} gives Ωh² = {target:g}; "
                + "; ".join([f"it ranges from {lowest:.3g} to {highest:.3g}", *remarks.values()])
            )
        may_lie_beyond = not bounds and PARAMETERS[parameter].may_lie_higher and search.heads_for_target
        shift_of = partial(inversion.shift, roots[-1])
        answer = scan.answer(inversion.point(roots[-1]), with_regime or may_lie_beyond, shift_of=shift_of)
        if may_lie_beyond:
            remarks["beyond"] = (
                f"{parameter} = {roots[-1]:.4g} is a solution by {answer.history.regime}, but a larger one, "
                f"perhaps of another regime, seems to lie beyond the end of the range, {within.high:.3g}; "
                "give bounds to reach it"
            )
        for kind, text in remarks.items():
            scan.collector.add(Finding.remark(kind, len(roots), where, text))
        return answer._replace(value=roots[-1], inversion=inversion)

    # One point shows a bad argument at once.
    sound = (values for values in map(scan.values, range(scan.points.size)) if not scan.excuses(values))
    with contextlib.suppress(NoAnswerError, StopIteration):
        inversion_at(next(sound)).middle()
    return scan, solution_at


@overload
def solve(
    parameter: str,
    model: Models,
    m: float | None = None,
    alpha: OneCoupling = None,
    *,
    target: float = OBSERVED_DENSITY,
    bounds: tuple[float, float] | None = None,
    return_error: Literal[False] = False,
    **options: Unpack[ScanKeywords[float]],
) -> float: ...
@overload
def solve(
    parameter: str,
    model: Models,
    m: ArrayLike | None = None,
    alpha: Couplings = None,
    *,
    target: ArrayLike = OBSERVED_DENSITY,
    bounds: tuple[float, float] | None = None,
    return_error: Literal[False] = False,
    **options: Unpack[ScanKeywords[ArrayLike]],
) -> Array: ...
@overload
def solve(
    parameter: str,
    model: Models,
    m: float | None = None,
    alpha: OneCoupling = None,
    *,
    target: float = OBSERVED_DENSITY,
    bounds: tuple[float, float] | None = None,
    return_error: Literal[True],
    **options: Unpack[ScanKeywords[float]],
) -> tuple[float, float]: ...
@overload
def solve(
    parameter: str,
    model: Models,
    m: ArrayLike | None = None,
    alpha: Couplings = None,
    *,
    target: ArrayLike = OBSERVED_DENSITY,
    bounds: tuple[float, float] | None = None,
    return_error: Literal[True],
    **options: Unpack[ScanKeywords[ArrayLike]],
) -> tuple[Array, Array]: ...
@with_keywords_of(density)
@underflowing_quietly
def solve(
    parameter: str,
    model: Models,
    m: ArrayLike | None = None,
    alpha: Couplings = None,
    *,
    target: ArrayLike = OBSERVED_DENSITY,
    bounds: tuple[float, float] | None = None,
    return_error: bool = False,
    **options: Unpack[ScanKeywords[Any]],
) -> float | Array | tuple[float, float] | tuple[Array, Array]:
    """The value of one parameter at which Ωh² equals `target`; the other arguments are those of `density`.

    Args:
        parameter: Such as "m", "splitting", "yukawa" or "alpha" (frozen). When m is sought, a given
            `splitting` or `m_chi` stays fixed. A splitting is sought at either mass.
        target: An array of them broadcasts with the other numbers.
        bounds: The range to search. The manual's table of parameters has each one's default range.

    A `RelicWarning` names each doubt that moves the answer by 5% or more. `return_error` is still about Ωh².
    Of several solutions the largest is returned, and the warning lists them, but for the feeble coupling that
    lies below most thermal ones. It also names a jump over the target, a stretch that could not be searched,
    and a solution that may lie above the default range.

    Raises:
        ValueError: If no value in the range gives the target, unless `errors="nan"`.
    """
    scan, solution_at = searches(parameter, model, {**options, "m": m, "alpha": alpha}, target, bounds)
    return scan.with_doubts("relic.solve", solution_at, return_error)
