"""What the plasma and the next order do to a massless force. These estimates serve bands and doubts only."""

import math
from dataclasses import dataclass

import numpy as np

from ..basics.arrays import Array
from .couplings import Coupling
from .static_potential import active_flavours


def screening_shift(coupling: Coupling, colours: int, temperature: Array) -> Array:
    """α m_D/T, with α at 2πT and m_D² = 4πα T² (N/3 + n_f/6), at temperatures in GeV.

    Screening raises every state of a channel by λα m_D, and lowers each particle's mass by C_R α m_D/2.
    """
    scale = 2 * math.pi * temperature
    alpha = coupling.sampled(scale)
    return alpha * np.sqrt(4 * math.pi * alpha * (colours / 3 + active_flavours(coupling, scale) / 6))


def collision_gain(alpha_flavours: float, omega_over_t: Array) -> Array:
    """The factor on a U(1) dipole's rate from collisions with light fermions, given α n_f.

    Their momentum diffusion, to its leading logarithm, adds (m_D²/2ω²) ln(2T/ω), with m_D² = 4πα n_f T²/3.
    """
    debye_squared, omega_over_t = 4 * math.pi * alpha_flavours / 3, np.maximum(omega_over_t, 1e-30)
    logarithm = np.log1p(2 / np.maximum(omega_over_t, math.sqrt(debye_squared)))
    return 1 + debye_squared * logarithm / (2 * omega_over_t**2)


@dataclass(frozen=True)
class NextOrderEmission:
    """α(ω) {1 + (α/π) [N (11ℒ/12 + 149/36 + π²/3) − n_f (ℒ/6 + 5/9)]}, with ℒ = ln(μ²/4ω²) at μ = ω.

    This is recalled from Binder et al., arXiv:2107.03945, and not confirmed.
    """

    coupling: Coupling
    colours: int

    def __call__(self, scale: Array) -> Array:
        alpha, log = self.coupling.sampled(scale), -math.log(4)
        gluons = self.colours * (11 * log / 12 + 149 / 36 + math.pi**2 / 3)
        fermions = active_flavours(self.coupling, scale) * (log / 6 + 5 / 9)
        return alpha * (1 + alpha / math.pi * (gluons - fermions))

    def breaks(self, lowest: float, highest: float) -> Array:
        """The scales in GeV at which α or its slope jumps."""
        return self.coupling.sampled.breaks(lowest, highest)
