"""Ready-made running couplings: five-loop SM QCD and a dark SU(N), each with two infrared schemes."""

from __future__ import annotations  # so that `help` shows the types by their names

from typing import Any

from numpy.typing import ArrayLike

from ..arguments import positive_number, scheme_name, whole_number
from .beta_functions import LOWEST_QCD_SCALE, DarkRunning, StrongRunning, _from_inverse
from .couplings import RunningCoupling

# Stored pickles look for the first two of these names here.
__all__ = ["RunningCoupling", "_from_inverse", "alpha_s", "dark_running", "strong_coupling"]


def strong_coupling(scheme: str, **inputs: float) -> RunningCoupling:
    """SM QCD under the given infrared scheme; the `inputs` are those of `StrongRunning`."""
    return RunningCoupling(StrongRunning(**inputs), LOWEST_QCD_SCALE, scheme)


def alpha_s(mu: ArrayLike, scheme: str = "cutoff") -> Any:
    """The five-loop SM strong coupling at the scale `mu` in GeV, as the shipped tables use it.

    Below 1 GeV it is 0 under "cutoff" and α_s(1 GeV) under "plateau". An array gives an array.
    """
    return strong_coupling(scheme_name(scheme))(mu)


alpha_s.colours = 3  # type: ignore[attr-defined]


def dark_running(
    *,
    colours: int,
    flavours: int,
    alpha: float,
    scale: float,
    ir_scale: float,
    scheme: str = "cutoff",
    loops: int = 2,
) -> RunningCoupling:
    """The coupling of SU(colours) with massless Dirac `flavours` in the fundamental, as a callable α(μ/GeV).

    It equals `alpha` at `scale` (GeV) and obeys d(4π/α)/d ln μ² = β₀ + β₁ α/4π, with
    β₀ = (11N − 2n_f)/3 and, for two `loops`, β₁ = 34N²/3 − (10N/3 + 2C_F) n_f.
    Below `ir_scale` (GeV) it is 0 under "cutoff" and constant under "plateau".
    """
    running = DarkRunning(
        colours=whole_number("colours", colours, 2, 1000),
        flavours=whole_number("flavours", flavours, 0, 10000),
        alpha=positive_number("alpha", alpha),
        scale=positive_number("scale", scale),
        ir_scale=positive_number("ir_scale", ir_scale),
        loops=whole_number("loops", loops, 1, 2),
    )
    running(running.ir_scale)  # refuses a running that does not reach this far
    return RunningCoupling(running, running.ir_scale, scheme_name(scheme))
