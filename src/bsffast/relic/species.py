"""`Species`, and what a call with several of them means for each."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from itertools import combinations
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from ..basics.arguments import non_negative_number, positive_number
from ..sectors.dark_radiation import with_its_particles
from ..sectors.parameters import PARAMETERS
from ..sectors.point import Point
from ..sectors.users_rates import Rate
from ..theory.models import PARTNER_STATES, Model, t_channel_name


@dataclass(frozen=True, eq=False)
class Species:
    """One of several particles that bind, beside a common partner χ. A relic call takes a list as its model.

    The fields are the arguments of `density`. What a species leaves out comes from the call, so `solve` finds
    a common mass, splitting or coupling. The masses, `width` and `yukawa` may be arrays, which broadcast.
    """

    model: str | Model
    m: ArrayLike | None = None
    _: KW_ONLY
    splitting: ArrayLike | None = None
    width: ArrayLike | None = None
    yukawa: ArrayLike | None = None
    annihilation: Rate | None = None
    sigma_xx: Rate | None = None
    sigma_chi_x: Rate | None = None
    conversion: Rate | None = None


Models: TypeAlias = str | Model | Species | Sequence[str | Model | Species]
MixedRates: TypeAlias = Rate | Mapping[tuple[int, int], Rate] | None
_MOST_SPECIES = 32  # the work grows as the cube of their number
_FIELDS = [name for name, each in PARAMETERS.items() if each.is_of_a_species]
# A species that gives one of a group takes none of it from the call.
_ALTERNATIVES = [("m", "splitting"), ("width", "yukawa"), *((name,) for name in _FIELDS[4:])]


def _named(text: str) -> list[Species]:
    """In S3M_uR+cR, a bare fermion belongs to the family before it."""
    found, family = [], None
    for word in map(str.strip, text.split("+")):
        word = f"{family[0]}_{word}" if family and t_channel_name(f"{family[0]}_{word}") else word
        family = t_channel_name(word)
        found.append(Species(word))
    return found


def species_of(model: Models, table_names: Sequence[str] = ()) -> list[Species]:
    """The species that a call's `model` stands for."""
    if len(found := _listed(model, table_names)) > _MOST_SPECIES:
        raise ValueError(f"a call takes at most {_MOST_SPECIES} species, got {len(found)}")
    return found


def _listed(model: Models, table_names: Sequence[str]) -> list[Species]:
    if isinstance(model, str) and "+" in model and model not in table_names:
        return _named(model)
    if not isinstance(model, list | tuple):
        return [model if isinstance(model, Species) else Species(model)]  # type: ignore[arg-type]
    if not model:
        raise ValueError("the list of species is empty; give at least one")
    return [each for entry in model for each in _listed(entry, table_names)]


def own_arguments(species: Sequence[Species]) -> dict[str, Any]:
    """What each gives itself, under names such as m_2 for the mass of the second."""
    given = ((f"{name}_{n}", getattr(each, name)) for n, each in enumerate(species, 1) for name in _FIELDS)
    return {name: value for name, value in given if value is not None}


def plain_name(name: str) -> str:
    """m for m_2."""
    return re.sub(r"_\d+$", "", name)


def with_own_arguments(species: Sequence[Species], given: Mapping[str, Any]) -> list[Species]:
    """The inverse of `own_arguments`."""
    changed = list(species)
    for name, value in given.items():
        if not 0 < (number := int(name.rpartition("_")[2])) <= len(changed):
            raise ValueError(f"{name} needs {number} species, and the model has {len(changed)}")
        changed[number - 1] = replace(changed[number - 1], **{plain_name(name): value})
    return changed


def takes_from_call(values: Mapping[str, Any], count: int, name: str) -> bool:
    """Whether the call's argument of this name reaches any of so many species."""
    group = next((group for group in _ALTERNATIVES if name in group), ())
    return any(all(values.get(f"{each}_{n}") is None for each in group) for n in range(1, count + 1))


