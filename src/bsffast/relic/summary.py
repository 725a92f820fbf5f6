"""`summary`: a scan or a search as a table, with all that is known of each point."""

from __future__ import annotations  # so that `help` shows the types by their names

import inspect
import math
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ..basics.arguments import choice
from ..basics.arrays import Array
from ..basics.signatures import Couplings, underflowing_quietly, with_keywords_of
from ..boltzmann.regime import REGIMES
from ..sectors.parameters import PARAMETERS, SOLVABLE
from ..validity.kinds import KINDS
from .calls import density
from .scan import Answer, Scan
from .solving import searches, solve
from .species import Models, plain_name
from .traits import possible_kinds

if TYPE_CHECKING:
    import pandas as pd

Columns = dict[str, NDArray[Any]]
_OF_A_HISTORY = ("m", "m_chi", "omega_h2", "decay_length", "doubt", "antiparticle_ratio", "lyman_alpha_mass")
_REGIME_NAMES = np.array([*REGIMES, ""])


def _row(answer: Answer) -> dict[str, float]:
    """By column; a doubt that it lacks is 0."""
    history = answer.history
    row = {name: getattr(history, name) or 0.0 for name in _OF_A_HISTORY}
    row["shift"] = answer.shift
    row["regime"] = REGIMES.index(history.regime) if history.regime else math.nan
    for number, each in enumerate(history.species, 1):
        row |= {f"m_{number}": each.m, f"decay_length_{number}": each.decay_length}
    return row | {_column_of(doubt.kind): doubt.effect for doubt in history.doubts}


def _column_of(kind: str) -> str:
    return f"missing_{kind}" if kind in PARAMETERS else kind


def _full_names(scan: Scan, sought: str | None) -> list[str]:
    """The columns of a summary after the answer, but for those of the doubts."""
    has_partner = {"m_chi", "splitting"} & {sought, *map(plain_name, scan.arrays)}
    names = ["m", "m_chi"] if has_partner else ["m"]
    names += [
        "omega_h2",
        "regime",
        "decay_length",
        "doubt",
        "shift",
        "antiparticle_ratio",
        "lyman_alpha_mass",
    ]
    if len(scan.species) > 1:
        names += [f"{name}_{n + 1}" for n in range(len(scan.species)) for name in ("m", "decay_length")]
    return names


def _for_printing(scan: Scan, quantity: str, columns: Columns) -> Columns:
    """The answer and its doubt come first."""
    return {name: columns[name] for name in (quantity, "doubt")} | columns


@underflowing_quietly
def results(
    model: Models,
    given: dict[str, Any],
    sought: str | None = None,
    in_full: bool = False,
    packed: Callable[[Scan, str, Columns], Any] = _for_printing,
) -> Any:
    """The one way from a scan, or a search for a parameter, to its columns; those `given` are not repeated.

    They are the answer, its doubt and its shift, or `in_full` those of `summary`.
    """
    if sought:
        sought, given = choice("parameter", sought, SOLVABLE), dict(given)
        search = {name: given.pop(name) for name in ("target", "bounds") if name in given}
        scan, answer_at = searches(sought, model, given, **search)
    else:
        scan = Scan(model, **given)
        scan.check()
        answer_at = scan.density_at
    names = ["doubt", "shift"] if sought else ["omega_h2", "doubt", "shift"]
    if in_full:
        names = [*_full_names(scan, sought), *map(_column_of, sorted(KINDS))]

    def row_at(index: int) -> list[float]:
        row = _row(answer := answer_at(index, with_regime=in_full))
        return [answer.value, *(row.get(name, 0.0) for name in names)]

    def as_columns(numbers: Array) -> Any:
        columns: Columns = {sought: numbers[0]} if sought else {}
        for name, values in zip(names, numbers[1:], strict=True):
            if name not in scan.arrays:
                columns.setdefault(name, values)
        if in_full:
            for name in map(_column_of, KINDS.keys() - possible_kinds(scan)):
                if not np.nan_to_num(columns[name]).any():
                    del columns[name]
            columns["regime"] = _REGIME_NAMES[np.nan_to_num(columns["regime"], nan=-1).astype(int)]
        return packed(scan, sought or "omega_h2", columns)

    return scan.run("relic.summary" if in_full else "the scan", 1 + len(names), row_at, as_columns)


def _as_frame(scan: Scan, quantity: str, columns: Columns) -> pd.DataFrame:
    import pandas as pd

    given = [name for name in scan.arrays if name != quantity]
    table = pd.DataFrame({name: scan.points[name] for name in given} | columns)
    table["regime"] = table["regime"].where(table["regime"] != "")
    doubts = [name for name in map(_column_of, sorted(KINDS)) if name in table]
    table.attrs.update(model=scan.name, quantity=quantity, given=given, doubts=doubts)
    return table


@with_keywords_of(solve, hidden=("return_error",))
@underflowing_quietly
def summary(*arguments: Models | Couplings, **options: Any) -> pd.DataFrame:
    """A row for each point of a call. The arguments and the warnings are those of `density`, or of `solve`.

    So `summary("QCD-SU", m=masses)` is a scan, and `summary("yukawa", "S3M_uR", m=..., m_chi=...)` a search.
    Arrays are flattened, with their last axis varying fastest. `plot_scan` draws the result.

    Columns:
        m, m_chi, …: Each number that was given, the parameter that was sought, and the masses that follow.
        omega_h2, regime, decay_length: As in a `History`. The last is cτ in metres.
        antiparticle_ratio, lyman_alpha_mass: As in a `History`. The latter is 0 where it does not apply.
        m_1, decay_length_1, …: Of each species, if there are several. The plain columns are the first's.
        doubt: The size of the largest doubt of Ωh², as from `return_error`.
        shift: The most by which a doubt moves the answer, which is Ωh² or the parameter that was sought,
            relative to it. From 0.05 the point is warned of.
        truncated, …: For each kind of doubt that the model can have, the relative change of Ωh² with its
            sign; 0 below 1%. One that is named like a parameter is called missing_yukawa or the like.
            `attrs["doubts"]` lists these columns.
    """
    first = arguments[0] if arguments else None
    is_search = "parameter" in options or (isinstance(first, str) and first.strip().lower() in SOLVABLE)
    given = inspect.signature(solve if is_search else density).bind(*arguments, **options).arguments
    given.pop("return_error", None)  # the table holds it in any case
    model, sought = given.pop("model"), given.pop("parameter", None)
    return results(model, given, sought, in_full=True, packed=_as_frame)
