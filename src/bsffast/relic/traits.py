"""Which kinds of doubt can arise in a call. That follows from its models and the names of its arguments."""

from collections.abc import Iterator

from ..theory.couplings import FunctionCoupling
from ..validity.kinds import KINDS, Trait
from .scan import Scan
from .setting import Setting


def _of_species(setting: Setting, given: set[str]) -> Iterator[tuple[Trait, object]]:
    """Each trait, with whether it holds."""
    theory = setting.theory
    particle, is_weak = theory.particle, theory.weak_bosons or theory.resembles_weak_force
    yield Trait.BINDS, setting.options["bound_states"]
    yield Trait.CHARGED, particle.photon_coupling or theory.is_electromagnetism
    yield Trait.CONVERTS, given & {"width", "yukawa", "conversion"}
    yield Trait.DARK, theory.is_dark
    yield Trait.DECOUPLES, (theory.is_dark or is_weak) and not given & {"m_chi", "splitting"}
    yield Trait.FERMION, particle.spin
    yield Trait.FUNCTION, isinstance(theory.coupling, FunctionCoupling)
    yield Trait.HIDDEN, "dark_temperature_ratio" in given
    yield Trait.MASSIVE, theory.boson_mass or "boson_mass" in given
    yield Trait.MASSLESS, not theory.boson_mass or "boson_mass" in given
    yield Trait.NO_YUKAWA, setting.t_channel and "yukawa" not in given
    yield Trait.RUNS, theory.coupling.runs
    yield Trait.TABLES, setting.options["tables"]
    yield Trait.U1, particle.multiplet.is_abelian
    yield Trait.WEAK, is_weak
    yield Trait.YUKAWA, "yukawa" in given


def possible_kinds(scan: Scan) -> set[str]:
    """The names of the kinds that can arise at some point of this scan."""
    found = set()
    for setting, given in zip(scan.settings, scan.names_given, strict=True):
        theory, traits = setting.theory, Trait.SEVERAL if len(scan.settings) > 1 else Trait.ANY
        for trait, holds in _of_species(setting, given):
            if holds:
                traits |= trait
        lacking = (kind for kind in KINDS.values() if kind.correction not in (theory.include or ()))
        found |= {kind.name for kind in lacking if kind.needs in traits}
    return found
