"""Which spectrum a force has."""

import functools
import math
from dataclasses import replace
from typing import cast

import numpy as np

from ..basics.arguments import N_MAX_LIMIT, STATIC_N_MAX_LIMIT
from ..basics.arrays import Array
from ..theory.force import Force
from .levels import Levels, find_levels
from .potentials import StaticPotential, potential_of
from .spectrum import Spectrum

# In ξ of the ground state: up to the first, a massive boson's states are exact, and from the second on,
# Coulomb states stand in. Between them, the two results are mixed.
EXACT_UP_TO, COULOMB_FROM = 1000.0, 1500.0
_HEAVIEST_BOSON = 0.9  # over m


def check_boson_mass(force: Force, mass: float) -> None:
    """Refuse a boson into which the pair cannot annihilate."""
    if force.boson_mass > _HEAVIEST_BOSON * mass:
        raise ValueError(
            f"a boson of {force.boson_mass:g} GeV is too heavy for m = {mass:g} GeV: annihilation into two "
            f"closes at m, "
            f"and we follow it up to {_HEAVIEST_BOSON:g} m"
        )


def _static_potential(force: Force, mass: float) -> StaticPotential:
    return cast(StaticPotential, potential_of(force, mass))


def most_levels(force: Force, mass: float) -> int:
    """Roughly the highest n that a boson's mass, or the cut of the static potential, leaves bound."""
    if force.static:
        singlet = force.multiplet.channels[0].attraction
        return _static_potential(force, mass).semiclassical_binding(singlet, N_MAX_LIMIT).size
    if not force.boson_mass:
        return N_MAX_LIMIT
    xi = (
        force.multiplet.channels[0].attraction
        * float(force.alpha(np.array(mass)))
        * mass
        / (2 * force.boson_mass)
    )
    return math.ceil(min(math.sqrt(1.4 * xi) + 1e-9, N_MAX_LIMIT))


def singlet_bindings(force: Force, mass: float, n_max: int) -> Array:
    """Roughly |E|/m of the singlet levels up to n_max, for a massless boson."""
    if force.static:
        singlet = force.multiplet.channels[0].attraction
        return _static_potential(force, mass).semiclassical_binding(singlet, n_max)
    levels = find_levels(force, mass, n_max)
    return levels.binding_energy[levels.channel == 0]


def _with_hypercharge(levels: Levels) -> Levels:
    """As if that force had the range of the other. Its long tail alone binds too weakly to matter."""
    return replace(levels, kappa=levels.kappa + levels.force.hypercharge_coupling / levels.n)


def _coulomb_limit(levels: Levels) -> Spectrum:
    from .coulomb import ScreenedCoulomb

    levels = _with_hypercharge(levels)
    return ScreenedCoulomb(**vars(levels)).select(np.flatnonzero(levels.n**2 < levels.xi))


def find_spectrum(force: Force, mass: float, n_max: int) -> Spectrum:
    """The states with n ≤ n_max of a pair of particles of this mass in GeV."""
    # Each kind of spectrum loads its kernels only when it is needed.
    if force.static:
        return replace(_static_spectrum(force.binding, mass, n_max), force=force)
    if not force.boson_mass:
        from .coulomb import CoulombSpectrum

        return CoulombSpectrum(**vars(find_levels(force, mass, n_max)))
    return _massive_spectrum(force, mass, n_max)


@functools.lru_cache(maxsize=32)
def _static_spectrum(force: Force, mass: float, n_max: int) -> Spectrum:
    from .numerical_spectrum import NumericalSpectrum

    if n_max > STATIC_N_MAX_LIMIT:
        raise ValueError(f"with static_potential, n_max must be at most {STATIC_N_MAX_LIMIT}, got {n_max}")
    levels = _static_potential(force, mass).guessed_levels(n_max)
    if levels.count and levels.kappa[0] >= 2:
        raise ValueError(f"alpha is too strong at m = {mass:g} GeV: the ground state would be relativistic")
    return NumericalSpectrum.of(levels)


@functools.lru_cache(maxsize=4)
def _massive_spectrum(force: Force, mass: float, n_max: int) -> Spectrum:
    check_boson_mass(force, mass)
    levels = find_levels(force, mass, n_max)
    if levels.count and levels.xi[0] >= COULOMB_FROM:
        return _coulomb_limit(levels)
    from .numerical_spectrum import NumericalSpectrum

    return NumericalSpectrum.of(
        levels.select(np.flatnonzero(levels.n**2 < 1.4 * _with_hypercharge(levels).xi))
    )


def with_coulomb_limit(spectrum: Spectrum) -> list[tuple[float, Spectrum]]:
    """The spectra whose results are mixed, with their weights."""
    is_screened = spectrum.count and spectrum.force.boson_mass and not spectrum.is_degenerate
    if not is_screened or spectrum.xi[0] <= EXACT_UP_TO:
        return [(1.0, spectrum)]
    way = math.log(spectrum.xi[0] / EXACT_UP_TO) / math.log(COULOMB_FROM / EXACT_UP_TO)
    weight = way * way * (3 - 2 * way)
    levels = Levels(spectrum.force, spectrum.mass, spectrum.n, spectrum.channel, spectrum.kappa)
    return [(1 - weight, spectrum), (weight, _coulomb_limit(levels))]
