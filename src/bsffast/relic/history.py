"""The result of one evolution."""

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING

from ..arrays import Array
from ..validity.doubts import Doubt, change_in_words
from .cosmology import METRE
from .scenario import describe_point

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True, eq=False, repr=False)
class History:
    """One evolution. Masses and the width are in GeV, and cross sections in GeV⁻².

    Attributes:
        omega_h2: Ωh² today. Each X that is left at the end counts as one χ, unless it outlives the Universe.
        doubts: What could change it by more than 1%, the largest first.
        x: m/T.
        mediator_yield, equilibrium_yield: Y of X and its antiparticle, and its value in equilibrium.
        dark_matter_yield: Y of χ, or of X if that is the dark matter.
        annihilation, bound_states: ⟨σv⟩_ann with the user's own, and ⟨σv⟩_eff,BSF. The latter is held
            constant before x = 1 and once no X is left.
        regime: What decides Ωh²: "freeze-out", "coannihilation", "conversion-driven freeze-out", "freeze-in",
            "superWIMP" or "relativistic decoupling".
        leading_processes: Each that does over 2% of the annihilation, with its share; and then the same for
            conversion, if that is not in equilibrium.
        late_decay: A remark, if X decays after nucleosynthesis has begun.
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
    late_decay: str | None = None
    yukawa: float | None = None
    regime: str = ""
    leading_processes: tuple[tuple[str, float], ...] = ()

    def __repr__(self) -> str:
        leading = ", ".join(f"{name} ({share:.0%})" for name, share in self.leading_processes[:6])
        lines = [
            f"History of {describe_point(self.model, self)}",
            f"Ωh² = {self.omega_h2:.4g}" + f" by {self.regime}" * bool(self.regime),
            *[f"leading processes: {leading}"] * bool(leading),
            *[f"decay length cτ = {self.decay_length:.3g} m"] * (self.width is not None),
            *(f"in doubt by {change_in_words(doubt.effect)}: {doubt.kind}" for doubt in self.doubts),
            *filter(None, [self.late_decay]),
        ]
        return "\n  ".join(lines)

    @property
    def temperature(self) -> Array:
        """T in GeV."""
        return self.m / self.x

    @property
    def decay_length(self) -> float:
        """cτ of X in metres; infinite if it has no width."""
        return 1 / (self.width * METRE) if self.width else math.inf

    @property
    def doubt(self) -> float:
        """The size of the largest doubt, relative to Ωh²; 0 if there is none."""
        return abs(self.doubts[0].effect) if self.doubts else 0.0

    def plot(self) -> "Figure":
        """The yields and cross sections against x. Save the matplotlib figure with `savefig`."""
        from ..plots.history import draw_history

        return draw_history(self)
