"""The one way from a scan or a search to its columns, for Python, the shell and the workflow."""

import inspect
import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..basics.arguments import choice
from ..basics.arrays import Array
from ..basics.signatures import underflowing_quietly
from ..boltzmann.regime import REGIMES
from ..sectors.band import PLASMAS, REGULATORS, TRUNCATION, varied_densities, varied_theories
from ..sectors.parameters import PARAMETERS, SOLVABLE
from ..theory.variations import band_edges
from ..validity.kinds import KINDS
from .answer_band import varied_answers
from .calls import density
from .scan import Answer, Scan
from .solving import searches, solve
from .species import Models, plain_name
from .traits import possible_kinds

Columns = dict[str, NDArray[Any]]
_OF_A_HISTORY = ("m", "m_chi", "omega_h2", "decay_length", "doubt", "antiparticle_ratio", "lyman_alpha_mass")
_REGIME_NAMES = np.array([*REGIMES, ""])
_STRONG_BINDING = 0.4  # an α_b at which every correction of a frozen coupling applies


def column_of(kind: str) -> str:
    """That of a kind of doubt."""
    return f"missing_{kind}" if kind in PARAMETERS else kind


class Brief:
    """Which columns a call gives: here the answer and its doubt, and what only its plot needs."""

    what = "the scan"
    for_plots: tuple[str, ...] = ("shift", "decay_length", "regime")  # the last only in a search

    def names(self, scan: Scan) -> list[str]:
        """The columns, with the main one first."""
        return [scan.sought or "omega_h2", "doubt", *self.for_plots[: 3 if scan.sought else 2]]

    def row(self, scan: Scan, answer: Answer) -> dict[str, float]:
        """By column; one that it lacks is 0."""
        history = answer.history
        row = {name: getattr(history, name) or 0.0 for name in _OF_A_HISTORY}
        row["regime"] = REGIMES.index(history.regime) if history.regime else math.nan
        return row | {"shift": answer.shift, scan.sought or "omega_h2": answer.value}

    def unneeded(self, scan: Scan, columns: Columns) -> list[str]:
        """The columns that say nothing, or only repeat what was given."""
        return [name for name in columns if name in scan.arrays and name != scan.sought]


class Full(Brief):
    """The columns of `summary`."""

    what, for_plots = "relic.summary", ()

    def names(self, scan: Scan) -> list[str]:
        has_partner = {"m_chi", "splitting"} & {scan.sought, *map(plain_name, scan.arrays)}
        names = [scan.sought] if scan.sought else []
        names += ["m", "m_chi"] if has_partner else ["m"]
        names += ["omega_h2", "regime", "decay_length", "doubt", "shift"]
        names += ["antiparticle_ratio", "lyman_alpha_mass"]
        if len(scan.species) > 1:
            names += [f"{name}_{n + 1}" for n in range(len(scan.species)) for name in ("m", "decay_length")]
        return [*dict.fromkeys(names), *map(column_of, sorted(KINDS))]

    def row(self, scan: Scan, answer: Answer) -> dict[str, float]:
        row = super().row(scan, answer)
        for number, each in enumerate(answer.history.species, 1):
            row |= {f"m_{number}": each.m, f"decay_length_{number}": each.decay_length}
        return row | {column_of(doubt.kind): doubt.effect for doubt in answer.history.doubts}

    def unneeded(self, scan: Scan, columns: Columns) -> list[str]:
        impossible = map(column_of, KINDS.keys() - possible_kinds(scan))
        return super().unneeded(scan, columns) + [
            n for n in impossible if not np.nan_to_num(columns[n]).any()
        ]


