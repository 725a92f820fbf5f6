"""`summary`: a scan or a search as a table, with all that is known of each point."""

from __future__ import annotations  # so that `help` shows the types by their names

from typing import TYPE_CHECKING, Any

from ..basics.signatures import Couplings, underflowing_quietly, with_keywords_of
from ..validity.kinds import KINDS
from .columns import FULL, Columns, bound_arguments, column_of, results
from .scan import Scan
from .solving import solve
from .species import Models

if TYPE_CHECKING:
    import pandas as pd


def _as_frame(scan: Scan, quantity: str, columns: Columns) -> pd.DataFrame:
    import pandas as pd

    given = [name for name in scan.arrays if name != quantity]
    table = pd.DataFrame({name: scan.points[name] for name in given} | columns)
    table["regime"] = table["regime"].where(table["regime"] != "")
    doubts = [name for name in map(column_of, sorted(KINDS)) if name in table]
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
    model, sought, given = bound_arguments(arguments, options)
    given.pop("return_error", None)  # the table holds it in any case
    return results(model, given, sought, FULL, _as_frame)
