"""The quantum numbers of the particle that binds."""

import functools
from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np

from ..basics.arguments import finite_number, non_negative_number, true_or_false, whole_number
from ..basics.arrays import Array
from .channels import Multiplet, abelian_multiplet, gauge_multiplet
from .constants import ALPHA_EM, ALPHA_Y_AT_Z, TOP_MASS
from .representations import irrep_named, spelled_representation

# A charged fermion's `triplet_decay_ratio`: ⅓ Σ N_c Q_f² over the SM fermions, without and with the top.
WITHOUT_TOP, WITH_TOP = 20 / 9, 8 / 3


@dataclass(frozen=True, kw_only=True)
class Particle:
    """A `Model` without its coupling; the fields are described there."""

    colours: int
    representation: str | int = "fundamental"
    spin: float = 0.0
    charge: float | None = None
    self_conjugate: bool = False
    flavours: float | None = None
    transitions: bool = True
    triplet_decay_ratio: float = 0.0
    triplet_decays: bool = False
    boson_mass: float = 0.0
    hypercharge: float = 0.0

    def __post_init__(self) -> None:
        def settle(name: str, value: Any) -> None:
            object.__setattr__(self, name, value)

        settle("colours", whole_number("colours", self.colours, 1, 1000))
        settle("representation", spelled_representation(self.representation))
        abelian = self.colours == 1
        settle("charge", float(abelian) if self.charge is None else finite_number("charge", self.charge))
        for name in ("self_conjugate", "transitions", "triplet_decays"):
            settle(name, true_or_false(name, getattr(self, name)))
        for name in ("triplet_decay_ratio", "boson_mass"):
            settle(name, non_negative_number(name, getattr(self, name)))
        if self.flavours is not None:
            settle("flavours", non_negative_number("flavours", self.flavours))
        for name in ("spin", "hypercharge"):
            settle(name, finite_number(name, getattr(self, name)))

        if self.spin not in (0, 0.5):
            raise ValueError(f"spin must be 0 or 0.5, got {self.spin!r}")
        for name in ("triplet_decay_ratio", "triplet_decays"):
            if getattr(self, name) and not self.spin:
                raise ValueError(f"{name} needs spin 0.5: scalars have no spin triplet")
        if abelian and self.charge == 0:
            raise ValueError("charge must not be 0 under a U(1) force: nothing would bind")
        if abelian and self.representation != "fundamental":
            raise ValueError(f"representation {self.representation!r} needs SU(N); U(1) has only a charge")
        is_real = self.multiplet.is_real
        if self.self_conjugate and self.charge:
            raise ValueError(f"self_conjugate needs a neutral particle, but its charge is {self.charge:g}")
        if self.hypercharge:
            self._check_hypercharge()
        if self.self_conjugate and not is_real:
            raise ValueError(
                f"self_conjugate needs a real representation, but {self.representation!r} of "
                f"SU({self.colours}) is complex or pseudo-real"
            )

    def _check_hypercharge(self) -> None:
        if self.colours != 2 or self.charge or self.self_conjugate:
            raise ValueError(
                "hypercharge belongs to a weak multiplet: colours=2, with no charge, and not self_conjugate"
            )
        # Beyond that, hypercharge would bind channels that the weak force does not, and we lack their levels.
        if abs(self.hypercharge) > (most := (self.multiplet.dimension - 1) / 2):
            raise ValueError(
                f"hypercharge is covered up to {most:g} for this multiplet, where a member is still neutral; "
                f"got {self.hypercharge:g}, with Q = T3 + Y"
            )

    @property
    def multiplet(self) -> Multiplet:
        """The channels of the pair."""
        return _multiplet(self.colours, self.representation, self.charge)

    @property
    def lacks_hypercharge(self) -> bool:
        """Whether it would need one, as a multiplet of the weak SU(2) with whole charges."""
        return not self.hypercharge and (bool(self.charge) or self.multiplet.dimension % 2 == 0)

    @property
    def quantum_numbers(self) -> dict[str, Any]:
        """The fields, by name."""
        return {name: getattr(self, name) for name in PARTICLE_FIELDS}

    @property
    def description(self) -> str:
        """What messages and plots call a model that has no name."""
        kind = ("real scalar", "Majorana fermion") if self.self_conjugate else ("scalar", "fermion")
        size = self.representation if isinstance(self.representation, str) else f"{self.representation}-plet"
        group = "U(1)" if self.colours == 1 else f"SU({self.colours}) {size}"
        charges = {"charge": self.charge, "hypercharge": self.hypercharge}
        return f"{group} {kind[bool(self.spin)]}" + "".join(
            f" of {n} {q:.3g}" for n, q in charges.items() if q
        )

    @property
    def pairings(self) -> int:
        """k in dn/dt = −⟨σv⟩ n²/k for the whole density: 2 with an antiparticle, and 1 without."""
        return 1 if self.self_conjugate else 2

    @property
    def states(self) -> float:
        """The internal states, with the antiparticle's."""
        return self.pairings * (2 * self.spin + 1) * self.multiplet.dimension

    @property
    def charge_squared(self) -> float:
        """Q²."""
        return float(self.charge or 0.0) ** 2

    @property
    def photon_coupling(self) -> float:
        """Q² α_em, where the photon is not the force itself."""
        return 0.0 if self.multiplet.is_abelian else self.charge_squared * ALPHA_EM

    @property
    def abelian_coupling(self) -> float:
        """The coupling of the U(1) boson that connects the levels within a channel: Q² α_em, or Y² α_Y."""
        return self.photon_coupling + self.hypercharge**2 * ALPHA_Y_AT_Z

    @property
    def binding_factor(self) -> float:
        """α_b/α of the deepest channel: Q² under U(1), and the Casimir C_R under SU(N)."""
        return self.multiplet.channels[0].attraction

    @property
    def decays_into_flavours(self) -> bool:
        """Whether any bound state can decay into the light fermions."""
        return bool(self.spin and any(self.multiplet.channels[c].to_fermions for c in self.multiplet.bound))

    @property
    def lacks_triplet_decays(self) -> bool:
        """Whether `triplet_decays` would add anything. A Majorana pair has no ³S₁ gauge singlet."""
        return bool(self.spin and not (self.triplet_decays or self.self_conjugate))

    @property
    def has_transitions(self) -> bool:
        """Whether any transition occurs: gauge bosons cannot connect two singlets of SU(N)."""
        multiplet = self.multiplet
        by_gauge_bosons = any(multiplet.dipole[0][channel] for channel in multiplet.bound)
        return bool(self.transitions and (by_gauge_bosons or self.abelian_coupling))

    @property
    def parts(self) -> tuple["Particle", ...]:
        """The particles whose networks must be solved."""
        return (self,)

    def mixed(self, values: Sequence[Any] | Array, m: float) -> Array:
        """This particle's value at the mass m in GeV, from that of each part."""
        return np.asarray(values[0])


