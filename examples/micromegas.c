/* Adds bound states to a micrOMEGAs relic density, for Dirac dark matter with a dark photon.
 *
 * This was compiled and checked against a stand-in header; it was not run inside micrOMEGAs.
 * Write BSFfast.c and BSFfast.h with `bsffast export c DIR`, add BSFfast.c to your project, and call
 * omega_with_bound_states() after sortOddParticles().
 */
#include "BSFfast.h"
#include "micromegas.h"

#include <stddef.h>

#define PB_PER_INVERSE_GEV2 3.8937966e8 /* 1 GeV^-2 in pb */

static const double dark_alpha = 0.05;

/* The thermal cross section in pb c at the temperature T in GeV. */
static double annihilation_with_bound_states(double T) {
    const double bound_states = BSFfast_sigveff_dQED_F_const(dark_alpha, Mcdm, Mcdm / T);

    /* Our cross section belongs to the equation for the particles alone,
     *     dn/dt = -<sigma v> n^2.
     * micrOMEGAs evolves particles and antiparticles together, N = 2n, so that
     *     dN/dt = -(<sigma v> / 2) N^2.
     * For a coannihilating partner, also multiply by the square of its share of N in equilibrium. */
    return vSigmaA(T, 1, 1e-5) + 0.5 * PB_PER_INVERSE_GEV2 * bound_states;
}

double omega_with_bound_states(void) {
    double freeze_out_x;
    /* The second callback is for semi-annihilation, which this model does not have. */
    return darkOmegaExt(&freeze_out_x, annihilation_with_bound_states, NULL);
}
