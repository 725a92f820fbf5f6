"""The C look-up, and BSFfast_micromegas.c and .h, for a micrOMEGAs project's lib/."""

from dataclasses import replace

import numpy as np

from ..basics.arrays import Array
from ..lookup.table_sets import TableSet
from ..physics.annihilation import annihilation_weights, weights_by_power
from ..theory.couplings import Coupling, RunningCoupling
from ..theory.next_order import NEXT_ORDER, hard_terms
from ..theory.particle import Particle
from ..theory.static_potential import SLOW_PAIR_SCALE, StaticCoupling
from ..theory.theory import Theory
from . import c
from .template import exact, exact_list, filled

_SAMPLES_PER_EFOLD = 8
_TYPICAL_MASS = 2e3  # GeV; what `include` adds to the s wave is taken there
_HIGHEST_SCALE = 1e17  # GeV
_NO_PARTICLE_FITS = "-1, 0, 0, 0, 0, 0, 0, 0, 0.0, 0.0, 0.0, NULL, {{0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0}}"


def _coupling(folder: TableSet, name: str) -> Coupling:
    return folder.theories(name)[0].coupling.with_scheme("plateau")


def _samples(symbol: str, coupling: RunningCoupling, static: bool) -> str:
    steps = np.arange(np.log(_HIGHEST_SCALE / coupling.ir_scale) * _SAMPLES_PER_EFOLD + 1)
    scales = coupling.ir_scale * np.exp(steps / _SAMPLES_PER_EFOLD)
    arrays = {
        "inverse": np.round(1 / coupling(scales), 7),
        "flavours": np.array([*coupling.flavour_masses, np.finfo(np.float32).max]),
    }
    if static:
        arrays["potential"] = np.round(
            1 / StaticCoupling(coupling, coupling.colours or 3, _HIGHEST_SCALE)(scales), 7
        )
    pointers = ", ".join(f"{symbol}_{name}" for name in arrays) + ("" if static else ", NULL")
    return (
        "".join(
            f"static const double {symbol}_{name}[] = {{{exact_list(each)}}};\n"
            for name, each in arrays.items()
        )
        + f"static const Running {symbol} = {{{exact(coupling.ir_scale)}, {steps.size}, {pointers}}};\n"
    )


def _included(theory: Theory, runs: bool) -> Array:
    """For each channel: what `include` adds to its tree level, and the mean `hard_terms` of its processes."""
    leading = theory.without_inclusions.including([n for n in theory.include or () if n != NEXT_ORDER.name])
    weights, plain = (
        weights_by_power(each.particle, each.force, _TYPICAL_MASS, _TYPICAL_MASS)
        for each in (leading, theory.without_inclusions)
    )
    found = np.zeros((3, weights.shape[2]))
    if runs:
        found[0] = (weights - plain).sum(axis=(0, 1))
    if theory.force.next_order:
        shares = weights / np.maximum(weights.sum(axis=(0, 1)), 1e-300)
        terms = hard_terms(theory.particle, theory.force, _TYPICAL_MASS)
        found[1:] = [(shares * term).sum(axis=(0, 1)) for term in terms]
    return found


def _channels(model: Particle, included: Array) -> str:
    """The fields of each `Channel` in C."""
    parts = model.parts[0], model.parts[-1]
    plain, with_top = (annihilation_weights(part, model.flavours or 0.0).sum(axis=0) for part in parts)
    per_flavour = annihilation_weights(replace(model, triplet_decay_ratio=0), 1.0)[1:].sum(axis=0) * (
        model.flavours is None
    )
    to_bosons = annihilation_weights(model, 0.0)[0]
    attraction = [channel.attraction for channel in model.multiplet.channels]
    columns = [attraction, plain + included[0], per_flavour, with_top - plain, to_bosons, *included[1:]]
    return ", ".join(f"{{{exact_list(row)}}}" for row in np.column_stack(columns))


def render(folder: TableSet) -> dict[str, str]:
    """The text of all four files."""
    symbols: dict[object, str] = {}
    couplings, particles = [], {}
    for name, entry in folder.entries.items():
        model, running = entry.model, "NULL"
        if model is None or model.colours not in (1, 3):
            particles[name] = _NO_PARTICLE_FITS
            continue
        theory = folder.theories(name)[0] if name in folder.models else None
        if theory and isinstance(coupling := _coupling(folder, name), RunningCoupling):
            if (key := (coupling, theory.static)) not in symbols:
                symbols[key] = f"running{len(symbols)}"
                couplings.append(_samples(symbols[key], *key))
            running = f"&{symbols[key]}"
        multiplet, runs = model.multiplet, entry.kind == "running"
        included = np.zeros((3, len(multiplet.channels)))
        if theory and theory.include and (running != "NULL" or not runs):
            included = _included(theory, runs)
        is_standard = name.startswith("QED") or (name in folder.models and _coupling(folder, name).is_qcd)
        # Only a massless boson whose coupling is known can be judged against the mass that the model gives
        # it.
        is_standard |= bool(model.boson_mass) or (runs and running == "NULL")
        flags = (
            model.self_conjugate,
            runs,
            entry.default_scheme == "plateau",
            is_standard,
            entry.kind == "rescaled",
        )
        numbers = round(2 * model.spin), multiplet.dimension, *map(int, flags), len(multiplet.channels)
        follows_charge = model.photon_coupling or name.startswith("QED")
        charge = exact(abs(model.charge or 0.0) if follows_charge else -1.0)
        photon = exact(theory.force.photon if theory else 0.0)
        fields = ", ".join([*map(str, numbers), charge, exact(entry.default_alpha), photon, running])
        particles[name] = f"{fields}, {{{_channels(model, included)}}}"

    position = {name: index for index, name in enumerate(particles)}
    source = filled(
        "BSFfast_micromegas.c",
        folder,
        host_state=filled("micromegas_state.c", folder),
        samples_per_efold=str(_SAMPLES_PER_EFOLD),
        slow_pair_scale=exact(SLOW_PAIR_SCALE),
        couplings="\n".join(couplings),
        particles="\n".join(f"    /* {name} */ {{{fields}}}," for name, fields in particles.items()),
        names="\n".join(f'    {{"{alias}", {position[name]}}},' for alias, name in folder.names.items()),
    )
    header = filled("BSFfast_micromegas.h", folder)
    return c.render(folder) | {"BSFfast_micromegas.c": source, "BSFfast_micromegas.h": header}
