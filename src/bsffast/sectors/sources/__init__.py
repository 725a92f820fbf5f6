"""Where ⟨σv⟩_eff,BSF and its caveats come from: a table, a computation, or an interpolation in the width.

Each has the method `at` of a `Source`. The table is `Tabulated`, in lookup/serving.py.
"""

from typing import Protocol

from ...basics.arrays import Array, Integers


class Source(Protocol):
    """The bound states of one theory at one mass."""

    def at(self, x: Array) -> tuple[Array, Integers]:
        """⟨σv⟩ in GeV⁻² and the `Caveat` bits, at rising x ≥ 1."""
