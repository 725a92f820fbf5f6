"""The choices that could be made otherwise, and how their moves add up to the theory error."""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from ..basics.arguments import STATIC_REACH
from ..basics.arrays import Array
from .next_order import lacking_variations
from .standard_model import Z_MASS
from .theory import Theory


def _within_reach(theory: Theory) -> Theory:
    if not theory.static:
        return theory
    return replace(
        theory, summation=replace(theory.summation, n_max=min(theory.summation.n_max, STATIC_REACH))
    )


def _of_a_running_coupling(theory: Theory) -> dict[str, Theory]:
    varied: dict[str, Theory] = {}
    for scale in ("hard", "emission") if theory.static else ("hard", "bohr", "scattering", "emission"):
        varied |= theory.halved_and_doubled(scale)
    if other := theory.other_scheme:
        varied["other_scheme"] = other
    if not theory.force.is_numerical:
        varied["frozen_dipoles"] = theory.varied(frozen_dipoles=True)
    return varied


def variations(theory: Theory) -> dict[str, Theory]:
    """The varied theories, by their column of the band."""
    varied = _of_a_running_coupling(theory) if theory.coupling.runs else {}
    for correction in theory.corrections:
        if correction.variations:
            varied |= correction.variations(theory)
    for correction, fuller in theory.omitted.items():
        if correction.is_in_band:
            varied[correction.name] = _within_reach(fuller)
    varied |= lacking_variations(theory)
    if theory.particle.colours > 1 and not theory.boson_mass:
        varied["screening"] = theory.varied(screened=True)
    if theory.weak_bosons:
        varied["z_mass"] = theory.varied(boson_mass=Z_MASS / theory.boson_mass)
    if not theory.particle.has_transitions:
        varied["higher_waves"] = theory.varied(higher_waves=True)
    return varied


def source_of(column: str) -> str:
    """Two columns that move one choice either way are one source, as hard_half and hard_double are."""
    return re.sub(r"_(half|double|up|down)$", "", column)


def band_edges(central: Any, columns: Mapping[str, Any]) -> tuple[Array, Array]:
    """Low and high: each source's largest move in the logarithm, added in quadrature, down and up apart."""
    moves: dict[str, list[Array]] = {}
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        for name, value in columns.items():
            move = np.where(value == central, 0.0, np.log(value) - np.log(central))
            moves.setdefault(source_of(name), [np.zeros(move.shape)]).append(move)
        down, up = (
            np.sqrt(sum(np.square(largest(own, axis=0)) for own in moves.values()))
            for largest in (np.min, np.max)
        )
        # Nothing is a factor above a central value of 0.
        high = np.where(central == 0, np.max(list(columns.values()), axis=0), central * np.exp(up))
    return central * np.exp(-down), high
