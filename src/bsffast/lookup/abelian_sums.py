"""The shipped sums over the levels of a frozen, massless U(1), for any width and any α.

Other widths and depletion break the rescaling law, but each adds only one variable. For one total spin,

    m² Σ R ⟨σv⟩ = α_b² F(x α_b², Γ_1s/m α_b⁵, α_b³),

since every rate goes as α_b⁵, and capture over the unitarity bound as α_b³. The file has ln F.
"""

import functools
import math

import numpy as np

from ..basics.arrays import Array
from ..basics.interpolation import LogGrid, lagrange_weights, positive_quintics
from ..theory.conventions import CONVENTIONS
from .manifest import ABELIAN_SUMS, IMPROVED_FOLDER

N_MAX = (25, 50, 100, 200)
DEPLETING = np.array([0.0, 0.1, 0.35, 0.7, 1.0])  # α_b³; the first is without depletion
_WIDTH_GRID, _X_GRID = LogGrid(1, base=2), LogGrid(16)
_WIDTH_NODES, _X_NODES = np.arange(-20.0, 8), np.arange(-128.0, 129)
WIDTHS, SCALED_X = _WIDTH_GRID.value(_WIDTH_NODES), _X_GRID.value(_X_NODES)
CONVENTION = CONVENTIONS["paper"]

_WEAKEST = 1e-4  # α_b, so that the table has x = 1
_AROUND = 6  # widths that a polynomial goes through


@functools.cache
def _logarithms() -> Array:
    """ln F as [n_max, α_b³, width, x]."""
    return np.asarray(np.load(IMPROVED_FOLDER / ABELIAN_SUMS), float)


def covers(n_max: int, binding: float, widths: list[float]) -> bool:
    """Whether the table has these levels, this α_b, and each of these Γ_1s/m α_b⁵."""
    narrowest, widest = WIDTHS[_AROUND // 2 - 1], WIDTHS[-_AROUND // 2]
    has_widths = all(narrowest < width < widest for width in widths)
    return n_max in N_MAX and _WEAKEST <= binding <= DEPLETING[-1] and has_widths


def abelian_sum(n_max: int, binding: float, width: float, is_depleted: bool, x: Array) -> Array:
    """m² Σ R ⟨σv⟩ of the states of one total spin, where the table `covers` them."""
    nodes, by_width = _WIDTH_GRID.around(width, _AROUND)
    first = round(math.log2(nodes[0] / WIDTHS[0]))
    by_coupling = lagrange_weights(DEPLETING.tolist(), binding**3 * is_depleted)
    near = _logarithms()[N_MAX.index(n_max), :, first : first + _AROUND]
    curve = np.exp(by_coupling @ (by_width @ near))
    positions = _X_GRID.position(x * binding**2) - _X_NODES[0]
    return binding**2 * positive_quintics(curve, positions, math.inf)  # which goes on as √x
