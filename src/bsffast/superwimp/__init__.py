"""The superWIMP scenario: a scalar colour triplet freezes out and then decays into dark matter."""

from ..basics.signatures import underflowing_quietly
from ..lookup.tables import shipped_tables
from ..pickles import publish
from ..theory.couplings import strong_coupling
from ..theory.inclusions import Include
from ..validity.categories import LateDecayWarning
from ..validity.filters import warn
from .relic import Evolution, solve_point

__all__ = ["Evolution", "dark_matter_mass", "evolve"]
publish(__name__, [Evolution])

_WIDE_BRACKET = 1.1


@underflowing_quietly
def evolve(model: str | None, m: float, width: float, *, include: Include = None) -> Evolution:
    """The whole evolution of a mediator of mass `m` and decay width `width`, both in GeV.

    `model` is QCD-SU (top-philic), QCD-SD (bottom-philic), QCD-S, or None for no bound states.
    `include` is that of `relic.density`: by default our best physics, and "none" for the paper's.

    Raises:
        ValueError: For another model, m outside 1e2 … 1e7 GeV, a width outside the valid range, a closed
            decay to a top quark, or a solution whose m_χ is not small against m.
        RuntimeError: If the solver fails.
    """
    return solve_point(model, m, width, shipped_tables(), strong_coupling("cutoff"), include)


def dark_matter_mass(model: str | None, m: float, width: float, *, include: Include = None) -> float:
    """The m_χ in GeV that gives Ωh² = 0.12, from Y_χ at T = 1 GeV. Arguments and errors are `evolve`'s.

    Warns if later decays could lower it by more than 10%.
    """
    lightest, mass = evolve(model, m, width, include=include).mass_bracket
    if mass > _WIDE_BRACKET * lightest:
        point = f"m = {m:g} GeV, width = {width:g} GeV"
        warn(
            f"at {point}, decays after T = 1 GeV can lower m_chi from {mass:.3g} to {lightest:.3g} GeV",
            LateDecayWarning,
        )
    return mass