class Band(Brief):
    """The columns of `uncertainty`."""

    what, for_plots = "relic.uncertainty", ("shift",)

    def variations(self, scan: Scan) -> list[str]:
        """Those that some point of this scan can have. They differ with the boson's mass, and with α."""
        is_massive = np.unique(scan.arrays.get("boson_mass", np.empty(0)) > 0).tolist()
        is_massive = [True] if scan.sought == "boson_mass" else is_massive
        found: list[str] = []
        for setting, given in zip(scan.settings, scan.names_given, strict=True):
            theory = setting.theory
            if scan.sought == "alpha" or np.size(scan.arrays.get("alpha", 0)) > 1:
                theory = theory.at_alpha(_STRONG_BINDING / theory.particle.binding_factor)
            for each in [theory.with_boson_mass(float(mass)) for mass in is_massive] or [theory]:
                found += varied_theories(each, "yukawa" in given)
        has_yukawa = any("yukawa" in given for given in scan.names_given)
        return [*dict.fromkeys(found), *PLASMAS, TRUNCATION, *(REGULATORS if has_yukawa else ())]

    def names(self, scan: Scan) -> list[str]:
        if scan.settings[0].options["tables"]:
            raise ValueError("tables hold one choice of scales, which cannot be varied; leave them out")
        if not scan.points.size:
            raise ValueError("uncertainty needs at least one point")
        decays = scan.sought and scan.names_given[0] & {"width", "yukawa"}
        lengths = ["decay_length", "decay_length_low", "decay_length_high"] if decays else []
        return ["central", "low", "high", *lengths, *self.variations(scan), "doubt", "shift"]

    def row(self, scan: Scan, answer: Answer) -> dict[str, float]:
        if scan.sought:
            found = varied_answers(answer)
        else:
            found = varied_densities(answer.point, answer.solution)
            found["low"], found["high"] = map(float, band_edges(answer.value, found))
        unmoved = dict.fromkeys(["central", *self.variations(scan)], answer.value)
        return super().row(scan, answer) | unmoved | found


BRIEF, FULL, BAND = Brief(), Full(), Band()


def detail_of(summary: bool, uncertainty: bool) -> Brief:
    """The columns that a command or a config asks for."""
    if summary and uncertainty:
        raise ValueError("give either summary or uncertainty")
    return FULL if summary else BAND if uncertainty else BRIEF


def bound_arguments(
    arguments: tuple[Any, ...], options: dict[str, Any]
) -> tuple[Models, str | None, dict[str, Any]]:
    """The model, the parameter that is sought, and the rest, of a call like `density` or like `solve`."""
    first = arguments[0] if arguments else None
    is_search = "parameter" in options or (isinstance(first, str) and first.strip().lower() in SOLVABLE)
    given = inspect.signature(solve if is_search else density).bind(*arguments, **options).arguments
    return given.pop("model"), given.pop("parameter", None), given


def checked_points(
    model: Models, given: dict[str, Any], sought: str | None
) -> tuple[Scan, Callable[..., Answer]]:
    """The points of a call, and the function that answers one of them by its index."""
    given = dict(given)
    search = {name: given.pop(name) for name in ("target", "bounds") if name in given}
    if sought:
        return searches(choice("parameter", sought, SOLVABLE), model, given, **search)
    if search:
        raise ValueError(f"{min(search)} belongs to solve")
    scan = Scan(model, **given)
    scan.check()
    return scan, scan.density_at


def _for_printing(scan: Scan, quantity: str, columns: Columns) -> Columns:
    """The answer and its doubt come first, unless it has a band."""
    return (
        columns if "central" in columns else {name: columns[name] for name in (quantity, "doubt")} | columns
    )


@underflowing_quietly
def results(
    model: Models,
    given: dict[str, Any],
    sought: str | None = None,
    detail: Brief = BRIEF,
    packed: Callable[[Scan, str, Columns], Any] = _for_printing,
) -> Any:
    """The columns of this `detail`, as they are `packed` with the scan and the name of its quantity."""
    scan, answer_at = checked_points(model, given, sought)
    names = detail.names(scan)

    def row_at(index: int) -> list[float]:
        row = detail.row(scan, answer_at(index, with_regime="regime" in names))
        return [row.get(name, 0.0) for name in names]

    def as_columns(numbers: Array) -> Any:
        columns: Columns = dict(zip(names, numbers, strict=True))
        for name in detail.unneeded(scan, columns):
            del columns[name]
        if "regime" in columns:
            columns["regime"] = _REGIME_NAMES[np.nan_to_num(columns["regime"], nan=-1).astype(int)]
        return packed(scan, scan.sought or "omega_h2", columns)

    return scan.run(detail.what, len(names), row_at, as_columns)
