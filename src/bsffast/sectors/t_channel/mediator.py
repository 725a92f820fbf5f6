"""One t-channel model at its two masses. X has the charges of the right-handed f, and λ is DMSimpt's:

S3M, S3D   λ χ̄ f_R X†          F3S, F3C   λ X̄ f_R χ          F3V, F3W   λ X̄ γ^μ f_R χ_μ
"""

from dataclasses import dataclass
from typing import Any

from ...theory.standard_model import FERMIONS, Fermion
from . import amplitudes

# The spin of χ, and whether it is its own antiparticle.
_FAMILIES = {
    "S3M": ("fermion", True),
    "S3D": ("fermion", False),
    "F3S": ("scalar", True),
    "F3C": ("scalar", False),
    "F3V": ("vector", True),
    "F3W": ("vector", False),
}
_SPIN_STATES = {"scalar": 1, "fermion": 2, "vector": 3}


@dataclass(frozen=True)
class Mediator:
    """`family` and `flavour` are the halves of a name like S3M_uR. Masses are in GeV."""

    family: str
    flavour: str
    m: float
    m_chi: float

    @property
    def fermion(self) -> Fermion:
        """The fermion f of the Standard Model."""
        return FERMIONS[self.flavour.removesuffix("R")]

    @property
    def partner_spin(self) -> str:
        """Whether χ is a scalar, a fermion or a vector."""
        return _FAMILIES[self.family][0]

    @property
    def spin(self) -> str:
        """Whether X is a scalar or a fermion."""
        return "scalar" if self.partner_spin == "fermion" else "fermion"

    @property
    def has_real_partner(self) -> bool:
        """Whether χ is its own antiparticle."""
        return _FAMILIES[self.family][1]

    @property
    def partner_kind(self) -> str:
        """The kind of χ, as the amplitudes are named."""
        return "real" if self.has_real_partner else "complex"

    @property
    def states(self) -> int:
        """The spins and colours of X, without its antiparticle."""
        return _SPIN_STATES[self.spin] * self.fermion.colours

    @property
    def partner_states(self) -> int:
        """The spins of χ, with its antiparticle's."""
        return _SPIN_STATES[self.partner_spin] * (1 if self.has_real_partner else 2)

    @property
    def partner_crossing(self) -> int:
        """The sign that a squared amplitude gains when χ changes sides."""
        return -1 if self.partner_spin == "fermion" else 1

    def squared(self, name: str, **symbols: Any) -> Any:
        """A function of algebra/t_channel.frm. `name` is completed by the spin of χ, or for a "pair" of X."""
        masses = {
            "m": self.m,
            "mchi": self.m_chi,
            "mf": self.fermion.mass,
            "dm": (self.m - self.m_chi) * (self.m + self.m_chi),
            "overChi": 1 / self.m_chi,
        }
        spin = self.spin if name.startswith("pair") else self.partner_spin
        return getattr(amplitudes, f"{spin}_{name}")(masses | symbols)
