"""Ready-made running couplings: five-loop SM QCD and a dark SU(N), each with two infrared schemes."""

import functools
import math
import warnings
from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np

from ..arguments import SCHEMES, positive_array, positive_number, scheme_name, whole_number
from ..arrays import Array
from ..models import QUARK_MASSES
from .couplings import SampledCoupling

# rundec's bindings warn as they load, and crash the interpreter if a filter makes that an error.
with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
    import rundec

_LOOPS = 5
_LOWEST_QCD_SCALE = 1.0  # GeV; near the Landau pole rundec returns 0 without raising


@dataclass(frozen=True)
class RunningCoupling:
    """α(μ/GeV): `above` down to `ir_scale`, and below it zero ("cutoff") or constant ("plateau").

    Where they are known, `colours` is the N of its SU(N) and `flavour_masses` (GeV) lists its fermions.
    `arguments` are those of the `dark_running` that made it.
    """

    above: Callable[[float], float]
    ir_scale: float
    scheme: str = "cutoff"
    thresholds: tuple[float, ...] = ()
    colours: int | None = None
    flavour_masses: tuple[float, ...] = ()
    arguments: tuple[tuple[str, float], ...] = ()

    @property
    def is_qcd(self) -> bool:
        """Whether this is the Standard Model's strong coupling."""
        return self.flavour_masses == QUARK_MASSES

    def __call__(self, mu: Any) -> Any:
        values = np.vectorize(self._at, otypes=[float])(positive_array("mu", mu))
        return values if values.ndim else float(values)

    def _at(self, mu: float) -> float:
        if mu < self.ir_scale and self.scheme == "cutoff":
            return 0.0
        return self.above(max(float(mu), self.ir_scale))

    def with_scheme(self, scheme: str) -> "RunningCoupling":
        """The same running above `ir_scale`, with the given scheme below it."""
        return self if scheme == self.scheme else self.other_scheme

    @functools.cached_property
    def other_scheme(self) -> "RunningCoupling":
        """The same running with the scheme that this one does not have."""
        other = replace(self, scheme=SCHEMES[1 - SCHEMES.index(self.scheme)])
        other.__dict__["other_scheme"] = self
        return other

    def __getstate__(self) -> dict[str, Any]:
        """A pickle leaves out what can be sampled again."""
        return {field.name: getattr(self, field.name) for field in fields(self)}

    @functools.cached_property
    def sampled(self) -> SampledCoupling:
        """The same coupling in the form that the rates use."""
        return SampledCoupling(self._at, (self.ir_scale, *self.thresholds))


@dataclass(frozen=True)
class StrongInputs:
    """α_s(m_Z) and the scale-invariant quark masses in GeV. The paper does not state its own."""

    alpha_mz: float = 0.1181
    m_z: float = 91.1876
    m_charm: float = 1.27
    m_bottom: float = 4.18
    m_top: float = 160.0


@functools.cache
def _five_loop(inputs: StrongInputs) -> Callable[[float], float]:
    """α_s(μ ≥ 1 GeV), with each quark decoupled at its own mass."""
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
    run(_LOWEST_QCD_SCALE, 3)  # refuses inputs whose Landau pole lies above 1 GeV
    return functools.lru_cache(maxsize=16)(
        lambda mu: run(mu, 3 + (mu >= charm) + (mu >= bottom) + (mu >= top))
    )


@functools.cache
def strong_coupling(scheme: str, inputs: StrongInputs | None = None) -> RunningCoupling:
    """SM QCD under the given infrared scheme."""
    if inputs is None or scheme != SCHEMES[0]:  # one object for each, so that each is sampled once
        return strong_coupling(SCHEMES[0], inputs or StrongInputs()).with_scheme(scheme)
    thresholds = (inputs.m_charm, inputs.m_bottom, inputs.m_top)
    return RunningCoupling(_five_loop(inputs), _LOWEST_QCD_SCALE, scheme, thresholds, 3, QUARK_MASSES)


def alpha_s(mu: Any, scheme: str = "cutoff") -> Any:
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
    colours, flavours = (
        whole_number("colours", colours, 2, 1000),
        whole_number("flavours", flavours, 0, 10000),
    )
    alpha, scale = positive_number("alpha", alpha), positive_number("scale", scale)
    ir_scale, loops = positive_number("ir_scale", ir_scale), whole_number("loops", loops, 1, 2)
    beta_0 = (11 * colours - 2 * flavours) / 3
    beta_1 = (34 * colours**2 / 3 - (10 * colours / 3 + colours - 1 / colours) * flavours) * (loops - 1)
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
    above = functools.partial(_from_inverse, scale, downward.sol, upward.sol)  # unlike a closure, it pickles
    given = {"flavours": flavours, "alpha": alpha, "scale": scale, "ir_scale": ir_scale, "loops": loops}
    return RunningCoupling(
        above, ir_scale, scheme_name(scheme), (), colours, (0.0,) * flavours, tuple(given.items())
    )


def coupling_as_described(
    settings: dict[str, Any], name: str, colours: int, scheme: str
) -> RunningCoupling | None:
    """The running coupling of a custom model, from a manifest's settings; None if it was a function."""
    described = settings["custom_models"][name]["coupling"]
    if isinstance(described, str):
        return strong_coupling(scheme, StrongInputs(**settings.get("alpha_s", {})))
    return None if "function" in described else dark_running(colours=colours, scheme=scheme, **described)


def _from_inverse(scale: float, downward: Any, upward: Any, mu: float) -> float:
    """α(μ) from the solutions for 4π/α on either side of `scale`."""
    return 4 * math.pi / float((upward if mu >= scale else downward)(math.log(mu))[0])
