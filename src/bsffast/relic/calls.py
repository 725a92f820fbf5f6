"""`density`, `rates` and `evolve`."""

from __future__ import annotations  # so that `help` shows the types by their names

import functools
import inspect
import textwrap
from typing import TYPE_CHECKING, Any, Literal, Unpack, overload

import numpy as np
from numpy.typing import ArrayLike

from ..basics.arguments import positive_array
from ..basics.arrays import Array
from ..basics.signatures import Call, Couplings, OneCoupling, underflowing_quietly, with_keywords_of
from ..boltzmann.solution import FIRST_X_WITHOUT_CHI
from ..compute.progress import progress_bar
from ..sectors.build import bound_states_of
from ..sectors.parameters import PARAMETERS
from ..validity.categories import CAVEATS, Caveat
from ..validity.filters import warn
from ..validity.findings import Finding, Place
from .history import History
from .keywords import PointKeywords, ScanKeywords
from .process_rates import rates_frame
from .scan import Scan
from .species import Models

if TYPE_CHECKING:
    import pandas as pd


def _with_all_keywords(call: Call) -> Call:
    """Show the parameters and the options of a `Scan` in the call's signature, and their help in its text."""
    declared = [each for each in PARAMETERS.values() if each.name != "alpha"]
    kinds = {False: "ArrayLike | None", True: "ArrayLike | Callable | None"}
    keyword = functools.partial(inspect.Parameter, kind=inspect.Parameter.KEYWORD_ONLY, default=None)
    keywords = [keyword(each.name, annotation=kinds[each.may_be_function]) for each in declared]
    lines = "\n".join(f"{each.name}: {each.help_with_unit}" for each in declared)
    call.__doc__ = (inspect.getdoc(call) or "").replace("    {parameters}", textwrap.indent(lines, "    "))
    return with_keywords_of(Scan, before=keywords)(call)


@overload
def density(
    model: Models,
    m: float | None = None,
    alpha: OneCoupling = None,
    *,
    return_error: Literal[False] = False,
    **options: Unpack[ScanKeywords[float]],
) -> float: ...
@overload
def density(
    model: Models,
    m: ArrayLike | None = None,
    alpha: Couplings = None,
    *,
    return_error: Literal[False] = False,
    **options: Unpack[ScanKeywords[ArrayLike]],
) -> Array: ...
@overload
def density(
    model: Models,
    m: float | None = None,
    alpha: OneCoupling = None,
    *,
    return_error: Literal[True],
    **options: Unpack[ScanKeywords[float]],
) -> tuple[float, float]: ...
@overload
def density(
    model: Models,
    m: ArrayLike | None = None,
    alpha: Couplings = None,
    *,
    return_error: Literal[True],
    **options: Unpack[ScanKeywords[ArrayLike]],
) -> tuple[Array, Array]: ...
@_with_all_keywords
@underflowing_quietly
def density(
    model: Models,
    m: ArrayLike | None = None,
    alpha: Couplings = None,
    *,
    return_error: bool = False,
    **options: Unpack[ScanKeywords[Any]],
) -> float | Array | tuple[float, float] | tuple[Array, Array]:
    """The relic density Ωh² of a particle X that forms bound states, or of its lighter partner χ.

    Without a partner, X is the dark matter. With one, the two coannihilate; with a `width` or a `conversion`
    too, they convert at that rate, and χ starts out absent. The numbers that describe a point may be arrays,
    which broadcast.

    Your own rates, from `annihilation` to `conversion`, may be functions of T, or of T, m and m_chi; after
    kinetic decoupling, T is that of X. Those of X X̄ count like `annihilationXS`, and those of χ as in
    dn_χ/dt = −⟨σv⟩_χX n_χ n_X − ⟨σv⟩_χχ n_χ², for whole densities. `sigma_mixed` may be a dict by the places
    of two species, such as (0, 1), and `hard_scale` a function of m.

    Args:
        model: As for `computeXS`. Several are a list of `Species`, or a name such as "S3M_uR+cR+tR".
        alpha, n_max, tolerance, time_limit: As for `computeXS`. Without n_max, as many levels are summed as
            Ωh² needs.
        {parameters}
        cosmology: A `HiddenSector` or a `Reheating`, in place of their parameters.
        include: By default "all", the best physics that we know, or with `tables` what they hold. "none"
            gives the paper's, with n ≤ 100 and an end at 1 MeV, and does not warn of the difference. Names
            such as "bremsstrahlung", alone or in a list, add just those to the paper's.
        sommerfeld, bound_states: False switches one off.
        tables: Take the bound states from these. `model` is then one of their names, or its `Model`,
            and must be what they hold.
        return_error: Also return each point's largest doubt: a relative change of Ωh², or 0 below 1%.
            (That of `computeXS` is another thing: an error in GeV⁻², from the levels that are left out.)
        errors: For points with no answer, "raise" raises once the others are solved, and "nan" gives NaN
            and one warning, also for a NaN or another bad number within an array.
        workers: The processes over which a scan is spread; −1 for every core.
        progress: Show a progress bar on standard error once the work has taken two seconds.

    Raises:
        ValueError: For a bad argument, such as m_chi > m.
        RuntimeError: If the solver fails. Either holds the points that were solved as `.solved`.

    A `RelicWarning` names what is in doubt at a point, if that could change Ωh² by 5% or more.
    `summary` gives every doubt, and `uncertainty` the error from higher orders, which every point has.
    """
    scan = Scan(model, m, alpha, **options)
    scan.check()
    return scan.with_doubts("relic.density", scan.density_at, return_error)


