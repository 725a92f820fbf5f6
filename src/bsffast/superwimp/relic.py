"""From the yields to the dark matter mass and the Lyman-α verdict."""

from dataclasses import dataclass

import numpy as np

from ..arguments import positive_number
from ..arrays import Array
from ..lookup.tables import Tables
from ..models import catalogue_name
from ..relic.boltzmann import solve_yields
from ..theory.couplings import Coupling
from .annihilation import thermal_annihilation
from .lyman_alpha import FREEZE_IN_MINIMUM, decay_parameter, late_decay_minimum

OBSERVED_DENSITY = 0.12  # Ωh²
_DENSITY_PER_YIELD = 2.744e8  # Ωh² = this × (m_χ/GeV) Y_χ

_SCALAR_TRIPLETS = ("QCD-SU", "QCD-SD", "QCD-S")
_MASS_RANGE = (1e2, 1e7)  # GeV, as tabulated
_SMALLEST_WIDTH = 1e-20  # GeV; H = Γ must lie where the degrees of freedom are known
_LARGEST_DECAY_PARAMETER = 0.01  # freeze-in then brings χ to a tenth of equilibrium
_LARGEST_MASS_RATIO = 0.1
_END_OF_FREEZE_IN = 20.0  # x
_SMALLEST_WARM_SHARE = 0.02


@dataclass(frozen=True, eq=False)
class Evolution:
    """One superWIMP history. Masses and the width are in GeV.

    Attributes:
        x: m/T, up to T = 1 GeV.
        mediator_yield: Y of mediators and antimediators; 0 once it is below 1e-12 of Y_χ.
        equilibrium_yield: Its value in equilibrium.
        dark_matter_yield: Y_χ.
        dark_matter_mass: The m_χ that gives Ωh² = 0.12 from Y_χ at T = 1 GeV.
        mass_bracket: The m_χ if every mediator left at 1 GeV decays, and if none does.
        lyman_alpha_mass: The smallest m_χ that Lyman-α allows.
    """

    model: str | None
    m: float
    width: float
    x: Array
    mediator_yield: Array
    equilibrium_yield: Array
    dark_matter_yield: Array
    dark_matter_mass: float
    mass_bracket: tuple[float, float]
    lyman_alpha_mass: float

    @property
    def lyman_alpha_allowed(self) -> bool:
        """Whether `dark_matter_mass` passes the Lyman-α bound."""
        return self.dark_matter_mass >= self.lyman_alpha_mass


def solve_point(model: str | None, m: float, width: float, tables: Tables, alpha_s: Coupling) -> Evolution:
    """Check the arguments, solve, and check the solution."""
    name = None if model is None else catalogue_name(model)
    m, width = positive_number("m", m), positive_number("width", width)
    if name not in (None, *_SCALAR_TRIPLETS):
        known = ", ".join(_SCALAR_TRIPLETS)
        raise ValueError(f"annihilation is not implemented for model {name}; use {known} or None")
    if not _MASS_RANGE[0] <= m <= _MASS_RANGE[1]:
        raise ValueError(f"m must lie between {_MASS_RANGE[0]:g} and {_MASS_RANGE[1]:g} GeV, got {m:g}")
    largest = _LARGEST_DECAY_PARAMETER / decay_parameter(m, 1.0, m)
    if not _SMALLEST_WIDTH <= width <= largest:
        raise ValueError(
            f"width must lie between {_SMALLEST_WIDTH:g} and {largest:.3g} GeV at this m, got {width:g}: "
            "below, the decay follows the QCD transition; above, inverse decays matter"
        )

    def sigma_v(x: Array) -> Array:
        direct = thermal_annihilation(alpha_s, m, x)
        # At x < 1 the mediator is in equilibrium whatever the cross section.
        return direct + tables.fastXS(name, np.maximum(x, 1.0), m) if name else direct

    yields = solve_yields(m, width, sigma_v)
    made, total = float(yields.dark_matter[-1]), float(yields.dark_matter[-1] + yields.mediator[-1])
    lightest, mass = (OBSERVED_DENSITY / (_DENSITY_PER_YIELD * y) for y in (total, made))
    if mass > _LARGEST_MASS_RATIO * m:
        raise ValueError(
            f"at width = {width:g} GeV the relic density needs a dark matter mass that is not small "
            f"against m = {m:g} GeV (more than {_LARGEST_MASS_RATIO:.0%} of it)"
        )
    warm_share = 1 - np.interp(_END_OF_FREEZE_IN, yields.x, yields.dark_matter) / total
    minimum = max(
        FREEZE_IN_MINIMUM, late_decay_minimum(m, width) if warm_share > _SMALLEST_WARM_SHARE else 0.0
    )
    return Evolution(name, m, width, *yields, mass, (lightest, mass), minimum)
