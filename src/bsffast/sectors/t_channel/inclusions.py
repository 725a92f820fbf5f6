"""What `include` adds to a t-channel model. Where it is left out, the same reactions give its doubt."""

import math
from collections.abc import Sequence

import numpy as np

from ...boltzmann.omissions import Estimate, Omission, omission
from ...boltzmann.sector import CONVERSION, DECAY, SIGMA_CHI_CHI, Reaction
from ...boltzmann.solution import Solution
from ...physics.equilibrium import time_dilation
from ...theory.constants import ALPHA_EM
from ...theory.correction import Correction
from ...theory.inclusions import BREMSSTRAHLUNG, STATISTICS
from ...validity.kinds import Trait, kind_of
from .conversion import pauli_blocking
from .rates import YukawaRates

_WEAKEST_BREMSSTRAHLUNG = 1e-3  # the λ below which χ does not annihilate with itself


def _bremsstrahlung(own: YukawaRates) -> list[Reaction]:
    """A third particle lifts the suppression of χχ → f f̄ (Bringmann et al., arXiv:1203.1312, for massless f).

    σv = α C N_c λ⁴ g(μ)/64π²m_χ² with μ = m²/m_χ² for a Majorana χ, and eight times that for a real scalar.
    """
    mediator, f = own.mediator, own.mediator.fermion
    if (
        mediator.family not in ("S3M", "F3S")
        or f.mass >= mediator.m_chi
        or own.yukawa < _WEAKEST_BREMSSTRAHLUNG
    ):
        return []
    from scipy.special import spence  # slow to import, and other models do without it

    ratio = (mediator.m / mediator.m_chi) ** 2
    mu = min(max(ratio, 1 + 1e-9), 30.0)  # beyond, g falls as 1/μ⁴
    z = (mu + 1) / (2 * mu)
    shape = (mu + 1) * (math.pi**2 / 6 - math.log(z) ** 2 - 2 * spence(1 - z)) + (4 * mu + 3) / (mu + 1)
    shape += (4 * mu * mu - 3 * mu - 1) / (2 * mu) * math.log((mu - 1) / (mu + 1))
    coupling = (
        (4 / 3 * own.alpha_s + f.charge**2 * ALPHA_EM) * f.colours * (8 if mediator.family == "F3S" else 1)
    )
    sigma_v = coupling * own.yukawa**4 * shape * (mu / ratio) ** 4 / (64 * math.pi**2 * mediator.m_chi**2)
    sigma_v *= 1 - (f.mass / mediator.m_chi) ** 2
    name = f"χ χ → {f.name} {f.name}~ and " + ("g or γ" if f.colours == 3 else "γ")
    return [Reaction(name, SIGMA_CHI_CHI, lambda x: np.full(x.size, sigma_v))]


def _statistics(own: YukawaRates) -> list[Reaction]:
    """Conversion with Bose enhancement and Pauli blocking, for an X at rest."""
    if own.decays_fast:
        return []
    mediator = own.mediator
    blocked = Reaction(
        DECAY, CONVERSION, lambda x: own.width * time_dilation(x) * pauli_blocking(mediator, mediator.m / x)
    )
    return [blocked, own.scattering_reaction(quantum=True)]


# Each one's reactions, and what they are worth.
_REACTIONS = {
    BREMSSTRAHLUNG: (_bremsstrahlung, "its s wave"),
    STATISTICS: (_statistics, "both, with X at rest"),
}


def included_reactions(own: YukawaRates, include: Sequence[str]) -> list[Reaction]:
    """The reactions that these names of `include` add."""
    return [each for named, (made, _) in _REACTIONS.items() if named.name in include for each in made(own)]


def _with_reactions(solution: Solution, own: YukawaRates, correction: Correction) -> Estimate:
    reactions = _REACTIONS[correction][0](own)
    return solution.nodes.with_reactions(reactions) if reactions else None


_OMISSIONS = {
    each: omission(kind_of(each, size_from, Trait.YUKAWA))(_with_reactions)
    for each, (_, size_from) in _REACTIONS.items()
}


def omitted_reactions(own: YukawaRates, include: Sequence[str]) -> list[Omission]:
    """The doubts of the names that `include` lacks."""
    return [omitted(own, each) for each, omitted in _OMISSIONS.items() if each.name not in include]
