"""The force between a pair, and the Coulomb levels that it binds."""

import functools
from dataclasses import dataclass

import numpy as np

from ..arrays import Array
from ..theory.couplings import Coupling, FrozenCoupling

# ln(p/m) is scanned in these steps down to the lowest Bohr momentum that we look for.
_SCAN = np.linspace(0.0, -2.0, 17)
_DEEPEST_SCAN = -40


@dataclass(frozen=True)
class Force:
    """A gauge force. `binding` is α_b/α, that is Q² for U(1) (one colour) and C_F for SU(N)."""

    colours: int
    binding: float
    alpha: Coupling

    @property
    def scattering(self) -> float:
        """α_s/α of the incoming pair: Q², or the adjoint's repulsive C_F − N/2."""
        return self.binding if self.colours == 1 else -1 / (2 * self.colours)

    @property
    def capture(self) -> float:
        """α_BSF/α: Q², or C_F/N²."""
        return self.binding / self.colours**2

    @property
    def annihilation(self) -> float:
        """n³ Γ_dec/(m α² α_b³) for a fermion pair in a spin singlet: Q⁴/2, or C_F/4."""
        return self.binding**2 / 2 if self.colours == 1 else self.binding / 4


@dataclass(frozen=True)
class Levels:
    """The levels n = 1, 2, … of a pair of mass `mass` (GeV) each; kappa[n − 1] = α_b(n)/n."""

    force: Force
    mass: float
    kappa: Array

    @property
    def count(self) -> int:
        """How many levels exist."""
        return self.kappa.size

    @property
    def binding_energy(self) -> Array:
        """|E_n|/m = α_b²/4n²."""
        return self.kappa**2 / 4

    @functools.cached_property
    def gaps(self) -> Array:
        """(|E_n'| − |E_n|)/m as [n − 1, n' − 1]: positive where n → n' emits."""
        return self.binding_energy[None, :] - self.binding_energy[:, None]

    def lowest(self, count: int) -> "Levels":
        """The same spectrum, cut off above n = count."""
        return Levels(self.force, self.mass, self.kappa[:count])

    def decay_rate(self, spin: float) -> Array:
        """Γ_dec/m of the spin-singlet s states: c α(m)² (α_b/n)³ (2s+1)/2, with c = `Force.annihilation`."""
        hard = self.force.alpha(np.array(self.mass))
        return self.force.annihilation * hard**2 * self.kappa**3 * (2 * spin + 1) / 2


def find_levels(force: Force, mass: float, n_max: int) -> Levels:
    """Solve α_b = c α(p_n) with p_n = m α_b/2n for n ≤ n_max, taking the highest p_n if there are several.

    Where α is cut off in the infrared, a level without a solution above the cut does not exist.
    Where α steps over the solution, as it can at a flavour threshold, the level sits on the step.
    """
    n = np.arange(1.0, n_max + 1)
    if isinstance(force.alpha, FrozenCoupling):
        return Levels(force, mass, force.binding * force.alpha.alpha / n)

    def level_at(momentum: Array) -> Array:
        """The real n whose Bohr momentum this is."""
        return mass * force.binding * force.alpha(momentum) / (2 * momentum)

    momenta, reached = np.array([mass]), level_at(np.array([mass]))
    if reached[0] >= 1:
        raise ValueError(f"alpha is too strong at m = {mass:g} GeV: the ground state would be relativistic")
    for start in range(0, _DEEPEST_SCAN, -2):
        scan = mass * np.exp(start + _SCAN)
        # Just above a break, so that a solution next to a cut is not stepped over.
        edges = force.alpha.breaks(scan[-1], scan[0]) * (1 + 1e-9)
        momenta = np.concatenate([momenta, np.sort(np.concatenate([scan[1:], edges]))[::-1]])
        reached = np.maximum.accumulate(level_at(momenta))
        if reached[-1] >= n_max:
            break
    n = n[n <= reached[-1]]
    first = np.searchsorted(reached, n)
    low, high = momenta[first], momenta[first - 1]
    for _ in range(52):  # bisection, because α may jump
        middle = (low + high) / 2
        below_solution = level_at(middle) >= n
        low, high = np.where(below_solution, middle, low), np.where(below_solution, high, middle)
    return Levels(force, mass, np.minimum.accumulate(2 * low / mass))
