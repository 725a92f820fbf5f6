"""The nodes of a table."""

from ..theory.theory import Theory

_ABOVE_THRESHOLD = (1, 1.0001, 1.001, 1.004, 1.016, 1.05, 1.12)


def log_nodes(low: float, high: float, steps: int) -> list[float]:
    """Nodes evenly spaced in the logarithm, rounded as the table files print them."""
    return [float(f"{low * (high / low) ** (step / steps):.10g}") for step in range(steps + 1)]


def with_quark_thresholds(theory: Theory, masses: list[float]) -> list[float]:
    """The masses, with more of them where a decay into quarks opens, which it does as a square root."""
    sides = [float(f"{quark * factor:.10g}") for quark in theory.thresholds for factor in _ABOVE_THRESHOLD]
    inside = [side for side in sides if masses[0] * 1.001 < side < masses[-1] / 1.001]
    return sorted({*inside, *(m for m in masses if all(abs(m / side - 1) > 5e-4 for side in inside))})
