"""Where the Boltzmann equations get ⟨σv⟩_eff,BSF from: a table if there is one, or else a computation."""

from typing import NamedTuple

from ..arrays import Array, Integers
from ..lookup.serving import shipped_reader, users_reader
from ..lookup.tables import Tables
from ..theory.theory import Theory
from .on_demand import computed


class BoundStates(NamedTuple):
    """The bound states of one theory at the mass m in GeV.

    Attributes:
        tables: The user's, which must hold the theory. Without them, the shipped ones serve where they can.
        judged: False spares a computation the caveats.
        at_own_mass: Compute in any case, and at m itself.
    """

    theory: Theory
    m: float
    tables: Tables | None = None
    judged: bool = True
    at_own_mass: bool = False

    def at(self, x: Array) -> tuple[Array, Integers]:
        """⟨σv⟩ in GeV⁻² and the `Caveat` bits, at rising x ≥ 1."""
        values, bits = zip(*(self._part_at(part, x) for part in self.theory.parts), strict=True)
        return self.theory.particle.mixed(values, self.m), bits[0]

    def _part_at(self, part: Theory, x: Array) -> tuple[Array, Integers]:
        read = users_reader(self.tables, part) if self.tables else shipped_reader(part, self.m)
        if read and not self.at_own_mass:
            return read(x, self.m)
        return computed(part, self.m, x, self.judged, self.at_own_mass)
