"""Standard Model inputs, and the point at which frozen couplings are tabulated. Masses are in GeV."""

ALPHA_EM = 1 / 128.9
BOTTOM_MASS, TOP_MASS = 4.18, 173.0
QUARK_MASSES = (0.0, 0.0, 0.0, 1.27, BOTTOM_MASS, TOP_MASS)
# Each charged fermion's mass, and its N_c Q².
CHARGED_FERMIONS = (
    *((mass, 1.0) for mass in (0.000511, 0.10566, 1.777)),
    *zip(QUARK_MASSES, (4 / 3, 1 / 3, 1 / 3, 4 / 3, 1 / 3, 4 / 3), strict=True),
)
REFERENCE_MASS, REFERENCE_ALPHA = 1.0, 0.1
ALPHA_Y_AT_Z = 0.010165  # of hypercharge: α₂ tan²θ_W
