"""The nodes of a table."""

from ..theory.constants import QUARK_MASSES
from ..theory.theory import Theory


def log_nodes(low: float, high: float, steps: int) -> list[float]:
    """Nodes evenly spaced in the logarithm, rounded as the table files print them."""
    return [float(f"{low * (high / low) ** (step / steps):.10g}") for step in range(steps + 1)]


def with_quark_thresholds(theory: Theory, masses: list[float]) -> list[float]:
    """The masses, and one on either side of each step that a quark makes in the decays under SM QCD."""
    if theory.particle.flavours is not None or not (
        theory.coupling.is_qcd and theory.particle.decays_into_flavours
    ):
        return masses
    sides = [float(f"{quark * factor:.10g}") for quark in QUARK_MASSES for factor in (1, 1.0001)]
    inside = [side for side in sides if masses[0] * 1.001 < side < masses[-1] / 1.001]
    return sorted({*inside, *(m for m in masses if all(abs(m / side - 1) > 5e-4 for side in inside))})
