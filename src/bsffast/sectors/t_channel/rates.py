"""The rates that a t-channel model's Yukawa coupling gives the Boltzmann equations, process by process."""

import functools
import math
from collections import defaultdict
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ...basics.arrays import Array
from ...basics.interpolation import positive_quintics
from ...boltzmann.cosmology import Cosmology
from ...boltzmann.sector import (
    ANNIHILATION,
    CONVERSION,
    SCATTERING,
    SIGMA_CHI_CHI,
    SIGMA_CHI_X,
    SIGMA_XX,
    Identity,
    Reaction,
    Term,
)
from ...theory.theory import Theory
from ..sommerfeld import sommerfeld_factors
from ..sources.by_width import scalar_theory
from .annihilation import LIKE_PAIR, MIXED, PAIR, PARTNERS, TO_PARTNERS
from .averages import Average, tree_level
from .bound_decays import BoundDecays, bound_decays
from .collisions import X_NODES, X_PER_DOUBLING, density_factor
from .conversion import scattering_rates
from .fusion import Level, fusing_levels, fusion_rates
from .mediator import Mediator
from .next_order import factors_of, gain_of

TERM_OF = {PAIR: SIGMA_XX, LIKE_PAIR: SIGMA_XX, MIXED: SIGMA_CHI_X, PARTNERS: SIGMA_CHI_CHI}
# λ in V = −λα/r, over that of the singlet of X X̄.
ATTRACTIONS = {"1": 1.0, "8": -1 / 8, "3̄": 1 / 2, "6": -1 / 4, "like": -1.0}
_FAST_DECAY = 1e6  # Γ/H at T = m, above which scattering cannot change Ωh² by 1e-4
_STEEPEST_POWER = 1.5  # of x, with which a rate can grow: that of a resonance at rest

# A rate at the `X_NODES`, for each process.
ByProcess = dict[str, Array]


def interpolated(at_nodes: Array, x: Array) -> Array:
    """A rate at any x: a quintic in the logarithms, continued as a power law."""
    positions = X_PER_DOUBLING * np.log2(x / X_NODES[0])
    return positive_quintics(at_nodes, positions, _STEEPEST_POWER * math.log(2) / X_PER_DOUBLING)


def sum_of_processes(processes: ByProcess, x: Array) -> Array:
    """Each is interpolated alone, since a sum has a sharp bend where one process takes over from another."""
    return interpolated(np.array(list(processes.values())), x).sum(axis=0)


def each_interpolated(processes: ByProcess, x: Array) -> ByProcess:
    return {name: interpolated(rate, x) for name, rate in processes.items() if rate.any()}


