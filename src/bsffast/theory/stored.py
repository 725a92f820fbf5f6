"""A `Theory` as plain data, for a manifest or a job's settings. docs/interfaces.md has the format."""

from dataclasses import asdict, dataclass, replace
from typing import Any

import numpy as np

from ..basics.arguments import SCHEMES, choice, positive_number
from .beta_functions import DarkRunning, RunningInFile, StrongRunning
from .conventions import conventions_named
from .couplings import Coupling, FrozenCoupling, RunningCoupling, Sampled
from .particle import Particle
from .theory import Summation, Theory
from .weak import WeakCoupling

_RUNNINGS: dict[str, Any] = {"SM": StrongRunning, "dark": DarkRunning, "file": RunningInFile}
_OPTIONAL_FIELDS = ("triplet_decays", "boson_mass", "hypercharge")  # stored only where they are set
_SAMPLED_DECADES = 8
_SAME_COUPLING = 1e-4


@dataclass(frozen=True)
class RecordedFunction(Coupling):
    """What a table remembers of a user's function: some pairs (μ/GeV, α), by which it is recognised."""

    samples: tuple[tuple[float, float], ...]
    scheme: str | None = None
    flavours: tuple[float, ...] = ()

    @property
    def flavour_masses(self) -> tuple[float, ...]:
        return self.flavours

    def with_scheme(self, scheme: str) -> Coupling:
        return replace(self, scheme=scheme)

    @property
    def sampled(self) -> Sampled:
        raise ValueError(
            "this table's coupling was a function, which a manifest cannot hold; pass it as alpha"
        )


def is_reproducible(coupling: Coupling) -> bool:
    """Whether a few numbers define the coupling, with no code of the user's."""
    return isinstance(coupling, FrozenCoupling | WeakCoupling) or isinstance(
        getattr(coupling, "above", None), StrongRunning | DarkRunning
    )


def recorded(coupling: Coupling, heaviest: float) -> Coupling:
    """The coupling as a table up to this mass in GeV holds it. Opening a table must never run a file."""
    if is_reproducible(coupling) or isinstance(coupling, RecordedFunction):
        return coupling
    scales = np.array([float(f"{heaviest * 10 ** (-step / 2):.3g}") for step in range(2 * _SAMPLED_DECADES)])
    scales = 0.9 * scales[0.9 * scales > coupling.ir_scale]  # off the round numbers, where steps tend to lie
    pairs = zip(scales.tolist(), coupling.sampled(scales).tolist(), strict=True)
    samples = tuple((float(f"{mu:.7g}"), float(f"{alpha:.7g}")) for mu, alpha in pairs)
    return RecordedFunction(samples, coupling.scheme, coupling.flavour_masses)


def same_coupling(coupling: Coupling, table: Coupling, heaviest: float) -> bool:
    """Whether a table's coupling is this one. Where either is a function, their values decide."""
    if coupling == table or isinstance(coupling, FrozenCoupling) or isinstance(table, FrozenCoupling):
        return coupling == table
    if isinstance(table, RecordedFunction):
        if coupling.scheme and table.scheme and coupling.scheme != table.scheme:
            return False
        function, other = table, coupling
    elif isinstance(function := recorded(coupling, heaviest), RecordedFunction):  # type: ignore[assignment]
        other = table
    else:
        return False
    scales, values = np.reshape(function.samples, (-1, 2)).T
    return bool(np.allclose(other.sampled(scales), values, rtol=_SAME_COUPLING, atol=0))


def as_stored(theory: Theory) -> dict[str, Any]:
    """The theory as JSON can hold it."""
    coupling = theory.coupling
    if isinstance(coupling, RunningCoupling):
        kind = next(name for name, running in _RUNNINGS.items() if isinstance(coupling.above, running))
        described = {"kind": kind, "scheme": coupling.scheme, "ir_scale": coupling.ir_scale}
        described["running"] = asdict(coupling.above)  # type: ignore[call-overload]
    elif isinstance(coupling, WeakCoupling):
        described = {"kind": "weak"}
    else:
        described = {
            "kind": "frozen" if isinstance(coupling, FrozenCoupling) else "function",
            **vars(coupling),
        }
    particle = theory.particle.quantum_numbers
    particle = {name: value for name, value in particle.items() if value or name not in _OPTIONAL_FIELDS}
    optional: dict[str, Any] = (
        {"weak_bosons": True} if theory.weak_bosons and described["kind"] != "weak" else {}
    )
    if theory.include is not None:
        optional |= {"include": list(theory.include), "is_electromagnetism": theory.is_electromagnetism}
    if theory.revision > 1:
        optional["revision"] = theory.revision
    return {
        "particle": particle,
        "coupling": described,
        "conventions": theory.conventions.name,
        "n_max": theory.summation.n_max,
        "tolerance": theory.summation.tolerance,
        **optional,
    }


def from_stored(stored: dict[str, Any], name: str, may_run_files: bool = False) -> Theory:
    """The theory that `as_stored` wrote."""
    described, coupling = stored["coupling"], Coupling()
    kinds = ["frozen", "function", "SM", "dark", "weak"]
    kind = choice("kind of coupling", described["kind"], [*kinds, "file"] if may_run_files else kinds)
    if kind == "frozen":
        coupling = FrozenCoupling(positive_number("alpha", described["alpha"]))
    elif kind == "weak":
        coupling = WeakCoupling()
    elif kind == "function":
        samples = tuple((positive_number("samples", mu), float(alpha)) for mu, alpha in described["samples"])
        coupling = RecordedFunction(samples, described["scheme"], tuple(map(float, described["flavours"])))
    else:
        ir_scale, scheme = positive_number("ir_scale", described["ir_scale"]), described["scheme"]
        coupling = RunningCoupling(
            _RUNNINGS[kind](**described["running"]), ir_scale, choice("scheme", scheme, SCHEMES)
        )
    summation = replace(Summation.checked(stored["n_max"], None), tolerance=stored["tolerance"])
    conventions = conventions_named(stored["conventions"])
    flags: dict[str, Any] = {flag: bool(stored.get(flag)) for flag in ("weak_bosons", "is_electromagnetism")}
    theory = Theory(Particle(**stored["particle"]), coupling, conventions, summation, name=name, **flags)
    return theory.including(stored.get("include")).as_tabulated


def is_outdated(stored: dict[str, Any]) -> bool:
    """Whether this theory was computed with physics that has since been corrected."""
    return stored.get("revision", 1) < from_stored(stored, "").revision
