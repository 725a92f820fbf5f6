"""A dark plasma at a temperature of its own, whose entropy is conserved apart from ours.

That entropy is ξ³ (dof + g)/106.75 times ours, where ξ is T_dark/T at early times. g counts the states of the
massive particles, a fermion's with 7/8. They heat the dark plasma as they disappear. Both plasmas add to H.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..basics.parameter import End, Parameter
from .cosmology import Cosmology, Plasma
from .massive import degrees_of_freedom

_STANDARD_MODEL_DOF = 106.75


@dataclass(frozen=True)
class HiddenCosmology(Cosmology):
    """`extra_dof` are its massless states. Every temperature is the dark one."""

    dark_temperature_ratio: float = 1.0
    parameters = (
        Parameter(
            "dark_temperature_ratio",
            "the temperature of a hidden sector over ours, at early times",
            r"T_\mathrm{dark}/T",
            smallest=1e-30,
            search=(End(1e-4), End(100)),
        ),
    )
    is_hidden = True

    @property
    def entropy_ratio(self) -> float:
        """The dark entropy over ours."""
        early = self.extra_dof + sum(each.states * (7 / 8 if each.is_fermion else 1) for each in self.massive)
        return self.dark_temperature_ratio**3 * early / _STANDARD_MODEL_DOF

    def bath_at(self, temperature: Any) -> Plasma:
        energy, entropy, slope = degrees_of_freedom(self.extra_dof, self.massive, temperature)
        our_entropy = np.asarray(entropy / self.entropy_ratio)
        ours = Plasma(self.dof.temperature_at(our_entropy * temperature**3), self.dof)
        dark = Plasma(temperature, self.dof)
        hubble_rate = np.hypot(ours.hubble_rate, dark.hubble_rate * np.sqrt(energy / dark.energy_dof))
        return dark.expanding(hubble_rate, np.asarray(1 + slope / entropy / 3), our_entropy)
