"""How long a computation will take, so that a long one says so and an endless one is refused.

benchmarks/estimates.py compares these with real times. Expect a factor of two either way.
"""

import math

from ..basics.arrays import Integers
from ..theory.particle import Particle
from ..validity.categories import LongJobWarning
from ..validity.filters import warn

LONG_JOB = 60.0  # seconds
# Levels up to which sweeps are used (above, their strengths would pass 0.35 GB), and how many a point takes.
SWEPT_LEVELS, _SWEEPS = 400, 12

# Seconds for each: curve, quadrature node, step of the recurrence, term of a product, and pair of a sweep.
_CURVE, _NODE, _STEP, _OPERATION, _PAIR = 2e-3, 1e-7, 1.5e-9, 3e-11, 3.3e-10
# For a numerical state: its wave function with the capture into it, and its rates at each temperature.
_YUKAWA_STATE, _STATIC_STATE, _STATE_IN_PLASMA = 1e-3, 2e-4, 1.5e-6


class TooLongError(ValueError):
    """A job is refused for its time."""


def seconds_for(model: Particle, n_max: int, temperatures: float, may_sweep: bool = True) -> float:
    """One mass at that many temperatures."""
    multiplet, connected = model.multiplet, model.has_transitions
    channels = len(multiplet.bound)
    routes = sum(bool(dipole) for c in multiplet.bound for dipole in multiplet.dipole[c])
    nodes, rows = n_max * (350 + 2.5 * n_max), n_max / 2 if connected else 1
    batches = math.ceil(temperatures / max(1, min(512, 2**22 // (rows * n_max * channels))))
    averages = batches * routes * nodes * (_NODE + _STEP * n_max / (2 if connected else 6))
    averages += temperatures * channels * nodes * (_STEP / 2 + 2 * rows * _OPERATION)
    if not connected:
        return _CURVE + averages
    if may_sweep and channels == 1 and model.photon_coupling and n_max <= SWEPT_LEVELS:
        return _CURVE + averages + max(temperatures, 16) * _SWEEPS * n_max**3 / 3 * _PAIR
    halves = multiplet.is_real and not model.abelian_coupling
    networks, width = (1 + 2 * model.spin, channels / 2) if halves else (1, channels)
    elimination = 7 / 6 * width**3 * n_max**4 * _OPERATION + width**2 * n_max**3 * _STEP / 2 + 1e-6 * n_max
    return _CURVE + averages + temperatures * networks * elimination


def numerical_seconds(model: Particle, n: Integers, temperatures: float, static: bool) -> float:
    """The seconds for one mass with levels of these n, whose states must be found numerically."""
    states = n.sum() if model.has_transitions else 2 * n.size
    each = (_STATIC_STATE if static else _YUKAWA_STATE) + _STATE_IN_PLASMA * temperatures
    return float(each * states) + seconds_for(model, int(n.max(initial=1)), temperatures, may_sweep=False)


def _duration(seconds: float) -> str:
    size, unit = next(
        ((s, u) for s, u in ((86400, "days"), (3600, "hours"), (60, "minutes")) if seconds >= 2 * s), (1, "s")
    )
    return f"{seconds / size:.0f} {unit}" if seconds >= 10 else f"{seconds:.2g} s"


def announce(seconds: float, time_limit: float, what: str) -> None:
    """Refuse a job beyond the limit, and warn of one that takes more than a minute."""
    if seconds > time_limit:
        raise TooLongError(
            f"{what} would take about {_duration(seconds)}, beyond time_limit = {time_limit:g} s; "
            "ask for fewer points or levels, interpolate with tabulate, or raise time_limit"
        )
    if seconds > LONG_JOB:
        warn(f"{what} will take about {_duration(seconds)}", LongJobWarning)
