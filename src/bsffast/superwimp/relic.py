"""From the yields to the dark matter mass and the Lyman-α verdict."""

from dataclasses import dataclass, replace

import numpy as np

from ..basics.arguments import choice, positive_number
from ..basics.arrays import Array
from ..boltzmann.cosmology import DENSITY_PER_YIELD, OBSERVED_DENSITY, Cosmology
from ..boltzmann.lyman_alpha import decay_parameter, least_mass
from ..lookup.tables import Tables
from ..sectors.bound_states import BoundStates
from ..sectors.build import solved_with
from ..sectors.levels import solved
from ..sectors.point import Point
from ..theory.constants import TOP_MASS
from ..theory.couplings import Coupling
from ..theory.inclusions import Include, best_unless_given
from ..theory.models import ALL_NAMES, model_name
from ..theory.request import theory_of

FINAL_TEMPERATURE = 1.0  # GeV
_EXHAUSTED = 1e-12  # of Y/Y_χ
_SCALAR_TRIPLETS = ("QCD-SU", "QCD-SD", "QCD-S")
_MASS_RANGE = (1e2, 1e7)  # GeV, as tabulated
_SMALLEST_WIDTH = 1e-20  # GeV; H = Γ must lie where the degrees of freedom are known
_LARGEST_DECAY_PARAMETER = 0.01  # freeze-in then brings χ to a tenth of equilibrium
_LARGEST_MASS_RATIO = 0.1


@dataclass(frozen=True, eq=False, repr=False)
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

    def __repr__(self) -> str:
        verdict = "allowed" if self.lyman_alpha_allowed else "excluded"
        return (
            f"Evolution of {self.model or 'a mediator that does not bind'} at m = {self.m:g} GeV, "
            f"width = {self.width:g} GeV\n"
            f"  m_chi = {self.dark_matter_mass:.4g} GeV, "
            f"or {self.mass_bracket[0]:.4g} GeV if all that is left decays\n"
            f"  {verdict} by Lyman-α, which needs m_chi > {self.lyman_alpha_mass:.2g} GeV"
        )

    @property
    def lyman_alpha_allowed(self) -> bool:
        """Whether `dark_matter_mass` passes the Lyman-α bound."""
        return self.dark_matter_mass >= self.lyman_alpha_mass


def _mediator_name(model: str | None) -> str | None:
    if model is None or str(model).strip().lower() == "none":
        return None
    if str(model).strip().lower() not in (alias.lower() for alias in ALL_NAMES):
        choice("model", model, (*_SCALAR_TRIPLETS, "none"))  # raises, and suggests only what would work
    if (name := model_name(model)) not in _SCALAR_TRIPLETS:
        known = ", ".join(_SCALAR_TRIPLETS)
        raise ValueError(
            f"superwimp is not implemented for model {name}; use {known} or None, or bsffast.relic"
        )
    return name


def solve_point(
    model: str | None, m: float, width: float, tables: Tables, alpha_s: Coupling, include: Include = None
) -> Evolution:
    """Check the arguments, solve, and check the solution."""
    name = _mediator_name(model)
    m, width = positive_number("m", m), positive_number("width", width)
    quark_mass = TOP_MASS if str(model).strip().lower().endswith("_tr") else 0.0
    if m <= quark_mass:
        raise ValueError(
            f"the decay of {model} to a top quark is closed: m = {m:g} GeV is below {TOP_MASS:g} GeV"
        )
    if not _MASS_RANGE[0] <= m <= _MASS_RANGE[1]:
        raise ValueError(f"m must lie between {_MASS_RANGE[0]:g} and {_MASS_RANGE[1]:g} GeV, got {m:g}")
    largest = _LARGEST_DECAY_PARAMETER / decay_parameter(m, 1.0, m)
    if not _SMALLEST_WIDTH <= width <= largest:
        raise ValueError(
            f"width must lie between {_SMALLEST_WIDTH:g} and {largest:.3g} GeV at this m, got {width:g}: "
            "below, the decay follows the QCD transition; above, inverse decays matter"
        )

    theory = replace(theory_of(name or "QCD-S", include=best_unless_given(include)), coupling=alpha_s)
    # χ is too rare for inverse decays, so its mass drops out of the equations.
    point = Point(theory, m, m_chi=0.0, width=width, cosmology=Cosmology(FINAL_TEMPERATURE))
    if name and theory.standard_form.include:
        solution = solved(replace(point, chooses_levels=True, sums_all_levels=True), judged=False)
    else:
        solution = solved_with(point, BoundStates(theory, m, tables) if name else None)
    yields = solution.yields
    x, equilibrium = yields.x[yields.reported], yields.rates.equilibrium[yields.reported]
    mediator, dark_matter = yields.values
    mediator = np.where(mediator < _EXHAUSTED * dark_matter, 0.0, mediator)

    made, total = float(dark_matter[-1]), float(dark_matter[-1] + mediator[-1])
    lightest, mass = (OBSERVED_DENSITY / (DENSITY_PER_YIELD * y) for y in (total, made))
    if mass + quark_mass >= m and quark_mass:
        raise ValueError(
            f"the decay of {model} to a top quark is closed for the m_chi = {mass:.3g} GeV that it needs"
        )
    if mass > _LARGEST_MASS_RATIO * m:
        raise ValueError(
            f"at width = {width:g} GeV the relic density needs a dark matter mass that is not small "
            f"against m = {m:g} GeV (more than {_LARGEST_MASS_RATIO:.0%} of it)"
        )
    minimum = least_mass(solution)
    return Evolution(name, m, width, x, mediator, equilibrium, dark_matter, mass, (lightest, mass), minimum)
