"""The band of an answer: where a root lies under each variation, and at the two edges of the band of Ωh².

The band of Ωh² is found at the root, and again near each end. In between, each of its columns is a slowly
changing factor on the central Ωh², and the root is followed along that curve.
"""

import contextlib
import functools
import math
from collections.abc import Callable, Collection, Iterator
from itertools import pairwise, product

import numpy as np

from ..boltzmann.cosmology import decay_length
from ..boltzmann.solution import Solution
from ..sectors.band import varied_densities
from ..sectors.levels import omega, solved
from ..sectors.point import Point
from ..theory.variations import band_edges
from ..validity.findings import FAILURES
from .inversion import Inversion
from .scan import Answer

# Positions are logarithms of the parameter, and an excess is the logarithm of Ωh² over the target.
_FIRST_STEP, _GROWTH = 0.01, 1.7
_CLOSE = 0.08  # of a move; a straight line from there is off by a small part of that
_FINEST = 1e-7
_NEAR_ENOUGH, _MOST_ROUNDS = 0.15, 7  # a band is found anew unless it is known within that share of a move
_STRAIGHT = 0.3  # of a variation's move: the most by which it may change between two nodes
_NO_MOVE = 2e-5  # in ln Ωh²
_BEYOND_THE_RANGE = 3.0  # an end may lie that factor outside the range of a search
_HALVINGS = 6  # of the last step, where that has left the model's domain

Moves = dict[str, float]  # of ln Ωh², by column


def _moves(point: Point, solution: Solution) -> Moves:
    varied = varied_densities(point, solution)
    low, high = band_edges(solution.omega_h2, varied)
    return {
        name: math.log(value / solution.omega_h2)
        for name, value in (varied | {"low": low, "high": high}).items()
    }


def _between(positions: list[float], moves: list[float]) -> Callable[[float], float]:
    return lambda at: float(np.interp(at, positions, moves))


class _Curve:
    """The central Ωh² around a root."""

    def __init__(self, inversion: Inversion, root: float) -> None:
        self._inversion, self.range = inversion, inversion.widened(_BEYOND_THE_RANGE)
        self.root, self._ends = self.range.position(root), self.range.trials()
        self._known = {self.root: 0.0}

    def excess(self, at: float) -> float:
        """ln of Ωh² over the target."""
        if at not in self._known:
            density = omega(self._inversion.point(self.range.parameter(at)))
            self._known[at] = math.log(density / self._inversion.target)
        return self._known[at]

    @functools.cached_property
    def _rises(self) -> bool:
        for step in (_FIRST_STEP, -_FIRST_STEP):
            with contextlib.suppress(*FAILURES):
                if excess := self.excess(self.root + step):
                    return excess / step > 0
        raise ValueError("Ωh² does not change beside this solution, so it has no band")

    def _zero_between(self, miss: Callable[[float], float], near: float, far: float) -> float:
        """On a straight line between two known points, once one is close to it. All columns share those."""
        first = miss(self.root)
        while True:
            inside = sorted(at for at in self._known if min(near, far) <= at <= max(near, far))
            outwards = pairwise(inside if near < far else inside[::-1])
            near, far = next((a, b) for a, b in outwards if miss(b) * first <= 0)
            share = miss(near) / (miss(near) - miss(far))
            zero, closer = near + share * (far - near), near if share < 0.5 else far
            reach = _CLOSE * abs(zero - self.root)
            is_close = abs(zero - closer) <= reach and abs(miss(closer)) <= _CLOSE * abs(first)
            if is_close or abs(far - near) < max(reach / 4, _FINEST):
                return zero
            self.excess(near + min(max(share, 0.05), 0.95) * (far - near))

    def followed(self, move: Callable[[float], float]) -> float:
        """The position of the nearest root if ln Ωh² is moved like this; infinite without one."""

        def miss(at: float) -> float:
            return self.excess(at) + move(at)

        if abs(first := move(self.root)) < _NO_MOVE:
            return self.root
        way = 1 if (first < 0) == self._rises else -1
        near, step, halvings = self.root, _FIRST_STEP, 0
        while self._ends[0] < near < self._ends[-1] and halvings < _HALVINGS:
            far = min(max(near + way * step, self._ends[0]), self._ends[-1])
            try:
                if miss(far) * first <= 0:
                    return self._zero_between(miss, near, far)
                near, step = far, step * (1 if halvings else _GROWTH)
            except ValueError:
                step, halvings = step / 2, halvings + 1
        return way * math.inf

    def parameter(self, at: float) -> float:
        """The value at a position. Without end, that is the least or the most that the parameter can be."""
        if math.isinf(at):
            return self.range.ceiling if at > 0 else self.range.floor
        return self.range.parameter(at)


