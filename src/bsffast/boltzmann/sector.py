"""What the Boltzmann equations are about: species, and the reactions between them.

X is the mediator, which may form bound states, and χ its lighter partner. Rates are functions of x = m_X/T.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from enum import Enum
from typing import NamedTuple, Protocol

from ..basics.arrays import Array, Integers
from .cosmology import AGE_OF_UNIVERSE


class Term(NamedTuple):
    """The species that go into a kind of reaction, and those that come out beside the plasma's particles.

    Its inverse follows from detailed balance. The `name` is the argument of `density` that adds to it.
    """

    name: str
    incoming: tuple[str, ...]
    outgoing: tuple[str, ...] = ()


SIGMA_XX = Term("sigma_xx", ("X", "X"))
SIGMA_CHI_X = Term("sigma_chi_x", ("X", "χ"))
SIGMA_CHI_CHI = Term("sigma_chi_chi", ("χ", "χ"))
CONVERSION = Term("conversion", ("X",), ("χ",))
TERMS = (SIGMA_XX, SIGMA_CHI_X, SIGMA_CHI_CHI, CONVERSION)  # of one species
SIGMA_MIXED = Term("sigma_mixed", ("X", "X′"))
PAIR_CONVERSION = Term("pair_conversion", ("X", "X"), ("X′", "X′"))


class Role(Enum):
    """A reaction that most sectors have, with its name. Another of the same role takes its place."""

    ANNIHILATION = "X X̄ → gauge bosons and fermions"
    CAPTURE = "X X̄ → bound state"
    DECAY = "X → χ"
    SCATTERING = "X → χ by scattering"


ANNIHILATION, CAPTURE, DECAY, SCATTERING = Role
Identity = Role | str  # of a reaction: its role, or else a name that no other has


class Reaction(NamedTuple):
    """One addition to a term of the equations.

    Attributes:
        rate: At rising x: ⟨σv⟩ in GeV⁻², or for a conversion, the rate for one X in GeV.
        branches: If it is a sum, the rate of each process by its name.
        is_smooth: Whether it is known to have no steps or kinks.
        growth: For a conversion, the power of x with which it has filled χ before the evolution begins.
    """

    identity: Identity
    term: Term
    rate: Callable[[Array], Array]
    branches: Callable[[Array], dict[str, Array]] | None = None
    is_smooth: bool = True
    growth: float = 3.0

    @property
    def name(self) -> str:
        """The reaction's name, as users see it."""
        return self.identity.value if isinstance(self.identity, Role) else self.identity

    def by_process(self, x: Array) -> dict[str, Array]:
        """The rate of each process."""
        return self.branches(x) if self.branches else {self.name: self.rate(x)}


class Capture(Protocol):
    """The bound states of a species. Unlike a reaction, they are asked only where some of it is left."""

    def at(self, x: Array) -> tuple[Array, Integers]:
        """⟨σv⟩_eff,BSF in GeV⁻² and its `Caveat` bits, at rising x ≥ 1."""

    def without_caveats(self) -> "Capture":
        """These bound states, spared the work of finding their `Caveat` bits."""


class Species(NamedTuple):
    """A particle with its antiparticle.

    Attributes:
        mass: In GeV. A χ of mass 0 never converts back.
        pairings: k in dn/dt = −⟨σv⟩ n²/k.
        lifetime: In GeV⁻¹, of one that is left at the end; 0 where nothing says how that decays.
        lightened: At each x, by how many T the plasma lowers its mass.
        asymmetry: η = Y₊ − Y₋, of one that is stable.
    """

    mass: float
    states: float
    pairings: int = 1
    bound_states: Capture | None = None
    lifetime: float = math.inf
    lightened: Callable[[Array], Array] | None = None
    asymmetry: float = 0.0

    @property
    def survival(self) -> float:
        """The chance that one which is left at the end has not decayed by today."""
        return math.exp(-AGE_OF_UNIVERSE / self.lifetime) if self.lifetime else 0.0


@dataclass(frozen=True)
class Sector:
    """A mediator, perhaps its partner, and their reactions. With no conversion, the two coannihilate."""

    mediator: Species
    partner: Species | None
    reactions: tuple[Reaction, ...]

    @property
    def partner_mass(self) -> float:
        """In GeV; 0 if there is none."""
        return self.partner.mass if self.partner else 0.0

    @property
    def converts_slowly(self) -> bool:
        """Whether X and χ convert at a finite rate, and so may leave equilibrium with each other."""
        return any(reaction.term is CONVERSION for reaction in self.reactions)

    @property
    def masses_today(self) -> tuple[float, float]:
        """The mass in GeV that each X and each χ which is left at the end has today."""
        m_chi = self.partner_mass
        return m_chi + (self.mediator.mass - m_chi) * self.mediator.survival, m_chi

    def with_reactions(self, *reactions: Reaction) -> "Sector":
        """These take the place of those of the same identity, or are added."""
        known = {reaction.identity: reaction for reaction in (*self.reactions, *reactions)}
        return replace(self, reactions=tuple(known.values()))

    def with_bound_states(self, bound_states: Capture | None) -> "Sector":
        """This sector with other bound states of X."""
        return replace(self, mediator=self.mediator._replace(bound_states=bound_states))

    def by_process(self, x: Array, captured: Array | None) -> dict[Term, dict[str, Array]]:
        """For each term, the rate of each process at x. The bound states have given `captured`."""
        found: dict[Term, dict[str, Array]] = {term: {} for term in TERMS}
        for reaction in self.reactions:
            found[reaction.term] |= {
                name: rate for name, rate in reaction.by_process(x).items() if rate.any()
            }
        if captured is not None:
            found[SIGMA_XX][CAPTURE.value] = captured
        return found
