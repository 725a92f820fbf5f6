"""The rates of relic/boltzmann.py for one scenario. With k = 2 for a particle that has an antiparticle,

A = (c/H) s (⟨σv⟩_ann + ⟨σv⟩_eff,BSF + σ_XX)/k        B = (c/H) s σ_χX
G = (c/H) (Γ K₁/K₂ + conversion)                      C = (c/H) s σ_χχ.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..arrays import Array, Integers
from ..physics.annihilation import tree_level
from ..physics.equilibrium import time_dilation
from ..theory.theory import Theory
from .boltzmann import NODES_PER_EFOLD, ROUGH_RATES, Rates, Yields, solve_yields
from .cosmology import DENSITY_PER_YIELD, Plasma, log_equilibrium_yield
from .interpolation import Cubics
from .scenario import Scenario
from .sommerfeld import sommerfeld_factors
from .users_rates import USERS_RATES
from .yukawa_rates import yukawa_rates

# Where the evolution begins: before freeze-in if χ starts out absent, and otherwise well before freeze-out.
FIRST_X_WITHOUT_CHI, FIRST_X = 0.01, 1.0
_GONE = 40.0  # e-folds after which no X is left to bind

# ⟨σv⟩_eff,BSF in GeV⁻² and its `Caveat` bits, at rising x ≥ 1.
BoundStatesAt = Callable[[Array], tuple[Array, Integers]]


@dataclass(frozen=True, eq=False)
class SolvedScenario:
    """A solution, and the parts of its A at every node.

    Attributes:
        duration, encounters: c/H, and that times s.
        annihilation, sigma_xx, bound_states: Our ⟨σv⟩_ann, the user's, and ⟨σv⟩_eff,BSF, in GeV⁻².
        caveats: The bits of the last.
        binding: The nodes from x = 1 until no X is left, which alone are looked up.
    """

    theory: Theory
    scenario: Scenario
    solution: Yields
    duration: Array
    encounters: Array
    annihilation: Array
    sigma_xx: Array
    bound_states: Array
    caveats: Integers
    binding: slice

    def _density(self, yields: Array) -> float:
        return DENSITY_PER_YIELD * float(yields @ self.scenario.masses_today)

    @property
    def omega_h2(self) -> float:
        """Ωh² = 2.744e8 Σ (mass today/GeV) × yield."""
        return self._density(self.solution.yields[:, -1])

    def effect_of(self, start: tuple[float, float] | None = None, **rates: Array) -> float:
        """The relative change of Ωh² with another start, or with other `Rates`."""
        return self._density(self.solution.varied(start, **rates)) / self._density(self.solution.coarse) - 1

    def pair_rate(self, annihilation: Array | None = None, bound_states: Array | None = None) -> Array:
        """A with other cross sections in the place of our own."""
        direct = self.annihilation if annihilation is None else annihilation
        captured = self.bound_states if bound_states is None else bound_states
        return self.encounters / self.theory.particle.pairings * (direct + self.sigma_xx + captured)

    def at_every_node(self, source: BoundStatesAt) -> tuple[Array, Integers]:
        """Other bound states, at the nodes of this solution."""
        return _at_every_node(source, self.solution.x, self.binding)


def annihilation_at(theory: Theory, scenario: Scenario, x: Array) -> Array:
    """Our ⟨σv⟩_ann in GeV⁻², at rising x."""
    if scenario.yukawa:
        return yukawa_rates(theory, scenario).total("sigma_xx", x)
    by_channel = tree_level(theory, scenario.m, scenario.hard_scale)
    if not scenario.sommerfeld:
        return np.full(x.size, sum(by_channel.values()))
    return list(by_channel.values()) @ sommerfeld_factors(theory.force, scenario.m, tuple(by_channel), x)


def _at_every_node(source: BoundStatesAt, x: Array, binding: slice) -> tuple[Array, Integers]:
    """Beyond `binding` the cross section is held constant. Before x = 1, X is in equilibrium anyway."""
    values, caveats = np.empty(x.size), np.zeros(x.size, np.int64)
    values[binding], caveats[binding] = source(np.maximum(x[binding], 1.0))
    values[: binding.start], values[binding.stop :] = values[binding.start], values[binding.stop - 1]
    return values, caveats


def _has_smooth_rates(scenario: Scenario, first_x: float) -> bool:
    """Whether the solver's usual nodes can follow the user's functions."""
    if not (functions := [name for name in USERS_RATES if callable(getattr(scenario, name))]):
        return True
    hottest, coldest = scenario.m / first_x, scenario.final_temperature
    nodes = math.ceil(NODES_PER_EFOLD * math.log(hottest / coldest))
    temperature = np.geomspace(hottest, coldest, (nodes - 1) * ROUGH_RATES + 1)
    logarithms = np.log([scenario.users_rate(name, temperature) + 1e-300 for name in functions])
    followed = Cubics(np.arange(temperature.size) / ROUGH_RATES, nodes)(logarithms[:, ::ROUGH_RATES])
    return bool(np.abs(followed - logarithms).max() < 1e-4)


def solve_scenario(theory: Theory, scenario: Scenario, bound_states: BoundStatesAt | None) -> SolvedScenario:
    """Evolve to the final temperature."""
    m, m_chi = scenario.m, scenario.m_chi
    own = yukawa_rates(theory, scenario) if scenario.yukawa else None
    parts: list[tuple[Array, Array, Array, Array, Array, Integers, slice]] = []

    def rates_at(x: Array) -> Rates:
        temperature = m / x
        plasma = Plasma(temperature, scenario.extra_dof)
        encounters = plasma.duration * plasma.entropy_density
        log_equilibrium = log_equilibrium_yield(theory.particle.states, x, plasma)
        conversion = ratio = partner_equilibrium = np.zeros(x.size)
        if m_chi:
            log_partner = log_equilibrium_yield(scenario.g_chi, x * (m_chi / m), plasma)
            ratio, partner_equilibrium = np.exp(log_equilibrium - log_partner), np.exp(log_partner)
        if scenario.converts_slowly:
            decay = (scenario.width or 0.0) * time_dilation(x)
            scattering = scenario.users_rate("conversion", temperature) + (own.conversion(x) if own else 0.0)
            conversion = plasma.duration * (decay + scattering)
        elif m_chi:
            conversion = np.full(x.size, math.inf)

        annihilation, sigma_xx = (
            annihilation_at(theory, scenario, x),
            scenario.users_rate("sigma_xx", temperature),
        )
        first = int(np.searchsorted(x, 1 - 1e-9))
        # X is gone once it has converted, after neither the plasma nor χ can make it any more.
        converted = np.cumsum(np.where((x > _GONE) & (ratio < math.exp(-_GONE / 2)), conversion, 0.0))
        last = int(np.searchsorted(converted * math.log(x[1] / x[0]), _GONE)) + 1
        binding = slice(first, min(last, x.size))
        captured, caveats = np.zeros(x.size), np.zeros(x.size, np.int64)
        if bound_states:
            captured, caveats = _at_every_node(bound_states, x, binding)

        def partner_rate(term: str) -> Array:
            sigma_v = scenario.users_rate(term, temperature)
            if own:
                sigma_v = sigma_v + (own.with_fusion if bound_states else own.total)(term, x)
            return encounters * sigma_v

        parts.append((plasma.duration, encounters, annihilation, sigma_xx, captured, caveats, binding))
        return Rates(
            pair=encounters / theory.particle.pairings * (annihilation + sigma_xx + captured),
            mixed=partner_rate("sigma_chi_x"),
            partner=partner_rate("sigma_chi_chi"),
            conversion=conversion,
            ratio=ratio,
            equilibrium=np.exp(log_equilibrium),
            partner_equilibrium=partner_equilibrium,
        )

    def start_of(rates: Rates) -> tuple[float, float]:
        mediator, partner = float(rates.equilibrium[0]), float(rates.partner_equilibrium[0])
        if not scenario.converts_slowly:
            return mediator, partner
        # Until now, Z has grown as x³ by decays, and as x by scattering.
        by_decay = float(parts[-1][0][0] * time_dilation(np.array(first_x))) * (scenario.width or 0.0)
        by_scattering = (float(rates.conversion[0]) - by_decay) * (1 if own else 1 / 3)
        made = mediator * (by_decay / 3 + by_scattering)
        return mediator, min(made, partner) if m_chi else made

    first_x = FIRST_X_WITHOUT_CHI if scenario.converts_slowly else FIRST_X
    density = 1 if _has_smooth_rates(scenario, first_x) else ROUGH_RATES
    try:
        solution = solve_yields(
            first_x, m / scenario.final_temperature, rates_at, start_of, (m_chi or m) / m, density
        )
    except RuntimeError as error:
        raise RuntimeError(f"{scenario.describe(theory.name)}: {error}") from None
    return SolvedScenario(theory, scenario, solution, *parts[-1])
