"""`computeXS`: the effective cross section from first principles."""

import dataclasses
from typing import Any

import numpy as np
from tqdm.auto import tqdm

from ..arguments import N_MAX_LIMIT, broadcast, choice, positive_array, whole_number
from ..arrays import Array
from ..diagnostics import TruncationWarning, ValidityWarning, describe_point, warn
from ..models import Model
from ..physics.effective import Advance, cross_sections, ionisation_equilibrium
from ..physics.levels import Levels
from ..physics.truncation import FEWEST_LEVELS, collapse_x, estimate_missing, lower_cutoffs
from ..theory.conventions import Conventions, conventions_named
from .request import Request, checked_levels, resolve_coupling, resolve_model

LIMITS = ("no-transitions", "ionisation-equilibrium")
_DEFAULT_N_MAX = 100
_WORRYING_ERROR = 0.1


def computeXS(
    model: str | Model,
    x: Any,
    m: Any,
    alpha: Any = None,
    *,
    n_max: int = _DEFAULT_N_MAX,
    conventions: str = "paper",
    limit: str | None = None,
    return_error: bool = False,
    progress: bool = False,
) -> Any:
    """Compute ⟨σv⟩_eff,BSF in GeV⁻² from the rates of all bound states with n ≤ n_max.

    Args:
        model: A name from the catalogue, or a `Model`.
        x: m/T. Many x at one mass share most of the work, so pass them as one array.
        m: The mass in GeV.
        alpha: None for the model's own coupling; a number, frozen at all scales; "cutoff" or "plateau";
            or a callable α(μ/GeV), which is followed at every scale. Numbers broadcast with x and m.
        n_max: The highest level, at most 1000.
        conventions: "paper", or "released" for those of the authors' tables.
        limit: "no-transitions" or "ionisation-equilibrium" in place of the full network.
        return_error: Also return an estimate, in GeV⁻², of what the levels above n_max would add.
            It is infinite where the sum has not begun to converge.
        progress: Show a progress bar on standard error once the work has taken two seconds.

    Returns:
        A float for scalar arguments and an array otherwise, or a pair of them with `return_error`.
    """
    request, chosen = resolve_model(model), conventions_named(conventions)
    n_max = whole_number("n_max", n_max, 1, N_MAX_LIMIT)
    limit = None if limit is None else choice("limit", limit, LIMITS)
    if return_error and n_max < FEWEST_LEVELS:
        raise ValueError(f"return_error needs n_max of at least {FEWEST_LEVELS}, got {n_max}")
    if limit == "no-transitions":
        request = request._replace(
            parts=tuple(dataclasses.replace(p, transitions=False) for p in request.parts)
        )

    numeric = not (alpha is None or isinstance(alpha, str) or callable(alpha))
    x, m, alphas = broadcast(
        x=positive_array("x", x),
        m=positive_array("m", m),
        alpha=positive_array("alpha", alpha if numeric else 1),
    )
    points: dict[tuple[float, float], list[int]] = {}
    for index, key in enumerate(zip(m.ravel().tolist(), alphas.ravel().tolist(), strict=True)):
        points.setdefault(key, []).append(index)

    # Every point is checked before the first one is computed.
    flat_x, jobs, coupling = x.ravel(), [], None
    for (mass, number), indices in points.items():
        if numeric or coupling is None:
            coupling = resolve_coupling(request, number if numeric else alpha, flat_x[indices[0]], mass)
        jobs.append((checked_levels(request, coupling, flat_x[indices], mass, n_max), indices))

    result = np.empty((2, x.size))
    layout = "{percentage:3.0f}%|{bar}| {elapsed}<{remaining}"
    with tqdm(total=len(jobs) * (1 + 1e-9), disable=not progress, delay=2, bar_format=layout) as bar:
        for levels, indices in jobs:
            distinct, back = np.unique(flat_x[indices], return_inverse=True)
            both = _at_one_mass(request, levels, distinct, n_max, chosen, limit, return_error, bar.update)
            result[:, indices] = both[:, back]
    value, error = (row.reshape(x.shape) if x.ndim else float(row[0]) for row in result)
    return (value, error) if return_error else value


def _at_one_mass(
    request: Request,
    levels: Levels,
    x: Array,
    n_max: int,
    conventions: Conventions,
    limit: str | None,
    with_error: bool,
    advance: Advance,
) -> Array:
    """The cross section and its truncation error (0 unless estimated) in GeV⁻², as [2, x]."""
    mass = levels.mass
    # A smaller n_max than the default is a deliberate truncation, and gets no warning.
    watched = n_max >= _DEFAULT_N_MAX and x[-1] > collapse_x(levels, n_max) and not with_error
    cutoffs = lower_cutoffs(n_max) if (with_error or watched) and levels.count == n_max else ()
    if limit == "ionisation-equilibrium":
        spectra = [levels.lowest(count) for count in (n_max, *cutoffs)]
        sums = np.array(
            [[ionisation_equilibrium(p, s, x, conventions) for p in request.parts] for s in spectra]
        )
    else:
        sums = cross_sections(request.parts, levels, x, conventions, cutoffs, advance)

    with np.errstate(all="ignore"):
        mixed = sum(w * sums[:, part] for part, w in enumerate(request.weights(mass)) if w)
        sums = np.asarray(mixed) / mass / mass
        value, missing = sums[0], estimate_missing(sums, n_max) if cutoffs else np.zeros(x.size)

    def first(where: Any) -> str:
        return describe_point(request.label, x[where][0], mass, None)

    overflowed = np.isinf(value)
    if np.isnan(value).any() or (overflowed.any() and limit != "ionisation-equilibrium"):
        raise ValueError(f"{first(~np.isfinite(value))}: the result is beyond the range of a float")
    if overflowed.any():
        warn(f"{first(overflowed)}: the ceiling overflows and is returned as infinity", ValidityWarning)
        missing[overflowed] = 0.0
    if np.any(value == 0):
        missing[(value == 0) & (x > collapse_x(levels, n_max))] = np.inf
        warn(f"{first(value == 0)}: the result underflows and is returned as 0", ValidityWarning)
    if watched and np.any(missing > _WORRYING_ERROR * value):
        where = first(missing > _WORRYING_ERROR * value)
        warn(f"{where}: levels above n_max = {n_max} may add more than 10%; raise n_max", TruncationWarning)
    return np.array([value, missing])