@dataclass(frozen=True)
class YukawaRates:
    """The rates of one point, whose fields `Point` explains. Cross sections are in GeV⁻², rates in GeV."""

    theory: Theory
    mediator: Mediator
    yukawa: float
    width: float
    sommerfeld: bool
    hard_scale: float | None
    regulator: float
    cosmology: Cosmology
    only_with_yukawa: bool = False  # leaves out the annihilation in which λ has no part

    @functools.cached_property
    def alpha_s(self) -> float:
        """At the hard scale; 0 for a lepton's mediator."""
        if self.mediator.fermion.colours == 1:
            return 0.0
        hard_scale = self.hard_scale or 2 * self.mediator.m
        if not (alpha_s := float(self.theory.force.hard(np.array(hard_scale)))):
            raise ValueError(f"the coupling is cut off at the hard scale, {hard_scale:g} GeV")
        return alpha_s

    @functools.cached_property
    def averages(self) -> list[Average]:
        """Every process of annihilation at tree level, by colour channel."""
        return tree_level(self.mediator, self.alpha_s, self.yukawa, self.only_with_yukawa)

    @functools.cached_property
    def enhancements(self) -> dict[str, Array]:
        """⟨S₀⟩ − 1 in each colour channel of two mediators."""
        channels = sorted({average.channel for average in self.averages} - {""})
        if not self.sommerfeld:
            return dict.fromkeys(channels, np.zeros(X_NODES.size))
        force, found = self.theory.force, dict[str, Array]()
        like = [channel for channel in channels if force.photon and channel not in ("1", "8")]
        # The photon repels two particles of the same charge.
        for group, photon in (([c for c in channels if c not in like], force.photon), (like, -force.photon)):
            if attractions := tuple(ATTRACTIONS[c] * self.theory.particle.binding_factor for c in group):
                factors = sommerfeld_factors(
                    replace(force, photon=photon), self.mediator.m, attractions, X_NODES
                )
                found |= dict(zip(group, factors - 1, strict=True))
        return found

    @functools.cached_property
    def annihilation(self) -> dict[Term, ByProcess]:
        """The processes of each term, with each channel's s wave enhanced."""
        found: dict[Term, ByProcess] = {
            term: defaultdict(lambda: np.zeros(X_NODES.size)) for term in TERM_OF.values()
        }
        factors = factors_of(self.theory, self.mediator.m, self.hard_scale or 2 * self.mediator.m)
        for average in (each for each in self.averages if each.name != TO_PARTNERS):
            sigma_v = average.sigma_v
            if average.channel:
                enhancement = self.enhancements[average.channel]
                sigma_v = sigma_v + enhancement * average.s_wave
                if gain := gain_of(average, factors):
                    sigma_v = np.maximum(sigma_v + gain * (1 + enhancement) * average.gauge_part.s_wave, 0.0)
            found[TERM_OF[average.pair]][average.name] += sigma_v
        return found

    def total(self, term: Term, x: Array) -> Array:
        """The sum of one term's annihilation."""
        if term is SIGMA_CHI_X:
            return sum_of_processes(self.annihilation[term], x)
        # χχ has one process, and X X̄ always has some that are open at rest.
        return interpolated(np.sum(list(self.annihilation[term].values()), axis=0), x)

    def scattering(self, quantum: bool = False) -> ByProcess:
        """Conversion of one X by each collision; X X̄ → χχ takes the X̄ from equilibrium."""
        mediator, strong = self.mediator, self.theory.with_scheme("plateau").force
        by_plasma = scattering_rates(mediator, strong, self.regulator)
        rates = {name: self.yukawa**2 * rate[int(quantum)] for name, rate in by_plasma.items()}
        temperature = mediator.m / X_NODES
        density = (
            mediator.states
            * temperature
            * density_factor(mediator.m, temperature)
            * np.exp(-X_NODES)
            / (2 * math.pi**2)
        )
        (to_partners,) = (average.sigma_v for average in self.averages if average.name == TO_PARTNERS)
        return rates | {TO_PARTNERS: density * to_partners}

    @functools.cached_property
    def decays_fast(self) -> bool:
        """Whether the decay alone holds X and χ in chemical equilibrium."""
        return bool(self.width > _FAST_DECAY * self.cosmology.at(self.mediator.m).hubble_rate)

    def conversion(self, x: Array, quantum: bool = False) -> Array:
        """The sum of `scattering`, where that can matter."""
        if self.decays_fast:
            return np.zeros(x.size)
        return sum_of_processes(self.scattering(quantum), x)

    @functools.cached_property
    def bound_decays(self) -> list[BoundDecays]:
        """How the bound states of each total spin decay."""
        return bound_decays(self.mediator, self.theory, self.yukawa, self.averages, self.alpha_s)

    @functools.cached_property
    def fusing_levels(self) -> list[Level]:
        """The lowest s states, if χ can fill them."""
        return fusing_levels(self.mediator, scalar_theory(self.theory), self.yukawa)

    @functools.cached_property
    def fusion(self) -> dict[str, Array]:
        """The bound states that χX and χχ make, at the `X_NODES`."""
        rates = fusion_rates(self.mediator, self.fusing_levels, self.yukawa, self.bound_decays)
        return dict(zip((MIXED, PARTNERS), rates, strict=True))

    def annihilation_of(self, identity: Identity, term: Term) -> Reaction:
        """All of one term."""
        return Reaction(
            identity, term, partial(self.total, term), lambda x: each_interpolated(self.annihilation[term], x)
        )

    def scattering_reaction(self, quantum: bool = False) -> Reaction:
        """All of `scattering`, which has filled χ in proportion to x."""
        rate = partial(self.conversion, quantum=quantum)
        return Reaction(
            SCATTERING, CONVERSION, rate, lambda x: each_interpolated(self.scattering(quantum), x), growth=1
        )

    def reactions(self, with_bound_states: bool) -> list[Reaction]:
        """All but the decay and the capture of X X̄."""
        fused = self.fusion.items() if with_bound_states else ()
        return [
            self.annihilation_of(ANNIHILATION, SIGMA_XX),
            self.annihilation_of(f"{MIXED} → a fermion and a boson", SIGMA_CHI_X),
            self.annihilation_of(f"{PARTNERS} → fermions", SIGMA_CHI_CHI),
            *(
                Reaction(f"{pair} → bound state", TERM_OF[pair], partial(interpolated, rate))
                for pair, rate in fused
                if rate.any()
            ),
            self.scattering_reaction(),
        ]


yukawa_rates = functools.lru_cache(maxsize=32)(YukawaRates)  # which a point's solutions and doubts share
