"""The bound states of a frozen U(1) that the rescaling law does not serve, from the shipped sums."""

import functools
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...basics.arrays import Array
from ...lookup.abelian_sums import CONVENTION, abelian_sum, covers
from ...physics.annihilation import spin_sectors
from ...physics.spectra import find_spectrum
from ...theory.force import Variation
from ...theory.theory import Summation, Theory


class AbelianSums(NamedTuple):
    """A theory at one mass: its α_b, and for each total spin its share of the pairs and Γ_1s/m α_b⁵."""

    theory: Theory
    binding: float
    shares: list[float]
    widths: list[float]

    def at(self, x: Array) -> Array:
        """m² ⟨σv⟩_eff,BSF."""
        n_max, is_depleted = self.theory.summation.n_max, self.theory.force.unitarised
        sums = [abelian_sum(n_max, self.binding, width, is_depleted, x) for width in self.widths]
        return np.array(self.shares) @ np.array(sums)


def _differs_only_in_decays(theory: Theory) -> bool:
    """From the frozen, massless U(1) with transitions that the sums were made for."""
    particle, summation = theory.particle, theory.summation
    is_coulomb = particle.multiplet.is_abelian and not (theory.coupling.runs or theory.boson_mass)
    return (
        is_coulomb
        and particle.has_transitions
        and summation == Summation(summation.n_max)
        and theory.variation.at_usual_decays == Variation()
        and replace(theory.conventions, decay_factor=1.0) == CONVENTION
    )


@functools.lru_cache(maxsize=16)
def abelian_sums(theory: Theory, m: float) -> AbelianSums | None:
    """Those of this theory at the mass m in GeV; None unless the shipped ones hold it."""
    if theory.obeys_rescaling or not _differs_only_in_decays(theory):
        return None
    ground_state = find_spectrum(theory.force, m, 1)
    binding = float(ground_state.kappa[0])
    sectors = spin_sectors(theory.particle, ground_state, theory.conventions)
    widths = [float(sector.decay[0]) / max(binding, 1e-30) ** 5 for sector in sectors]
    if not covers(theory.summation.n_max, binding, widths):
        return None
    return AbelianSums(theory, binding, [sector.share for sector in sectors], widths)
