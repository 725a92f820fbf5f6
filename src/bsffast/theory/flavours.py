"""The light fermions in the loops of a running coupling."""

import functools
import math
from typing import NamedTuple

import numpy as np

from ..basics.arrays import Array
from .beta_functions import beta_coefficients
from .constants import QUARK_MASSES
from .couplings import Coupling, FrozenCoupling, RunningCoupling, runs_like_qcd
from .weak import WEAK_FLAVOURS, WeakCoupling


class Flavours(NamedTuple):
    """So many Dirac fermions in all. The heaviest drop out below the `thresholds`, in GeV."""

    total: float
    thresholds: tuple[float, ...] = ()

    def active(self, scale: Array) -> Array:
        """The n_f with which α runs at these scales in GeV."""
        return self.total - np.less.outer(scale, self.thresholds).sum(axis=-1).astype(float)

    def felt(self, scale: Array | float) -> Array | float:
        """The n_f of a loop at these scales in GeV. A heavy fermion fades out as μ²/(μ² + m²)."""
        squared = scale * scale
        return self.total - sum(mass**2 / (mass**2 + squared) for mass in self.thresholds if mass)


def known_flavours(coupling: Coupling) -> Flavours:
    """Those that the coupling itself names."""
    thresholds = coupling.above.thresholds if isinstance(coupling, RunningCoupling) else ()
    return Flavours(len(coupling.flavour_masses), thresholds or coupling.flavour_masses)


def flavours_from_slope(coupling: Coupling, colours: int, mass: float) -> float | None:
    """The n_f with which two loops run as this coupling does just below the mass; None if it stands still."""
    lower, upper = np.maximum(coupling.sampled(np.array([mass / 2, mass])), 1e-300)
    if math.isclose(lower, upper):
        return None
    slope = 4 * math.pi * (1 / upper - 1 / lower) / math.log(4)
    without, with_one = (np.dot(beta_coefficients(colours, n), [1, upper / (4 * math.pi)]) for n in (0, 1))
    return float(np.clip((slope - without) / (with_one - without), 0, 100))


@functools.lru_cache(maxsize=64)
def loop_flavours(coupling: Coupling, colours: int, mass: float, given: float | None) -> Flavours | None:
    """Those of a particle of this mass in GeV; None if the coupling does not run there, and so has no loops.

    A user's function is an MS-bar coupling too. Unless it knows its flavours or is α_s, they are those that
    the model has `given`, or else follow from its slope.
    """
    if isinstance(coupling, FrozenCoupling):
        return None
    if isinstance(coupling, WeakCoupling):
        return Flavours(WEAK_FLAVOURS)
    if coupling.scheme and coupling.knows_its_flavours:
        return known_flavours(coupling) if mass > coupling.ir_scale else None
    if (from_slope := flavours_from_slope(coupling.with_scheme("plateau"), colours, mass)) is None:
        return None
    if coupling.knows_its_flavours:
        return known_flavours(coupling)
    if runs_like_qcd(coupling, colours):
        return Flavours(len(QUARK_MASSES), QUARK_MASSES)
    return Flavours(from_slope if given is None else given)