def _positions(curve: _Curve, known: dict[float, Moves]) -> dict[str, float]:
    """Of the root under each column, from the bands that are `known` at some positions."""
    nodes = sorted(known)
    return {
        name: curve.followed(_between(nodes, [known[node].get(name, 0.0) for node in nodes]))
        for name in known[curve.root]
    }


def _next_nodes(root: float, known: Collection[float], positions: dict[str, float]) -> Iterator[float]:
    """Near each end of the band, unless it is known there.

    Where Ωh² flattens, a band that is taken from too far inside would put the end much too far out. So each
    node lies no further from the last one than the single variations, added in quadrature, lie from the root.
    """
    moves = {name: at - root for name, at in positions.items() if name not in ("low", "high")}
    single = band_edges(1.0, {name: math.exp(move) for name, move in moves.items()})
    for end in (positions["low"], positions["high"]):
        nearest = min(known, key=lambda node: abs(node - np.clip(end, min(known), max(known))))
        with np.errstate(divide="ignore"):
            step = min(abs(end - nearest), abs(float(np.log(single[int(end > root)]))))
        if _NEAR_ENOUGH * abs(nearest - root) < step < math.inf:
            yield nearest + math.copysign(step, end - nearest)


def _nodes_between(root: float, known: dict[float, Moves], positions: dict[str, float]) -> Iterator[float]:
    """At each variation that moves the root far, if it changes too fast for a line between two nodes."""
    moved = {name: at for name, at in positions.items() if name not in ("low", "high") and math.isfinite(at)}
    furthest = max((abs(at - root) for at in moved.values()), default=0.0)
    for (name, at), (lower, upper) in product(moved.items(), pairwise(sorted(known))):
        is_far = abs(at - root) > furthest / 2
        is_between = min(at - lower, upper - at) > _NEAR_ENOUGH * abs(at - root)
        change = known[upper].get(name, 0.0) - known[lower].get(name, 0.0)
        if is_far and is_between and abs(change) > _STRAIGHT * abs(known[root][name]):
            yield at


def varied_answers(answer: Answer) -> dict[str, float]:
    """The parameter under each variation, its `low` and `high`, and the decay length's."""
    inversion = answer.inversion
    assert inversion
    curve = _Curve(inversion, answer.value)
    known = {curve.root: _moves(answer.point, answer.solution)}
    positions = _positions(curve, known)
    for _ in range(_MOST_ROUNDS):
        nodes = list(_next_nodes(curve.root, known, positions))
        if not (nodes := nodes or list(_nodes_between(curve.root, known, positions))):
            break
        for node in nodes:
            with contextlib.suppress(ValueError):  # beyond the model's domain, the last band holds
                point = inversion.point(curve.parameter(node))
                known[node] = _moves(point, solved(point))
        positions = _positions(curve, known)
    ends = positions["low"], curve.root, positions["high"]
    positions |= {"low": min(ends), "high": max(ends)}

    found = {
        name: answer.value if at == curve.root else curve.parameter(at) for name, at in positions.items()
    }
    lengths = [answer.history.decay_length]
    for end in ("low", "high") if answer.point.width is not None else ():
        lengths.append(_decay_length(inversion, curve, positions[end], lengths[0]))
    return found | {"decay_length_low": min(lengths), "decay_length_high": max(lengths)}


def _decay_length(inversion: Inversion, curve: _Curve, at: float, central: float) -> float:
    """cτ in metres at an end of the band. At an open end, it goes on changing without limit."""
    near = at if math.isfinite(at) else curve.root + math.copysign(_FIRST_STEP, at)
    length = decay_length(inversion.point(curve.parameter(near)).width)
    if math.isfinite(at) or math.isclose(length, central):
        return length
    return math.inf if length > central else 0.0
