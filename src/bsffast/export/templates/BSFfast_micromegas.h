/* BSFfast_micromegas.h: the relic density of a micrOMEGAs model, with bound states.
 *
 * Written by bsffast (MIT licence; @@origin), an independent reproduction of
 * Binder, Garny, Heisig and Lederer, arXiv:2512.23812. This is not the authors' code.
 * These files belong in a project's lib/.
 */
#ifndef BSFFAST_MICROMEGAS_H
#define BSFFAST_MICROMEGAS_H

#include "BSFfast.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Statuses beside those of BSFfast.h. */
enum {
    BSFFAST_UNKNOWN_PARTICLE = -20,
    BSFFAST_PARTICLE_MISFIT = -21,
    BSFFAST_NOT_SORTED = -22,
    BSFFAST_UNSUPPORTED_SECTOR = -23,
    BSFFAST_NO_SOMMERFELD = -24,
    BSFFAST_SOLVER_FAILED = -25,
    BSFFAST_TABLES_MISCOUNTED = -26,
    BSFFAST_ANNIHILATION_TOO_LOW = -27,
    BSFFAST_NO_COUPLING = -28,
    /* Caveats */
    BSFFAST_CHARGE_DIFFERS = 1 << 16,
    BSFFAST_NO_FREEZE_OUT = 1 << 17,
    BSFFAST_NO_CHEMICAL_EQUILIBRIUM = 1 << 18,
    BSFFAST_MASSIVE_BOSON = 1 << 19,
    BSFFAST_EARLY_DECAY = 1 << 20,
    BSFFAST_COUPLING_DIFFERS = 1 << 21
};

/* Omega h^2 at micrOMEGAs' final temperature Tend. Call it after sortOddParticles. As with darkOmega, feeble
 * particles are not counted: for a superWIMP, multiply by its mass over that of the lightest thermal particle.
 *
 *   model       a table's name, such as "QCD-SU"; append "_plateau" or "_cutoff" to choose the scheme.
 *               Several, separated by commas, go with the particles in their order: "QCD-SU,gluino"
 *   particles   the odd particles that bind, by micrOMEGAs' names and separated by commas: the dark matter
 *               itself, or one or more mediators. Each binds to its own antiparticle only.
 *   alpha       a frozen coupling, or 0 for the model's own, which for a dark force is found from its
 *               annihilation into two bosons. Beside a dark force's table, it is for that alone
 *   sommerfeld  1 also enhances their s-wave annihilation by the same force
 *   status      0; an error, which is negative and returns NaN; or the bits of those caveats that can change
 *               Omega h^2 by more than 1%. If it is NULL, errors and caveats go to stderr.
 */
double BSFfast_darkOmega(const char *model, const char *particles, double alpha, int sommerfeld, int *status);

/* What an error means, or the lowest caveat of a positive status. */
const char *BSFfast_darkOmega_message(int status);

#ifdef __cplusplus
}
#endif

#endif
