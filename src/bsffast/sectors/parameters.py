"""The parameters of a relic call, and the cosmologies that bring their own."""

from typing import Any

from ..basics.parameter import End, Parameter
from ..boltzmann.cosmology import EXTRA_DOF, FINAL_TEMPERATURE, KINETIC_DECOUPLING, Cosmology
from ..boltzmann.hidden_sector import HiddenCosmology
from ..boltzmann.reheating import ReheatingCosmology

# Beside the standard one. A call gets the one whose parameters it gives.
COSMOLOGIES: list[type[Cosmology]] = [
    ReheatingCosmology,
    HiddenCosmology,
]
LEAST_SPLITTING = 1e-7  # over the mass


def _users_rate(name: str, what: str, symbol: str, unit: str = "GeV^-2", **more: Any) -> Parameter:
    return Parameter(name, what, symbol, unit, may_vanish=True, may_be_function=True, is_detail=True, **more)


_DECLARED = (
    Parameter(
        "m",
        "the mass of X, the particle that binds",
        "m",
        "GeV",
        search=(End(0.1), End(1e9)),
        is_of_a_species=True,
    ),
    Parameter("alpha", "a frozen coupling", r"\alpha", search=(End(1e-5), End(0.5))),
    Parameter(
        "m_chi",
        "the mass of its lighter partner chi",
        r"m_\chi",
        "GeV",
        search=(End(1e-12, 1), End(1, 1)),
        may_lie_higher=False,
    ),
    Parameter(
        "splitting",
        "m - m_chi; any two of the three will do",
        r"m - m_\chi",
        "GeV",
        may_vanish=True,
        search=(End(LEAST_SPLITTING, 1), End(0.5, 1)),
        is_of_a_species=True,
    ),
    Parameter(
        "width",
        "of the decay of X into chi, at rest; 0 makes X stable, and without one the two coannihilate",
        r"\Gamma",
        "GeV",
        may_vanish=True,
        search=(End(1e-30, 1), End(1e-6, 1)),
        is_of_a_species=True,
    ),
    Parameter(
        "yukawa",
        "the coupling of a t-channel model such as S3M_uR, which brings the width and all tree-level rates",
        r"\lambda",
        search=(End(1e-12), End(3)),
        is_of_a_species=True,
    ),
    Parameter(
        "boson_mass",
        "of the gauge boson; among several species, that of the dark forces",
        "M",
        "GeV",
        may_vanish=True,
        smallest=1e-60,
        search=(End(1e-6, 1), End(0.89, 1)),
        may_lie_higher=False,
    ),
    Parameter(
        "asymmetry",
        "of a stable X: particles less antiparticles, for each unit of entropy today",
        r"\eta",
        may_vanish=True,
        search=(End(1e-13, -1), End(1e-6, -1)),
    ),
    KINETIC_DECOUPLING,
    *(each for cosmology in COSMOLOGIES for each in cosmology.parameters),
    EXTRA_DOF,
    FINAL_TEMPERATURE,
    Parameter(
        "g_chi",
        "the internal states of chi, with its antiparticle's; by default 2, or those of a name like F3S_uR",
        r"g_\chi",
        is_detail=True,
    ),
    Parameter(
        "hard_scale",
        "where alpha is taken in the annihilation; by default 2m",
        r"\mu",
        "GeV",
        may_be_function=True,
        is_detail=True,
    ),
    _users_rate(
        "annihilation", "of X with its antiparticle, in place of ours", r"\sigma v", is_of_a_species=True
    ),
    _users_rate("sigma_xx", "the same, added to ours", r"\sigma_{XX} v", is_of_a_species=True),
    _users_rate("sigma_chi_x", "the annihilation of chi with X", r"\sigma_{\chi X} v", is_of_a_species=True),
    _users_rate("sigma_chi_chi", "the annihilation of chi with itself", r"\sigma_{\chi\chi} v"),
    _users_rate("sigma_mixed", "the annihilation of each two species", r"\sigma_{XX'} v"),
    _users_rate(
        "conversion",
        "the rate at which one X scatters into chi",
        r"\Gamma_\mathrm{scat}",
        "GeV",
        is_of_a_species=True,
    ),
)
PARAMETERS = {each.name: each for each in _DECLARED}
SOLVABLE = [name for name, each in PARAMETERS.items() if each.search]
TARGET = Parameter("target", "the density that a search looks for", r"\Omega h^2")
