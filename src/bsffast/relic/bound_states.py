"""Where the Boltzmann equations get ⟨σv⟩_eff,BSF from: a table if there is one, or else a computation."""

from dataclasses import replace
from typing import NamedTuple, Protocol

from ..arguments import DEFAULT_N_MAX, SCHEMES
from ..arrays import Array, Integers
from ..compute.cross_section import Summation
from ..lookup.manifest import shipped_manifest, table_stem
from ..lookup.tables import Tables, shipped_tables
from ..models import CATALOGUE, tabulated_twin
from ..theory.couplings import FrozenCoupling
from .on_demand import ComputedBoundStates
from .scenario import Particle


class BoundStates(Protocol):
    """The bound states of one particle of one mass."""

    def at(self, x: Array) -> tuple[Array, Integers]:
        """⟨σv⟩ in GeV⁻² and the `Caveat` bits, at rising x ≥ 1."""

    def other_scheme(self) -> "BoundStates | None":
        """The same under the other infrared scheme, if that can be had."""


class TabulatedBoundStates(NamedTuple):
    """The model `name` of these tables, at a scheme or a frozen coupling."""

    tables: Tables
    name: str
    alpha: str | float
    m: float

    def at(self, x: Array) -> tuple[Array, Integers]:
        """See `BoundStates`."""
        return self.tables._lookup(self.name).judged(x, self.m, self.alpha)

    def other_scheme(self) -> "TabulatedBoundStates | None":
        """See `BoundStates`."""
        if not isinstance(self.alpha, str):
            return None
        other = SCHEMES[1 - SCHEMES.index(self.alpha)]
        return self._replace(alpha=other) if table_stem(self.name, other) in self.tables._set.stems else None


def table_coupling(particle: Particle) -> str | float | None:
    """What a look-up takes as `alpha` for this force; None for a plain function."""
    force = particle.force
    if isinstance(force.alpha, FrozenCoupling):
        return force.alpha.alpha
    return force.running.scheme if force.running else None


def shipped_name(particle: Particle, m: float, summation: Summation) -> str | None:
    """The catalogue model whose shipped table holds this very physics at this mass."""
    alpha, running = table_coupling(particle), particle.force.running
    if (
        summation.tolerance
        or summation.n_max != DEFAULT_N_MAX
        or alpha is None
        or (running and not running.is_qcd)
    ):
        return None
    if len(particle.request.parts) > 1:
        return particle.request.label if particle.request.label in CATALOGUE and not running else None
    name = tabulated_twin(replace(particle.request.parts[0], coupling=alpha))
    if name and isinstance(alpha, str):
        masses = shipped_manifest().tables[table_stem(name, alpha)].masses
        return name if masses[0] <= m <= masses[-1] else None
    return name


def bound_states_of(particle: Particle, m: float, summation: Summation) -> BoundStates:
    """From the shipped tables where they apply."""
    name, alpha = shipped_name(particle, m, summation), table_coupling(particle)
    if name and alpha:
        return TabulatedBoundStates(shipped_tables(), name, alpha, m)
    return ComputedBoundStates(particle, m, summation)
