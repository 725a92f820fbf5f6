"""What all points of a relic call have in common, and how one point's numbers complete it."""

import contextlib
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from ..basics.arguments import is_numeric
from ..basics.parameter import NoAnswerError
from ..lookup.serving import held_include, held_summation
from ..lookup.tables import Tables
from ..physics.spectra import check_boson_mass
from ..sectors.parameters import PARAMETERS
from ..sectors.point import Point, checked_fields
from ..theory.inclusions import Include, best_unless_given
from ..theory.models import Model, t_channel_name
from ..theory.request import theory_of
from ..theory.theory import Summation
from .species import Species

# These belong to its theory, its species or a search.
_NOT_OF_A_POINT = ("alpha", "boson_mass", "sigma_mixed", "target")


def takes_alpha(species: Sequence[Species], alpha: Any) -> list[bool]:
    """For each species, whether the call's `alpha` is meant for it. A scheme is for those that have one."""
    if len(species) > 1 and isinstance(alpha, str):
        with contextlib.suppress(ValueError):  # which the species will raise itself
            if any(running := [bool(theory_of(each.model).coupling.scheme) for each in species]):
                return running
    return [True] * len(species)


def takes_boson_mass(settings: Sequence["Setting"], boson_mass: Any) -> list[bool]:
    """For each species, whether the call's `boson_mass` is meant for it. Of several, the dark take it."""
    if len(settings) == 1:
        return [True]
    if not any(dark := [each.theory.is_dark for each in settings]) and boson_mass is not None:
        raise ValueError("among several species, boson_mass is for dark forces, and none of these has one")
    return dark


class Setting:
    """The model, what it includes, and its levels. The `options` are fields of every `Point`."""

    def __init__(
        self,
        model: str | Model,
        alpha: Any,
        include: Include,
        summation: Summation,
        tables: Tables | None,
        **options: bool,
    ) -> None:
        if tables is not None and not isinstance(tables, Tables):
            raise ValueError(f"tables must come from load_tables or tabulate, got {tables!r}")
        own = tables._set.named_theory(model, include) if tables and not isinstance(model, Model) else model
        self._plain = theory_of(own, alpha, summation)
        if tables is None:
            include = best_unless_given(include)
        elif include is None and isinstance(model, Model):
            include = held_include(tables, self._plain)
        self.theory = self._plain.including(include)
        # A Yukawa coupling brings the further decays itself.
        self._for_yukawa = self._plain.including(self.theory.force_inclusions)
        if tables and options["bound_states"]:  # they have their own levels
            held = replace(held_summation(tables, self.theory), time_limit=summation.time_limit)
            self.theory = replace(self.theory, summation=held)
        self._model, self.t_channel = model, t_channel_name(model)
        self.options: dict[str, Any] = {**options, "tables": tables, "include": self.theory.include}
        self.options["sums_all_levels"] = bool(
            self.theory.include and options["chooses_levels"] and not tables
        )
        self.name = "_".join(self.t_channel or [self.theory.name])

    def point(self, values: dict[str, Any]) -> Point:
        """From the numbers of one point, which are checked."""
        own = {name: value for name, value in values.items() if name not in _NOT_OF_A_POINT}
        numbers = checked_fields(self.t_channel, own)
        alpha, has_yukawa = values["alpha"], "yukawa" in numbers
        theory = self._for_yukawa if has_yukawa else self.theory
        if (boson_mass := values.get("boson_mass")) is not None:  # which decides what `include` applies to
            theory = self._plain.with_boson_mass(PARAMETERS["boson_mass"].checked(boson_mass)).including(
                theory.include
            )
        if numbers.get("asymmetry") and theory.particle.self_conjugate:
            raise ValueError(f"{self.name} is its own antiparticle, so it can have no asymmetry")
        if has_yukawa:
            self._check_for_yukawa(theory.boson_mass, alpha)
        elif theory.boson_mass:
            try:
                check_boson_mass(theory.force, numbers["m"])
            except ValueError as error:
                raise NoAnswerError(str(error)) from None
        if (
            theory.include
            and not self.options["tables"]
            and numbers["m"] < theory.heaviest_annihilation_product
        ):
            theory = theory.without_closed_products(numbers["m"])
        chooses_end = bool(self.theory.include) and values.get("final_temperature") is None
        theory = theory.at_alpha(alpha) if is_numeric(alpha) else theory
        return Point(theory, **numbers, **self.options, chooses_end=chooses_end)

    def _check_for_yukawa(self, boson_mass: float, alpha: Any) -> None:
        model = self._model
        if boson_mass:
            raise ValueError("yukawa belongs to the Standard Model's gluon or photon; leave boson_mass out")
        if isinstance(model, Model) and model != Model.named(self.name, triplet_decays=model.triplet_decays):
            raise ValueError(f"yukawa needs the model {self.name} as it is; give that name, and no Model")
        if alpha is not None and self.theory.particle.colours == 1:
            raise ValueError(
                "with yukawa, a lepton's mediator has the Standard Model's alpha; leave alpha out"
            )
