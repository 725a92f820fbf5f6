"""Turns the `model` and `alpha` of a first-principles call into physics objects."""

import math
from typing import Any, NamedTuple

from ..arguments import positive_number, scheme_name
from ..arrays import Array
from ..diagnostics import CAVEATS, STRONGEST_BINDING, Caveat, Notices, describe_point, warn
from ..models import CATALOGUE, Model, catalogue_name, tabulated_parts, top_weight
from ..physics.effective import force_of
from ..physics.levels import Levels, find_levels
from ..theory.couplings import Coupling, FrozenCoupling, SampledCoupling
from ..theory.running import RunningCoupling, strong_coupling

# The range of x α_b² over which the kernels neither overflow nor lose digits.
_SCALED_X_RANGE = (1e-16, 1e12)
_NOTICES = {name: Notices(name) for name in CATALOGUE}


class Request(NamedTuple):
    """A model by name or by value. QED-F has two parts; every other model has one."""

    label: str
    parts: tuple[Model, ...]
    coupling: Any

    def weights(self, m: float) -> list[float]:
        """The share of each part at mass m."""
        return [1.0] if len(self.parts) == 1 else [1 - float(top_weight(m)), float(top_weight(m))]

    @property
    def runs_as_given(self) -> bool:
        """Whether this is an SM QCD model of the catalogue, on which a number has no effect."""
        return self.label in CATALOGUE and isinstance(self.coupling, str)


def resolve_model(model: str | Model) -> Request:
    """Look a name up in the catalogue, or wrap a `Model`."""
    if isinstance(model, Model):
        return Request("the model", (model,), model.coupling)
    name = catalogue_name(model)
    parts = tuple(CATALOGUE[part].model for part in tabulated_parts(name))
    return Request(name, parts, CATALOGUE[name].model.coupling)


def resolve_coupling(request: Request, alpha: Any, x: float, m: float) -> Coupling:
    """The coupling that one value of `alpha` selects; x and m only name the point in a warning."""
    if alpha is None:
        alpha = request.coupling
        if alpha is None:
            raise ValueError(
                f"alpha is needed: SU({request.parts[0].colours}) has no Standard Model coupling"
            )
    if isinstance(alpha, str):
        scheme = scheme_name(alpha)
        if isinstance(request.coupling, RunningCoupling):
            return request.coupling.with_scheme(scheme).sampled
        if not isinstance(request.coupling, str):
            raise ValueError(
                f"alpha = {alpha!r} selects an infrared scheme, which {request.label} does not have"
            )
        return strong_coupling(scheme).sampled
    if isinstance(alpha, RunningCoupling):
        return alpha.sampled
    if callable(alpha):
        return SampledCoupling(alpha)
    value = positive_number("alpha", alpha)
    if request.runs_as_given:
        _NOTICES[request.label].voice(Caveat.ALPHA_IGNORED, x, m, value)
        return resolve_coupling(request, None, x, m)
    return FrozenCoupling(value)


def checked_levels(request: Request, coupling: Coupling, x: Array, m: float, n_max: int) -> Levels:
    """The model's levels, after checking that the rates can be computed and trusted at every x."""
    levels = find_levels(force_of(request.parts[0], coupling), m, n_max)
    if not levels.count:
        raise ValueError(
            f"m = {m:g} GeV is too light: no level of {request.label} lies above the infrared cut"
        )
    binding = float(levels.kappa[0])
    if binding >= 2:
        raise ValueError(
            f"alpha is too strong: with alpha_b = {binding:g} the binding energy exceeds the mass"
        )
    lowest, highest = (bound / binding / binding for bound in _SCALED_X_RANGE)
    if not lowest <= x.min() <= x.max() <= highest < math.inf:
        got = x.min() if x.min() < lowest else x.max()
        raise ValueError(f"x must lie between {lowest:.3g} and {highest:.3g} at this coupling, got {got:g}")
    if binding > STRONGEST_BINDING:
        category, text = CAVEATS[Caveat.STRONG_COUPLING]
        warn(f"{describe_point(request.label, x[0], m, None)}: {text}", category)
    return levels
