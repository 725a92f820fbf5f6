"""The next order in α of the emission of an SU(N) boson, and of its absorption.

Between a higher state of the channel c' and a lower one of c, α(μ) is multiplied by

    S(ζ)/(1 − bα/π),        S = 2πζ/(1 − e^{−2πζ}),        ζ = α (N/2 + λ_c' − λ_c),
    b = N (11L/12 + 149/36 − 2π²/3) − n_f (L/6 + 5/9),        L = ln(μ²/4ω²).

ζ is the Coulomb attraction of the boson to the pair that it leaves, which is 0 from octet to singlet. Both
directions share the factor, so detailed balance holds. docs/coverage.md has the source of each term.
"""

import math

import numpy as np

from ..basics.arrays import Array
from ..theory.flavours import Flavours
from ..theory.force import Force
from .sommerfeld import sommerfeld_factor


def emission_flavours(force: Force, mass: float) -> Flavours | None:
    """Those in the loops of emission by a pair of this mass in GeV; None if that is of leading order."""
    if force.variation.supposed_emission:
        return Flavours(force.flavours or 0.0)
    return force.loop_flavours(mass) if force.next_order and force.colours > 1 else None


class EmissionGain:
    """That factor at these energies ω in GeV, as a function of the `drop` λ_c − λ_c'."""

    def __init__(self, force: Force, flavours: Flavours, energy: Array) -> None:
        variation, colours = force.variation, force.colours
        scale, log = variation.emission * energy, 2 * math.log(variation.emission / 2)
        cusp = variation.recalled_emission * 2 * math.pi**2 / 3
        b = colours * (11 * log / 12 + 149 / 36 - cusp) - flavours.felt(scale) * (log / 6 + 5 / 9)
        # Nothing is emitted below a cut, so the factor may as well go on smoothly there.
        self._alpha, self._colours = force.coupling.with_scheme("plateau").sampled(scale), colours
        delta = b / math.pi * self._alpha
        self._common = np.exp(delta) if variation.exponentiated_emission else 1 / (1 - delta)

    def __call__(self, drop: Array) -> Array:
        attraction = np.round(self._colours / 2 - drop, 12)
        return (
            self._common * sommerfeld_factor(attraction * self._alpha) if attraction.any() else self._common
        )
