"""Turns the `model` and `alpha` of a public call, or a config's entry, into a `Theory`."""

from dataclasses import replace
from typing import Any

from ..basics.arguments import is_numeric, positive_array, real_array, scheme_name
from .beta_functions import DarkRunning
from .constants import ALPHA_EM
from .conventions import conventions_named
from .couplings import Coupling, FrozenCoupling, FunctionCoupling, RunningCoupling, alpha_s, strong_coupling
from .models import LISTINGS, WEAK, Model, check_gauge_group, listed_particle, model_name
from .particle import PARTICLE_FIELDS, Particle, TopMixture
from .theory import Summation, Theory
from .weak import WEAK_FLAVOURS, WeakCoupling


def theory_of(
    model: str | Model | Theory,
    alpha: Any = None,
    summation: Summation = Summation(),
    conventions: str = "paper",
    boson_mass: Any = None,
    include: Any = None,
) -> Theory:
    """The theory of a call. An array of couplings or of boson masses gives one of their theories.

    The `model` may also be the theory of a table.
    """
    own: Coupling | None
    weak_bosons = isinstance(model, Theory) and model.weak_bosons
    if isinstance(model, Theory):
        name, particle, own = model.name, model.particle, model.coupling
    elif isinstance(model, Model):
        kind = TopMixture if isinstance(model, TopMixture) else Particle
        name, particle, own = model.description, kind(**model.particle), _typed(model.coupling)
    else:
        name = model_name(model)
        particle, own = listed_particle(name), _typed(LISTINGS[name].model.coupling)

    # A U(1) is electromagnetism if it has that coupling of its own. Another α makes a `Model` a dark one.
    is_electromagnetism = own == FrozenCoupling(ALPHA_EM) and particle.colours == 1
    is_electromagnetism &= alpha is None or not isinstance(model, Model)
    if isinstance(model, Theory):
        is_electromagnetism = model.is_electromagnetism
    # The name of a model under SM QCD fixes the coupling, unless a function takes its place.
    ignored = is_numeric(alpha) and name in LISTINGS and own is not None and own.is_qcd
    if is_numeric(alpha):
        couplings = positive_array("alpha", alpha)
        alpha = float(couplings.flat[0]) if couplings.size else ALPHA_EM
    if isinstance(own, WeakCoupling) and alpha is not None and not _is_weak(alpha):
        # Another coupling changes the strength, and not what the bosons weigh.
        flavours = WEAK_FLAVOURS if particle.flavours is None else particle.flavours
        particle, weak_bosons = replace(particle, flavours=flavours, boson_mass=own.boson_mass), True
    if boson_mass is not None:
        weak_bosons = False
        masses = real_array("boson_mass", boson_mass)
        for mass in (masses.min(initial=0), masses.max(initial=0)):  # which checks them all
            particle = replace(particle, boson_mass=float(mass))
    if _is_weak(alpha):
        own = WeakCoupling()
    elif isinstance(alpha, str):
        scheme = scheme_name(alpha)
        if not (own and own.scheme):
            raise ValueError(f"alpha = {alpha!r} selects an infrared scheme, which {name} does not have")
        own = own.with_scheme(scheme)
    elif alpha is not None and not ignored:
        check_gauge_group(alpha, particle.colours)
        # The name of an SM model, or of a table, says which fermions there are; a function cannot.
        own = _typed(alpha, own.flavour_masses if own and not isinstance(model, Model) else ())
    if own is None:
        raise ValueError(f"alpha is needed: SU({particle.colours}) has no Standard Model coupling")
    return Theory(
        particle,
        own,
        conventions_named(conventions),
        summation,
        weak_bosons=weak_bosons,
        is_electromagnetism=is_electromagnetism,
        include=model.include if isinstance(model, Theory) else None,
        name=name,
        alpha_ignored=ignored,
    ).including(include)


def _is_weak(coupling: Any) -> bool:
    return isinstance(coupling, str) and coupling.strip().lower() == WEAK


def _typed(coupling: Any, flavours: tuple[float, ...] = ()) -> Coupling | None:
    """A coupling, however a caller spells it."""
    if coupling is None or isinstance(coupling, Coupling):
        return coupling
    if _is_weak(coupling):
        return WeakCoupling()
    if coupling is alpha_s or isinstance(coupling, str):
        return strong_coupling(coupling if isinstance(coupling, str) else "cutoff")
    return FunctionCoupling(coupling, flavours) if callable(coupling) else FrozenCoupling(coupling)


def particle_in_config(entry: dict[str, Any]) -> Particle:
    """The particle of an entry of `custom_models`."""
    return Particle(**{name: entry[name] for name in PARTICLE_FIELDS if name in entry})


def coupling_in_config(given: Any, colours: int, strong_inputs: dict[str, float]) -> Coupling:
    """A config's coupling: a number, SM, weak, or the arguments of `dark_running`."""
    if isinstance(given, dict):
        return RunningCoupling(DarkRunning(colours=colours, **given), given["ir_scale"])
    if not isinstance(given, str):
        return FrozenCoupling(float(given))
    if _is_weak(given):
        return WeakCoupling()
    if given.upper() != "SM" or colours not in (1, 3):
        raise ValueError(
            f"expected a number, a running coupling, weak, or SM with colours 1 or 3, got {given!r}"
        )
    return strong_coupling("cutoff", **strong_inputs) if colours == 3 else FrozenCoupling(ALPHA_EM)
