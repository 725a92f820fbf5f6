"""A family: models that one force binds, which share levels and thermal averages, and their grid."""

import dataclasses
import functools
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from ...basics.arrays import Array
from ...compute.table_grid import least_value
from ...lookup.manifest import table_stem
from ...theory.force import Force
from ...theory.particle import Particle
from ...theory.stored import from_stored
from ...theory.theory import Theory

# The physics is imported where it is used: planning and table assembly must not wait for the kernels.
if TYPE_CHECKING:
    from ...physics.spectrum import Spectrum

FROZEN = "frozen"  # stands in for the scheme of a frozen coupling


@dataclass(frozen=True)
class Family:
    """Plain data, as a stamp holds it. `stored` has the `Theory` of each model, by name."""

    stored: dict[str, dict[str, Any]]
    schemes: list[str]
    masses: list[float]
    x: list[float]
    masses_per_job: int = 1

    def as_settings(self) -> dict[str, Any]:
        """The family as a job's settings."""
        return {"family": dataclasses.asdict(self)}

    @functools.cached_property
    def theories(self) -> dict[str, Theory]:
        """The theory of each model, by name."""
        return {name: from_stored(stored, name, may_run_files=True) for name, stored in self.stored.items()}

    @functools.cached_property
    def shared(self) -> Theory:
        """One of them, at the coupling of the tables. The others differ from it in their particle alone."""
        # Only a charged particle knows whether the photon and the Z are included.
        return max(self.theories.values(), key=lambda theory: theory.other_bosons).standard_form

    @property
    def models(self) -> list[Particle]:
        """The particles."""
        return [theory.particle for theory in self.theories.values()]

    @property
    def n_max(self) -> int:
        """The highest level."""
        return self.shared.summation.n_max

    @property
    def batches(self) -> list[list[float]]:
        """The masses of each job, in equal shares."""
        jobs = -(-len(self.masses) // self.masses_per_job)
        return [batch.tolist() for batch in np.array_split(self.masses, jobs)]

    @property
    def tables(self) -> dict[str, tuple[str, str]]:
        """The model and scheme of each table."""
        return {table_stem(name, scheme): (name, scheme) for name in self.stored for scheme in self.schemes}

    def force(self, scheme: str) -> Force:
        """The force under one scheme."""
        return self.shared.with_scheme(scheme).force

    def levels(self, scheme: str, mass: float, n_max: int | None = None) -> "Spectrum":
        """The levels at one mass."""
        from ...physics.spectra import find_spectrum

        return find_spectrum(self.force(scheme), mass, n_max or self.n_max)

    def compute(
        self, scheme: str, mass: float, x: Array, n_max: int | None = None, truncations: Sequence[int] = ()
    ) -> Array:
        """⟨σv⟩ in GeV⁻² as [truncation, model, x], in one go and on no grid."""
        from ...compute.summation import sums_by_cutoff
        from ...compute.sums import cross_sections

        levels = self.levels(scheme, mass, n_max)
        if self.shared.boson_mass:  # such a family has one model
            theory = self.shared.with_scheme(scheme)
            return (
                sums_by_cutoff(theory, levels, x, tuple(truncations))[:, None] + least_value(theory)
            ) / mass**2
        return cross_sections(self.models, levels, x, self.shared.conventions, truncations) / mass**2
