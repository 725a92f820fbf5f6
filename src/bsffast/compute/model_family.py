"""A family: models that one force binds, which share levels and thermal averages, and their grid."""

import dataclasses
import functools
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from ..arrays import Array
from ..lookup.manifest import table_stem
from ..models import QUARK_MASSES, Model
from ..theory.conventions import CONVENTIONS
from ..theory.user_function import load_function

# The physics is imported where it is used: planning and table assembly must not wait for the kernels.
if TYPE_CHECKING:
    from ..physics.spectrum import Spectrum
    from ..theory.force import Force
    from ..theory.running import RunningCoupling

FROZEN = "frozen"  # stands in for the scheme of a frozen coupling


def log_nodes(low: float, high: float, steps: int) -> list[float]:
    """Nodes evenly spaced in the logarithm, rounded as the table files print them."""
    return [float(f"{low * (high / low) ** (step / steps):.10g}") for step in range(steps + 1)]


def with_quark_thresholds(model: Model, masses: list[float]) -> list[float]:
    """The masses, and one on either side of each step that a quark makes in the decays under SM QCD."""
    if model.flavours is not None or not model.decays_into_flavours:
        return masses
    sides = [float(f"{quark * factor:.10g}") for quark in QUARK_MASSES for factor in (1, 1.0001)]
    inside = [side for side in sides if masses[0] * 1.001 < side < masses[-1] / 1.001]
    return sorted({*inside, *(m for m in masses if all(abs(m / side - 1) > 5e-4 for side in inside))})


@dataclass(frozen=True)
class Family:
    """Plain data, as a stamp stores it.

    `coupling` has the key "frozen" with α; "alpha_s" with the SM inputs; "dark" with the arguments of
    `dark_running`; "file" with "function" and "ir_scale"; or, outside the workflow, "force" with a `Force`.
    """

    particles: dict[str, dict[str, Any]]
    coupling: dict[str, Any]
    schemes: list[str]
    masses: list[float]
    x: list[float]
    n_max: int
    conventions: str
    masses_per_job: int = 1

    def as_settings(self) -> dict[str, Any]:
        """The family as a job's settings."""
        return {"family": dataclasses.asdict(self)}

    @functools.cached_property
    def models(self) -> list[Model]:
        """The particles, without their coupling."""
        return [Model(**fields) for fields in self.particles.values()]

    @property
    def runs(self) -> bool:
        """Whether the coupling runs."""
        return self.schemes != [FROZEN]

    @property
    def ir_scale(self) -> float:
        """The scale in GeV below which the schemes differ; 0 if there is none."""
        if force := self.coupling.get("force"):
            return force.running.ir_scale if force.running else 0.0
        return float(self.coupling.get("dark", self.coupling).get("ir_scale", self.runs))

    @property
    def batches(self) -> list[list[float]]:
        """The masses of each job, in equal shares."""
        jobs = -(-len(self.masses) // self.masses_per_job)
        return [batch.tolist() for batch in np.array_split(self.masses, jobs)]

    @property
    def tables(self) -> dict[str, tuple[str, str]]:
        """The model and scheme of each table."""
        return {
            table_stem(name, scheme): (name, scheme) for name in self.particles for scheme in self.schemes
        }

    @functools.cached_property
    def running(self) -> dict[str, "RunningCoupling"]:
        """The running coupling under each scheme."""
        from ..theory.running import RunningCoupling, StrongInputs, dark_running, strong_coupling

        spec = self.coupling
        if "force" in spec:
            coupling = spec["force"].running
        elif "alpha_s" in spec:
            coupling = strong_coupling("cutoff", StrongInputs(**spec["alpha_s"]))
        elif "dark" in spec:
            coupling = dark_running(colours=self.models[0].colours, **spec["dark"])
        else:
            coupling = RunningCoupling(load_function(spec["file"], spec["function"]), spec["ir_scale"])
        return {scheme: coupling.with_scheme(scheme) for scheme in self.schemes}

    def force(self, scheme: str) -> "Force":
        """The force under one scheme."""
        from ..theory.couplings import FrozenCoupling
        from ..theory.force import force_of

        if not self.runs:
            return force_of(self.models[0], FrozenCoupling(self.coupling[FROZEN]))
        return force_of(self.models[0], self.running[scheme]) if self.ir_scale else self.coupling["force"]

    def levels(self, scheme: str, mass: float, n_max: int | None = None) -> "Spectrum":
        """The levels at one mass."""
        from ..physics.coulomb import find_spectrum

        return find_spectrum(self.force(scheme), mass, n_max or self.n_max)

    def compute(
        self, scheme: str, mass: float, x: Array, n_max: int | None = None, truncations: Sequence[int] = ()
    ) -> Array:
        """⟨σv⟩ in GeV⁻² as [truncation, model, x], in one go and on no grid."""
        from .sums import cross_sections

        levels = self.levels(scheme, mass, n_max)
        return cross_sections(self.models, levels, x, CONVENTIONS[self.conventions], truncations) / mass**2
