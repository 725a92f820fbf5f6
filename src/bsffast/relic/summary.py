"""`summary`: a scan or a search as a table, with all that is known of each point."""

from __future__ import annotations  # so that `help` shows the types by their names

import inspect
import math
from typing import TYPE_CHECKING, Any

from ..basics.arrays import Array
from ..basics.signatures import Couplings, underflowing_quietly, with_keywords_of
from ..boltzmann.omissions import KINDS
from ..boltzmann.regime import REGIMES
from .calls import density
from .scan import Answer, Scan
from .solving import PARAMETERS, searches, solve
from .species import Models, plain_name

if TYPE_CHECKING:
    import pandas as pd

# The doubts that bear the name of a parameter.
_RENAMED = {name: f"missing_{name}" for name in ("yukawa", "kinetic_decoupling")}
_RESULTS = ("omega_h2", "regime", "decay_length", "doubt", "shift", "antiparticle_ratio", "lyman_alpha_mass")
_REGIME_NAMES = dict(enumerate(REGIMES))


def _row(answer: Answer) -> list[float]:
    history, effects = answer.history, {doubt.kind: doubt.effect for doubt in answer.history.doubts}
    regime = REGIMES.index(history.regime) if history.regime else math.nan
    results = [history.omega_h2, regime, history.decay_length, history.doubt, answer.shift]
    results += [history.antiparticle_ratio, history.lyman_alpha_mass or 0.0]
    masses = [history.m, history.m_chi or math.nan]
    of_each = [number for each in history.species for number in (each.m, each.decay_length)]
    return [answer.value, *masses, *results, *of_each, *(effects.get(kind, 0.0) for kind in sorted(KINDS))]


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
        bremsstrahlung, …: For every kind of doubt, the relative change of Ωh² with its sign; 0 below 1%.
            One that is named like a parameter is called missing_yukawa or the like.
            `attrs["doubts"]` lists these columns.
    """
    first = arguments[0] if arguments else None
    is_search = "parameter" in options or (isinstance(first, str) and first.strip().lower() in PARAMETERS)
    given = inspect.signature(solve if is_search else density).bind(*arguments, **options).arguments
    given.pop("return_error", None)  # the table holds it in any case
    model, sought = given.pop("model"), given.pop("parameter", "omega_h2")
    if is_search:
        search = {name: given.pop(name) for name in ("target", "bounds") if name in given}
        scan, answer_at = searches(sought, model, given, **search)
    else:
        scan = Scan(model, given.pop("alpha", None), **given)
        scan.check()
        answer_at = scan.density_at
    sought = sought.strip().lower()
    doubts = [_RENAMED.get(kind, kind) for kind in sorted(KINDS)]
    count = len(scan.species) if len(scan.species) > 1 else 0
    of_each = [f"{name}_{number + 1}" for number in range(count) for name in ("m", "decay_length")]
    names, numbers_given = (
        ["answer", "m", "m_chi", *_RESULTS, *of_each, *doubts],
        [name for name in scan.arrays if name != sought],
    )
    has_partner = bool({"m_chi", "splitting"} & {sought, *map(plain_name, numbers_given)})

    def frame(numbers: Array) -> pd.DataFrame:
        import pandas as pd

        found = dict(zip(names, numbers, strict=True))
        columns = {name: scan.points[name] for name in numbers_given}
        columns |= {sought: found["answer"]} if is_search else {}
        for name in ("m", *["m_chi"] * has_partner, *_RESULTS, *of_each, *doubts):
            columns.setdefault(name, found[name])
        table = pd.DataFrame(columns)
        table["regime"] = table["regime"].map(_REGIME_NAMES)
        table.attrs.update(model=scan.name, quantity=sought, given=numbers_given, doubts=doubts)
        return table

    return scan.run(
        "relic.summary", len(names), lambda index: _row(answer_at(index, with_regime=True)), frame
    )


def result_columns(table: pd.DataFrame, in_full: bool) -> dict[str, Any]:
    """A summary as the command line and the workflow write it: its answer, its doubt, and the rest."""
    rest = [name for name in table if name not in table.attrs["given"]] if in_full else ["shift"]
    columns = table.assign(regime=table["regime"].fillna(""))
    return {name: columns[name].to_numpy() for name in (table.attrs["quantity"], "doubt", *rest)}
