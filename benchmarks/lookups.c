/* The loops that benchmarks/lookups.py times. Each returns the sum of its look-ups. */
#include "BSFfast.h"

#include <stddef.h>

double named(const double *m, const double *x, int points) {
    double sum = 0;
    for (int i = 0; i < points; i++) sum += BSFfast_sigveff_QCD_SU_cut(m[i], x[i]);
    return sum;
}

double general(const double *m, const double *x, int points) {
    double sum = 0, value;
    for (int i = 0; i < points; i++) {
        BSFfast_sigveff("QCD-SU", NULL, NULL, m[i], x[i], &value);
        sum += value;
    }
    return sum;
}
