/* Reads lines of "model scheme alpha m x", with - for a default, and prints "status value". */
#include "BSFfast.h"

#include <stdio.h>
#include <stdlib.h>

int main(void) {
    char model[64], scheme[64], alpha_text[64];
    double m, x;
    while (scanf("%63s %63s %63s %lf %lf", model, scheme, alpha_text, &m, &x) == 5) {
        const double alpha = atof(alpha_text);
        double result;
        const int status =
            BSFfast_sigveff(model, scheme[1] ? scheme : NULL, alpha_text[1] ? &alpha : NULL, m, x, &result);
        printf("%d %.17g %s\n", status, result, BSFfast_status_message(status));
    }
    return BSFfast_sigveff(NULL, NULL, NULL, 1, 1, &x) != BSFFAST_UNKNOWN_MODEL ||
           BSFfast_sigveff("QCD-S", NULL, NULL, 1, 1, NULL) != BSFFAST_NULL_RESULT;
}
