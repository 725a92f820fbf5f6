"""The changes to a point whose envelope is the theory error of its Ωh²."""

from dataclasses import replace
from typing import NamedTuple

from ..basics.arrays import Array, Integers
from ..boltzmann.sector import Capture
from ..theory.theory import Theory
from ..theory.triplets import TRIPLET_DECAYS
from ..theory.variations import variations
from .bound_states import BoundStates
from .build import solved_with, sources_of
from .levels import omega, omega_with_all_levels, solved
from .point import Point


class _Rescaled(NamedTuple):
    """The central cross section times varied/plain. Those two share their nodes, so its errors cancel."""

    central: BoundStates
    varied: Theory

    def at(self, x: Array) -> tuple[Array, Integers]:
        (central, varied), (values, bits) = self, self.central.at(x)
        plain = central.within_n_max()._replace(at_own_mass=True)
        changed = plain._replace(theory=varied)
        if not values.any():  # a massive boson that binds nothing
            return changed.at(x)
        return values * (changed.at(x)[0] / plain.at(x)[0]), bits

    def without_caveats(self) -> "_Rescaled":
        return self


def varied_theories(theory: Theory, has_yukawa: bool) -> dict[str, Theory]:
    """The theories of a point's band, by the names of their columns."""
    varied = {} if has_yukawa and not theory.coupling.runs else variations(theory)
    if has_yukawa:  # it has them
        varied.pop(TRIPLET_DECAYS.name, None)
    return varied


REGULATORS = {"regulator_half": 0.5, "regulator_double": 2.0}  # the further columns of a Yukawa coupling


def varied_densities(point: Point) -> dict[str, float]:
    """Ωh² under each of the `varied_theories` and `REGULATORS`, and as "truncation" with all levels."""
    central, found = solved(point), {"truncation": omega_with_all_levels(point)}
    sources = [source and source.without_caveats() for source in sources_of(central)]
    point = replace(point.in_cosmology(central.nodes.cosmology), chooses_end=False)
    varied = [varied_theories(each.theory, bool(each.yukawa)) for each in point.members]
    for name in dict.fromkeys(name for own in varied for name in own):
        members, rescaled = [], list[Capture | None]()
        for member, source, own in zip(point.members, sources, varied, strict=True):
            members.append(replace(member, theory=own.get(name, member.theory)))
            rescaled.append(_Rescaled(source, own[name]) if source and name in own else source)
        found[name] = solved_with(point.with_members(members), *rescaled).omega_h2
    for name, factor in REGULATORS.items() if any(each.yukawa for each in point.members) else ():
        found[name] = omega(point.with_members([replace(each, regulator=factor) for each in point.members]))
    return found