class TopMixture(Particle):
    """QED-F, which mixes the networks without and with decays into the top quark."""

    @property
    def parts(self) -> tuple[Particle, ...]:
        unmixed = Particle(**self.quantum_numbers)
        return tuple(replace(unmixed, triplet_decay_ratio=ratio) for ratio in (WITHOUT_TOP, WITH_TOP))

    def mixed(self, values: Sequence[Any] | Array, m: float) -> Array:
        share = float(open_share(TOP_MASS, m))
        return np.asarray(
            (1 - share) * values[0] + share * values[1] if 0 < share < 1 else values[int(share)]
        )


PARTICLE_FIELDS = tuple(field.name for field in fields(Particle))


@functools.lru_cache(maxsize=256)
def _multiplet(colours: int, representation: str | int, charge: float) -> Multiplet:
    return (
        abelian_multiplet(charge) if colours == 1 else gauge_multiplet(irrep_named(colours, representation))
    )


def open_share(product_mass: float, m: float | Array) -> Array:
    """The phase space of two fermions from a vector of mass 2m: β(1 + m_f²/2m²), β = √(1 − m_f²/m²)."""
    ratio = (product_mass / np.maximum(m, product_mass)) ** 2
    return np.sqrt(1 - ratio) * (1 + ratio / 2)