@with_keywords_of(density, hidden=("return_error", "errors", "workers"))
@underflowing_quietly
def rates(
    model: Models,
    x: ArrayLike,
    m: float | None = None,
    alpha: OneCoupling = None,
    **options: Unpack[PointKeywords[float]],
) -> pd.DataFrame:
    """The thermal rate of every process at each x = m/T, for one point; the arguments are those of `density`.

    The fastest process of each x comes first.

    Columns:
        x, process: Such as χ X → u g. An antiparticle of the Standard Model ends in ~.
        species: If there are several: its number from 1, or two such as "1+2". x is that of the first.
        term: The argument of `density` that is counted like it, such as sigma_chi_x.
        rate: ⟨σv⟩ in GeV⁻², or for the term conversion, the rate for one X in GeV.
        over_hubble: How often it happens to one X (for χχ, to one χ) in a Hubble time, in equilibrium.
    """
    x, scan = np.unique(positive_array("x", x)), Scan(model, m, alpha, **options)
    if scan.points.shape or not x.size:
        raise ValueError("rates takes one point, and at least one x")
    if x[0] < FIRST_X_WITHOUT_CHI:
        raise ValueError(f"x must be at least {FIRST_X_WITHOUT_CHI:g}, got {x[0]:g}")
    scan.check()
    point, captured = scan.point(scan.values(0)), []
    for member in point.members:
        source, own_x = bound_states_of(member), member.m / point.cosmology.pair_temperature(point.m / x)
        values, bits = source.at(np.maximum(own_x, 1)) if source else (None, np.zeros(1, np.int64))
        captured.append(values)
        for caveat in Caveat(int(np.bitwise_or.reduce(bits))):
            category, cause = CAVEATS[caveat]
            at = f"{member.place.at}, bound states at x = {own_x[(bits & caveat).argmax()]:g}"
            scan.collector.add(Finding(caveat.name, 1.0, category, Place(member.name, at), cause))
    scan.collector.warn()
    return rates_frame(point, x, captured)


@with_keywords_of(density, hidden=("return_error", "errors", "workers"))
@underflowing_quietly
def evolve(
    model: Models,
    m: float | None = None,
    alpha: OneCoupling = None,
    **options: Unpack[PointKeywords[float]],
) -> History:
    """The whole history at one point; the arguments and warnings are those of `density`."""
    given: dict[str, Any] = dict(options)
    if given.pop("return_error", False):
        warn("evolve has no return_error: the History holds its .doubt and .doubts in any case", UserWarning)
    if given.get("errors", "raise") != "raise":
        raise ValueError(
            "evolve has no history to give for a point with no answer; errors belongs to density"
        )
    scan = Scan(model, m, alpha, **given)
    if shape := scan.points.shape:
        raise ValueError(f"evolve takes one point, but the arguments have the shape {shape}; density scans")
    scan.check()
    with progress_bar(scan.progress):
        history = scan.density_at(0, with_processes=True).history
    scan.collector.warn()
    return history
