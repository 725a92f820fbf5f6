"""A family: models bound by the same force, which share levels, dipoles and thermal averages."""

import dataclasses
import functools
import runpy
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from ..arrays import Array
from ..lookup.manifest import table_stem
from ..models import Model
from ..theory.conventions import CONVENTIONS

# The physics is imported where it is used: planning and table assembly must not wait for the kernels.
if TYPE_CHECKING:
    from ..physics.levels import Force, Levels
    from ..theory.running import RunningCoupling

FROZEN = "frozen"  # stands in for the scheme of a frozen coupling


@dataclass(frozen=True)
class Family:
    """Plain data, as a stamp stores it.

    `coupling` has the key "frozen" with α; "alpha_s" with the SM inputs; "dark" with the arguments of
    `dark_running`; or "file" with "function" and "ir_scale".
    """

    particles: dict[str, dict[str, Any]]
    coupling: dict[str, Any]
    schemes: list[str]
    masses: list[float]
    x: list[float]
    n_max: int
    conventions: str
    masses_per_job: int

    def as_settings(self) -> dict[str, Any]:
        """The family as a job's settings."""
        return {"family": dataclasses.asdict(self)}

    @property
    def models(self) -> list[Model]:
        """The particles, without their coupling."""
        return [Model(**fields) for fields in self.particles.values()]

    @property
    def runs(self) -> bool:
        """Whether the coupling runs."""
        return self.schemes != [FROZEN]

    @property
    def ir_scale(self) -> float:
        """The scale in GeV below which the schemes differ; 0 for a frozen coupling."""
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
        if "alpha_s" in spec:
            coupling = strong_coupling("cutoff", StrongInputs(**spec["alpha_s"]))
        elif "dark" in spec:
            coupling = dark_running(colours=self.models[0].colours, **spec["dark"])
        else:
            function = runpy.run_path(spec["file"]).get(spec["function"])
            if not callable(function):
                raise ValueError(f"{spec['file']} defines no function {spec['function']!r}")
            coupling = RunningCoupling(function, spec["ir_scale"])
        return {scheme: coupling.with_scheme(scheme) for scheme in self.schemes}

    def force(self, scheme: str) -> "Force":
        """The force under one scheme."""
        from ..physics.effective import force_of
        from ..theory.couplings import FrozenCoupling

        alpha = self.running[scheme].sampled if self.runs else FrozenCoupling(self.coupling[FROZEN])
        return force_of(self.models[0], alpha)

    def levels(self, scheme: str, mass: float, n_max: int | None = None) -> "Levels":
        """The levels at one mass."""
        from ..physics.levels import find_levels

        return find_levels(self.force(scheme), mass, n_max or self.n_max)

    def compute(
        self, scheme: str, mass: float, x: Array, n_max: int | None = None, truncations: Sequence[int] = ()
    ) -> Array:
        """⟨σv⟩ in GeV⁻² as [truncation, model, x], in one go and on no grid."""
        from ..physics.effective import cross_sections

        levels = self.levels(scheme, mass, n_max)
        return cross_sections(self.models, levels, x, CONVENTIONS[self.conventions], truncations) / mass**2
