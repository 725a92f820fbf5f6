"""Standard Model inputs, and the point at which frozen couplings are tabulated. Masses are in GeV."""

ALPHA_EM = 1 / 128.9
BOTTOM_MASS, TOP_MASS = 4.18, 173.0
QUARK_MASSES = (0.0, 0.0, 0.0, 1.27, BOTTOM_MASS, TOP_MASS)
REFERENCE_MASS, REFERENCE_ALPHA = 1.0, 0.1
