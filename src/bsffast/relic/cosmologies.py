"""The histories that a relic call takes as its `cosmology`. Each stands for some of its parameters."""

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
    _names = ("dark_temperature_ratio", "extra_dof")


@dataclass(frozen=True, eq=False)
class Reheating:
    """A field dominates until it decays into our plasma, at the rate H of radiation alone at `temperature`.

    That is in GeV, and `solve` finds it as "reheating_temperature".
    """

    temperature: ArrayLike | None = None
    _names = ("reheating_temperature",)


def as_parameters(cosmology: Any, given: dict[str, Any], sought: str | None) -> dict[str, Any]:
    """The parameters that a call's `cosmology` stands for, beside those that it is `given`."""
    if cosmology is None:
        return {}
    if not isinstance(cosmology, HiddenSector | Reheating):
        raise ValueError(f"cosmology must be a relic.HiddenSector or a relic.Reheating, got {cosmology!r}")
    fields = zip(cosmology._names, vars(cosmology).values(), strict=True)
    own, needed = {name: value for name, value in fields if value is not None}, cosmology._names[0]
    if needed not in (*own, sought) and given.get(needed) is None:
        raise ValueError(
            f"the cosmology needs its {next(iter(vars(cosmology)))}, unless solve looks for that"
        )
    for name in own:
        if name == sought:
            raise ValueError(f"{name} is what solve looks for, so the cosmology must not have it")
        if given.get(name) is not None:
            raise ValueError(f"{name} is given twice: the cosmology has it too")
    return own
