"""A force: its channels, and the coupling that each kind of vertex sees."""

from dataclasses import dataclass, replace

from ..models import Model
from .channels import Multiplet
from .couplings import Coupling
from .running import RunningCoupling


@dataclass(frozen=True)
class Variation:
    """Departures from the paper's choices, by which the theory error is estimated.

    Attributes:
        hard, bohr, scattering, emission: Factors on the scales m, p_n, mv/2 and ω.
        frozen_dipoles: Whether a transition's matrix element takes both levels at the lower one's coupling.
        other_scheme: Whether the infrared scheme is swapped.
    """

    hard: float = 1.0
    bohr: float = 1.0
    scattering: float = 1.0
    emission: float = 1.0
    frozen_dipoles: bool = False
    other_scheme: bool = False


@dataclass(frozen=True)
class Force:
    """A gauge force on one multiplet. `running` is where α comes from, if that has infrared schemes."""

    multiplet: Multiplet
    alpha: Coupling
    running: RunningCoupling | None = None
    variation: Variation = Variation()

    @property
    def hard(self) -> Coupling:
        """α of annihilation and decay."""
        return self.alpha.rescaled(self.variation.hard)

    @property
    def bohr(self) -> Coupling:
        """α of the potential that binds a level."""
        return self.alpha.rescaled(self.variation.bohr)

    @property
    def scattering(self) -> Coupling:
        """α of the potential of a free pair."""
        return self.alpha.rescaled(self.variation.scattering)

    @property
    def emission(self) -> Coupling:
        """α of a radiated gauge boson."""
        return self.alpha.rescaled(self.variation.emission)

    def light_flavours(self, mass: float) -> int:
        """How many of the running coupling's flavours are lighter than this mass in GeV."""
        return sum(flavour < mass for flavour in self.running.flavour_masses) if self.running else 0

    def varied(self, variation: Variation) -> "Force":
        """The same force under other choices."""
        if variation.other_scheme and self.running:
            return Force(
                self.multiplet, self.running.other_scheme.sampled, self.running.other_scheme, variation
            )
        return replace(self, variation=variation)


def force_of(model: Model, alpha: Coupling | RunningCoupling) -> Force:
    """The force that binds the model."""
    if isinstance(alpha, RunningCoupling):
        return Force(model.multiplet, alpha.sampled, alpha)
    return Force(model.multiplet, alpha)
