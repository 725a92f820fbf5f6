"""The kinds of coupling: frozen, running with infrared schemes, or a plain function; and the ready-made ones.

Couplings compare by value, so that an equal one finds what was computed or stored before. A user's function
equals only itself, since it may give other values tomorrow.
"""

from __future__ import annotations  # so that `help` shows the types by their names

import functools
from collections.abc import Callable
from dataclasses import asdict, dataclass, replace
from typing import Any, Protocol

import numpy as np
from numpy.typing import ArrayLike

from ..basics.arguments import SCHEMES, positive_array, positive_number, scheme_name, whole_number
from ..basics.arrays import Array
from .beta_functions import LOWEST_QCD_SCALE, DarkRunning, Running, StrongRunning, UnknownRunning
from .constants import QUARK_MASSES
from .particle import open_share
from .standard_model import Z_MASS

_STRONG_AT_Z = (0.11, 0.13)


class Sampled(Protocol):
    """α in the form that the rates use."""

    def __call__(self, scale: Array) -> Array:
        """α at these scales in GeV."""

    def breaks(self, lowest: float, highest: float) -> Array:
        """The scales in this range, in GeV, at which α or its slope jumps."""


def infrared_cut(alpha: Sampled, lowest: float, highest: float) -> float:
    """The highest scale in this range below which α vanishes, in GeV; 0 if there is none."""
    steps = alpha.breaks(lowest, highest)
    return float(steps[alpha(steps * (1 - 1e-6)) == 0].max(initial=0.0))


class Coupling:
    """What every coupling answers. Below `ir_scale` (GeV) its `scheme` applies, if it has one."""

    runs = True
    scheme: str | None = None
    ir_scale = 0.0
    boson_mass = 0.0  # in GeV, where the coupling itself says so

    def __call__(self, scale: Any) -> Any:
        """α at these scales in GeV."""
        return self.sampled(np.asarray(scale, float))

    @property
    def sampled(self) -> Sampled:
        """The same coupling in the form that the rates use."""
        raise NotImplementedError

    @property
    def flavour_masses(self) -> tuple[float, ...]:
        """The masses in GeV of the Dirac fermions that it is known to couple to."""
        return ()

    @property
    def knows_its_flavours(self) -> bool:
        """Whether those are all, even if there are none."""
        return bool(self.flavour_masses or getattr(self, "colours", None))

    @property
    def is_qcd(self) -> bool:
        """Whether this is the Standard Model's strong coupling."""
        return False

    def with_scheme(self, scheme: str) -> Coupling:
        """This coupling with that infrared scheme, if it has any."""
        return self

    @property
    def other_scheme(self) -> Coupling | None:
        """This coupling with the infrared scheme that it does not have."""
        return self.with_scheme(SCHEMES[1 - SCHEMES.index(self.scheme)]) if self.scheme else None

    def light_flavours(self, mass: float) -> float:
        """The flavours into which a pair of this mass in GeV annihilates, each by its phase space."""
        return sum(float(open_share(flavour, mass)) if flavour else 1.0 for flavour in self.flavour_masses)


@dataclass(frozen=True)
class FrozenCoupling(Coupling):
    """The same α at every scale."""

    alpha: float
    runs = False

    @property
    def sampled(self) -> Sampled:
        return self

    def __call__(self, scale: Array) -> Array:
        return np.full(np.shape(scale), self.alpha)

    def breaks(self, lowest: float, highest: float) -> Array:
        """A constant has none."""
        return np.empty(0)


@dataclass(frozen=True)
class HeldCoupling(FrozenCoupling):
    """A frozen α beside a massive boson. Its results do not follow from one mass, so it counts as running."""

    runs = True


@dataclass(frozen=True)
class RunningCoupling(Coupling):
    """α(μ/GeV): `above` down to `ir_scale`, and below it zero ("cutoff") or constant ("plateau")."""

    above: Running
    ir_scale: float = 1.0
    scheme: str = SCHEMES[0]

    @property
    def sampled(self) -> Sampled:
        return _sampled(self)

    @property
    def flavour_masses(self) -> tuple[float, ...]:
        return self.above.flavour_masses

    @property
    def is_qcd(self) -> bool:
        return isinstance(self.above, StrongRunning)

    @property
    def colours(self) -> int | None:
        """The N of its SU(N), if that is known."""
        return self.above.colours

    def with_scheme(self, scheme: str) -> RunningCoupling:
        return replace(self, scheme=scheme)

    def __call__(self, mu: Any) -> Any:
        values = np.vectorize(self._at, otypes=[float])(positive_array("mu", mu))
        return values if values.ndim else float(values)

    def _at(self, mu: float) -> float:
        if mu < self.ir_scale and self.scheme == "cutoff":
            return 0.0
        return self.above(max(float(mu), self.ir_scale))

    def __reduce_ex__(self, protocol: Any) -> Any:
        """A pickle of a dark running holds the call that makes it."""
        if not isinstance(self.above, DarkRunning):
            return super().__reduce_ex__(protocol)
        return functools.partial(dark_running, **asdict(self.above), scheme=self.scheme), ()

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Pickles of releases up to 1.1 hold a bare function, in 1.1 with the arguments of `dark_running`."""
        above = state["above"]
        if state.get("arguments"):
            above = DarkRunning(colours=state["colours"], **dict(state["arguments"]))
        elif not isinstance(above, Running):
            above = UnknownRunning(above)
        self.__dict__.update(above=above, ir_scale=state["ir_scale"], scheme=state["scheme"])


@functools.lru_cache(maxsize=256)
def _sampled(coupling: RunningCoupling) -> Sampled:
    from .sampling import SampledCoupling  # a look-up never needs it, and so starts sooner

    return SampledCoupling(coupling._at, (coupling.ir_scale, *coupling.above.thresholds))


@dataclass(frozen=True, eq=False)
class FunctionCoupling(Coupling):
    """A user's α(μ/GeV), followed at every scale. `flavours` has the masses that the model's name implies."""

    function: Callable[[float], float]
    flavours: tuple[float, ...] = ()

    @property
    def flavour_masses(self) -> tuple[float, ...]:
        return self.flavours

    @functools.cached_property
    def sampled(self) -> Sampled:
        from .sampling import SampledCoupling

        return SampledCoupling(self.function)


def runs_like_qcd(coupling: Coupling, colours: int) -> bool:
    """Whether it is α_s, even as a user's function: one of an SU(3) that has its value at m_Z."""
    if coupling.knows_its_flavours:
        return coupling.flavour_masses == QUARK_MASSES
    is_function = colours == 3 and not isinstance(coupling, FrozenCoupling)
    return is_function and _STRONG_AT_Z[0] < float(coupling.sampled(np.array(Z_MASS))) < _STRONG_AT_Z[1]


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
