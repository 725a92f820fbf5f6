"""The histories that a relic call takes as its `cosmology`."""

from dataclasses import dataclass
from typing import Any

from numpy.typing import ArrayLike


@dataclass(frozen=True, eq=False)
class HiddenSector:
    """A dark plasma whose entropy is conserved apart from ours. x and temperatures are then the dark ones.

    Attributes:
        ratio: T_dark/T at early times. `solve` finds it as "dark_temperature_ratio".
        dof: Its massless states, with 7/8 for each of a fermion; by default the force's bosons and flavours.
    """

    ratio: ArrayLike | None = None
    dof: ArrayLike | None = None


@dataclass(frozen=True, eq=False)
class Reheating:
    """A field dominates until it decays into our plasma, at the rate H of radiation alone at `temperature`.

    That is in GeV, and `solve` finds it as "reheating_temperature".
    """

    temperature: ArrayLike | None = None


def as_keywords(given: dict[str, Any]) -> dict[str, Any]:
    """The arguments of a call, with its `cosmology` spelled as the numbers that a scan can vary."""
    others = {name: value for name, value in given.items() if name != "cosmology"}
    match given.get("cosmology"):
        case None:
            return others
        case HiddenSector(ratio, dof):
            own = {"dark_temperature_ratio": ratio, "extra_dof": dof}
        case Reheating(temperature):
            own = {"reheating_temperature": temperature}
        case unknown:
            raise ValueError(f"cosmology must be a relic.HiddenSector or a relic.Reheating, got {unknown!r}")
    first = next(iter(own))
    if own[first] is None and others.get(first) is None:
        raise ValueError(f"the cosmology needs its {first.rpartition('_')[2]}, unless solve looks for that")
    for name, value in own.items():
        if value is not None and others.get(name) is not None:
            raise ValueError(f"{name} is given twice: the cosmology has it too")
    return others | {name: value for name, value in own.items() if value is not None}
