"""The rates that a t-channel model's Yukawa coupling gives the Boltzmann equations, process by process."""

import functools
import math
from collections import defaultdict
from dataclasses import replace

import numpy as np

from ..arrays import Array
from ..theory.theory import Theory
from ..yukawa.annihilation import LIKE_PAIR, MIXED, PAIR, PARTNERS, TO_PARTNERS
from ..yukawa.averages import tree_level
from ..yukawa.bound_decays import BoundDecays, bound_decays
from ..yukawa.collisions import X_NODES, density_factor
from ..yukawa.conversion import scattering_rates
from ..yukawa.fusion import fusion_rates
from .bound_states import scalar_theory
from .cosmology import Plasma
from .interpolation import power_law_beyond
from .scenario import Scenario
from .sommerfeld import sommerfeld_factors

# The argument of `density` to which each pair's annihilation belongs.
TERMS = {PAIR: "sigma_xx", LIKE_PAIR: "sigma_xx", MIXED: "sigma_chi_x", PARTNERS: "sigma_chi_chi"}
# λ in V = −λα/r, over that of the singlet of X X̄.
_ATTRACTIONS = {"1": 1.0, "8": -1 / 8, "3̄": 1 / 2, "6": -1 / 4, "like": -1.0}
_FAST_DECAY = 1e6  # Γ/H at T = m, above which scattering cannot change Ωh² by 1e-4

# A rate at the first so many `X_NODES`, for each process.
ByProcess = dict[str, Array]


def interpolated(at_nodes: Array, x: Array) -> Array:
    """A rate at any x: a cubic in the logarithms, continued as a power law."""
    if not at_nodes.any():
        return np.zeros(x.size)
    return power_law_beyond(np.log(at_nodes + 1e-30 * at_nodes.max() + 1e-300), 2 * np.log2(x / X_NODES[0]))


class YukawaRates:
    """Those of one point. Cross sections are in GeV⁻², and rates of conversion in GeV."""

    def __init__(self, theory: Theory, scenario: Scenario) -> None:
        assert scenario.yukawa
        self.theory, self.scenario, self.mediator, self.yukawa = (
            theory,
            scenario,
            scenario.mediator,
            scenario.yukawa,
        )
        hard_scale = scenario.hard_scale or 2 * scenario.m
        self.alpha_s = (
            float(theory.force.hard(np.array(hard_scale))) if self.mediator.fermion.colours == 3 else 0.0
        )
        if self.mediator.fermion.colours == 3 and not self.alpha_s:
            raise ValueError(f"the coupling is cut off at the hard scale, {hard_scale:g} GeV")
        self.averages = tree_level(self.mediator, self.alpha_s, self.yukawa)

    @functools.cached_property
    def enhancements(self) -> dict[str, Array]:
        """⟨S₀⟩ − 1 in each colour channel of two mediators."""
        channels = sorted({average.channel for average in self.averages} - {""})
        if not self.scenario.sommerfeld:
            return dict.fromkeys(channels, np.zeros(X_NODES.size))
        attractions = tuple(
            _ATTRACTIONS[channel] * self.theory.particle.binding_factor for channel in channels
        )
        factors = sommerfeld_factors(self.theory.force, self.scenario.m, attractions, X_NODES)
        return dict(zip(channels, factors - 1, strict=True))

    @functools.cached_property
    def annihilation(self) -> dict[str, ByProcess]:
        """For each of the `TERMS`, with each channel's s wave enhanced."""
        found: dict[str, ByProcess] = {
            term: defaultdict(lambda: np.zeros(X_NODES.size)) for term in TERMS.values()
        }
        for average in self.averages:
            if average.name != TO_PARTNERS:
                excess = self.enhancements[average.channel] * average.s_wave if average.channel else 0.0
                found[TERMS[average.pair]][average.name] += average.sigma_v + excess
        return found

    def total(self, term: str, x: Array) -> Array:
        """The sum of one of the `TERMS`."""
        return interpolated(np.sum(list(self.annihilation[term].values()), axis=0), x)

    def scattering(self, quantum: bool = False) -> ByProcess:
        """Conversion of one X by each collision; X X̄ → χχ takes the X̄ from equilibrium."""
        mediator, strong = self.mediator, self.theory.with_scheme("plateau").force
        by_plasma = scattering_rates(mediator, strong, self.scenario.regulator)
        rates = {name: self.yukawa**2 * rate[int(quantum)] for name, rate in by_plasma.items()}
        size, temperature = len(next(iter(rates.values()))), mediator.m / X_NODES
        density = (
            mediator.states
            * temperature
            * density_factor(mediator.m, temperature)
            * np.exp(-X_NODES)
            / (2 * math.pi**2)
        )
        (to_partners,) = (average.sigma_v for average in self.averages if average.name == TO_PARTNERS)
        return rates | {TO_PARTNERS: (density * to_partners)[:size]}

    @property
    def decays_fast(self) -> bool:
        """Whether the decay alone holds X and χ in chemical equilibrium."""
        return (self.scenario.width or 0.0) > _FAST_DECAY * Plasma(self.scenario.m).hubble_rate

    def conversion(self, x: Array, quantum: bool = False) -> Array:
        """The sum of `scattering`, where that can matter."""
        if self.decays_fast:
            return np.zeros(x.size)
        return interpolated(np.sum(list(self.scattering(quantum).values()), axis=0), x)

    @functools.cached_property
    def bound_decays(self) -> list[BoundDecays]:
        """For each total spin."""
        return bound_decays(self.mediator, self.theory, self.yukawa, self.averages, self.alpha_s)

    @functools.cached_property
    def fusion(self) -> dict[str, ByProcess]:
        """The bound states that χX and χχ make."""
        mixed, partners = fusion_rates(
            self.mediator, scalar_theory(self.theory), self.yukawa, self.bound_decays
        )
        return {
            TERMS[pair]: {f"{pair} → bound state": rate}
            for pair, rate in ((MIXED, mixed), (PARTNERS, partners))
        }

    def with_fusion(self, term: str, x: Array) -> Array:
        """`total` of χX or χχ, with their bound states."""
        return interpolated(
            np.sum([*self.annihilation[term].values(), *self.fusion[term].values()], axis=0), x
        )


@functools.lru_cache(maxsize=8)
def _yukawa_rates(theory: Theory, scenario: Scenario) -> YukawaRates:
    return YukawaRates(theory, scenario)


def yukawa_rates(theory: Theory, scenario: Scenario) -> YukawaRates:
    """The rates of a point that has a Yukawa coupling. Its solution and its doubts share them."""
    return _yukawa_rates(
        theory, replace(scenario, sigma_xx=None, sigma_chi_x=None, sigma_chi_chi=None, conversion=None)
    )
