"""What the plasma does to a massless force. These estimates serve bands and doubts only."""

import math

import numpy as np

from ..basics.arrays import Array
from .couplings import Coupling
from .flavours import known_flavours


def screening_shift(coupling: Coupling, colours: int, temperature: Array) -> Array:
    """α m_D/T, with α at 2πT and m_D² = 4πα T² (N/3 + n_f/6), at temperatures in GeV.

    Screening raises every state of a channel by λα m_D, and lowers each particle's mass by C_R α m_D/2.
    """
    scale = 2 * math.pi * temperature
    alpha = coupling.sampled(scale)
    flavours = known_flavours(coupling).active(scale)
    return alpha * np.sqrt(4 * math.pi * alpha * (colours / 3 + flavours / 6))


def collision_gain(alpha_flavours: float, omega_over_t: Array) -> Array:
    """The factor on a U(1) dipole's rate from collisions with light fermions, given α n_f.

    Their momentum diffusion, to its leading logarithm, adds (m_D²/2ω²) ln(2T/ω), with m_D² = 4πα n_f T²/3.
    """
    debye_squared, omega_over_t = 4 * math.pi * alpha_flavours / 3, np.maximum(omega_over_t, 1e-30)
    logarithm = np.log1p(2 / np.maximum(omega_over_t, math.sqrt(debye_squared)))
    return 1 + debye_squared * logarithm / (2 * omega_over_t**2)
