"""The channels of a particle–antiparticle pair: all that the rates need to know of the gauge group.

With T₁ and T₂ the generators on the two particles, D = (T₁ − T₂)/2 and P_c the projector on a channel,

    λ_c   = −T₁·T₂ = C_R − C_c/2                  so that V = −λ_c α/r
    K_cc' = Σ_a Tr[P_c D^a P_c' D^a]              the strength of a dipole
    b_c   = Σ_ab ‖P_c {T^a, T^b}‖²/2d²            annihilation into two gauge bosons
    q_c   = Σ_a ‖P_c T^a‖²/2d²                    and into one flavour of fundamental Dirac fermions.

They follow from the Casimirs as exact fractions, so a forbidden dipole is exactly 0.
"""

import functools
from dataclasses import dataclass
from fractions import Fraction

from .representations import Irrep, channel_names, dipole_may_connect, pair_irreps


@dataclass(frozen=True)
class Channel:
    """One state of the pair's charges: its name, d_c, λ_c, b_c and q_c."""

    name: str
    dimension: int
    attraction: float
    to_bosons: float
    to_fermions: float


@dataclass(frozen=True)
class Multiplet:
    """A particle's d = `dimension` states under the force, their pair's channels, and dipole[c][c'] = K_cc'.

    The first channel is the singlet, which is the most attractive.
    """

    dimension: int
    channels: tuple[Channel, ...]
    dipole: tuple[tuple[float, ...], ...]
    is_real: bool

    @property
    def bound(self) -> tuple[int, ...]:
        """The channels that have levels."""
        return tuple(index for index, channel in enumerate(self.channels) if channel.attraction > 0)

    @property
    def exchange_parity(self) -> tuple[int, ...]:
        """In a real representation, 0 for each symmetric channel and 1 for the others: a dipole flips it."""
        parity = {0: 0}
        while len(parity) < len(self.channels):
            parity |= {other: 1 - parity[c] for c in parity for other, k in enumerate(self.dipole[c]) if k}
        return tuple(parity[c] for c in range(len(self.channels)))

    @property
    def is_abelian(self) -> bool:
        """Whether the force is a U(1)."""
        return self.dimension == 1


@functools.cache
def abelian_multiplet(charge: float) -> Multiplet:
    """U(1) has one channel, with λ = K = Q² and b = 2Q⁴. A flavour has unit charge."""
    squared = charge**2
    return Multiplet(1, (Channel("1", 1, squared, 2 * squared**2, squared),), ((squared,),), is_real=False)


@functools.cache
def gauge_multiplet(irrep: Irrep) -> Multiplet:
    """The channels of a representation of SU(N).

    The generators span the adjoint channel g, and {T^a, T^b} = 2 D^b T^a. With the index T_R = d C_R/d_g,
    that gives b_c = 2 T_R K_cg/d² and q_g = C_R/2d.
    """
    parts, dimension, casimir = pair_irreps(irrep), irrep.dimension, irrep.casimir
    dipole = _dipole_factors(irrep, parts)
    generators = next(c for c, part in enumerate(parts) if part.boxes == (1,) and part.exchange != "S")
    index = dimension * casimir / parts[generators].dimension
    channels = tuple(
        Channel(
            name,
            part.dimension,
            attraction=float(casimir - part.casimir / 2),
            to_bosons=float(2 * index * dipole[c][generators] / dimension**2),
            to_fermions=float(casimir / (2 * dimension)) * (c == generators),
        )
        for c, (name, part) in enumerate(zip(channel_names(parts), parts, strict=True))
    )
    return Multiplet(dimension, channels, tuple(tuple(map(float, row)) for row in dipole), irrep.is_real)


def _dipole_factors(irrep: Irrep, parts: list[Irrep]) -> list[list[Fraction]]:
    """K from two sum rules, which the commutators of D with the total charge give. With D² = C_R − C_c/4,

        Σ_c' K_cc' = d_c D²        Σ_c' K_cc' C_c' = d_c [D² (C_c + N) − N C_c/4].

    A channel whose row lacks at most two entries is solved for them, until none is left.
    """
    casimirs = [part.casimir for part in parts]
    dipole = [[Fraction(0)] * len(parts) for _ in parts]
    unknown = {
        c: {other for other in range(len(parts)) if dipole_may_connect(part, parts[other])}
        for c, part in enumerate(parts)
    }
    while unknown:
        c = next(
            c for c, lacking in unknown.items() if len({casimirs[i] for i in lacking}) == len(lacking) <= 2
        )
        lacking = sorted(unknown.pop(c))
        squared = irrep.casimir - casimirs[c] / 4
        total = parts[c].dimension * squared - sum(dipole[c])
        moment = parts[c].dimension * (
            squared * (casimirs[c] + irrep.colours) - irrep.colours * casimirs[c] / 4
        )
        moment -= sum(known * casimir for known, casimir in zip(dipole[c], casimirs, strict=True))
        solved = [total] * len(lacking)
        if len(lacking) == 2:
            low, high = (casimirs[other] for other in lacking)
            solved[1] = (moment - low * total) / (high - low)
            solved[0] = total - solved[1]
        for other, value in zip(lacking, solved, strict=True):
            dipole[c][other] = dipole[other][c] = value
            unknown.get(other, set()).discard(c)
    return dipole
