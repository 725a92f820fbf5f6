"""`caveats`: which points of a scan can be trusted."""

from __future__ import annotations  # so that `help` shows the types by their names

from typing import Any

from numpy.typing import ArrayLike

from ..basics.arguments import DEFAULT_TIME_LIMIT
from ..basics.signatures import Couplings, underflowing_quietly
from ..lookup.tables import shipped_with
from ..theory.inclusions import Include
from ..theory.models import CATALOGUE, Model, model_name
from ..theory.request import theory_of
from ..theory.theory import Summation
from ..validity.rules import as_caveats


@underflowing_quietly
def caveats(
    model: str | Model,
    x: ArrayLike,
    m: ArrayLike,
    alpha: Couplings = None,
    *,
    boson_mass: ArrayLike | None = None,
    include: Include = None,
    n_max: int | None = None,
    tolerance: float | None = None,
    conventions: str = "paper",
    limit: str | None = None,
    c_pot_scale: ArrayLike | None = None,
    progress: bool = True,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
) -> Any:
    """The `Caveat` bits of each point, 0 where it is sound. It neither warns nor silences a later warning.

    A catalogue model is judged as `fastXS` looks it up. Any other model, or any with an argument that only
    `computeXS` has, is judged as `computeXS` computes it. The arguments are theirs.

    Returns:
        A `Caveat` for scalar arguments, and an array of integers otherwise.
    """
    is_plain = (
        all(value is None for value in (boson_mass, n_max, tolerance, limit)) and conventions == "paper"
    )
    if is_plain and not isinstance(model, Model) and model_name(model) in CATALOGUE:
        try:
            tables = shipped_with(model, include)
        except ValueError:  # no table holds that `include`
            pass
        else:
            return tables.caveats(model, x, m, alpha, c_pot_scale=c_pot_scale)
    # A look-up must not wait for the kernels.
    from .cross_section import computed_caveats, with_limit
    from .curves import Curves

    theory = theory_of(
        model, alpha, Summation.checked(n_max, tolerance, time_limit), conventions, boson_mass, include
    )
    curves = Curves(with_limit(theory, limit), x, m, alpha, boson_mass)
    return as_caveats(computed_caveats(curves, progress), curves.points.shape)