def _partner_mass(values: Mapping[str, Any], count: int) -> float | None:
    """m_χ as it is given, or from the call's or a species' mass and splitting."""
    if values.get("m_chi") is not None:
        return positive_number("m_chi", values["m_chi"])
    for suffix in ("", *(f"_{n}" for n in range(1, count + 1))):
        m, splitting = (values.get(name + suffix) for name in ("m", "splitting"))
        if m is not None and splitting is not None:
            return positive_number("m", m) - non_negative_number("splitting", splitting)
    return None


def values_of_each(values: Mapping[str, Any], species: Sequence[Species]) -> list[dict[str, Any]]:
    """The arguments of each species at one point of a call."""
    common = {name: value for name, value in values.items() if plain_name(name) == name}
    owns = [
        {name: values[f"{name}_{n}"] for name in _FIELDS if f"{name}_{n}" in values}
        for n in range(1, len(species) + 1)
    ]
    if len(species) == 1 and not (owns[0].keys() & {"m", "splitting"} and values.get("m_chi") is not None):
        has_own_decay = owns[0].keys() & {"width", "yukawa"}
        return [common | (dict.fromkeys(["width", "yukawa"]) if has_own_decay else {}) | owns[0]]
    if (m_chi := _partner_mass(values, len(species))) is None:
        raise ValueError("several species need their common partner: give m_chi, or both m and splitting")
    if values.get("m_chi") is not None and None not in (values.get("m"), values.get("splitting")):
        raise ValueError("give either m_chi or splitting beside m, since the splitting is m - m_chi")
    families = [name[0] for each in species if (name := t_channel_name(each.model))]
    if len(set(families)) > 1:
        raise ValueError(f"the families {' and '.join(sorted(set(families)))} cannot share one χ")
    if families and common.get("g_chi") is None:
        common["g_chi"] = PARTNER_STATES[families[0]]
    found: list[dict[str, Any]] = []
    for number, own in enumerate(owns, 1):
        overridden = [name for group in _ALTERNATIVES if own.keys() & group for name in group]
        merged = common | dict.fromkeys(overridden) | own | {"m_chi": m_chi}
        m, splitting = merged.get("m"), merged.get("splitting")
        if m is not None and splitting is not None:
            if not np.isclose(m - splitting, m_chi, 1e-12, 0):
                raise ValueError(
                    f"species {number} has m - splitting = {m - splitting:g}, but m_chi = {m_chi:g}"
                )
            merged["splitting"] = None
        found.append(merged | ({"sigma_chi_chi": None} if found else {}))  # χχ counts once
    return found


def _checked_mixed(given: MixedRates, count: int) -> tuple[tuple[tuple[int, int], Rate], ...]:
    if given is None:
        return ()
    if count < 2:
        raise ValueError("sigma_mixed needs several species")
    pairs, found = list(combinations(range(count), 2)), dict[tuple[int, int], Rate]()
    spellings = {spelling: pair for pair in pairs for spelling in (pair, pair[::-1])}
    for key, rate in (given if isinstance(given, Mapping) else dict.fromkeys(pairs, given)).items():
        if (pair := spellings.get(key)) is None or pair in found:
            raise ValueError(f"sigma_mixed takes each of the pairs {pairs} once, counted from 0; got {key!r}")
        found[pair] = PARAMETERS["sigma_mixed"].checked(rate)
    return tuple(found.items())


def together(members: Sequence[Point], sigma_mixed: MixedRates) -> Point:
    """One point of all species, whose evolution ends where the last one's would."""
    mixed_rates = _checked_mixed(sigma_mixed, len(members))
    if len(members) == 1 and not (members[0].cosmology.is_hidden or members[0].theory.is_dark):
        return members[0]
    flavours = [each.name for each in members if each.yukawa]
    if twice := [name for name in flavours if flavours.count(name) > 1]:
        raise ValueError(f"with yukawa, {twice[0]} can be given once: two such mediators would interfere")
    cosmology = min((each.cosmology for each in members), key=lambda each: each.final_temperature)
    cosmology = with_its_particles(cosmology, members)
    first, *others = (replace(each, cosmology=cosmology) for each in members)
    return replace(first, others=tuple(others), mixed_rates=mixed_rates)
