"""The choices that could be made otherwise. Their envelope is our estimate of the theory error."""

from dataclasses import replace

from ..basics.arguments import STATIC_REACH
from .standard_model import Z_MASS
from .theory import Theory


def _within_reach(theory: Theory) -> Theory:
    if not theory.static:
        return theory
    return replace(
        theory, summation=replace(theory.summation, n_max=min(theory.summation.n_max, STATIC_REACH))
    )


def variations(theory: Theory) -> dict[str, Theory]:
    """The varied theories, by their column of the band."""
    if not theory.coupling.runs:  # a band of no width would pass for a precise result
        raise ValueError(
            "uncertainty needs a running coupling, since a frozen one has no scale to vary; "
            "pass a dark_running, or use return_error for the truncation alone"
        )
    varied: dict[str, Theory] = {}
    for scale in ("hard", "emission") if theory.static else ("hard", "bohr", "scattering", "emission"):
        varied |= theory.halved_and_doubled(scale)
    if other := theory.other_scheme:
        varied["other_scheme"] = other
    for correction in theory.corrections:
        if correction.variations:
            varied |= correction.variations(theory)
    if not theory.force.is_numerical:
        varied["frozen_dipoles"] = theory.varied(frozen_dipoles=True)
    for correction, fuller in theory.omitted.items():
        if correction.is_in_band:
            varied[correction.name] = _within_reach(fuller)
    if theory.particle.colours > 1 and not theory.boson_mass:
        varied["screening"] = theory.varied(screened=True)
        varied["recalled_next_order_emission"] = theory.varied(next_order_emission=True)
    if theory.weak_bosons:
        varied["z_mass"] = theory.varied(boson_mass=Z_MASS / theory.boson_mass)
    if not theory.particle.has_transitions:
        varied["higher_waves"] = theory.varied(higher_waves=True)
    return varied
