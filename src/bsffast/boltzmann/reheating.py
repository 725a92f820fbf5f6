"""A field that dominates from the highest temperatures, and decays into the plasma at Γ = H_rad(T_RH):

    dρ/dt = −(3H + Γ) ρ,        ds/dt = −3Hs + Γρ/T.

Yields are counted by the entropy that there is once it has decayed, so they follow n a³.
"""

import functools
import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..basics.arrays import Array
from ..basics.interpolation import Cubics
from ..basics.parameter import End, NoAnswerError, Parameter
from .cosmology import USUAL_END, Cosmology, Plasma
from .solver import run_loop

_STEP = 0.05  # in ln T
_LAST = 1 / 15  # of T_RH; the field has then fallen by e^−100
_HOTTEST = 1e19  # GeV


@functools.lru_cache(maxsize=16)
def _history(reheating: float, radiation: Cosmology) -> Array:
    """ln ρ over the radiation's at T_RH, and ln (s a³) over its last value, at steps in rising ln T."""
    count = math.ceil(math.log(max(_HOTTEST / reheating, 1e3) / _LAST) / _STEP)
    plasma = radiation.bath_at(_LAST * reheating * np.exp(_STEP / 2 * np.arange(2 * count, -1, -1)))
    expansion = plasma.hubble_rate / radiation.bath_at(reheating).hubble_rate
    energy_over_entropy = 3 / 4 * plasma.energy_dof / plasma.entropy_dof
    field, entropy = np.zeros((2, count + 1))
    # While the field dominates, T falls as a^{−3/8}, and that fixes ρ.
    field[0] = 2 * math.log(15 / 8 * expansion[0] ** 2 / energy_over_entropy[0])
    rows = np.array([expansion**2, energy_over_entropy, plasma.cooling])
    if not run_loop("advance_reheating", (np.array([_STEP]), rows), (field, entropy)):
        raise RuntimeError("the history of reheating could not be solved")
    return np.array([field, entropy - entropy[-1]])[:, ::-1]


@dataclass(frozen=True)
class ReheatingCosmology(Cosmology):
    """`reheating_temperature` is T_RH in GeV."""

    reheating_temperature: float = 1.0
    parameters = (
        Parameter(
            "reheating_temperature",
            "at which a field that has dominated decays into the plasma",
            r"T_\mathrm{RH}",
            "GeV",
            search=(End(4e-3), End(100, 1)),
            may_lie_higher=False,
        ),
    )
    makes_entropy = True

    def check(self, m: float) -> None:
        super().check(m)
        if (reheating := self.reheating_temperature) < USUAL_END:
            raise NoAnswerError(
                f"reheating at {reheating:g} GeV comes after nucleosynthesis; it needs {USUAL_END:g}"
            )

    def bath_at(self, temperature: Any) -> Plasma:
        plasma, reheating = super().bath_at(temperature), self.reheating_temperature
        history = _history(reheating, Cosmology(extra_dof=self.extra_dof, massive=self.massive, dof=self.dof))
        position = np.maximum(np.log(temperature / (_LAST * reheating)) / _STEP, 0)
        log_field, log_entropy = Cubics(position.ravel(), history.shape[1])(history).reshape(
            2, *position.shape
        )
        width = super().bath_at(reheating).hubble_rate
        field_over_radiation = np.exp(log_field) * (width / plasma.hubble_rate) ** 2 * (position > 0)
        hubble_rate = plasma.hubble_rate * np.sqrt(1 + field_over_radiation)
        heating = width * field_over_radiation * 3 / 4 * plasma.energy_dof / plasma.entropy_dof
        cooling = plasma.cooling / (1 - heating / (3 * hubble_rate))
        return plasma.expanding(hubble_rate, cooling, plasma.entropy_dof * np.exp(-log_entropy))
