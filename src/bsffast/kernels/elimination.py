"""The step that removes all states of one ℓ from a network, and reroutes what passed through them.

The matrix holds the rates from each row to each column:

                  upper states   lower states   lost
    upper states  [ so far        transitions   so far     ]
    lower states  [ transitions   0             ionisation ]
    capture       [ so far        capture       0          ]

Gaussian elimination of the upper states leaves the same problem for the lower ones. Each pivot is taken as
the sum of the rest of its row (Grassmann, Taksar and Heyman), so nothing is ever subtracted, and a state
keeps its way out even if that is 1e-200 of its other rates. Nearly all the work is in matrix products.
"""

import numpy as np

from ..basics.arrays import Array
from .cache import helper, kernel, summing_helper
from .lanes import WIDTH, load, spread, store
from .products import multiply


@helper
def _copy(source: Array, source_start: int, target: Array, target_start: int, count: int) -> None:
    """Copy between flat indices. Up to a lane beyond the end of the target is overwritten too."""
    for j in range(0, count, WIDTH):
        store(target, target_start + j, load(source, source_start + j))


@helper
def _invert_panel(size: int, rates: Array, inverse: Array, leaving: Array) -> None:
    """The time spent in each state of a panel, from the rates inside it and the totals that leave it."""
    for i in range(size):
        store(inverse, i * WIDTH, spread(0.0))
        inverse[i, i] = 1.0
    for p in range(size):
        total = leaving[p]
        for j in range(p + 1, size):
            total += rates[p, j]
        onward, times = load(rates, p * WIDTH) * (1 / total), load(inverse, p * WIDTH) * (1 / total)
        escape = leaving[p] / total
        for i in range(size):
            rate = rates[i, p]
            store(rates, i * WIDTH, load(rates, i * WIDTH) + rate * onward)
            store(inverse, i * WIDTH, load(inverse, i * WIDTH) + rate * times)
            leaving[i] += rate * escape
        store(rates, p * WIDTH, onward)
        store(inverse, p * WIDTH, times)
        leaving[p] = escape
        for i in range(size):
            rates[i, p] = 0.0


@helper
def _fill(row: Array, strengths: Array, radiation: Array) -> None:
    for j in range(strengths.size):
        row[j] = strengths[j] * radiation[j]


@kernel(
    "void(f8[:, ::1], f8[:, ::1], f8[:, :, ::1], f8[:, :, ::1], "
    "f8[:, :, :], f8[:, :, ::1], f8[:, ::1], f8[::1], f8[:, :, ::1])"
)
def fold_into_lower_ell(
    strengths: Array,
    transposed: Array,
    outward: Array,
    inward: Array,
    sources: Array,
    folded: Array,
    work: Array,
    scratch: Array,
    chances: Array,
) -> None:
    """Eliminate the k upper states in favour of the b lower ones, at each temperature t, in place.

    Args:
        strengths, transposed: [k, b] and [b, k]. A rate is a strength times a radiation factor.
        outward, inward: Those factors, as [t, upper, lower] and [t, lower, upper]; the last levels count.
        sources: [(ionisation, capture), b, t] of the lower states.
        folded: [t] holds the rates among the upper states, with the losses in column k and capture in
            row k. It ends as the same for the lower states.
        work: Scratch of k + b + 1 rows. It and `folded` have a spare lane at the end of each row.
        scratch: For `multiply`.
        chances: Unless it is empty, [t, k, k + b] gets those to go from each upper state to each later one.
    """
    k, b = strengths.shape
    end, stride, folded_stride = k + b + 1, work.shape[1], folded.shape[2]
    rates, inverse, leaving = np.empty((WIDTH, WIDTH)), np.empty((WIDTH, WIDTH)), np.empty(WIDTH)
    panel, partial = np.zeros((WIDTH, stride)), np.empty(WIDTH)
    first_upper, first_lower = outward.shape[1] - k, outward.shape[2] - b

    for t in range(len(folded)):
        result = folded[t]
        for i in range(k):
            _copy(result, i * folded_stride, work, i * stride, k)
            _fill(work[i, k:], strengths[i], outward[t, first_upper + i, first_lower:])
            work[i, end - 1] = result[i, k]
            store(work, i * stride + end, spread(0.0))
        for i in range(b):
            _fill(work[k + i, :], transposed[i], inward[t, first_lower + i, first_upper:])
        _copy(result, k * folded_stride, work, (end - 1) * stride, k)

        # Crout's order: each panel is updated once, by a product with a long inner dimension.
        for p in range(0, k, WIDTH):
            q = min(p + WIDTH, k)
            if p:
                multiply(work[p:q, :p], work[:p, p:end], 1.0, work[p:q, p:end], scratch)
                multiply(work[q:end, :p], work[:p, p:q], 1.0, work[q:end, p:q], scratch)
            for i in range(q - p):
                row, total = (p + i) * stride, spread(0.0)
                store(rates, i * WIDTH, load(work, row + p))
                for j in range(0, end - q, WIDTH):
                    onward = load(work, row + q + j)
                    store(panel, i * stride + j, onward)
                    total += onward
                store(partial, 0, total)
                leaving[i] = 0.0
                for j in range(WIDTH):
                    leaving[i] += partial[j]
                store(work, row + p, spread(0.0))
            _invert_panel(q - p, rates, inverse, leaving)
            multiply(inverse[: q - p, : q - p], panel[: q - p, : end - q], 0.0, work[p:q, q:end], scratch)

        if len(chances):
            for i in range(k):
                kept, found = chances[t, i, i + 1 :], work[i, i + 1 :]
                for j in range(kept.size):
                    kept[j] = found[j]

        multiply(work[k:end, :k], work[:k, k:end], 0.0, result[: b + 1, : b + 1], scratch)
        for i in range(b):
            result[i, b] += sources[0, i, t]
            result[b, i] += sources[1, i, t]


@summing_helper
def _dot(first: Array, second: Array) -> float:
    total = 0.0
    for j in range(first.size):
        total += first[j] * second[j]
    return total


@kernel("void(f8[:, :, ::1], f8[:, :, ::1])")
def substitute_back(chances: Array, efficiency: Array) -> None:
    """Fill in R of the k upper states from that of the b lower ones; `efficiency` is [t, k + b, decay]."""
    for t in range(len(chances)):
        for decay in range(efficiency.shape[2]):
            known = efficiency[t, :, decay].copy()
            for i in range(chances.shape[1] - 1, -1, -1):
                known[i] = efficiency[t, i, decay] = _dot(chances[t, i, i + 1 :], known[i + 1 :])
