/* BSFfast.h: the bound-state part of the effective annihilation cross section, in GeV^-2.
 *
 * Written by bsffast (MIT licence; @@origin), an independent reproduction of
 * Binder, Garny, Heisig and Lederer, arXiv:2512.23812. This is not the authors' code.
 *
 * Compile BSFfast.c as C99 and link with -lm. There is no set-up call, every function is
 * thread-safe, and none exits. m is the mass in GeV, and x = m/T.
 */
#ifndef BSFFAST_H
#define BSFFAST_H

#include <stdlib.h> /* as the authors' header does */

#ifdef __cplusplus
extern "C" {
#endif

enum {
    BSFFAST_OK = 0,
    /* Errors are negative, and there is no result. */
    BSFFAST_UNKNOWN_MODEL = -1,
    BSFFAST_BAD_SCHEME = -2,
    BSFFAST_BAD_ALPHA = -3,
    BSFFAST_BAD_MASS = -4,
    BSFFAST_BAD_X = -5,
    BSFFAST_NO_TABLE = -6,
    BSFFAST_OUT_OF_RANGE = -7,
    BSFFAST_NULL_RESULT = -8,
    /* Caveats are bits of a positive status, and come with a result. */
@@caveats
};

/* The general call. It prints nothing and returns the status; *result is NaN after an error.
 *   model   a name or alias, in any letter case
 *   scheme  "cutoff" or "plateau" for a running coupling, or NULL for the default
 *   alpha   the address of a frozen coupling, or NULL for the default
 */
int BSFfast_sigveff(const char *model, const char *scheme, const double *alpha, double m, double x,
                    double *result);

/* What an error means, or the lowest caveat of a positive status; pass each bit to hear them all. */
const char *BSFfast_status_message(int status);

/* The functions of the authors' interface. An error goes to stderr and returns NaN. Each caveat
 * goes to stderr once per model, and again only for a point much farther out, unless BSFfast.c is
 * compiled with -DBSFFAST_QUIET or by a compiler without GCC's atomic built-ins.
 */
void init_library(void); /* does nothing */
@@prototypes

#ifdef __cplusplus
}
#endif

#endif
