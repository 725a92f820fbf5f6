"""The nodes of a table, and the smallest values that it follows."""

import numpy as np

from ..theory.theory import Theory

_LEAST_MASSIVE_VALUE = 1e-14
_ABOVE_THRESHOLD = (1, 1.0001, 1.001, 1.004, 1.016, 1.05, 1.12)


def log_nodes(low: float, high: float, steps: int) -> list[float]:
    """Nodes evenly spaced in the logarithm, rounded as the table files print them."""
    return [float(f"{low * (high / low) ** (step / steps):.10g}") for step in range(steps + 1)]


def with_quark_thresholds(theory: Theory, masses: list[float]) -> list[float]:
    """The masses, with more of them where a decay into quarks opens, which it does as a square root."""
    sides = [float(f"{quark * factor:.10g}") for quark in theory.thresholds for factor in _ABOVE_THRESHOLD]
    inside = [side for side in sides if masses[0] * 1.001 < side < masses[-1] / 1.001]
    return sorted({*inside, *(m for m in masses if all(abs(m / side - 1) > 5e-4 for side in inside))})


def least_value(theory: Theory) -> float:
    """What a table adds to m² ⟨σv⟩: with a massive boson that can vanish, and a table holds logarithms."""
    return _LEAST_MASSIVE_VALUE if theory.boson_mass else 0.0


def negligible_value(theory: Theory, mass: float) -> float:
    """The m² ⟨σv⟩ below which a table's error counts absolutely: a hundredth of the annihilation, or 0."""
    return (
        0.01 * (theory.particle.binding_factor * float(theory.coupling(np.array(mass)))) ** 2
        if theory.boson_mass
        else 0.0
    )
