"""Values and slopes at the nodes of a table, from which every language builds the same Hermite cubics.

Everything is in logarithms. Along x the slopes are a cubic spline's, so that a Boltzmann solver sees two
continuous derivatives. Along m they are Akima's, which do not ring at the steps of the cutoff scheme or
overshoot on an irregular grid. Beyond each end, the last node is repeated with the slope to extrapolate
by and followed by a far node on that straight line, so evaluation needs no special case.
"""

from dataclasses import dataclass

import numpy as np

from ..basics.arrays import Array
from ..validity.categories import STRONGEST_BINDING
from .manifest import LIMITS, Record
from .tablefile import Grid

FAR = 1500.0  # more than the logarithm of any float ratio
_STEP_WIDTH = 2e-4  # in ln m


@dataclass(frozen=True)
class Nodes:
    """A table, ready to evaluate.

    Attributes:
        log_m, log_x: The extended axes. A frozen-coupling table has a single mass and no extension in it.
        data: [mass, x, (f, ∂f/∂ln x, ∂f/∂ln m, ∂²f/∂ln m ∂ln x)] with f = ln ⟨σv⟩.
        limits: [rule of LIMITS, mass]: the ln x beyond which it is broken.
        strong_coupling: That rule's margin at each mass.
        is_suspect: Whether the table was found not to fit its name or its manifest.
    """

    log_m: Array
    log_x: Array
    data: Array
    limits: Array
    strong_coupling: Array
    is_suspect: bool = False


def spline_slopes(axis: Array, values: Array) -> Array:
    """Slopes of the not-a-knot cubic spline through each row of `values`.

    SciPy has this, but importing it would double the time of one density from the shell.
    """
    count = axis.size
    if count < 4:
        return np.gradient(values, axis, axis=1, edge_order=1 if count == 2 else 2)
    h = np.diff(axis)
    secant = np.diff(values, axis=1) / h
    lower, diagonal, upper = np.zeros(count), np.zeros(count), np.zeros(count)
    right = np.empty_like(values)
    lower[1:-1], diagonal[1:-1], upper[1:-1] = h[1:], 2 * (h[:-1] + h[1:]), h[:-1]
    right[:, 1:-1] = 3 * (h[1:] * secant[:, :-1] + h[:-1] * secant[:, 1:])
    for end, inner, neighbour in ((0, 1, upper), (-1, -2, lower)):
        span = h[end] + h[inner]
        diagonal[end], neighbour[end] = h[inner], span
        right[:, end] = (
            (h[end] + 2 * span) * h[inner] * secant[:, end] + h[end] ** 2 * secant[:, inner]
        ) / span
    for i in range(1, count):
        factor = lower[i] / diagonal[i - 1]
        diagonal[i] -= factor * upper[i - 1]
        right[:, i] -= factor * right[:, i - 1]
    right[:, -1] /= diagonal[-1]
    for i in range(count - 2, -1, -1):
        right[:, i] = (right[:, i] - upper[i] * right[:, i + 1]) / diagonal[i]
    return right


def akima_slopes(axis: Array, values: Array) -> Array:
    """Akima's slopes down each column of `values`: the secant on the straighter side counts more."""
    # Two nodes that enclose a step, such as a quark threshold, say nothing of the slopes on either side.
    steps = np.flatnonzero(np.diff(axis)[1:-1] < _STEP_WIDTH) + 2
    if steps.size:
        sides = slice(steps[0]), slice(steps[0], None)
        return np.vstack([akima_slopes(axis[side], values[side]) for side in sides])
    if axis.size < 3:
        return np.gradient(values, axis, axis=0)
    secant = np.diff(values, axis=0) / np.diff(axis)[:, None]
    for _ in range(2):
        secant = np.vstack([2 * secant[0] - secant[1], secant, 2 * secant[-1] - secant[-2]])
    bend = np.abs(np.diff(secant, axis=0)) + 1e-9
    return (bend[2:] * secant[1:-2] + bend[:-2] * secant[2:-1]) / (bend[2:] + bend[:-2])


def prepare(grid: Grid, record: Record | None) -> Nodes:
    """Slopes and extensions for a table; `record` gives its validity limits."""
    log_m, log_x, f = np.log(grid.masses), np.log(grid.x), np.log(grid.sigma_v)
    limits, strong_coupling = np.full((len(LIMITS), log_m.size), FAR), np.full(log_m.size, -FAR)
    if record:
        limits, strong_coupling = _limits(record, log_m, log_x[-1])
    truncated = limits[1]
    f_x = spline_slopes(log_x, f)
    f_m = akima_slopes(log_m, f) if log_m.size > 1 else np.zeros_like(f)
    data = np.stack([f, f_x, f_m, spline_slopes(log_x, f_m)], axis=-1)

    # Where the truncated sum has collapsed, extrapolate by the slopes from well before the collapse.
    sound = np.where(truncated < log_x[-1], truncated - np.log(10), log_x[-1])
    first, last = data[:, :1].copy(), data[:, -1:].copy()
    last[:, 0, 1] = [np.interp(at, log_x, slopes) for at, slopes in zip(sound, f_x, strict=True)]
    first[..., 3] = last[..., 3] = 0.0
    along_x = np.array([1.0, 0, 0, 0])
    before, after = first - FAR * first[..., 1:2] * along_x, last + FAR * last[..., 1:2] * along_x
    data = np.concatenate([before, first, data, last, after], axis=1)
    log_x = _extended(log_x)
    if log_m.size == 1:
        return Nodes(log_m, log_x, data, limits, strong_coupling)

    edges = []
    for row, direction in ((0, -FAR), (-1, FAR)):
        edge = data[row].copy()
        collapsed = log_x > sound[row]
        edge[collapsed, 2], edge[collapsed, 3] = edge[~collapsed, 2][-1:].sum(), 0.0
        far = edge.copy()
        far[:, :2] += direction * edge[:, 2:]
        edges.append((edge, far))
    (lightest, far_lighter), (heaviest, far_heavier) = edges
    data = np.concatenate([[far_lighter, lightest], data, [heaviest, far_heavier]])
    limits, strong_coupling = np.pad(limits, ((0, 0), (2, 2)), "edge"), np.pad(strong_coupling, 2, "edge")
    return Nodes(_extended(log_m), log_x, data, limits, strong_coupling)


def _limits(record: Record, log_m: Array, coldest: float) -> tuple[Array, Array]:
    """The `limits` and `strong_coupling` of `Nodes`, at the masses of a table that ends at ln x = coldest."""

    def at_masses(values: list[float | None], absent: float) -> Array:
        logs = np.array([absent if value is None else np.log(value) for value in values])
        # Next to a mass that has a limit, one that has none would let it slip away at once.
        padded = np.pad(logs, 1, "edge")
        logs = np.where(logs == FAR, np.minimum(padded[:-2], padded[2:]), logs)
        return np.interp(log_m, np.log(record.masses), logs)

    limits = np.array([at_masses(values, FAR) for values in record.limits])
    # A power law from a sound end does not collapse. Neighbours of a collapse keep their limit, so that it
    # can be interpolated in between.
    collapses = np.convolve(limits[1] < coldest, np.ones(3))[1:-1] > 0
    limits[1, ~collapses] = FAR
    return limits, at_masses(record.binding, -FAR) - np.log(STRONGEST_BINDING)


def _extended(axis: Array) -> Array:
    return np.concatenate([[axis[0] - FAR, axis[0]], axis, [axis[-1], axis[-1] + FAR]])
