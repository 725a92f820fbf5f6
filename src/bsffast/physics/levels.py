"""The Coulomb levels that a force binds, in every attractive channel."""

import math
from collections.abc import Container
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from ..basics.arrays import Array, Integers
from ..theory.couplings import Sampled
from ..theory.force import Force

# ln(p/m) is scanned in these steps down to the lowest Bohr momentum that we look for.
_SCAN = np.linspace(0.0, -2.0, 17)
_DEEPEST_SCAN = -40
_TRIALS_AT_ONCE = 1024
_EVERY_ELL = 10**6


@dataclass(frozen=True)
class Levels:
    """The levels of a pair of particles of `mass` (GeV), by rising n and then by channel; κ = α_b(n)/n.

    Only their states with ℓ ≤ `ell_max` count.
    """

    force: Force
    mass: float
    n: Integers
    channel: Integers
    kappa: Array
    ell_max: int = field(default=_EVERY_ELL, kw_only=True)

    @property
    def count(self) -> int:
        """How many levels exist, in all channels."""
        return self.n.size

    @property
    def highest_n(self) -> int:
        """The n of the last level, or 0 if there is none."""
        return int(self.n[-1]) if self.count else 0

    @property
    def binding_energy(self) -> Array:
        """|E_n|/m = α_b²/4n²."""
        return self.kappa**2 / 4

    @property
    def xi(self) -> Array:
        """ξ = μα_b/M for each level: the range of a massive boson's force, in Bohr radii."""
        return self.mass * self.n * self.kappa / (2 * self.force.screening_mass)

    def of_channel(self, attribute: str) -> Array:
        """An attribute of `Channel`, for each level."""
        return np.array([getattr(c, attribute) for c in self.force.multiplet.channels], float)[self.channel]

    def select(self, which: Integers | slice) -> Self:
        """Some of the levels, in the same order."""
        return replace(self, n=self.n[which], channel=self.channel[which], kappa=self.kappa[which])

    def captured_from(self, channels: Container[int]) -> Self:
        """The same levels, as if only these scattering channels could reach them."""
        multiplet = self.force.multiplet
        dipole = tuple(row if c in channels else (0.0,) * len(row) for c, row in enumerate(multiplet.dipole))
        return replace(self, force=replace(self.force, multiplet=replace(multiplet, dipole=dipole)))

    def lowest(self, n_max: int) -> Self:
        """The same spectrum, cut off above n_max."""
        return self.select(slice(int(np.searchsorted(self.n, n_max, side="right"))))


def find_levels(force: Force, mass: float, n_max: int) -> Levels:
    """Solve α_b = λ α(p_n) with p_n = m α_b/2n for n ≤ n_max in each channel with λ > 0."""
    bound = force.multiplet.bound
    n, channel = np.repeat(np.arange(1, n_max + 1), len(bound)), np.tile(bound, n_max)
    attraction = np.array([c.attraction for c in force.multiplet.channels])[channel]
    if not force.coupling.runs:
        return Levels(force, mass, n, channel, attraction * force.alpha(np.array(mass)) / n)

    # The equation depends on n/λ alone.
    depths, back = np.unique(n / attraction, return_inverse=True)
    momenta = _bohr_momenta(force.bohr, mass, depths)
    exists = back < momenta.size
    return Levels(force, mass, n[exists], channel[exists], 2 * momenta[back[exists]] / mass)


def _bohr_momenta(alpha: Sampled, mass: float, depths: Array) -> Array:
    """The highest p in GeV with m α(p)/2p = n/λ, for each of the rising `depths` n/λ that has one.

    Where α is cut off in the infrared, a level without a solution above the cut does not exist.
    Where α steps over the solution, as it can at a flavour threshold, the level sits on the step.
    """

    def depth_at(momentum: Array) -> Array:
        return mass * alpha(momentum) / (2 * momentum)

    momenta, reached = np.array([mass]), depth_at(np.array([mass]))
    if reached[0] >= depths[0]:
        raise ValueError(f"alpha is too strong at m = {mass:g} GeV: the ground state would be relativistic")
    for start in range(0, _DEEPEST_SCAN, -2):
        scan = mass * np.exp(start + _SCAN)
        # Just above a break, so that a solution next to a cut is not stepped over.
        edges = alpha.breaks(scan[-1], scan[0]) * (1 + 1e-9)
        momenta = np.concatenate([momenta, np.sort(np.concatenate([scan[1:], edges]))[::-1]])
        reached = np.maximum.accumulate(depth_at(momenta))
        if reached[-1] >= depths[-1]:
            break
    depths = depths[depths <= reached[-1]]
    first = np.searchsorted(reached, depths)
    low, high = momenta[first], momenta[first - 1]
    # Bisection, because α may jump. One call of α serves several halvings, if the levels are few.
    bits = max(int(math.log2(_TRIALS_AT_ONCE / max(depths.size, 1))), 1)
    fractions, rows = np.arange(2**bits + 1) / 2**bits, np.arange(depths.size)
    for _ in range(-(-52 // bits)):
        trials = np.outer(low, 1 - fractions) + np.outer(high, fractions)
        is_below_solution, lower = depth_at(trials) >= depths[:, None], np.zeros(depths.size, int)
        for halving in reversed(range(bits)):
            lower += 2**halving * is_below_solution[rows, lower + 2**halving]
        low, high = trials[rows, lower], trials[rows, lower + 1]
    return np.minimum.accumulate(low)
