"""A running coupling as a fast function of arrays of scales, which knows where it jumps or kinks."""

import math
from collections.abc import Callable, Sequence
from itertools import pairwise
from numbers import Real
from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev, polynomial

from ..basics.arrays import Array
from ..basics.units import in_our_units

_DEGREE = 8
# Just inside the ends, so that a jump at the edge of a piece belongs to neither side.
_NODES = 0.5 + 0.5 * (1 - 1e-11) * chebyshev.chebpts2(_DEGREE + 1)
_TO_CHEBYSHEV = np.linalg.inv(chebyshev.chebvander(2 * _NODES - 1, _DEGREE))
_TO_POWERS = np.linalg.inv(polynomial.polyvander(_NODES, _DEGREE))
_TOLERANCE = 1e-7  # on the last two Chebyshev coefficients; the error is smaller still
_NARROWEST = 1e-10  # in ln μ
_KINK_WIDTH = 1e-3
_MOST_PIECES = 5000  # in one e-fold

Piece = tuple[float, Array]  # the lower edge in ln μ, and the coefficients of rising powers


class _Pieces(NamedTuple):
    """Polynomials between the `edges`, with coefficients[rising power, piece]. SciPy's are slow to import."""

    edges: Array
    coefficients: Array

    def __call__(self, at: Array) -> Array:
        piece = self.edges[1:-1].searchsorted(at, side="right")
        offset, value = at - self.edges[piece], self.coefficients[-1][piece]
        for row in self.coefficients[-2::-1]:
            value *= offset
            value += row[piece]
        return value


class SampledCoupling:
    """Any α(μ/GeV), followed by piecewise polynomials in ln μ to better than 1e-7.

    The function is sampled one e-fold at a time, as scales are asked for. Pieces are halved until they
    fit, which also locates jumps and kinks that `thresholds` does not name: the quadrature needs them.
    """

    def __init__(self, function: Callable[[float], float], thresholds: Sequence[float] = ()) -> None:
        self._function = function
        self._thresholds = sorted(math.log(scale) for scale in thresholds)
        self._efolds: dict[int, list[Piece]] = {}
        self._fit: tuple[_Pieces, Array] | None = None

    def __call__(self, scale: Array) -> Array:
        log_scale = np.log(scale)
        if not log_scale.size:
            return log_scale
        ends = (log_scale.min(), log_scale.max()) if log_scale.ndim else (log_scale, log_scale)
        curve, _ = self._covering(*ends)
        return np.maximum(curve(log_scale), 0.0)

    def breaks(self, lowest: float, highest: float) -> Array:
        """The scales in this range, in GeV, at which α or its slope jumps."""
        _, scales = self._covering(math.log(lowest), math.log(highest))
        return scales[(scales > lowest) & (scales < highest)]

    def _covering(self, low: float, high: float) -> tuple[_Pieces, Array]:
        fit = self._fit
        if fit is not None:
            if fit[0].edges[0] <= low and high < fit[0].edges[-1]:
                return fit
            low, high = min(low, fit[0].edges[0]), max(high, fit[0].edges[-1] - 0.5)
        efolds = range(math.floor(low), math.floor(high) + 1)
        for efold in reversed(efolds):
            if efold not in self._efolds:
                self._efolds[efold] = self._sample_efold(efold)
        edges, coefficients = zip(*(piece for efold in efolds for piece in self._efolds[efold]), strict=True)
        curve = _Pieces(np.array([*edges, efolds.stop]), np.array(coefficients).T.copy())
        self._fit = fit = curve, np.exp(_find_breaks(curve))
        return fit

    def _sample_efold(self, efold: int) -> list[Piece]:
        inside = [edge for edge in self._thresholds if efold < edge < efold + 1]
        waiting = list(pairwise([efold, *inside, efold + 1]))
        pieces: list[Piece] = []
        while waiting:
            low, high = waiting.pop()
            width = high - low
            values = np.array([self._checked(scale) for scale in np.exp(low + width * _NODES).tolist()])
            if np.abs(_TO_CHEBYSHEV[-2:] @ values).max() <= _TOLERANCE * values.max():
                powers = _TO_POWERS @ (values - values[0]) / width ** np.arange(_DEGREE + 1)
            elif width < _NARROWEST:
                powers = np.zeros(_DEGREE + 1)
            else:
                waiting += [(low, low + width / 2), (low + width / 2, high)]
                continue
            powers[0] += values[0]
            pieces.append((low, powers))
            if len(pieces) > _MOST_PIECES:
                raise ValueError(f"alpha(mu) is too noisy to integrate near mu = {math.exp(low):.6g} GeV")
        return pieces[::-1]

    def _checked(self, scale: float) -> float:
        advice = "every scale down to 0 enters, so hold the coupling constant or at 0 in the infrared"
        try:
            value = np.asarray(in_our_units("alpha", self._function(scale)))[()]
        except Exception as error:
            raise ValueError(f"alpha({scale:.6g} GeV) failed with {error!r}; {advice}") from error
        if not (isinstance(value, Real) and 0 <= float(value) < math.inf):
            raise ValueError(
                f"alpha({scale:.6g} GeV) returned {value}, but it must be finite and not negative; {advice}"
            )
        return float(value)


def _find_breaks(curve: _Pieces) -> Array:
    """The edges, in ln μ, across which the value or the slope jumps; one for each tight cluster."""
    edges, widths = curve.edges[1:-1], np.diff(curve.edges)[:-1]
    before, after = curve.coefficients[:, :-1], curve.coefficients[:, 1:]
    value = polynomial.polyval(widths, before, tensor=False)
    slope = polynomial.polyval(widths, polynomial.polyder(before), tensor=False)
    size, jump = np.maximum(value, after[0]), np.abs(value - after[0])
    steps = jump > 1e-6 * size
    # A kink inside a piece shows only in how narrow that piece had to become.
    found = np.flatnonzero(steps | (np.abs(slope - after[1]) > 1e-2 * size) | (widths < _KINK_WIDTH))
    clusters = np.split(found, np.flatnonzero(np.diff(edges[found]) > _KINK_WIDTH) + 1)
    sharpness = np.where(steps, jump, -widths)
    return np.array([edges[cluster[sharpness[cluster].argmax()]] for cluster in clusters if cluster.size])
