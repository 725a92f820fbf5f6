/* The relic density of any micrOMEGAs project with bound states. In the project's folder:
 *
 *     bsffast export micromegas lib
 *     make main=micromegas.c
 *     ./micromegas TABLE PARTICLES ALPHA [NAME=VALUE ...]
 *
 * For Dirac dark matter with a light dark photon, in the project ZpPortal:
 *
 *     ./micromegas dQED-F '~dm' 0.05 Mdm=2000 MZp=0.1 gZpDm=0.792665
 *
 * TABLE and PARTICLES may be lists with commas, such as QCD-SU,QCD-SD and '~YS3Qu1,~YS3Qd1'.
 */
#include "../include/micromegas.h"
#include "lib/BSFfast_micromegas.h"

int main(int argc, char **argv) {
    char lightest[20];
    double freeze_out_x;
    int status;
    if (argc < 4) {
        fprintf(stderr, "usage: %s TABLE PARTICLES ALPHA [NAME=VALUE ...]\n", argv[0]);
        return 2;
    }
    for (int i = 4; i < argc; i++) {
        char name[64], rest;
        double value;
        if (sscanf(argv[i], "%63[^=]=%lf%c", name, &value, &rest) != 2 || assignVal(name, value)) {
            fprintf(stderr, "%s does not set a parameter of this model\n", argv[i]);
            return 2;
        }
    }
    VWdecay = VZdecay = 0;
    if (sortOddParticles(lightest)) {
        fprintf(stderr, "cannot calculate %s\n", lightest);
        return 2;
    }

    for (int sommerfeld = 0; sommerfeld <= 1; sommerfeld++) {
        const double omega = BSFfast_darkOmega(argv[1], argv[2], atof(argv[3]), sommerfeld, &status);
        if (status < 0) {
            fprintf(stderr, "error %d: %s\n", status, BSFfast_darkOmega_message(status));
            return 1;
        }
        printf("%s: %.5g\n", sommerfeld ? "and Sommerfeld factors" : "with bound states", omega);
        for (; status; status &= status - 1) printf("  caveat: %s\n", BSFfast_darkOmega_message(status));
    }
    printf("micrOMEGAs alone: %.5g\n", darkOmega(&freeze_out_x, 1, 1e-12, &status));
    return 0;
}
