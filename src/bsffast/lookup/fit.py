"""Whether a table that no manifest vouches for fits its name, judged against the shipped table of that name.

Only warm points are compared, where neither n_max nor the infrared scheme matters much.
"""

from collections.abc import Callable, Iterator

import numpy as np

from ..basics.arrays import Array
from ..theory.constants import REFERENCE_ALPHA
from .tablefile import Grid

# The shipped ln ⟨σv⟩ of a stem, at flat arrays of m and x.
Reference = Callable[[str, Array, Array], Array]

_WARMEST, _COLDEST = 1.0, 3e3  # x
_SAME = 0.03  # in ln: within this, a table is the shipped one
_EXPLAINED = 0.006  # and within this, a cause explains it
# The authors' U(1) tables go down to half of ours, and one level gives 0.8 of the whole warm sum.
_PLAUSIBLE = {True: (0.4, 1.3), False: (0.75, 1.25)}
_CROSS_SECTION_UNITS = {
    "pb": 3.8937966e8,
    "fb": 3.8937966e11,
    "cm^2": 3.8937966e-28,
    "cm^3/s": 1.16733e-17,
    "TeV^-2": 1e6,
}
_MASS_UNITS = {"TeV": 1e3, "MeV": 1e-3}


def misfit(stem: str, grid: Grid, reference: Reference, siblings: list[str]) -> str | None:
    """Why the table does not fit its name, or None if it does. `siblings` are the stems of its kind."""
    m, x, sigma_v = grid.rows().T
    frozen = grid.masses.size == 1

    def log_ratio(stem: str, m: Array, x: Array, sigma_v: Array) -> Array:
        warm = (x >= _WARMEST) & (x <= (_COLDEST if frozen else np.minimum(m, _COLDEST) * 1.000001))
        warm &= frozen | ((m >= 99.9) & (m <= 1.001e7))
        if frozen and warm.sum() < 2:
            warm = (x >= 1e-3) & (x <= 1e6)
        return np.log(sigma_v[warm]) - reference(stem, m[warm], x[warm])

    def distance(*reading: Array, stem: str = stem) -> float:
        deviations = log_ratio(stem, *reading)
        return float(np.sqrt(np.mean(deviations**2))) if deviations.size > 1 else np.inf

    def causes() -> Iterator[tuple[float, str]]:
        yield distance(x, m, sigma_v), "its columns seem to be x,m,sigma_v; add that header"
        yield distance(m, m / x, sigma_v), "its second column seems to be T, not x = m/T"
        yield distance(m, x, sigma_v / m**2), "it seems to hold m^2 sigma_v"
        for unit, size in _CROSS_SECTION_UNITS.items():
            yield distance(m, x, sigma_v / size), f"sigma_v seems to be in {unit}, not GeV^-2"
        for unit, size in _MASS_UNITS.items():
            yield distance(m * size, x, sigma_v), f"m seems to be in {unit}, not GeV"
        for other in siblings:
            yield distance(m, x, sigma_v, stem=other), f"it seems to be the table {other}"
        if frozen:
            ratios = np.geomspace(1e-3, 20, 100)
            for _ in range(3):
                distances = [distance(m, x * ratio**2, sigma_v / ratio**2) for ratio in ratios]
                best = ratios[np.argmin(distances)]
                ratios = best * (ratios[1] / ratios[0]) ** np.linspace(-1, 1, 21)
            alpha = f"alpha = {REFERENCE_ALPHA * best:.3g}, where a table must have {REFERENCE_ALPHA}"
            yield min(distances), f"it seems to be computed at {alpha}"

    as_named = log_ratio(stem, m, x, sigma_v)
    if as_named.size > 1 and np.abs(as_named).max() < _SAME:
        return None
    best, cause = min(causes(), key=lambda candidate: candidate[0])
    if not as_named.size:
        return f"it lies outside the shipped range, and {cause}" if best < _SAME else None
    ratio, own = float(np.exp(np.median(as_named))), distance(m, x, sigma_v)
    lowest, highest = _PLAUSIBLE["QED" in stem]
    if lowest < ratio < highest and not (best < _EXPLAINED and own > _SAME):
        return None
    if best > max(_SAME, 0.05 * min(own, 3.0)):
        cause = "check its model, coupling, units and the order of its columns"
    return f"it is {ratio:.3g} times the shipped table; {cause}"
