"""Turns the `model`, `alpha`, x and m of a first-principles call into physics objects."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ..arguments import broadcast, positive_array, positive_number, scheme_name
from ..arrays import Array, Integers
from ..diagnostics import describe_point
from ..models import (
    LISTINGS,
    Model,
    check_gauge_group,
    decay_threshold,
    model_name,
    tabulated_parts,
    top_weight,
)
from ..physics.coulomb import find_spectrum
from ..physics.spectrum import Spectrum
from ..theory.conventions import CONVENTIONS, Conventions, check_conventions, conventions_named
from ..theory.couplings import FrozenCoupling, SampledCoupling
from ..theory.force import Force, force_of
from ..theory.running import RunningCoupling, alpha_s, strong_coupling

# The range of x α_b² over which the kernels neither overflow nor lose digits.
_SCALED_X_RANGE = (1e-16, 1e12)


class Request(NamedTuple):
    """A model by name or by value. QED-F has two parts; every other model has one."""

    label: str
    parts: tuple[Model, ...]
    coupling: Any
    conventions: Conventions = CONVENTIONS["paper"]

    def mixed(self, values: Any, m: float) -> Array:
        """The model's value at mass m, from values[part]."""
        weights = [1.0] if len(self.parts) == 1 else [1 - float(top_weight(m)), float(top_weight(m))]
        return np.asarray(
            sum(weight * value for weight, value in zip(weights, values, strict=True) if weight)
        )

    def single_part(self) -> Model:
        """The model, for calls that cannot mix two."""
        if len(self.parts) > 1:
            raise ValueError(f"model {self.label} mixes two networks; ask for QED-FexclTop or QED-FinclTop")
        return self.parts[0]

    def without_transitions(self) -> "Request":
        """The same with its levels unconnected."""
        return self._replace(parts=tuple(replace(part, transitions=False) for part in self.parts))

    def ignores(self, alpha: Any) -> bool:
        """Whether `alpha` is a number, and this is an SM QCD model by name, on which that has no effect."""
        return is_numeric(alpha) and self.label in LISTINGS and isinstance(self.coupling, str)

    def threshold(self, force: Force) -> float:
        """The mass in GeV below which a decay channel that the model counts on is closed."""
        return decay_threshold(self.parts[0], with_quarks=bool(force.running and force.running.is_qcd))


def is_numeric(alpha: Any) -> bool:
    """Whether the argument `alpha` is meant as one or more frozen couplings."""
    return not (alpha is None or isinstance(alpha, str) or callable(alpha))


def resolve_model(model: str | Model, conventions: str = "paper") -> Request:
    """Look a name up, or wrap a `Model`."""
    chosen = conventions_named(conventions)
    if isinstance(model, Model):
        request = Request("the model", (model,), model.coupling, chosen)
    else:
        name = model_name(model)
        parts = tuple(LISTINGS[part].model for part in tabulated_parts(name))
        request = Request(name, parts, LISTINGS[name].model.coupling, chosen)
    check_conventions(request.parts[0], conventions)
    return request


def resolve_force(request: Request, alpha: Any) -> Force:
    """The force that one value of `alpha` selects."""
    model, own = request.parts[0], _with_schemes(request.coupling)
    if is_numeric(alpha):
        alpha = positive_number("alpha", alpha)
    if alpha is None or request.ignores(alpha):
        if own is None:
            raise ValueError(f"alpha is needed: SU({model.colours}) has no Standard Model coupling")
        alpha = own
    elif isinstance(alpha, str):
        scheme = scheme_name(alpha)
        if not isinstance(own, RunningCoupling):
            raise ValueError(
                f"alpha = {alpha!r} selects an infrared scheme, which {request.label} does not have"
            )
        alpha = own.with_scheme(scheme)
    check_gauge_group(alpha, model.colours)
    alpha = _with_schemes(alpha)
    if isinstance(alpha, RunningCoupling):
        return force_of(model, alpha)
    return force_of(model, SampledCoupling(alpha) if callable(alpha) else FrozenCoupling(alpha))


def _with_schemes(coupling: Any) -> Any:
    """SM QCD as a `RunningCoupling`, however it is spelled; anything else as it is."""
    if coupling is alpha_s:
        return strong_coupling("cutoff")
    return strong_coupling(coupling) if isinstance(coupling, str) else coupling


def describer(request: Request, x: Array, m: float) -> Callable[[int], str]:
    """Names the point at an index of x, for `Worst.add`."""
    return lambda index: describe_point(request.label, x[index], m, None)


class Curve(NamedTuple):
    """The points of a call that share a mass and a force. Point indices[i] lies at x[back[i]]; x rises."""

    force: Force
    mass: float
    x: Array
    indices: Integers
    back: Integers


class Points:
    """Broadcast x, m and alpha, sorted into curves."""

    def __init__(self, request: Request, x: Any, m: Any, alpha: Any) -> None:
        self._request, self._numeric = request, is_numeric(alpha)
        self._force = None if self._numeric else resolve_force(request, alpha)
        arrays = broadcast(
            x=positive_array("x", x),
            m=positive_array("m", m),
            alpha=positive_array("alpha", alpha if self._numeric else 1),
        )
        self.shape, self.size = arrays[0].shape, arrays[0].size
        self.x, self.m, self._alpha = (array.ravel() for array in arrays)
        self._order = np.lexsort((self._alpha, self.m))
        changes = (np.diff(self.m[self._order]) != 0) | (np.diff(self._alpha[self._order]) != 0)
        self._starts = np.concatenate([[0], np.flatnonzero(changes) + 1, [self.size]])[: self.size + 1]

    def __len__(self) -> int:
        return self._starts.size - 1

    def __getitem__(self, index: int) -> Curve:
        indices = self._order[self._starts[index] : self._starts[index + 1]]
        force = self._force or resolve_force(self._request, self._alpha[indices[0]])
        x, back = np.unique(self.x[indices], return_inverse=True)
        return Curve(force, float(self.m[indices[0]]), x, indices, back)

    def __iter__(self) -> Iterator[Curve]:
        return (self[index] for index in range(len(self)))

    def shaped(self, values: Array) -> Any:
        """A float for scalar arguments, and an array of their shape otherwise."""
        return values.reshape(self.shape) if self.shape else float(values[0])


def checked_levels(request: Request, force: Force, x: Array, m: float, n_max: int) -> Spectrum:
    """The model's levels, after checking that the rates can be computed at every x."""
    levels = find_spectrum(force, m, n_max)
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
    return levels
