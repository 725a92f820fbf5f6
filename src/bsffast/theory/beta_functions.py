"""How a coupling runs above its infrared scale: five-loop SM QCD, a dark SU(N), or as a user says."""

import functools
import math
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..basics.arrays import Array
from .constants import QUARK_MASSES
from .user_function import load_function

_LOOPS = 5
LOWEST_QCD_SCALE = 1.0  # GeV; near the Landau pole rundec returns 0 without raising


class Running:
    """α(μ/GeV). If known, it has the N of its SU(N), and its fermions' masses and steps in GeV."""

    colours: int | None = None

    @property
    def flavour_masses(self) -> tuple[float, ...]:
        return ()

    @property
    def thresholds(self) -> tuple[float, ...]:
        return ()

    def __call__(self, mu: float) -> float:
        raise NotImplementedError


@dataclass(frozen=True)
class StrongRunning(Running):
    """From α_s(m_Z) and the scale-invariant quark masses in GeV. The paper does not state its own."""

    alpha_mz: float = 0.1181
    m_z: float = 91.1876
    m_charm: float = 1.27
    m_bottom: float = 4.18
    m_top: float = 160.0
    colours = 3

    @property
    def flavour_masses(self) -> tuple[float, ...]:
        return QUARK_MASSES

    @property
    def thresholds(self) -> tuple[float, ...]:
        return self.m_charm, self.m_bottom, self.m_top

    def __call__(self, mu: float) -> float:
        return _five_loop(self)(mu)


@functools.cache
def _five_loop(inputs: StrongRunning) -> Callable[[float], float]:
    """α_s(μ ≥ 1 GeV), with each quark decoupled at its own mass."""
    # rundec's bindings warn as they load, and crash the interpreter if a filter makes that an error.
    with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
        import rundec

    solver = rundec.CRunDec()
    charm, bottom, top = inputs.m_charm, inputs.m_bottom, inputs.m_top
    anchors = {5: (inputs.alpha_mz, inputs.m_z)}

    def run(mu: float, flavours: int) -> float:
        alpha, scale = anchors[flavours]
        value = alpha if math.isclose(mu, scale) else solver.AlphasExact(alpha, scale, mu, flavours, _LOOPS)
        if not 0 < value < 2:
            raise ValueError(f"alpha_s with alpha_mz = {inputs.alpha_mz} is not perturbative at {mu:.4g} GeV")
        return float(value)

    anchors[6] = solver.DecAsUpSI(run(top, 5), top, top, 5, _LOOPS), top
    anchors[4] = solver.DecAsDownSI(run(bottom, 5), bottom, bottom, 4, _LOOPS), bottom
    anchors[3] = solver.DecAsDownSI(run(charm, 4), charm, charm, 3, _LOOPS), charm
    run(LOWEST_QCD_SCALE, 3)  # refuses inputs whose Landau pole lies above 1 GeV
    return functools.lru_cache(maxsize=16)(
        lambda mu: run(mu, 3 + (mu >= charm) + (mu >= bottom) + (mu >= top))
    )


@dataclass(frozen=True, kw_only=True)
class DarkRunning(Running):
    """From the arguments of `dark_running`."""

    colours: int
    flavours: int
    alpha: float
    scale: float
    ir_scale: float
    loops: int = 2

    @property
    def flavour_masses(self) -> tuple[float, ...]:
        return (0.0,) * self.flavours

    def __call__(self, mu: float) -> float:
        return _from_inverse(self.scale, *_dark_solutions(self), mu)


def beta_coefficients(colours: int, flavours: Any) -> tuple[Any, Any]:
    """β₀ and β₁ of SU(colours) or of U(1), in d(4π/α)/d ln μ² = β₀ + β₁ α/4π."""
    if colours == 1:
        return -4 * flavours / 3, -4 * flavours
    beta_1 = 34 * colours**2 / 3 - (10 * colours / 3 + colours - 1 / colours) * flavours
    return (11 * colours - 2 * flavours) / 3, beta_1


@functools.lru_cache(maxsize=256)
def _dark_solutions(running: DarkRunning) -> tuple[Any, Any]:
    """4π/α against ln μ, below and above the scale at which it is given."""
    colours, flavours, alpha = running.colours, running.flavours, running.alpha
    scale, ir_scale = running.scale, running.ir_scale
    beta_0, beta_1 = beta_coefficients(colours, flavours)
    beta_1 *= running.loops - 1
    if beta_0 <= 0:
        raise ValueError(f"flavours = {flavours} leaves SU({colours}) without asymptotic freedom")
    if alpha >= 4 * math.pi or beta_0 + beta_1 * alpha / (4 * math.pi) < 0:
        raise ValueError(f"alpha = {alpha:g} is too large: it would not fall toward high scales")
    if scale < ir_scale:
        raise ValueError(f"scale = {scale:g} GeV lies below ir_scale = {ir_scale:g} GeV")

    from scipy.integrate import solve_ivp  # slow to import, and SM QCD does without it

    def slope(_: float, inverse: Array) -> Array:
        return 2 * (beta_0 + beta_1 / inverse)

    def near_pole(_: float, inverse: Array) -> float:
        return inverse[0] - 1.0

    near_pole.terminal = True  # type: ignore[attr-defined]
    start, options = math.log(scale), {"method": "DOP853", "rtol": 1e-12, "atol": 1e-12, "dense_output": True}
    upward = solve_ivp(slope, (start, math.log(np.finfo(float).max)), [4 * math.pi / alpha], **options)
    downward = solve_ivp(
        slope, (start, math.log(ir_scale)), [4 * math.pi / alpha], events=near_pole, **options
    )
    if downward.status:
        pole = math.exp(downward.t[-1])
        raise ValueError(f"ir_scale = {ir_scale:g} GeV lies below the Landau pole, near {pole:.3g} GeV")
    return downward.sol, upward.sol


def _from_inverse(scale: float, downward: Any, upward: Any, mu: float) -> float:
    """α(μ) from the solutions for 4π/α on either side of `scale`."""
    return 4 * math.pi / float((upward if mu >= scale else downward)(math.log(mu))[0])


@dataclass(frozen=True)
class UnknownRunning(Running):
    """A function that says nothing about itself."""

    function: Callable[[float], float]

    def __call__(self, mu: float) -> float:
        return self.function(mu)


@dataclass(frozen=True)
class RunningInFile(Running):
    """A function that a config names; `sha256` covers all that it reads."""

    file: str
    function: str
    sha256: str

    @functools.cached_property
    def _loaded(self) -> Callable[[float], float]:
        return load_function(self.file, self.function)

    def __call__(self, mu: float) -> float:
        return self._loaded(mu)
