"""The radial Schrödinger equation of a Yukawa potential, by Numerov's method on even steps in t = ln r.

With u = √r y, it reads y'' = −q² y, where q² = ±k²r² + 2Zr e^{−Mr} − (ℓ + ½)², and Z is 1 over the Bohr
radius. Numerov's steps are Y₊ + Y₋ = (12/f − 10) Y for Y = f y, with f = 1 + h²q²/12. `screened` holds 2r
e^{−Mr}.
"""

import math

import numpy as np

from ..arrays import Array
from .cache import helper, kernel

_TINY = 1e-200  # a solution starts at this, and so has room to grow
_DECAYED = 25.0  # κr at which a bound state has ended
_TOLERANCE = 1e-11


@helper
def _factor(h: float, r: float, screened: float, charge: float, energy: float, ell: int) -> float:
    return 1 + h * h / 12 * (energy * r * r + charge * screened - (ell + 0.5) ** 2)


@helper
def _outward(h: float, r: Array, screened: Array, charge: float, energy: float, ell: int, y: Array) -> None:
    """Fill y with the regular solution, which begins as r^{ℓ+½} [1 − Zr/(ℓ + 1)]."""
    for i in range(2):
        y[i] = _TINY * math.exp((ell + 0.5) * h * i) * (1 - charge * r[i] / (ell + 1))
    before = y[0] * _factor(h, r[0], screened[0], charge, energy, ell)
    factor = _factor(h, r[1], screened[1], charge, energy, ell)
    here, inverse = y[1] * factor, 1 / factor
    for i in range(2, y.size):
        before, here = here, (12 * inverse - 10) * here - before
        inverse = 1 / _factor(h, r[i], screened[i], charge, energy, ell)
        y[i] = here * inverse


@helper
def _nodes(y: Array) -> int:
    count = 0
    for i in range(1, y.size):
        count += (y[i] < 0) != (y[i - 1] < 0)
    return count


@helper
def _divide(y: Array, divisor: float) -> None:
    """In place. Numba's own `/=` on a slice takes three seconds to compile."""
    for i in range(y.size):
        y[i] /= divisor


@kernel("f8(f8, f8[::1], f8[::1], f8, i8, i8, f8[::1])")
def bound_state(h: float, r: Array, screened: Array, charge: float, n: int, ell: int, y: Array) -> float:
    """κ² of the state (n, ℓ), and its y with ∫u² dr = 1; or 0 if it does not fit within the grid.

    The nodes of the solution bracket κ. Where they are right, the kink between an outward and an inward
    solution gives a step of Newton's method.
    """
    shallowest, deepest = (_DECAYED / r[-1]) ** 2, 1.001 * (charge / n) ** 2
    if deepest <= shallowest:
        return 0.0
    _outward(h, r, screened, charge, -shallowest, ell, y)
    if _nodes(y) < n - ell:
        return 0.0

    squared = math.sqrt(shallowest * deepest)
    for _ in range(200):
        end = min(int(math.log((_DECAYED + 3 * n) / math.sqrt(squared) / r[0]) / h), r.size - 1)
        turn = end - 2
        while turn > 2 and _factor(h, r[turn], screened[turn], charge, -squared, ell) < 1:
            turn -= 1
        _outward(h, r, screened, charge, -squared, ell, y[: turn + 2])
        surplus = _nodes(y[: turn + 1]) - (n - ell - 1) if turn > 2 else -1
        step = 0.0
        if surplus == 0:
            beyond = y[turn + 1] / y[turn]
            _divide(y[:turn], y[turn])
            y[end:], y[end - 1] = 0.0, _TINY
            before, here = 0.0, _TINY * _factor(h, r[end - 1], screened[end - 1], charge, -squared, ell)
            for i in range(end - 2, turn - 1, -1):
                before, here = here, 12 * y[i + 1] - 10 * here - before
                y[i] = here / _factor(h, r[i], screened[i], charge, -squared, ell)
            _divide(y[turn:end], y[turn])
            norm = 0.0
            for i in range(end):
                norm += h * (y[i] * r[i]) ** 2
            step = (y[turn + 1] - beyond) / (h * norm)
            _divide(y, math.sqrt(norm))
            if abs(step) < _TOLERANCE * squared or deepest - shallowest < _TOLERANCE * squared:
                break
        if surplus > 0 or step > 0:
            shallowest = squared
        else:
            deepest = squared
        squared = (
            squared + step
            if step and shallowest < squared + step < deepest
            else math.sqrt(shallowest * deepest)
        )
    return squared


@kernel("void(f8, f8[::1], f8[::1], f8[::1], f8[::1], i8, i8[:, ::1], i8, f8[:, ::1], f8[:, ::1])")
def free_waves(
    h: float,
    r: Array,
    screened: Array,
    charges: Array,
    k: Array,
    ell: int,
    stations: Array,
    stride: int,
    waves: Array,
    found: Array,
) -> None:
    """The regular solutions at the momenta k, scaled so that u has the amplitude 1 far out.

    Args:
        stations: For each k, the indices at which it starts, is measured, and ends.
        waves: Gets y at every `stride`-th radius. With no columns, it is left out.
        found: Gets the amplitude's ratio to that of r^{ℓ+½} at the origin, as its logarithm, and the phase.
    """
    y = np.empty(r.size)
    for j in range(k.size):
        first, at, last = stations[j]
        charge, energy = charges[j], k[j] * k[j]
        _outward(h, r[first:], screened[first:], charge, energy, ell, y[first : last + 1])
        # Where q is large, Y is a sine that advances by θ in each step, and its squared amplitude times sin θ
        # stays.
        low, middle, high = (
            _factor(h, r[at - 1], screened[at - 1], charge, energy, ell),
            _factor(h, r[at], screened[at], charge, energy, ell),
            _factor(h, r[at + 1], screened[at + 1], charge, energy, ell),
        )
        cosine = 6 / middle - 5
        sine = math.sqrt(1 - cosine * cosine)
        drift = 1.5 * (1 / low - 1 / high) / (sine * sine)
        value = y[at] * middle
        slope = ((y[at + 1] * high - y[at - 1] * low) / 2 + drift * value) / sine
        amplitude = math.hypot(value, slope) * math.sqrt(sine / (h * k[j]))
        found[j, 0] = math.log(amplitude) - math.log(_TINY) + (ell + 0.5) * math.log(r[first])
        found[j, 1] = math.pi * _nodes(y[first : at + 1]) + math.atan2(value, slope) % math.pi - k[j] * r[at]
        if waves.shape[1]:
            waves[j] = 0.0
            for column in range(-(-first // stride), min(last // stride + 1, waves.shape[1])):
                scaled = y[column * stride] / amplitude
                waves[j, column] = scaled if abs(scaled) > 1e-140 else 0.0
