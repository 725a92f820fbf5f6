"""The result of one evolution."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from ..arrays import Array
from ..validity.doubts import Doubt

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True, eq=False)
class History:
    """One evolution. Masses and the width are in GeV, and cross sections in GeV⁻².

    Attributes:
        omega_h2: Ωh² at the final temperature, counting each X that is left as one χ if there is a χ.
        doubts: What could change it by more than 1%, the largest first.
        x: m/T.
        mediator_yield, equilibrium_yield: Y of X and its antiparticle, and its value in equilibrium.
        dark_matter_yield: Y of χ, or of X if that is the dark matter.
        annihilation, bound_states: ⟨σv⟩_ann with the user's own, and ⟨σv⟩_eff,BSF. The latter is held
            constant before x = 1 and once no X is left.
    """

    model: str
    m: float
    m_chi: float | None
    width: float | None
    omega_h2: float
    doubts: tuple[Doubt, ...]
    x: Array
    mediator_yield: Array
    equilibrium_yield: Array
    dark_matter_yield: Array
    annihilation: Array
    bound_states: Array

    @property
    def temperature(self) -> Array:
        """T in GeV."""
        return self.m / self.x

    @property
    def doubt(self) -> float:
        """The size of the largest doubt, relative to Ωh²; 0 if there is none."""
        return abs(self.doubts[0].effect) if self.doubts else 0.0

    def plot(self) -> "Figure":
        """The yields and cross sections against x. Save the matplotlib figure with `savefig`."""
        from ..plots.history import draw_history

        return draw_history(self)
